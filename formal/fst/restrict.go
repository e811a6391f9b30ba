package fst

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/graph"
	"example.com/workbench/internal/limit"
)

// A Filter is a regular language, for the inputs or the outputs of a machine.
type Filter struct {
	Texts *automaton.DFA // over characters
	// Gap is the text between two symbols: an output's separator, or a sample of what an input may skip.
	Gap string
}

// Input returns m, which accepts by final state and may have a stack, with only those inputs that are in the language.
func (f Filter) Input(m *machine.Machine, skip *string, maxStates int) (*Product, error) {
	d, err := usefulDraft(m, 0, maxStates)
	if err != nil {
		return nil, err
	}
	wanted := make([]bool, len(d.Input))
	for _, s := range d.steps {
		for _, t := range s.Read {
			wanted[t] = !d.Input[t].IsLiteral()
		}
	}
	return f.restrict(d, skip, wanted, maxStates, func(s *step) (read alphabet.Output) {
		for at, t := range s.Read {
			read = append(read, alphabet.Echo(d.Input[t], at))
		}
		return read
	})
}

// Output is Input for the outputs of a machine that has no actions.
func (f Filter) Output(m *machine.Machine, skip *string, maxStates int) (*Product, error) {
	d, err := usefulDraft(m, 0, maxStates)
	if err != nil {
		return nil, err
	}
	wanted := make([]bool, len(d.Input))
	markCopied(wanted, d.asMachine())
	return f.restrict(d, skip, wanted, maxStates, func(s *step) alphabet.Output { return s.Output })
}

// A filterState says whether the symbols so far are in the language, and where the DFA is after one more gap.
type filterState struct {
	final bool
	next  automaton.State
}

// restrict runs the DFA beside d, on the symbols that seen gives for each step.
func (f Filter) restrict(d *draft, skip *string, wanted []bool, maxStates int, seen func(*step) alphabet.Output) (*Product, error) {
	r := refiner{textDFA: newTextDFA(f.Texts), starts: []automaton.State{0}, maxStates: maxStates}
	settle := func(s automaton.State) filterState { return filterState{r.IsFinal(s), r.run(s, f.Gap)} }
	for s := range automaton.State(r.Len()) {
		r.starts = append(r.starts, settle(s).next)
	}
	r.starts = slices.Compact(slices.Sorted(slices.Values(r.starts)))
	r.verdict = func(e effect) string {
		states := make([]filterState, len(e.ends))
		for i, end := range e.ends {
			states[i] = settle(end)
		}
		return fmt.Sprint(states)
	}
	parts, err := r.refine(d, skip, wanted)
	if err != nil {
		return nil, err
	}
	type pair struct {
		state machine.State
		filterState
	}
	var pairs graph.Numbering[pair]
	pairs.Number(pair{d.Start, filterState{r.IsFinal(0), 0}})
	from, product := d.stepsByState(), d.blank()
	for i := 0; i < len(pairs.Keys); i++ {
		p := pairs.Keys[i]
		here := product.addState([2]string{d.pairs[p.state][0], p.name()}, d.Final[p.state] && p.final, false)
		for _, s := range from[p.state] {
			to := p.filterState
			for _, item := range seen(&s) {
				if item.Kind == alphabet.TextItem {
					to = settle(r.run(to.next, item.Text))
				} else if start, known := slices.BinarySearch(r.starts, to.next); known {
					to = settle(parts[s.Read[item.At]].effects[0].ends[start])
				} else {
					to = settle(automaton.Dead)
				}
			}
			if to != settle(automaton.Dead) {
				s.From, s.To = here, machine.State(pairs.Number(pair{s.To, to}))
				product.steps = append(product.steps, s)
			}
		}
		if err := limit.Within("the product", len(pairs.Keys), maxStates); err != nil {
			return nil, err
		}
	}
	return product.finish(), nil
}

func (s filterState) name() string {
	if s.next == automaton.Dead {
		return "end"
	}
	return strconv.Itoa(int(s.next))
}
