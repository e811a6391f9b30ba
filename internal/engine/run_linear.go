package engine

import (
	"slices"
	"sync"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/graph"
	"example.com/workbench/internal/linear"
	"example.com/workbench/spec"
)

// linearPath returns the fast path of a grammar, sdts, fst, pda or pdt that
// is deterministic, or nil if the spec has none.
func (m *Model) linearPath(separator string) func() appender {
	program := m.linearProgram(separator)
	if program == nil {
		return nil
	}
	return func() appender {
		if len(m.Spec.Actions) == 0 {
			return program.NewTranslator(nil).Append
		}
		actions := m.newActionRunner()
		actions.Separator = separator
		return program.NewTranslator(actions).Append
	}
}

// linearProgram returns nil if the spec is not deterministic, or if a limit
// leaves that open. The general path then runs it, or reports the limit.
func (m *Model) linearProgram(separator string) *linear.Program {
	lexicon, err := m.lexicon()
	if err != nil {
		return nil
	}
	if m.Spec.Machine != nil {
		disjoint, _ := m.disjoint()
		if _, _, clash := disjoint.Clash(); clash {
			return nil
		}
		return linear.ForMachine(disjoint, lexicon, separator)
	}
	table, err := m.lrTable("lalr")
	if err != nil || len(table.Conflicts) > 0 {
		return nil
	}
	return linear.ForScheme(m.Spec.Scheme(), table, lexicon, separator)
}

// withLookahead returns a machine's triples as a scheme of their own if that is
// LALR(1), and otherwise nil. Many machines guess only what the next symbol, or
// the end of the input, would tell them; so they too can take the linear path.
func (m *Model) withLookahead() *Model {
	const most = 5000 // rules and states: the try must not slow the start
	if m.Spec.Machine == nil {
		return nil
	}
	form, err := m.generalForm()
	if err != nil || len(form.Rules) > most {
		return nil
	}
	s := m.Spec.Derive(spec.SDTS)
	s.Grammar, s.Outputs = form.Grammar, form.Outputs
	triples := &Model{Spec: s, Limits: m.Limits, lexicon: m.lexicon}
	triples.code.program = m.code.program
	if triples.Limits.States = min(most, m.Limits.States); !triples.isDeterministicGrammar() {
		return nil
	}
	return triples
}

// A rejecter says why a text is rejected, or returns nil if it is not or if
// the general path should say. It serves one goroutine.
type rejecter func(text []byte) *Rejection

// longRejection is the length from which the general parser is too costly to explain a rejection.
const longRejection = 1 << 16

// linearRejections is for a spec that has a linearPath. Its rejecters take
// linear time and little memory, and say what the general parser would: where
// the text stops being the start of anything accepted. Where a run may go on
// past that place, they give the place where it gets stuck, and only for a long text.
func (m *Model) linearRejections() func() rejecter {
	program := sync.OnceValue(func() *linear.Program {
		if m.Spec.Machine == nil {
			return m.linearProgram("")
		}
		disjoint, _ := m.disjoint()
		lexicon, _ := m.lexicon() // the linear path has it
		return linear.ForMachine(withoutDeadEnds(disjoint), lexicon, "")
	})
	inexact := m.mayReadInVain()
	return func() rejecter {
		translator := sync.OnceValue(func() *linear.Translator { return program().NewTranslator(nil) })
		return func(text []byte) *Rejection {
			if inexact && len(text) < longRejection {
				return nil
			}
			stuck, rejected := translator().Explain(text)
			if !rejected {
				return nil
			}
			terminals, expected := m.terminals(), make(alphabet.Alphabet, len(stuck.Expected))
			for i, terminal := range stuck.Expected {
				expected[i] = terminals[terminal]
			}
			return reject(text, stuck.Start, stuck.End, expected, stuck.CanEnd)
		}
	}
}

// mayReadInVain reports whether a run may read on when it can no longer accept:
// its stack has doomed it, or precedence forbids whatever could follow.
func (m *Model) mayReadInVain() bool {
	if m.Spec.Machine != nil {
		return m.Spec.Kind == spec.PDA || m.Spec.Kind == spec.PDT
	}
	table, err := m.lrTable("lalr")
	return err != nil || table.Settled > 0
}

// withoutDeadEnds drops the moves into states from which no final state can be reached.
func withoutDeadEnds(m *machine.Machine) *machine.Machine {
	if m.Accept != machine.FinalState {
		return m
	}
	var finals []int32
	for state, final := range m.Final {
		if final {
			finals = append(finals, int32(state))
		}
	}
	sources := make([][]int32, len(m.States))
	for _, move := range m.Moves {
		sources[move.To] = append(sources[move.To], int32(move.From))
	}
	live := graph.Reach(len(m.States), finals, func(dst []int32, state int32) []int32 { return append(dst, sources[state]...) })
	trimmed := *m
	trimmed.Moves = slices.DeleteFunc(slices.Clone(m.Moves), func(move machine.Move) bool { return !live[move.To] })
	return &trimmed
}
