package attribute

// Evaluation during bottom-up parsing, on a stack of values beside the parser's
// stack of states. It takes linear time and needs no tree.

import (
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/lex"
)

// A Stack follows the shifts and reductions of an LR parser for the grammar
// of a [Marking]. It serves one goroutine.
type Stack[V any] struct {
	marking   *Marking
	semantics Semantics[V]
	lexical   [][]string       // by terminal: the attributes that its cell holds
	starts    deepStack[int32] // by cell: where its fields start in the top of values
	values    deepStack[V]
	operands  []V
	reach     int // the most cells that a reduction's code looks at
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
	return &Stack[V]{marking: m, semantics: s, lexical: lexical, reach: m.reach()}
}

// Start empties the stack, and makes its bottom cell.
func (s *Stack[V]) Start() error {
	s.starts.reset()
	s.values.reset()
	return s.reduce(&s.marking.Initial)
}

// Release lets go of the values of an input that was given up.
func (s *Stack[V]) Release() {
	s.starts, s.values, s.operands = deepStack[int32]{}, deepStack[V]{}, nil
}

// stow puts the lowest cells out of the reductions' reach.
func (s *Stack[V]) stow(cells int) {
	fields := s.starts.top[cells]
	s.starts.stow(cells)
	s.values.stow(int(fields))
	for i := range s.starts.top {
		s.starts.top[i] -= fields
	}
}

// fetch undoes the last stow.
func (s *Stack[V]) fetch() {
	fields := int32(s.values.fetch())
	for i := range s.starts.top {
		s.starts.top[i] += fields
	}
	s.starts.fetch()
}

// Shift pushes the cell of a token.
func (s *Stack[V]) Shift(t lex.Token) {
	s.starts.top = append(s.starts.top, int32(len(s.values.top)))
	for _, name := range s.lexical[t.Terminal] {
		s.values.top = append(s.values.top, s.semantics.Lexical(t, name))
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
	if i == len(s.starts.top)-1 {
		return s.values.top[s.starts.top[i]:]
	}
	return s.values.top[s.starts.top[i]:s.starts.top[i+1]]
}

// reduce makes the new cell above the top, and then moves it down.
func (s *Stack[V]) reduce(r *Reduction) error {
	var unset V
	top, made := len(s.starts.top)-1, len(s.values.top)
	s.starts.top = append(s.starts.top, int32(made))
	for range r.scratch {
		s.values.top = append(s.values.top, unset)
	}
	starts, values := s.starts.top, s.values.top
	for i := range r.Code {
		in := &r.Code[i]
		if count := len(in.Reads) + len(in.Defines); count > len(s.operands) {
			s.operands = make([]V, count)
		}
		reads, defines := s.operands[:len(in.Reads)], s.operands[len(in.Reads):][:len(in.Defines)]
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
	s.starts.top = starts[:top+2-r.pops]
	to := int(starts[top+1-r.pops])
	for field := range r.Fields {
		values[to+field] = values[made+field]
	}
	s.values.top = values[:to+r.Fields]
	for i := len(values) - 1; i >= len(s.values.top); i-- { // or each height of the stack would keep its last value alive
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
