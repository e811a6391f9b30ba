package spec

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// A Position is a place in a file. Both numbers count from 1, the column in
// characters. The zero Position is no place.
type Position struct{ Line, Col int }

// Severity says what a diagnostic means for the work in hand.
type Severity uint8

// The severities.
const (
	Fault   Severity = iota // the work cannot be done
	Warning                 // it is done, perhaps not as the author meant
	Notice                  // it is done, and something was left out
)

// A Diagnostic is a message about a place in a spec, script or input.
type Diagnostic struct {
	File string
	Position
	Severity Severity
	Message  string
	Excerpt  string // the text of the line
	Hint     string // a way to fix it
}

// Error writes file:line:col: message, then the line, a caret and the hint.
func (d Diagnostic) Error() string {
	var b strings.Builder
	b.WriteString(d.File)
	if d.Line > 0 {
		fmt.Fprintf(&b, ":%d:%d", d.Line, max(d.Col, 1))
	}
	if b.Len() > 0 {
		b.WriteString(": ")
	}
	b.WriteString([...]string{Fault: "", Warning: "warning: ", Notice: "note: "}[d.Severity])
	b.WriteString(d.Message)
	if strings.TrimSpace(d.Excerpt) != "" {
		before, after := window(d.Excerpt, max(d.Col, 1)-1)
		fmt.Fprintf(&b, "\n    %s\n    %s^", strings.TrimRight(before+after, " "), strings.Repeat(" ", columns(before)))
	}
	if d.Hint != "" {
		b.WriteString("\n  " + strings.ReplaceAll(d.Hint, "\n", "\n  "))
	}
	return b.String()
}

// window returns the printable part of a line before a character and from
// it on, cut short where the line is long.
func window(line string, at int) (before, after string) {
	const reach = 60
	var left, right strings.Builder
	if at > reach {
		left.WriteString("...")
	}
	i := 0
	for _, r := range line {
		if unicode.IsControl(r) {
			r = ' '
		}
		switch {
		case i > at+reach:
			return strings.TrimLeft(left.String(), " "), right.String() + "..."
		case i >= at:
			right.WriteRune(r)
		case i >= at-reach:
			left.WriteRune(r)
		}
		i++
	}
	return strings.TrimLeft(left.String(), " "), right.String()
}

// columns returns the width of text on a terminal.
func columns(text string) int {
	n := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		case !unicode.Is(unicode.Mn, r):
			n++
		}
	}
	return n
}

// Diagnostics is the error of a file with faults: all of them, in order.
type Diagnostics []Diagnostic

func (list Diagnostics) Error() string {
	lines := make([]string, len(list))
	for i, d := range list {
		lines[i] = d.Error()
	}
	return strings.Join(lines, "\n")
}

// A Source is the decoded text of a file, with \n between its lines.
type Source struct{ Name, Text string }

// Diagnose returns a message about a place in the source.
func (s Source) Diagnose(severity Severity, at Position, message, hint string) Diagnostic {
	d := Diagnostic{File: s.Name, Position: at, Severity: severity, Message: message, Hint: hint}
	number := 0
	for line := range strings.Lines(s.Text) {
		if number++; number >= at.Line {
			if number == at.Line {
				d.Excerpt = strings.TrimSuffix(line, "\n")
			}
			break
		}
	}
	return d
}
