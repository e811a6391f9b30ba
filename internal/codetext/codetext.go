// Package codetext looks at Starlark as text, before it is parsed: enough to
// tell names and brackets from what is inside strings and comments.
package codetext

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Kind is the kind of a piece of code.
type Kind uint8

// The kinds of piece.
const (
	Name    Kind = iota // also an occurrence such as E', E'1 or, before an attribute, <noun phrase>1
	String              // a literal with its prefix and quotes, perhaps not closed
	Comment             // up to the end of its line
	Number
	Other // one character: punctuation, an operator or white space
)

// A Piece is a stretch of code. The pieces of a text, joined, give it back.
type Piece struct {
	Kind   Kind
	Text   string
	Offset int // in bytes
}

// Pieces cuts code up. A quote straight after a name is a prime, as in
// E'.inh, unless the name is a keyword or a string prefix that it can follow.
func Pieces(code string) iter.Seq[Piece] {
	return func(yield func(Piece) bool) {
		for at := 0; at < len(code); {
			kind, size := next(code[at:])
			if !yield(Piece{kind, code[at : at+size], at}) {
				return
			}
			at += size
		}
	}
}

func next(code string) (kind Kind, size int) {
	r, size := utf8.DecodeRuneInString(code)
	switch {
	case r == '#':
		line, _, _ := strings.Cut(code, "\n")
		return Comment, len(line)
	case r == '"' || r == '\'':
		return String, stringSize(code)
	case '0' <= r && r <= '9':
		return Number, len(code) - len(strings.TrimLeftFunc(code, func(r rune) bool { return r == '.' || inName(r) }))
	case r == '<':
		if size := phraseSize(code); size > 0 {
			return Name, size
		}
		return Other, size
	case !inName(r):
		return Other, size
	}
	rest := strings.TrimLeftFunc(code, inName)
	name := code[:len(code)-len(rest)]
	afterPrimes := strings.TrimLeft(rest, "'′’″")
	if len(afterPrimes) < len(rest) {
		afterPrimes = strings.TrimLeftFunc(afterPrimes, func(r rune) bool { return r == '_' || unicode.IsNumber(r) })
	}
	switch name {
	case "r", "b", "rb", "br":
		if strings.HasPrefix(rest, `"`) || strings.HasPrefix(rest, "'") && !strings.HasPrefix(afterPrimes, ".") {
			return String, len(name) + stringSize(rest)
		}
	case "and", "or", "not", "in", "if", "elif", "else", "return":
		return Name, len(name)
	}
	return Name, len(code) - len(afterPrimes)
}

// phraseSize measures the <noun phrase>1 of <noun phrase>1.val, or returns 0.
// No valid Starlark looks like that, but for a number such as 1.e5.
func phraseSize(code string) int {
	const longest = 256
	text := code[1:min(len(code), longest)]
	first, _ := utf8.DecodeRuneInString(text)
	after, closed := strings.CutPrefix(strings.TrimLeftFunc(text, func(r rune) bool { return inName(r) || r == ' ' || r == '-' }), ">")
	rest := strings.TrimLeftFunc(after, func(r rune) bool { return r == '_' || unicode.IsNumber(r) || strings.ContainsRune("'′’″", r) })
	attribute, dotted := strings.CutPrefix(rest, ".")
	letter, _ := utf8.DecodeRuneInString(attribute)
	if !inName(first) || !closed || !dotted || !unicode.IsLetter(letter) && letter != '_' {
		return 0
	}
	if len(rest) < len(after) && unicode.ToLower(letter) == 'e' && strings.IndexAny(attribute, "+-0123456789") == 1 {
		return 0
	}
	return 1 + len(text) - len(rest)
}

// IsKeyword reports whether Starlark reserves a name.
func IsKeyword(name string) bool {
	switch name {
	case "and", "break", "continue", "def", "elif", "else", "for", "if", "in", "lambda", "load", "not", "or", "pass", "return", "while",
		"as", "async", "await", "class", "del", "except", "finally", "from", "global", "import", "is", "nonlocal", "raise", "try", "with", "yield":
		return true
	}
	return false
}

func inName(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.IsMark(r)
}

// stringSize measures the literal that code starts with. One that is not
// closed ends with its line, so that Starlark reports it there.
func stringSize(code string) int {
	quote := code[:1]
	if triple := strings.Repeat(quote, 3); strings.HasPrefix(code, triple) {
		quote = triple
	}
	for i := len(quote); i < len(code); i++ {
		switch {
		case code[i] == '\\':
			i++
		case strings.HasPrefix(code[i:], quote):
			return i + len(quote)
		case code[i] == '\n' && len(quote) == 1:
			return i
		}
	}
	return len(code)
}

// Rename returns code with each name that does not follow a dot replaced by
// what rename makes of it.
func Rename(code string, rename func(name string) string) string {
	var b strings.Builder
	afterDot := false
	for piece := range Pieces(code) {
		if piece.Kind == Name && !afterDot {
			b.WriteString(rename(piece.Text))
		} else {
			b.WriteString(piece.Text)
		}
		if strings.TrimSpace(piece.Text) != "" {
			afterDot = piece.Text == "."
		}
	}
	return b.String()
}
