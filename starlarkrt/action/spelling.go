package action

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/workbench/internal/codetext"
)

// plain returns code with := as =, and full-width punctuation as its ASCII
// twin, outside strings and comments. Every character keeps its column.
func plain(code string) string {
	var b strings.Builder
	colon := false // one is held back
	for piece := range codetext.Pieces(code) {
		text := piece.Text
		if piece.Kind == codetext.Other {
			text = strings.Map(narrow, text)
		}
		switch {
		case colon && text == "=":
			b.WriteByte(' ')
		case colon:
			b.WriteByte(':')
		}
		if colon = text == ":"; !colon {
			b.WriteString(text)
		}
	}
	if colon {
		b.WriteByte(':')
	}
	return b.String()
}

func narrow(r rune) rune {
	switch {
	case r == '\u3000' || r == '\u00A0':
		return ' '
	case '！' <= r && r <= '～':
		return r - '！' + '!'
	}
	return r
}

// respell returns code that Starlark can parse, in which every character keeps
// its column: it is plain, and names such as E' and the in of L.in are identifiers.
func respell(code string) string {
	var b strings.Builder
	afterDot := false
	for piece := range codetext.Pieces(plain(code)) {
		switch {
		case piece.Kind != codetext.Name:
			b.WriteString(piece.Text)
		case afterDot && codetext.IsKeyword(piece.Text):
			b.WriteString(blank(piece.Text))
		default:
			b.WriteString(identifier(piece.Text))
		}
		if strings.TrimSpace(piece.Text) != "" {
			afterDot = piece.Text == "."
		}
	}
	return b.String()
}

// identifier returns a name with each prime or subscript replaced by a letter.
func identifier(name string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '_' || unicode.IsLetter(r) || '0' <= r && r <= '9':
			return r
		case r == '\'' || r == '′' || r == '’':
			return 'ʹ' // the modifier letter prime
		case '₀' <= r && r <= '₉':
			return r - '₀' + '0'
		}
		return 'ʺ'
	}, name)
}

// blank returns an identifier as wide as text.
func blank(text string) string { return strings.Repeat("_", utf8.RuneCountInString(text)) }
