package engine

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/workbench/formal/equiv"
	"example.com/workbench/formal/parse"
	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/randomspec"
)

// allOutputs returns the outputs of a text, and whether those are all of them.
func allOutputs(t *testing.T, m *Model, text string) (outputs []string, complete bool) {
	t.Helper()
	plan, err := m.Plan(RunOptions{All: true, Max: 20})
	if err != nil {
		t.Fatal(err)
	}
	result := plan.NewRunner().Run([]byte(text))
	return result.Outputs, !result.Truncated
}

func convertedThroughFile(t *testing.T, m *Model, target string) *Model {
	t.Helper()
	c, err := m.Convert(target, ConvertOptions{Steps: true})
	if err != nil {
		t.Fatal(err)
	}
	return throughFile(t, c.Spec)
}

// numberedParses returns a parse of each tree of a text, or false if there are many.
func numberedParses(m *Model, text string, order func(*parse.Tree) []int32) (parses []string, few bool) {
	all, err := m.Parse(text, Method{})
	if err != nil {
		return nil, true
	}
	for tree := range all.Trees() {
		if len(parses) == 10 {
			return nil, false
		}
		parses = append(parses, strings.Join(lists.Map(order(tree), func(rule int32) string { return fmt.Sprint(rule + 1) }), " "))
	}
	return slices.SortedFunc(slices.Values(parses), compareOutputs), true
}

func TestParsingAsTranslation(t *testing.T) {
	for seed := range equivSeeds(30) {
		m := randomOriginal(t, rand.New(rand.NewPCG(seed, 6)))
		if m.Spec.Grammar == nil {
			continue
		}
		for side, order := range map[string]func(*parse.Tree) []int32{"left": (*parse.Tree).Left, "right": (*parse.Tree).Right} {
			for _, target := range []string{side + "-parse-sdts", side + "-parser"} {
				parser := convertedThroughFile(t, m, target)
				for _, text := range randomspec.Words(3) {
					if want, few := numberedParses(m, text, order); few {
						if got, _ := allOutputs(t, parser, text); !slices.Equal(got, want) {
							t.Fatalf("seed %d: %s gives %q for %q, want %q\n%s", seed, target, got, text, want, yamlOf(t, m.Spec))
						}
					}
				}
			}
		}
	}
}

func TestRandomInverses(t *testing.T) {
	for seed := range equivSeeds(30) {
		m := randomOriginal(t, rand.New(rand.NewPCG(seed, 7)))
		if _, err := m.Convert("inverse", ConvertOptions{}); err != nil {
			if !m.Spec.Kind.IsAcceptor() && !strings.Contains(err.Error(), "dropped") {
				t.Fatal(err)
			}
			continue
		}
		inverse := convertedThroughFile(t, m, "inverse")
		for _, text := range randomspec.Words(3) {
			printed, _ := allOutputs(t, m, text)
			for _, output := range printed[:min(len(printed), 2)] {
				back, complete := allOutputs(t, inverse, output)
				if complete && !slices.ContainsFunc(back, func(b string) bool { return strings.ReplaceAll(b, " ", "") == text }) {
					t.Fatalf("seed %d: %q gives %q, whose inverse is %q\n%s", seed, text, output, back, yamlOf(t, m.Spec))
				}
			}
		}
		if c := compared(t, m, convertedThroughFile(t, inverse, "inverse"), 1); c.Verdict != equiv.Equivalent {
			t.Fatalf("seed %d: inverted twice: %+v\n%s", seed, *c, yamlOf(t, m.Spec))
		}
	}
}

// Any one wrong move of a large shunting yard is found, even by the brief comparison that grade begins with.
func TestWrongMovesAreFound(t *testing.T) {
	table := operatorTable{[]string{"R=", "<>", "+-", "*/", "R^"}, ".", "a"}
	scheme, yard := shortSpec(t, table.scheme()), shortSpec(t, table.shuntingYard("final: done"))
	for seed := range equivSeeds(8) {
		s, r := editable(yard.Spec), rand.New(rand.NewPCG(seed, 8))
		i := r.IntN(len(s.Machine.Moves))
		if move := &s.Machine.Moves[i]; len(move.Output) > 0 {
			move.Output = nil
		} else {
			s.Machine.Moves = slices.Delete(s.Machine.Moves, i, i+1)
		}
		if c := compared(t, scheme, throughFile(t, s), 1); c.Verdict != equiv.Different {
			t.Errorf("%s: %s, %s", linesOf(yard.Spec)(i), c.Verdict, c.Reason)
		}
	}
}
