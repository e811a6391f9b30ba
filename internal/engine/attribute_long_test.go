package engine

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"example.com/workbench/internal/limit"
)

// outcomeOf returns the outputs of a text, and its error in full.
func outcomeOf(t *testing.T, m *Model, method Method, text string) (outputs []string, failure string) {
	t.Helper()
	plan, err := m.Plan(RunOptions{Method: method})
	if err != nil {
		t.Fatal(err)
	}
	result := plan.NewRunner().Run([]byte(text))
	if rejection := asRejection(result.Err); rejection != nil {
		return nil, fmt.Sprint(rejection.Offset, rejection)
	}
	return result.Outputs, fmt.Sprint(result.Err)
}

func TestDeepValueStackAgreesWithWalk(t *testing.T) {
	const depth = 12_000
	r := rand.New(rand.NewPCG(1, 2))
	var sum strings.Builder
	for _, levels := range []int{depth, -depth / 2, depth, -depth - depth/2} {
		for range levels {
			fmt.Fprintf(&sum, "%d%c(", r.IntN(100), "+-"[r.IntN(2)])
		}
		sum.WriteString("1" + strings.Repeat("-2)", max(-levels, 0)) + "+")
	}
	for name, text := range map[string]string{
		"calculator-ll": sum.String() + "3",
		"nesting-depth": strings.Repeat("(a,", depth) + "a" + strings.Repeat(",a)", depth),
		"nested-scopes": "{ int x;" + strings.Repeat("{ char y; y; } x;", depth) + "}",
	} {
		m, err := Open("example:"+name, OpenOptions{Limits: limit.Default()})
		if err != nil {
			t.Fatal(err)
		}
		want, _ := outcomeOf(t, m, Method{Eval: "walk"}, text)
		if got, failure := outcomeOf(t, m, Method{}, text); len(want) != 1 || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %.40q, %s, want %.40q", name, got, failure, want)
		}
	}
}

func TestLongTextsAgreeWithTheTree(t *testing.T) {
	const scheme = "kind: sdts\ntokens: {num: '[0-9]+'}\nrules: |\n  W -> W num => %s | ε\n"
	const action = "{ require(num.lexval != 7, 'seven') or 6 // num.lexval }"
	for _, source := range []string{
		fmt.Sprintf(scheme, "W "+action),
		fmt.Sprintf(scheme, action+" W"),
		"kind: sdt\ntokens: {num: '[0-9]+'}\nrules: |\n  E -> E1 + T | T\n  T -> ( E ) | num { emit(6 // num.lexval) }\n",
		"kind: sdt\ntokens: {num: '[0-9]+'}\nrules: |\n  E -> { emit('+') } E1 + T | T\n  T -> ( E ) | num { emit(num.text) }\n",
	} {
		m := loadAttributed(t, source)
		for _, end := range []string{"2 3", "0", "7 2", "+2", "+0", "+0+", "?"} {
			text := "1" + strings.Repeat(" ", longestRerun) + end
			got, gotFailure := outcomeOf(t, m, Method{}, text)
			want, wantFailure := outcomeOf(t, m, Method{Parser: "lalr"}, text)
			if !reflect.DeepEqual(got, want) || gotFailure != wantFailure {
				t.Errorf("on %q got %q, %s, want %q, %s for\n%s", end, got, gotFailure, want, wantFailure, source)
			}
		}
	}
}

func TestPlainEmitAgreesWithStarlark(t *testing.T) {
	const source = "kind: sdt\nseparator: ','\ntokens: {w: '[a-z0-9.]+'}\nprelude: %s\nrules: |\n  S -> S1 w { %s(%s) } | ε\n"
	for _, prelude := range []string{"k = 2", "k = 'two'", "k, emit = 1, print"} {
		for _, arguments := range []string{"", "''", "'a', '', 'b'", "b'a'", "w", "w.text, w.lexval", "k, 1", "'a', k * w.lexval", "'a', 6 // w.lexval", "*[1, 2]", "1, end=2"} {
			// The parentheses hide the call from the compiler, and the spaces keep the columns.
			quick := loadAttributed(t, fmt.Sprintf(source, prelude, "emit  ", arguments))
			slow := loadAttributed(t, fmt.Sprintf(source, prelude, "(emit)", arguments))
			for _, text := range []string{"1 2", "0", "x 1.5", "99999999999999999999"} {
				got, gotFailure := outcomeOf(t, quick, Method{}, text)
				want, wantFailure := outcomeOf(t, slow, Method{}, text)
				if !reflect.DeepEqual(got, want) || strings.ReplaceAll(wantFailure, "(emit)", "emit  ") != gotFailure {
					t.Errorf("%s; emit(%s) on %q: got %q, %s, want %q, %s", prelude, arguments, text, got, gotFailure, want, wantFailure)
				}
			}
		}
	}
}

func TestValueStackScansAsTheScannerDoes(t *testing.T) {
	m := loadAttributed(t, "kind: sdt\nseparator: '|'\ntokens: {w: 'a|a+b|bé?|abab|,'}\nrules: |\n  S -> S1 w { emit(w.text) } | ε\n")
	r, pieces := rand.New(rand.NewPCG(3, 4)), []string{"a", "a", "b", "ab", "bé", "è", " ", "，", strings.Repeat("a", 40)}
	for range 500 {
		var text string
		for range r.IntN(8) {
			text += pieces[r.IntN(len(pieces))]
		}
		got, gotFailure := outcomeOf(t, m, Method{}, text)
		if want, wantFailure := outcomeOf(t, m, Method{Eval: "walk"}, text); !reflect.DeepEqual(got, want) || gotFailure != wantFailure {
			t.Fatalf("on %q got %q, %s, want %q, %s", text, got, gotFailure, want, wantFailure)
		}
	}
}
