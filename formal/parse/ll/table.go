// Package ll builds LL(1) tables and parses with them.
//
// A table leaves out the rules that no sentence uses. It has no use for
// precedence: a grammar that is LL(1) has no shift/reduce conflict to settle.
package ll

import (
	"slices"

	"example.com/workbench/formal/grammar"
)

// A Table is a predictive parsing table. It is not changed once it has been built.
type Table struct {
	Grammar   *grammar.Grammar
	Sets      *grammar.Sets // of the useful rules
	Conflicts []Conflict    // by nonterminal and then by terminal

	rulesOf [][]int32             // by nonterminal: its useful rules
	selects []grammar.TerminalSet // by rule: the lookaheads that choose it
}

// A Conflict is a cell with several rules.
type Conflict struct{ Nonterminal, On grammar.Symbol }

// Build makes the table of g, with a union of bit sets for each symbol of its rules.
func Build(g *grammar.Grammar) *Table {
	reduced, useful := g.Reduced()
	t := &Table{Grammar: g, Sets: reduced.Sets(), rulesOf: make([][]int32, len(g.Nonterminals)), selects: g.NewSets(len(g.Rules))}
	for _, i := range useful {
		// A -> α goes under FIRST(α), and under FOLLOW(A) if α is nullable.
		left := g.Rules[i].Left.Index()
		if t.Sets.FirstOf(t.selects[i], g.Rules[i].Right) {
			t.selects[i].AddAll(t.Sets.Follow[left])
		}
		t.rulesOf[left] = append(t.rulesOf[left], int32(i))
	}
	for left, rules := range t.rulesOf {
		taken, twice := g.NewSet(), g.NewSet()
		for _, rule := range rules {
			both := slices.Clone(taken)
			both.Keep(t.selects[rule])
			twice.AddAll(both)
			taken.AddAll(t.selects[rule])
		}
		for a := range twice.All() {
			t.Conflicts = append(t.Conflicts, Conflict{grammar.N(left), a})
		}
	}
	return t
}

// Select returns the lookaheads on which a rule is chosen. They must not be changed.
func (t *Table) Select(rule int) grammar.TerminalSet { return t.selects[rule] }

// Rules returns the cell for a nonterminal and a terminal or the end marker.
func (t *Table) Rules(nonterminal, a grammar.Symbol) []int32 {
	var cell []int32
	for _, rule := range t.rulesOf[nonterminal.Index()] {
		if t.selects[rule].Has(a) {
			cell = append(cell, rule)
		}
	}
	return cell
}

// Rule returns the first rule of a cell, if it has one.
func (t *Table) Rule(nonterminal, a grammar.Symbol) (int32, bool) {
	for _, rule := range t.rulesOf[nonterminal.Index()] {
		if t.selects[rule].Has(a) {
			return rule, true
		}
	}
	return 0, false
}
