// Package limit names the bounds past which work is refused, and the error
// that refuses it. Commands turn that error into exit status 3.
package limit

import (
	"errors"
	"fmt"
)

// The fixed limits, and the defaults of those that have a flag.
const (
	SpecBytes     = 16 << 20
	Nesting       = 1000
	DefaultStates = 5_000_000
	DefaultSteps  = 100_000_000
	DefaultMemory = 2 << 30
)

// Limits are the bounds that a user may move.
type Limits struct {
	States int    // of any automaton or table built
	Steps  uint64 // of Starlark, for one input
	Memory int64  // in bytes
}

// Default returns the limits that hold where no flag is given.
func Default() Limits {
	return Limits{States: DefaultStates, Steps: DefaultSteps, Memory: DefaultMemory}
}

// An Error says that a limit was reached, so the question stays open.
type Error struct {
	Message string
	Flag    string // the flag that raises the limit, if one does
}

func (e *Error) Error() string {
	if e.Flag == "" {
		return e.Message
	}
	return e.Message + "; raise " + e.Flag + " to go on"
}

// Reached reports whether err is, or wraps, an [Error].
func Reached(err error) bool {
	_, ok := errors.AsType[*Error](err)
	return ok
}

// States is the error for an automaton or table that outgrew most states.
func States(what string, most int) error {
	return &Error{fmt.Sprintf("%s has more than %d states", what, most), "--max-states"}
}

// Memory is the error for work that needs more than most bytes.
func Memory(what string, most int64) error {
	return &Error{fmt.Sprintf("%s needs more than %s of memory", what, FormatSize(most)), memoryFlag}
}

const memoryFlag = "--max-memory"
