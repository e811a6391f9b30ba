package equiv

// Proof by homomorphisms, for schemes that parse alike and place their outputs
// differently. A proof by derivation of the input sides alone pairs each tree of
// one scheme with a tree of the other. What is left is whether two homomorphisms
// agree on the paired trees, and that is decidable.
//
// A word of length n is read as a number v in a base B above all its symbols, and
// stands for (Bⁿ, v). The two outputs of a tree then make a vector (1, Bⁿ, v, Bᵐ, w),
// which is linear in the vector of each subtree. So each nonterminal has a basis of at
// most five trees, and v = w holds for all trees if it holds for those of the start symbol.

import (
	"math/big"
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/internal/draft"
	"example.com/workbench/internal/graph"
)

var homomorphisms = Method{"homomorphisms", "the parse trees of the two correspond, " +
	"and their outputs agree on a set of trees that spans all the others"}

// A pairedRule is a form with its own output, and the one that the other scheme derives for it.
type pairedRule struct {
	input   []grammar.Symbol // with nonterminals that are pairs
	outputs [2][]mark
}

// pairRules returns the rules of the pairs of nonterminals, with the two start symbols first.
func (d *deriver) pairRules(limit depth) (rulesOf [][]pairedRule) {
	var pairs graph.Numbering[[2]int32]
	pairs.Number([2]int32{int32(d.small.Start), int32(d.parser.scheme.Start)})
	for i := 0; i < len(pairs.Keys); i++ {
		var rules []pairedRule
		for _, rule := range d.small.Rules[pairs.Keys[i][0]] {
			d.eachCase(rule, pairs.Keys[i][1], limit, func(form draft.Rule, other []mark) {
				input := slices.Clone(form.Right)
				for _, m := range other {
					if m.text == none && !input[m.at].IsTerminal() {
						input[m.at] = grammar.N(int(pairs.Number([2]int32{int32(input[m.at].Index()), m.as})))
					}
				}
				rules = append(rules, pairedRule{input, [2][]mark{d.parser.marks(form.Output), other}})
			})
		}
		rulesOf = append(rulesOf, rules)
	}
	return rulesOf
}

// eachCase retraces how cover showed that n includes a form. If it does not get through, the budget is spent.
func (d *deriver) eachCase(form draft.Rule, n int32, limit depth, visit func(form draft.Rule, other []mark)) {
	if d.orphan(form) < 0 {
		d.parser.parse(form, d.within)
		if other, found := d.parser.derives(n); found {
			visit(form, other)
			return
		}
	}
	positions, deeper := d.splits(form, limit)
	for _, at := range positions {
		if len(d.coverCases(form, at, []int32{n}, deeper)) > 0 {
			for _, rule := range d.small.Rules[form.Right[at].Index()] {
				d.eachCase(form.Substitute(at, rule), n, deeper, visit)
			}
			return
		}
	}
	d.budget.left = -1
}

// A numeral is a word as a number, with the base to the power of its length.
type numeral struct{ scale, value *big.Int }

func (x numeral) then(y numeral) numeral {
	value := new(big.Int).Mul(x.value, y.scale)
	return numeral{new(big.Int).Mul(x.scale, y.scale), value.Add(value, y.value)}
}

// A pairedTree is known by its input and its two outputs.
type pairedTree struct {
	input   []grammar.Symbol
	outputs [2]numeral
}

// A span holds trees whose vectors are independent, and those vectors in echelon form.
type span struct {
	trees []pairedTree
	rows  [][5]*big.Int
}

// add adds a tree unless its vector depends on the others.
func (s *span) add(t pairedTree) bool {
	v := [5]*big.Int{big.NewInt(1), t.outputs[0].scale, t.outputs[0].value, t.outputs[1].scale, t.outputs[1].value}
	isPivot := func(x *big.Int) bool { return x.Sign() != 0 }
	for _, row := range s.rows {
		pivot := slices.IndexFunc(row[:], isPivot)
		factor := v[pivot]
		for i := range v {
			scaled := new(big.Int).Mul(v[i], row[pivot])
			v[i] = scaled.Sub(scaled, new(big.Int).Mul(row[i], factor))
		}
	}
	if !slices.ContainsFunc(v[:], isPivot) {
		return false
	}
	s.trees, s.rows = append(s.trees, t), append(s.rows, v)
	return true
}

type spanner struct {
	letters *letters
	base    *big.Int
	texts   int64 // how many fixed symbols there are; the two texts of copied letters come after them
	spans   []span
	budget  *budget
	grown   bool
}

// agreeOnAllTrees grows the spans to their fixed point. If the outputs differ, it returns the input of such a tree.
func agreeOnAllTrees(rulesOf [][]pairedRule, texts int, l *letters, b *budget) (agree bool, input []grammar.Symbol) {
	s := &spanner{letters: l, base: big.NewInt(int64(texts) + 3), texts: int64(texts), spans: make([]span, len(rulesOf)), budget: b}
	for s.grown = true; s.grown && !b.isSpent(); {
		s.grown = false
		for n, rules := range slices.Backward(rulesOf) {
			for _, rule := range rules {
				s.combine(n, rule, make([]pairedTree, 0, len(rule.input)))
			}
		}
		for _, t := range s.spans[0].trees {
			if t.outputs[0].value.Cmp(t.outputs[1].value) != 0 {
				return false, t.input
			}
		}
	}
	return !b.isSpent(), nil
}

// combine applies a rule to every choice of basis trees for the positions after parts.
func (s *spanner) combine(n int, rule pairedRule, parts []pairedTree) {
	switch at := len(parts); {
	case s.budget.isSpent():
	case at < len(rule.input) && rule.input[at].IsTerminal():
		s.combine(n, rule, append(parts, pairedTree{input: rule.input[at : at+1]}))
	case at < len(rule.input):
		for _, t := range s.spans[rule.input[at].Index()].trees {
			s.combine(n, rule, append(parts, t))
		}
	default:
		// If copies are misplaced, that shows when one token has a text that all others lack.
		s.apply(n, rule, parts, none)
		for odd, symbol := range rule.input {
			if symbol.IsTerminal() && s.letters.all[symbol].copied {
				s.apply(n, rule, parts, int32(odd))
			}
		}
	}
}

func (s *spanner) apply(n int, rule pairedRule, parts []pairedTree, odd int32) {
	var t pairedTree
	for _, part := range parts {
		t.input = append(t.input, part.input...)
	}
	for i, output := range rule.outputs {
		t.outputs[i] = numeral{big.NewInt(1), new(big.Int)}
		for _, m := range output {
			var next numeral
			switch {
			case m.text != none:
				next = numeral{s.base, big.NewInt(int64(m.text) + 1)}
			case !rule.input[m.at].IsTerminal():
				next = parts[m.at].outputs[i]
			case m.at == odd:
				next = numeral{s.base, big.NewInt(s.texts + 2)}
			default:
				next = numeral{s.base, big.NewInt(s.texts + 1)}
			}
			t.outputs[i] = t.outputs[i].then(next)
		}
	}
	words := len(t.outputs[0].scale.Bits()) + len(t.outputs[1].scale.Bits())
	if s.budget.spend(50+len(t.input)+5*words*words) && s.spans[n].add(t) {
		s.grown = true
	}
}
