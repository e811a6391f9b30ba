package randomspec

import (
	"math/rand/v2"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
)

// LargerGrammar returns a grammar over a, b, c and d, in which the LR methods
// differ more often than they do in Grammar's.
func LargerGrammar(r *rand.Rand) *grammar.Grammar {
	g := &grammar.Grammar{Nonterminals: []string{"S", "A", "B", "C", "D"}[:2+r.IntN(4)], Start: grammar.N(0)}
	for _, name := range "abcd" {
		g.Terminals = append(g.Terminals, alphabet.Literal(string(name)))
	}
	for left := range g.Nonterminals {
		// The start symbol has long rules, and the others short ones that are easily confused.
		lengths, count := []int{0, 1, 1, 1, 2, 2, 3}, 1+r.IntN(2)
		if left == 0 {
			lengths, count = []int{1, 2, 3, 3, 3, 4}, 2+r.IntN(4)
		}
		for range count {
			right := make([]grammar.Symbol, lengths[r.IntN(len(lengths))])
			for i := range right {
				if right[i] = grammar.T(r.IntN(len(g.Terminals))); r.IntN(5) < 2 {
					right[i] = grammar.N(r.IntN(len(g.Nonterminals)))
				}
			}
			g.Rules = append(g.Rules, grammar.Rule{Left: grammar.N(left), Right: right})
		}
	}
	return g
}

// WithPrecedence gives most terminals of g a level, and some of its rules a %prec. It returns g.
func WithPrecedence(r *rand.Rand, g *grammar.Grammar) *grammar.Grammar {
	var ranked []string
	for _, i := range r.Perm(len(g.Terminals)) {
		if r.IntN(6) == 0 {
			continue
		}
		if len(ranked) == 0 || r.IntN(3) > 0 {
			g.Precedence = append(g.Precedence, grammar.Level{Associativity: grammar.Associativity(r.IntN(4))})
		}
		level := &g.Precedence[len(g.Precedence)-1]
		level.Names, ranked = append(level.Names, g.Terminals[i].Name), append(ranked, g.Terminals[i].Name)
	}
	for i := range g.Rules {
		if len(ranked) > 0 && r.IntN(3) == 0 {
			g.Rules[i].Prec = ranked[r.IntN(len(ranked))]
		}
	}
	return g
}

// Inputs returns every string of a grammar's terminals up to a length, shortest first.
func Inputs(g *grammar.Grammar, longest int) [][]grammar.Symbol {
	inputs := [][]grammar.Symbol{nil}
	for i := 0; len(inputs[i]) < longest; i++ {
		for a := range g.End() {
			inputs = append(inputs, append(inputs[i][:len(inputs[i]):len(inputs[i])], a))
		}
	}
	return inputs
}
