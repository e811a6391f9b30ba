package attribute

// Evaluation during bottom-up parsing, on a stack of values beside the parser's
// stack of states. It takes linear time and needs no tree.

import (
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/lex"
)

// A Stack follows the shifts and reductions of an LR parser for the grammar
// of a [Marking]. It serves one goroutine.
type Stack[V any] struct {
	marking   *Marking
	semantics Semantics[V]
	lexical   [][]string // by terminal: the attributes that its cell holds
	starts    []int32    // by cell: where its fields start in values
	values    []V
	operands  []V
}

// NewStack returns an evaluator.
func NewStack[V any](m *Marking, s Semantics[V]) *Stack[V] {
	d := m.definition
	lexical := make([][]string, len(d.Terminals))
	for t, attributes := range d.Terminals {
		for _, i := range d.Fields(grammar.T(t)) {
			lexical[t] = append(lexical[t], attributes[i].Name)
		}
	}
	return &Stack[V]{marking: m, semantics: s, lexical: lexical}
}

// Start empties the stack, and makes its bottom cell.
func (s *Stack[V]) Start() error {
	s.starts, s.values = s.starts[:0], s.values[:0]
	return s.reduce(&s.marking.Initial)
}

// Release lets go of the values of an input that was given up.
func (s *Stack[V]) Release() { s.starts, s.values, s.operands = nil, nil, nil }

// Shift pushes the cell of a token.
func (s *Stack[V]) Shift(t lex.Token) {
	s.starts = append(s.starts, int32(len(s.values)))
	for _, name := range s.lexical[t.Terminal] {
		s.values = append(s.values, s.semantics.Lexical(t, name))
	}
}

// Reduce replaces the cells of a rule's right side with that of its left side.
func (s *Stack[V]) Reduce(rule int32) error {
	if r := &s.marking.Reductions[rule]; !r.idle {
		return s.reduce(r)
	}
	return nil
}

// Accept runs what is left when the parser accepts.
func (s *Stack[V]) Accept() error {
	if s.marking.Grammar.Augmented {
		if err := s.Reduce(0); err != nil {
			return err
		}
	}
	return s.reduce(&s.marking.Final)
}

// Cell returns the fields of a cell. The bottom cell, which has no symbol, is 0.
func (s *Stack[V]) Cell(i int) []V {
	if i == len(s.starts)-1 {
		return s.values[s.starts[i]:]
	}
	return s.values[s.starts[i]:s.starts[i+1]]
}

// reduce makes the new cell above the top, and then moves it down.
func (s *Stack[V]) reduce(r *Reduction) error {
	var unset V
	top, made := len(s.starts)-1, len(s.values)
	s.starts = append(s.starts, int32(made))
	for range r.scratch {
		s.values = append(s.values, unset)
	}
	starts, values := s.starts, s.values
	for i := range r.Code {
		in := &r.Code[i]
		operands := slices.Grow(s.operands[:0], len(in.Reads)+len(in.Defines))[:len(in.Reads)+len(in.Defines)]
		s.operands = operands
		reads, defines := operands[:len(in.Reads)], operands[len(in.Reads):]
		for j, l := range in.Reads {
			if reads[j] = unset; l.Field != Nowhere {
				reads[j] = values[int(starts[top-l.Depth])+l.Field]
			}
		}
		if in.Equation == nil || in.Equation.Copy {
			defines = reads
		} else if err := s.run(in.Equation.Action, reads, defines); err != nil {
			return err
		}
		for j, l := range in.Defines {
			values[int(starts[top-l.Depth])+l.Field] = defines[j]
		}
	}
	s.starts = starts[:top+2-r.pops]
	to := int(starts[top+1-r.pops])
	for field := range r.Fields {
		values[to+field] = values[made+field]
	}
	s.values = values[:to+r.Fields]
	for i := len(values) - 1; i >= len(s.values); i-- { // or each height of the stack would keep its last value alive
		values[i] = unset
	}
	return nil
}

func (s *Stack[V]) run(action int, reads, defines []V) error {
	var unset V
	for i := 0; i < len(defines); i++ { // too few for clear to pay
		defines[i] = unset
	}
	return s.semantics.Run(action, reads, defines)
}
