package rewrite

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/sdts"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/randomspec"
)

var rounds = flag.Int("rounds", 1, "how many times longer to make the seeded tests")

type translation struct{ input, output string }

// enumerate finds all short translations by a fixed point. The terminal b counts
// as a token with the two texts b and c, and an action prints its tokens in capitals.
func enumerate(s *sdts.Scheme, longestInput, longestOutput int) map[translation]bool {
	derived := make([]map[translation]bool, len(s.Nonterminals))
	for i := range derived {
		derived[i] = map[translation]bool{}
	}
	for grown := true; grown; {
		grown = false
		for i, rule := range s.Rules {
			var choose func(parts []translation, input string)
			choose = func(parts []translation, input string) {
				if len(input) > longestInput {
					return
				}
				if len(parts) == len(rule.Right) {
					if t := (translation{input, output(s.Outputs[i], parts)}); len(t.output) <= longestOutput && !derived[rule.Left.Index()][t] {
						derived[rule.Left.Index()][t], grown = true, true
					}
					return
				}
				x := rule.Right[len(parts)]
				if !x.IsTerminal() {
					for part := range derived[x.Index()] {
						choose(append(parts, part), input+part.input)
					}
					return
				}
				for _, text := range strings.Split(s.Name(x)+s.Terminals[x].Pattern, "") {
					choose(append(parts, translation{text, text}), input+text)
				}
			}
			choose(nil, "")
		}
	}
	return derived[s.Start.Index()]
}

func output(items alphabet.Output, parts []translation) string {
	text := ""
	for _, item := range items {
		switch text += item.Text; item.Kind {
		case alphabet.CopyItem:
			text += parts[item.At].output
		case alphabet.ActionItem:
			for _, at := range item.Args {
				text += strings.ToUpper(parts[at].output)
			}
		}
	}
	return text
}

// withTokens has some outputs copy b, or read it in an action.
func withTokens(random *rand.Rand, s *sdts.Scheme) *sdts.Scheme {
	s.Terminals[1].Pattern = "c"
	for i, rule := range s.Rules {
		var seen []int
		for at, x := range rule.Right {
			if x != grammar.T(1) || random.IntN(3) == 0 {
				continue
			}
			item := alphabet.Copy(at)
			if seen = append(seen, at); random.IntN(3) == 0 {
				item = alphabet.Item{Kind: alphabet.ActionItem, Args: slices.Clone(seen)}
			}
			s.Outputs[i] = slices.Insert(s.Outputs[i], random.IntN(len(s.Outputs[i])+1), item)
		}
	}
	return s
}

func show(s *sdts.Scheme) string {
	d := newDraft(s, Options{Steps: true})
	d.note(d.order(), "")
	return strings.Join(d.steps[0].Rules, " ; ")
}

func eachRule(fits func(right []grammar.Symbol) bool) func(*grammar.Grammar) bool {
	return func(g *grammar.Grammar) bool {
		startIsUsed := slices.ContainsFunc(g.Rules, func(r grammar.Rule) bool { return slices.Contains(r.Right, g.Start) })
		return !slices.ContainsFunc(g.Rules, func(r grammar.Rule) bool {
			if len(r.Right) == 0 {
				return r.Left != g.Start || startIsUsed
			}
			return !fits(r.Right)
		})
	}
}

func isGNF(right []grammar.Symbol) bool {
	return right[0].IsTerminal() && !slices.ContainsFunc(right[1:], grammar.Symbol.IsTerminal)
}

func isNotLeftRecursive(g *grammar.Grammar) bool { return g.LeftRecursion() == nil }

var rewritings = []struct {
	name    string
	apply   func(*sdts.Scheme, Options) (*Result, error)
	hasForm func(*grammar.Grammar) bool
}{
	{"no-useless", func(s *sdts.Scheme, o Options) (*Result, error) { return NoUseless(s, o), nil }, func(*grammar.Grammar) bool { return true }},
	{"no-left-recursion", NoLeftRecursion, isNotLeftRecursive},
	{"no-epsilon", NoEpsilon, eachRule(func([]grammar.Symbol) bool { return true })},
	{"gnf", GNF, eachRule(isGNF)},
	{"cnf", CNF, eachRule(func(right []grammar.Symbol) bool {
		return len(right) <= 2 && count(right, grammar.Symbol.IsTerminal) == 2-len(right)
	})},
	{"no-unit", NoUnit, func(g *grammar.Grammar) bool {
		return !slices.ContainsFunc(g.Rules, func(r grammar.Rule) bool { return len(r.Right) == 1 && !r.Right[0].IsTerminal() })
	}},
	{"left-factored", LeftFactored, func(g *grammar.Grammar) bool {
		starts := map[[2]grammar.Symbol]int{}
		for _, r := range g.Rules {
			if len(r.Right) > 0 {
				starts[[2]grammar.Symbol{r.Left, r.Right[0]}]++
			}
		}
		return !slices.ContainsFunc(slices.Collect(maps.Values(starts)), func(n int) bool { return n > 1 })
	}},
	// Small grammars seldom need the left-corner transformation, so it is also tried by itself.
	{"left corners", func(s *sdts.Scheme, o Options) (*Result, error) {
		return apply(s, o, func(d *draft) {
			d.removeEpsilon()
			d.mergeCycles()
			for _, g := range d.leftRecursiveGroups() {
				d.leftCorners(g)
			}
		})
	}, isNotLeftRecursive},
	{"gnf by left corners", func(s *sdts.Scheme, o Options) (*Result, error) {
		return apply(s, o, func(d *draft) {
			d.removeEpsilon()
			d.removeUnits()
			d.leftCorners(newGroup(d.order()))
			d.leadWithTerminals()
			d.liftTerminals(1)
		})
	}, eachRule(isGNF)},
}

func TestRewritingsKeepTheTranslation(t *testing.T) {
	random, done := rand.New(rand.NewPCG(4, 4)), map[string]int{}
	for i := range 120 * *rounds {
		s, longest := randomspec.Scheme(random), 3
		switch i % 3 {
		case 0:
			s, longest = sdts.Silent(s.Grammar), 4
		case 1:
			s = withTokens(random, s)
		}
		want, before := enumerate(s, longest, 5), show(s)
		for _, r := range rewritings {
			result, err := r.apply(s, Options{Steps: i%2 == 0})
			if _, refused := errors.AsType[*Refusal](err); refused && i%3 > 0 {
				continue
			} else if err != nil {
				t.Fatalf("%s of %s: %v", r.name, before, err)
			}
			done[r.name]++
			names := slices.Concat(result.Nonterminals, result.Terminals.Names())
			_, permuted := result.NotSimple()
			_, permutes := s.NotSimple()
			switch slices.Sort(names); {
			case !r.hasForm(result.Grammar) || slices.Contains(result.UsefulRules(), false) || len(slices.Compact(names)) < len(names):
				t.Fatalf("%s of %s has the wrong form: %s", r.name, before, show(result.Scheme))
			case permuted && !permutes && i%3 != 1 && r.name != "left-factored":
				t.Fatalf("%s of %s is not simple: %s", r.name, before, show(result.Scheme))
			case len(result.Rules) < 60**rounds && !maps.Equal(enumerate(result.Scheme, longest, 5), want):
				t.Fatalf("%s of %s differs: %s", r.name, before, show(result.Scheme))
			case show(s) != before:
				t.Fatalf("%s has changed its argument %s", r.name, before)
			}
		}
	}
	for name, n := range done {
		if n < 60 {
			t.Errorf("%s was refused for all but %d", name, n)
		}
	}
}

// family returns a grammar over a and b with n nonterminals.
func family(n int, rules func(i int) [][]grammar.Symbol) *sdts.Scheme {
	g := &grammar.Grammar{Terminals: alphabet.Alphabet{alphabet.Literal("a"), alphabet.Literal("b")}, Start: grammar.N(0)}
	for i := range n {
		g.Nonterminals = append(g.Nonterminals, fmt.Sprint("N", i))
		for _, right := range rules(i) {
			g.Rules = append(g.Rules, grammar.Rule{Left: grammar.N(i), Right: right})
		}
	}
	return sdts.Silent(g)
}

func TestWhatIsExponentialInTheBooksStaysSmall(t *testing.T) {
	const n = 24
	ring := family(n, func(i int) [][]grammar.Symbol {
		before := grammar.N((i + n - 1) % n)
		return [][]grammar.Symbol{{before, 0}, {before, 1}, {0}}
	})
	optional := family(n, func(i int) [][]grammar.Symbol {
		if i > 0 {
			return [][]grammar.Symbol{{grammar.T(i % 2)}, {}}
		}
		var all []grammar.Symbol
		for i := 1; i < n; i++ {
			all = append(all, grammar.N(i))
		}
		return [][]grammar.Symbol{all}
	})
	for _, s := range []*sdts.Scheme{ring, optional} {
		for _, r := range rewritings {
			result, err := r.apply(s, Options{MaxSymbols: 100_000})
			if err != nil || !r.hasForm(result.Grammar) || !maps.Equal(enumerate(result.Scheme, 3, 0), enumerate(s, 3, 0)) {
				t.Errorf("%s of %.60s: %v", r.name, show(s), err)
			}
		}
	}
	if _, err := GNF(ring, Options{MaxSymbols: 100}); !limit.Reached(err) {
		t.Errorf("with room for 100 symbols: %v", err)
	}
}
