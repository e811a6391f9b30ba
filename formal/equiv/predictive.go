package equiv

import (
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/internal/draft"
	"example.com/workbench/formal/machine"
	"example.com/workbench/formal/rewrite"
	"example.com/workbench/internal/graph"
)

// A predictor is the top-down machine of a simple scheme. Unlike the books', it
// has all that is left of a rule for one stack symbol, so its stack does not grow
// by right recursion, and hardly shows whether a list was written to the left or the right.
type predictor struct {
	*machine.Machine
	optional []bool // by stack symbol: it may read something, and need not
}

// A tail is what is left of a rule: a piece of it, and the tail after that or none.
type tail struct {
	piece string
	rest  machine.StackSymbol
}

func newPredictor(s *draft.Scheme) predictor {
	// Without left recursion and common prefixes it has fewer guesses to make.
	s = withLoops(s)
	for _, rewriting := range []rewriting{rewrite.NoLeftRecursion, rewrite.LeftFactored} {
		if better := rewritten(s, rewriting); isSimple(better) {
			s = better
		}
	}
	nullable := s.Grammar().Nullable()
	p := predictor{Machine: &machine.Machine{States: []string{""}, Final: []bool{false}, Input: s.Terminals, Accept: machine.EmptyStack}}
	var tails graph.Numbering[tail]
	var firsts []draft.Rule // by tail
	push := func(rule draft.Rule) (symbols []machine.StackSymbol) {
		rest, mayRead, mustRead := machine.StackSymbol(none), false, false
		for _, piece := range slices.Backward(rule.Pieces()) {
			for _, x := range piece.Right {
				mayRead, mustRead = true, mustRead || x.IsTerminal() || !nullable[x.Index()]
			}
			if rest = machine.StackSymbol(tails.Number(tail{piece.Key(nil), rest})); int(rest) == len(firsts) {
				firsts, p.optional = append(firsts, piece), append(p.optional, mayRead && !mustRead)
			}
			symbols = []machine.StackSymbol{rest}
		}
		return symbols
	}
	p.StackStart = push(draft.Unit(grammar.N(s.Start)))
	for z := machine.StackSymbol(0); int(z) < len(firsts); z++ {
		first, move := firsts[z], machine.Move{Pop: []machine.StackSymbol{z}}
		if rest := tails.Keys[z].rest; rest != none {
			move.Push = []machine.StackSymbol{rest}
		}
		switch {
		case !first.IsUnit():
			p.Moves = append(p.Moves, first.OnMove(move))
		case move.Push != nil: // by way of the tail that is just the nonterminal, so that its rules are listed once
			p.Moves = append(p.Moves, machine.Move{Pop: move.Pop, Push: append(push(first), move.Push...)})
		default:
			for _, rule := range s.Rules[first.Right[0].Index()] {
				p.Moves = append(p.Moves, machine.Move{Pop: move.Pop, Push: push(rule)})
			}
		}
	}
	p.Stack = make([]string, len(firsts))
	return p
}
