package rewrite

// Cutting and joining rules. Every rewriting is made of these operations, and
// they alone keep the output side in step with the input side.

import (
	"encoding/binary"
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
)

type rule struct {
	left   grammar.Symbol
	right  []grammar.Symbol
	output alphabet.Output
	origin int // the given rule that it comes from
}

func (r rule) isUnit() bool { return len(r.right) == 1 && !r.right[0].IsTerminal() }

// head returns the first symbol of the right side, if there is one.
func (r rule) head() []grammar.Symbol { return r.right[:min(1, len(r.right))] }

// startsIn reports whether the right side starts with a member of a group.
func (r rule) startsIn(g group) bool { return len(r.right) > 0 && g.has(r.right[0]) }

// prints reports whether the output has anything but the translations of nonterminals.
func (r rule) prints() bool {
	return slices.ContainsFunc(r.output, func(item alphabet.Item) bool {
		return item.Kind != alphabet.CopyItem || r.right[item.At].IsTerminal()
	})
}

// key is equal for rules that have the same two sides.
func (r rule) key() string {
	key := binary.AppendUvarint(nil, uint64(len(r.right)))
	for _, x := range r.right {
		key = binary.AppendVarint(key, int64(x))
	}
	for _, item := range r.output {
		for _, n := range append([]int{int(item.Kind), item.At, item.Action, len(item.Text), len(item.Args)}, item.Args...) {
			key = binary.AppendUvarint(key, uint64(n))
		}
		key = append(key, item.Text...)
	}
	return string(key)
}

// distinct returns a new list, without the rules that repeat an earlier one.
func distinct(rules []rule) []rule {
	seen := make(map[string]bool, len(rules))
	return slices.DeleteFunc(slices.Clone(rules), func(r rule) bool {
		key := r.key()
		repeated := seen[key]
		seen[key] = true
		return repeated
	})
}

// expand replaces the nonterminal at a position by the two sides of one of its rules.
func (r rule) expand(at int, by rule) rule {
	copied := slices.IndexFunc(r.output, func(item alphabet.Item) bool { return item.Kind == alphabet.CopyItem && item.At == at })
	r.right = slices.Concat(r.right[:at], by.right, r.right[at+1:])
	r.output = slices.Replace(r.output.Moved(shift(at+1, len(by.right)-1)), copied, copied+1, by.output.Moved(shift(0, at))...)
	return r
}

// shift moves the positions from a given one on by a distance.
func shift(from, distance int) func(int) int {
	return func(at int) int {
		if at < from {
			return at
		}
		return at + distance
	}
}

// then appends a nonterminal to both sides.
func (r rule) then(a grammar.Symbol) rule {
	r.output = append(slices.Clip(r.output), alphabet.Copy(len(r.right)))
	r.right = append(slices.Clip(r.right), a)
	return r
}

// tail drops the first symbol, a nonterminal, from both sides. It fails if the output does not start with it.
func (r rule) tail() (rule, bool) {
	if first := r.output[0]; first.Kind != alphabet.CopyItem || first.At != 0 {
		return r, false
	}
	return r.expand(0, rule{}), true
}

// uses reports whether an output item needs input symbols within a span of positions, and without it.
func uses(item alphabet.Item, from, to int) (within, without bool) {
	positions := item.Args
	if item.Kind == alphabet.CopyItem {
		positions = []int{item.At}
	}
	for _, at := range positions {
		inside := from <= at && at < to
		within, without = within || inside, without || !inside
	}
	return within, without
}

// A cut marks a span of a rule's input side, and the span of its output that goes with that.
type cut struct{ from, to, outFrom, outTo int }

// cutAt finds the output that goes with a span of the input side. It fails if that is not all in one piece.
func (r rule) cutAt(from, to int) (cut, bool) {
	c := cut{from, to, -1, -1}
	for i, item := range r.output {
		if within, _ := uses(item, from, to); within {
			if c.outTo = i + 1; c.outFrom < 0 {
				c.outFrom = i
			}
		}
	}
	if c.outFrom < 0 {
		// The span prints nothing. It takes the place that keeps a simple rule simple.
		c.outFrom = len(r.output)
		for i, item := range slices.Backward(r.output) {
			if item.Kind == alphabet.CopyItem && item.At < from {
				break
			}
			if later, _ := uses(item, to, len(r.right)); later {
				c.outFrom = i
			}
		}
		c.outTo = c.outFrom
	}
	return c, r.allows(c)
}

// allows reports whether the output within a cut needs just the input within it, and the rest just the rest.
func (r rule) allows(c cut) bool {
	for i, item := range r.output {
		within, without := uses(item, c.from, c.to)
		if inside := c.outFrom <= i && i < c.outTo; inside && without || !inside && within {
			return false
		}
	}
	return true
}

// inside returns the part of a rule within a cut, as a rule of its own.
func (r rule) inside(c cut) rule {
	r.right, r.output = r.right[c.from:c.to], r.output[c.outFrom:c.outTo].Moved(shift(0, -c.from))
	return r
}

// outside returns the rule with a nonterminal in place of the part within a cut.
func (r rule) outside(c cut, a grammar.Symbol) rule {
	r.right = slices.Concat(r.right[:c.from], []grammar.Symbol{a}, r.right[c.to:])
	r.output = slices.Replace(r.output.Moved(shift(c.to, c.from+1-c.to)), c.outFrom, c.outTo, alphabet.Copy(c.from))
	return r
}

// expandFirst appends what r becomes by each rule of its first symbol.
func (d *draft) expandFirst(rules []rule, r rule) []rule {
	for _, by := range d.rules(r.right[0]) {
		if d.err != nil {
			break
		}
		rules = d.push(rules, r.expand(0, by))
	}
	return rules
}
