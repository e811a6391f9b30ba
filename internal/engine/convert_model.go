package engine

import (
	"bytes"

	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
)

// Model returns the result ready for use, under a name for messages. Another
// tool's format holds only part of a spec, and Starlark needs lines for its
// errors, so those are written and loaded again.
func (c *Conversion) Model(name string, limits limit.Limits) (*Model, error) {
	if c.IsYAML() && !c.Spec.HasStarlark() {
		s := *c.Spec
		s.Source, s.Places, s.Warnings = spec.Source{Name: name}, spec.Places{}, nil
		return New(&s, limits)
	}
	var text bytes.Buffer
	if err := c.Write(&text); err != nil {
		return nil, err
	}
	if text.Len() == 0 { // only AT&T's format writes nothing, for the empty language
		name += ".att"
	}
	return Load(name, text.Bytes(), OpenOptions{Limits: limits})
}
