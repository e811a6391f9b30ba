package linear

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
	"example.com/workbench/formal/sdts"
)

// The kinds of random scheme, each with more freedom than the one before.
const (
	postfixScheme = iota
	simpleScheme
	permutingScheme
	schemeWithActions
	postfixWithActions // but with its nonterminals first
)

func randomScheme(random *rand.Rand, kind int) *sdts.Scheme {
	g := &grammar.Grammar{Terminals: testAlphabet(), Nonterminals: []string{"S", "A", "B"}, Start: grammar.N(0)}
	s := &sdts.Scheme{Grammar: g}
	for i := range 4 + random.IntN(4) {
		rule := grammar.Rule{Left: grammar.N(i % 3)}
		var output alphabet.Output
		var tokens []int
		for at := range random.IntN(5) {
			symbol := pick(random, 0, 1, tokenN, grammar.N(random.IntN(3)), grammar.N(random.IntN(3)))
			if rule.Right = append(rule.Right, symbol); symbol == tokenN {
				tokens = append(tokens, at)
			}
			if !symbol.IsTerminal() || symbol == tokenN && (kind == postfixScheme || random.IntN(4) > 0) {
				output = append(output, alphabet.Copy(at))
			}
		}
		for range random.IntN(3) {
			at := len(output)
			if kind != postfixScheme {
				at = random.IntN(at + 1)
			}
			output = slices.Insert(output, at, randomText(random))
		}
		if kind >= permutingScheme && len(tokens) > 0 && random.IntN(2) == 0 {
			output = append(output, alphabet.Copy(pick(random, tokens...)))
		}
		for kind >= schemeWithActions && random.IntN(2) == 0 {
			output = append(output, alphabet.Item{Kind: alphabet.ActionItem, Action: random.IntN(3), Args: tokens[:random.IntN(len(tokens)+1)]})
		}
		if kind >= permutingScheme && random.IntN(2) == 0 {
			random.Shuffle(len(output), func(i, j int) { output[i], output[j] = output[j], output[i] })
		}
		if kind == postfixWithActions {
			place := func(item alphabet.Item) int {
				if item.Kind == alphabet.CopyItem && !rule.Right[item.At].IsTerminal() {
					return item.At
				}
				return len(rule.Right)
			}
			slices.SortStableFunc(output, func(a, b alphabet.Item) int { return place(a) - place(b) })
		}
		g.Rules, s.Outputs = append(g.Rules, rule), append(s.Outputs, output)
	}
	if g.Augmented = random.IntN(4) == 0; g.Augmented {
		g.Nonterminals, g.Start = append(g.Nonterminals, "S'"), grammar.N(3)
		g.Rules = slices.Insert(g.Rules, 0, grammar.Rule{Left: g.Start, Right: []grammar.Symbol{grammar.N(0)}})
		s.Outputs = slices.Insert(s.Outputs, 0, alphabet.Output{alphabet.Copy(0), randomText(random)})
	}
	return s
}

// A derivation is the rules of a leftmost derivation, and its sentence.
type derivation struct{ rules, input []int32 }

// derivationsUpTo tries all leftmost derivations, and keeps those of sentences up to a length.
func derivationsUpTo(g *grammar.Grammar, length int) (all []derivation) {
	shortest := g.Shortest()
	productive := g.Productive()
	var expand func(d derivation, rest []grammar.Symbol)
	expand = func(d derivation, rest []grammar.Symbol) {
		least := len(d.input)
		for _, symbol := range rest {
			if !symbol.IsTerminal() && !productive[symbol.Index()] {
				return
			}
			least += len(shortest.Append(nil, symbol))
		}
		switch {
		case least > length:
		case len(rest) == 0:
			all = append(all, d)
		case rest[0].IsTerminal():
			expand(derivation{d.rules, append(slices.Clip(d.input), int32(rest[0]))}, rest[1:])
		default:
			for i, rule := range g.Rules {
				if rule.Left == rest[0] {
					expand(derivation{append(slices.Clip(d.rules), int32(i)), d.input}, slices.Concat(rule.Right, rest[1:]))
				}
			}
		}
	}
	expand(derivation{}, []grammar.Symbol{g.Start})
	return all
}

// randomDerivation prefers rules that recurse, and reports false if it does not end soon enough.
func randomDerivation(random *rand.Rand, g *grammar.Grammar, size int) (d derivation, ended bool) {
	rulesOf := g.RulesOf()
	for pending := []grammar.Symbol{g.Start}; len(pending) > 0; {
		symbol := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; symbol.IsTerminal() {
			d.input = append(d.input, int32(symbol))
			continue
		}
		rule := pick(random, rulesOf[symbol.Index()]...)
		for range 4 {
			if recurses := slices.ContainsFunc(g.Rules[rule].Right, func(s grammar.Symbol) bool { return !s.IsTerminal() }); recurses != (len(d.rules) < size) {
				rule = pick(random, rulesOf[symbol.Index()]...)
			}
		}
		if d.rules = append(d.rules, int32(rule)); len(d.rules) > 10*size {
			return d, false
		}
		for _, s := range slices.Backward(g.Rules[rule].Right) {
			pending = append(pending, s)
		}
	}
	return d, true
}

// outputOf applies the definition of a scheme's translation to a derivation.
func outputOf(s *sdts.Scheme, d derivation) []string {
	tree := parse.FromLeft(s.Grammar, d.rules)
	var symbols []string
	var visit func(parse.Node)
	visit = func(node parse.Node) {
		for _, item := range s.Outputs[node.Rule] {
			if item.Kind == alphabet.CopyItem && !tree.Nodes[node.Child(item.At)].Symbol.IsTerminal() {
				visit(tree.Nodes[node.Child(item.At)])
			} else {
				symbols = append(symbols, symbolOf(item, d.input, func(at int) int { return int(tree.Nodes[node.Child(at)].Token) }))
			}
		}
	}
	visit(tree.Nodes[parse.Root])
	return symbols
}

func TestSchemesAgreeWithTheirDerivations(t *testing.T) {
	const length = 4
	random, lexicon, inputs := rand.New(rand.NewPCG(5, 6)), lexiconOf(t, testAlphabet()), inputsUpTo(length)
	for round := 0; round < 400; {
		kind, separator := round%5, randomSeparator(random)
		s := randomScheme(random, kind)
		table, err := lr.Build(s.Grammar, lr.LALR, 1000)
		if err != nil || len(table.Conflicts) > 0 || slices.Contains(s.Useful(), false) {
			continue
		}
		round++
		translator := randomTranslator(random, ForScheme(s, table, lexicon, separator), kind >= schemeWithActions)
		derivations := derivationsUpTo(s.Grammar, length)
		for _, input := range inputs {
			if slices.ContainsFunc(derivations, func(d derivation) bool { return slices.Equal(d.input, input) }) {
				continue
			}
			if got, ok := translate(translator, textOf(input)); ok {
				t.Fatalf("%+v %v: %q gives %q, but is no sentence", s.Rules, s.Outputs, textOf(input), got)
			}
			checkSyntaxError(t, translator, table, input)
		}
		for _, size := range []int{10, 30, 100, 1500} {
			if d, ended := randomDerivation(random, s.Grammar, size); ended {
				derivations = append(derivations, d)
			}
		}
		for _, d := range derivations {
			if got, ok := translate(translator, textOf(d.input)); !ok || got != join(outputOf(s, d), separator) {
				t.Fatalf("%+v %v: %q gives %q, %v, want %q", s.Rules, s.Outputs, textOf(d.input), got, ok, join(outputOf(s, d), separator))
			}
		}
	}
}

func checkSyntaxError(t *testing.T, translator *Translator, table *lr.Table, input []int32) {
	t.Helper()
	var symbols []grammar.Symbol
	for _, terminal := range input {
		symbols = append(symbols, grammar.Symbol(terminal))
	}
	_, err := table.Parse(symbols)
	want, _ := errors.AsType[*parse.SyntaxError](err)
	got, ok := translator.Explain(textOf(input))
	if !ok || got.Start != len(textOf(input[:want.At])) || fmt.Sprint(got.Expected) != fmt.Sprint(want.Expected) || got.CanEnd != want.CanEnd {
		t.Fatalf("%+v: %q is explained by %+v, %v, want %+v", table.Grammar.Rules, textOf(input), got, ok, want)
	}
}

// programOf compiles rules such as "E -> E + T => E T +", in which no symbol
// stands twice. Capitals are nonterminals, and id is a token.
func programOf(t testing.TB, rules ...string) *Program {
	t.Helper()
	g := &grammar.Grammar{Start: grammar.N(0), Terminals: alphabet.Alphabet{{Name: "id", Pattern: "[a-z][a-z0-9]*"}}}
	s := &sdts.Scheme{Grammar: g}
	symbol := func(name string) grammar.Symbol {
		if 'A' <= name[0] && name[0] <= 'Z' {
			if !slices.Contains(g.Nonterminals, name) {
				g.Nonterminals = append(g.Nonterminals, name)
			}
			return grammar.N(slices.Index(g.Nonterminals, name))
		}
		if !slices.Contains(g.Terminals.Names(), name) {
			g.Terminals = append(g.Terminals, alphabet.Literal(name))
		}
		return grammar.T(slices.Index(g.Terminals.Names(), name))
	}
	for _, text := range rules {
		input, written, _ := strings.Cut(text, "=>")
		names := strings.Fields(input)
		rule, output := grammar.Rule{Left: symbol(names[0])}, alphabet.Output{}
		for _, name := range names[2:] {
			rule.Right = append(rule.Right, symbol(name))
		}
		for _, name := range strings.Fields(written) {
			if at := slices.Index(names[2:], name); at >= 0 && rule.Right[at] <= 0 {
				output = append(output, alphabet.Copy(at))
			} else {
				output = append(output, alphabet.Text(name))
			}
		}
		g.Rules, s.Outputs = append(g.Rules, rule), append(s.Outputs, output)
	}
	table, err := lr.Build(g, lr.LALR, 1_000_000)
	if err != nil || len(table.Conflicts) > 0 {
		t.Fatalf("the grammar is not LALR(1): %v", err)
	}
	return ForScheme(s, table, lexiconOf(t, g.Terminals), " ")
}

// expressions returns the scheme from infix to the form in which a, b and o stand for operands and operator.
func expressions(t testing.TB, form string) *Program {
	binary := func(a, o, b string) string {
		return fmt.Sprintf("%s -> %s %s %s => %s", a, a, o, b, strings.NewReplacer("a", a, "o", o, "b", b).Replace(form))
	}
	return programOf(t, binary("E", "+", "T"), binary("E", "-", "T"), "E -> T => T",
		binary("T", "*", "F"), binary("T", "/", "F"), "T -> F => F", "F -> ( E ) => E", "F -> id => id")
}

func TestDeepNesting(t *testing.T) {
	const depth = 200_000
	text := []byte(strings.Repeat("(x+", depth) + "y" + strings.Repeat(")", depth))
	for form, want := range map[string]string{
		"a b o": strings.Repeat("x ", depth) + "y" + strings.Repeat(" +", depth),
		"o a b": strings.Repeat("+ x ", depth) + "y",
		"b o a": "y" + strings.Repeat(" + x", depth),
	} {
		if got, ok := translate(expressions(t, form).NewTranslator(nil), text); !ok || got != want {
			t.Errorf("%s: %v, with %d bytes for %d", form, ok, len(got), len(want))
		}
	}
}

func TestALongRuleAndALongCascade(t *testing.T) {
	const n = 50_000
	translator := programOf(t, "S -> "+strings.Repeat("+ ", 2*longestWait)+"L => L", "L -> id L => L id", "L -> =>").NewTranslator(nil)
	got, ok := translate(translator, []byte(strings.Repeat("+", 2*longestWait)+strings.Repeat("a b ", n)))
	if !ok || got+" " != strings.Repeat("b a ", n) || !translator.givenUp() {
		t.Errorf("%v, with %d bytes; table given up: %v", ok, len(got), translator.givenUp())
	}
}

func TestMoreTerminalsThanColumns(t *testing.T) {
	rules, text, want := []string{"S -> S W => W S", "S -> =>"}, "", ""
	for i := range 3 * widestRow {
		rules, text, want = append(rules, fmt.Sprintf("W -> %d => w%d", i, i)), fmt.Sprint(text, " ", i), fmt.Sprint(" w", i, want)
	}
	translator := programOf(t, rules...).NewTranslator(nil)
	for range 2 {
		if got, ok := translate(translator, []byte(text)); !ok || got != want[1:] {
			t.Errorf("got %q, %v", got, ok)
		}
	}
}

func TestAnExponentialRunIsHandedOver(t *testing.T) {
	rules := []string{"S -> A0 id => A0", "A60 -> =>"}
	for i := range 60 {
		rules = append(rules, fmt.Sprintf("A%d -> A%d B%d => A%[2]d B%[2]d", i, i+1, i+1), fmt.Sprintf("B%d -> A%[1]d => A%[1]d", i+1))
	}
	translator := programOf(t, rules...).NewTranslator(nil)
	_, ok := translate(translator, []byte("x"))
	if _, explained := translator.Explain([]byte("x")); ok || explained {
		t.Errorf("translated: %v, explained: %v", ok, explained)
	}
}

func BenchmarkExpressions(b *testing.B) {
	random := rand.New(rand.NewPCG(7, 8))
	var expression func(operands int) string
	expression = func(operands int) string {
		if operands == 1 {
			return pick(random, "a", "b", "x1", "y", "sum", "total")
		}
		left := 1 + random.IntN(operands-1)
		text := expression(left) + pick(random, "+", "-", "*", "/", " + ", " * ") + expression(operands-left)
		return pick(random, text, text, "("+text+")")
	}
	lines := make([][]byte, 20_000)
	for i := range lines {
		lines[i] = []byte(expression(5 + random.IntN(15)))
	}
	for _, form := range []struct{ name, form string }{{"postfix", "a b o"}, {"prefix", "o a b"}, {"mirrored", "b o a"}} {
		b.Run(form.name, func(b *testing.B) { benchmark(b, expressions(b, form.form), lines) })
	}
}

func benchmark(b *testing.B, p *Program, lines [][]byte) {
	translator, size := p.NewTranslator(nil), 0
	for i, line := range lines {
		lines[i], size = slices.Grow(line, short), size+len(line) // as in a batch, more follows a line
	}
	b.SetBytes(int64(size))
	b.ReportAllocs()
	var out []byte
	for b.Loop() {
		for _, line := range lines {
			var ok bool
			if out, ok = translator.Append(out[:0], line); !ok {
				b.Fatalf("%s is rejected", line)
			}
		}
	}
}
