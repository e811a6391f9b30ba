package engine

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/randomspec"
	"example.com/workbench/spec"
)

func TestLinearPathSaysWhatTheGeneralOneDoes(t *testing.T) {
	random, words := rand.New(rand.NewPCG(21, 22)), append(randomspec.Words(4), "a?", "?")
	for round := 0; round < 450; {
		s := &spec.Spec{Kind: spec.FST, Machine: randomspec.Machine(random, round%3 == 1)}
		switch round % 3 {
		case 1:
			s.Kind = spec.PDT
		case 2:
			scheme := randomspec.Scheme(random)
			if round%2 == 0 {
				for _, i := range random.Perm(len(scheme.Terminals)) {
					level := grammar.Level{Associativity: grammar.Associativity(random.IntN(4)), Names: []string{scheme.Terminals[i].Name}}
					scheme.Precedence = append(scheme.Precedence, level)
				}
			}
			s = &spec.Spec{Kind: spec.SDTS, Grammar: scheme.Grammar, Outputs: scheme.Outputs}
		}
		m, err := New(s, limit.Default())
		if err != nil {
			t.Fatal(err)
		}
		newAppender := m.linearPath(s.JoinedBy())
		if newAppender == nil || s.Grammar != nil && s.Grammar.Precedence != nil && !m.mayReadInVain() {
			continue
		}
		round++
		plan, err := m.Plan(RunOptions{Method: Method{Parser: "general"}})
		if err != nil {
			t.Fatal(err)
		}
		general, quick, explain := plan.NewRunner(), newAppender(), m.linearRejections()()
		for _, word := range words {
			want := general.Run([]byte(word))
			if got, ok := quick(nil, []byte(word)); ok != (want.Accepted && !want.Ambiguous) || ok && string(got) != want.Outputs[0] {
				t.Fatalf("round %d: %q gives %q, %v, want %+v", round, word, got, ok, want)
			}
			rejection, _ := errors.AsType[*Rejection](want.Err)
			if got := explain([]byte(word)); !m.mayReadInVain() && (got == nil != (rejection == nil) || got != nil && *got != *rejection) {
				t.Fatalf("round %d: %q is rejected by %#v, want %#v", round, word, got, rejection)
			}
		}
	}
}

func TestALongInputOfAPushdownMachineIsRejectedWhereItGetsStuck(t *testing.T) {
	m, err := Open("example:shunting-yard", OpenOptions{Limits: limit.Default()})
	if err != nil {
		t.Fatal(err)
	}
	got := m.linearRejections()()([]byte(strings.Repeat("(a+", longRejection) + "*"))
	if want := (Rejection{3 * longRejection, "unexpected '*'; expected 'a' or '('"}); got == nil || *got != want {
		t.Errorf("got %#v, want %#v", got, want)
	}
}
