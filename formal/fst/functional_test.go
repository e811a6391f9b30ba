package fst

import (
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/machine"
)

const plenty = 100_000

// randomTransducer reads a, and b or c as one class. Its ε-moves lead only to
// higher states, so that every input has finitely many runs.
func randomTransducer(random *rand.Rand, outputs ...string) *machine.Machine {
	m := &machine.Machine{Input: alphabet.Alphabet{alphabet.Literal("a"), alphabet.OfClass(alphabet.Class{{Lo: 'b', Hi: 'c'}})}}
	for s := range 1 + random.IntN(4) {
		m.States, m.Final = append(m.States, "q"+strconv.Itoa(s)), append(m.Final, random.IntN(2) == 0)
	}
	for range 1 + random.IntN(7) {
		move := machine.Move{From: machine.State(random.IntN(len(m.States))), To: machine.State(random.IntN(len(m.States)))}
		for range []int{0, 1, 1, 1, 1, 2}[random.IntN(6)] {
			move.Read = append(move.Read, random.Int32N(2))
		}
		for range random.IntN(3) {
			if at := random.IntN(4); at < len(move.Read) && move.Read[at] == 1 {
				move.Output = append(move.Output, alphabet.Copy(at))
			} else {
				move.Output = append(move.Output, alphabet.Text(outputs[random.IntN(len(outputs))]))
			}
		}
		if len(move.Read) > 0 || move.From < move.To {
			m.Moves = append(m.Moves, move)
		}
	}
	return m
}

// naive runs a finite machine by trying every move.
type naive struct {
	*machine.Machine
	scanner   *lex.Scanner
	separator string
}

func newNaive(t *testing.T, m *machine.Machine, skip *string, separator string) naive {
	t.Helper()
	m, _ = m.Disjoint()
	lexicon, err := lex.New(m.Input, skip)
	if err != nil {
		t.Fatal(err)
	}
	return naive{m, lexicon.NewScanner(), separator}
}

// outputs returns the distinct outputs of a text, in order.
func (n naive) outputs(text string) []string {
	tokens, stop := n.scanner.Scan(nil, []byte(text))
	found := map[string]bool{}
	var run func(state machine.State, rest []lex.Token, written []string)
	run = func(state machine.State, rest []lex.Token, written []string) {
		if len(rest) == 0 && n.Final[state] {
			found[strings.Join(written, n.separator)] = true
		}
		for _, move := range n.Moves {
			if move.From != state || len(move.Read) > len(rest) || !slices.EqualFunc(move.Read, rest[:len(move.Read)], func(t int32, token lex.Token) bool { return t == token.Terminal }) {
				continue
			}
			more := slices.Clip(written)
			for _, item := range move.Output {
				if item.Kind == alphabet.CopyItem {
					item.Text = text[rest[item.At].Start:rest[item.At].End]
				}
				more = append(more, item.Text)
			}
			run(move.To, rest[len(move.Read):], more)
		}
	}
	if stop == len(text) {
		run(n.Start, tokens, nil)
	}
	return slices.Sorted(maps.Keys(found))
}

// words returns the strings of the letters up to a length, shortest first.
func words(letters string, longest int) []string {
	all := []string{""}
	for i := 0; len(all[i]) < longest; i++ {
		for _, letter := range letters {
			all = append(all, all[i]+string(letter))
		}
	}
	return all
}

// checkWitness compares a witness, or its absence, with the first of the short inputs that shows something.
func checkWitness(t *testing.T, seed uint64, w *Witness, shows func(text string) bool) {
	t.Helper()
	inputs := words("abc", 4)
	first := slices.IndexFunc(inputs, shows)
	switch {
	case w == nil && first >= 0:
		t.Fatalf("seed %d: no witness, but %q is one", seed, inputs[first])
	case w != nil && (!w.Spelt || !shows(w.Text)):
		t.Fatalf("seed %d: %q is no witness", seed, w.Text)
	case w != nil && w.Shortest && first >= 0 && len(inputs[first]) < len(w.Text):
		t.Fatalf("seed %d: %q is shorter than %q", seed, inputs[first], w.Text)
	}
}

func TestFunctionalAgreesWithRunning(t *testing.T) {
	for seed := range uint64(600) {
		m, separator := randomTransducer(rand.New(rand.NewPCG(seed, 1)), "b", "b", "bb"), []string{"", " "}[seed%2]
		w, err := Functional(m, nil, separator, plenty)
		if err != nil {
			t.Fatal(seed, err)
		}
		n := newNaive(t, m, nil, separator)
		checkWitness(t, seed, w, func(text string) bool { return len(n.outputs(text)) > 1 })
	}
}

func TestEquivalentAgreesWithRunning(t *testing.T) {
	for seed := range uint64(600) {
		random := rand.New(rand.NewPCG(seed, 2))
		a := randomTransducer(random, "b", "x")
		// A twin that differs in one move's output or target is often equivalent.
		b := withOutputs(a, func(move *machine.Move) alphabet.Output { return move.Output })
		if len(b.Moves) > 0 {
			if move := &b.Moves[random.IntN(len(b.Moves))]; seed%2 == 0 && len(move.Read) > 0 {
				move.To = machine.State(random.IntN(len(b.States)))
			} else {
				move.Output = alphabet.Output{alphabet.Text("b")}
			}
		}
		left, right := newNaive(t, a, nil, " "), newNaive(t, b, nil, " ")
		w, err := SameDomain(a, b, nil, plenty)
		if err != nil {
			t.Fatal(seed, err)
		}
		checkWitness(t, seed, w, func(text string) bool { return (len(left.outputs(text)) == 0) != (len(right.outputs(text)) == 0) })
		if w, err = Equivalent(a, b, nil, plenty); err == nil {
			checkWitness(t, seed, w, func(text string) bool { return !slices.Equal(left.outputs(text), right.outputs(text)) })
		} else if twofold, _ := Functional(a, nil, " ", plenty); twofold == nil || !errors.Is(err, ErrUndecided) {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestCopiedTokensAreToldApart(t *testing.T) {
	keeping := func(name, pattern string, at int) *machine.Machine {
		return &machine.Machine{
			States: []string{"p", "f"}, Final: []bool{false, true}, Input: alphabet.Alphabet{{Name: name, Pattern: pattern}},
			Moves: []machine.Move{{To: 1, Read: []int32{0, 0}, Output: alphabet.Output{alphabet.Copy(at)}}},
		}
	}
	for _, c := range []struct{ p, q, want string }{{"[a-z]+", "[a-z][a-z]*", "a b"}, {"if", "(i)f", "none"}} {
		a, b, err := Align(keeping("id", c.p, 0), keeping("name", c.q, 1), plenty)
		if err != nil || len(a.Input) != 1 {
			t.Fatal(a.Input, err)
		}
		got := "none"
		if w, err := Equivalent(a, b, nil, plenty); err != nil {
			t.Fatal(err)
		} else if w != nil {
			got = w.Text
		}
		if got != c.want {
			t.Errorf("%s: the witness is %q, want %q", c.p, got, c.want)
		}
	}
}
