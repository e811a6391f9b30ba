package lr_test

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"iter"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse"
	"example.com/workbench/formal/parse/general"
	"example.com/workbench/formal/parse/lr"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/randomspec"
)

var rounds = flag.Int("rounds", 1, "how many times longer to make the seeded tests")

// grammars yields random grammars, a third of them with precedence.
func grammars(seed uint64, n int) iter.Seq[*grammar.Grammar] {
	return func(yield func(*grammar.Grammar) bool) {
		random := rand.New(rand.NewPCG(seed, 4))
		for i := range n * *rounds {
			g := randomspec.LargerGrammar(random)
			if i%2 == 0 {
				g = randomspec.Grammar(random)
			}
			if i%3 == 0 {
				g = randomspec.WithPrecedence(random, g)
			}
			if !yield(g) {
				return
			}
		}
	}
}

// read makes a grammar of rules such as "S:aSb S:". Capitals are nonterminals.
func read(rules string) *grammar.Grammar {
	g := &grammar.Grammar{Start: grammar.N(0)}
	symbols := map[rune]grammar.Symbol{}
	symbol := func(r rune) grammar.Symbol {
		if _, known := symbols[r]; !known && 'A' <= r && r <= 'Z' {
			symbols[r], g.Nonterminals = grammar.N(len(g.Nonterminals)), append(g.Nonterminals, string(r))
		} else if !known {
			symbols[r], g.Terminals = grammar.T(len(g.Terminals)), append(g.Terminals, alphabet.Literal(string(r)))
		}
		return symbols[r]
	}
	for text := range strings.FieldsSeq(rules) {
		rule := grammar.Rule{Left: symbol(rune(text[0]))}
		for _, r := range text[2:] {
			rule.Right = append(rule.Right, symbol(r))
		}
		g.Rules = append(g.Rules, rule)
	}
	return g
}

func show(g *grammar.Grammar) string {
	var rules []string
	for i, rule := range g.Rules {
		rules = append(rules, strings.TrimSuffix(g.RuleString(i)+" %prec "+rule.Prec, " %prec "))
	}
	return fmt.Sprint(strings.Join(rules, " ; "), g.Precedence)
}

func build(t testing.TB, g *grammar.Grammar, method lr.Method) *lr.Table {
	t.Helper()
	table, err := lr.Build(g, method, limit.DefaultStates)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func inputs(g *grammar.Grammar) [][]grammar.Symbol {
	return randomspec.Inputs(g, 8-len(g.Terminals))
}

func TestParsersAgreeWithTheGeneralOne(t *testing.T) {
	tried := map[lr.Method]int{}
	for g := range grammars(1, 500) {
		lalr := build(t, g, lr.LALR)
		chart := general.New(g, lalr).NewChart()
		for method := range lr.LR1 + 1 {
			table := build(t, g, method)
			if len(table.Conflicts) > 0 {
				continue
			}
			tried[method]++
			for _, input := range inputs(g) {
				rules, err := table.Parse(input)
				forest, want := chart.Parse(input)
				// Precedence can leave a prefix that nothing completes, and parsers may notice that at different places.
				if (err == nil) != (want == nil) || lalr.Settled == 0 && !sameError(err, want) {
					t.Fatalf("%s, %v on %s: %#v, want %#v", show(g), method, g.Form(input), err, want)
				}
				if err == nil && !reflect.DeepEqual(slices.Collect(forest.LeftParses()), [][]int32{parse.FromRight(g, rules).Left()}) {
					t.Fatalf("%s, %v on %s: right parse %v", show(g), method, g.Form(input), rules)
				}
			}
		}
	}
	if tried[lr.LR0] < 20 || tried[lr.SLR] <= tried[lr.LR0] || tried[lr.LALR] <= tried[lr.SLR] {
		t.Errorf("the methods were hardly told apart: %v", tried)
	}
}

func sameError(a, b error) bool {
	x, _ := errors.AsType[*parse.SyntaxError](a)
	y, _ := errors.AsType[*parse.SyntaxError](b)
	return x == y || x != nil && y != nil && x.At == y.At && x.CanEnd == y.CanEnd && slices.Equal(x.Expected, y.Expected)
}

// merged returns the lookaheads of each item, by the core of its state.
func merged(table *lr.Table) map[string]grammar.TerminalSet {
	sets := map[string]grammar.TerminalSet{}
	for s := range lr.State(table.States()) {
		var core []string
		for _, item := range table.Items(s) {
			core = append(core, fmt.Sprint(item.Rule, item.Dot))
		}
		slices.Sort(core)
		add := func(key string, lookaheads grammar.TerminalSet) {
			if key = fmt.Sprint(core, key); sets[key] == nil {
				sets[key] = table.Grammar.NewSet()
			}
			sets[key].AddAll(lookaheads)
		}
		for _, item := range table.Items(s) {
			add(fmt.Sprint("item ", item.Rule, item.Dot), item.Lookaheads)
		}
		for _, r := range table.Reductions(s) {
			add(fmt.Sprint("reduce ", r.Rule), r.On)
		}
	}
	return sets
}

func TestLALRIsMergedLR1(t *testing.T) {
	for g := range grammars(2, 400) {
		g.Precedence = nil
		if lalr, lr1 := merged(build(t, g, lr.LALR)), merged(build(t, g, lr.LR1)); !reflect.DeepEqual(lalr, lr1) {
			t.Fatalf("%s:\n%v\n%v", show(g), lalr, lr1)
		}
	}
}

// canonicalStates counts the sets of LR(1) items as the book finds them, an item for each lookahead.
func canonicalStates(g *grammar.Grammar) int {
	type item struct{ rule, dot, lookahead int }
	g, _ = g.Reduced()
	rules, sets := append(slices.Clip(g.Rules), grammar.Rule{Right: []grammar.Symbol{g.Start}}), g.Sets()
	seen := map[string]bool{}
	for queue := [][]item{{{len(g.Rules), 0, int(g.End())}}}; len(queue) > 0; queue = queue[1:] {
		items := queue[0]
		slices.SortFunc(items, func(a, b item) int { return cmp.Or(a.rule-b.rule, a.dot-b.dot, a.lookahead-b.lookahead) })
		if seen[fmt.Sprint(items)] {
			continue
		}
		seen[fmt.Sprint(items)] = true
		moved := map[grammar.Symbol][]item{}
		for i := 0; i < len(items); i++ {
			it := items[i]
			rest, first := rules[it.rule].Right[it.dot:], g.NewSet()
			if len(rest) == 0 {
				continue
			}
			moved[rest[0]] = append(moved[rest[0]], item{it.rule, it.dot + 1, it.lookahead})
			sets.FirstOf(first, append(slices.Clip(rest[1:]), grammar.T(it.lookahead)))
			for r, rule := range g.Rules {
				for b := range first.All() {
					if rule.Left == rest[0] && !slices.Contains(items, item{r, 0, int(b)}) {
						items = append(items, item{r, 0, int(b)})
					}
				}
			}
		}
		queue = slices.AppendSeq(queue, maps.Values(moved))
	}
	return len(seen)
}

func TestLR1HasTheBooksStates(t *testing.T) {
	for g := range grammars(8, 150) {
		g.Precedence = nil
		if got, want := build(t, g, lr.LR1).States(), canonicalStates(g); got != want {
			t.Fatalf("%s: %d states, want %d", show(g), got, want)
		}
	}
}

func TestInLR1AgreesWithTheWholeTable(t *testing.T) {
	all := slices.AppendSeq([]*grammar.Grammar{read("S:aAd S:bBd S:aBe S:bAe A:c B:c"), read("S:aXd S:bYd S:aYe S:bXe X:fA Y:fB A:cN B:c N:")}, grammars(3, 1500))
	for _, g := range all {
		lalr, lr1 := build(t, g, lr.LALR), build(t, g, lr.LR1)
		// Walk both automata to find each LR(1) state's LALR(1) state.
		core := map[lr.State]lr.State{0: 0}
		for queue := []lr.State{0}; len(queue) > 0; queue = queue[1:] {
			for _, next := range lr1.Transitions(queue[0]) {
				if _, seen := core[next.To]; !seen {
					core[next.To], _ = lalr.Goto(core[queue[0]], next.On)
					queue = append(queue, next.To)
				}
			}
		}
		got, err := lalr.InLR1(lalr.Conflicts, limit.DefaultStates)
		for i, c := range lalr.Conflicts {
			want := slices.ContainsFunc(lr1.Conflicts, func(d lr.Conflict) bool { return core[d.State] == c.State && d.On == c.On })
			if err != nil || got[i] != want {
				t.Fatalf("%s: conflict %v: %v, %v", show(g), c, got, err)
			}
		}
	}
}

func TestEndlessReductionsAreAnError(t *testing.T) {
	for rules, input := range map[string][]grammar.Symbol{"S:ASb S:c A:": {1}, "S:Ab A:A A:c": {1, 0}} {
		g := read(rules)
		g.Precedence = []grammar.Level{{Names: []string{"b", "c"}}}
		g.Rules[1].Prec, g.Rules[2].Prec = "c", "c"
		table := build(t, g, lr.LALR)
		if _, err := table.Parse(input); len(table.Conflicts) > 0 || !table.MayLoop || err == nil {
			t.Errorf("%s: conflicts %v, MayLoop %v, error %v", rules, table.Conflicts, table.MayLoop, err)
		}
	}
}

func TestStatesAreLimited(t *testing.T) {
	g := read("S:L=R S:R L:*R L:i R:L")
	if _, err := lr.Build(g, lr.LR1, 13); !limit.Reached(err) {
		t.Errorf("13 states: %v", err)
	}
	if _, err := lr.Build(g, lr.LR1, 14); err != nil {
		t.Errorf("14 states: %v", err)
	}
}

func TestAMillionNestedBrackets(t *testing.T) {
	const depth = 1_000_000
	table := build(t, read("S:(S) S:a"), lr.LALR)
	input := slices.Concat(slices.Repeat([]grammar.Symbol{0}, depth), []grammar.Symbol{2}, slices.Repeat([]grammar.Symbol{1}, depth))
	if rules, err := table.Parse(input); err != nil || len(rules) != depth+1 {
		t.Errorf("%d rules, %v", len(rules), err)
	}
}

// BenchmarkLALR builds the table of 1,000 statements over an expression grammar of 20 levels.
func BenchmarkLALR(b *testing.B) {
	g := &grammar.Grammar{Start: grammar.N(0), Nonterminals: make([]string, 22)}
	for i := range 300 {
		g.Terminals = append(g.Terminals, alphabet.Literal(fmt.Sprint("t", i)))
	}
	add := func(left int, right ...grammar.Symbol) {
		g.Rules = append(g.Rules, grammar.Rule{Left: grammar.N(left), Right: right})
	}
	for i := range 1000 {
		add(0, grammar.T(200+i%100), grammar.T(200+i/100), grammar.N(1), grammar.T(199))
	}
	for level := 1; level <= 20; level++ {
		add(level, grammar.N(level), grammar.T(level), grammar.N(level+1))
		add(level, grammar.N(level+1))
	}
	for i := range 100 {
		add(21, grammar.T(50+i), grammar.N(1), grammar.T(0))
	}
	add(21, grammar.T(198))
	for b.Loop() {
		build(b, g, lr.LALR)
	}
}
