package engine

import (
	"fmt"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/randomspec"
	"example.com/workbench/spec"
)

// A definitionWriter writes a random sdd or sdt with side effects, locals and conditions.
type definitionWriter struct {
	*rand.Rand
	sequential, inherited, anyOrder bool
	known                           []string
}

func (w *definitionWriter) operand() string {
	if len(w.known) == 0 || w.IntN(6) == 0 {
		return []string{"1", "2", "int(newtemp()[1:])"}[w.IntN(3)]
	}
	return w.known[w.IntN(len(w.known))]
}

func (w *definitionWriter) assign(target string) string {
	text := []string{"%[1]s = %[2]s", "%[1]s = %[2]s", "%[1]s := (%[2]s * 3 + %[3]s) %% 7", "if %[2]s %% 2:\n  %[1]s = %[3]s\nelse:\n  %[1]s = 5"}[w.IntN(4)]
	if slices.Contains(w.known, target) {
		text = []string{text, "%[1]s += %[2]s", "if %[2]s %% 2: %[1]s = %[3]s", "for k in range(2): %[1]s += k"}[w.IntN(4)]
	}
	text = fmt.Sprintf(text, target, w.operand(), w.operand())
	w.known = append(w.known, target)
	return text
}

// extras are the statements that a place may have besides those that define attributes.
func (w *definitionWriter) extras(mayAct bool) (statements []string) {
	switch choice := w.IntN(12); {
	case choice < 2:
		return []string{w.assign([]string{"x", "y"}[choice])}
	case !mayAct:
	case choice < 5:
		return []string{fmt.Sprintf("%s(%s, newlabel())", []string{"emit", "print"}[choice%2], w.operand())}
	case choice == 5:
		return []string{fmt.Sprintf("require(%s != 3, 'three')", w.operand())}
	case choice == 6:
		return []string{fmt.Sprintf("log.append(%s)", w.operand())}
	case choice == 7 && w.sequential && len(w.known) > 0:
		if target := w.known[w.IntN(len(w.known))]; !strings.HasSuffix(target, ".col") {
			return []string{w.assign(target)}
		}
	}
	return nil
}

func (w *definitionWriter) rule(left string, right []string) string {
	if w.known = nil; w.inherited {
		w.known = []string{left + ".in"}
	}
	var text string
	var equations []string
	place := func(statements []string) {
		if equations = append(equations, statements...); w.sequential && len(statements) > 0 {
			text += " {\n" + strings.Join(statements, "\n") + "\n}"
		}
	}
	for i, symbol := range right {
		name, statements := fmt.Sprint(symbol, i+1), w.extras(w.sequential && (i > 0 || w.IntN(4) == 0))
		isTerminal := symbol == "a" || symbol == "b"
		switch {
		case isTerminal || !w.inherited:
		case i == 0 && w.IntN(4) > 0:
			statements = append(statements, name+".in = "+left+".in")
		case w.anyOrder && i+1 < len(right) && right[i+1] != "a" && right[i+1] != "b":
			statements = append(statements, fmt.Sprintf("%s.in = %s%d.t + 1", name, right[i+1], i+2))
		default:
			statements = append(statements, w.assign(name+".in"))
		}
		place(statements)
		if text += " " + name; isTerminal {
			w.known = append(w.known, name+".col")
		} else {
			w.known = append(w.known, name+".s", name+".t")
		}
	}
	place(slices.Concat(w.extras(true), []string{w.assign(left + ".s")}, w.extras(true), []string{w.assign(left + ".t")}))
	if !w.sequential {
		text += " {\n" + strings.Join(equations, "\n") + "\n}"
	}
	return strings.ReplaceAll("  "+left+" ->"+text, "\n", "\n      ") + "\n"
}

func randomAttributed(seed uint64) string {
	r := rand.New(rand.NewPCG(seed, 5))
	w := &definitionWriter{Rand: r, sequential: seed%2 == 0, inherited: seed%3 > 0, anyOrder: seed%10 == 1}
	text := "kind: " + map[bool]string{false: "sdd", true: "sdt"}[w.sequential] +
		"\nnotation: spaced\nseparator: ','\ntokens: {a: a, b: b}\nprelude: log = []\nresult: S.s, S.t, log\n"
	if w.inherited {
		text += "initial: S.in = 4\n"
	}
	text += "rules: |\n"
	for _, left := range []string{"S", "A", "B"} {
		// Most rules start with a terminal of their own, so that many grammars are LL(1).
		for i, starts := range [][]string{{"a"}, {"b"}, {[]string{left, left, "S", "A", "B"}[r.IntN(5)], "b"}, {}} {
			if i > 0 && r.IntN(i+1) > 0 {
				continue
			}
			for range r.IntN(3) {
				if i > 0 {
					starts = append(starts, []string{"S", "A", "B", "a", "b"}[r.IntN(5)])
				}
			}
			text += w.rule(left, starts)
		}
	}
	return text
}

func loadAttributed(t testing.TB, text string) *Model {
	t.Helper()
	m, err := Load("spec.yaml", []byte(text), OpenOptions{Limits: limit.Default()})
	if err != nil {
		t.Fatalf("%v\nin\n%s", err, text)
	}
	return m
}

// relationOf returns all outputs of each short word, or false if the method does not apply.
func relationOf(m *Model, method Method) (relation map[string][]string, applies bool) {
	plan, err := m.Plan(RunOptions{Method: method, All: true, Max: 1000})
	if err != nil {
		return nil, false
	}
	relation, runner := map[string][]string{}, plan.NewRunner()
	for _, word := range randomspec.Words(4) {
		switch result := runner.Run([]byte(word)); {
		case result.Truncated:
			relation[word] = []string{"many"}
		case result.Accepted:
			relation[word] = result.Outputs
		case asRejection(result.Err) == nil:
			relation[word] = []string{"fails"}
		}
	}
	return relation, true
}

// attributeSeeds returns how many random specs a test tries. WORKBENCH_LONG=1 makes it many more.
func attributeSeeds(usual uint64) uint64 {
	if os.Getenv("WORKBENCH_LONG") != "" {
		return 40 * usual
	}
	return usual
}

func TestEvaluationMethodsAgree(t *testing.T) {
	applied := map[Method]int{}
	methods := []Method{{}, {Eval: "walk"}, {Eval: "descent"}, {Eval: "stack"}, {Eval: "stack", Parser: "lr1"}, {Parser: "general"}, {Parser: "ll1", Eval: "graph"}}
	for seed := range attributeSeeds(150) {
		m := loadAttributed(t, randomAttributed(seed))
		if m.Spec.Grammar.Cycle() != nil {
			continue
		}
		want, _ := relationOf(m, Method{Eval: "graph"})
		for _, method := range methods {
			got, applies := relationOf(m, method)
			if applies && !reflect.DeepEqual(got, want) {
				t.Fatalf("seed %d, %+v: got %q, want %q for\n%s", seed, method, got, want, m.Spec.Source.Text)
			}
			if applies {
				applied[method]++
			}
		}
	}
	for _, method := range methods {
		if applied[method] < 10 {
			t.Errorf("%+v applied only %d times", method, applied[method])
		}
	}
}

func converted(t *testing.T, m *Model, target string) (*Model, error) {
	t.Helper()
	c, err := m.Convert(target, ConvertOptions{Steps: true})
	if err != nil {
		return nil, err
	}
	var text strings.Builder
	if err := c.Write(&text); err != nil {
		t.Fatal(err)
	}
	return loadAttributed(t, text.String()), nil
}

func TestConversionsKeepResultsAndEffects(t *testing.T) {
	done := map[string]int{}
	for seed := range attributeSeeds(50) {
		m := loadAttributed(t, randomAttributed(seed))
		if m.Spec.Grammar.Cycle() != nil {
			continue
		}
		want, _ := relationOf(m, Method{})
		for _, target := range []string{"sdt", "markers", "no-left-recursion"} {
			result, err := converted(t, m, target)
			if err != nil {
				if m.definition().NotOnePass() == nil && (target != "no-left-recursion" || strings.Contains(err.Error(), "carried over")) {
					t.Fatalf("seed %d, %s: %v for\n%s", seed, target, err, m.Spec.Source.Text)
				}
				continue
			}
			if got, _ := relationOf(result, Method{}); !reflect.DeepEqual(got, want) {
				t.Fatalf("seed %d, %s: got %q, want %q for\n%s\n%s", seed, target, got, want, m.Spec.Source.Text, result.Spec.Source.Text)
			}
			_, before := relationOf(m, Method{Eval: "stack"})
			if _, after := relationOf(result, Method{Eval: "stack"}); target == "markers" && before && !after {
				t.Fatalf("seed %d: with its markers written out, it no longer runs on the stack:\n%s", seed, result.Spec.Source.Text)
			}
			if target != "no-left-recursion" || m.Spec.Grammar.LeftRecursion() != nil {
				done[target]++
			}
		}
	}
	if done["sdt"] < 30 || done["markers"] < 30 || done["no-left-recursion"] < 5 {
		t.Errorf("too few conversions: %v", done)
	}
}

func TestSchemeToSDTKeepsOutputs(t *testing.T) {
	done := 0
	for seed := range attributeSeeds(150) {
		scheme := randomspec.Scheme(rand.New(rand.NewPCG(seed, 6)))
		if _, found := scheme.NotSimple(); found || scheme.Cycle() != nil {
			continue
		}
		m, err := New(&spec.Spec{Kind: spec.SDTS, Grammar: scheme.Grammar, Outputs: scheme.Outputs}, limit.Default())
		if err != nil {
			t.Fatal(err)
		}
		result, err := converted(t, m, "sdt")
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		want, _ := relationOf(m, Method{})
		if got, _ := relationOf(result, Method{}); !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: got %q, want %q for\n%s", seed, got, want, result.Spec.Source.Text)
		}
		done++
	}
	if done < 20 {
		t.Errorf("only %d schemes were simple", done)
	}
}

func BenchmarkCalculator(b *testing.B) {
	m, err := Open("example:calculator", OpenOptions{Limits: limit.Default()})
	if err != nil {
		b.Fatal(err)
	}
	plan, err := m.Plan(RunOptions{})
	if err != nil {
		b.Fatal(err)
	}
	runner, line := plan.NewRunner(), []byte("12 * (345 + 6 * 78) + 9 * (10 + 11) * 1213 + 14")
	b.SetBytes(int64(len(line)))
	var out []byte
	for b.Loop() {
		out, _ = runner.Append(out[:0], line)
	}
}
