package automaton

// Hopcroft and Karp's test. It supposes that the two start states are
// equivalent, and follows the consequences breadth first, skipping any pair
// that earlier ones imply. The subsets are built on the way, and the work is
// all but linear in their number.

import (
	"slices"

	"example.com/workbench/internal/limit"
)

// Distinguish returns a shortest input that just one of two automata over
// the same alphabet accepts. If differ is false they are equivalent.
func Distinguish(a, b *NFA, maxStates int) (input []int32, differ bool, err error) {
	type pair struct {
		sets           [2]State
		parent, symbol int32
	}
	both, startOfB := sideBySide(a, b)
	sets := newSubsets(both, false)
	empty := sets.number(nil)
	number := func(seeds ...State) State { return max(sets.number(seeds), empty) }
	pairs := []pair{{sets: [2]State{number(a.Start), number(startOfB)}}}
	var classes unionFind
	classes.join(pairs[0].sets[0], pairs[0].sets[1])
	moves := [2]*moveSets{newMoveSets(both), newMoveSets(both)}
	var left, right []State
	var symbols []int32
	for i := 0; i < len(pairs); i++ {
		left, right = sets.members(left[:0], pairs[i].sets[0]), sets.members(right[:0], pairs[i].sets[1])
		if (both.label(left) == Reject) != (both.label(right) == Reject) {
			for ; i > 0; i = int(pairs[i].parent) {
				input = append(input, pairs[i].symbol)
			}
			slices.Reverse(input)
			return input, true, nil
		}
		symbols = append(append(symbols[:0], moves[0].from(left)...), moves[1].from(right)...)
		slices.Sort(symbols)
		for _, symbol := range slices.Compact(symbols) {
			if p, q := number(moves[0].on[symbol]...), number(moves[1].on[symbol]...); classes.join(p, q) {
				pairs = append(pairs, pair{[2]State{p, q}, int32(i), symbol})
			}
		}
		if err := limit.Within("the pair of DFAs", sets.len(), maxStates); err != nil {
			return nil, false, err
		}
	}
	return nil, false, nil
}

// sideBySide returns one automaton with the states of a and then those of b.
func sideBySide(a, b *NFA) (both *NFA, startOfB State) {
	both = &NFA{Alphabet: a.Alphabet, Sets: slices.Concat(a.Sets, b.Sets), Arcs: slices.Clone(a.Arcs), Accept: slices.Concat(a.Accept, b.Accept)}
	for _, arcs := range b.Arcs {
		arcs = slices.Clone(arcs)
		for i := range arcs {
			if arcs[i].To += State(len(a.Arcs)); arcs[i].On != Epsilon {
				arcs[i].On += int32(len(a.Sets))
			}
		}
		both.Arcs = append(both.Arcs, arcs)
	}
	return both, b.Start + State(len(a.Arcs))
}

// A unionFind holds each state's parent in a forest whose trees are classes.
type unionFind []State

func (u *unionFind) root(s State) State {
	for int(s) >= len(*u) {
		*u = append(*u, State(len(*u)))
	}
	for parent := *u; parent[s] != s; s = parent[s] {
		parent[s] = parent[parent[s]]
	}
	return s
}

// join puts two states in one class, and reports whether they were apart.
func (u *unionFind) join(p, q State) bool {
	p, q = u.root(p), u.root(q)
	(*u)[max(p, q)] = min(p, q)
	return p != q
}

// Unify returns two automata that read characters over one alphabet.
func Unify(a, b *NFA) (*NFA, *NFA) {
	joint, members := atomsOf(classesOf(slices.Concat(a.Alphabet, b.Alphabet)))
	over := func(n *NFA, parts [][]int32) *NFA {
		u := *n
		u.Alphabet, u.Sets = joint, make([][]int32, len(n.Sets))
		for i, set := range n.Sets {
			for _, symbol := range set {
				u.Sets[i] = append(u.Sets[i], parts[symbol]...)
			}
			slices.Sort(u.Sets[i])
		}
		return &u
	}
	return over(a, members), over(b, members[len(a.Alphabet):])
}
