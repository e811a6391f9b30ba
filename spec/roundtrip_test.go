package spec_test

import (
	"cmp"
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/workbench/examples"
	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/codetext"
	"example.com/workbench/spec"
)

var rounds = flag.Int("rounds", 1000, "how many random specs the round trip tries")

// roundTrip writes a spec, reads it again, and insists that nothing has changed.
func roundTrip(t *testing.T, s *spec.Spec) (again *spec.Spec, text string) {
	t.Helper()
	var b strings.Builder
	if err := spec.Write(&b, s); err != nil {
		t.Fatal(err)
	}
	again, err := spec.Read(spec.Source{Name: "written.yaml", Text: b.String()})
	if err != nil {
		t.Fatalf("%v\nin:\n%s", err, &b)
	}
	if s.Machine != nil && !slices.ContainsFunc(again.Machine.Input, alphabet.Terminal.IsClass) {
		plain := *s
		plain.Machine, _ = s.Machine.Disjoint()
		s = &plain
	}
	if want, got := meaning(s), meaning(again); got != want {
		t.Fatalf("it reads back as\n%s\nand not as\n%s\nfrom:\n%s", got, want, &b)
	}
	return again, b.String()
}

// meaning writes all that decides how a spec behaves, without the names that do not.
func meaning(s *spec.Spec) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s %q %q prelude %q\n", s.Kind, s.Name, s.Description, s.Prelude.Text)
	if s.Skip != nil {
		fmt.Fprintf(&b, "skip %q\n", *s.Skip)
	}
	if !s.Kind.IsAcceptor() {
		fmt.Fprintf(&b, "separator %q\n", s.JoinedBy())
	}
	terminals := s.Terminals()
	var patterns []string
	for _, t := range slices.SortedStableFunc(slices.Values(terminals), func(a, b alphabet.Terminal) int { return a.Rank - b.Rank }) {
		if t.IsToken() && strings.HasSuffix(t.Pattern, "]+") {
			patterns = append(patterns, t.Pattern)
		}
	}
	fmt.Fprintf(&b, "tokens in order %q\n", patterns)
	for _, t := range terminals {
		if t.IsClass() {
			t.Pattern = t.Class.String()
		}
		fmt.Fprintf(&b, "terminal %q\n", cmp.Or(t.Pattern, regexp.QuoteMeta(t.Name)))
	}
	if s.Grammar != nil {
		grammarMeaning(&b, s)
	}
	if m := s.Machine; m != nil {
		fmt.Fprintln(&b, len(m.States), m.Start, m.Final, m.Accept, len(m.Stack), m.StackStart)
		for _, move := range m.Moves {
			fmt.Fprintln(&b, move.From, move.Read, move.Pop, move.To, move.Push, outputMeaning(s, move.Output))
		}
	}
	fmt.Fprintf(&b, "%q %v\n", s.Pattern.Text, s.Pattern.PlusIsUnion)
	for _, test := range s.Tests {
		fmt.Fprintf(&b, "test %q %q %v %v", test.Input, test.Outputs, test.Outputs == nil, test.Reject)
		if test.Output != nil {
			fmt.Fprintf(&b, " %q", *test.Output)
		}
	}
	return b.String()
}

func grammarMeaning(b *strings.Builder, s *spec.Spec) {
	g := s.Grammar
	fmt.Fprintln(b, len(g.Nonterminals), g.Start, g.Augmented)
	precedence := func(name string) string {
		if i := slices.Index(g.Terminals.Names(), name); i >= 0 {
			return fmt.Sprint("terminal ", i)
		}
		return name
	}
	for _, level := range g.Precedence {
		for _, name := range level.Names {
			fmt.Fprintf(b, "%d %q ", level.Associativity, precedence(name))
		}
		b.WriteByte('\n')
	}
	for i, rule := range g.Rules {
		fmt.Fprintf(b, "%v %v %q", rule.Left, rule.Right, precedence(rule.Prec))
		if s.Kind == spec.SDTS {
			b.WriteString(outputMeaning(s, s.Outputs[i]))
		}
		for j := 0; s.Kind.IsAttributed() && j < len(s.Code[i].Blocks); j++ {
			block := s.Code[i].Blocks[j]
			fmt.Fprintf(b, " %d %q", block.After, byPosition(block.Text, s.Code[i].Names, nil))
		}
		b.WriteByte('\n')
	}
	start := []string{g.Name(g.Start)}
	fmt.Fprintf(b, "%q %q\n", byPosition(s.Initial.Text, start, nil), byPosition(s.Result.Text, start, nil))
}

func outputMeaning(s *spec.Spec, output alphabet.Output) (text string) {
	for _, item := range output {
		if item.Kind == alphabet.ActionItem {
			item.Text = byPosition(s.Actions[item.Action].Text, s.Actions[item.Action].Params, item.Args)
		}
		text += fmt.Sprintf(" (%d %q %d)", item.Kind, item.Text, item.At)
	}
	return text
}

func byPosition(code string, names []string, positions []int) string {
	return codetext.Rename(code, func(name string) string {
		i := slices.Index(names, name)
		if i < 0 || name == "if" {
			return name
		}
		if positions != nil {
			i = positions[i]
		}
		return fmt.Sprint("$", i)
	})
}

func TestExamplesKeepTheirNamesWhenWritten(t *testing.T) {
	for _, example := range examples.All() {
		if !strings.HasSuffix(example.File, ".yaml") {
			continue
		}
		s := mustRead(t, example.Text)
		again, text := roundTrip(t, s)
		if !slices.Equal(again.Terminals().Names(), s.Terminals().Names()) || s.Grammar != nil && !slices.Equal(again.Grammar.Nonterminals, s.Grammar.Nonterminals) {
			t.Errorf("%s has other names:\n%s", example.File, text)
		}
		if _, twice := roundTrip(t, again); twice != text {
			t.Errorf("%s is written first as\n%s\nand then as\n%s", example.File, text, twice)
		}
	}
}

func TestRoundTripOfHostileNames(t *testing.T) {
	for seed := range *rounds {
		again, text := roundTrip(t, hostile{rand.New(rand.NewPCG(uint64(seed), 1))}.spec())
		if len(again.Warnings) > 0 {
			t.Fatalf("seed %d: %v\nin:\n%s", seed, spec.Diagnostics(again.Warnings), text)
		}
	}
}

// hostile makes specs whose names are all that the notation and YAML give a meaning to.
type hostile struct{ *rand.Rand }

func pick[T any](h hostile, choices ...T) T { return choices[h.IntN(len(choices))] }

func (h hostile) name() string {
	names := strings.Fields(`E E E E1 E_1 E₁ E' E'1 E'' E2 S S' T id id1 n n1 x k a b r' eps ε λ epsilon %empty %prec | || ' " \ \n '' -> --> => ::= → ⇒
		# // , ; ( ) [ ] { } < > = - + * ? ! & : ~ ^ . ∅ ① 0 1 10 1. (1) [1] <a> <a>' [a-z] [^a] {a,b} (p,q) a-b top.level _ null true if in left
		（ ， ’ ″ “ 。 ： 式 é δ E(1) $accept @1 << ... Ｓ`)
	names = append(names, " ", "\n", "\t", "\r", "\u00a0", "\u3000", "\u2028", "\x00", "\ufeff", "a b", "[q E q]", "[q ( q']", "[q | q]", "<noun phrase>", ": ", " #", "- ")
	if h.IntN(5) == 0 {
		return pick(h, names...) + pick(h, names...)
	}
	return pick(h, names...)
}

func (h hostile) names(count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = h.name()
	}
	return names
}

func (h hostile) terminals(overlap bool) alphabet.Alphabet {
	var terminals alphabet.Alphabet
	for _, name := range h.names(h.IntN(6)) {
		t := alphabet.Literal(name)
		switch first := 'Ā' + rune(4*len(terminals)); h.IntN(8) {
		case 0, 1:
			t.Pattern, t.Rank = "["+string(first)+"'\\\\]+", int(first)*7%11
		case 2:
			class := alphabet.NewClass(alphabet.Range{Lo: first, Hi: first + 2})
			if overlap {
				for _, c := range h.name() + h.name() {
					class = class.Union(alphabet.Class{{Lo: c, Hi: c}})
				}
				class = pick(h, class, class.Complement())
			}
			t = alphabet.OfClass(class)
		}
		if !slices.ContainsFunc(terminals, func(u alphabet.Terminal) bool {
			return u.Name == t.Name && (u.IsLiteral() == t.IsLiteral() || !overlap)
		}) {
			terminals = append(terminals, t)
		}
	}
	return terminals
}

func (h hostile) spec() *spec.Spec {
	s := &spec.Spec{Kind: pick(h, spec.Grammar, spec.SDTS, spec.SDTS, spec.SDD, spec.SDT, spec.FA, spec.FST, spec.PDA, spec.PDT, spec.Regex)}
	s.Name = strings.TrimSpace(strings.Join(h.names(h.IntN(3)), ""))
	s.Skip, s.Separator = pick(h, nil, new(""), new(`[ '#]+`)), pick(h, nil, new(""), new(h.name()))
	s.Prelude.Text = pick(h, "", "k = 1", "def f(x):\n    return '\u00a0' + x\n\nk = \"（\"")
	for range h.IntN(3) {
		s.Tests = append(s.Tests, pick(h, spec.Test{Input: h.name(), Reject: true}, spec.Test{Output: new(h.name())}, spec.Test{Input: h.name(), Outputs: h.names(h.IntN(3))}))
	}
	switch s.Kind {
	case spec.Regex:
		s.Pattern = spec.Pattern{Text: strings.Join(h.names(h.IntN(4)), ""), PlusIsUnion: h.IntN(2) == 0}
	case spec.FA, spec.FST, spec.PDA, spec.PDT:
		h.addMachine(s)
	default:
		h.addGrammar(s)
	}
	if (s.Kind == spec.SDTS || s.Kind == spec.FST) && h.IntN(4) == 0 {
		s.OutputAlphabet = h.names(h.IntN(3))
	}
	return s
}

func (h hostile) addGrammar(s *spec.Spec) {
	g := &grammar.Grammar{Terminals: h.terminals(false), Nonterminals: h.names(1 + h.IntN(4))}
	nonterminal := func() grammar.Symbol { return grammar.N(h.IntN(len(g.Nonterminals))) }
	s.Grammar, g.Start = g, nonterminal()
	levels := slices.Compact(slices.Sorted(slices.Values(append(g.Terminals.Names(), h.name()))))
	for _, name := range levels[:h.IntN(len(levels)+1)*h.IntN(2)] {
		g.Precedence = append(g.Precedence, grammar.Level{Associativity: grammar.Associativity(h.IntN(4)), Names: []string{name}})
	}
	for range h.IntN(6) {
		rule := grammar.Rule{Left: nonterminal()}
		for range h.IntN(5) {
			if rule.Right = append(rule.Right, nonterminal()); len(g.Terminals) > 0 && h.IntN(3) > 0 {
				rule.Right[len(rule.Right)-1] = grammar.T(h.IntN(len(g.Terminals)))
			}
		}
		if len(g.Precedence) > 0 && h.IntN(3) == 0 {
			rule.Prec = pick(h, g.Precedence...).Names[0]
		}
		g.Rules = append(g.Rules, rule)
	}
	if h.IntN(4) == 0 {
		first := grammar.Rule{Left: grammar.N(len(g.Nonterminals)), Right: []grammar.Symbol{g.Start}}
		g.Nonterminals, g.Rules = append(g.Nonterminals, pick(h, "S'", h.name())), append([]grammar.Rule{first}, g.Rules...)
		g.Start, g.Augmented = first.Left, h.IntN(2) == 0
	}
	for _, rule := range g.Rules {
		if s.Kind == spec.SDTS {
			s.Outputs = append(s.Outputs, h.output(s, rule.Right))
		} else if s.Kind.IsAttributed() {
			s.Code = append(s.Code, h.code(rule))
		}
	}
}

func (h hostile) code(rule grammar.Rule) spec.RuleCode {
	var code spec.RuleCode
	for at := range len(rule.Right) + 1 {
		code.Names = append(code.Names, fmt.Sprint("X", at))
	}
	for at := range len(rule.Right) + 1 {
		if h.IntN(3) == 0 {
			text := fmt.Sprintf(pick(h, "%s.v = %s.v", "if %s.v:\n    emit('}', %s.v)", "emit(%s.v, {1: %s.v}) # }"), pick(h, code.Names...), pick(h, code.Names...))
			code.Blocks = append(code.Blocks, spec.Block{Code: spec.Code{Text: text}, After: at})
		}
	}
	return code
}

func (h hostile) output(s *spec.Spec, in []grammar.Symbol) (output alphabet.Output) {
	for at, symbol := range in {
		if !symbol.IsTerminal() {
			output = append(output, alphabet.Copy(at))
			continue
		}
		for range h.IntN(3) {
			output = append(output, alphabet.Echo(s.Terminals()[symbol], at))
		}
		if h.IntN(8) == 0 {
			output = append(output, alphabet.Item{Kind: alphabet.ActionItem, Action: len(s.Actions), Args: []int{at}})
			s.Actions = append(s.Actions, spec.Action{Code: spec.Code{Text: pick(h, "n.text", "f(n.text + k + n1, '|')", "[\n  n.text, # }\n]")}, Params: []string{"n"}})
		}
	}
	for _, name := range h.names(h.IntN(3)) {
		output = append(output, alphabet.Text(name))
	}
	if h.IntN(2) == 0 {
		h.Shuffle(len(output), func(i, j int) { output[i], output[j] = output[j], output[i] })
	}
	return output
}

func (h hostile) addMachine(s *spec.Spec) {
	m := &machine.Machine{States: h.names(1 + h.IntN(4)), Input: h.terminals(true)}
	s.Machine = m
	state := func() machine.State { return machine.State(h.IntN(len(m.States))) }
	stack := func() (symbols []machine.StackSymbol) {
		for range h.IntN(3) * min(len(m.Stack), 1) {
			symbols = append(symbols, machine.StackSymbol(h.IntN(len(m.Stack))))
		}
		return symbols
	}
	if s.Kind == spec.PDA || s.Kind == spec.PDT {
		m.Stack, m.Accept = h.names(h.IntN(4)), machine.Acceptance(h.IntN(2))
	}
	m.Start, m.StackStart = state(), stack()
	for range m.States {
		m.Final = append(m.Final, h.IntN(2) == 0)
	}
	for range h.IntN(6) {
		move := machine.Move{From: state(), To: state(), Pop: stack(), Push: stack()}
		var read []grammar.Symbol
		for range h.IntN(3) * min(len(m.Input), 1) {
			t := h.IntN(len(m.Input))
			move.Read, read = append(move.Read, int32(t)), append(read, grammar.T(t))
		}
		if !s.Kind.IsAcceptor() {
			move.Output = h.output(s, read)
		}
		m.Moves = append(m.Moves, move)
	}
}

func mustRead(t testing.TB, text string) *spec.Spec {
	t.Helper()
	s, err := spec.Read(spec.Source{Name: "spec.yaml", Text: text})
	if err != nil {
		t.Fatalf("%v\nin:\n%s", err, text)
	}
	return s
}
