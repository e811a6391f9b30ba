package att

import (
	"iter"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/workbench/spec"
)

// A line is one arc or final state, cut into its columns.
type line struct {
	number int
	text   string
	fields []string
}

// at returns the place of a column.
func (l line) at(column int) spec.Position {
	offset := 0
	for i, field := range l.fields[:column+1] {
		offset += strings.Index(l.text[offset:], field)
		if i < column {
			offset += len(field)
		}
	}
	return spec.Position{Line: l.number, Col: 1 + utf8.RuneCountInString(l.text[:offset])}
}

// lines yields the lines that are neither blank nor comments.
func lines(text string) iter.Seq[line] {
	padding := sharedPadding(text)
	return func(yield func(line) bool) {
		number := 0
		for text := range strings.SplitSeq(text, "\n") {
			number++
			if !isIgnored(text) && !yield(line{number, text, split(strings.TrimSuffix(text, padding))}) {
				return
			}
		}
	}
}

func isIgnored(line string) bool {
	line = strings.TrimSpace(line)
	return line == "" || line[0] == '#'
}

// sharedPadding returns the spaces that end every line, which an editor must
// have added. Other spaces after a tab belong to a symbol.
func sharedPadding(text string) string {
	shortest, hasFinal := math.MaxInt, false
	for line := range strings.SplitSeq(text, "\n") {
		if !isIgnored(line) {
			shortest = min(shortest, len(line)-len(strings.TrimRight(line, " ")))
			hasFinal = hasFinal || strings.Count(line, "\t") < 2
		}
	}
	if !hasFinal {
		return ""
	}
	return strings.Repeat(" ", shortest)
}

// split cuts an arc at its tabs, since a space may be a symbol. A line that
// was typed by hand is cut at any white space.
func split(text string) []string {
	const tooMany = 6
	fields := strings.SplitN(strings.TrimRight(strings.TrimLeftFunc(text, unicode.IsSpace), "\t"), "\t", tooMany)
	if len(fields) >= 3 && isState(fields[0]) && isState(fields[1]) && !strings.Contains(strings.TrimRight(text, "\t"), "\t\t") {
		return fields
	}
	fields = fields[:0]
	for field := range strings.FieldsSeq(text) {
		if fields = append(fields, field); len(fields) == tooMany {
			break
		}
	}
	return fields
}

func isState(field string) bool { return field != "" && strings.Trim(field, "0123456789") == "" }

// weightOf reads a weight. Infinity is the weight of what is not there.
func weightOf(field string) (weight float64, ok bool) {
	field = strings.TrimSpace(field)
	if field == "" || !strings.Contains("0123456789+-.Ii", field[:1]) {
		return 0, false
	}
	// Some tools write the decimal comma of their locale.
	weight, err := strconv.ParseFloat(strings.Replace(field, ",", ".", 1), 64)
	return weight, err == nil
}
