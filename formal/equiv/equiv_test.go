package equiv

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/internal/draft"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/pdt"
	"example.com/workbench/formal/rewrite"
	"example.com/workbench/formal/sdts"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/randomspec"
)

type pair struct{ input, output string }

// shortPairs returns the pairs of a translation whose sides are short, by applying
// every rule until nothing is new. A token is b or c.
func shortPairs(s *sdts.Scheme) map[pair]bool {
	const longest = 5
	derived := make([]map[pair]bool, len(s.Nonterminals))
	for n := range derived {
		derived[n] = map[pair]bool{}
	}
	grown := true
	var apply func(rule int, parts []pair, input string, written int)
	apply = func(rule int, parts []pair, input string, written int) {
		right := s.Rules[rule].Right
		if len(input) > longest || written > longest {
			return
		}
		if len(parts) == len(right) {
			p := pair{input: input}
			for _, item := range s.Outputs[rule] {
				if p.output += item.Text; item.Kind == alphabet.CopyItem {
					p.output += parts[item.At].output
				}
			}
			if set := derived[s.Rules[rule].Left.Index()]; len(p.output) <= longest && !set[p] {
				set[p], grown = true, true
			}
			return
		}
		switch next := right[len(parts)]; {
		case !next.IsTerminal():
			for p := range derived[next.Index()] {
				apply(rule, append(parts, p), input+p.input, written+len(p.output))
			}
		case s.Terminals[next].IsToken():
			apply(rule, append(parts, pair{"c", "c"}), input+"c", written)
			fallthrough
		default:
			text := s.Name(next)
			apply(rule, append(parts, pair{text, text}), input+text, written)
		}
	}
	for grown {
		grown = false
		for rule := range s.Rules {
			apply(rule, nil, "", 0)
		}
	}
	return derived[s.Start.Index()]
}

// withToken makes b a token, and copies it here and there.
func withToken(r *rand.Rand, s *sdts.Scheme) {
	s.Terminals[1].Pattern = "[bc]"
	for i, rule := range s.Rules {
		for at, symbol := range rule.Right {
			if symbol == grammar.T(1) && r.IntN(3) > 0 {
				s.Outputs[i] = slices.Insert(s.Outputs[i], r.IntN(len(s.Outputs[i])+1), alphabet.Copy(at))
			}
		}
	}
}

// nearby returns a scheme with one small change, and with a nonterminal inlined.
func nearby(r *rand.Rand, s *sdts.Scheme) *sdts.Scheme {
	d := draft.Of(s)
	rules := d.Rules[r.IntN(len(d.Rules))]
	rule := &rules[r.IntN(len(rules))]
	rule.Output = slices.Clone(rule.Output)
	switch i := r.IntN(len(rule.Output) + 1); {
	case i+1 < len(rule.Output):
		rule.Output[i], rule.Output[i+1] = rule.Output[i+1], rule.Output[i]
	case i < len(rule.Output) && rule.Output[i].Kind == alphabet.CopyItem && rule.Right[rule.Output[i].At].IsTerminal():
		rule.Output[i].At = slices.Index(rule.Right, grammar.T(1))
	case r.IntN(2) == 0:
		*rule = rules[0]
	default:
		d.Rules[0] = append(d.Rules[0], *rule)
	}
	if last := d.Rules[0][len(d.Rules[0])-1]; len(last.Right) > 0 && !last.Right[0].IsTerminal() {
		inners := slices.Clone(d.Rules[last.Right[0].Index()])
		d.Rules[0] = d.Rules[0][:len(d.Rules[0])-1]
		for _, inner := range inners {
			d.Rules[0] = append(d.Rules[0], last.Substitute(0, inner))
		}
	}
	flat, _ := d.Flat()
	return flat
}

func seedCount() uint64 {
	if seeds, err := strconv.ParseUint(os.Getenv("EQUIV_SEEDS"), 10, 64); err == nil {
		return seeds
	}
	return 80
}

func TestEveryFormKeepsTheTranslation(t *testing.T) {
	for seed := range seedCount() {
		scheme := randomspec.Scheme(rand.New(rand.NewPCG(seed, 6)))
		want := shortPairs(scheme)
		// Some forms undo a rewriting, and have nothing to do on a scheme that has had none.
		start := draft.Of(scheme).Trimmed()
		switch seed % 3 {
		case 1:
			start = rewritten(start, rewrite.NoUnit)
		case 2:
			start = rewritten(withLoops(start), rewrite.NoEpsilon)
		}
		s := &side{scheme: func() *draft.Scheme { return start }, tidy: start.Tidied}
		for f := plain; f <= withoutLeftRecursion; f++ {
			if flat, _ := s.in(f).Flat(); !maps.Equal(shortPairs(flat), want) {
				t.Fatalf("seed %d: form %d differs\n%s\n%s", seed, f, show(scheme), show(flat))
			}
		}
	}
}

// The search finds nearly every difference before a proof is tried, and would hide
// a method that proves too much. So here the judge sees no difference at all, and
// each method is asked by itself.
func TestNoMethodProvesWhatIsFalse(t *testing.T) {
	seeds := seedCount()
	blind := func([2]string, int, int) (Ruling, int) { return Agree, 1000 }
	proofs, falsehoods := map[string]int{}, 0
	for seed := range seeds {
		r := rand.New(rand.NewPCG(seed, 5))
		schemes := [2]*sdts.Scheme{randomspec.Scheme(r)}
		if seed%3 == 0 {
			withToken(r, schemes[0])
		}
		schemes[1] = nearby(r, schemes[0])
		lexicon, err := lex.New(schemes[0].Terminals, nil)
		if err != nil {
			t.Fatal(err)
		}
		a, b := Side{Scheme: schemes[0], Lexicon: lexicon}, Side{Scheme: schemes[1], Lexicon: lexicon}
		if m, err := pdt.FromScheme(schemes[1]); err == nil && seed%2 == 0 {
			b.Scheme, b.Machine = nil, m
		}
		c := &comparison{ctx: context.Background(), judge: blind, options: Options{MaxStates: limit.DefaultStates}}
		if err := c.prepare(a, b); err != nil {
			t.Fatal(err)
		}
		pairs := [2]map[pair]bool{shortPairs(schemes[0]), shortPairs(schemes[1])}
		provers := []prover{c.deriver(usualForms), c.deriver(rareForms), {homomorphisms, c.byHomomorphisms}, {simulation, c.bySimulation}}
		for i, small := range c.sides {
			included := !slices.ContainsFunc(slices.Collect(maps.Keys(pairs[i])), func(p pair) bool { return !pairs[1-i][p] })
			if !included {
				falsehoods++
			}
			for _, p := range provers {
				if !p.proves(small, c.sides[1-i]) {
					continue
				}
				if proofs[p.Name]++; !included {
					t.Fatalf("seed %d: %s proves side %d included in the other\n%s\n%s", seed, p.Name, i, show(schemes[0]), show(schemes[1]))
				}
			}
		}
		c.run(0, c.tryMatching, c.tryRegularSchemes, c.tryInclusions)
		if c.result.Verdict == Equivalent && !maps.Equal(pairs[0], pairs[1]) {
			t.Fatalf("seed %d: a false proof by %v\n%s\n%s", seed, c.result.Methods, show(schemes[0]), show(schemes[1]))
		}
	}
	t.Log(proofs, falsehoods)
	if len(proofs) < 3 || falsehoods < int(seeds)/10 {
		t.Errorf("too little was tried: proofs %v, and %d inclusions that fail", proofs, falsehoods)
	}
}

func show(s *sdts.Scheme) (text string) {
	for i := range s.Rules {
		text += fmt.Sprintln(s.RuleString(i), s.Outputs[i])
	}
	return text
}
