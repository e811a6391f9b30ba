// Package randomspec makes small grammars, schemes and machines for tests.
// They are full of the hard cases: empty rules, cycles, ambiguity and ε-loops.
package randomspec

import (
	"math/rand/v2"
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/machine"
	"example.com/workbench/formal/sdts"
)

func terminals() alphabet.Alphabet {
	return alphabet.Alphabet{alphabet.Literal("a"), alphabet.Literal("b")}
}

// Grammar returns a grammar over a and b.
func Grammar(r *rand.Rand) *grammar.Grammar {
	g := &grammar.Grammar{Terminals: terminals(), Nonterminals: []string{"S", "A", "B"}[:1+r.IntN(3)], Start: grammar.N(0)}
	for left := range g.Nonterminals {
		for range 1 + r.IntN(3) {
			right := make([]grammar.Symbol, []int{0, 1, 1, 2, 2, 2, 3, 4}[r.IntN(8)])
			for i := range right {
				if right[i] = grammar.T(r.IntN(2)); r.IntN(2) == 0 {
					right[i] = grammar.N(r.IntN(len(g.Nonterminals)))
				}
			}
			g.Rules = append(g.Rules, grammar.Rule{Left: grammar.N(left), Right: right})
		}
	}
	return g
}

// Scheme returns a scheme from a and b to x and y, which may permute.
func Scheme(r *rand.Rand) *sdts.Scheme {
	s := sdts.Silent(Grammar(r))
	for i, output := range s.Outputs {
		if r.IntN(2) == 0 {
			r.Shuffle(len(output), func(a, b int) { output[a], output[b] = output[b], output[a] })
		}
		for _, item := range written(r) {
			output = slices.Insert(output, r.IntN(len(output)+1), item)
		}
		s.Outputs[i] = output
	}
	return s
}

func written(r *rand.Rand) (output alphabet.Output) {
	for range r.IntN(3) {
		output = append(output, alphabet.Text([]string{"x", "y"}[r.IntN(2)]))
	}
	return output
}

// Machine returns a transducer from a and b to x and y, with a stack or without.
func Machine(r *rand.Rand, pushdown bool) *machine.Machine {
	m := &machine.Machine{States: []string{"p", "q", "r"}[:1+r.IntN(3)], Input: terminals()}
	for range m.States {
		m.Final = append(m.Final, r.IntN(2) == 0)
	}
	stack := func() (symbols []machine.StackSymbol) {
		for range []int{0, 0, 1, 1, 1, 2}[r.IntN(6)] * len(m.Stack) / 2 {
			symbols = append(symbols, machine.StackSymbol(r.IntN(2)))
		}
		return symbols
	}
	if pushdown {
		m.Stack, m.Accept = []string{"Z", "A"}, machine.Acceptance(r.IntN(2))
		m.StackStart = stack()
	}
	for range 2 + r.IntN(5) {
		move := machine.Move{From: machine.State(r.IntN(len(m.States))), To: machine.State(r.IntN(len(m.States))), Pop: stack(), Push: stack(), Output: written(r)}
		for range []int{0, 1, 1, 1, 1, 2}[r.IntN(6)] {
			move.Read = append(move.Read, int32(r.IntN(2)))
		}
		m.Moves = append(m.Moves, move)
	}
	return m
}

// Words returns every string of a and b up to a length, shortest first.
func Words(longest int) []string {
	words := []string{""}
	for i := 0; len(words[i]) < longest; i++ {
		words = append(words, words[i]+"a", words[i]+"b")
	}
	return words
}
