package spec_test

import (
	"math/rand/v2"
	"regexp"
	"testing"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/randomspec"
)

// randomEBNF returns a right side, and the same language as Go's regexp writes it.
func randomEBNF(h hostile, depth int) (ebnf, pattern string) {
	if depth == 0 {
		leaf := pick(h, [2]string{"a", "a"}, [2]string{"'b'", "b"}, [2]string{"(ε)", "(?:)"})
		return leaf[0], leaf[1]
	}
	x, p := randomEBNF(h, depth-1)
	y, q := randomEBNF(h, h.IntN(depth))
	operator := pick(h, "*", "+", "?")
	choice := pick(h,
		[2]string{x + " " + y, p + q},
		[2]string{"(" + x + "|" + y + ")", "(" + p + "|" + q + ")"},
		[2]string{"(" + x + ")" + operator, "(" + p + ")" + operator},
		[2]string{"(" + x + " | " + y + ")" + operator, "(" + p + "|" + q + ")" + operator},
		[2]string{"[" + x + "|" + y + "]", "(" + p + "|" + q + ")?"},
		[2]string{"{" + x + "}", "(" + p + ")*"},
	)
	return choice[0], choice[1]
}

// language returns the sentences of up to some letters, by adding to each nonterminal's until none is new.
func language(g *grammar.Grammar, longest int) map[string]bool {
	words := map[grammar.Symbol]map[string]bool{}
	for i, t := range g.Terminals {
		words[grammar.T(i)] = map[string]bool{t.Name: true}
	}
	for i := range g.Nonterminals {
		words[grammar.N(i)] = map[string]bool{}
	}
	for changed := true; changed; {
		changed = false
		for _, rule := range g.Rules {
			prefixes := map[string]bool{"": true}
			for _, symbol := range rule.Right {
				longer := map[string]bool{}
				for prefix := range prefixes {
					for word := range words[symbol] {
						if len(prefix)+len(word) <= longest {
							longer[prefix+word] = true
						}
					}
				}
				prefixes = longer
			}
			for word := range prefixes {
				changed = changed || !words[rule.Left][word]
				words[rule.Left][word] = true
			}
		}
	}
	return words[g.Start]
}

func TestEBNFAgreesWithRegexp(t *testing.T) {
	const longest = 4
	for seed := range *rounds / 5 {
		ebnf, pattern := randomEBNF(hostile{rand.New(rand.NewPCG(uint64(seed), 3))}, 4)
		sentences := language(mustRead(t, reading{head: "grammar ; notation: ebnf", lines: "S -> " + ebnf}.text()).Grammar, longest)
		re := regexp.MustCompile("^(" + pattern + ")$")
		for _, word := range randomspec.Words(longest) {
			if sentences[word] != re.MatchString(word) {
				t.Fatalf("%s on %q: the grammar says %v", ebnf, word, sentences[word])
			}
		}
	}
}
