package safefile

// LeaveSignals is for a program that goes on after Ctrl-C: writing a file
// will no longer make a signal end it. Call it before the first [Write].
func LeaveSignals() { watchSignals.Do(func() {}) }
