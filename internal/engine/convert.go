package engine

import (
	"io"
	"slices"
	"strings"

	"example.com/workbench/internal/table"
	"example.com/workbench/spec"
)

// ConvertOptions say how to convert.
type ConvertOptions struct {
	Steps    bool // explain the construction
	Complete bool // give a DFA a trap state
}

// A Conversion is a spec that was computed from others.
type Conversion struct {
	Spec    *spec.Spec
	Steps   []*table.Table    // the construction, if it was asked for
	Notices []spec.Diagnostic // what the user should know of the result
	// write is set if the result is written in another format than YAML.
	write func(io.Writer) error
}

// IsYAML reports whether Write writes YAML, and not the format of another tool.
func (c *Conversion) IsYAML() bool { return c.write == nil }

// Write writes the result as a file that loads again.
func (c *Conversion) Write(w io.Writer) error {
	if c.write != nil {
		return c.write(w)
	}
	return spec.Write(w, c.Spec)
}

// A target is one way to convert. Several may share a name if they take different kinds.
type target struct {
	name    string
	from    []spec.Kind
	convert func(*Model, ConvertOptions) (*Conversion, error)
}

func targets() []target {
	return slices.Concat(pushdownTargets(), regularTargets(), rewritingTargets(), attributeTargets(), formatTargets())
}

// Targets returns the names that Convert takes.
func Targets() []string {
	var names []string
	for _, t := range targets() {
		if !slices.Contains(names, t.name) {
			names = append(names, t.name)
		}
	}
	return names
}

// Convert returns the spec in another form.
func (m *Model) Convert(name string, options ConvertOptions) (*Conversion, error) {
	if err := oneOf("target", name, Targets()); err != nil {
		return nil, err
	}
	var kinds []string
	for _, t := range targets() {
		if t.name != name {
			continue
		}
		if slices.Contains(t.from, m.Spec.Kind) {
			return t.convert(m, options)
		}
		for _, kind := range t.from {
			kinds = append(kinds, string(kind))
		}
	}
	return nil, m.refuse("a spec of kind %s cannot be converted to %s, which takes %s", m.Spec.Kind, name, strings.Join(kinds, ", "))
}
