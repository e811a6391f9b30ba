package pdt

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/machine"
	"example.com/workbench/formal/sdts"
	"example.com/workbench/internal/limit"
)

func randomString[S ~int32](r *rand.Rand, kinds int, lengths ...int) []S {
	s := make([]S, lengths[r.IntN(len(lengths))])
	for i := range s {
		s[i] = S(r.IntN(kinds))
	}
	return s
}

func randomMachine(r *rand.Rand, states, moves int) *machine.Machine {
	m := &machine.Machine{
		Input: alphabet.Alphabet{alphabet.Literal("a"), alphabet.Literal("b")}, Stack: []string{"X", "Y"},
		StackStart: randomString[machine.StackSymbol](r, 2, 0, 1, 1, 2), Accept: machine.Acceptance(r.IntN(2)),
	}
	for i := range states {
		m.States, m.Final = append(m.States, fmt.Sprint("q", i)), append(m.Final, r.IntN(3) == 0)
	}
	for range moves {
		move := machine.Move{
			From: machine.State(r.IntN(states)), To: machine.State(r.IntN(states)),
			Read: randomString[int32](r, 2, 0, 1, 1, 1, 2),
			Pop:  randomString[machine.StackSymbol](r, 2, 0, 1, 1, 1, 2),
			Push: randomString[machine.StackSymbol](r, 2, 0, 0, 1, 2, 3),
		}
		for _, x := range randomString[int32](r, 2, 0, 1, 2) {
			move.Output = append(move.Output, alphabet.Text("xa"[x:x+1]))
		}
		m.Moves = append(m.Moves, move)
	}
	return m
}

// acceptingRuns counts, by trying every move, the accepting runs of at most a given length.
func acceptingRuns(m *machine.Machine, longest int) map[string]int {
	runs := map[string]int{}
	var walk func(machine.State, []machine.StackSymbol, []int)
	walk = func(state machine.State, stack []machine.StackSymbol, run []int) {
		if m.Accept == machine.EmptyStack && len(stack) == 0 || m.Accept == machine.FinalState && m.Final[state] {
			runs[fmt.Sprint(run)]++
		}
		for i, move := range m.Moves {
			if n := len(move.Pop); len(run) < longest && move.From == state && n <= len(stack) && slices.Equal(stack[:n], move.Pop) {
				walk(move.To, slices.Concat(move.Push, stack[n:]), append(slices.Clip(run), i))
			}
		}
	}
	walk(m.Start, m.StackStart, nil)
	return runs
}

// derivedRuns counts the same by leftmost derivations.
func derivedRuns(s *sdts.Scheme, moveOf []int, longest int) map[string]int {
	runs, rulesOf := map[string]int{}, s.RulesOf()
	var walk func([]grammar.Symbol, []int)
	walk = func(form []grammar.Symbol, run []int) {
		for len(form) > 0 && form[0].IsTerminal() {
			form = form[1:]
		}
		if len(form) == 0 {
			runs[fmt.Sprint(run)]++
			return
		}
		for _, rule := range rulesOf[form[0].Index()] {
			next := slices.Concat(s.Rules[rule].Right, form[1:])
			if moveOf[rule] < 0 {
				walk(next, run)
			} else if len(run) < longest {
				walk(next, append(slices.Clip(run), moveOf[rule]))
			}
		}
	}
	walk([]grammar.Symbol{s.Start}, nil)
	return runs
}

func TestTreesAreRuns(t *testing.T) {
	accepting := 0
	for seed := range uint64(1000) {
		r := rand.New(rand.NewPCG(seed, 1))
		m := randomMachine(r, 1+r.IntN(3), 2+r.IntN(6))
		s, moveOf, err := Triples(m, limit.DefaultStates)
		if err != nil {
			t.Fatal(err)
		}
		want := acceptingRuns(m, 5)
		if got := derivedRuns(s, moveOf, 5); !maps.Equal(got, want) {
			t.Fatalf("seed %d: derived %v, want %v", seed, got, want)
		}
		accepting += min(len(want), 1)
	}
	if accepting < 300 {
		t.Errorf("only %d machines accepted anything", accepting)
	}
}

func TestLongPushesStayPolynomial(t *testing.T) {
	m := &machine.Machine{Stack: []string{"X", "Z"}, StackStart: []machine.StackSymbol{1}, Accept: machine.EmptyStack}
	m.Moves = []machine.Move{{Pop: m.StackStart, Push: make([]machine.StackSymbol, 40)}}
	for p := range machine.State(8) {
		m.States = append(m.States, fmt.Sprint("q", p))
		for q := range machine.State(8) {
			m.Moves = append(m.Moves, machine.Move{From: p, To: q, Pop: []machine.StackSymbol{0}})
		}
	}
	if _, _, err := Triples(m, 41*8*8*8); err != nil {
		t.Error(err)
	}
	if _, _, err := Triples(m, 100); !limit.Reached(err) {
		t.Errorf("got %v, want a limit", err)
	}
}

func BenchmarkTriples(b *testing.B) {
	m := randomMachine(rand.New(rand.NewPCG(1, 1)), 300, 900)
	for b.Loop() {
		if _, _, err := Triples(m, limit.DefaultStates); err != nil {
			b.Fatal(err)
		}
	}
}
