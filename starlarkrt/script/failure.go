package script

// This file gives every error the script's own file, line and caret.

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/suggest"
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
	at := siteOf(e.Pos)
	// The parser gives the place after the token that it did not want, which may be on a later line.
	if lines := strings.Split(s.source(at.file).Text, "\n"); at.Col == 1 && strings.HasPrefix(e.Msg, "got ") && !strings.HasPrefix(e.Msg, "got indent") {
		for at.Line = min(at.Line-1, len(lines)); at.Line > 1 && strings.TrimSpace(lines[at.Line-1]) == ""; {
			at.Line--
		}
		at.Line = max(at.Line, 1)
		at.Col = utf8.RuneCountInString(lines[at.Line-1]) + 1
	} else if strings.HasPrefix(e.Msg, "got ") && !strings.HasPrefix(e.Msg, "got indent") {
		at.Col--
	}
	d := s.diagnose(spec.Fault, at, e.Msg, "")
	d.Hint = hintForSyntax(e.Msg, strings.TrimSpace(d.Excerpt))
	return d
}

// hintFor knows the slips of those who come from Python.
func (s *session) hintFor(message string) string {
	name, _, _ := strings.Cut(strings.TrimPrefix(message, "undefined: "), " ")
	switch {
	case strings.HasPrefix(message, "NoneType has no"):
		return "run and parse give None for an input that is rejected; result(input).error says why"
	case strings.Contains(message, "frozen list"):
		return "what a spec, table or parse holds cannot change; list(x) makes a copy that can"
	case strings.HasPrefix(message, "unknown conversion"):
		return "Starlark's % has no widths or precisions; use math.round, or wb.table to line things up"
	case !strings.HasPrefix(message, "undefined: "):
		return ""
	}
	hint := map[string]string{
		"true": "write True", "false": "write False", "null": "write None", "help": "write wb.help()",
		"open": "wb.open loads a spec; wb.read and wb.write take any file", "random": "wb.random(seed) makes a generator",
		"sum": "Starlark has no sum; add up in a loop", "round": "write math.round", "pow": "write math.pow",
		"map": "write [f(x) for x in xs]", "filter": "write [x for x in xs if f(x)]", "isinstance": `write type(x) == "string"`,
	}[name]
	known := slices.DeleteFunc(append(s.predeclared.Keys(), starlark.Universe.Keys()...), func(name string) bool { return name[0] == '$' })
	if nearest, ok := suggest.Nearest(name, known); ok && hint == "" && len(name) > 3 && !strings.Contains(message, "did you mean") {
		return "did you mean " + nearest + "?"
	}
	return hint
}

func hintForSyntax(message, line string) string {
	switch first, _, _ := strings.Cut(strings.TrimSuffix(line, ":"), " "); {
	case first == "import" || first == "from":
		return `wb, args, json, math and assert need no import; for another script write load("file.star", "name")`
	case first == "assert":
		return "write assert.eq(a, b) or assert.true(condition)"
	case first == "try" || first == "except" || first == "raise":
		return "Starlark has no exceptions: fail(message) ends the script, and wb.attempt(f) catches what goes wrong in f"
	case strings.Contains(message, "got from"):
		return "from is a reserved word; write from_"
	case strings.Contains(message, "got is"):
		return "write == None or != None"
	case strings.Contains(message, "got '**'"):
		return "Starlark has no **; write 1 << n for a power of two, or math.pow"
	case strings.Contains(message, "got string literal") && (strings.Contains(line, `f"`) || strings.Contains(line, "f'")):
		return `Starlark has no f-strings; write "%s" % x or "{}".format(x)`
	case strings.Contains(message, "invalid escape"):
		return `write a pattern as a raw string: r"\d+"`
	}
	return ""
}
