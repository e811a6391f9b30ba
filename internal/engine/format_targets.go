package engine

import (
	"bytes"
	"io"

	"example.com/workbench/spec"
	"example.com/workbench/spec/att"
	"example.com/workbench/spec/jflap"
	"example.com/workbench/spec/yacc"
)

// formatTargets are the conversions that change only how a spec is written.
func formatTargets() []target {
	grammars := []spec.Kind{spec.Grammar, spec.SDTS, spec.SDD, spec.SDT}
	others := []spec.Kind{spec.Regex, spec.FA, spec.FST, spec.PDA, spec.PDT, spec.Lexer}
	regex := []spec.Kind{spec.Regex}
	return []target{
		{"yaml", append(others, grammars...), func(m *Model, _ ConvertOptions) (*Conversion, error) { return &Conversion{Spec: m.Spec}, nil }},
		{"yacc", grammars, writtenBy(yacc.Write)},
		{"jflap", []spec.Kind{spec.Grammar, spec.FA, spec.FST, spec.PDA}, writtenBy(jflap.Write)},
		{"jflap", regex, (*Model).regexToJFLAP},
		{"att", []spec.Kind{spec.FA, spec.FST}, writtenBy(att.Write)},
		{"att", regex, func(m *Model, _ ConvertOptions) (*Conversion, error) { return m.writeAsAutomaton(att.Write) }},
	}
}

// A formatWriter writes a spec in another tool's format, or refuses to.
type formatWriter func(io.Writer, *spec.Spec) (notices []spec.Diagnostic, err error)

func writtenBy(write formatWriter) func(*Model, ConvertOptions) (*Conversion, error) {
	return func(m *Model, _ ConvertOptions) (*Conversion, error) { return writeFormat(m.Spec, write) }
}

// writeFormat writes at once, so that a refusal comes before any file is opened.
func writeFormat(s *spec.Spec, write formatWriter) (*Conversion, error) {
	var file bytes.Buffer
	notices, err := write(&file, s)
	if err != nil {
		return nil, err
	}
	return &Conversion{Spec: s, Notices: notices, write: func(w io.Writer) error {
		_, err := w.Write(file.Bytes())
		return err
	}}, nil
}

// writeAsAutomaton writes a regex as its minimal DFA.
func (m *Model) writeAsAutomaton(write formatWriter) (*Conversion, error) {
	c, err := m.Convert("min-dfa", ConvertOptions{})
	if err != nil {
		return nil, err
	}
	dfa := *c.Spec
	dfa.Source.Name = m.Spec.Source.Name
	return writeFormat(&dfa, write)
}

func (m *Model) regexToJFLAP(ConvertOptions) (*Conversion, error) {
	written := false
	c, err := writeFormat(m.Spec, func(w io.Writer, _ *spec.Spec) (_ []spec.Diagnostic, err error) {
		written, err = jflap.WriteExpression(w, m.regular.pattern)
		return nil, err
	})
	if err != nil || written {
		return c, err
	}
	if c, err = m.writeAsAutomaton(jflap.Write); err == nil {
		const why = "an expression of JFLAP's cannot say this, so the minimal DFA is written"
		c.Notices = append(c.Notices, m.Spec.Source.Diagnose(spec.Notice, m.Spec.Pattern.At, why, ""))
	}
	return c, err
}
