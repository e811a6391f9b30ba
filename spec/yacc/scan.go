package yacc

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"example.com/workbench/spec"
	"example.com/workbench/spec/internal/foreign"
)

type tokenKind uint8

const (
	endOfFile tokenKind = iota
	identifier
	character     // 'a'
	stringLiteral // "a"
	leftSide      // an identifier with the colon after it
	number
	directive // %token
	divider   // %%
	action    // { code }, or %?{ a predicate }
	prologue  // %{ code %}
	tag       // <type>
	reference // [name]
	punctuation
)

type token struct {
	kind tokenKind
	text string // of a literal, its value
	at   spec.Position
}

func (t token) isSymbol() bool {
	return t.kind == identifier || t.kind == character || t.kind == stringLiteral
}

func (t token) is(mark string) bool { return t.kind == punctuation && t.text == mark }

// String names the token in a message.
func (t token) String() string {
	switch t.kind {
	case endOfFile:
		return "the end of the file"
	case action, prologue:
		return "code"
	case leftSide:
		return "a rule"
	}
	return foreign.Quote(t.text)
}

// A scanner cuts a grammar file into tokens. After a fault that leaves it
// lost, such as an action that is never closed, it gives endOfFile.
type scanner struct {
	foreign.Log
	cursor foreign.Cursor
	rest   string
	lost   bool
}

func (s *scanner) place() spec.Position { return s.cursor.At(len(s.Source.Text) - len(s.rest)) }

func (s *scanner) scan() token {
	s.rest = skipLayout(s.rest)
	t := token{at: s.place()}
	first, size := utf8.DecodeRuneInString(s.rest)
	switch {
	case s.rest == "":
	case s.Full():
		s.lost = true
	case strings.HasPrefix(s.rest, "/*"):
		s.take(&t, -1, "comment", "*/")
	case strings.HasPrefix(s.rest, `_("`): // an alias marked for translation
		s.rest = s.rest[2:]
		s.scanLiteral(&t)
		s.rest = strings.TrimPrefix(s.rest, ")")
	case first == '\'' || first == '"':
		s.scanLiteral(&t)
	case first == '%':
		s.scanPercent(&t)
	case first == '{':
		t.kind = action
		s.take(&t, codeSize(s.rest), "action", "}")
	case first == '<':
		t.kind = tag
		s.take(&t, tagSize(s.rest), "type", ">")
	case first == '[' && referenceSize(s.rest) > 0:
		t.kind = reference
		s.advance(&t, referenceSize(s.rest))
	case '0' <= first && first <= '9':
		t.kind = number
		s.advance(&t, nameSize(s.rest))
	case first != '-' && inName(first):
		s.scanIdentifier(&t)
	default:
		t.kind = punctuation
		s.advance(&t, size)
		t.text = width.Fold.String(t.text)
	}
	return t
}

func (s *scanner) advance(t *token, size int) { t.text, s.rest = s.rest[:size], s.rest[size:] }

// take advances over something bracketed, whose size is negative if it never ends.
func (s *scanner) take(t *token, size int, what, closer string) {
	if size >= 0 {
		s.advance(t, size)
		return
	}
	s.Fault(t.at, "close it with "+closer, "this %s is never closed", what)
	t.kind, s.rest, s.lost = endOfFile, "", true
}

// skipLayout skips white space, comments, #line lines, and commas, which yacc ignores.
func skipLayout(text string) string {
	for {
		text = strings.TrimLeftFunc(text, func(r rune) bool { return r == ',' || r == '，' || unicode.IsSpace(r) })
		switch {
		case strings.HasPrefix(text, "//") || strings.HasPrefix(text, "#line "):
			_, text, _ = strings.Cut(text, "\n")
		case strings.HasPrefix(text, "/*") && commentSize(text) > 0:
			text = text[commentSize(text):]
		default:
			return text
		}
	}
}

func inName(r rune) bool {
	return r == '_' || r == '.' || r == '-' || unicode.IsLetter(r) || unicode.IsDigit(r)
}

func nameSize(text string) int { return len(text) - len(strings.TrimLeftFunc(text, inName)) }

// scanIdentifier looks ahead for a colon: with semicolons optional, only that tells where a rule ends.
func (s *scanner) scanIdentifier(t *token) {
	t.kind = identifier
	s.advance(t, nameSize(s.rest))
	after := skipLayout(s.rest)
	after = skipLayout(after[referenceSize(after):])
	if colon, size := utf8.DecodeRuneInString(after); colon == ':' || colon == '：' {
		t.kind, s.rest = leftSide, after[size:]
	}
}

// referenceSize measures the [name] that text starts with, if it does.
func referenceSize(text string) int {
	inside, ok := strings.CutPrefix(text, "[")
	if !ok {
		return 0
	}
	inside = strings.TrimLeftFunc(inside, func(r rune) bool { return inName(r) || unicode.IsSpace(r) })
	if !strings.HasPrefix(inside, "]") {
		return 0
	}
	return len(text) - len(inside) + 1
}

// tagSize measures a type such as <std::vector<int>> or <auto (*)() -> int>.
func tagSize(text string) int {
	depth := 0
	for i := range len(text) {
		if text[i] == '<' {
			depth++
		} else if text[i] == '>' && text[i-1] != '-' {
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return -1
}

func (s *scanner) scanPercent(t *token) {
	switch after := s.rest[1:]; {
	case strings.HasPrefix(after, "%"):
		t.kind = divider
		s.advance(t, 2)
	case strings.HasPrefix(after, "{"):
		t.kind = prologue
		s.take(t, prologueSize(s.rest), "prologue", "%}")
	case strings.HasPrefix(after, "?") && strings.HasPrefix(skipLayout(after[1:]), "{"):
		t.kind, s.rest = action, skipLayout(after[1:])
		s.take(t, codeSize(s.rest), "predicate", "}")
	default:
		t.kind = directive
		s.advance(t, 1+nameSize(after))
		t.text = strings.ReplaceAll(t.text, "_", "-")
	}
}

func (s *scanner) scanLiteral(t *token) {
	t.kind = character
	quote := s.rest[:1]
	if quote == `"` {
		t.kind = stringLiteral
	}
	if s.take(t, quotedSize(s.rest), "quoted text", quote+" on the same line"); !s.lost {
		t.text = unescape(t.text[1 : len(t.text)-1])
	}
}

// unescape reads the escapes of C. Before any other character, a backslash stands for nothing.
func unescape(text string) string {
	var value []byte
	for {
		plain, escape, found := strings.Cut(text, `\`)
		if value = append(value, plain...); !found || escape == "" {
			break
		}
		value, text = appendEscape(value, escape)
	}
	if utf8.Valid(value) {
		return string(value)
	}
	// Escapes such as '\377' name bytes, which are taken for Latin-1.
	characters := make([]rune, len(value))
	for i, b := range value {
		characters[i] = rune(b)
	}
	return string(characters)
}

// appendEscape reads one escape, from just after its backslash.
func appendEscape(value []byte, text string) (longer []byte, rest string) {
	digits := func(from, most int, set string) string {
		field := text[from:min(len(text), from+most)]
		return field[:len(field)-len(strings.TrimLeft(field, set))]
	}
	const hex = "0123456789abcdefABCDEF"
	if i := strings.IndexByte("abfnrtv", text[0]); i >= 0 {
		return append(value, "\a\b\f\n\r\t\v"[i]), text[1:]
	}
	if octal := digits(0, 3, hex[:8]); octal != "" {
		code, _ := strconv.ParseUint(octal, 8, 8) // one that is too large is taken for the largest
		return append(value, byte(code)), text[len(octal):]
	}
	if i := strings.IndexByte("xuU", text[0]); i >= 0 {
		field := digits(1, 2<<i, hex)
		code, err := strconv.ParseInt(field, 16, 32)
		if err == nil && i == 0 {
			return append(value, byte(code)), text[1+len(field):]
		} else if err == nil {
			return utf8.AppendRune(value, rune(code)), text[1+len(field):]
		}
	}
	return append(value, text[0]), text[1:]
}
