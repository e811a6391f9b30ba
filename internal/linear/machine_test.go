package linear

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/machine"
)

// randomMachine adds random moves, leaving out those that would clash.
func randomMachine(random *rand.Rand, pushdown, withActions bool) *machine.Machine {
	m := &machine.Machine{States: []string{"p", "q", "r"}, Input: testAlphabet(), Final: []bool{random.IntN(2) == 0, true, false}}
	stackString := func(lengths ...int) (s []machine.StackSymbol) {
		for length := pick(random, lengths...); pushdown && len(s) < length; {
			s = append(s, machine.StackSymbol(random.IntN(2)))
		}
		return s
	}
	if m.StackStart = stackString(0, 1, 2, 12); pushdown {
		m.Accept = pick(random, machine.FinalState, machine.EmptyStack)
	}
	for range 30 {
		move := machine.Move{From: machine.State(random.IntN(3)), To: machine.State(random.IntN(3))}
		move.Pop, move.Push = stackString(0, 1, 1, 1, 2, 3), stackString(0, 0, 1, 2, 2, 7)
		var tokens []int
		for at := range pick(random, 0, 1, 1, 1, 1, 1, 2, 3) {
			if move.Read = append(move.Read, random.Int32N(3)); move.Read[at] == tokenN {
				tokens = append(tokens, at)
			}
		}
		for range pick(random, 0, 0, 1, 2, 3) {
			item := randomText(random)
			if len(tokens) > 0 && random.IntN(2) == 0 {
				item = alphabet.Copy(pick(random, tokens...))
			} else if withActions && random.IntN(2) == 0 {
				item = alphabet.Item{Kind: alphabet.ActionItem, Action: random.IntN(3), Args: tokens}
			}
			move.Output = append(move.Output, item)
		}
		m.Moves = append(m.Moves, move)
		if _, _, clash := m.Clash(); clash {
			m.Moves = m.Moves[:len(m.Moves)-1]
		}
	}
	return m
}

// A naiveRun follows the definition of a machine, and takes many moves without reading for an endless loop.
type naiveRun struct {
	outputs [][]string // one for each time that it accepted, if it had written more
	read    int        // the longest prefix of the input that a move has read, or begun to
}

func runNaively(m *machine.Machine, input []int32) (run naiveRun) {
	state, stack, at := m.Start, slices.Clone(m.StackStart), 0
	var output []string
	for idle, lowest := 0, len(stack); idle < 60; idle++ {
		accepts := m.Accept == machine.FinalState && m.Final[state] || m.Accept == machine.EmptyStack && len(stack) == 0
		if at == len(input) && accepts && (run.outputs == nil || len(output) > len(run.outputs[0])) {
			if run.outputs = append(run.outputs, slices.Clone(output)); len(run.outputs) > 1 {
				break
			}
		}
		i := slices.IndexFunc(m.Moves, func(move machine.Move) bool {
			if move.From != state || len(move.Pop) > len(stack) || !slices.Equal(move.Pop, stack[:len(move.Pop)]) {
				return false
			}
			n := 0
			for n < len(move.Read) && at+n < len(input) && move.Read[n] == input[at+n] {
				n++
			}
			run.read = max(run.read, at+n)
			return n == len(move.Read)
		})
		if i < 0 {
			break
		}
		move := m.Moves[i]
		for _, item := range move.Output {
			output = append(output, symbolOf(item, input, func(i int) int { return at + i }))
		}
		state, stack, at = move.To, slices.Replace(stack, 0, len(move.Pop), move.Push...), at+len(move.Read)
		if len(move.Read) > 0 || len(stack) < lowest {
			idle, lowest = 0, len(stack)
		}
	}
	return run
}

// randomWalk returns an input that the machine reads to its end.
func randomWalk(random *rand.Rand, m *machine.Machine, length int) (input []int32) {
	for range length {
		if longer := append(input, random.Int32N(3)); runNaively(m, longer).read == len(longer) {
			input = longer
		}
	}
	return input
}

func TestMachinesAgreeWithTheDefinition(t *testing.T) {
	random, lexicon, accepted := rand.New(rand.NewPCG(9, 10)), lexiconOf(t, testAlphabet()), 0
	for round := range 400 {
		withActions, separator := round%4 == 3, randomSeparator(random)
		m := randomMachine(random, round%3 > 0, withActions)
		translator := randomTranslator(random, ForMachine(m, lexicon, separator), withActions)
		inputs, walk := inputsUpTo(3), randomWalk(random, m, 40)
		for n := range len(walk) {
			inputs = append(inputs, walk[:n+1:n+1])
		}
		for _, input := range inputs {
			run := runNaively(m, input)
			got, ok := translate(translator, textOf(input))
			if ok != (len(run.outputs) == 1) || ok && got != join(run.outputs[0], separator) {
				t.Fatalf("%+v: %q gives %q, %v, want %q", m, textOf(input), got, ok, run.outputs)
			}
			if ok {
				accepted++
			}
			checkStuck(t, translator, m, input, run)
		}
	}
	if accepted < 1000 {
		t.Errorf("only %d inputs were accepted", accepted)
	}
}

func checkStuck(t *testing.T, translator *Translator, m *machine.Machine, input []int32, run naiveRun) {
	t.Helper()
	read := slices.Clip(input[:run.read])
	var want Stuck
	for terminal := range int32(3) {
		if runNaively(m, append(read, terminal)).read > len(read) {
			want.Expected = append(want.Expected, terminal)
		}
	}
	want.CanEnd = len(runNaively(m, read).outputs) > 0
	got, ok := translator.Explain(textOf(input))
	if ok != (len(run.outputs) == 0) || ok && (got.Start != len(textOf(read)) || !slices.Equal(got.Expected, want.Expected) || got.CanEnd != want.CanEnd) {
		t.Fatalf("%+v: %q is explained by %+v, %v, want %+v after %d", m, textOf(input), got, ok, want, run.read)
	}
}

// machineOf compiles moves of six fields, such as "p a Z q AZ x", in which each character is a
// symbol and _ is ε. The machine starts in the first state with Z on its stack, and f is final.
func machineOf(t testing.TB, moves ...string) *Program {
	m := &machine.Machine{States: make([]string, 128), Final: make([]bool, 128), Start: machine.State(moves[0][0]), StackStart: []machine.StackSymbol{'Z'}}
	m.Final['f'] = true
	for _, text := range moves {
		field := strings.Split(strings.ReplaceAll(text, "_", ""), " ")
		move := machine.Move{From: machine.State(field[0][0]), To: machine.State(field[3][0])}
		for _, r := range field[1] {
			if !slices.Contains(m.Input.Names(), string(r)) {
				m.Input = append(m.Input, alphabet.Literal(string(r)))
			}
			move.Read = append(move.Read, int32(slices.Index(m.Input.Names(), string(r))))
		}
		for _, r := range field[2] {
			move.Pop = append(move.Pop, machine.StackSymbol(r))
		}
		for _, r := range field[4] {
			move.Push = append(move.Push, machine.StackSymbol(r))
		}
		for _, r := range field[5] {
			move.Output = append(move.Output, alphabet.Text(string(r)))
		}
		m.Moves = append(m.Moves, move)
	}
	if a, b, clash := m.Clash(); clash {
		t.Fatalf("%s clashes with %s", moves[a], moves[b])
	}
	return ForMachine(m, lexiconOf(t, m.Input), "")
}

func TestEndlessRuns(t *testing.T) {
	for _, c := range []struct {
		moves []string
		want  string // the output, or else what became of the input a
	}{
		{[]string{"p a _ f _ x", "f _ _ f _ _"}, "x"},
		{[]string{"p a _ f _ x", "f _ _ g AB _", "g _ A f _ _"}, "x"},
		{[]string{"p a _ f _ x", "f _ _ g _ y", "g _ _ g A y"}, "x"},
		{[]string{"p a _ f _ x", "f _ _ f _ y"}, "handed over"},
		{[]string{"p a _ g _ x", "g _ Z g ZZ y"}, "rejected"},
		{[]string{"p _ _ p A _", "q a _ f _ _"}, "rejected"},
	} {
		translator := machineOf(t, c.moves...).NewTranslator(nil)
		got, ok := translate(translator, []byte("a"))
		if _, explained := translator.Explain([]byte("a")); explained {
			got = "rejected"
		} else if !ok {
			got = "handed over"
		}
		if got != c.want {
			t.Errorf("%q: got %s, want %s", c.moves, got, c.want)
		}
	}
}

func TestALongRunOfEmptyMovesIsNoLoop(t *testing.T) {
	const n = 100_000
	translator := machineOf(t, "p a _ p A _", "p b _ q _ _", "q _ A q _ x", "q _ Z f _ _").NewTranslator(nil)
	if got, ok := translate(translator, []byte(strings.Repeat("a", n)+"b")); !ok || got != strings.Repeat("x", n) {
		t.Errorf("%v, with %d bytes", ok, len(got))
	}
}

func TestAFailedActionIsHandedOver(t *testing.T) {
	m := &machine.Machine{States: []string{"p"}, Input: testAlphabet(), Final: []bool{true}}
	m.Moves = []machine.Move{{Read: []int32{0}, Output: alphabet.Output{{Kind: alphabet.ActionItem, Action: 9}}}}
	actions := &countingActions{}
	translator := ForMachine(m, lexiconOf(t, m.Input), "").NewTranslator(actions)
	if _, ok := translate(translator, []byte("ab")); ok || actions.calls > 0 {
		t.Errorf("a rejected input: %v, after %d calls", ok, actions.calls)
	}
	if _, ok := translate(translator, []byte("aa")); ok || actions.calls != 1 {
		t.Errorf("a failed action: %v, after %d calls", ok, actions.calls)
	}
}

func BenchmarkMachines(b *testing.B) {
	random := rand.New(rand.NewPCG(13, 14))
	lines := func(pieces func(depth int) string) [][]byte {
		all := make([][]byte, 20_000)
		for i := range all {
			all[i] = []byte(pieces(6))
		}
		return all
	}
	b.Run("finite", func(b *testing.B) {
		benchmark(b, machineOf(b, "p + _ p _ _", "p - _ m _ _", "m + _ m _ _", "m - _ p _ _", "p a _ f _ +a", "m a _ f _ -a", "f + _ p _ _", "f - _ m _ _"),
			lines(func(int) string {
				var line strings.Builder
				for range 20 {
					fmt.Fprint(&line, pick(random, "+", "-", "+-", "--", "-+-"), "a")
				}
				return line.String()
			}))
	})
	var prefix func(depth int) string
	prefix = func(depth int) string {
		if depth == 0 || random.IntN(5) == 0 {
			return "a"
		}
		return pick(random, "+", "*") + prefix(depth-1) + prefix(depth-1)
	}
	b.Run("pushdown", func(b *testing.B) {
		benchmark(b, machineOf(b, "s _ Z q EZ _", "q a E q _ a", "q + E q EE+ _", "q * E q EE* _", "q _ + q _ +", "q _ * q _ *", "q _ Z f _ _"), lines(prefix))
	})
}
