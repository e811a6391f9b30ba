package limit

import "time"

// Interrupt stops the work in progress by the alarm that memory running out
// would raise, until done is closed. The alarm comes in pulses, since
// [Retrying] waits for one to end before it starts.
func Interrupt(done <-chan struct{}) {
	var err error = &Error{Message: "interrupted"}
	defer alarm.CompareAndSwap(&err, nil)
	for {
		alarm.CompareAndSwap(nil, &err)
		for key := range guards.Range {
			if cancel, ok := key.(*func()); ok {
				(*cancel)()
			}
		}
		select {
		case <-done:
			return
		case <-time.After(20 * pollInterval):
		}
		alarm.CompareAndSwap(&err, nil)
		time.Sleep(2 * pollInterval)
	}
}
