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
	states    []state
	firstGoto []int // by state: the number of its first goto
	follow    []grammar.TerminalSet
}

// findLookaheads sets the lookaheads of the reductions in the LR(0) states.
func findLookaheads(it *items, states []state) *follows {
	f := &follows{items: it, states: states, firstGoto: make([]int, len(states)+1)}
	reductions := 0
	for p := range states {
		f.firstGoto[p+1] = f.firstGoto[p] + len(states[p].gotos())
		reductions += len(states[p].reductions)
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

	sets := it.NewSets(reductions)
	for _, s := range states {
		for i := range s.reductions {
			s.reductions[i].On, sets = sets[0], sets[1:]
		}
	}
	for _, l := range lookbacks {
		list := states[l.state].reductions
		at := slices.IndexFunc(list, func(r Reduction) bool { return r.Rule == l.rule })
		list[at].On.AddAll(f.follow[l.from])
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

// A lookback says that a state which reduces by a rule may then take a certain goto.
type lookback struct {
	state      State
	rule, from int32
}

// relate follows each rule B -> ω from each goto (p, B). The state where that
// ends looks back to (p, B). A goto (q, A) on the way includes (p, B) if all
// that comes after A is nullable.
func (f *follows) relate() (includes graph.Lists, lookbacks []lookback) {
	includes = make(graph.Lists, len(f.follow))
	count := 0
	f.eachRule(func(State, int, int32) { count++ })
	lookbacks = make([]lookback, 0, count)
	f.eachRule(func(q State, from int, rule int32) {
		right := f.Rules[rule].Right
		solid := len(right) - 1 // the last symbol that is not nullable
		for solid >= 0 && !right[solid].IsTerminal() && f.nullable[right[solid].Index()] {
			solid--
		}
		for at, x := range right {
			i, _ := f.states[q].find(x)
			if at >= solid && !x.IsTerminal() {
				includes.Add(f.firstGoto[q]+i, from)
			}
			q = f.states[q].transitions[i].To
		}
		lookbacks = append(lookbacks, lookback{q, rule, int32(from)})
	})
	return includes, lookbacks
}

// eachRule calls visit for each goto (p, B), given by its number, and each rule of B.
func (f *follows) eachRule(visit func(p State, number int, rule int32)) {
	for p := range f.states {
		for i, g := range f.states[p].gotos() {
			for _, rule := range f.rulesOf[g.On.Index()] {
				visit(State(p), f.firstGoto[p]+i, rule)
			}
		}
	}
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
	f.eachRule(func(q State, from int, rule int32) {
		for i := f.first[rule]; f.next[i] != complete; i++ {
			q = f.states[q].after(f.next[i])
			sets[q][slices.Index(f.states[q].kernel, entry{item: i + 1})].AddAll(f.follow[from])
		}
	})
	return sets
}
