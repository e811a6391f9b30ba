package lr

// LALR(1) lookaheads by DeRemer and Pennello's method (1982), which works on
// the LR(0) automaton alone. For each goto (p, A) it finds Follow(p, A), the
// terminals that can come once p has gone on A. The cost is a union of bit
// sets for each edge of the relations reads, includes and lookback.

import (
	"slices"
	"sync"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/graph"
)

// follows holds Follow(p, A) for every goto.
type follows struct {
	*items
	states []state
	// Gotos and reductions are numbered through all the states. These give each state's first.
	firstGoto, firstReduction []int
	follow                    []grammar.TerminalSet
	// firstStep saves searching the state that walks start from: it has the index of each slot's transition.
	firstStep []int
}

// findLookaheads sets the lookaheads of the reductions in the LR(0) states.
func findLookaheads(it *items, states []state) *follows {
	f := &follows{items: it, states: states, firstGoto: make([]int, len(states)+1), firstReduction: make([]int, len(states)+1)}
	for p := range states {
		f.firstGoto[p+1] = f.firstGoto[p] + len(states[p].gotos())
		f.firstReduction[p+1] = f.firstReduction[p] + len(states[p].reductions)
	}
	f.follow = it.NewSets(f.firstGoto[len(states)])
	read := f.read()
	for p := range states {
		for i, g := range states[p].gotos() {
			copy(f.follow[f.firstGoto[p]+i], read[g.To])
		}
	}
	includes, lookbacks := f.relate()
	graph.Close(includes, f.follow)

	sets := it.NewSets(f.firstReduction[len(states)])
	for _, l := range lookbacks {
		sets[l.reduction].AddAll(f.follow[l.from])
	}
	for q, s := range states {
		for i := range s.reductions {
			s.reductions[i].On = sets[f.firstReduction[q]+i]
		}
	}
	return f
}

// read returns, by state, the terminals that it shifts at once or after nullable symbols.
func (f *follows) read() []grammar.TerminalSet {
	read, reads := f.NewSets(len(f.states)), make(graph.Lists, len(f.states))
	for q, s := range f.states {
		for _, t := range s.transitions {
			if t.On.IsTerminal() {
				read[q].Add(t.On)
			} else if f.nullable[t.On.Index()] {
				reads.Add(q, int(t.To))
			}
		}
	}
	read[f.states[0].after(f.Rules[f.startRule].Right[0])].Add(f.End())
	graph.Close(reads, read)
	return read
}

// A lookback says that a reduction may be followed by a certain goto.
type lookback struct{ reduction, from int32 }

// relate follows each rule B -> ω from each goto (p, B). The reduction where
// that ends looks back to (p, B).
func (f *follows) relate() (includes graph.Lists, lookbacks []lookback) {
	count := 0
	for p := range f.states {
		for _, g := range f.states[p].gotos() {
			count += len(f.rulesOf[g.On.Index()])
		}
	}
	includes, lookbacks = make(graph.Lists, len(f.follow)), make([]lookback, 0, count)

	// A rule that ends in a terminal adds nothing to includes. If its first step
	// leads where it did the last time, as it mostly does, so will the others.
	type way struct {
		second    State
		reduction int32
	}
	lastWay := make([]way, len(f.Rules))
	f.firstStep = make([]int, len(f.Nonterminals)+len(f.Terminals))
	for p, s := range f.states {
		for i, t := range s.transitions {
			f.firstStep[f.slot(t.On)] = i
		}
		for i, g := range s.gotos() {
			from := f.firstGoto[p] + i
			for _, rule := range f.rulesOf[g.On.Index()] {
				right, last := f.Rules[rule].Right, &lastWay[rule]
				if len(right) == 0 || !right[len(right)-1].IsTerminal() {
					last.reduction = f.walk(State(p), rule, from, includes)
				} else if second := s.transitions[f.firstStep[f.slot(right[0])]].To; second != last.second {
					*last = way{second, f.walk(State(p), rule, from, includes)}
				}
				lookbacks = append(lookbacks, lookback{last.reduction, int32(from)})
			}
		}
	}
	return includes, lookbacks
}

// walk follows a rule from state q, whose goto on the rule's left side is from,
// and returns the reduction where that ends. A goto (q, A) on the way includes
// from if all that comes after A is nullable.
func (f *follows) walk(q State, rule int32, from int, includes graph.Lists) int32 {
	right := f.Rules[rule].Right
	solid := len(right) - 1 // the last symbol that is not nullable
	for solid >= 0 && !right[solid].IsTerminal() && f.nullable[right[solid].Index()] {
		solid--
	}
	for at, x := range right {
		i := f.firstStep[f.slot(x)]
		if at > 0 {
			i, _ = f.states[q].find(x)
		}
		if at >= solid && !x.IsTerminal() {
			includes.Add(f.firstGoto[q]+i, from)
		}
		q = f.states[q].transitions[i].To
	}
	i, _ := slices.BinarySearchFunc(f.states[q].reductions, rule, func(r Reduction, rule int32) int { return int(r.Rule - rule) })
	return int32(f.firstReduction[q] + i)
}

// kernels returns a function that gives a state's kernel with its lookaheads.
// Only a listing of items needs those, so they are found when first asked for.
func (f *follows) kernels() func(state) []entry {
	all := sync.OnceValue(f.kernelLookaheads)
	return func(s state) []entry {
		kernel := slices.Clone(s.kernel)
		for i := range kernel {
			kernel[i].lookaheads = f.number(all()[s.core][i])
		}
		return kernel
	}
}

func (f *follows) kernelLookaheads() [][]grammar.TerminalSet {
	sets := make([][]grammar.TerminalSet, len(f.states))
	for q, s := range f.states {
		sets[q] = f.NewSets(len(s.kernel))
		for i, e := range s.kernel {
			if f.rule[e.item] == f.startRule {
				sets[q][i].Add(f.End())
			}
		}
	}
	// Each item on the way of a rule B -> ω from (p, B) has Follow(p, B).
	for p := range f.states {
		for k, g := range f.states[p].gotos() {
			for _, rule := range f.rulesOf[g.On.Index()] {
				for q, i := State(p), f.first[rule]; f.next[i] != complete; i++ {
					q = f.states[q].after(f.next[i])
					sets[q][slices.Index(f.states[q].kernel, entry{item: i + 1})].AddAll(f.follow[f.firstGoto[p]+k])
				}
			}
		}
	}
	return sets
}
