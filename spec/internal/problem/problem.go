// Package problem collects the faults and warnings of one reading of a spec.
package problem

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"example.com/workbench/internal/suggest"
)

// How many problems are kept. More faults than this mostly share a cause.
const (
	MostFaults   = 30
	MostWarnings = 10
)

// A Problem is a message about a byte offset in the file.
type Problem struct {
	At            int
	Warning       bool
	Message, Hint string
}

// A Log takes problems at offsets in some text, which may be a part of the file.
type Log struct {
	*store
	inFile func(offset int) int
}

type store struct {
	faults, warnings []Problem
	limit            *Problem
}

// NewLog returns an empty log whose offsets are the file's.
func NewLog() Log { return Log{&store{}, func(offset int) int { return offset }} }

// Within returns the same log, for a text whose offsets inFile turns into the file's.
func (l Log) Within(inFile func(offset int) int) Log { return Log{l.store, inFile} }

// Fault records something that stops the spec from loading.
func (l Log) Fault(at int, hint, format string, args ...any) {
	l.add(&l.faults, MostFaults, Problem{At: at, Hint: hint}, format, args)
}

// Warn records something that may not have been read as its author meant.
func (l Log) Warn(at int, hint, format string, args ...any) {
	l.add(&l.warnings, MostWarnings, Problem{At: at, Hint: hint, Warning: true}, format, args)
}

func (l Log) add(list *[]Problem, most int, p Problem, format string, args []any) {
	if len(*list) < most {
		p.At, p.Message = l.inFile(p.At), fmt.Sprintf(format, args...)
		if !slices.Contains(*list, p) {
			*list = append(*list, p)
		}
	}
}

// Refuse records that a limit was passed, which ends the reading.
func (l Log) Refuse(at int, format string, args ...any) {
	if l.limit == nil {
		l.limit = &Problem{At: l.inFile(at), Message: fmt.Sprintf(format, args...)}
	}
}

// Refusal returns the limit that was passed, or nil.
func (l Log) Refusal() *Problem { return l.limit }

// Faults returns the number of faults so far.
func (l Log) Faults() int { return len(l.faults) }

// Full reports whether there is no point in reading on.
func (l Log) Full() bool { return len(l.faults) == MostFaults || l.limit != nil }

// Quiet reports whether further warnings would be dropped.
func (l Log) Quiet() bool { return len(l.warnings) == MostWarnings }

// Sorted returns all problems in the order of the file.
func (l Log) Sorted() []Problem {
	all := slices.Concat(l.faults, l.warnings)
	slices.SortStableFunc(all, func(a, b Problem) int { return cmp.Compare(a.At, b.At) })
	return all
}

// Show returns a piece of the user's text as a message quotes it: short, and on one line.
func Show(text string) string {
	const longest = 40
	if strings.TrimSpace(text) == "" {
		return fmt.Sprintf("%.10q", text)
	}
	var b strings.Builder
	count := 0
	for _, r := range text {
		if count++; count > longest {
			return b.String() + "..."
		}
		if unicode.IsPrint(r) {
			b.WriteRune(r)
		} else {
			b.WriteString(strings.Trim(fmt.Sprintf("%q", r), "'"))
		}
	}
	return b.String()
}

// Meant returns a hint that names the choice nearest to a misspelt word, or
// the other hint if none is near. A word of one or two characters is near to
// everything, so for it only another letter case counts.
func Meant(word string, choices []string, otherwise string) string {
	nearest, ok := suggest.Nearest(word, choices)
	if ok && nearest != word && (len([]rune(word)) > 2 || strings.EqualFold(word, nearest)) {
		return "did you mean " + Show(nearest) + "?"
	}
	return otherwise
}
