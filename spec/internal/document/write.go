package document

import (
	"strconv"
	"strings"
	"unicode"

	"example.com/workbench/formal/alphabet"
)

// indicators are the characters that mean something to YAML at the start of a value.
const indicators = "-?:,[]{}#&*!|>'\"%@`"

// Scalar writes text as a value that reads back as itself, unquoted if it can
// be. Inside brackets more characters need quotes.
func Scalar(text string, inBrackets bool) string {
	special := func(c rune) bool { return alphabet.Twin(c) != c || inBrackets && strings.ContainsRune(",[]{}?:", c) }
	switch {
	case text == "", text == "null", text == "~", text == "ε", text != strings.TrimSpace(text), !isPrintable(text),
		strings.ContainsAny(text[:1], indicators+"=<"), strings.ContainsFunc(text, special),
		strings.Contains(text+" ", ": "), strings.Contains(text, " #"):
		return Quoted(text)
	}
	return text
}

// Quoted writes text in single quotes, or in double ones if it needs escapes.
func Quoted(text string) string {
	if isPrintable(text) {
		return "'" + strings.ReplaceAll(text, "'", "''") + "'"
	}
	return strconv.Quote(strings.ToValidUTF8(text, "\ufffd")) // YAML has all of Go's escapes
}

// Block writes lines as the value of a top-level key, under | if they can stand there.
func Block(text string) string {
	if !FitsBlock(text) || strings.TrimLeft(text, " \t\n") != text {
		return Quoted(text)
	}
	var b strings.Builder
	b.WriteString("|")
	for line := range strings.SplitSeq(text, "\n") {
		if b.WriteByte('\n'); line != "" {
			b.WriteString("  ")
			b.WriteString(line)
		}
	}
	return b.String()
}

// FitsBlock reports whether a block keeps every character of text.
func FitsBlock(text string) bool {
	return !strings.ContainsFunc(text, func(c rune) bool { return c != '\n' && c != '\t' && !unicode.IsPrint(c) })
}

func isPrintable(text string) bool {
	return !strings.ContainsFunc(text, func(c rune) bool { return !unicode.IsPrint(c) })
}
