package document

import (
	"sort"
	"strconv"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"
)

// A Text is the value of a scalar, or of several, that knows where it was typed.
type Text struct {
	Value string
	start int    // the place of the value's first byte
	marks []mark // where the value stops running in step with the file
	// Joins are the offsets in Value at which YAML put a line of the file
	// behind the one before it, with no line break between.
	Joins []int
}

type mark struct{ inValue, inFile int32 }

// InFile returns the place of an offset in the value.
func (t Text) InFile(offset int) int {
	i := sort.Search(len(t.marks), func(i int) bool { return int(t.marks[i].inValue) > offset })
	if i == 0 {
		return t.start + offset
	}
	return int(t.marks[i-1].inFile) + offset - int(t.marks[i-1].inValue)
}

// Lines gathers texts into one, with a line break after each.
type Lines struct {
	value strings.Builder
	text  Text
}

// Add appends a text.
func (l *Lines) Add(t Text) {
	shift := l.value.Len()
	l.text.marks = append(l.text.marks, mark{int32(shift), int32(t.start)})
	for _, m := range t.marks {
		l.text.marks = append(l.text.marks, mark{m.inValue + int32(shift), m.inFile})
	}
	for _, at := range t.Joins {
		l.text.Joins = append(l.text.Joins, at+shift)
	}
	l.value.WriteString(t.Value)
	l.value.WriteByte('\n')
}

// Text returns what has been added.
func (l *Lines) Text() Text {
	l.text.Value = l.value.String()
	return l.text
}

// text finds a scalar's value in the file. The library gives only the place
// where a scalar starts. But indentation and folding change nothing except
// white space, so the other characters can be paired off in order.
func (n Node) text() Text {
	file, value := n.doc.text, n.node.Value
	t := Text{Value: value, start: n.contentAt()}
	if strings.HasPrefix(file[t.start:], value) && !strings.ContainsAny(value, `'\`) {
		return t
	}
	escapes, doubled := n.node.Style&yaml.DoubleQuotedStyle != 0, n.node.Style&yaml.SingleQuotedStyle != 0
	shift := t.start
	brokeFile, brokeValue := false, true
	for i, j := 0, t.start; i < len(value) && j < len(file); {
		inValue, inFile := 1, 1
		switch {
		case isBlank(value[i]):
			brokeValue = brokeValue || value[i] == '\n'
			i++
			continue
		case isBlank(file[j]):
			brokeFile = brokeFile || file[j] == '\n'
			j++
			continue
		case escapes && file[j] == '\\':
			var blank bool
			if inFile, blank = escapeSize(file[j:]); blank {
				j += inFile
				continue
			}
			_, inValue = utf8.DecodeRuneInString(value[i:])
		case doubled && file[j] == '\'':
			inFile = 2
		}
		if j-i != shift {
			shift = j - i
			t.marks = append(t.marks, mark{int32(i), int32(j)})
		}
		if brokeFile && !brokeValue {
			t.Joins = append(t.Joins, i)
		}
		brokeFile, brokeValue = false, false
		i, j = i+inValue, j+inFile
	}
	return t
}

// contentAt returns the place after a scalar's anchor, tag, opening quote or block header.
func (n Node) contentAt() int {
	file, at := n.doc.text, n.At()
	for n.node.Value != "" && at < len(file) && (file[at] == '&' || file[at] == '!') {
		for at < len(file) && !isBlank(file[at]) {
			at++
		}
		at = len(file) - len(strings.TrimLeft(file[at:], " \t\n"))
	}
	switch {
	case n.IsBlock():
		at += len(lineAt(file, at)) + 1
	case !n.IsPlain():
		at++
	}
	return min(at, len(file))
}

// escapeSize measures the escape that text starts with, and tells whether it
// stands for white space or for nothing.
func escapeSize(text string) (size int, blank bool) {
	if len(text) < 2 {
		return 1, false
	}
	if digits := strings.IndexByte("  x u   U", text[1]); digits > 0 && len(text) >= 2+digits {
		code, _ := strconv.ParseUint(text[2:2+digits], 16, 32) // the library has checked the digits
		return 2 + digits, code < utf8.RuneSelf && isBlank(byte(code))
	}
	return 2, strings.IndexByte("ntr \t\n", text[1]) >= 0
}

func isBlank(b byte) bool { return b == ' ' || b == '\n' || b == '\t' || b == '\r' }
