package engine

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/machine"
	"example.com/workbench/formal/sdts"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/randomspec"
	"example.com/workbench/spec"
)

// The naive enumerators find every pair up to these lengths.
const naiveInput, naiveOutput = 3, 5

type textPair struct{ input, output string }

func (p textPair) short() bool { return len(p.input) <= naiveInput && len(p.output) <= naiveOutput }

// schemePairs grows each nonterminal's pairs to a fixed point.
func schemePairs(s *sdts.Scheme) map[textPair]bool {
	derived := map[grammar.Symbol]map[textPair]bool{0: {{"a", ""}: true}, 1: {{"b", ""}: true}}
	for i := range s.Nonterminals {
		derived[grammar.N(i)] = map[textPair]bool{}
	}
	for grew := true; grew; {
		grew = false
		for i, rule := range s.Rules {
			var choose func(chosen []textPair, sum textPair)
			choose = func(chosen []textPair, sum textPair) {
				if len(chosen) < len(rule.Right) {
					for _, p := range slices.Collect(maps.Keys(derived[rule.Right[len(chosen)]])) {
						if longer := (textPair{sum.input + p.input, sum.output + p.output}); longer.short() {
							choose(append(chosen, p), longer)
						}
					}
					return
				}
				sum.output = ""
				for _, item := range s.Outputs[i] {
					if sum.output += item.Text; item.Kind == alphabet.CopyItem {
						sum.output += chosen[item.At].output
					}
				}
				if sum.short() && !derived[rule.Left][sum] {
					derived[rule.Left][sum], grew = true, true
				}
			}
			choose(nil, textPair{})
		}
	}
	return derived[s.Start]
}

// machinePairs visits every configuration with a low stack.
func machinePairs(m *machine.Machine) map[textPair]bool {
	type naiveConfiguration struct {
		textPair
		state machine.State
		stack string
	}
	spell := func(stack []machine.StackSymbol) string {
		return strings.Join(lists.Map(stack, func(s machine.StackSymbol) string { return m.Stack[s] }), "")
	}
	pairs, seen := map[textPair]bool{}, map[naiveConfiguration]bool{}
	for queue := []naiveConfiguration{{state: m.Start, stack: spell(m.StackStart)}}; len(queue) > 0; queue = queue[1:] {
		c := queue[0]
		if seen[c] || !c.short() || len(c.stack) > 7 {
			continue
		}
		seen[c] = true
		if m.Accept == machine.FinalState && m.Final[c.state] || m.Accept == machine.EmptyStack && c.stack == "" {
			pairs[c.textPair] = true
		}
		for _, move := range m.Moves {
			if rest, ok := strings.CutPrefix(c.stack, spell(move.Pop)); ok && move.From == c.state {
				next := naiveConfiguration{c.textPair, move.To, spell(move.Push) + rest}
				for _, t := range move.Read {
					next.input += m.Input[t].Name
				}
				for _, item := range move.Output {
					next.output += item.Text
				}
				queue = append(queue, next)
			}
		}
	}
	return pairs
}

// agreesWithPairs runs a spec on both paths, and traces it.
func agreesWithPairs(t *testing.T, s *spec.Spec, pairs map[textPair]bool) {
	t.Helper()
	const most = 6
	m, err := New(s, limit.Default())
	if err != nil {
		t.Fatal(err)
	}
	var runners []*Runner
	for _, parser := range []string{"", "general"} {
		plan, err := m.Plan(RunOptions{Method: Method{Parser: parser}, All: true, Max: most})
		if err != nil {
			t.Fatal(err)
		}
		runners = append(runners, plan.NewRunner())
	}
	for _, input := range randomspec.Words(naiveInput) {
		fail := func(format string, args ...any) {
			t.Helper()
			t.Fatalf("%s\non %q: %s", strings.Join(m.tuple(), "\n"), input, fmt.Sprintf(format, args...))
		}
		var want []string
		for p := range pairs {
			if p.input == input {
				want = append(want, p.output)
			}
		}
		slices.SortFunc(want, compareOutputs)
		got, slow := runners[0].Run([]byte(input)), runners[1].Run([]byte(input))
		if fmt.Sprint(got) != fmt.Sprint(slow) {
			fail("auto gives %v, and general %v", got, slow)
		}
		short := slices.DeleteFunc(slices.Clone(got.Outputs), func(o string) bool { return len(o) > naiveOutput })
		if !slices.Equal(short, want[:min(len(want), most)]) || len(want) > most && !got.Truncated || got.Truncated && len(got.Outputs) < most {
			fail("got %+v, want %q", got, want)
		}
		trace, err := m.Trace(input, Method{})
		if err != nil || (trace.Rejected == nil) != got.Accepted {
			fail("the trace is %+v, %v", trace, err)
		}
		if last := trace.Rows[len(trace.Rows)-1]; got.Accepted && strings.NewReplacer(" ", "", "ε", "").Replace(last[len(last)-2].Text) != got.Outputs[0] {
			fail("the trace ends with %v, and the output is %q", last, got.Outputs[0])
		}
	}
}

func TestSchemesAgreeWithANaiveEnumerator(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for range 400 {
		s := randomspec.Scheme(random)
		agreesWithPairs(t, &spec.Spec{Kind: spec.SDTS, Grammar: s.Grammar, Outputs: s.Outputs}, schemePairs(s))
	}
}

func TestMachinesAgreeWithANaiveEnumerator(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for round := range 500 {
		kind := []spec.Kind{spec.FST, spec.PDT}[round%2]
		m := randomspec.Machine(random, kind == spec.PDT)
		agreesWithPairs(t, &spec.Spec{Kind: kind, Machine: m}, machinePairs(m))
	}
}

func TestAGuessThatLookaheadSettlesTakesTheLinearPath(t *testing.T) {
	for name, pair := range map[string]textPair{"reverse-machine": {"abb", "bba"}, "equal-runs": {"aabb", ""}} {
		m, err := Open("example:"+name, OpenOptions{Limits: limit.Default()})
		if err != nil {
			t.Fatal(err)
		}
		plan, err := m.Plan(RunOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if got, ok := plan.NewRunner().Append(nil, []byte(pair.input)); !ok || string(got) != pair.output {
			t.Errorf("%s: the fast path gives %q, %v", name, got, ok)
		}
	}
}
