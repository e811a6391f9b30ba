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

// A form is a way to rewrite a side's scheme.
type form uint8

const (
	plain form = iota
	looped
	tidied
	tidiedAndLooped
	withUnits
	rich
	richWithoutUnits
	withoutEmpty
	loopedWithoutEmpty
	withoutLeftRecursion
)

// mostPaired bounds the nonterminals of a scheme in which every two are looked at.
const mostPaired = 200

// A formPair gives the forms of the side that is to be included, and of the side that is to include it.
type formPair struct{ small, large form }

var (
	usualForms = []formPair{{plain, plain}, {looped, looped}, {tidied, tidied}}
	rareForms  = []formPair{
		{plain, rich}, {withUnits, rich}, {withoutEmpty, rich}, {loopedWithoutEmpty, rich}, {plain, richWithoutUnits},
		{withoutLeftRecursion, withoutLeftRecursion}, {tidiedAndLooped, tidiedAndLooped},
	}
)

func (s *side) in(f form) *draft.Scheme {
	if made := s.forms[f]; made != nil {
		return made
	}
	made := s.scheme()
	switch f {
	case looped:
		made = withLoops(made)
	case tidied:
		made = s.tidy()
	case tidiedAndLooped:
		made = withLoops(s.tidy())
	case withUnits:
		made = withUnitRules(made)
	case rich:
		made = enriched(made)
	case richWithoutUnits:
		made = enriched(rewritten(made, rewrite.NoUnit))
	case withoutEmpty:
		made = rewritten(made, rewrite.NoEpsilon)
	case loopedWithoutEmpty:
		made = rewritten(s.in(looped), rewrite.NoEpsilon)
	case withoutLeftRecursion:
		made = rewritten(made, rewrite.NoLeftRecursion)
	}
	if s.forms == nil {
		s.forms = map[form]*draft.Scheme{}
	}
	s.forms[f] = made
	return made
}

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

type rewriting func(*sdts.Scheme, rewrite.Options) (*rewrite.Result, error)

// rewritten returns what a rewriting makes of s, or s if it is refused or would be large.
func rewritten(s *draft.Scheme, apply rewriting) *draft.Scheme {
	flat, _ := s.Flat()
	result, err := apply(flat, rewrite.Options{MaxSymbols: 2000 + 8*s.Size()})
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
		for _, rule := range rules {
			left := n
			if repeats(rule) {
				left, rule = rest.Index(), rule.Substitute(0, draft.Rule{})
			}
			d.Rules[left] = append(d.Rules[left], followed(n, rest.Index()).Substitute(0, rule))
		}
	}
	return d
}

// withUnitRules undoes the removal of unit rules: where X has all the rules of Y, and more, X -> Y stands for them.
func withUnitRules(s *draft.Scheme) *draft.Scheme {
	if len(s.Names) > mostPaired {
		return s
	}
	d, keys := s.Blank(), make([]map[string]bool, len(s.Rules))
	for n, rules := range s.Rules {
		keys[n] = map[string]bool{}
		for _, rule := range rules {
			keys[n][rule.Key(nil)] = true
		}
	}
	for x, rules := range s.Rules {
		var best map[string]bool
		for y, part := range keys {
			if len(part) > max(len(best), 1) && len(part) < len(keys[x]) && isSubset(part, keys[x]) {
				best, d.Rules[x] = part, []draft.Rule{draft.Unit(grammar.N(y))}
			}
		}
		d.Rules[x] = append(d.Rules[x], slices.DeleteFunc(slices.Clone(rules), func(rule draft.Rule) bool { return best[rule.Key(nil)] })...)
	}
	return d
}

func isSubset(part, whole map[string]bool) bool {
	for key := range part {
		if !whole[key] {
			return false
		}
	}
	return true
}

// enriched returns s with more rules, which derive nothing new but may let a rule of
// another scheme be derived: those of withLoops, and X -> X R wherever X absorbs R.
func enriched(s *draft.Scheme) *draft.Scheme {
	looped := withLoops(s)
	d := looped.Blank()
	for n, rules := range looped.Rules {
		if d.Rules[n] = slices.Clip(rules); n < len(s.Rules) {
			d.Rules[n] = slices.Concat(s.Rules[n], rules)
		}
	}
	if len(d.Names) <= mostPaired {
		endings := endingsOf(looped)
		for list := range d.Names {
			for n, absorbs := range absorbers(endings, list) {
				if absorbs {
					d.Rules[n] = append(d.Rules[n], followed(n, list))
				}
			}
		}
	}
	return d.Trimmed()
}

// An ending says how a rule of X ends, and what could come after it.
type ending struct {
	last   int   // the nonterminal that ends both its sides, or none
	sequel []int // the nonterminals R such that X derives at once the rule followed by R
}

// endingsOf returns the ending of each rule, by nonterminal.
func endingsOf(s *draft.Scheme) [][]ending {
	endings := make([][]ending, len(s.Rules))
	for n, rules := range s.Rules {
		endings[n] = make([]ending, len(rules))
		sequels := map[string][]int{draft.Rule{}.Key(nil): {n}}
		for i, rule := range rules {
			endings[n][i].last = none
			if at := len(rule.Right) - 1; at >= 0 && !rule.Right[at].IsTerminal() && rule.Output[len(rule.Output)-1:].Equal(alphabet.Output{alphabet.Copy(at)}) {
				last, before := rule.Right[at].Index(), rule.Substitute(at, draft.Rule{}).Key(nil)
				endings[n][i].last, sequels[before] = last, append(sequels[before], last)
			}
		}
		for i, rule := range rules {
			endings[n][i].sequel = sequels[rule.Key(nil)]
		}
	}
	return endings
}

// absorbers returns the nonterminals X for which X R is included in X, by induction on X's
// tree: each rule ends with such a one, or may be followed by R. That holds of X -> β R with
// R -> α R | ε, and of X -> β | β R with R -> α | α R: what removing left recursion leaves.
func absorbers(endings [][]ending, list int) []bool {
	absorbs := slices.Repeat([]bool{true}, len(endings))
	fails := func(e ending) bool { return (e.last == none || !absorbs[e.last]) && !slices.Contains(e.sequel, list) }
	for changed := true; changed; {
		changed = false
		for n := range endings {
			if absorbs[n] && slices.ContainsFunc(endings[n], fails) {
				absorbs[n], changed = false, true
			}
		}
	}
	return absorbs
}

// followed returns the rule that stands for one nonterminal and then another.
func followed(first, second int) draft.Rule {
	return draft.Rule{Right: []grammar.Symbol{grammar.N(first), grammar.N(second)}, Output: alphabet.Output{alphabet.Copy(0), alphabet.Copy(1)}}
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
