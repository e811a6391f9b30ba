package godescent

// The order in which a function deals with the symbols and the code of a rule.

import (
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/attribute"
	"example.com/workbench/internal/graph"
)

// A step is one of three things.
type step struct {
	child    int                 // a symbol of the right side, counted from 1; or else 0
	equation *attribute.Equation // of an sdd or sdt
	item     *alphabet.Item      // of a scheme: anything but a nonterminal
}

// root is the number of the rule that stands above the start symbol.
func (w *writer) root() int { return len(w.grammar.Rules) }

func (w *writer) steps(rule int) []step {
	switch {
	case w.definition != nil && w.buildsTree:
		steps, _ := visitOrder(w.definition, rule)
		return steps
	case w.definition != nil:
		return leftToRight(w.definition, rule)
	case w.isScheme() && rule != w.root():
		return w.outputOrder(rule)
	}
	var steps []step
	for at := range w.right(rule) {
		steps = append(steps, step{child: at + 1})
	}
	return steps
}

// outputOrder follows the output side of a simple scheme, and matches each terminal as early as it can.
func (w *writer) outputOrder(rule int) (steps []step) {
	right, done := w.right(rule), 0
	matchTerminals := func() {
		for ; done < len(right) && right[done].IsTerminal(); done++ {
			steps = append(steps, step{child: done + 1})
		}
	}
	matchTerminals()
	for _, item := range w.Spec.Outputs[rule] {
		if item.Kind != alphabet.CopyItem || right[item.At].IsTerminal() {
			steps = append(steps, step{item: &item})
			continue
		}
		done++
		steps = append(steps, step{child: done})
		matchTerminals()
	}
	return steps
}

// readsAhead reports whether an action of a scheme reads a token that lies
// beyond a nonterminal whose output comes after its own.
func (w *writer) readsAhead() bool {
	for rule := range w.grammar.Rules {
		done := 0
		for _, s := range w.steps(rule) {
			if done = max(done, s.child); s.item != nil && w.useful[rule] && slices.ContainsFunc(s.item.Args, func(at int) bool { return at >= done }) {
				return true
			}
		}
	}
	return false
}

// leftToRight puts each equation at its place among the symbols.
func leftToRight(d *attribute.Definition, rule int) (steps []step) {
	equations := d.Rules[rule].Equations
	for place := 0; ; place++ {
		for ; len(equations) > 0 && equations[0].Place == place; equations = equations[1:] {
			steps = append(steps, step{equation: &equations[0]})
		}
		if place == len(d.Right(rule)) {
			return steps
		}
		steps = append(steps, step{child: place + 1})
	}
}

// NotOneVisit returns an equation that one visit to each child cannot reach, and
// its rule. It returns nil if every rule that a sentence uses has an order of visits.
func NotOneVisit(d *attribute.Definition) (rule int, stuck *attribute.Equation) {
	if d.NotOnePass() == nil {
		return 0, nil
	}
	for rule, useful := range append(d.Grammar.UsefulRules(), true) {
		if _, stuck := visitOrder(d, rule); useful && stuck != nil {
			return rule, stuck
		}
	}
	return 0, nil
}

// visitOrder sorts the steps of a rule topologically, keeping to the order from
// left to right where it may. A child takes all that it inherits before it gives
// anything back. If the steps have a cycle, it returns an equation on it.
func visitOrder(d *attribute.Definition, rule int) (order []step, stuck *attribute.Equation) {
	steps := leftToRight(d, rule)
	needs := dependencies(d, rule, steps)
	waits, readers := make([]int, len(steps)), make([][]int, len(steps))
	ready := graph.Heap[int]{Less: func(a, b *int) bool { return *a < *b }}
	for i := range steps {
		if waits[i] = len(needs[i]); waits[i] == 0 {
			ready.Push(i)
		}
		for _, needed := range needs[i] {
			readers[needed] = append(readers[needed], i)
		}
	}
	for ready.Len() > 0 {
		i := ready.Pop()
		order = append(order, steps[i])
		for _, reader := range readers[i] {
			if waits[reader]--; waits[reader] == 0 {
				ready.Push(reader)
			}
		}
	}
	if len(order) == len(steps) {
		return order, nil
	}
	// Going back through steps that never ran leads round a cycle.
	seen := make([]bool, len(steps))
	i := slices.IndexFunc(waits, func(n int) bool { return n > 0 })
	for !seen[i] || steps[i].equation == nil {
		seen[i] = true
		i = needs[i][slices.IndexFunc(needs[i], func(needed int) bool { return waits[needed] > 0 })]
	}
	return nil, steps[i].equation
}

// dependencies returns, for each step, those that give it a value.
func dependencies(d *attribute.Definition, rule int, steps []step) [][]int {
	reads, definer := make([][]attribute.Variable, len(steps)), map[attribute.Variable]int{}
	for i, s := range steps {
		var defines []attribute.Variable
		if s.equation != nil {
			reads[i], defines = s.equation.Reads, s.equation.Defines
		} else {
			reads[i], defines = signature(d, rule, s.child)
		}
		for _, v := range defines {
			definer[v] = i
		}
	}
	needs := make([][]int, len(steps))
	for i := range steps {
		for _, v := range reads[i] {
			if from, ok := definer[v]; ok {
				needs[i] = append(needs[i], from)
			}
		}
	}
	return needs
}

// signature returns the parameters and the results of the function for one of a rule's symbols.
func signature(d *attribute.Definition, rule, at int) (inherited, synthesized []attribute.Variable) {
	if d == nil {
		return nil, nil
	}
	for index, a := range d.AttributesAt(rule, at) {
		if a.Inherited && a.UsedWithin {
			inherited = append(inherited, attribute.Variable{At: at, Index: index})
		}
		if a.Synthesized {
			synthesized = append(synthesized, attribute.Variable{At: at, Index: index})
		}
	}
	return inherited, synthesized
}
