package attribute

// Where the equations of an attribute grammar stand, and whether one pass from
// left to right finds all their operands ready: whether it is L-attributed.

import (
	"cmp"
	"slices"

	"example.com/workbench/internal/graph"
)

// An Obstacle is an equation whose operand is not ready when it is needed.
type Obstacle struct {
	Rule     int
	Equation Equation
	Operand  Variable
}

// NotLAttributed returns the first equation for an inherited attribute that
// needs more than the left side's inherited attributes and the symbols to the
// left of its own. If there is none, the definition is L-attributed.
func (d *Definition) NotLAttributed() *Obstacle { return d.late }

// NotOnePass is NotLAttributed, or else an equation on a cycle within one rule.
// If there is neither, every equation can run at its place, in the order of its rule.
func (d *Definition) NotOnePass() *Obstacle { return cmp.Or(d.late, d.stuck) }

// arrange places and orders the equations, which come in the order written.
func (d *Definition) arrange() {
	for r := range d.Grammar.Rules {
		d.place(r)
	}
	passes := make([][]Equation, len(d.Rules))
	for r := range d.Rules {
		passes[r] = d.pass(r)
	}
	if d.NotOnePass() == nil {
		for r := range d.Rules {
			d.Rules[r].Equations = passes[r]
		}
	}
}

// A moment orders equations: by place, then as written.
type moment struct{ place, written int }

func (m moment) compare(other moment) int {
	return cmp.Or(m.place-other.place, m.written-other.written)
}

// place puts an equation for an inherited attribute just before its symbol and
// the others at the end. Locals come before their readers, and keep their own order.
func (d *Definition) place(r int) {
	rule := &d.Rules[r]
	moments := make([]moment, len(rule.Equations))
	before := make([][]int, len(rule.Equations)) // the equations that must not come after each
	definers, lastLocal := rule.definers(), -1
	for i, e := range rule.Equations {
		moments[i] = moment{d.deadline(r, e, true), i}
		for _, v := range e.Reads {
			if definer := definers[rule.slot(v)]; v.At == Local && definer >= 0 {
				before[i] = append(before[i], definer)
			}
		}
		if onlyLocals(e) {
			if lastLocal >= 0 {
				before[i] = append(before[i], lastLocal)
			}
			lastLocal = i
		}
	}

	earliest := make([]int, len(moments))
	for i := range earliest {
		earliest[i] = i
	}
	slices.SortFunc(earliest, func(a, b int) int { return moments[a].compare(moments[b]) })
	placed := make([]Equation, 0, len(moments))
	taken := make([]bool, len(moments))
	for _, i := range earliest {
		var group []int
		for pending := []int{i}; len(pending) > 0; {
			j := pending[len(pending)-1]
			if pending = pending[:len(pending)-1]; !taken[j] {
				taken[j] = true
				group, pending = append(group, j), append(pending, before[j]...)
			}
		}
		if len(group) > 1 {
			slices.Sort(group[1:])
			group = append(group[1:], i)
		}
		for _, j := range group {
			e := rule.Equations[j]
			e.Place = moments[i].place
			placed = append(placed, e)
		}
	}
	rule.Equations = placed
}

func onlyLocals(e Equation) bool {
	return len(e.Defines) > 0 && !slices.ContainsFunc(e.Defines, func(v Variable) bool { return v.At != Local })
}

// deadline returns the place before the first symbol for which an equation
// defines an attribute, or else the end. Nothing lies below a terminal, so
// its attributes may be late.
func (d *Definition) deadline(r int, e Equation, terminals bool) int {
	place := len(d.Right(r))
	for _, v := range e.Defines {
		if v.At > 0 && (terminals || !d.Symbol(r, v.At).IsTerminal()) {
			place = min(place, v.At-1)
		}
	}
	return place
}

// definers returns, for each slot of a frame, the equation that defines it, or -1.
func (r *Rule) definers() []int {
	definers := slices.Repeat([]int{-1}, r.frameSize())
	for i, e := range r.Equations {
		for _, v := range e.Defines {
			definers[r.slot(v)] = i
		}
	}
	return definers
}

// pass returns the equations of a rule as one pass would run them, each at
// the place where its operands are ready, and notes any obstacle.
func (d *Definition) pass(r int) []Equation {
	rule := &d.Rules[r]
	definers := rule.definers()
	// An equation waits for those that define its operands, and for one place.
	waits := make([]int, len(rule.Equations))
	readers := make([][]int, len(rule.Equations))
	atPlace := make([][]int, len(d.Right(r))+1)
	for i, e := range rule.Equations {
		place := e.Place
		for _, v := range e.Reads {
			if definer := definers[rule.slot(v)]; definer >= 0 {
				readers[definer] = append(readers[definer], i)
				waits[i]++
			} else {
				place = max(place, v.At)
			}
		}
		atPlace[place] = append(atPlace[place], i)
		waits[i]++
	}

	var pass []Equation
	ready := graph.Heap[int]{Less: func(a, b *int) bool { return *a < *b }}
	release := func(equations []int) {
		for _, i := range equations {
			if waits[i]--; waits[i] == 0 {
				ready.Push(i)
			}
		}
	}
	ranAt := slices.Repeat([]int{len(atPlace)}, len(rule.Equations)) // past the end: never
	for place := range atPlace {
		for release(atPlace[place]); ready.Len() > 0; {
			i := ready.Pop()
			e := rule.Equations[i]
			e.Place, ranAt[i] = place, place
			pass = append(pass, e)
			release(readers[i])
		}
	}
	d.noteObstacles(r, definers, ranAt)
	return pass
}

func (d *Definition) noteObstacles(r int, definers, ranAt []int) {
	rule := &d.Rules[r]
	for i, e := range rule.Equations {
		deadline := d.deadline(r, e, false)
		if ranAt[i] <= deadline {
			continue
		}
		operand := e.Reads[slices.IndexFunc(e.Reads, func(v Variable) bool {
			if definer := definers[rule.slot(v)]; definer >= 0 {
				return ranAt[definer] > deadline
			}
			return v.At > deadline
		})]
		if obstacle := (&Obstacle{r, e, operand}); deadline < len(d.Right(r)) {
			d.late = cmp.Or(d.late, obstacle)
		} else {
			d.stuck = cmp.Or(d.stuck, obstacle)
		}
	}
}
