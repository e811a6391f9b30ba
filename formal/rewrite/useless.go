package rewrite

import (
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/sdts"
)

// NoUseless drops the rules and nonterminals that no sentence uses, in linear
// time. The others keep their order and their precedence.
func NoUseless(s *sdts.Scheme, options Options) *Result {
	d := newDraft(s, options)
	d.trim()
	rules := d.all()
	slices.SortFunc(rules, func(a, b rule) int { return a.origin - b.origin })
	result := d.result(rules, s.Augmented)
	if len(rules) > 0 {
		result.Precedence = s.Precedence
	}
	for i, r := range rules {
		result.Rules[i].Prec = s.Rules[r.origin].Prec
	}
	return result
}

// trim drops the unproductive nonterminals first, since that may put others out of reach.
func (d *draft) trim() {
	if d.err == nil {
		d.keep(d.grammar().Productive(), "Drop what derives no string of terminals: %s")
		d.keep(d.grammar().Reachable(), "Drop what the start symbol does not reach: %s")
	}
}

// keep drops all the other nonterminals, and the rules that they appear in.
func (d *draft) keep(kept []bool, explanation string) {
	isDropped := func(s grammar.Symbol) bool { return !s.IsTerminal() && !kept[s.Index()] }
	var dropped, changed []grammar.Symbol
	named := make([]bool, len(kept))
	for _, a := range d.order() {
		rules := slices.DeleteFunc(slices.Clone(d.rules(a)), func(r rule) bool {
			lost := false
			for _, s := range append([]grammar.Symbol{a}, r.right...) {
				if lost = lost || isDropped(s); isDropped(s) && !named[s.Index()] {
					named[s.Index()], dropped = true, append(dropped, s)
				}
			}
			return lost
		})
		if len(rules) < len(d.rules(a)) {
			d.nonterminals[a.Index()].rules, changed = rules, append(changed, a)
		}
	}
	if len(dropped) > 0 {
		d.note(changed, explanation, d.names(dropped, ", "))
	}
}
