package document

import (
	"slices"
	"sort"
	"strings"
	"unicode/utf8"
)

// An index converts between offsets and lines with columns, each in bounded
// time, however long a line is.
type index struct {
	text      string
	lines     []int // the offset of each line
	yamlLines []int // the same as YAML counts them, for which some other characters end a line
	strides   []int // the offset of every stride-th character; nil if each is one byte
	inserted  []int // the offsets of the spaces that the user did not type
}

const stride = 32

func newIndex(text string, inserted []int) *index {
	x := &index{text: text, lines: []int{0}, inserted: inserted}
	for at := 0; ; {
		size := strings.IndexByte(text[at:], '\n') + 1
		if size == 0 {
			break
		}
		at += size
		x.lines = append(x.lines, at)
	}
	x.yamlLines = x.lines
	if utf8.RuneCountInString(text) == len(text) && !strings.Contains(text, "\r") {
		return x
	}
	x.yamlLines = []int{0}
	count := 0
	for at, r := range text {
		if count%stride == 0 {
			x.strides = append(x.strides, at)
		}
		count++
		if r == '\n' || r == '\u0085' || r == '\u2028' || r == '\u2029' || r == '\r' && !strings.HasPrefix(text[at:], "\r\n") {
			x.yamlLines = append(x.yamlLines, at+utf8.RuneLen(r))
		}
	}
	return x
}

// characters returns the number of characters before an offset.
func (x *index) characters(at int) int {
	if x.strides == nil {
		return at
	}
	i := sort.SearchInts(x.strides, at+1) - 1
	return i*stride + utf8.RuneCountInString(x.text[x.strides[i]:at])
}

func (x *index) position(at int) (line, col int) {
	at = min(max(at, 0), len(x.text))
	line = sort.SearchInts(x.lines, at+1)
	start := x.lines[line-1]
	before, _ := slices.BinarySearch(x.inserted, start)
	upTo, _ := slices.BinarySearch(x.inserted, at)
	return line, x.characters(at) - x.characters(start) - (upTo - before) + 1
}

// offset returns the place that the YAML library calls line and col.
func (x *index) offset(line, col int) int {
	if line > len(x.yamlLines) {
		return len(x.text)
	}
	count := x.characters(x.yamlLines[max(line, 1)-1]) + max(col, 1) - 1
	if x.strides == nil {
		return min(count, len(x.text))
	}
	if count/stride >= len(x.strides) {
		return len(x.text)
	}
	at := x.strides[count/stride]
	for range count % stride {
		_, size := utf8.DecodeRuneInString(x.text[at:])
		at += size
	}
	return at
}

// lineAt returns the line that starts at an offset, or the rest of one.
func lineAt(text string, at int) string {
	line, _, _ := strings.Cut(text[at:], "\n")
	return line
}
