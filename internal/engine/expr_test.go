package engine

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/workbench/examples"
	"example.com/workbench/internal/limit"
)

func TestExamplesPassTheirTests(t *testing.T) {
	for _, example := range examples.All() {
		if strings.HasSuffix(example.File, ".star") {
			continue
		}
		m, err := Open("example:"+example.Name, OpenOptions{Limits: limit.Default()})
		if err != nil {
			t.Errorf("%s: %v", example.Name, err)
			continue
		}
		results, err := m.Test()
		if err != nil || len(results) == 0 || len(m.Warnings) > 0 {
			t.Errorf("%s: %d tests, error %v, warnings %v", example.Name, len(results), err, m.Warnings)
		}
		for _, result := range results {
			if result.Failure != "" {
				t.Errorf("%s on %q: %s", example.Name, result.Input, result.Failure)
			}
		}
	}
}

// randomExpression returns one expression in prefix, in postfix, and in infix with every bracket.
func randomExpression(r *rand.Rand, depth int) (prefix, postfix, infix string) {
	if depth == 0 || r.IntN(5) == 0 {
		operand := []string{"a", "7"}[r.IntN(2)]
		return operand, operand, operand
	}
	pre, post, in := randomExpression(r, depth-1)
	op := []string{"+", "-", "*", "/", "%", "^", "neg", "neg"}[r.IntN(8)]
	if op == "neg" {
		return "neg " + pre, post + " neg", "( - " + in + " )"
	}
	pre2, post2, in2 := randomExpression(r, depth-1)
	return op + " " + pre + " " + pre2, post + " " + post2 + " " + op, "( " + in + " " + op + " " + in2 + " )"
}

func TestExpressionsKeepTheirTreeWithNoNeedlessBrackets(t *testing.T) {
	direction := func(from, to string) func(string) string {
		plans, _, err := Expressions(from, to, RunOptions{}, limit.Default())
		if err != nil || !plans[0].Model.isDeterministicGrammar() {
			t.Fatalf("%s to %s is not deterministic: %v", from, to, err)
		}
		runner := plans[0].NewRunner()
		return func(text string) string { return strings.Join(runner.Run([]byte(text)).Outputs, "|") }
	}
	inPre, inPost := direction("infix", "prefix"), direction("infix", "postfix")
	preIn, prePost := direction("prefix", "infix"), direction("prefix", "postfix")
	postIn, postPre := direction("postfix", "infix"), direction("postfix", "prefix")
	random := rand.New(rand.NewPCG(7, 7))
	for range 1000 {
		prefix, postfix, bracketed := randomExpression(random, 4)
		infix := preIn(prefix)
		got := []string{inPre(bracketed), inPre(infix), postPre(postfix), inPost(infix), prePost(prefix), postIn(postfix)}
		if want := []string{prefix, prefix, prefix, postfix, postfix, infix}; !slices.Equal(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
		var open []int
		for i, c := range infix {
			switch c {
			case '(':
				open = append(open, i)
			case ')':
				from := open[len(open)-1]
				if open = open[:len(open)-1]; inPre(infix[:from]+infix[from+1:i]+infix[i+1:]) == prefix {
					t.Fatalf("the brackets at %d of %q are needless", from, infix)
				}
			}
		}
	}
}
