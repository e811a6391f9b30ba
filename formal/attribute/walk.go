package attribute

// Evaluation by walking the tree, depth first and from left to right.
//
// For an L-attributed definition one pass does it all. Otherwise the walk
// leaves behind an equation that lacks an operand, and when that arrives, starts
// a new pass from there. A pass goes only to the equations that were left, so
// all of them together take time O(n log n).

import "example.com/workbench/internal/graph"

// Walk runs the equations in as many passes as they need. Its error is an equation's, or a [*Cycle].
func (c *Decoration[V]) Walk() error {
	w := walker[V]{Decoration: c, pass: 1, waiting: map[int32][]visit{}}
	w.resumed.Less = func(a, b *visit) bool { return a.moment < b.moment }
	if c.definition.NotOnePass() != nil {
		w.awaited = make([]bool, c.Slots())
		for i := range c.instances() {
			for _, v := range c.Equation(i).Defines {
				w.awaited[c.Slot(i.Node, v)] = true
			}
		}
	}
	moment := 0
	for i := range c.instances() {
		moment++
		err := w.try(visit{i, moment})
		for err == nil && w.resumed.Len() > 0 {
			err = w.try(w.resumed.Pop())
		}
		if err != nil {
			return err
		}
	}
	if len(w.waiting) > 0 {
		_, cycle := c.sort()
		return cycle
	}
	return nil
}

// A visit is an equation with the moment at which the first pass came to it.
type visit struct {
	Instance
	moment int
}

type walker[V any] struct {
	*Decoration[V]
	awaited      []bool            // by slot: its equation has yet to run; nil if nothing ever waits
	waiting      map[int32][]visit // by the slot that they lack
	resumed      graph.Heap[visit]
	pass, moment int
}

// try runs an equation, or leaves it behind.
func (w *walker[V]) try(v visit) error {
	if w.awaited == nil {
		return w.run(v.Instance, 1)
	}
	e := w.Equation(v.Instance)
	for _, operand := range e.Reads {
		if slot := w.Slot(v.Node, operand); w.awaited[slot] {
			w.waiting[slot] = append(w.waiting[slot], v)
			return nil
		}
	}
	if v.moment < w.moment {
		w.pass++
	}
	w.moment = v.moment
	for _, result := range e.Defines {
		slot := w.Slot(v.Node, result)
		w.awaited[slot] = false
		for _, reader := range w.waiting[slot] {
			w.resumed.Push(reader)
		}
		delete(w.waiting, slot)
	}
	return w.run(v.Instance, w.pass)
}
