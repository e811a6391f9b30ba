package equiv

// Other forms of a scheme, in which a proof may go through that failed before.

import (
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/internal/draft"
	"example.com/workbench/formal/rewrite"
	"example.com/workbench/formal/sdts"
)

// A mirror reads inputs, outputs or both from right to left. Two translations
// are equal just if their mirror images are.
type mirror struct{ input, output bool }

func (m mirror) scheme(s *draft.Scheme) *draft.Scheme {
	return s.Map(func(rule draft.Rule) draft.Rule {
		rule.Output = slices.Clone(rule.Output)
		if m.input {
			rule.Right, rule.Output = m.sentence(rule.Right), rule.Output.Moved(func(at int) int { return len(rule.Right) - 1 - at })
		}
		if m.output {
			slices.Reverse(rule.Output)
		}
		return rule
	})
}

func (m mirror) sentence(symbols []grammar.Symbol) []grammar.Symbol {
	if symbols = slices.Clone(symbols); m.input {
		slices.Reverse(symbols)
	}
	return symbols
}

func isSimple(s *draft.Scheme) bool {
	return !slices.ContainsFunc(s.Rules, func(rules []draft.Rule) bool {
		return slices.ContainsFunc(rules, func(rule draft.Rule) bool { return !rule.IsSimple() })
	})
}

// rewritten returns what a rewriting makes of s, or s if it is refused or would be large.
func rewritten(s *draft.Scheme, rewriting func(*sdts.Scheme, rewrite.Options) (*rewrite.Result, error)) *draft.Scheme {
	flat, _ := s.Flat()
	result, err := rewriting(flat, rewrite.Options{MaxSymbols: 2000 + 8*s.Size()})
	if err != nil {
		return s
	}
	return draft.Of(result.Scheme).Trimmed()
}

// withLoops replaces A -> A α | β by A -> β R and R -> α R | ε. Unlike
// rewrite.NoLeftRecursion it never refuses and touches nothing else: a rule
// whose output does not begin with A too stays among the β.
func withLoops(s *draft.Scheme) *draft.Scheme {
	d := s.Blank()
	for n, rules := range s.Rules {
		repeats := func(rule draft.Rule) bool {
			return len(rule.Right) > 0 && rule.Right[0] == grammar.N(n) && rule.Output[:1].Equal(alphabet.Output{alphabet.Copy(0)})
		}
		if !slices.ContainsFunc(rules, repeats) {
			d.Rules[n] = rules
			continue
		}
		rest := d.Add(s.Names[n], draft.Rule{})
		thenRest := draft.Rule{Right: []grammar.Symbol{grammar.N(n), rest}, Output: alphabet.Output{alphabet.Copy(0), alphabet.Copy(1)}}
		for _, rule := range rules {
			left := n
			if repeats(rule) {
				left, rule = rest.Index(), rule.Substitute(0, draft.Rule{})
			}
			d.Rules[left] = append(d.Rules[left], thenRest.Substitute(0, rule))
		}
	}
	return d
}

// forPrediction returns s with as little left recursion as can be had.
func forPrediction(s *draft.Scheme) *draft.Scheme {
	if s = withLoops(s); s.Grammar().LeftRecursion() == nil {
		return s
	}
	return rewritten(s, rewrite.NoLeftRecursion)
}

// byCharacters cuts the fixed symbols of an output into their characters.
func byCharacters(output alphabet.Output) (cut alphabet.Output) {
	for _, item := range output {
		if item.Kind != alphabet.TextItem {
			cut = append(cut, item)
		}
		for _, r := range item.Text {
			cut = append(cut, alphabet.Text(string(r)))
		}
	}
	return cut
}
