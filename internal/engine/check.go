package engine

import (
	"encoding/json"
	"fmt"
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/table"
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

// Check shows the spec as it was read, and lists its properties and its useless parts.
func (m *Model) Check() *Check {
	c := m.Summary()
	c.Tuple = m.tuple()
	c.Remarks = append(m.uselessParts(), c.Remarks...)
	return c
}

// Summary is the part of Check that JSON holds. It is quicker on a large spec.
func (m *Model) Summary() *Check {
	c := &Check{Kind: m.Spec.Kind}
	if m.Spec.Kind == spec.SDTS {
		m.checkSimple(c)
	}
	if m.Spec.Machine != nil {
		c.add("states", len(m.Spec.Machine.States), "")
		m.checkDeterministic(c)
	}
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

// Answer writes the value for a reader: yes, no, a number, or not known.
func (p Property) Answer() string {
	switch p.Value {
	case nil:
		return "not known"
	case true:
		return "yes"
	case false:
		return "no"
	}
	return fmt.Sprint(p.Value)
}

func (m *Model) checkSimple(c *Check) {
	rule, found := m.Spec.Scheme().NotSimple()
	if !found {
		c.add("simple", true, "")
		return
	}
	fault, copied := "changes the order", map[int]bool{}
	for _, item := range m.Spec.Outputs[rule] {
		if item.Kind == alphabet.CopyItem {
			if copied[item.At] {
				fault = "copies a token twice"
			}
			copied[item.At] = true
		}
	}
	c.add("simple", false, fmt.Sprintf("rule %d %s: %s", m.Spec.Grammar.Number(rule), fault, m.ruleText(rule, true)))
}

func (m *Model) checkDeterministic(c *Check) {
	moves := m.Spec.Machine.Moves
	if a, b, found := m.Spec.Machine.Clash(); found {
		c.add("deterministic", false, fmt.Sprintf("these moves clash: %s and %s", m.numberedRule(a, true), m.numberedRule(b, true)))
		return
	}
	// The books let a transducer or a pushdown machine move on ε where it has no choice, but not a DFA.
	if i := slices.IndexFunc(moves, func(move machine.Move) bool { return len(move.Read) == 0 }); i >= 0 && m.Spec.Kind == spec.FA {
		c.add("deterministic", false, "it has an ε-move: "+m.numberedRule(i, true))
		return
	}
	c.add("deterministic", true, "")
}

// Table returns the properties, with the remarks under them. It has no title.
func (c *Check) Table() *table.Table {
	t := &table.Table{Columns: []string{"property", "value", "reason"}, Notes: c.Remarks}
	for _, p := range c.Properties {
		t.Add(p.Name, p.Answer(), p.Reason)
	}
	return t
}
