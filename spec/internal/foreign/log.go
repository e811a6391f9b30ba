// Package foreign holds what the readers and writers of other tools' files share.
package foreign

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
)

// mostMessages bounds the faults, and the warnings, of one file: a file in
// the wrong format has a fault on every line.
const mostMessages = 20

// A Log collects the messages about one source.
type Log struct {
	Source           spec.Source
	faults, warnings []spec.Diagnostic
	limit            error // the limit that stopped the work
}

// Fault records why the work cannot be done.
func (l *Log) Fault(at spec.Position, hint, format string, args ...any) {
	if !l.Full() {
		l.faults = append(l.faults, l.Source.Diagnose(spec.Fault, at, fmt.Sprintf(format, args...), hint))
	}
}

// Warn records something that may not mean what its author meant.
func (l *Log) Warn(at spec.Position, hint, format string, args ...any) {
	if len(l.warnings) < mostMessages {
		l.warnings = append(l.warnings, l.Source.Diagnose(spec.Warning, at, fmt.Sprintf(format, args...), hint))
	}
}

// Note records that something was left out or changed.
func (l *Log) Note(at spec.Position, format string, args ...any) {
	if len(l.warnings) < 2*mostMessages { // warnings must not crowd it out
		l.warnings = append(l.warnings, l.Source.Diagnose(spec.Notice, at, fmt.Sprintf(format, args...), ""))
	}
}

// Exceed records that the source is past a limit that no flag raises.
func (l *Log) Exceed(at spec.Position, format string, args ...any) {
	l.limit = &limit.Error{Message: fmt.Sprintf("%s:%d:%d: %s", l.Source.Name, at.Line, at.Col, fmt.Sprintf(format, args...))}
}

// Failed reports whether there has been a fault, or a limit was reached.
func (l *Log) Failed() bool { return l.Full() || len(l.faults) > 0 }

// Full reports whether to stop looking for faults: there are enough, or a limit was reached.
func (l *Log) Full() bool {
	if l.limit == nil {
		l.limit = limit.Check()
	}
	return l.limit != nil || len(l.faults) >= mostMessages
}

// Err returns the limit that was reached, or the faults in the order of their places, or nil.
func (l *Log) Err() error {
	if l.limit != nil || len(l.faults) == 0 {
		return l.limit
	}
	slices.SortStableFunc(l.faults, func(a, b spec.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Col, b.Col))
	})
	return spec.Diagnostics(l.faults)
}

// Warnings returns the warnings and notices.
func (l *Log) Warnings() []spec.Diagnostic { return l.warnings }

// Finish returns s with its source and warnings, or else the faults.
func (l *Log) Finish(s *spec.Spec) (*spec.Spec, error) {
	if l.Failed() {
		return nil, l.Err()
	}
	s.Source, s.Warnings = l.Source, l.warnings
	return s, nil
}

// Quote puts a user's text in a message, cut short if it is long.
func Quote(text string) string {
	if utf8.RuneCountInString(text) > 40 {
		text = fmt.Sprintf("%.37s...", text)
	}
	return fmt.Sprintf("%q", text)
}

// List joins the first few items for a message.
func List(items []string) string {
	const few = 12
	if len(items) > few {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:few], ", "), len(items)-few)
	}
	return strings.Join(items, ", ")
}

// A Cursor finds the places of offsets in a text, in linear time for all of
// them together if they come in order.
type Cursor struct {
	Text              string
	offset, line, col int // the last two from 0
}

// At returns the place of a byte offset.
func (c *Cursor) At(offset int) spec.Position {
	if offset < c.offset {
		*c = Cursor{Text: c.Text}
	}
	passed := c.Text[c.offset:offset]
	if last := strings.LastIndexByte(passed, '\n'); last >= 0 {
		c.line += strings.Count(passed, "\n")
		c.col, passed = 0, passed[last+1:]
	}
	c.col += utf8.RuneCountInString(passed)
	c.offset = offset
	return spec.Position{Line: c.line + 1, Col: c.col + 1}
}
