package grammar_test

import (
	"math/rand/v2"
	"testing"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/randomspec"
)

func TestShortestAgreesWithAFixedPoint(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 9))
	for range 1000 {
		g := randomspec.Grammar(random)
		least := map[grammar.Symbol]int{grammar.T(0): 1, grammar.T(1): 1}
		for range len(g.Nonterminals) {
			for _, rule := range g.Rules {
				sum, derives := 0, true
				for _, s := range rule.Right {
					length, known := least[s]
					sum, derives = sum+length, derives && known
				}
				if old, known := least[rule.Left]; derives && (!known || sum < old) {
					least[rule.Left] = sum
				}
			}
		}
		shortest := g.Shortest()
		want, derives := least[g.Start]
		if got, ok := shortest.Length(g.Start); ok != derives || int(got) != want || ok && len(shortest.Append(nil, g.Start)) != want {
			t.Fatalf("%v: length %d, %v; want %d, %v", g.Rules, got, ok, want, derives)
		}
	}
}
