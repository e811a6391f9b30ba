// Package engine holds the operations that commands and scripts share. Each
// takes values and returns values, and picks the method that suits the spec.
package engine

import (
	"errors"
	"fmt"
	"sync"

	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
)

// A Model is a spec that is ready for use. The tables and automata that
// operations need are built when first asked for, and kept. It is safe for
// use by several goroutines.
type Model struct {
	Spec     *spec.Spec
	Limits   limit.Limits
	Warnings []spec.Diagnostic

	// disjoint is the spec's machine as it runs, with the move that each of its moves came from.
	disjoint func() (*machine.Machine, []int)
	// lexicon cuts text into the terminals of the grammar, of the lexer, or of the disjoint machine.
	lexicon func() (*lex.Lexicon, error)
	printer func() *spec.Printer

	code    compiledCode
	general generalParts
	regular regularParts
	tables  parserTables
}

// New checks what a reader cannot, such as Starlark and regular expressions.
func New(s *spec.Spec, limits limit.Limits) (*Model, error) {
	m := &Model{Spec: s, Limits: limits, Warnings: s.Warnings}
	m.disjoint = sync.OnceValues(func() (*machine.Machine, []int) { return s.Machine.Disjoint() })
	m.printer = sync.OnceValue(func() *spec.Printer { return spec.NewPrinter(s) })
	m.lexicon = sync.OnceValues(func() (*lex.Lexicon, error) {
		if s.Machine != nil {
			disjoint, _ := m.disjoint()
			return lex.New(disjoint.Input, s.Skip)
		}
		return lex.New(s.Terminals(), s.Skip)
	})
	if err := errors.Join(m.compileCode(), m.compileRegular()); err != nil {
		return nil, err
	}
	m.hintAtAcceptance()
	return m, nil
}

// Title returns the spec's name, or else its file's.
func (m *Model) Title() string {
	if m.Spec.Name != "" {
		return m.Spec.Name
	}
	return m.Spec.Source.Name
}

// refuse returns the error for a request that does not apply to the spec.
func (m *Model) refuse(format string, args ...any) error {
	return m.refuseAt(spec.Position{}, "", format, args...)
}

// refuseAt is refuse with the place that is the reason, and a way out.
func (m *Model) refuseAt(at spec.Position, hint, format string, args ...any) error {
	return m.Spec.Source.Diagnose(spec.Fault, at, fmt.Sprintf(format, args...), hint)
}

// warn adds a warning. Only what New calls may use it.
func (m *Model) warn(at spec.Position, hint, format string, args ...any) {
	warning := m.Spec.Source.Diagnose(spec.Warning, at, fmt.Sprintf(format, args...), hint)
	m.Warnings = append(m.Warnings[:len(m.Warnings):len(m.Warnings)], warning)
}
