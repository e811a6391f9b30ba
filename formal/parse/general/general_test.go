package general

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse"
	"example.com/workbench/formal/parse/lr"
	"example.com/workbench/internal/randomspec"
)

func symbols(word string) []grammar.Symbol {
	input := make([]grammar.Symbol, len(word))
	for i := range word {
		input[i] = grammar.Symbol(word[i] - 'a')
	}
	return input
}

func word(input []grammar.Symbol) (text string) {
	for _, s := range input {
		text += string('a' + rune(s))
	}
	return text
}

// compact reads rules such as "S>aSb S>", whose first left side starts.
func compact(rules string) *grammar.Grammar {
	g := &grammar.Grammar{Start: grammar.N(0), Terminals: alphabet.Alphabet{alphabet.Literal("a"), alphabet.Literal("b")}}
	symbol := func(c rune) grammar.Symbol {
		if c >= 'a' {
			return grammar.Symbol(c - 'a')
		}
		if !slices.Contains(g.Nonterminals, string(c)) {
			g.Nonterminals = append(g.Nonterminals, string(c))
		}
		return grammar.N(slices.Index(g.Nonterminals, string(c)))
	}
	for text := range strings.FieldsSeq(rules) {
		rule := grammar.Rule{Left: symbol(rune(text[0]))}
		for _, c := range text[2:] {
			rule.Right = append(rule.Right, symbol(c))
		}
		g.Rules = append(g.Rules, rule)
	}
	return g
}

// derivations tries every leftmost derivation of up to most steps, and lists the left parses by sentence.
func derivations(g *grammar.Grammar, most, longest int) map[string][]string {
	found := map[string][]string{}
	var derive func(done string, form []grammar.Symbol, left []int32)
	derive = func(done string, form []grammar.Symbol, left []int32) {
		switch {
		case len(done) > longest:
		case len(form) == 0:
			found[done] = append(found[done], fmt.Sprint(left))
		case form[0].IsTerminal():
			derive(done+word(form[:1]), form[1:], left)
		case len(left) < most:
			for i, rule := range g.Rules {
				if rule.Left == form[0] {
					derive(done, slices.Concat(rule.Right, form[1:]), append(left, int32(i)))
				}
			}
		}
	}
	derive("", []grammar.Symbol{g.Start}, nil)
	return found
}

func TestForestHoldsEveryDerivationOnce(t *testing.T) {
	const most = 7
	random := rand.New(rand.NewPCG(2, 2))
	for round := range 600 {
		g := randomspec.Grammar(random)
		want, chart := derivations(g, most, 4), New(g, nil).NewChart()
		for _, w := range randomspec.Words(4) {
			var got []string
			forest, err := chart.Parse(symbols(w))
			if err == nil {
				all := true
				for left := range forest.LeftParses() {
					if all = len(left) <= most; !all {
						break
					}
					got = append(got, fmt.Sprint(left))
				}
				if count, _ := forest.Count(); all != (count != nil && count.IsInt64() && count.Int64() == int64(len(got))) {
					t.Fatalf("round %d, %q: count %v, and %d parses listed", round, w, count, len(got))
				}
			}
			slices.Sort(got)
			if slices.Sort(want[w]); !slices.Equal(got, want[w]) {
				t.Fatalf("round %d, %v on %q: got %v, want %v", round, g.Rules, w, got, want[w])
			}
		}
	}
}

// language grows each nonterminal's short strings, or their prefixes, to a fixed point.
func language(g *grammar.Grammar, longest int, cut bool) map[string]bool {
	derived := map[grammar.Symbol]map[string]bool{0: {"a": true}, 1: {"b": true}}
	for i := range g.Nonterminals {
		derived[grammar.N(i)] = map[string]bool{}
	}
	for grew := true; grew; {
		grew = false
		for _, rule := range g.Rules {
			texts := map[string]bool{"": true}
			for _, s := range rule.Right {
				longer := map[string]bool{}
				for x := range texts {
					for y := range derived[s] {
						if cut || len(x+y) <= longest {
							longer[(x + y)[:min(len(x+y), longest)]] = true
						}
					}
				}
				texts = longer
			}
			for text := range texts {
				grew = grew || !derived[rule.Left][text]
				derived[rule.Left][text] = true
			}
		}
	}
	return derived[g.Start]
}

func TestSentencesAndErrorsAgreeWithTheLanguage(t *testing.T) {
	const longest = 5
	random := rand.New(rand.NewPCG(3, 3))
	for round := range 400 {
		g := randomspec.Grammar(random)
		p, sentences, starts := New(g, nil), language(g, longest, false), map[string]bool{}
		for text := range language(g, longest, true) {
			for i := range len(text) + 1 {
				starts[text[:i]] = true
			}
		}
		var got []string
		for sentence := range p.Sentences(longest) {
			got = append(got, word(sentence))
		}
		if want := slices.DeleteFunc(randomspec.Words(longest), func(w string) bool { return !sentences[w] }); !slices.Equal(got, want) {
			t.Fatalf("round %d, %v: sentences %q, want %q", round, g.Rules, got, want)
		}
		if sample, ok := p.Sampler(1, longest).Next(); ok != (len(got) > 0) || ok && !sentences[word(sample)] {
			t.Fatalf("round %d, %v: sample %v", round, g.Rules, sample)
		}
		chart := p.NewChart()
		for _, w := range randomspec.Words(longest - 1) {
			e, rejected := errors.AsType[*parse.SyntaxError](chart.Recognise(symbols(w)))
			if rejected == sentences[w] {
				t.Fatalf("round %d, %v: %q is misjudged", round, g.Rules, w)
			}
			if !rejected {
				continue
			}
			read := w[:e.At]
			if e.At > 0 && !starts[read] || e.At < len(w) && starts[w[:e.At+1]] || e.CanEnd != sentences[read] ||
				slices.Contains(e.Expected, 0) != starts[read+"a"] || slices.Contains(e.Expected, 1) != starts[read+"b"] {
				t.Fatalf("round %d, %v on %q: %+v", round, g.Rules, w, e)
			}
			left, _ := chart.Furthest(symbols(w), 1<<20)
			if form := lastForm(parse.FromLeft(g, left)); !slices.Equal(form[:e.At], symbols(read)) {
				t.Fatalf("round %d, %v on %q: the furthest form is %v", round, g.Rules, w, form)
			}
		}
	}
}

func lastForm(tree *parse.Tree) (form []grammar.Symbol) {
	for v := range tree.Walk() {
		if node := tree.Nodes[v.Node]; node.Rule == parse.None {
			form = append(form, node.Symbol)
		}
	}
	return form
}

// tableParses follows every action of an LR table, for up to most reductions.
func tableParses(table *lr.Table, input []grammar.Symbol, most int) (parses []string) {
	g := table.Grammar
	var step func(stack []lr.State, rest []grammar.Symbol, right []int32)
	step = func(stack []lr.State, rest []grammar.Symbol, right []int32) {
		for _, action := range table.Actions(nil, stack[len(stack)-1], rest[0]) {
			switch {
			case action.Kind == lr.Accept:
				parses = append(parses, fmt.Sprint(right))
			case action.Kind == lr.Shift:
				step(append(slices.Clone(stack), action.To), rest[1:], right)
			case len(right) < most:
				below := slices.Clone(stack[:len(stack)-len(g.Rules[action.Rule].Right)])
				next, _ := table.Goto(below[len(below)-1], g.Rules[action.Rule].Left)
				step(append(below, next), rest, append(right, action.Rule))
			}
		}
	}
	step([]lr.State{0}, append(input, g.End()), nil)
	slices.Sort(parses)
	return parses
}

func TestPrecedenceLeavesTheTreesOfTheTable(t *testing.T) {
	const most = 6
	random := rand.New(rand.NewPCG(4, 4))
	for settled := 0; settled < 300; {
		g := randomspec.Grammar(random)
		for _, i := range random.Perm(2)[:1+random.IntN(2)] {
			g.Precedence = append(g.Precedence, grammar.Level{Associativity: grammar.Associativity(random.IntN(4)), Names: []string{g.Terminals[i].Name}})
		}
		g.Rules[random.IntN(len(g.Rules))].Prec = g.Precedence[0].Names[0]
		table, err := lr.Build(g, lr.LALR, 1000)
		if err != nil || table.Settled == 0 {
			continue
		}
		settled++
		chart := New(g, table).NewChart()
		for _, w := range randomspec.Words(4) {
			var got []string
			if forest, err := chart.Parse(symbols(w)); err == nil {
				for left := range forest.LeftParses() {
					if len(left) > most {
						break
					}
					got = append(got, fmt.Sprint(parse.FromLeft(g, left).Right()))
				}
			}
			if slices.Sort(got); !slices.Equal(got, tableParses(table, symbols(w), most)) {
				t.Fatalf("%v with %v on %q: got %v, want %v", g.Rules, g.Precedence, w, got, tableParses(table, symbols(w), most))
			}
		}
	}
}

func TestChartGrowsLinearly(t *testing.T) {
	for name, rules := range map[string]string{
		"right recursion":           "S>aS S>b",
		"two symbols of lookahead":  "S>Aab A>aA A>",
		"through a unit rule":       "S>Aab A>aB A> B>A",
		"an empty tail":             "S>aSG S>b G>HH H>",
		"ambiguous phrases":         "S>Tb T>TA T>A A>a A>B B>a",
		"ambiguous phrases, nested": "S>Tab T>AT T> A>a A>B B>a",
	} {
		chart := New(compact(rules), nil).NewChart()
		size := func(n int) int {
			if _, err := chart.Parse(symbols(strings.Repeat("a", n) + "b")); err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			return len(chart.items) + len(chart.links)
		}
		if small, large := size(200), size(2000); large > 11*small {
			t.Errorf("%s: %d items and links, then %d", name, small, large)
		}
	}
}

func TestSentencesOfAFiniteLanguageEnd(t *testing.T) {
	var got []string
	for sentence := range New(compact("S>AA S>S A>a A>BB B>"), nil).Sentences(1 << 40) {
		got = append(got, word(sentence))
	}
	if want := []string{"", "a", "aa"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func BenchmarkCountAmbiguous(b *testing.B) {
	chart, input := New(compact("S>SbS S>a"), nil).NewChart(), symbols(strings.Repeat("ab", 99)+"a")
	for b.Loop() {
		forest, err := chart.Parse(input)
		if err == nil {
			_, err = forest.Count()
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}
