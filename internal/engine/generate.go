package engine

import "example.com/workbench/spec"

// GenerateOptions say how a program is to be written.
type GenerateOptions struct {
	Style string // of the scanner's automaton: switch, or table; empty for switch
}

// Generate returns the source of a Go program that reads lines and prints what run does.
func (m *Model) Generate(options GenerateOptions) ([]byte, error) {
	switch m.Spec.Kind {
	case spec.Regex, spec.FA, spec.Lexer:
		return m.generateScanner(options.Style)
	}
	return nil, m.refuse("generate takes a regex, fa or lexer, and this spec is of kind %s", m.Spec.Kind)
}
