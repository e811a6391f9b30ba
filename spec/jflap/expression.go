package jflap

import (
	"io"
	"strings"
	"unicode"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
	"example.com/workbench/spec/internal/foreign"
)

// operators are the only characters that are special in JFLAP's expressions, which have no escapes.
const operators = "+*()!λ"

// readExpression rewrites an expression in the syntax of a pattern.
func (r *reader) readExpression(root *element) *spec.Spec {
	text, start := root.field("expression")
	var pattern strings.Builder
	var open []spec.Position
	at, previous := start, '('
	const plusHint = "to JFLAP + is union, and ! is the empty string"
	for _, c := range text {
		switch hasOperand := previous != '(' && previous != '+'; {
		case !hasOperand && (c == '+' || c == '*' || c == ')' && len(open) > 0):
			r.Fault(at, plusHint, "an operand is missing before this %c", c)
		case c == ')' && len(open) == 0:
			r.Fault(at, "", "this ) closes nothing")
		case c == ')':
			open = open[:len(open)-1]
		case c == '(':
			if open = append(open, at); len(open) > limit.Nesting {
				r.Exceed(at, "the expression nests deeper than the limit of %d", limit.Nesting)
			}
		case strings.ContainsRune("|εϵ∅ø", c) || unicode.IsSpace(c):
			r.warnOnce(string(c), at, "only + * ( ) ! and λ are special", "to JFLAP %q in an expression is an ordinary symbol", c)
		}
		if r.Failed() {
			return nil
		}
		if c != '*' || previous != '*' {
			pattern.WriteString(inPattern(c))
		}
		at.Col, previous = at.Col+1, c
	}
	switch {
	case text == "":
		r.Fault(start, "the empty string is written !", "the expression is empty")
	case len(open) > 0:
		r.Fault(open[len(open)-1], "", "this ( is never closed")
	case previous == '+':
		r.Fault(spec.Position{Line: at.Line, Col: at.Col - 1}, plusHint, "an operand is missing after this +")
	}
	return &spec.Spec{Kind: spec.Regex, Pattern: spec.Pattern{Text: pattern.String(), At: start}}
}

// inPattern returns a character of JFLAP's as a pattern has it.
func inPattern(c rune) string {
	switch {
	case c == '+':
		return "|"
	case c == '!' || c == 'λ':
		return "ε"
	case strings.ContainsRune("*()", c):
		return string(c)
	case strings.ContainsRune(`|?.[]{}\^$εϵ∅`, c):
		return `\` + string(c)
	case unicode.IsLetter(c) || unicode.IsDigit(c) || '!' <= c && c <= '~':
		return string(c)
	}
	return alphabet.NewClass(alphabet.Range{Lo: c, Hi: c}).String()
}

// mostExpression bounds the bytes of an expression that is written, since JFLAP spells repeats out.
const mostExpression = 100_000

// WriteExpression writes a regular expression, and reports whether JFLAP can
// express it. It cannot express ∅, its own operators as symbols, or a very
// large class; an automaton may serve for those.
func WriteExpression(w io.Writer, e *automaton.Expr) (written bool, err error) {
	text, ok := spell(e)
	if !ok {
		return false, nil
	}
	return true, writeStructure(w, "re", "\t"+field("expression", text.String())+"\n")
}

// A phrase is part of an expression, with how tightly it holds together.
type phrase struct {
	text    string // empty for the empty string, since JFLAP's ! may not stand beside a symbol
	binding int
}

const (
	asUnion = iota
	asConcatenation
	asOperand
)

func (p phrase) String() string {
	if p.text == "" {
		return "!"
	}
	return p.text
}

// within returns the phrase as part of one that binds so tightly.
func (p phrase) within(binding int) string {
	if p.text != "" && p.binding < binding {
		return "(" + p.text + ")"
	}
	return p.text
}

// spell recurses as deep as e nests, which the limit on patterns bounds.
func spell(e *automaton.Expr) (phrase, bool) {
	if e.Op == automaton.OneOf {
		return spellClass(e.Class)
	}
	var parts []phrase
	size := 0
	for _, part := range e.Parts {
		p, ok := spell(part)
		if size += len(p.text) + 1; !ok || size > mostExpression {
			return phrase{}, false
		}
		parts = append(parts, p)
	}
	switch e.Op {
	case automaton.Union:
		return union(parts...), len(parts) > 0
	case automaton.Concat:
		return concatenation(parts...), true
	}
	if max(e.Min, e.Max) > mostExpression/size {
		return phrase{}, false
	}
	return repetition(parts[0], e.Min, e.Max), true
}

func spellClass(class alphabet.Class) (phrase, bool) {
	if class.Size() == 0 || class.Size() > foreign.MostSpellings {
		return phrase{}, false
	}
	var parts []phrase
	for _, member := range foreign.Members(class) {
		// Java has a character beyond U+FFFF as two, of which a * would repeat the second.
		if strings.Contains(operators+"ε", member) || hasForbidden(member) || member > "\uFFFF" {
			return phrase{}, false
		}
		parts = append(parts, phrase{member, asOperand})
	}
	return union(parts...), true
}

func union(parts ...phrase) phrase {
	if len(parts) == 1 {
		return parts[0]
	}
	texts := make([]string, len(parts))
	for i, p := range parts {
		texts[i] = p.String()
	}
	return phrase{strings.Join(texts, "+"), asUnion}
}

func concatenation(parts ...phrase) phrase {
	if len(parts) == 1 {
		return parts[0]
	}
	var b strings.Builder
	for _, p := range parts {
		b.WriteString(p.within(asConcatenation))
	}
	return phrase{b.String(), asConcatenation}
}

func repetition(p phrase, least, most int) phrase {
	if p.text == "" {
		return p
	}
	var parts []phrase
	for range least {
		parts = append(parts, p)
	}
	if most == automaton.Unbounded {
		parts = append(parts, phrase{p.within(asOperand) + "*", asConcatenation})
	}
	for range most - least {
		parts = append(parts, union(phrase{}, p))
	}
	return concatenation(parts...)
}
