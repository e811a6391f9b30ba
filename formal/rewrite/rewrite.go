// Package rewrite holds the textbook rewritings of a grammar. They work on
// translation schemes, whose outputs ride along; a grammar is the scheme that
// sdts.Silent makes of it. Each keeps the translation exactly, ε included, or
// fails with a *Refusal.
//
// Precedence belongs to the rules as they stand. Only NoUseless keeps it, and
// the others rewrite the grammar as if it had none.
package rewrite

import (
	"cmp"
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/sdts"
	"example.com/workbench/internal/limit"
)

// Options bound a rewriting and ask for its steps.
type Options struct {
	// MaxSymbols bounds the symbols of all the rules that are made on the way,
	// since some rewritings are exponential. If it is 0, the bound is five million.
	MaxSymbols int
	Steps      bool
}

// A Result is a rewritten scheme, with the same terminals. It has no useless
// rules, so it has none at all if the language is empty.
type Result struct {
	*sdts.Scheme
	Steps []Step
}

// A Step is what was done, and the rules that came of it, a line for each nonterminal.
type Step struct {
	Text  string
	Rules []string
}

// A Refusal says why a rewriting cannot keep the translation.
type Refusal struct {
	Rule   int // the rule of the given scheme from which the obstacle comes
	Reason string
}

func (r *Refusal) Error() string { return r.Reason }

// apply rewrites the useful part of a scheme.
func apply(s *sdts.Scheme, options Options, rewriting func(*draft)) (*Result, error) {
	d := newDraft(s, options)
	d.trim()
	rewriting(d)
	d.trim()
	if d.err != nil {
		return nil, d.err
	}
	return d.result(d.all(), s.Augmented), nil
}

// result makes a scheme of some rules, with the nonterminals that are still in use.
func (d *draft) result(rules []rule, wasAugmented bool) *Result {
	g := &grammar.Grammar{Terminals: d.terminals}
	renamed := make([]grammar.Symbol, len(d.nonterminals))
	for _, a := range d.order() {
		if len(d.rules(a)) > 0 || a == d.start {
			renamed[a.Index()] = grammar.N(len(g.Nonterminals))
			g.Nonterminals = append(g.Nonterminals, d.name(a))
		}
	}
	g.Start = renamed[d.start.Index()]
	s := &sdts.Scheme{Grammar: g}
	for _, r := range rules {
		right := slices.Clone(r.right)
		for i, x := range right {
			if !x.IsTerminal() {
				right[i] = renamed[x.Index()]
			}
		}
		g.Rules = append(g.Rules, grammar.Rule{Left: renamed[r.left.Index()], Right: right})
		s.Outputs = append(s.Outputs, r.output)
	}
	g.Augmented = wasAugmented && len(d.rules(d.start)) == 1 && rules[0].left == d.start && rules[0].isUnit()
	return &Result{s, d.steps}
}

// either takes the books' way, unless the grammar then grows far more than the other way would let it.
func (d *draft) either(book, compact func(*draft)) {
	modest := d.clone()
	modest.room = min(d.room, 20_000+20*len(d.all()))
	given := modest.room
	if book(modest); !limit.Reached(modest.err) {
		modest.room = d.room - (given - modest.room)
		*d = *modest
		return
	}
	other := d.clone()
	if compact(other); other.err == nil {
		*d = *other
		return
	}
	book(d)
}

func (o Options) maxSymbols() int { return cmp.Or(o.MaxSymbols, limit.DefaultStates) }
