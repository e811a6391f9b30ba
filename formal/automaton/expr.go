package automaton

import (
	"math"

	"example.com/workbench/formal/alphabet"
)

// Op is the operator at the root of a regular expression.
type Op uint8

// The operators. With no parts, a Union is ∅ and a Concat is ε.
const (
	Union  Op = iota
	Concat    // the parts one after the other
	Repeat    // the one part, from Min to Max times
	OneOf     // any character of Class
)

// Unbounded is the Max of a Repeat that has none.
const Unbounded = -1

// An Expr is a regular expression over characters. It is not changed once it
// has been built, so its parts may be shared.
type Expr struct {
	Op       Op
	Parts    []*Expr
	Min, Max int
	Class    alphabet.Class
}

// Characters returns the expression for any one character of c.
func Characters(c alphabet.Class) *Expr {
	if len(c) == 0 {
		return &Expr{Op: Union}
	}
	return &Expr{Op: OneOf, Class: c}
}

// Text returns the expression for just one text.
func Text(text string) *Expr {
	var parts []*Expr
	for _, r := range text {
		parts = append(parts, Characters(alphabet.Class{{Lo: r, Hi: r}}))
	}
	return join(Concat, parts)
}

// join returns the Union or Concat of the parts, or the part if there is just one.
func join(op Op, parts []*Expr) *Expr {
	if len(parts) == 1 {
		return parts[0]
	}
	return &Expr{Op: op, Parts: parts}
}

func repeat(e *Expr, least, most int) *Expr {
	return &Expr{Op: Repeat, Parts: []*Expr{e}, Min: least, Max: most}
}

// leastStates returns a lower bound on the states that Thompson's construction
// adds for e, without making the copies that a count calls for.
func (e *Expr) leastStates() float64 {
	states := 0.0
	for _, part := range e.Parts {
		states += part.leastStates()
	}
	if e.Op == Repeat {
		states *= float64(max(e.Min, e.Max, 1))
	}
	if e.Op == Repeat && e.Max == 0 {
		return 1
	}
	return min(max(states, 1), math.MaxInt64)
}

func (e *Expr) isEpsilon() bool { return e.Op == Concat && len(e.Parts) == 0 }

func (e *Expr) isEmptySet() bool { return e.Op == Union && len(e.Parts) == 0 }
