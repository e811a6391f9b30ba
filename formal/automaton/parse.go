package automaton

// The textbook syntax, read by recursive descent:
//
//	union   -> concat { | concat }
//	concat  -> { repeat }
//	repeat  -> atom { * | + | ? | {n} | {n,} | {n,m} }
//	atom    -> ( union ) | [class] | . | ε | ∅ | \escape | character

import (
	"errors"
	"fmt"
	"regexp/syntax"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/internal/limit"
)

// A SyntaxError is a fault in a pattern.
type SyntaxError struct {
	Offset        int // in bytes
	Message, Hint string
}

func (e *SyntaxError) Error() string { return e.Message }

// Syntax says how a pattern in textbook syntax is read.
type Syntax struct {
	PlusIsUnion bool
	// Input, if not nil, is all the characters that there are: a class
	// matches no others, and it is a fault to name one.
	Input alphabet.Class
}

// A Pattern is a regular expression as it was read.
type Pattern struct {
	*Expr
	// DoubtfulPlus is the offset of a + that was read as a repetition but
	// seems to be meant as a union, as in (a+b)*; or -1.
	DoubtfulPlus int
	// ForeignSign is the offset of a character that was read as itself but is
	// an operator in some books, as ∪ is; or -1.
	ForeignSign int
}

// Parse reads a pattern. Its error is a *SyntaxError or a limit.
func (s Syntax) Parse(text string) (Pattern, error) {
	p := parser{Syntax: s, text: text, likeUnion: -1, foreignSign: -1}
	e := p.union().Expr
	if p.peek() == ')' {
		p.fail(p.at, `write \) for the character`, "this ) closes nothing")
	}
	if p.err != nil {
		return Pattern{}, p.err
	}
	if p.unlikeUnion {
		p.likeUnion = -1
	}
	return Pattern{e, p.likeUnion, p.foreignSign}, nil
}

// After its first fault a parser sees only the end of the text.
type parser struct {
	Syntax
	text     string
	at, open int // the next byte, and how many brackets are open there
	err      error

	likeUnion   int  // the first + that looks like a union
	unlikeUnion bool // whether anything shows that the author means + to repeat
	foreignSign int
}

// A nested is an expression with the depth of its brackets and repetitions.
type nested struct {
	*Expr
	depth int
}

const endOfText = -1

// peek skips layout, and returns the next character or its ASCII twin.
func (p *parser) peek() rune {
	p.at = len(p.text) - len(strings.TrimLeftFunc(p.text[p.at:], unicode.IsSpace))
	if p.err != nil || p.at == len(p.text) {
		return endOfText
	}
	r, _ := utf8.DecodeRuneInString(p.text[p.at:])
	return alphabet.Twin(r)
}

// advance passes one character, and returns it as it was written.
func (p *parser) advance() rune {
	r, size := utf8.DecodeRuneInString(p.text[p.at:])
	p.at += size
	return r
}

func (p *parser) fail(at int, hint, format string, args ...any) *Expr {
	if p.err == nil {
		p.err = &SyntaxError{at, fmt.Sprintf(format, args...), hint}
	}
	return &Expr{}
}

func (p *parser) checkDepth(depth int) {
	if depth > limit.Nesting && p.err == nil {
		p.err = &limit.Error{Message: fmt.Sprintf("the pattern nests more than %d deep", limit.Nesting)}
	}
}

func (p *parser) isBar(r rune) bool { return r == '|' || r == '+' && p.PlusIsUnion }

func (p *parser) union() nested {
	var parts []*Expr
	for depth := 0; ; p.advance() {
		part := p.concat()
		parts, depth = append(parts, part.Expr), max(depth, part.depth)
		if !p.isBar(p.peek()) {
			return nested{join(Union, parts), depth}
		}
		p.unlikeUnion = true
	}
}

func (p *parser) concat() nested {
	var parts []*Expr
	depth := 0
	for r := p.peek(); r != endOfText && r != ')' && !p.isBar(r); r = p.peek() {
		part := p.repeat()
		parts, depth = append(parts, part.Expr), max(depth, part.depth)
	}
	return nested{join(Concat, parts), depth}
}

func (p *parser) repeat() nested {
	n := p.atom()
	for stacked := false; ; stacked = true {
		switch r := p.peek(); {
		case r == '*':
			p.advance()
			n.Expr = repeat(n.Expr, 0, Unbounded)
		case r == '?':
			p.advance()
			n.Expr = repeat(n.Expr, 0, 1)
		case r == '+' && !p.PlusIsUnion:
			p.plus(n.Expr)
			n.Expr = repeat(n.Expr, 1, Unbounded)
		case r == '{':
			least, most := p.count()
			n.Expr = repeat(n.Expr, least, most)
		default:
			return n
		}
		if stacked {
			n.depth++
			p.checkDepth(n.depth + p.open)
		}
	}
}

// plus passes a + that repeats e, and weighs what its author meant by it.
func (p *parser) plus(e *Expr) {
	at := p.at
	p.advance()
	next := p.peek()
	if next == endOfText || strings.ContainsRune(")|*+?{", next) {
		p.unlikeUnion = true
		return
	}
	spaced := strings.HasSuffix(p.text[:at], " ") && p.text[p.at-1] == ' '
	senseless := e.Op == Repeat || e.isEpsilon() || isEpsilonSign(next)
	if p.likeUnion < 0 && (spaced || senseless || p.open > 0 && e.Class.Size() <= 1) {
		p.likeUnion = at
	}
}

func isEpsilonSign(r rune) bool { return r == 'ε' || r == 'ϵ' || r == 'λ' }

func isForeignSign(r rune) bool { return strings.ContainsRune("∪∣∗⁺·∘ΦØøΣ", r) }

// count reads {n}, {n,}, {,m} or {n,m}.
func (p *parser) count() (least, most int) {
	at := p.at
	p.advance()
	least, hasLeast := p.number()
	most, hasMost := least, hasLeast
	if p.peek() == ',' {
		p.advance()
		if most, hasMost = p.number(); !hasMost {
			most = Unbounded
		}
	}
	if p.peek() != '}' || !hasLeast && !hasMost {
		p.fail(at, `write {3}, {2,} or {2,5}, or \{ for the character`, "this { starts no count")
	} else if p.advance(); most != Unbounded && most < least {
		p.fail(at, "put the smaller number first", "nothing repeats at least %d and at most %d times", least, most)
	}
	return least, most
}

func (p *parser) number() (n int, found bool) {
	p.peek()
	rest := strings.TrimLeft(p.text[p.at:], "0123456789")
	digits := p.text[p.at : len(p.text)-len(rest)]
	p.at += len(digits)
	// Too large a number comes back as the largest, which is too large for any automaton too.
	n, _ = strconv.Atoi(digits)
	return n, digits != ""
}

func (p *parser) atom() nested {
	r, at := p.peek(), p.at
	p.advance()
	switch {
	case r == '(':
		return p.group(at)
	case r == '[':
		return nested{Expr: p.class(at)}
	case r == '\\':
		return nested{Expr: p.escape(at)}
	case r == '.':
		return nested{Expr: p.characters(alphabet.Class(nil).Complement())}
	case r == '∅':
		return nested{Expr: &Expr{Op: Union}}
	case isEpsilonSign(r):
		return nested{Expr: &Expr{Op: Concat}}
	case r == '?' && strings.HasSuffix(p.text[:at], "("):
		return nested{Expr: p.fail(at, "brackets only group here, so write (a) for (?:a)", "a regex has no flags or special groups")}
	case strings.ContainsRune("*+?{", r):
		return nested{Expr: p.fail(at, fmt.Sprintf(`write \%c for the character`, r), "this %c has nothing to repeat", r)}
	case p.foreignSign < 0 && p.Input == nil && isForeignSign(r):
		p.foreignSign = at
	}
	return nested{Expr: p.character(at, r)}
}

func (p *parser) group(at int) nested {
	p.open++
	p.checkDepth(p.open)
	n := p.union()
	if p.peek() != ')' {
		p.fail(at, `add a ), or write \( for the character`, "this ( is never closed")
	}
	p.advance()
	p.open--
	n.depth++
	p.checkDepth(n.depth + p.open)
	return n
}

func (p *parser) character(at int, r rune) *Expr {
	if p.Input != nil && !p.Input.Contains(r) {
		return p.fail(at, "add it to input", "%q is not in the input alphabet", r)
	}
	return Characters(alphabet.NewClass(alphabet.Range{Lo: r, Hi: r}))
}

func (p *parser) characters(c alphabet.Class) *Expr {
	if p.Input != nil {
		c = c.Intersect(p.Input)
	}
	return Characters(c)
}

// class reads up to the ] and leaves the rest to Go's regexp, whose classes are the same.
func (p *parser) class(at int) *Expr {
	fullWidth := p.text[at] != '['
	for b := new(strings.Builder); p.at < len(p.text); {
		r := p.advance()
		if fullWidth {
			r = alphabet.Twin(r)
		}
		switch name, _, isName := strings.Cut(p.text[p.at:min(p.at+10, len(p.text))], ":]"); {
		case r == '\\':
			b.WriteString(p.goEscape(true))
		case r == '[' && isName && strings.HasPrefix(name, ":"):
			b.WriteString("[" + name + ":]")
			p.at += len(name + ":]")
		case r == ']' && b.Len() > 0 && b.String() != "^":
			return p.inGo(at, "["+b.String()+"]")
		default:
			b.WriteRune(r)
		}
	}
	return p.fail(at, `add a ], or write \[ for the character`, "this [ is never closed")
}

func (p *parser) escape(at int) *Expr {
	if p.at == len(p.text) {
		return p.fail(at, `write \\ for a backslash`, `this \ has nothing to escape`)
	}
	return p.inGo(at, "["+p.goEscape(false)+"]")
}

// goEscape reads what follows a backslash, and returns it as members of a class in Go's syntax.
func (p *parser) goEscape(inClass bool) string {
	start := p.at
	switch r := p.advance(); {
	case r == 's':
		return members(alphabet.WhiteSpace())
	case r == 'S':
		return members(alphabet.WhiteSpace().Complement())
	case r >= utf8.RuneSelf:
		return string(r)
	case strings.ContainsRune("xpP", r) && strings.HasPrefix(p.text[p.at:], "{"):
		p.at += strings.IndexByte(p.text[p.at:], '}') + 1
	case r == 'x':
		p.advance()
		p.advance()
	case r == 'p' || r == 'P':
		p.advance()
	case '0' <= r && r <= '9' && !inClass:
		p.fail(start-1, "a digit needs no backslash", "a regular expression cannot refer back to a group")
	}
	return `\` + p.text[start:p.at]
}

func members(c alphabet.Class) string {
	var b strings.Builder
	for _, r := range c {
		fmt.Fprintf(&b, `\x{%X}-\x{%X}`, r.Lo, r.Hi)
	}
	return b.String()
}

func (p *parser) inGo(at int, class string) *Expr {
	e, err := ParseGo(class)
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return p.fail(at, `a class is written [a-z0-9] or [^a]; \ escapes punctuation and spaces, and makes \n \t \d \s \w \x{41} \p{Han}`, "%s: %s", fault.Code, fault.Expr)
	} else if err != nil {
		return p.fail(at, "", "%v", err)
	}
	for e.Op == Concat && len(e.Parts) == 1 {
		e = e.Parts[0]
	}
	if e.Class.Size() == 1 {
		return p.character(at, e.Class[0].Lo)
	}
	return p.characters(e.Class)
}
