package ll_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse"
	"example.com/workbench/formal/parse/general"
	"example.com/workbench/formal/parse/ll"
	"example.com/workbench/internal/randomspec"
)

func TestParserAgreesWithTheGeneralOne(t *testing.T) {
	random, tried := rand.New(rand.NewPCG(4, 2)), 0
	for range 1500 {
		g := randomspec.LargerGrammar(random)
		table := ll.Build(g)
		if len(table.Conflicts) > 0 {
			continue
		}
		tried++
		chart := general.New(g, nil).NewChart()
		for _, input := range randomspec.Inputs(g, 4) {
			left, err := table.Parse(input)
			forest, want := chart.Parse(input)
			got, _ := errors.AsType[*parse.SyntaxError](err)
			wanted, _ := errors.AsType[*parse.SyntaxError](want)
			switch {
			case err == nil && want == nil && reflect.DeepEqual(slices.Collect(forest.LeftParses()), [][]int32{left}):
			case err != nil && want != nil && fmt.Sprint(*got) == fmt.Sprint(*wanted):
			default:
				t.Fatalf("%v on %s: %v, %#v; want %#v", g.Rules, g.Form(input), left, err, want)
			}
		}
	}
	if tried < 100 {
		t.Errorf("only %d grammars were LL(1)", tried)
	}
}

// reaches reports whether a parser that tries every rule of a cell can be in a conflict just after an input.
func reaches(table *ll.Table, input []grammar.Symbol, c ll.Conflict) bool {
	type configuration struct{ stack, input []grammar.Symbol }
	seen := map[string]bool{}
	queue := []configuration{{[]grammar.Symbol{table.Grammar.Start}, append(slices.Clip(input), c.On)}}
	for ; len(queue) > 0 && len(seen) < 5000; queue = queue[1:] {
		stack, input := queue[0].stack, queue[0].input
		if len(stack) == 0 || len(input) == 0 || seen[fmt.Sprint(queue[0])] {
			continue
		}
		switch seen[fmt.Sprint(queue[0])] = true; {
		case stack[0] == c.Nonterminal && len(input) == 1:
			return true
		case stack[0] == input[0]:
			queue = append(queue, configuration{stack[1:], input[1:]})
		case !stack[0].IsTerminal():
			for _, rule := range table.Rules(stack[0], input[0]) {
				queue = append(queue, configuration{slices.Concat(table.Grammar.Rules[rule].Right, stack[1:]), input})
			}
		}
	}
	return false
}

func TestTheInputOfAConflictGetsThere(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 3))
	for range 300 {
		g := randomspec.LargerGrammar(random)
		table := ll.Build(g)
		explainer := table.NewExplainer()
		for _, c := range table.Conflicts {
			if input, ok := explainer.Reach(c); !ok || len(input) < 4 && !reaches(table, input, c) {
				t.Fatalf("%v, %v: %s", g.Rules, c, g.Form(input))
			}
		}
	}
}
