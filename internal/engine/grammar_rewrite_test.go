package engine

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/randomspec"
	"example.com/workbench/spec"
)

// The rewritings themselves are tested in their package. This adds precedence,
// names that are in the way, and the journey through a file.
func TestRewrittenSpecsLoadAndTranslateAlike(t *testing.T) {
	translations := func(m *Model) (all []string) {
		plan, err := m.Plan(RunOptions{All: true, Max: 3})
		if err != nil {
			t.Fatal(err)
		}
		runner := plan.NewRunner()
		for _, word := range randomspec.Words(3) {
			all = append(all, strings.Join(append(runner.Run([]byte(word)).Outputs, word), "|"))
		}
		return all
	}
	random := rand.New(rand.NewPCG(4, 6))
	for i := range 60 {
		scheme := randomspec.Scheme(random)
		copy(scheme.Nonterminals, [][]string{{"S", "S'", "S''"}, {"D1", "C_a", "D"}, {"<a b>", "x", "S_1"}}[i%3])
		s := &spec.Spec{Kind: spec.SDTS, Grammar: scheme.Grammar, Outputs: scheme.Outputs}
		if i%4 < 2 {
			s.Kind, s.Outputs = spec.Grammar, nil
		}
		if i%2 == 0 {
			randomspec.WithPrecedence(random, s.Grammar)
		}
		m, err := New(s, limit.Default())
		if err != nil {
			t.Fatal(err)
		}
		want := translations(m)
		for _, target := range []string{"no-left-recursion", "left-factored", "no-epsilon", "no-unit", "no-useless", "cnf", "gnf", "bnf"} {
			c, err := m.Convert(target, ConvertOptions{Steps: true})
			if err != nil && s.Kind == spec.SDTS && strings.Contains(err.Error(), "cannot keep the translation") {
				continue
			} else if err != nil {
				t.Fatalf("%s of %v: %v", target, s.Grammar, err)
			}
			if got := translations(reloaded(t, c)); !slices.Equal(got, want) {
				t.Fatalf("%s of %v:\n%q\n%q", target, s.Grammar, got, want)
			}
		}
	}
}

func TestALongRuleKeepsItsTranslationInNormalForms(t *testing.T) {
	const n = 100
	rules := "S -> " + strings.Repeat("a B ", n) + "=> " + strings.Repeat("B x ", n)
	m, err := Load("spec.yaml", []byte(`{kind: sdts, rules: ["`+rules+`", "B -> b | c"]}`), OpenOptions{Limits: limit.Default()})
	if err != nil {
		t.Fatal(err)
	}
	for _, target := range []string{"cnf", "gnf"} {
		c, err := m.Convert(target, ConvertOptions{})
		if err != nil {
			t.Fatal(err)
		}
		plan, err := reloaded(t, c).Plan(RunOptions{})
		if err != nil {
			t.Fatal(err)
		}
		got, want := plan.NewRunner().Run([]byte("ac"+strings.Repeat("ab", n-1))), "cx"+strings.Repeat("bx", n-1)
		if _, permutes := c.Spec.Scheme().NotSimple(); permutes || !slices.Equal(got.Outputs, []string{want}) {
			t.Errorf("%s gives %v; not simple: %v", target, got, permutes)
		}
	}
}
