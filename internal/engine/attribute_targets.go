package engine

import (
	"errors"
	"fmt"

	"example.com/workbench/internal/recast"
	"example.com/workbench/internal/table"
	"example.com/workbench/spec"
)

func attributeTargets() []target {
	attributed, withSchemes := []spec.Kind{spec.SDD, spec.SDT}, []spec.Kind{spec.SDTS, spec.SDD, spec.SDT}
	return []target{
		{"sdt", withSchemes, (*Model).toSDT},
		{"markers", withSchemes, (*Model).toMarkers},
		{"no-left-recursion", attributed, (*Model).withoutLeftRecursiveActions},
	}
}

const onePassHint = "only an L-attributed definition can be written with actions that run where they stand"

func (m *Model) toSDT(options ConvertOptions) (*Conversion, error) {
	convert := recast.FromScheme
	if m.Spec.Kind.IsAttributed() {
		if err := m.needOnePass("the spec cannot be converted to sdt", onePassHint); err != nil {
			return nil, err
		}
		convert = recast.SDT
	}
	result, err := convert(m.Spec, m.code.program)
	return m.recastConversion("sdt", options, result, err)
}

func (m *Model) toMarkers(options ConvertOptions) (*Conversion, error) {
	if m.Spec.Kind == spec.SDTS {
		c, err := m.toSDT(ConvertOptions{})
		if err != nil {
			return nil, err
		}
		c.Spec.Source = spec.Source{Name: m.Spec.Source.Name}
		if m, err = New(c.Spec, m.Limits); err != nil {
			return nil, err
		}
	}
	if err := m.needOnePass("the spec cannot be converted to markers", onePassHint); err != nil {
		return nil, err
	}
	t, obstruction, err := m.markerTest("lalr", "")
	if err != nil {
		return nil, err
	}
	if t == nil && len(m.marking().Markers()) > 0 && m.precedenceSettles() {
		return nil, m.refuseAt(obstruction.at, "precedence is part of the translation; write it into the rules first",
			"the spec cannot be converted to markers: %s", obstruction.reason)
	}
	result, err := recast.Markers(m.Spec, m.code.program, m.marking())
	if err == nil && len(m.marking().Markers()) > 0 && !m.precedenceSettles() {
		// Idle precedence must not start to settle the conflicts that markers bring.
		result.Spec.Grammar.Precedence = nil
		for i := range result.Spec.Grammar.Rules {
			result.Spec.Grammar.Rules[i].Prec = ""
		}
	}
	c, err := m.recastConversion("markers", options, result, err)
	if err == nil && t == nil {
		c.Notices = append(c.Notices, m.Spec.Source.Diagnose(spec.Notice, obstruction.at, obstruction.reason, "the result runs, but not on an LALR(1) parser's stack"))
	}
	return c, err
}

// precedenceSettles reports whether precedence may have a bearing on the grammar's trees.
func (m *Model) precedenceSettles() bool {
	if len(m.Spec.Grammar.Precedence) == 0 {
		return false
	}
	t, err := m.lrTable("lalr")
	return err != nil || t.Settled > 0
}

func (m *Model) withoutLeftRecursiveActions(options ConvertOptions) (*Conversion, error) {
	const refusal = "the spec cannot be converted to no-left-recursion"
	if m.precedenceSettles() {
		return nil, m.refuseAt(m.Spec.Places.Keys["precedence"], "write it into the rules first, with a nonterminal for each level",
			"%s: precedence is part of the translation, and new rules would lose it", refusal)
	}
	if err := m.needOnePass(refusal, onePassHint); err != nil {
		return nil, err
	}
	result, err := recast.NoLeftRecursion(m.Spec, m.code.program)
	return m.recastConversion("no-left-recursion", options, result, err)
}

func (m *Model) recastConversion(name string, options ConvertOptions, result *recast.Result, err error) (*Conversion, error) {
	if refusal, ok := errors.AsType[*recast.Refusal](err); ok {
		return nil, m.refuseAt(refusal.At, refusal.Hint, "the spec cannot be converted to %s: %s", name, refusal.Reason)
	} else if err != nil {
		return nil, err
	}
	c := &Conversion{Spec: result.Spec}
	if options.Steps {
		steps := &table.Table{Title: fmt.Sprintf("Conversion to %s", name), Columns: []string{"rule", "what is done"}}
		for _, step := range result.Steps {
			steps.Add(step.Subject, step.Change)
		}
		c.Steps = []*table.Table{steps}
	}
	return c, nil
}
