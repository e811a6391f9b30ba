package engine

import (
	"strings"

	"example.com/workbench/formal/attribute"
	"example.com/workbench/formal/parse/lr"
	"example.com/workbench/starlarkrt/action"
)

// compiledCode is the spec's Starlark. Its program is nil if there is none.
type compiledCode struct {
	program *action.Program

	// Of an sdd or sdt: the markers that its actions need, and the tables of the grammar with them.
	marking cached[*attribute.Marking]
	marked  [lr.LR1 + 1]cached[*lr.Table]
}

// compileCode compiles the spec's Starlark. Its error is a spec.Diagnostics.
func (m *Model) compileCode() error {
	if !m.Spec.HasStarlark() && strings.TrimSpace(m.Spec.Prelude.Text) == "" {
		return nil
	}
	program, warnings, err := action.Compile(m.Spec)
	m.code.program = program
	m.Warnings = append(m.Warnings[:len(m.Warnings):len(m.Warnings)], warnings...)
	return err
}

// newActionRunner returns a runner for one goroutine. The spec must have Starlark.
func (m *Model) newActionRunner() *action.Runner {
	return m.code.program.NewRunner(m.Limits.Steps, m.Limits.Memory)
}
