package rewrite

// The left-corner transformation, by Rosenkrantz and Lewis. For each B that
// can begin an A, a new nonterminal [A-B] derives what is left of an A once a B
// has been seen at its start. The result is at most quadratic in size.

import "example.com/workbench/formal/grammar"

// leftCorners leaves no rule of a member of the group that starts with a member.
func (d *draft) leftCorners(g group) {
	// A member that only ever begins the rules of members is no longer needed.
	needed := map[grammar.Symbol]bool{d.start: true}
	for _, r := range d.all() {
		for at, x := range r.right {
			needed[x] = needed[x] || at > 0 || !g.has(r.left)
		}
	}
	old := map[grammar.Symbol][]rule{}
	for _, a := range g.members {
		old[a] = d.rules(a)
		d.set(a, nil)
	}
	for _, a := range g.members {
		if needed[a] && d.err == nil {
			d.fromCorners(a, g, old)
		}
	}
}

func (d *draft) fromCorners(a grammar.Symbol, g group, old map[grammar.Symbol][]rule) {
	rest := map[grammar.Symbol]grammar.Symbol{a: d.primed(a)} // from B to [A-B]
	made, shown := map[grammar.Symbol][]rule{}, []grammar.Symbol{a, rest[a]}
	for queue := []grammar.Symbol{a}; len(queue) > 0 && d.err == nil; queue = queue[1:] {
		c := queue[0]
		for _, r := range old[c] {
			if !r.startsIn(g) {
				// C -> β gives A -> β [A-C].
				made[a] = d.push(made[a], r.then(rest[c]))
				continue
			}
			// C -> B γ gives [A-B] -> γ [A-C].
			b := r.right[0]
			if _, seen := rest[b]; !seen {
				rest[b] = d.primed(a)
				queue, shown = append(queue, b), append(shown, rest[b])
			}
			made[rest[b]] = d.push(made[rest[b]], d.afterCorner(r).then(rest[c]))
		}
	}
	made[rest[a]] = append(made[rest[a]], rule{}) // [A-A] -> ε
	for _, x := range shown {
		d.set(x, made[x])
	}
	d.note(shown, "Expanding in order would make too many rules, so build %s up from its left corners", d.name(a))
}
