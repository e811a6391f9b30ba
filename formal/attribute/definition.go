// Package attribute holds attribute grammars: their classes, the test for
// circularity, and four ways to evaluate them. What an equation computes is
// no business of this package, to which it is a number and a callback.
//
// Equations may have side effects, so all four methods run them in one order.
// Each equation has a place in its rule, and so a moment in the depth-first walk
// of a tree. Next to run is always the earliest one whose operands are ready.
package attribute

import (
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/lex"
)

// An Attribute is one value that each node of a symbol has.
type Attribute struct {
	Name    string
	Lexical bool // it comes with the token

	// New finds the rest. A scheme may assign an attribute in both ways, or,
	// by assigning it only after its symbol, in neither.
	Inherited   bool // the rule above defines it
	Synthesized bool // the symbol's own rules define it
	UsedWithin  bool // the symbol's own rules read or define it
}

// Local is the At of a variable that belongs to one use of a rule, and to no symbol.
const Local = -1

// A Variable is an attribute of one of a rule's symbols, or a local.
type Variable struct {
	At    int // 0 for the left side, k for the k-th symbol on the right, or Local
	Index int // among that symbol's attributes, or among the rule's locals
}

// An Equation computes some variables from others, perhaps with side effects.
type Equation struct {
	Reads, Defines []Variable
	Place          int  // how many symbols of the right side stand before it
	Action         int  // the number by which Semantics knows it
	Copy           bool // it only gives its one operand, set or not, to its one result
}

// A Rule holds the equations of a rule of the grammar.
type Rule struct {
	Equations []Equation
	Locals    []string // their names

	// In a frame that holds all the rule's variables, starts[k] is where those
	// of the k-th symbol start. The locals follow the last symbol's.
	starts []int
}

// A Definition is an attribute grammar or a translation scheme with actions.
type Definition struct {
	Grammar                 *grammar.Grammar
	Terminals, Nonterminals [][]Attribute // by symbol
	// Rules has one more than the grammar, the [Definition.Root]. It has the start symbol
	// as its right side, sets that symbol's inherited attributes, and reads the result.
	Rules []Rule
	// Sequential says that equations run just where they stand, as in a
	// scheme, and may assign a variable again. Otherwise each variable has at
	// most one equation.
	Sequential bool

	late, stuck *Obstacle
}

// New completes a definition: it sorts the attributes into inherited and
// synthesized, and unless d is sequential, places and orders the equations.
func New(d Definition) *Definition {
	for r := range d.Rules {
		rule := &d.Rules[r]
		rule.starts = []int{0}
		for at := range len(d.Right(r)) + 1 {
			rule.starts = append(rule.starts, rule.starts[at]+len(d.AttributesAt(r, at)))
		}
		for _, e := range rule.Equations {
			d.classify(r, e)
		}
	}
	if !d.Sequential {
		d.arrange()
	}
	return &d
}

func (d *Definition) classify(rule int, e Equation) {
	for _, v := range e.Reads {
		if v.At == 0 {
			d.Attribute(rule, v).UsedWithin = true
		}
	}
	for _, v := range e.Defines {
		switch a := d.Attribute(rule, v); {
		case v.At == 0:
			a.Synthesized, a.UsedWithin = true, true
		case v.At != Local && (!d.Sequential || e.Place < v.At):
			a.Inherited = true
		}
	}
}

// Root returns the index of the rule that stands above every tree.
func (d *Definition) Root() int { return len(d.Grammar.Rules) }

// Right returns the right side of a rule, which may be the root.
func (d *Definition) Right(rule int) []grammar.Symbol {
	if rule == d.Root() {
		return []grammar.Symbol{d.Grammar.Start}
	}
	return d.Grammar.Rules[rule].Right
}

// Symbol returns a rule's left side if at is 0, and otherwise its at-th symbol on the right.
func (d *Definition) Symbol(rule, at int) grammar.Symbol {
	switch {
	case rule == d.Root():
		return d.Grammar.Start
	case at == 0:
		return d.Grammar.Rules[rule].Left
	}
	return d.Grammar.Rules[rule].Right[at-1]
}

// Attributes returns the attributes of a symbol.
func (d *Definition) Attributes(s grammar.Symbol) []Attribute {
	if s.IsTerminal() {
		return d.Terminals[s]
	}
	return d.Nonterminals[s.Index()]
}

// AttributesAt returns the attributes of one of a rule's symbols. The root has no left side, and so none there.
func (d *Definition) AttributesAt(rule, at int) []Attribute {
	if rule == d.Root() && at == 0 {
		return nil
	}
	return d.Attributes(d.Symbol(rule, at))
}

// Attribute returns the attribute that a variable is, or nil for a local.
func (d *Definition) Attribute(rule int, v Variable) *Attribute {
	if v.At == Local {
		return nil
	}
	return &d.AttributesAt(rule, v.At)[v.Index]
}

// SAttributed reports whether no attribute is inherited.
func (d *Definition) SAttributed() bool {
	return !slices.ContainsFunc(slices.Concat(slices.Concat(d.Terminals, d.Nonterminals)...), func(a Attribute) bool { return a.Inherited })
}

// slot returns the index of a variable in a frame of the rule.
func (r *Rule) slot(v Variable) int {
	if v.At == Local {
		return r.starts[len(r.starts)-1] + v.Index
	}
	return r.starts[v.At] + v.Index
}

func (r *Rule) frameSize() int { return r.starts[len(r.starts)-1] + len(r.Locals) }

// at returns the equations that stand at a place.
func (r *Rule) at(place int) []Equation {
	byPlace := func(e Equation, place int) int { return e.Place - place }
	from, _ := slices.BinarySearchFunc(r.Equations, place, byPlace)
	to, _ := slices.BinarySearchFunc(r.Equations, place+1, byPlace)
	return r.Equations[from:to]
}

// Semantics gives meaning to a definition. The zero V is the value of a variable that is not set.
type Semantics[V any] interface {
	// Lexical returns an attribute of a token.
	Lexical(t lex.Token, name string) V
	// Run runs an equation. Both slices follow the equation's own, and defines starts out unset.
	Run(action int, reads, defines []V) error
}

// A caller runs equations on variables that are kept somewhere.
type caller[V any] struct {
	semantics Semantics[V]
	values    []V // the operands and then the results of the last equation
}

func (c *caller[V]) call(e *Equation, cell func(Variable) *V) error {
	c.values = c.values[:0]
	for _, v := range e.Reads {
		c.values = append(c.values, *cell(v))
	}
	c.values = append(c.values, make([]V, len(e.Defines))...)
	reads, defines := c.values[:len(e.Reads)], c.values[len(e.Reads):]
	if e.Copy {
		defines[0] = reads[0]
	} else if err := c.semantics.Run(e.Action, reads, defines); err != nil {
		return err
	}
	for i, v := range e.Defines {
		*cell(v) = defines[i]
	}
	return nil
}

// scan sets the lexical ones among the attributes of a token.
func (c *caller[V]) scan(values []V, attributes []Attribute, t lex.Token) {
	for i := range attributes {
		if attributes[i].Lexical {
			values[i] = c.semantics.Lexical(t, attributes[i].Name)
		}
	}
}
