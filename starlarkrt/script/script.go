// Package script runs Starlark scripts, their tests and the REPL, and gives
// them the module wb. Each function of wb takes values, makes the call to the
// engine that the command of the same name makes, and returns values.
package script

import (
	"errors"
	"io"
	"strings"

	"go.starlark.net/starlark"
)

// Options are what a script gets from its surroundings.
type Options struct {
	Args           []string
	Stdin          io.Reader // may be nil
	Stdout, Stderr io.Writer // for print, and for warnings; nil discards

	// The limits. Zero stands for the default, under which the script's own steps are not counted.
	MaxStates int
	MaxSteps  uint64
	MaxMemory int64

	Accept      string            // final-state or empty-stack, to overrule the specs that are opened
	GradeWorker []string          // the command in whose processes wb.grade marks files; nil marks them here
	OnRead      func(path string) // is told of each file that is read; may be nil
}

// ErrAssertion is wrapped by the error of a failed assertion, or of a call of fail.
var ErrAssertion = errors.New("an assertion failed")

// Run runs the script at a path, - for standard input, or example:NAME.
func Run(path string, options Options) error {
	s := newSession(options)
	_, err := s.run(path)
	return s.finish(err)
}

// testPrefix starts the name of a test function.
const testPrefix = "test_"

// A TestResult says how one test_ function went.
type TestResult struct {
	Name string
	Err  error // nil if it passed
}

// Test runs a script, and then its functions whose names start with test_, as
// they were written. The error is for a script that does not get that far.
func Test(path string, options Options) ([]TestResult, error) {
	s := newSession(options)
	m, err := s.run(path)
	if err != nil {
		return nil, s.finish(err)
	}
	var results []TestResult
	for _, name := range m.names {
		test, isFunction := m.globals[name].(starlark.Callable)
		if !isFunction || !strings.HasPrefix(name, testPrefix) {
			continue
		}
		s.sandbox.Reset()
		_, err := starlark.Call(s.sandbox.Thread, test, nil, nil)
		results = append(results, TestResult{name, s.finish(err)})
	}
	return results, s.finish(nil)
}
