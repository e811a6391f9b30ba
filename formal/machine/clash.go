package machine

// Determinism, as the textbook defines it. The moves of each state are sorted,
// which puts a string just before those that it is a prefix of, so the test
// costs O(n log n) for n moves of bounded length.

import (
	"cmp"
	"slices"
)

// Clash finds two moves that can apply in the same configuration: they leave
// one state, the read of one is a prefix of the other's, and so is the pop of
// one. A machine with no clash is deterministic. Moves that do just the same
// count as one, since δ gives a set. The result indexes m.Moves, with a < b.
func (m *Machine) Clash() (a, b int, found bool) {
	d, origin := m.Disjoint()
	for _, moves := range d.movesByState() {
		if a, b, found := d.clashAmong(moves); found {
			return min(origin[a], origin[b]), max(origin[a], origin[b]), true
		}
	}
	return 0, 0, false
}

// movesByState returns the indices of each state's moves, in order.
func (m *Machine) movesByState() [][]int32 {
	count := make([]int32, len(m.States))
	for i := range m.Moves {
		count[m.Moves[i].From]++
	}
	byState, room := make([][]int32, len(m.States)), make([]int32, len(m.Moves))
	for state, n := range count {
		byState[state], room = room[:0:n], room[n:]
	}
	for i := range m.Moves {
		from := m.Moves[i].From
		byState[from] = append(byState[from], int32(i))
	}
	return byState
}

// clashAmong is Clash for the moves of one state, whose classes are disjoint.
func (m *Machine) clashAmong(moves []int32) (a, b int32, found bool) {
	slices.SortStableFunc(moves, func(a, b int32) int {
		return cmp.Or(slices.Compare(m.Moves[a].Read, m.Moves[b].Read), slices.Compare(m.Moves[a].Pop, m.Moves[b].Pop))
	})
	// shorter holds the runs of moves whose read is a proper prefix of the current one.
	shorter := make([][]int32, 0, 4)
	for len(moves) > 0 {
		read, n := m.Moves[moves[0]].Read, 1
		for ; n < len(moves) && slices.Equal(m.Moves[moves[n]].Read, read); n++ {
			if x, y := &m.Moves[moves[n-1]], &m.Moves[moves[n]]; isPrefix(x.Pop, y.Pop) && !sameEffect(x, y) {
				return moves[n-1], moves[n], true
			}
		}
		for len(shorter) > 0 && !isPrefix(m.Moves[shorter[len(shorter)-1][0]].Read, read) {
			shorter = shorter[:len(shorter)-1]
		}
		for _, run := range shorter {
			for _, move := range moves[:n] {
				if other, found := m.popsLike(run, m.Moves[move].Pop); found {
					return other, move, true
				}
			}
		}
		shorter, moves = append(shorter, moves[:n]), moves[n:]
	}
	return 0, 0, false
}

// popsLike finds a move whose pop is a prefix of pop, or has it as one. The
// moves are sorted by their pops, and do not clash with each other.
func (m *Machine) popsLike(moves []int32, pop []StackSymbol) (move int32, found bool) {
	at, _ := slices.BinarySearchFunc(moves, pop, func(move int32, pop []StackSymbol) int {
		return slices.Compare(m.Moves[move].Pop, pop)
	})
	if at > 0 && isPrefix(m.Moves[moves[at-1]].Pop, pop) {
		return moves[at-1], true
	}
	if at < len(moves) && isPrefix(pop, m.Moves[moves[at]].Pop) {
		return moves[at], true
	}
	return 0, false
}

func isPrefix[S comparable](prefix, of []S) bool {
	return len(prefix) <= len(of) && slices.Equal(prefix, of[:len(prefix)])
}

// sameEffect reports whether two moves with the same state and read are one move.
func sameEffect(x, y *Move) bool {
	return x.To == y.To && slices.Equal(x.Pop, y.Pop) && slices.Equal(x.Push, y.Push) && x.Output.Equal(y.Output)
}
