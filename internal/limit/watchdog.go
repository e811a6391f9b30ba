package limit

import (
	"errors"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"
)

// Go cannot recover from running out of memory, so a watchdog looks at the
// heap a hundred times a second. Past the limit it first raises an alarm, at
// which work that can stop gives up its one input. Only if that frees nothing
// does it end the program.

const (
	pollInterval = 10 * time.Millisecond
	grace        = 2 * time.Second
	runtimeSlack = 256 << 20 // address space that the runtime takes for itself
)

var (
	alarm  atomic.Pointer[error]
	guards sync.Map // *func() to cancel

	running, started atomic.Int64 // attempts of Retrying
	secondTry        sync.Mutex
)

// Check returns an error while the memory limit is exceeded. It is cheap
// enough to call in a loop that may take much memory.
func Check() error {
	if err := alarm.Load(); err != nil {
		return *err
	}
	return nil
}

// Retrying runs work, which may fail for want of memory through no fault of its
// own. So it starts only once an alarm is over, and if it fails while other
// work is running it is tried once more, when no other such second try is.
func Retrying(work func() error) {
	attempt := func() (failed, alone bool) {
		for Check() != nil {
			time.Sleep(pollInterval)
		}
		alone, serial := running.Add(1) == 1, started.Add(1)
		defer running.Add(-1)
		err, isLimit := errors.AsType[*Error](work())
		return isLimit && err.Flag == memoryFlag, alone && started.Load() == serial
	}
	if failed, alone := attempt(); failed && !alone {
		secondTry.Lock()
		defer secondTry.Unlock()
		attempt()
	}
}

// Guard has cancel called, from another goroutine and perhaps several times,
// while the memory limit is exceeded, until release is called.
func Guard(cancel func()) (release func()) {
	guards.Store(&cancel, nil)
	return func() { guards.Delete(&cancel) }
}

// Watch keeps the process to most bytes from now on. If it cannot, it calls fatal, which must exit.
func Watch(most int64, fatal func(error)) {
	debug.SetMemoryLimit(most)
	go func() {
		// A buffer that keeps growing leaves a trail of smaller ones, which
		// are free but count against a cap on address space.
		mostMapped := most + most/2 + runtimeSlack
		for range time.Tick(pollInterval) {
			if now := measure(); now.live > most || now.mapped > mostMapped {
				err := Memory("the work", most)
				if !relieve(err, most, now) {
					fatal(err)
				}
				mostMapped = max(mostMapped, measure().mapped+most/8)
			}
		}
	}()
}

// relieve raises the alarm, and reports whether that brought memory down in time.
func relieve(err error, most int64, before usage) bool {
	alarm.Store(&err)
	defer alarm.Store(nil)
	var collections atomic.Int32
	var done atomic.Bool
	defer done.Store(true)
	go func() { // A collection may have to wait for the very work that is being watched.
		for !done.Load() {
			runtime.GC()
			collections.Add(1)
			time.Sleep(pollInterval)
		}
	}()
	for began := time.Now(); time.Since(began) < grace || collections.Load() < 3; time.Sleep(pollInterval) {
		for key := range guards.Range {
			if cancel, ok := key.(*func()); ok {
				(*cancel)()
			}
		}
		switch now := measure(); {
		case now.mapped > before.mapped+most/2+runtimeSlack/4:
			return false
		case collections.Load() > 0 && now.live < most/2:
			return true
		}
	}
	return measure().live <= most
}

type usage struct{ live, mapped int64 }

func measure() usage {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/total:bytes"}}
	metrics.Read(samples)
	return usage{int64(samples[0].Value.Uint64()), int64(samples[1].Value.Uint64())}
}
