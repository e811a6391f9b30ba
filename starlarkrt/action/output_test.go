package action

import (
	"errors"
	"strings"
	"testing"

	"example.com/workbench/formal/lex"
	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
)

// evaluate runs an action on the token n, which is the whole of each input in turn.
func evaluate(prelude, expression string, inputs ...string) (string, error) {
	program, _, err := Compile(&spec.Spec{
		Kind: spec.FST, Separator: new(" "), Prelude: spec.Code{Text: prelude},
		Actions: []spec.Action{{Code: spec.Code{Text: expression}, Params: []string{"n"}}},
	})
	if err != nil {
		return "", err
	}
	runner := program.NewRunner(1_000_000, 64<<20)
	var outputs []string
	for _, input := range inputs {
		if err := runner.Begin([]byte(input)); err != nil {
			return "", err
		}
		out, _, err := runner.Call(nil, 0, []lex.Token{{End: int32(len(input))}})
		if err != nil {
			return "", err
		}
		outputs = append(outputs, string(out))
	}
	return strings.Join(outputs, "|"), nil
}

func TestOutputs(t *testing.T) {
	for _, c := range []struct{ expression, input, want string }{
		{"n.lexval * 2", "021", "42"},
		{"n.val + 1", "99999999999999999999", "100000000000000000000"},
		{"n.lexval", "-0x1f", "-31"},
		{"n.lexval * 2", "1.5e1", "30.0"},
		{"n.lexval * 2", "inf", "infinf"},
		{"n.lexval * 2", "1e999", "1e9991e999"},
		{"n, n.entry, n.line, n.col", "x", `(x, "x", 1, 1)`},
		{"None", "x", ""},
		{"", "x", ""},
		{"emit(1, None, '', 2) or 3", "x", "1 2 3"},
		{"newtemp() + newtemp() + newlabel()", "x", "t1t2L1"},
		{"node('+', node(n), node('*', 'b', 2))", "a", "(+ a (* b 2))"},
		{"node('+', node(1)) == node('+', node(1)), dag(1) == dag(1.0)", "a", "(True, False)"},
		{"len（'（:=）'）", "a", "8"},
	} {
		if got, err := evaluate("", c.expression, c.input); got != c.want || err != nil {
			t.Errorf("%s on %s: got %q, %v; want %q", c.expression, c.input, got, err, c.want)
		}
	}
}

func TestNoStateLeaksBetweenInputs(t *testing.T) {
	for _, prelude := range []string{
		"seen = []\ndef f():\n  seen.append(1)\n  return len(seen)",
		"def f(seen = []):\n  seen += [1]\n  return len(seen)",
		"def make():\n  seen = {}\n  def g():\n    seen[len(seen)] = 1\n    return len(seen)\n  return g\nf = make()",
		"held = ([],)\ndef f():\n  getattr(held[0], 'app' + 'end')(1)\n  return len(held[0])",
		"push = [].append\ndef f():\n  push(1)\n  return 1",
		"newtemp()\ndef f(): return int(newtemp()[1:]) - 1",
	} {
		if got, err := evaluate(prelude, "f()", "a", "a", "a"); got != "1|1|1" || err != nil {
			t.Errorf("%s: got %q, %v", prelude, got, err)
		}
	}
}

func TestKindsOfFailure(t *testing.T) {
	_, err := evaluate("", "require(n.text == 'b', 'not b')", "a")
	if discard, ok := errors.AsType[*Discard](err); !ok || discard.Message != "not b" {
		t.Errorf("require gave %v", err)
	}
	_, err = evaluate("def spin():\n  while True: pass", "spin()", "a")
	if !limit.Reached(err) || !strings.Contains(err.Error(), "--max-steps") {
		t.Errorf("an endless loop gave %v", err)
	}
	_, err = evaluate("load('x.star', 'y')\nz = nowhere", "n.lexvall + elsewhere")
	if faults, _ := errors.AsType[spec.Diagnostics](err); len(faults) != 4 {
		t.Errorf("want four faults, got %v", err)
	}
}
