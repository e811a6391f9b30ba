package rewrite

// Removing empty rules. Each rule is repeated with every choice of its nullable
// symbols left out. In a scheme, such a symbol leaves behind what it would have
// printed. A rule with k of them gives 2^k, so a long one is first cut up.

import (
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/sdts"
)

// mostNullable is how many nullable symbols a rule may have and not be cut up.
const mostNullable = 8

// NoEpsilon removes the empty rules. If ε is in the language, the start symbol
// keeps one, and appears on no right side.
func NoEpsilon(s *sdts.Scheme, options Options) (*Result, error) {
	return apply(s, options, (*draft).removeEpsilon)
}

func (d *draft) removeEpsilon() {
	d.cutUpNullable()
	empty := d.emptyRules()
	nullable := slices.DeleteFunc(d.order(), func(a grammar.Symbol) bool { return len(empty[a.Index()]) == 0 })
	if len(nullable) == 0 {
		return
	}
	d.note(nil, "These derive ε: %s", d.names(nullable, ", "))
	for _, a := range d.order() {
		var rules []rule
		for _, r := range d.rules(a) {
			rules = append(rules, d.omit(r, empty, true)...)
		}
		d.set(a, slices.DeleteFunc(rules, func(r rule) bool {
			return len(r.right) == 0 || r.isUnit() && r.right[0] == a && !r.prints()
		}))
	}
	d.note(d.order(), "Repeat each rule with every choice of them left out, and drop the empty rules")
	if rules := empty[d.start.Index()]; len(rules) > 0 {
		d.restoreEpsilon(rules)
	}
	d.trim()
}

// restoreEpsilon gives the empty rules to the start symbol, or to a new one if that is on a right side.
func (d *draft) restoreEpsilon(empty []rule) {
	rules := d.rules(d.start)
	if slices.ContainsFunc(d.all(), func(r rule) bool { return slices.Contains(r.right, d.start) }) && len(rules) > 0 {
		rules = []rule{{right: []grammar.Symbol{d.start}, output: alphabet.Output{alphabet.Copy(0)}, origin: rules[0].origin}}
		d.start = d.add(d.primedName(d.name(d.start)), atTheTop)
	}
	d.set(d.start, slices.Concat(rules, empty))
	d.note([]grammar.Symbol{d.start}, "The language has ε, so a start symbol that is on no right side keeps it")
}

// omit returns what r becomes when its nullable symbols are left out: any choice of them, or else all.
func (d *draft) omit(r rule, empty [][]rule, optional bool) []rule {
	variants := []rule{r}
	for at, x := range slices.Backward(r.right) {
		if x.IsTerminal() || len(empty[x.Index()]) == 0 {
			continue
		}
		var next []rule
		if optional {
			next = slices.Clip(variants)
		}
		for _, variant := range variants {
			for i := 0; i < len(empty[x.Index()]) && d.err == nil; i++ {
				next = d.push(next, variant.expand(at, empty[x.Index()][i]))
			}
		}
		variants = distinct(next)
	}
	return variants
}

// emptyRules returns, by nonterminal, an empty rule for each output with which it derives ε.
func (d *draft) emptyRules() [][]rule {
	nullable := d.grammar().Nullable()
	vanishes := func(r rule) bool {
		return !slices.ContainsFunc(r.right, func(x grammar.Symbol) bool { return x.IsTerminal() || !nullable[x.Index()] })
	}
	empty := make([][]rule, len(d.nonterminals))
	for _, g := range d.groups(func(r rule) []grammar.Symbol {
		if vanishes(r) {
			return r.right
		}
		return nil
	}) {
		// The members derive one another. Unless that prints, they all have the outputs of the ways out.
		var waysOut, cyclic []rule
		for _, a := range g.members {
			for _, r := range d.rules(a) {
				if vanishes(r) && slices.ContainsFunc(r.right, g.has) {
					cyclic = append(cyclic, r)
				} else if vanishes(r) {
					waysOut = append(waysOut, d.omit(r, empty, false)...)
				}
			}
		}
		waysOut = distinct(waysOut)
		for _, a := range g.members {
			empty[a.Index()] = waysOut
		}
		for _, r := range cyclic {
			if printsInCycle(r, g, empty) {
				d.refuse(r, "%s can be used again and again with no input, and prints each time, so ε has endlessly many translations as %s", d.name(r.left))
			}
		}
	}
	return empty
}

// printsInCycle reports whether a rule that leads back into its group can print something beside that.
func printsInCycle(r rule, g group, empty [][]rule) bool {
	back := slices.IndexFunc(r.right, g.has)
	for at, x := range r.right {
		if at != back && slices.ContainsFunc(empty[x.Index()], rule.prints) {
			return true
		}
	}
	return r.prints()
}

// cutUpNullable halves the rules that have too many nullable symbols, where their outputs allow it.
func (d *draft) cutUpNullable() {
	nullable := d.grammar().Nullable()
	isNullable := func(x grammar.Symbol) bool { return !x.IsTerminal() && nullable[x.Index()] }
	for i := 0; i < len(d.nonterminals) && d.err == nil; i++ {
		rules, shown := slices.Clone(d.nonterminals[i].rules), []grammar.Symbol{grammar.N(i)}
		for k, r := range rules {
			if count(r.right, isNullable) <= mostNullable {
				continue
			}
			for _, span := range halves(r) {
				if c, ok := rules[k].cutAt(span[0], span[1]); ok {
					half, inside := d.primed(r.left), rules[k].inside(c)
					d.set(half, d.push(nil, inside))
					nullable = append(nullable, count(inside.right, isNullable) == len(inside.right))
					rules[k], shown = rules[k].outside(c, half), append(shown, half)
				}
			}
		}
		if len(shown) > 1 {
			d.set(shown[0], rules)
			d.note(shown, "Cut up the long rules of %s, or there would be too many choices of nullable symbols", d.name(shown[0]))
		}
	}
}

// halves returns the two halves of a right side, the second first, so that cutting it out moves nothing.
func halves(r rule) [2][2]int {
	n := len(r.right)
	return [2][2]int{{n / 2, n}, {0, n / 2}}
}

func count(symbols []grammar.Symbol, counts func(grammar.Symbol) bool) int {
	n := 0
	for _, x := range symbols {
		if counts(x) {
			n++
		}
	}
	return n
}
