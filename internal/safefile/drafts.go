package safefile

// A draft is a hidden file that is being written. None outlives the program, unless that is killed outright.

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"sync"
	"syscall"
)

var (
	drafts       sync.Map // by name
	watchSignals sync.Once
)

func createDraft(path string) (*os.File, error) {
	watchSignals.Do(discardOnSignal)
	folder, _ := filepath.Split(path)
	for attempt := 0; ; attempt++ {
		name := fmt.Sprintf("%s.workbench-%d-%d", folder, os.Getpid(), attempt)
		f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err == nil {
			drafts.Store(name, name)
		}
		if !errors.Is(err, fs.ErrExist) {
			return f, err
		}
	}
}

func discardOnSignal() {
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(signals, s)
		}
	}
	go func() {
		number, _ := (<-signals).(syscall.Signal)
		DiscardDrafts()
		os.Exit(128 + int(number))
	}()
}

// LeaveSignals is for a program that goes on after Ctrl-C: writing a file
// will no longer make a signal end it. Call it before the first [Write].
func LeaveSignals() { watchSignals.Do(func() {}) }

func discard(name string) {
	_ = os.Remove(name) // gone already if it was renamed
	drafts.Delete(name)
}

// DiscardDrafts removes the files that are half written. Call it before an abrupt exit.
func DiscardDrafts() {
	for name := range drafts.Range {
		discard(fmt.Sprint(name))
	}
}
