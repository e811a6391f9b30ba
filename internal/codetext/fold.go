package codetext

// Code that has been through an input method or a word processor has
// full-width punctuation, curly quotes and unusual spaces. Outside strings they
// mean their ASCII twins.

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/workbench/formal/alphabet"
)

// Twin returns the character that c means outside quotes.
func Twin(c rune) rune {
	switch {
	case c < utf8.RuneSelf && c > ' ':
		return c
	case unicode.IsSpace(c), c == '\u200b', c == '\u2060', c == '\ufeff':
		return ' '
	case c == '∣', c == '│':
		return '|'
	}
	return alphabet.Twin(c)
}

// Fold returns code with ASCII twins. Every character keeps its line and column.
func Fold(code string) string {
	var b strings.Builder
	for piece := range Folded(code) {
		b.WriteString(piece.Text)
	}
	return b.String()
}

// Folded yields the pieces of code with ASCII twins, and the offset at which each ends as typed.
func Folded(code string) iter.Seq2[Piece, int] {
	return func(yield func(Piece, int) bool) {
		afterName := false
		for at := 0; at < len(code); {
			kind, size := next(code[at:])
			text := code[at : at+size]
			switch c, width := utf8.DecodeRuneInString(text); {
			case kind == Name:
				text = strings.Map(Twin, text)
			case kind != Other || width == 1:
			case (Twin(c) == '\'' || Twin(c) == '"') && !afterName:
				if straight, typed := straighten(code[at:]); typed > 0 {
					kind, text, size = String, straight, typed
				}
			default:
				text = string(Twin(c))
			}
			afterName = kind == Name
			if !yield(Piece{kind, text, at}, at+size) {
				return
			}
			at += size
		}
	}
}

// straighten returns the string in curly quotes that code starts with, in
// straight ones, and its size as typed. That is 0 if its line does not close it.
func straighten(code string) (text string, size int) {
	const longest = 4096 // so that a line of open quotes takes linear time
	c, opening := utf8.DecodeRuneInString(code)
	line, _, _ := strings.Cut(code[opening:min(len(code), longest)], "\n")
	quote, escaped := Twin(c), false
	for at, c := range line {
		if !escaped && Twin(c) == quote {
			return string(quote) + line[:at] + string(quote), opening + at + utf8.RuneLen(c)
		}
		escaped = !escaped && c == '\\'
	}
	return "", 0
}
