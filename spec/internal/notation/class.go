package notation

import (
	"regexp/syntax"
	"strings"
	"unicode"

	"example.com/workbench/formal/alphabet"
)

// classSize measures the brackets that line starts with, or returns 0 if they are not closed.
func classSize(line string) int {
	_, at := peek(line)
	for at < len(line) {
		c, size := peek(line[at:])
		switch {
		case c == '\\':
			_, escaped := peek(line[at+size:])
			size += escaped
		case strings.HasPrefix(line[at:], "[:"): // as in [[:alpha:]]
			if name := span(line[at+2:], unicode.IsLetter); name > 0 && strings.HasPrefix(line[at+2+name:], ":]") {
				size = name + 4
			}
		case c == ']' && !strings.HasPrefix(line[at:], "】") || c == ']' && strings.HasPrefix(line, "【"):
			return at + size
		}
		at += size
	}
	return 0
}

// IsClass reports whether a word has the form of a class.
func IsClass(word string) bool {
	return len(word) > 2 && word[0] == '[' && classSize(word) == len(word)
}

// ParseClass reads a class, which has the syntax of Go's regexp.
func ParseClass(text string) (alphabet.Class, error) {
	_, opening := peek(text)
	inside := strings.TrimSuffix(text[opening:], string(lastRune(text)))
	re, err := syntax.Parse("["+strings.Map(Narrow, inside)+"]", syntax.Perl)
	if err != nil {
		return nil, err
	}
	var ranges []alphabet.Range
	switch re.Op { // the parser has simplified some classes to other things
	case syntax.OpAnyChar:
		return alphabet.Class{}.Complement(), nil
	case syntax.OpAnyCharNotNL:
		return alphabet.Class{{Lo: '\n', Hi: '\n'}}.Complement(), nil
	case syntax.OpLiteral:
		c := re.Rune[0]
		ranges = append(ranges, alphabet.Range{Lo: c, Hi: c})
		if re.Flags&syntax.FoldCase != 0 {
			ranges = append(ranges, alphabet.Range{Lo: unicode.SimpleFold(c), Hi: unicode.SimpleFold(c)})
		}
	case syntax.OpCharClass:
		for i := 0; i < len(re.Rune); i += 2 {
			ranges = append(ranges, alphabet.Range{Lo: re.Rune[i], Hi: re.Rune[i+1]})
		}
	default:
		return nil, &syntax.Error{Code: syntax.ErrInvalidCharClass, Expr: text}
	}
	return alphabet.NewClass(ranges...), nil
}

// class measures the class that comes next, or returns 0 if the bracket is a symbol.
func (sc *scanner) class() int {
	text := sc.rest()
	if sc.inOutput {
		for _, read := range sc.readsClass {
			if strings.HasPrefix(text, read) {
				return len(read)
			}
		}
	}
	if sc.at < sc.noClass || !sc.inOutput && (!sc.sawState || sc.sawArrow) {
		return 0
	}
	size := classSize(text)
	if size == 0 {
		sc.noClass = sc.end
		return 0
	}
	inside := Fold(text[:size])
	inside = inside[1 : len(inside)-1]
	if sc.inOutput { // it copies nothing, which is a fault if it was meant to
		if !strings.Contains(inside, " ") && len(inside) > 1 && (len(sc.readsClass) > 0 || inside[0] == '^' || len(inside) == 3 && inside[1] == '-') {
			return size
		}
	} else if sc.lastArrow < 0 {
		sc.lastArrow = sc.at + strings.LastIndexAny(text, ">＞》=＝→⟶\uf0ae\uf0e0")
	}
	spacedOut := len(inside) > 1 && inside[0] == ' ' && inside[len(inside)-1] == ' '
	if sc.inOutput || inside == "" || spacedOut || sc.at+size > sc.lastArrow || strings.Contains(inside, " -> ") || strings.Contains(inside, " → ") {
		sc.noClass = sc.at + size
		return 0
	}
	return size
}
