package rewrite

// Left factoring. The alternatives of A that start with the same symbol become
// A -> α A', where α is all that they have in common, and A' is factored in its turn.

import (
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/sdts"
)

// LeftFactored leaves no two rules of a nonterminal that start with the same symbol.
// Where they print different things before their common part, the result is not simple.
func LeftFactored(s *sdts.Scheme, options Options) (*Result, error) {
	return apply(s, options, func(d *draft) {
		for queue := d.order(); len(queue) > 0 && d.err == nil; {
			queue = append(queue[1:], d.leftFactor(queue[0])...)
		}
	})
}

// leftFactor factors the rules of a once, and returns the new nonterminals.
func (d *draft) leftFactor(a grammar.Symbol) (added []grammar.Symbol) {
	d.set(a, d.rules(a))
	alike := map[grammar.Symbol][]rule{}
	for _, r := range d.rules(a) {
		for _, x := range r.head() {
			alike[x] = append(alike[x], r)
		}
	}
	var rules []rule
	var prefixes []grammar.Symbol
	for _, r := range d.rules(a) {
		if len(r.right) == 0 || len(alike[r.right[0]]) == 1 {
			rules = append(rules, r)
		} else if same := alike[r.right[0]]; len(same) > 0 {
			alike[r.right[0]] = nil
			added, prefixes = append(added, d.primed(a)), append(prefixes, r.right[0])
			rules = d.push(rules, d.factor(same, added[len(added)-1]))
		}
	}
	if len(added) > 0 {
		d.set(a, rules)
		d.note(append([]grammar.Symbol{a}, added...), "Factor the rules of %s that start with %s", d.name(a), d.names(prefixes, ", with "))
	}
	return added
}

// factor returns the one rule that stands for several, and gives their different ends to rest.
func (d *draft) factor(rules []rule, rest grammar.Symbol) rule {
	first := rules[0]
	common := func(most int, agree func(r rule, i int) bool) int {
		n := 0
		for n < most && !slices.ContainsFunc(rules, func(r rule) bool { return !agree(r, n) }) {
			n++
		}
		return n
	}
	shared := common(len(first.right), func(r rule, i int) bool { return i < len(r.right) && r.right[i] == first.right[i] })

	// The output that stays behind is what they all start with and what they all end with.
	stays := func(r rule, i, j int) bool {
		_, later := uses(r.output[i], 0, shared)
		return !later && r.output[i:i+1].Equal(alphabet.Output{first.output[j]})
	}
	before := common(len(first.output), func(r rule, i int) bool { return i < len(r.output) && stays(r, i, i) })
	after := common(len(first.output)-before, func(r rule, i int) bool {
		return before+i < len(r.output) && stays(r, len(r.output)-1-i, len(first.output)-1-i)
	})
	cutOf := func(r rule) cut { return cut{shared, len(r.right), before, len(r.output) - after} }

	var ends []rule
	for i, r := range rules {
		if !r.allows(cutOf(r)) {
			d.refuse(r, "%s starts like %s, but the output for their common part %s depends on what follows it",
				d.name(r.left)+" -> "+d.alternative(rules[(i+1)%len(rules)]), d.names(r.right[:shared], " "))
			return first
		}
		ends = d.push(ends, r.inside(cutOf(r)))
	}
	// The books write ε last.
	slices.SortStableFunc(ends, func(a, b rule) int { return len(b.head()) - len(a.head()) })
	d.set(rest, ends)
	return first.outside(cutOf(first), rest)
}
