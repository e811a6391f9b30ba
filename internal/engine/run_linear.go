package engine

import "example.com/workbench/internal/linear"

// linearPath returns the fast path of a grammar, sdts, fst, pda or pdt that
// is deterministic, or nil if the spec has none.
func (m *Model) linearPath(separator string) func() appender {
	program := m.linearProgram(separator)
	if program == nil {
		return nil
	}
	return func() appender { return m.newLinearTranslator(program, separator).Append }
}

func (m *Model) newLinearTranslator(program *linear.Program, separator string) *linear.Translator {
	if len(m.Spec.Actions) == 0 {
		return program.NewTranslator(nil)
	}
	actions := m.newActionRunner()
	actions.Separator = separator
	return program.NewTranslator(actions)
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
