package fst

// The square of a transducer follows two runs on one input at once. What one
// run has written and the other has not is their delay.

import (
	"iter"
	"slices"

	"example.com/workbench/formal/automaton"
	"example.com/workbench/internal/limit"
)

// A delay is what two outputs have left when their common prefix is dropped.
type delay [2]word

func (d delay) after(u, v word) delay {
	u, v = extend(d[0], u), extend(d[1], v)
	n := commonPrefix(u, v)
	return delay{u[n:], v[n:]}
}

func extend(u, v word) word {
	if len(u) == 0 {
		return v
	}
	return append(slices.Clip(u), v...)
}

func (d delay) equal(e delay) bool { return slices.Equal(d[0], e[0]) && slices.Equal(d[1], e[1]) }

// diverged reports whether the outputs differ whatever follows.
func (d delay) diverged() bool { return len(d[0]) > 0 && len(d[1]) > 0 }

// A twoRuns is a node of a search of the square: where two runs are, and how they got there.
type twoRuns struct {
	states     [2]int32
	delay      delay
	parent, on int32
}

type square struct {
	sides [2]*letterwise
	nodes []twoRuns
}

func newSquare(a, b *letterwise) *square { return &square{sides: [2]*letterwise{a, b}} }

// steps yields the nodes one step on from a node: by an ε-move of one side, or else by a symbol.
func (s *square) steps(from int32, epsilon bool) iter.Seq[twoRuns] {
	return func(yield func(twoRuns) bool) {
		node := s.nodes[from]
		p, q := node.states[0], node.states[1]
		step := func(a, b arc) bool {
			return yield(twoRuns{[2]int32{a.to, b.to}, node.delay.after(a.out, b.out), from, a.on})
		}
		for _, a := range s.sides[0].arcs[p] {
			if (a.on == automaton.Epsilon) != epsilon {
				continue
			}
			others := []arc{{to: q}}
			if !epsilon {
				others = s.sides[1].on(q, a.on)
			}
			for _, b := range others {
				if !step(a, b) {
					return
				}
			}
		}
		for _, b := range s.sides[1].on(q, automaton.Epsilon) {
			if !epsilon || !step(arc{on: automaton.Epsilon, to: p}, b) {
				return
			}
		}
	}
}

// search goes through the square in the order of the input's length. It keeps
// the nodes that keep takes, and stops at the first for which found holds,
// whose index it returns; or else -1.
func (s *square) search(maxStates int, keep func(*twoRuns) bool, found func(*twoRuns) bool) (int32, error) {
	s.nodes = []twoRuns{{states: [2]int32{s.sides[0].start, s.sides[1].start}, parent: -1, on: automaton.Epsilon}}
	keep(&s.nodes[0])
	expand := func(i int, epsilon bool) error {
		for next := range s.steps(int32(i), epsilon) {
			if keep(&next) {
				s.nodes = append(s.nodes, next)
			}
		}
		return limit.Within("the square of the transducer", len(s.nodes), maxStates)
	}
	for level := 0; level < len(s.nodes); {
		for i := level; i < len(s.nodes); i++ {
			if found(&s.nodes[i]) {
				return int32(i), nil
			}
			if err := expand(i, true); err != nil {
				return -1, err
			}
		}
		for end := len(s.nodes); level < end; level++ {
			if err := expand(level, false); err != nil {
				return -1, err
			}
		}
	}
	return -1, nil
}

// input returns what was read on the way to a node.
func (s *square) input(node int32) (input []int32) {
	for ; node >= 0; node = s.nodes[node].parent {
		if on := s.nodes[node].on; on != automaton.Epsilon {
			input = append(input, on)
		}
	}
	slices.Reverse(input)
	return input
}

// disagreement returns a shortest input on which an accepting run of one side
// and one of the other write different outputs. Any way on from a pair of
// states makes up for one delay at most, so two delays for each pair are
// enough to find it, and the search is quadratic in the transducers.
func (s *square) disagreement(maxStates int) (input []int32, found bool, err error) {
	delays := map[[2]int32][]delay{}
	node, err := s.search(maxStates, func(n *twoRuns) bool {
		if n.delay.diverged() {
			n.delay = delay{word{0}, word{1}} // nothing makes up for it, so one stands for all
		}
		known := delays[n.states]
		if len(known) == 2 || slices.ContainsFunc(known, n.delay.equal) {
			return false
		}
		delays[n.states] = append(known, n.delay)
		return true
	}, func(n *twoRuns) bool {
		return s.sides[0].final[n.states[0]] && s.sides[1].final[n.states[1]] && !n.delay.equal(delay{})
	})
	return s.input(node), node >= 0, err
}
