package parse

import (
	"iter"

	"example.com/workbench/formal/grammar"
)

// LeftParses yields the left parse of each tree of the forest once, those with
// the fewest rules first. Each is valid only until the next, and there may be no
// end to them. Ask Smallest first whether even one fits in memory.
//
// A tree is a choice of pack at each node that it reaches. A pack's excess is
// how many more rules its smallest tree has than its node's, so a tree's size
// is the smallest size plus the excess of its choices. For one total excess
// after another, the choices are counted through like an odometer.
func (f *Forest) LeftParses() iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		o := odometer{Forest: f, sizes: f.sizes()}
		for o.budget < grammar.Huge {
			o.nextBudget, o.choices = grammar.Huge, o.choices[:0]
			for more := true; more; more = o.turn() {
				if left, excess := o.complete(); excess == o.budget && !yield(left) {
					return
				}
			}
			o.budget = o.nextBudget
		}
	}
}

// Smallest returns the number of rules in the smallest tree, up to [grammar.Huge].
func (f *Forest) Smallest() int64 { return f.sizes()[0] }

// sizes returns the number of rules in each node's smallest tree.
func (f *Forest) sizes() []int64 {
	sizes := make([]int64, f.Len())
	for component := range f.components() {
		for _, node := range component {
			sizes[node] = grammar.Huge
		}
		for changed := true; changed; {
			changed = false
			for _, node := range component {
				for _, p := range f.PacksOf(node) {
					if size := f.size(p, sizes); size < sizes[node] {
						sizes[node], changed = size, len(component) > 1
					}
				}
			}
		}
	}
	return sizes
}

func (f *Forest) size(p Pack, sizes []int64) (size int64) {
	if f.Completes(p) {
		size++
	}
	if p.Prefix != None {
		size += sizes[p.Prefix]
	}
	if p.Last != None {
		size += sizes[p.Last]
	}
	return size
}

type odometer struct {
	*Forest
	sizes              []int64
	budget, nextBudget int64    // the excess allowed, and the least above it that a choice asked for
	choices            []choice // in preorder
	left, pending      []int32
}

type choice struct {
	node, pack int32
	excess     int64 // of the choices before this one
}

// fitting returns the first of a node's packs, from the given one on, that stays within the budget.
func (o *odometer) fitting(c choice) (choice, bool) {
	for ; c.pack < o.Starts[c.node+1]; c.pack++ {
		excess := o.excessAfter(c)
		if excess <= o.budget {
			return c, true
		}
		o.nextBudget = min(o.nextBudget, excess)
	}
	return c, false
}

func (o *odometer) excessAfter(c choice) int64 {
	return c.excess + o.size(o.Packs[c.pack], o.sizes) - o.sizes[c.node]
}

// complete follows the choices made, and makes the first that fit from there on.
func (o *odometer) complete() (left []int32, excess int64) {
	o.left, o.pending = o.left[:0], append(o.pending[:0], 0)
	for i := 0; len(o.pending) > 0; i++ {
		node := o.pending[len(o.pending)-1]
		o.pending = o.pending[:len(o.pending)-1]
		if i == len(o.choices) {
			first, _ := o.fitting(choice{node, o.Starts[node], excess}) // some pack has no excess
			o.choices = append(o.choices, first)
		}
		excess = o.excessAfter(o.choices[i])
		p := o.Packs[o.choices[i].pack]
		if o.Completes(p) {
			o.left = append(o.left, p.Rule)
		}
		for _, child := range [...]int32{p.Last, p.Prefix} {
			if child != None {
				o.pending = append(o.pending, child)
			}
		}
	}
	return o.left, excess
}

// turn advances the last choice that can be advanced, and drops those after it.
func (o *odometer) turn() bool {
	for i := len(o.choices) - 1; i >= 0; i-- {
		o.choices[i].pack++
		if next, ok := o.fitting(o.choices[i]); ok {
			o.choices = append(o.choices[:i], next)
			return true
		}
	}
	return false
}
