package engine

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/equiv"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/machine"
	"example.com/workbench/formal/sdts"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/randomspec"
	"example.com/workbench/spec"
)

// equivSeeds returns how many random pairs to try: EQUIV_SEEDS, or a few.
func equivSeeds(few int) uint64 {
	if n, err := strconv.ParseUint(os.Getenv("EQUIV_SEEDS"), 10, 64); err == nil {
		return n
	}
	return uint64(few)
}

func yamlOf(t *testing.T, s *spec.Spec) string {
	t.Helper()
	var text bytes.Buffer
	if err := spec.Write(&text, s); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// throughFile returns a spec as it loads from its file, with nothing of where it came from.
func throughFile(t *testing.T, s *spec.Spec) *Model {
	t.Helper()
	text := yamlOf(t, s)
	m, err := Load("random.yaml", []byte(text), OpenOptions{Limits: limit.Default()})
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return m
}

// A behaviour gives, for each accepted text, its outputs of at most longestOutput characters, or nil if there are too many to list.
type behaviour map[string][]string

const longestOutput = 9

func shortTexts(m *Model) []string {
	if !slices.ContainsFunc(m.Spec.Terminals(), alphabet.Terminal.IsToken) {
		return randomspec.Words(6)
	}
	texts := []string{""}
	for i := 0; len(texts[i]) < 4; i++ {
		texts = append(texts, texts[i]+"a", texts[i]+"b", texts[i]+"c")
	}
	return texts
}

func bruteForce(t *testing.T, m *Model, texts []string) behaviour {
	t.Helper()
	plan, err := m.Plan(RunOptions{All: true, Max: 12, Separator: new("")})
	if err != nil {
		t.Fatal(err)
	}
	runner, b := plan.NewRunner(), behaviour{}
	for _, text := range texts {
		if result := runner.Run([]byte(text)); result.Accepted {
			short := slices.DeleteFunc(result.Outputs, func(output string) bool { return len(output) > longestOutput && result.Truncated })
			if b[text] = short; result.Truncated && len(short) == 12 {
				b[text] = nil
			}
		}
	}
	return b
}

// firstDifference returns the shortest text on which two behaviours are known to differ.
func firstDifference(a, b behaviour, texts []string) (string, bool) {
	for _, text := range texts {
		x, inA := a[text]
		y, inB := b[text]
		if inA != inB || x != nil && y != nil && !slices.Equal(x, y) {
			return text, true
		}
	}
	return "", false
}

func randomOriginal(t *testing.T, r *rand.Rand) *Model {
	for {
		s := &spec.Spec{Kind: spec.SDTS}
		switch kind := r.IntN(10); {
		case kind < 3:
			s.Kind, s.Machine = []spec.Kind{spec.FST, spec.PDT, spec.PDT}[kind], randomspec.Machine(r, kind > 0)
		case kind < 5:
			s.Kind, s.Grammar = spec.Grammar, randomspec.Grammar(r)
		default:
			scheme := randomspec.Scheme(r)
			s.Grammar, s.Outputs = scheme.Grammar, scheme.Outputs
			embellish(r, scheme)
		}
		if m := throughFile(t, s); len(bruteForce(t, m, randomspec.Words(4))) >= 3 {
			return m
		}
	}
}

// embellish sometimes adds a token that is copied, an alphabet that overlaps, or precedence.
func embellish(r *rand.Rand, s *sdts.Scheme) {
	switch r.IntN(6) {
	case 0:
		s.Terminals[1] = alphabet.Terminal{Name: "tok", Pattern: "[bc]"}
		for i, rule := range s.Rules {
			for at, symbol := range rule.Right {
				if symbol == grammar.T(1) && r.IntN(3) > 0 {
					later := slices.IndexFunc(s.Outputs[i], func(item alphabet.Item) bool { return item.Kind == alphabet.CopyItem && item.At > at })
					if later < 0 {
						later = len(s.Outputs[i])
					}
					s.Outputs[i] = slices.Insert(s.Outputs[i], later, alphabet.Copy(at))
				}
			}
		}
	case 1:
		for _, output := range s.Outputs {
			for i := range output {
				output[i].Text = strings.ReplaceAll(output[i].Text, "x", "a")
			}
		}
	case 2:
		for _, name := range []string{"a", "b"} {
			s.Precedence = append(s.Precedence, grammar.Level{Associativity: grammar.Associativity(r.IntN(3)), Names: []string{name}})
		}
	}
}

// editable returns a deep copy of a spec that has rules or moves.
func editable(s *spec.Spec) *spec.Spec {
	d := s.Derive(s.Kind)
	if s.Machine != nil {
		m := *s.Machine
		m.Moves, m.Final, m.States, m.Stack = slices.Clone(m.Moves), slices.Clone(m.Final), slices.Clone(m.States), slices.Clone(m.Stack)
		d.Machine = &m
		return d
	}
	g := *s.Grammar
	g.Rules, g.Nonterminals, g.Augmented = slices.Clone(g.Rules), slices.Clone(g.Nonterminals), false
	d.Grammar, d.Outputs = &g, slices.Clone(s.Scheme().Outputs)
	return d
}

func addRule(s *spec.Spec, left grammar.Symbol, right []grammar.Symbol, output alphabet.Output) {
	s.Grammar.Rules, s.Outputs = append(s.Grammar.Rules, grammar.Rule{Left: left, Right: right}), append(s.Outputs, output)
}

func dropRule(s *spec.Spec, i int) {
	s.Grammar.Rules, s.Outputs = slices.Delete(s.Grammar.Rules, i, i+1), slices.Delete(s.Outputs, i, i+1)
}

func addNonterminal(g *grammar.Grammar) grammar.Symbol {
	g.Nonterminals = append(g.Nonterminals, "New"+strings.Repeat("x", len(g.Nonterminals)))
	return grammar.N(len(g.Nonterminals) - 1)
}

func disguise(r *rand.Rand, s *spec.Spec) {
	rename := func(names []string, stem string) {
		for i, number := range r.Perm(len(names)) {
			names[i] = fmt.Sprintf("%s%dx", stem, number)
		}
	}
	if m := s.Machine; m != nil {
		rename(m.States, "state")
		rename(m.Stack, "Sym")
		r.Shuffle(len(m.Moves), func(i, j int) { m.Moves[i], m.Moves[j] = m.Moves[j], m.Moves[i] })
		return
	}
	rename(s.Grammar.Nonterminals, "N")
	r.Shuffle(len(s.Outputs), func(i, j int) {
		s.Grammar.Rules[i], s.Grammar.Rules[j], s.Outputs[i], s.Outputs[j] = s.Grammar.Rules[j], s.Grammar.Rules[i], s.Outputs[j], s.Outputs[i]
	})
}

// somePlace returns a rule and the position of a nonterminal in it.
func somePlace(r *rand.Rand, g *grammar.Grammar) (rule, at int, found bool) {
	for _, rule := range r.Perm(len(g.Rules)) {
		for _, at := range r.Perm(len(g.Rules[rule].Right)) {
			if !g.Rules[rule].Right[at].IsTerminal() {
				return rule, at, true
			}
		}
	}
	return 0, 0, false
}

func inlineOnce(r *rand.Rand, s *spec.Spec) {
	i, at, found := somePlace(r, s.Grammar)
	if !found {
		return
	}
	outer, output := s.Grammar.Rules[i], s.Outputs[i]
	for _, j := range s.Grammar.RulesOf()[outer.Right[at].Index()] {
		inner := s.Grammar.Rules[j].Right
		place := slices.IndexFunc(output, func(item alphabet.Item) bool { return item.Kind == alphabet.CopyItem && item.At == at })
		moved := output.Moved(func(p int) int { return p + min(max(p-at, 0), 1)*(len(inner)-1) })
		addRule(s, outer.Left, slices.Concat(outer.Right[:at], inner, outer.Right[at+1:]),
			slices.Replace(moved, place, place+1, s.Outputs[j].Moved(func(p int) int { return p + at })...))
	}
	dropRule(s, i)
}

func addUnit(r *rand.Rand, s *spec.Spec) {
	i, between := r.IntN(len(s.Outputs)), addNonterminal(s.Grammar)
	addRule(s, s.Grammar.Rules[i].Left, []grammar.Symbol{between}, alphabet.Output{alphabet.Copy(0)})
	s.Grammar.Rules[i].Left = between
}

func addUseless(r *rand.Rand, s *spec.Spec) {
	barren := addNonterminal(s.Grammar)
	addRule(s, barren, []grammar.Symbol{barren, grammar.T(0)}, alphabet.Output{alphabet.Copy(0)})
	addRule(s, s.Grammar.Rules[r.IntN(len(s.Outputs))].Left, []grammar.Symbol{barren}, alphabet.Output{alphabet.Copy(0)})
}

// sameAgain rewrites a spec without changing its meaning, and says how.
func sameAgain(t *testing.T, r *rand.Rand, m *Model) (*Model, string) {
	edits := map[string]func(*rand.Rand, *spec.Spec){"inline": inlineOnce, "unit": addUnit, "useless": addUseless}
	ways := []string{"sdts", "grammar", "final-state", "empty-stack"}
	if m.Spec.Grammar != nil {
		ways = []string{"pdt", "pda", "inline", "inline", "unit", "useless", "left-factored", "no-left-recursion", "no-unit", "no-epsilon"}
	}
	way, s := ways[r.IntN(len(ways))], editable(m.Spec)
	if edit := edits[way]; edit != nil && len(s.Grammar.Precedence) == 0 {
		edit(r, s)
	} else if c, err := m.Convert(way, ConvertOptions{Steps: true}); err == nil && c.Spec.Kind.IsAcceptor() == s.Kind.IsAcceptor() {
		s = editable(c.Spec)
	} else {
		way = "rename"
	}
	disguise(r, s)
	return throughFile(t, s), way
}

// spoil makes a small change, which may or may not matter.
func spoil(t *testing.T, r *rand.Rand, m *Model) *Model {
	s := editable(m.Spec)
	respell := func(output alphabet.Output) alphabet.Output {
		output = slices.Clone(output)
		if i := r.IntN(len(output) + 1); i+1 < len(output) {
			output[i], output[i+1] = output[i+1], output[i]
		} else {
			output = slices.Insert(output, i, alphabet.Text("x"))
		}
		return output
	}
	if a := s.Machine; a != nil {
		switch i := r.IntN(len(a.Moves)); r.IntN(3) {
		case 0:
			a.Moves[i].To = machine.State(r.IntN(len(a.States)))
		case 1:
			a.Moves[i].Output = respell(a.Moves[i].Output)
		default:
			a.Moves[i] = a.Moves[r.IntN(len(a.Moves))]
		}
		if s.Kind.IsAcceptor() {
			s.Machine = a.Silent()
		}
		return throughFile(t, s)
	}
	switch i, j := r.IntN(len(s.Outputs)), r.IntN(len(s.Outputs)); r.IntN(3) {
	case 0:
		s.Outputs[i] = respell(s.Outputs[i])
	case 1:
		addRule(s, s.Grammar.Rules[j].Left, s.Grammar.Rules[i].Right, s.Outputs[i])
	default:
		s.Grammar.Rules[i].Right, s.Outputs[i] = s.Grammar.Rules[j].Right, s.Outputs[j]
	}
	return throughFile(t, s)
}

// holdToBruteForce fails unless all that a comparison says is true of short texts.
func holdToBruteForce(t *testing.T, a, b *Model, c *Comparison) (differ bool) {
	t.Helper()
	fail := func(format string, args ...any) {
		t.Helper()
		t.Fatalf("%s\n%+v\n%s\n%s", fmt.Sprintf(format, args...), *c, yamlOf(t, a.Spec), yamlOf(t, b.Spec))
	}
	texts := shortTexts(a)
	first, differ := firstDifference(bruteForce(t, a, texts), bruteForce(t, b, texts), texts)
	switch {
	case differ && c.Verdict == equiv.Equivalent:
		fail("a false proof: they differ on %q", first)
	case differ && len(first) <= c.CheckedLength, differ && c.Shortest && len(first) < len(c.Input):
		fail("they differ on %q already", first)
	case c.Verdict == equiv.Different && c.Left.Accepted == c.Right.Accepted && slices.Equal(c.Left.Outputs, c.Right.Outputs):
		fail("a false witness")
	}
	return differ
}

func TestEquivOnRandomMutants(t *testing.T) {
	var same, proved, alike, alikeProved, differing, refuted int
	for seed := range equivSeeds(40) {
		r := rand.New(rand.NewPCG(seed, 3))
		original := randomOriginal(t, r)
		mutant, ways := original, make([]string, 1+r.IntN(3))
		for i := range ways {
			mutant, ways[i] = sameAgain(t, r, mutant)
		}
		spoilt := seed%2 == 1
		if spoilt {
			mutant = spoil(t, r, mutant)
		}
		c := compared(t, original, mutant, 1)
		if c.Verdict == equiv.Unknown { // as grade does
			c = compared(t, original, mutant, fullEffort)
		}
		count := func(total, hits *int, verdict equiv.Verdict) {
			if *total++; c.Verdict == verdict {
				*hits++
			} else if testing.Verbose() {
				t.Logf("seed %d, %v, spoilt %v: %s\n%s\n%s", seed, ways, spoilt, c.Reason, yamlOf(t, original.Spec), yamlOf(t, mutant.Spec))
			}
		}
		switch differ := holdToBruteForce(t, original, mutant, c) || c.Verdict == equiv.Different; {
		case differ && !spoilt:
			t.Fatalf("seed %d: %v changed the meaning: %+v\n%s\n%s", seed, ways, *c, yamlOf(t, original.Spec), yamlOf(t, mutant.Spec))
		case differ:
			count(&differing, &refuted, equiv.Different)
		case spoilt:
			count(&alike, &alikeProved, equiv.Equivalent)
		default:
			count(&same, &proved, equiv.Equivalent)
		}
	}
	t.Logf("proved %d of %d rewritten, and %d of %d changed that no input told apart; refuted %d of %d", proved, same, alikeProved, alike, refuted, differing)
	if 100*proved < 95*same || 100*refuted < 95*differing {
		t.Errorf("proved only %d of %d, or refuted only %d of %d", proved, same, refuted, differing)
	}
}

// Whatever the spec, each link in a chain of conversions is matched with the first.
func TestConversionsAreProved(t *testing.T) {
	for seed := range equivSeeds(40) {
		r := rand.New(rand.NewPCG(seed, 4))
		original := randomOriginal(t, r)
		chain := []string{"pdt", "final-state", "empty-stack", "sdts", "pdt", "sdts"}
		if original.Spec.Kind.IsAcceptor() {
			chain = []string{"pda", "final-state", "empty-stack", "grammar"}
		} else if original.Spec.Machine != nil {
			chain = slices.Insert(chain, 0, "sdts")[r.IntN(2):]
		}
		converted := original
		for _, target := range chain {
			c, err := converted.Convert(target, ConvertOptions{Steps: true})
			if err != nil && strings.Contains(err.Error(), "not simple") {
				break
			} else if err != nil {
				t.Fatal(err)
			}
			s := editable(c.Spec)
			disguise(r, s)
			converted = throughFile(t, s)
			if c := compared(t, original, converted, 1); c.Verdict != equiv.Equivalent {
				t.Fatalf("seed %d, at %s: %+v\n%s\n%s", seed, target, *c, yamlOf(t, original.Spec), yamlOf(t, s))
			}
		}
		holdToBruteForce(t, original, converted, &Comparison{Verdict: equiv.Equivalent})
	}
}
