package script

// This file gives every error the script's own file, line and caret.

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
)

// A failure is an error of a running script: its place there, and then any faults in a spec that are the reason.
type failure struct {
	diagnostics spec.Diagnostics
	callers     []string
	kind        error // a limit or ErrAssertion, if it is either
}

func (f *failure) Error() string {
	return strings.Join(append([]string{f.diagnostics.Error()}, f.callers...), "\n")
}

func (f *failure) Unwrap() []error {
	if f.kind == nil {
		return []error{f.diagnostics}
	}
	return []error{f.diagnostics, f.kind}
}

// A callError is the error of one of our functions.
type callError struct {
	function string
	cause    error
}

func (e *callError) Error() string { return e.function + ": " + e.cause.Error() }
func (e *callError) Unwrap() error { return e.cause }

func siteOf(at syntax.Position) site {
	return site{at.Filename(), spec.Position{Line: int(at.Line), Col: int(at.Col)}}
}

func (s *session) diagnose(severity spec.Severity, at site, message, hint string) spec.Diagnostic {
	return s.source(at.file).Diagnose(severity, at.Position, message, hint)
}

// explain places an error of the thread. Any other passes through.
func (s *session) explain(err error) error {
	innermost, ok := errors.AsType[*starlark.EvalError](err)
	if !ok {
		return err
	}
	for inner := innermost; ok; inner, ok = errors.AsType[*starlark.EvalError](inner.Unwrap()) {
		innermost = inner
	}
	calls, cause := s.sandbox.Cause(innermost)
	if len(calls) == 0 {
		return cause
	}
	f := &failure{diagnostics: s.describe(siteOf(calls[0].Pos), cause), callers: callers(calls[1:])}
	if reached, ok := errors.AsType[*limit.Error](cause); ok {
		f.kind = reached
	} else if errors.Is(cause, ErrAssertion) {
		f.kind = ErrAssertion
	}
	return f
}

// describe words what went wrong at a place in the script.
func (s *session) describe(at site, cause error) spec.Diagnostics {
	what := "load"
	if call, ok := errors.AsType[*callError](cause); ok {
		what = call.function
	}
	switch faults := faultsIn(cause); {
	case len(faults) == 0:
		message := cause.Error()
		if name, ok := strings.CutPrefix(message, "internal error: predeclared variable "); ok { // at the REPL, any name may yet be defined
			message = "undefined: " + strings.TrimSuffix(name, " is uninitialized")
		}
		first, rest, _ := strings.Cut(message, "\n")
		return spec.Diagnostics{s.diagnose(spec.Fault, at, first, rest+s.hintFor(message))}
	case len(faults) == 1 && faults[0].Line == 0:
		message := strings.TrimPrefix(faults[0].File+": "+faults[0].Message, ": ")
		return spec.Diagnostics{s.diagnose(spec.Fault, at, message, faults[0].Hint)}
	case faults[0].File == at.file && faults[0].Line >= at.Line && what == "wb.spec":
		return faults // they stand in the call itself
	default:
		return append(spec.Diagnostics{s.diagnose(spec.Fault, at, what+" failed, for the reason below", "")}, faults...)
	}
}

// faultsIn returns the diagnostics that err is made of.
func faultsIn(err error) (faults spec.Diagnostics) {
	switch err := err.(type) { //nolint:errorlint // this is the walk over wrapped errors
	case spec.Diagnostic:
		return spec.Diagnostics{err}
	case spec.Diagnostics:
		return append(faults, err...)
	case interface{ Unwrap() error }:
		return faultsIn(err.Unwrap())
	case interface{ Unwrap() []error }:
		for _, part := range err.Unwrap() {
			faults = append(faults, faultsIn(part)...)
		}
	}
	return faults
}

// callers lists the calls in progress, without the middle of a deep recursion.
func callers(calls []starlark.CallFrame) (lines []string) {
	const shown = 3 // at either end
	for i, call := range calls {
		switch {
		case i < shown || i >= len(calls)-shown || len(calls) == 2*shown+1:
			line := fmt.Sprintf("  reached from %v", call.Pos)
			if call.Name != "<toplevel>" {
				line += ", in " + call.Name
			}
			lines = append(lines, line)
		case i == shown:
			lines = append(lines, fmt.Sprintf("  ... %d more calls", len(calls)-2*shown))
		}
	}
	return lines
}

// syntaxFaults places the errors of Starlark's parser and resolver.
func (s *session) syntaxFaults(err error) error {
	var faults spec.Diagnostics
	if list, ok := errors.AsType[resolve.ErrorList](err); ok {
		for _, e := range list {
			message := e.Msg
			if strings.Contains(message, "(did you mean $") { // a guard, which nobody can write
				message, _, _ = strings.Cut(message, " (")
			}
			faults = append(faults, s.diagnose(spec.Fault, siteOf(e.Pos), message, s.hintFor(message)))
		}
		return faults
	}
	e, ok := errors.AsType[syntax.Error](err)
	if !ok {
		return err
	}
	d := s.diagnose(spec.Fault, s.placeOf(e), e.Msg, "")
	d.Hint = hintForSyntax(e.Msg, strings.TrimSpace(d.Excerpt))
	return d
}

// placeOf returns a place in the token that the parser did not want. The parser
// gives its start if an expression should start there, and otherwise the place
// after it, which for the end of a line or block is on a later line.
func (s *session) placeOf(e syntax.Error) site {
	at := siteOf(e.Pos)
	got, ok := strings.CutPrefix(e.Msg, "got ")
	got, wanted, _ := strings.Cut(got, ", want ")
	switch {
	case !ok || got == "indent":
	case at.Col == 1 && (got == "end of file" || got == "outdent" || wanted != "primary expression"):
		lines := strings.Split(s.source(at.file).Text, "\n")
		for at.Line = min(at.Line-1, len(lines)); at.Line > 1 && strings.TrimSpace(lines[at.Line-1]) == ""; {
			at.Line--
		}
		at.Line = max(at.Line, 1)
		at.Col = utf8.RuneCountInString(lines[at.Line-1]) + 1
	case wanted != "primary expression":
		at.Col--
	}
	return at
}
