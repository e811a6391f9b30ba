package document

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/workbench/formal/alphabet"
)

// repair undoes what word processors and input methods do to the syntax of
// YAML: non-breaking spaces, full-width colons, commas and brackets, and curly
// quotes around a value. It leaves the text inside values to their readers.
//
// Each character becomes one character, so that columns keep their meaning,
// but for the spaces whose offsets are returned.
func repair(source string) (text string, inserted []int) {
	source = withEmptyBlankLines(withoutFence(source))
	if isASCII(source) {
		return source, nil
	}
	source = strings.TrimPrefix(source, "\ufeff")
	r := &repairer{block: -1}
	r.run(source)
	if r.pasted { // then its non-breaking spaces were spaces, even in quotes
		r = &repairer{block: -1}
		r.run(strings.Map(plainSpace, source))
	}
	return r.out.String(), r.inserted
}

// withoutFence empties the first and last line of a text that was copied with its Markdown fence.
func withoutFence(source string) string {
	const fence = "```"
	start := len(source) - len(strings.TrimLeft(source, " \n"))
	inside, closed := strings.CutSuffix(strings.TrimRight(source[start:], " \n"), "\n"+fence)
	if !closed || !strings.HasPrefix(inside, fence) {
		return source
	}
	return source[:start] + inside[len(lineAt(inside, 0)):] + "\n"
}

// withEmptyBlankLines empties the lines of white space, in which YAML minds tabs and counts spaces.
func withEmptyBlankLines(source string) string {
	if !strings.Contains(source, " \n") && !strings.Contains(source, "\t\n") && !strings.HasSuffix(source, "\t") {
		return source
	}
	var b strings.Builder
	b.Grow(len(source))
	for line := range strings.Lines(source) {
		if rest := strings.TrimLeft(line, " \t"); rest == "" || rest == "\n" {
			line = rest
		}
		b.WriteString(line)
	}
	return b.String()
}

type repairer struct {
	out      strings.Builder
	inserted []int
	block    int  // inside a block scalar, the column of its key; else -1
	quote    byte // the quote that an earlier line left open
	pasted   bool // whether a non-breaking space stands where YAML needs a space
}

func (r *repairer) run(source string) {
	r.out.Grow(len(source))
	for line := range strings.Lines(source) {
		start := r.out.Len()
		line = r.space(line)
		indent := r.out.Len() - start
		switch {
		case r.quote != 0:
			line = r.restOfQuoted(line)
		case r.block >= 0 && (indent > r.block || strings.TrimSpace(line) == ""), strings.HasPrefix(line, "#"):
		default:
			r.block = -1
			line = r.entry(line, start)
		}
		r.out.WriteString(line)
	}
}

// space copies the white space that text starts with, and returns the rest.
func (r *repairer) space(text string) string {
	for {
		c, size := utf8.DecodeRuneInString(text)
		switch {
		case c == ' ' || c == '\t':
			r.out.WriteRune(c)
		case c == '\u3000': // as wide as two
			r.out.WriteByte(' ')
			r.insertSpace()
		case plainSpace(c) == ' ':
			r.out.WriteByte(' ')
			r.pasted = true
		default:
			return text
		}
		text = text[size:]
	}
}

func (r *repairer) insertSpace() {
	r.inserted = append(r.inserted, r.out.Len())
	r.out.WriteByte(' ')
}

// twin copies the ASCII twin of the character that text starts with, and returns the rest.
func (r *repairer) twin(text string) string {
	c, size := utf8.DecodeRuneInString(text)
	r.out.WriteRune(alphabet.Twin(c))
	return text[size:]
}

// entry repairs a line of the form "- key: value", of which each part may be
// missing. It returns what is left of the line.
func (r *repairer) entry(line string, start int) string {
	column := -1
	for first(line) == '-' && startsWithSpace(afterFirst(line)) {
		column = r.out.Len() - start
		line = r.space(r.twin(line))
	}
	if size := keySize(line); size > 0 {
		column = r.out.Len() - start
		line = r.key(line, size)
	}
	switch c := first(line); {
	case (c == '|' || c == '>') && isBlockHeader(afterFirst(line)):
		r.block = max(column, 0)
		return r.space(r.twin(line))
	case (c == '{' || c == '[') && (line[0] == byte(c) || column >= 0 && endsWithBracket(line)):
		return r.flow(line)
	}
	return r.quoted(line, "")
}

// keySize measures the key that text starts with, up to its colon. It is 0 if there is none.
func keySize(text string) int {
	rest := strings.TrimLeftFunc(text, func(c rune) bool { return c == '_' || unicode.IsLetter(c) || unicode.IsDigit(c) })
	rest = strings.TrimLeft(rest, " ")
	if first(rest) != ':' {
		return 0
	}
	// A full-width colon brings its own space, but may also start := or ::=.
	if next := afterFirst(rest); startsWithSpace(next) || rest[0] != ':' && first(next) != '=' && first(next) != ':' {
		return len(text) - len(rest)
	}
	return 0
}

func (r *repairer) key(text string, size int) string {
	r.out.WriteString(text[:size])
	text = r.twin(text[size:])
	if !startsWithSpace(text) {
		r.insertSpace()
	}
	return r.space(text)
}

// quoted copies the quoted value that text starts with, if it does, and
// returns the rest. Curly quotes count only around a whole value, which the
// line's end or one of enders follows.
func (r *repairer) quoted(text, enders string) string {
	quote := first(text)
	if quote != '\'' && quote != '"' {
		return text
	}
	if text[0] == byte(quote) {
		r.quote = text[0]
		return r.restOfQuoted(r.twin(text))
	}
	const longest = 4096 // keeps a line of nothing but opening quotes linear
	inside := afterFirst(text)
	for at, c := range inside[:min(len(inside), longest)] {
		if alphabet.Twin(c) != quote {
			continue
		}
		rest := strings.TrimLeftFunc(afterFirst(inside[at:]), unicode.IsSpace)
		if rest != "" && !strings.ContainsRune(enders, first(rest)) {
			break
		}
		r.twin(text)
		r.out.WriteString(inside[:at])
		return r.space(r.twin(inside[at:]))
	}
	return text
}

func (r *repairer) restOfQuoted(text string) string {
	for i := 0; i < len(text); i++ {
		switch {
		case r.quote == '"' && text[i] == '\\', r.quote == '\'' && strings.HasPrefix(text[i:], "''"):
			i++
		case text[i] == r.quote:
			r.quote = 0
			r.out.WriteString(text[:i+1])
			return r.space(text[i+1:])
		}
	}
	r.out.WriteString(text)
	return ""
}

// flow repairs a list or mapping in brackets, as far as it lies on this line.
func (r *repairer) flow(text string) string {
	var open []rune
	for text != "" {
		switch c := first(text); c {
		case '{', '[':
			open = append(open, c)
		case '}', ']':
			open = open[:len(open)-1]
		}
		if text = r.space(r.twin(text)); len(open) == 0 {
			break
		}
		inMapping := open[len(open)-1] == '{'
		if size := keySize(text); size > 0 && inMapping {
			text = r.key(text, size)
		}
		text = r.quoted(text, ",]}")
		size := flowScalarSize(text, inMapping)
		r.out.WriteString(text[:size])
		text = text[size:]
	}
	return text
}

// flowScalarSize measures plain text inside brackets. In a mapping a
// full-width comma is part of the text unless a key follows it.
func flowScalarSize(text string, inMapping bool) int {
	for at, c := range text {
		twin := alphabet.Twin(c)
		if !strings.ContainsRune(",[]{}", twin) {
			continue
		}
		rest := strings.TrimLeftFunc(afterFirst(text[at:]), unicode.IsSpace)
		switch {
		case c == twin:
		case twin == ',' && (inMapping && keySize(rest) > 0 || !inMapping && at > 0):
		case (twin == ']' || twin == '}') && (rest == "" || strings.ContainsRune(",]}", first(rest))):
		case (twin == '[' || twin == '{') && at == 0:
		default:
			continue
		}
		return at
	}
	return len(text)
}

func isBlockHeader(rest string) bool {
	rest = strings.TrimSpace(strings.TrimLeft(rest, "+-123456789"))
	return rest == "" || rest[0] == '#'
}

func endsWithBracket(line string) bool {
	c, _ := utf8.DecodeLastRuneInString(strings.TrimSpace(line))
	return alphabet.Twin(c) == ']' || alphabet.Twin(c) == '}'
}

// first returns the ASCII twin of the first character.
func first(text string) rune {
	c, _ := utf8.DecodeRuneInString(text)
	return alphabet.Twin(c)
}

func afterFirst(text string) string {
	_, size := utf8.DecodeRuneInString(text)
	return text[size:]
}

func startsWithSpace(text string) bool {
	c, _ := utf8.DecodeRuneInString(text)
	return text == "" || unicode.IsSpace(c)
}

// plainSpace turns a non-breaking space into an ordinary one.
func plainSpace(c rune) rune {
	if c == '\u00a0' || c == '\u202f' || c == '\u2007' {
		return ' '
	}
	return c
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}
