package automaton

import (
	"errors"
	"regexp/syntax"
	"unicode"

	"example.com/workbench/formal/alphabet"
)

// errAnchor is the error of a pattern that looks at the text around its match.
var errAnchor = errors.New(`a scanner cannot honour ^, $, \A, \z, \b or \B`)

// ParseGo reads a pattern in the syntax of Go's regexp.
func ParseGo(pattern string) (*Expr, error) {
	re, err := syntax.Parse(pattern, syntax.Perl)
	if err != nil {
		return nil, err
	}
	return fromSyntax(re)
}

func fromSyntax(re *syntax.Regexp) (*Expr, error) {
	e := &Expr{}
	for _, sub := range re.Sub {
		part, err := fromSyntax(sub)
		if err != nil {
			return nil, err
		}
		e.Parts = append(e.Parts, part)
	}
	switch re.Op {
	case syntax.OpNoMatch, syntax.OpAlternate:
		e.Op = Union
	case syntax.OpEmptyMatch, syntax.OpConcat, syntax.OpCapture:
		e.Op = Concat
	case syntax.OpStar:
		e.Op, e.Max = Repeat, Unbounded
	case syntax.OpPlus:
		e.Op, e.Min, e.Max = Repeat, 1, Unbounded
	case syntax.OpQuest:
		e.Op, e.Max = Repeat, 1
	case syntax.OpRepeat:
		e.Op, e.Min, e.Max = Repeat, re.Min, re.Max
	case syntax.OpLiteral:
		e.Op = Concat
		for _, r := range re.Rune {
			e.Parts = append(e.Parts, cases(r, re.Flags&syntax.FoldCase != 0))
		}
	case syntax.OpCharClass:
		e = ranges(re.Rune...)
	case syntax.OpAnyCharNotNL:
		e = ranges(0, '\n'-1, '\n'+1, unicode.MaxRune)
	case syntax.OpAnyChar:
		e = ranges(0, unicode.MaxRune)
	default:
		return nil, errAnchor
	}
	return e, nil
}

// cases returns the expression for r, in any case if fold is set.
func cases(r rune, fold bool) *Expr {
	bounds := []rune{r, r}
	for other := unicode.SimpleFold(r); fold && other != r; other = unicode.SimpleFold(other) {
		bounds = append(bounds, other, other)
	}
	return ranges(bounds...)
}

// ranges returns the expression for a class, given each range's two ends.
func ranges(bounds ...rune) *Expr {
	list := make([]alphabet.Range, len(bounds)/2)
	for i := range list {
		list[i] = alphabet.Range{Lo: bounds[2*i], Hi: bounds[2*i+1]}
	}
	return Characters(alphabet.NewClass(list...))
}
