// Workbench runs, converts and compares translation schemes, transducers and
// attribute grammars. See the README, or run workbench --help.
package main

import (
	"errors"
	"fmt"
	"os"
	"syscall"

	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
)

// An exitStatus is an error that has been reported already, and only ends the program.
type exitStatus int

const (
	statusOK        exitStatus = 0
	statusNo        exitStatus = 1 // rejected, failed or different
	statusError     exitStatus = 2
	statusUndecided exitStatus = 3 // or a limit was reached
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

func main() {
	a := newApp()
	os.Exit(int(a.report(newRoot(a).Execute())))
}

// report prints an error, and returns the exit status that it calls for.
func (a *app) report(err error) exitStatus {
	if status, ok := errors.AsType[exitStatus](err); ok {
		return status
	}
	if err == nil || errors.Is(err, syscall.EPIPE) {
		return statusOK
	}
	_, placed := errors.AsType[spec.Diagnostic](err)
	if _, several := errors.AsType[spec.Diagnostics](err); placed || several {
		a.say("%v", err)
	} else {
		a.say("workbench: %v", err)
	}
	return statusOf(err)
}

// statusOf returns the exit status for an error.
func statusOf(err error) exitStatus {
	if engine.IsRejection(err) {
		return statusNo
	}
	if limit.Reached(err) {
		return statusUndecided
	}
	return statusError
}
