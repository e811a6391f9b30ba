package rewrite

// Removing unit rules, A -> B. Nonterminals are taken after those that their
// unit rules lead to, so each such rule is expanded once. The result may be
// quadratic in size.

import (
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/sdts"
)

// NoUnit removes the rules whose right side is one nonterminal.
func NoUnit(s *sdts.Scheme, options Options) (*Result, error) {
	return apply(s, options, (*draft).removeUnits)
}

func (d *draft) removeUnits() {
	for _, g := range d.unitGroups() {
		own := make([][]rule, len(g.members))
		var targets []grammar.Symbol
		for i, a := range g.members {
			for _, r := range d.rules(a) {
				switch {
				case !r.isUnit():
					own[i] = append(own[i], r)
				case r.startsIn(g):
					targets = append(targets, r.right[0])
				default:
					own[i], targets = d.expandFirst(own[i], r), append(targets, r.right[0])
				}
			}
		}
		if len(targets) == 0 {
			continue
		}
		// The members derive one another, so each has the rules of all.
		for i := 0; i < len(g.members) && d.err == nil; i++ {
			rules := slices.Clone(own[i])
			for _, r := range slices.Concat(slices.Concat(own[:i]...), slices.Concat(own[i+1:]...)) {
				rules = d.push(rules, r)
			}
			d.set(g.members[i], rules)
		}
		d.note(g.members, "Replace the unit rules of %s by the rules of %s", d.names(g.members, ", "), d.names(targets, ", "))
	}
	d.trim()
}

// unitGroups returns the nonterminals that derive one another by unit rules,
// which must print nothing on the way round.
func (d *draft) unitGroups() []group {
	groups := d.groups(func(r rule) []grammar.Symbol {
		if r.isUnit() {
			return r.right
		}
		return nil
	})
	for _, g := range groups {
		for _, a := range g.members {
			for _, r := range d.rules(a) {
				if r.isUnit() && r.startsIn(g) && r.prints() {
					d.refuse(r, "%s is on a cycle that reads nothing and prints each time round, so an input has endlessly many translations")
				}
			}
		}
	}
	return groups
}

// mergeCycles makes one nonterminal of those that derive one another by unit rules.
func (d *draft) mergeCycles() {
	merged := map[grammar.Symbol]grammar.Symbol{}
	var cycles []group
	for _, g := range d.unitGroups() {
		var rules []rule
		for _, a := range g.members {
			rules = append(rules, d.rules(a)...)
		}
		if kept := slices.DeleteFunc(rules, func(r rule) bool { return r.isUnit() && r.startsIn(g) }); len(kept) < len(rules) {
			for _, a := range g.members {
				d.set(a, nil)
				merged[a] = g.members[0]
			}
			d.set(g.members[0], kept)
			cycles = append(cycles, g)
		}
	}
	if len(cycles) == 0 {
		return
	}
	rename := func(x grammar.Symbol) grammar.Symbol {
		if to, found := merged[x]; found {
			return to
		}
		return x
	}
	d.start = rename(d.start)
	for _, a := range d.order() {
		rules := slices.Clone(d.rules(a))
		for i, r := range rules {
			rules[i].right = make([]grammar.Symbol, len(r.right))
			for at, x := range r.right {
				rules[i].right[at] = rename(x)
			}
		}
		d.set(a, rules)
	}
	for _, g := range cycles {
		d.note(g.members, "Close the cycle of unit rules through %s into the one symbol %s", d.names(g.members, ", "), d.name(g.members[0]))
	}
}
