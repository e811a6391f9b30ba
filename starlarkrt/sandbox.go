// Package starlarkrt runs Starlark within limits. Code that runs here reaches
// no file, clock or network, except through the values that it is handed.
//
// The interpreter counts steps, but one step can multiply huge numbers, fill
// the memory or print a value too deep for Go's stack. [Compile] therefore puts
// guards around those operations, and a [Sandbox] supplies the guards.
package starlarkrt

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"strings"
	"sync/atomic"
	"weak"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"example.com/workbench/internal/limit"
)

// Options returns the dialect: while, recursion, sets, and top-level if and for are on.
func Options() *syntax.FileOptions {
	return &syntax.FileOptions{Set: true, While: true, TopLevelControl: true, GlobalReassign: true, Recursion: true}
}

// Compile guards and compiles a parsed file, which it changes. The program
// must be given the names of [Sandbox.Builtins], besides the predeclared ones.
func Compile(file *syntax.File, isPredeclared func(name string) bool) (*starlark.Program, error) {
	addGuards(file)
	return starlark.FileProgram(file, func(name string) bool { return isGuard(name) || isPredeclared(name) })
}

// A Sandbox is a Starlark thread with limits. It serves one goroutine.
type Sandbox struct {
	Thread *starlark.Thread

	maxSteps  uint64
	maxMemory int64
	stopped   atomic.Pointer[error] // why the thread was cancelled
}

// New returns a sandbox. A maxSteps of 0 sets no limit on steps.
func New(maxSteps uint64, maxMemory int64) *Sandbox {
	if maxSteps == 0 {
		maxSteps = math.MaxUint64 / 2
	}
	s := &Sandbox{maxSteps: maxSteps, maxMemory: maxMemory}
	s.Thread = &starlark.Thread{
		Print:      func(*starlark.Thread, string) {},
		OnMaxSteps: func(*starlark.Thread) { s.stop(s.outOfSteps()) },
	}
	s.Thread.SetMaxExecutionSteps(min(maxSteps, math.MaxUint64-1) + 1)

	// The watchdog must not keep the sandbox alive, or it would never be released.
	watched := weak.Make(s)
	release := limit.Guard(func() {
		if s, err := watched.Value(), limit.Check(); s != nil && err != nil {
			s.stop(err)
		}
	})
	runtime.AddCleanup(s, func(release func()) { release() }, release)
	return s
}

func (s *Sandbox) stop(why error) {
	s.stopped.CompareAndSwap(nil, &why)
	s.Thread.Cancel(why.Error())
}

func (s *Sandbox) outOfSteps() error {
	return &limit.Error{Message: fmt.Sprintf("Starlark took more than %d steps", s.maxSteps), Flag: "--max-steps"}
}

// Reset starts the count of steps again, and lets a stopped thread go on.
func (s *Sandbox) Reset() {
	s.Thread.Steps = 0
	if s.stopped.Load() != nil {
		s.stopped.Store(nil)
		s.Thread.Uncancel()
	}
}

// Spend counts work that was done outside the interpreter as steps.
func (s *Sandbox) Spend(steps uint64) error {
	if s.Thread.Steps += min(steps, math.MaxUint64/4); s.Thread.Steps > s.maxSteps {
		return s.outOfSteps()
	}
	return nil
}

// reserve refuses a value of count parts that could not fit in memory.
func (s *Sandbox) reserve(count, bytesEach int) error {
	if s.maxMemory > 0 && float64(count)*float64(bytesEach) > float64(s.maxMemory) {
		return limit.Memory("a Starlark value", s.maxMemory)
	}
	return nil
}

// Cause returns what lies behind an error of the thread, without its place,
// and the calls that were in progress, innermost first. If a limit stopped the
// thread, the cause is that limit.
func (s *Sandbox) Cause(err error) (calls []starlark.CallFrame, cause error) {
	cause = err
	if failure, ok := errors.AsType[*starlark.EvalError](err); ok {
		for i := range failure.CallStack {
			if call := failure.CallStack.At(i); call.Pos.Filename() != "<builtin>" {
				calls = append(calls, call)
			}
		}
		if inner := failure.Unwrap(); inner != nil {
			cause = inner
		}
	}
	switch why, message := s.stopped.Load(), cause.Error(); {
	case why != nil && strings.HasPrefix(message, "Starlark computation cancelled"):
		cause = *why
	case message == "Starlark stack overflow":
		cause = &limit.Error{Message: "Starlark calls are nested more than 100000 deep"}
	}
	return calls, cause
}
