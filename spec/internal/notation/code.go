package notation

import (
	"strings"
	"unicode/utf8"

	"example.com/workbench/internal/codetext"
)

// blockSize measures the braces that text starts with, or returns 0 if they are not closed.
func blockSize(text string) int {
	depth := 0
	for piece, end := range codetext.Folded(text) {
		switch piece.Text {
		case "{":
			depth++
		case "}":
			if depth--; depth == 0 {
				return end
			}
		}
	}
	return 0
}

// A CodeLine is a line of Starlark, ready for its parser.
type CodeLine struct {
	Text string
	At   int // the offset of its first character that is no white space
}

// CodeLines returns the lines of some Starlark in ASCII punctuation, without
// blank lines at either end or the indentation that they share. If the code
// came after a brace, its first line has no indentation to speak of.
func CodeLines(code string, afterBrace bool) []CodeLine {
	var lines []CodeLine
	at := 0
	for text := range strings.SplitSeq(codetext.Fold(code), "\n") {
		typed, _, _ := strings.Cut(code[at:], "\n")
		if len(lines) > 0 || strings.TrimSpace(text) != "" {
			lines = append(lines, CodeLine{text, at + span(typed, isSpace)})
		} else {
			afterBrace = false
		}
		at += len(typed) + 1
	}
	for len(lines) > 0 && strings.TrimSpace(lines[len(lines)-1].Text) == "" {
		lines = lines[:len(lines)-1]
	}
	if len(lines) == 0 {
		return nil
	}
	last := &lines[len(lines)-1]
	last.Text = strings.TrimRight(last.Text, " \t")
	if !afterBrace {
		dedent(lines, sharedIndentation(lines))
		return lines
	}
	lines[0].Text = strings.TrimLeft(lines[0].Text, " \t")
	shared := sharedIndentation(lines[1:])
	if len(lines) > 1 && opensSuite(lines[0].Text) && sharedIndentation(lines[1:2]) == shared {
		shared = max(shared-4, 0) // all that follows is the body of the first line
	}
	dedent(lines[1:], shared)
	return lines
}

// Indentation returns the number of spaces and tabs that a line starts with.
func Indentation(line string) int { return len(line) - len(strings.TrimLeft(line, " \t")) }

func sharedIndentation(lines []CodeLine) int {
	shared := -1
	for _, line := range lines {
		if n := Indentation(line.Text); n < len(line.Text) && (shared < 0 || n < shared) {
			shared = n
		}
	}
	return max(shared, 0)
}

func dedent(lines []CodeLine, by int) {
	for i, line := range lines {
		lines[i].Text = line.Text[min(by, len(line.Text)):]
	}
}

func opensSuite(line string) bool {
	last := ""
	for piece := range codetext.Pieces(line) {
		if piece.Kind != codetext.Comment && strings.TrimSpace(piece.Text) != "" {
			last = piece.Text
		}
	}
	return last == ":"
}

// Code returns the text between the braces of a symbol that is code, and its offset.
func (s Symbol) Code() (text string, at int) {
	_, opening := utf8.DecodeRuneInString(s.Name)
	_, closing := utf8.DecodeLastRuneInString(s.Name)
	return s.Name[opening : len(s.Name)-closing], s.At + opening
}
