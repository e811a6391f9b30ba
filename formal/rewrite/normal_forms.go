package rewrite

// Chomsky's and Greibach's normal forms. Both start from a proper grammar: one
// with no empty rules, no unit rules and no useless symbols.

import (
	"slices"
	"strings"
	"unicode"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/sdts"
)

// CNF leaves only rules A -> B C and A -> a, and an empty one for a start
// symbol that is on no right side.
func CNF(s *sdts.Scheme, options Options) (*Result, error) {
	return apply(s, options, func(d *draft) {
		d.removeEpsilon()
		d.removeUnits()
		d.binarise()
		d.liftTerminals(0)
	})
}

// GNF leaves only rules A -> a B C ..., and an empty one for a start symbol
// that is on no right side.
func GNF(s *sdts.Scheme, options Options) (*Result, error) {
	return apply(s, options, func(d *draft) {
		d.removeEpsilon()
		d.removeUnits()
		d.either(func(d *draft) {
			d.paull()
			d.leadWithTerminals()
		}, func(d *draft) {
			d.leftCorners(newGroup(d.order()))
			d.leadWithTerminals()
		})
		d.trim()
		d.liftTerminals(1)
	})
}

// leadWithTerminals makes each rule of a grammar without left recursion start with a terminal.
func (d *draft) leadWithTerminals() {
	if slices.ContainsFunc(d.all(), func(r rule) bool { return len(r.right) == 0 && r.left != d.start }) {
		d.removeEpsilon() // for the new nonterminals
	}
	for _, g := range d.groups(rule.head) {
		if d.expandLeading(g.members[0], func(x grammar.Symbol) bool { return !x.IsTerminal() }) {
			d.note(g.members, "Expand the nonterminals that begin the rules of %s", d.name(g.members[0]))
		}
	}
}

// In a right side of more symbols than long, taking out one at a time would copy too much.
const long = 64

// parts holds the nonterminals that stand for parts of rules. Equal parts share one.
type parts map[string]grammar.Symbol

// extract returns r with a nonterminal in place of a span of its input side.
func (d *draft) extract(r rule, from, to int, made parts, name func() string) (rule, bool) {
	c, ok := r.cutAt(from, to)
	if !ok {
		return r, false
	}
	inside := r.inside(c)
	a, known := made[inside.key()]
	if !known {
		a = d.add(name(), atTheBottom)
		made[inside.key()] = a
		d.set(a, d.push(nil, inside))
	}
	return r.outside(c, a), true
}

// binarise turns A -> X Y Z into A -> X D1 and D1 -> Y Z.
func (d *draft) binarise() {
	made := parts{}
	for i := 0; i < len(d.nonterminals) && d.err == nil; i++ {
		rules := slices.Clone(d.nonterminals[i].rules)
		for k := range rules {
			for len(rules[k].right) > 2 && d.err == nil {
				rules[k] = d.shorten(rules[k], made)
			}
		}
		d.set(grammar.N(i), rules)
	}
	if len(made) > 0 {
		d.note(d.order(), "Cut each long right side into pairs")
	}
}

// shorten extracts all but the first symbol of a rule, or else any part that its output allows.
func (d *draft) shorten(r rule, made parts) rule {
	name := func() string { return d.numberedName("D", "") }
	n, from := len(r.right), 1
	if n > long {
		from = n / 2
	}
	if shorter, ok := d.extract(r, from, n, made, name); ok {
		return shorter
	}
	for width := 2; width < min(n, long); width++ {
		for from := n - width; from >= 0; from-- {
			if shorter, ok := d.extract(r, from, from+width, made, name); ok {
				return shorter
			}
		}
	}
	d.refuse(r, "%s cannot be cut into pairs: no symbols that stand together in its input are printed together and apart from the rest")
	return r
}

// liftTerminals gives a nonterminal to each terminal, from a position on, that does not stand alone.
func (d *draft) liftTerminals(from int) {
	made := parts{}
	for _, a := range d.order() {
		rules := slices.Clone(d.rules(a))
		for k, r := range rules {
			if len(r.right) > 1 {
				rules[k] = d.lift(r, r, from, made)
			}
		}
		d.set(a, rules)
	}
	if len(made) > 0 {
		d.note(d.order(), "Put a new nonterminal in the place of each terminal that may not stand where it does")
	}
}

// lift does that in r, which is a part of the rule whole. A long one is done in halves, and joined again.
func (d *draft) lift(whole, r rule, from int, made parts) rule {
	if n := len(r.right); n > long {
		if c, ok := r.cutAt(n/2, n); ok {
			front := d.lift(whole, r.outside(c, whole.left), from, made)
			return front.expand(n/2, d.lift(whole, r.inside(c), 0, made))
		}
	}
	for at := from; at < len(r.right) && d.err == nil; at++ {
		if x := r.right[at]; x.IsTerminal() {
			var ok bool
			if r, ok = d.extract(r, at, at+1, made, func() string { return d.nameFor(x) }); !ok {
				d.refuse(whole, "%s uses the text of %s together with other symbols, so that token cannot move to a rule of its own", d.name(x))
			}
		}
	}
	return r
}

// nameFor returns C_a for a terminal a that can be part of a name, and else C1, C2 and so on.
func (d *draft) nameFor(terminal grammar.Symbol) string {
	name := "C_" + d.name(terminal)
	if d.taken[name] || strings.ContainsFunc(name, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		return d.numberedName("C", "")
	}
	return name
}
