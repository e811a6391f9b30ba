package equiv

// Proof by derivation, that one scheme's translation is included in another's.
//
// Suppose that each nonterminal X of the first is included in some set of the
// second's. If for every rule of X each of those derives the rule's two sides,
// taking the nonterminals in them as supposed, then all the suppositions hold, by
// induction on the height of a tree. A rule that is not derived as it stands may
// be split into cases, by the rules of one of its nonterminals. The proof starts
// by supposing everything, and withdraws what fails until nothing does.
//
// This undoes inlining, unit rules and left factoring, and needs no order of outputs.

import (
	"cmp"
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/internal/draft"
	"example.com/workbench/internal/graph"
)

var derivation = Method{"derivation", "each rule of one, split into cases where need be, is derived by the rules of the other, " +
	"so by induction every translation is"}

const (
	longestForm   = 200
	longestSample = 30
	mostForced    = 24 // splits, one within another, of nonterminals that are included in none
)

type deriver struct {
	small    *draft.Scheme
	parser   *formParser
	budget   *budget
	within   [][]int32     // by nonterminal of small: those of the other scheme that are taken to include it
	endless  []bool        // by nonterminal: see findEndless
	samples  []*draft.Rule // by nonterminal: a short pair that it derives, if there is one
	order    []int         // the nonterminals, those with the shallowest trees first
	sampled  map[string][]int32
	tooFlat  bool // something was withdrawn that deeper splitting might have saved
	everyone []int32
}

// A depth is how many more splits may be made: by choice, and for want of any supposition.
type depth struct{ chosen, forced int }

func newDeriver(small, large *draft.Scheme, ignoreOutputs bool, b *budget) *deriver {
	d := &deriver{
		small: small, parser: &formParser{scheme: large, ignoreOutputs: ignoreOutputs, budget: b}, budget: b,
		samples: make([]*draft.Rule, len(small.Names)), sampled: map[string][]int32{},
	}
	for n := range large.Names {
		d.everyone = append(d.everyone, int32(n))
	}
	flat, _ := small.Flat()
	shortest := flat.Grammar.Shortest().Of
	for n := range small.Names {
		d.order = append(d.order, n)
	}
	slices.SortStableFunc(d.order, func(m, n int) int { return cmp.Compare(shortest[m].Steps, shortest[n].Steps) })
	for _, n := range d.order {
		if rule := shortest[n].Rule; rule >= 0 {
			d.samples[n] = d.sample(draft.Rule{Right: flat.Rules[rule].Right, Output: flat.Outputs[rule]})
		}
	}
	return d
}

// sample returns a short pair that a form derives, or nil.
func (d *deriver) sample(form draft.Rule) *draft.Rule {
	pair := form.Expand(func(at int) *draft.Rule { return d.samples[form.Right[at].Index()] })
	if pair.Size() > 2*longestSample || slices.ContainsFunc(pair.Right, func(s grammar.Symbol) bool { return !s.IsTerminal() }) {
		return nil
	}
	return &pair
}

// prove tries ever deeper splitting, and returns the depth that did it.
func (d *deriver) prove() (depth, bool) {
	if slices.ContainsFunc(d.parser.scheme.Rules, func(rules []draft.Rule) bool {
		return slices.ContainsFunc(rules, func(rule draft.Rule) bool { return len(rule.Right) > 50*longestForm })
	}) {
		return depth{}, false
	}
	for _, chosen := range []int{0, 1, 2, 3, 4, 6} {
		d.tooFlat = false
		if limit := (depth{chosen, mostForced}); d.settle(limit) {
			return limit, true
		}
		if !d.tooFlat || d.budget.isSpent() {
			break
		}
	}
	return depth{}, false
}

// settle withdraws suppositions until those that are left support one another,
// and reports whether the one for the start symbols is among them.
func (d *deriver) settle(limit depth) bool {
	d.within = make([][]int32, len(d.small.Names))
	for n := range d.within {
		if d.within[n] = d.plausible(draft.Unit(grammar.N(n)), d.everyone); d.budget.isSpent() {
			return false
		}
	}
	d.findEndless()
	for changed := true; changed; {
		changed = false
		for _, n := range d.order {
			kept := d.within[n]
			for _, rule := range d.small.Rules[n] {
				kept = d.cover(rule, kept, limit)
			}
			if len(kept) < len(d.within[n]) {
				if d.within[n], changed = kept, true; len(kept) == 0 {
					d.findEndless()
				}
			}
			if d.budget.isSpent() || !slices.Contains(d.within[d.small.Start], int32(d.parser.scheme.Start)) {
				return false
			}
		}
	}
	return true
}

// findEndless marks the orphans that no splitting gets rid of, since they lead to a cycle of orphans.
func (d *deriver) findEndless() {
	orphans := func(used []int32, n int32) []int32 {
		if len(d.within[n]) > 0 {
			return used
		}
		return d.small.AppendUsed(used, n)
	}
	d.endless = make([]bool, len(d.within))
	for component := range graph.Components(len(d.within), orphans) {
		for _, n := range component {
			d.endless[n] = len(component) > 1 || slices.ContainsFunc(orphans(nil, n), func(m int32) bool { return m == n || d.endless[m] })
		}
	}
	d.budget.spend(2 * len(d.within))
}

// plausible returns those of the candidates that derive a sample of the form.
func (d *deriver) plausible(form draft.Rule, candidates []int32) []int32 {
	pair := d.sample(form)
	if pair == nil || len(candidates) == 0 {
		return candidates
	}
	key := pair.Key(nil)
	if _, known := d.sampled[key]; !known {
		d.sampled[key] = d.deriving(*pair, d.everyone)
	}
	d.budget.spend(10 + len(candidates))
	return slices.DeleteFunc(slices.Clone(candidates), func(n int32) bool {
		_, found := slices.BinarySearch(d.sampled[key], n)
		return !found
	})
}

func (d *deriver) deriving(form draft.Rule, candidates []int32) (found []int32) {
	d.parser.parse(form, d.within)
	for _, n := range candidates {
		if _, derives := d.parser.derives(n); derives {
			found = append(found, n)
		}
	}
	return found
}

// cover returns those of the candidates that are shown to include a form.
func (d *deriver) cover(form draft.Rule, candidates []int32, limit depth) (covering []int32) {
	if len(candidates) == 0 || form.Size() > longestForm || !d.budget.spend(10+form.Size()) {
		return nil
	}
	if slices.ContainsFunc(form.Right, func(s grammar.Symbol) bool { return !s.IsTerminal() && d.endless[s.Index()] }) {
		return nil
	}
	if d.orphan(form) < 0 {
		covering = d.deriving(form, candidates)
	}
	left := d.plausible(form, without(candidates, covering))
	positions, deeper := d.splits(form, limit)
	d.tooFlat = d.tooFlat || len(left) > 0 && limit.chosen == 0
	for _, at := range positions {
		if len(left) == 0 {
			break
		}
		found := d.coverCases(form, at, left, deeper)
		covering, left = append(covering, found...), without(left, found)
	}
	return covering
}

func (d *deriver) coverCases(form draft.Rule, at int, candidates []int32, limit depth) []int32 {
	for _, rule := range d.small.Rules[form.Right[at].Index()] {
		if len(candidates) > 0 {
			candidates = d.cover(form.Substitute(at, rule), candidates, limit)
		}
	}
	return candidates
}

// orphan returns the first position of an orphan, a nonterminal that nothing is taken to include, or -1.
func (d *deriver) orphan(form draft.Rule) int {
	return slices.IndexFunc(form.Right, func(s grammar.Symbol) bool { return !s.IsTerminal() && len(d.within[s.Index()]) == 0 })
}

// splits returns the positions at which a form may be split, and the depth that is then left.
func (d *deriver) splits(form draft.Rule, limit depth) (positions []int, deeper depth) {
	if at := d.orphan(form); at >= 0 {
		if limit.forced == 0 {
			return nil, limit
		}
		return []int{at}, depth{limit.chosen, limit.forced - 1}
	}
	for at, symbol := range form.Right {
		if !symbol.IsTerminal() && limit.chosen > 0 {
			positions = append(positions, at)
		}
	}
	return positions, depth{limit.chosen - 1, limit.forced}
}

func without(set, removed []int32) []int32 {
	return slices.DeleteFunc(slices.Clone(set), func(n int32) bool { return slices.Contains(removed, n) })
}
