package engine

import (
	"encoding/json"
	"fmt"

	"example.com/workbench/spec"
)

// A Check is what is known of a spec without an input.
type Check struct {
	Kind       spec.Kind
	Tuple      []string // the spec as it was read, a line for each part
	Properties []Property
	Remarks    []string // findings that are not properties, such as useless symbols
}

// A Property is one entry of a check.
type Property struct {
	Name   string // its key in JSON
	Value  any    // a bool or an int, as in JSON; nil where a limit left it open
	Reason string // why it is so, where that is not plain
}

// Check lists the spec's properties.
func (m *Model) Check() *Check {
	c := &Check{Kind: m.Spec.Kind}
	m.checkRegular(c)
	m.checkClasses(c)
	m.checkAttributes(c)
	return c
}

func (c *Check) add(name string, value any, reason string) {
	c.Properties = append(c.Properties, Property{name, value, reason})
}

// MarshalJSON writes the kind and the properties, in their order.
func (c *Check) MarshalJSON() ([]byte, error) {
	line := fmt.Appendf(nil, `{"kind":%q,"properties":{`, c.Kind)
	for i, p := range c.Properties {
		value, err := json.Marshal(p.Value)
		if err != nil {
			return nil, err
		}
		if i > 0 {
			line = append(line, ',')
		}
		line = fmt.Appendf(line, "%q:%s", p.Name, value)
	}
	return append(line, "}}"...), nil
}
