package rewrite

// Removing left recursion by the books' algorithm, which is Paull's: take the
// nonterminals in order, expand each rule that starts with an earlier one, and
// turn what direct recursion results into right recursion. Only nonterminals
// that begin one another's rules are touched. That can still be exponential,
// and where it starts to be, the left-corner transformation takes over.

import (
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/sdts"
)

// NoLeftRecursion removes left recursion, whether direct, indirect, hidden
// behind nullable symbols, or in cycles.
func NoLeftRecursion(s *sdts.Scheme, options Options) (*Result, error) {
	return apply(s, options, func(d *draft) {
		if d.grammar().LeftRecursion() == nil {
			return
		}
		// The algorithm is sure to work only without empty rules. But most of
		// those do no harm, and the books then leave them in.
		plain := d.clone()
		if plain.removeLeftRecursion(); plain.err != nil || plain.grammar().LeftRecursion() == nil {
			*d = *plain
			return
		}
		d.note(nil, "Empty rules hide left recursion, so they go first")
		d.removeEpsilon()
		d.removeLeftRecursion()
	})
}

func (d *draft) removeLeftRecursion() {
	d.mergeCycles()
	d.either((*draft).paull, func(d *draft) {
		for _, g := range d.leftRecursiveGroups() {
			d.leftCorners(g)
		}
	})
}

// leftRecursiveGroups returns the nonterminals that begin one another's rules, as they are listed.
func (d *draft) leftRecursiveGroups() []group {
	groups := slices.DeleteFunc(d.groups(rule.head), func(g group) bool {
		return !slices.ContainsFunc(d.rules(g.members[0]), func(r rule) bool { return r.startsIn(g) })
	})
	slices.SortStableFunc(groups, func(a, b group) int {
		return d.nonterminals[a.members[0].Index()].family - d.nonterminals[b.members[0].Index()].family
	})
	return groups
}

func (d *draft) paull() {
	for _, g := range d.leftRecursiveGroups() {
		for i, a := range g.members {
			for j := d.nextLeading(a, g, 0); j < i && d.err == nil; j = d.nextLeading(a, g, j+1) {
				d.expandLeading(a, func(x grammar.Symbol) bool { return x == g.members[j] })
				d.note(g.members[i:i+1], "Expand %s where it begins a rule of %s", d.name(g.members[j]), d.name(a))
			}
			d.removeDirect(a)
		}
	}
}

// nextLeading returns the place of the first member, from a given place on, that begins a rule of a.
func (d *draft) nextLeading(a grammar.Symbol, g group, from int) int {
	next := len(g.members)
	for _, r := range d.rules(a) {
		if r.startsIn(g) && g.place[r.right[0]] >= from {
			next = min(next, g.place[r.right[0]])
		}
	}
	return next
}

// expandLeading expands the first symbol of each rule of a, if it is among those chosen. It reports whether any was.
func (d *draft) expandLeading(a grammar.Symbol, chosen func(grammar.Symbol) bool) (expanded bool) {
	var rules []rule
	for _, r := range d.rules(a) {
		if len(r.right) > 0 && chosen(r.right[0]) {
			rules, expanded = d.expandFirst(rules, r), true
		} else {
			rules = append(rules, r)
		}
	}
	d.set(a, rules)
	return expanded
}

// removeDirect turns A -> A α | β into A -> β A' and A' -> α A' | ε.
func (d *draft) removeDirect(a grammar.Symbol) {
	var alphas, betas []rule
	for _, r := range d.rules(a) {
		if len(r.right) == 0 || r.right[0] != a {
			betas = append(betas, r)
		} else if alpha := d.afterCorner(r); len(alpha.right) > 0 || alpha.prints() {
			alphas = append(alphas, alpha)
		}
	}
	if len(alphas) == 0 {
		d.set(a, betas)
		return
	}
	primed := d.primed(a)
	var rules, repeats []rule
	for _, beta := range betas {
		rules = d.push(rules, beta.then(primed))
	}
	for _, alpha := range alphas {
		repeats = d.push(repeats, alpha.then(primed))
	}
	d.set(a, rules)
	d.set(primed, append(repeats, rule{origin: alphas[0].origin}))
	d.note([]grammar.Symbol{a, primed}, "Turn the direct left recursion of %s into right recursion", d.name(a))
}

// afterCorner returns a left-recursive rule without its first symbol.
func (d *draft) afterCorner(r rule) rule {
	rest, ok := r.tail()
	if !ok {
		d.refuse(r, "%s is left-recursive and prints before its first %s; with the recursion on the right, that output would come too late", d.name(r.right[0]))
	}
	return rest
}
