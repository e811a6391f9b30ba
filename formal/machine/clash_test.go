package machine

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/workbench/formal/alphabet"
)

func machineForClash(random *rand.Rand) *Machine {
	m := &Machine{States: []string{"p", "q"}, Stack: []string{"X", "Y", "Z"}, Input: alphabet.Alphabet{
		alphabet.Literal("a"), alphabet.Literal("b"), alphabet.Literal("d"),
		alphabet.OfClass(alphabet.NewClass(alphabet.Range{Lo: 'b', Hi: 'c'})),
		alphabet.OfClass(alphabet.NewClass(alphabet.Range{Lo: 'c', Hi: 'e'})),
	}}
	for range random.IntN(9) {
		move := Move{From: State(random.IntN(2)), To: State(random.IntN(2))}
		for range random.IntN(3) {
			move.Read = append(move.Read, random.Int32N(5))
		}
		for range random.IntN(4) {
			move.Pop = append(move.Pop, StackSymbol(random.IntN(3)))
		}
		m.Moves = append(m.Moves, move)
	}
	return m
}

// clashByDefinition looks for an input that both moves can read.
func clashByDefinition(m *Machine, x, y Move) bool {
	matches := func(t int32, r rune) bool { return m.Input[t].Name == string(r) || m.Input[t].Class.Contains(r) }
	for i := range min(len(x.Read), len(y.Read)) {
		if !slices.ContainsFunc([]rune("abcde"), func(r rune) bool { return matches(x.Read[i], r) && matches(y.Read[i], r) }) {
			return false
		}
	}
	n := min(len(x.Pop), len(y.Pop))
	same := x.To == y.To && len(x.Read) == len(y.Read) && len(x.Pop) == len(y.Pop)
	return x.From == y.From && slices.Equal(x.Pop[:n], y.Pop[:n]) && !same
}

func TestClashAgreesWithTheDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 10_000 {
		m, want := machineForClash(random), false
		for i, x := range m.Moves {
			want = want || slices.ContainsFunc(m.Moves[:i], func(y Move) bool { return clashByDefinition(m, x, y) })
		}
		a, b, found := m.Clash()
		if found != want || found && (a >= b || !clashByDefinition(m, m.Moves[a], m.Moves[b])) {
			t.Fatalf("Clash() = %d, %d, %v, want %v, for %+v", a, b, found, want, m.Moves)
		}
	}
}

func BenchmarkClashOfAMillionMoves(b *testing.B) {
	m := &Machine{States: make([]string, 1000), Input: make(alphabet.Alphabet, 1000)}
	for i := range 1_000_000 {
		m.Moves = append(m.Moves, Move{From: State(i % 1000), Read: []int32{int32(i / 1000 * 7 % 1000)}})
	}
	for b.Loop() {
		if _, _, found := m.Clash(); found {
			b.Fatal("the machine is deterministic")
		}
	}
}
