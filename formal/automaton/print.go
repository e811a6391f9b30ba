package automaton

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"example.com/workbench/formal/alphabet"
)

// String writes e in textbook syntax, with no more brackets than it needs.
func (e *Expr) String() string {
	var p printer
	p.write(e, Union)
	return p.String()
}

// GoPattern writes e in the syntax of Go's regexp.
func (e *Expr) GoPattern() string {
	p := printer{forGo: true}
	p.write(e, Union)
	return p.String()
}

type printer struct {
	strings.Builder
	forGo bool
}

// write writes e as a part of an expression whose operator is within. The operators are listed loosest first.
func (p *printer) write(e *Expr, within Op) {
	switch {
	case e.Op == OneOf:
		p.class(e.Class)
	case e.isEpsilon() && p.forGo:
		p.WriteString("()")
	case e.isEpsilon():
		p.WriteString("ε")
	case e.isEmptySet() && p.forGo:
		p.WriteString(alphabet.Class(nil).String())
	case e.isEmptySet():
		p.WriteString("∅")
	case e.Op != Repeat && len(e.Parts) == 1:
		p.write(e.Parts[0], within)
	case e.Op < within || e.Op == Repeat && within == Repeat:
		p.WriteByte('(')
		p.write(e, Union)
		p.WriteByte(')')
	default:
		for i, part := range e.Parts {
			if i > 0 && e.Op == Union {
				p.WriteByte('|')
			}
			p.write(part, e.Op)
		}
		if e.Op == Repeat {
			p.count(e.Min, e.Max)
		}
	}
}

func (p *printer) count(least, most int) {
	switch {
	case least == 0 && most == Unbounded:
		p.WriteByte('*')
	case least == 1 && most == Unbounded:
		p.WriteByte('+')
	case least == 0 && most == 1:
		p.WriteByte('?')
	case most == Unbounded:
		fmt.Fprintf(p, "{%d,}", least)
	case most == least:
		fmt.Fprintf(p, "{%d}", least)
	default:
		fmt.Fprintf(p, "{%d,%d}", least, most)
	}
}

func (p *printer) class(c alphabet.Class) {
	r := c[0].Lo
	switch {
	case !p.forGo && len(c.Complement()) == 0:
		p.WriteByte('.')
	case !p.forGo && slices.Equal(c, alphabet.WhiteSpace()):
		p.WriteString(`\s`)
	case c.Size() > 1:
		p.WriteString(c.String())
	case r == ' ':
		p.WriteString("[ ]")
	case !unicode.IsPrint(r) || unicode.IsMark(r):
		p.WriteString(strings.Trim(c.String(), "[]"))
	case strings.ContainsRune(`\|*+?()[]{}.^$`, r), !p.forGo && (isEpsilonSign(r) || r == '∅' || isForeignSign(r) || alphabet.Twin(r) != r):
		p.WriteString(`\` + string(r))
	default:
		p.WriteRune(r)
	}
}
