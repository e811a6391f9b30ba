package engine

import (
	"fmt"
	"slices"
	"strings"

	"example.com/workbench/formal/attribute"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse"
)

// checkAttributes adds the classes of an sdd or sdt, and when its actions can run.
func (m *Model) checkAttributes(c *Check) {
	if !m.Spec.Kind.IsAttributed() {
		return
	}
	d := m.definition()
	synthesized := m.attributesThat(func(a attribute.Attribute) bool { return a.Synthesized })
	inherited := m.attributesThat(func(a attribute.Attribute) bool { return a.Inherited })
	c.Remarks = append(c.Remarks, "Synthesized attributes: "+listOrNone(synthesized)+".", "Inherited attributes: "+listOrNone(inherited)+".")

	if d.SAttributed() {
		c.add("s_attributed", true, "")
	} else {
		c.add("s_attributed", false, inherited[0]+" is inherited")
	}
	if o := d.NotLAttributed(); o != nil {
		c.add("l_attributed", false, m.describeObstacle(o))
	} else {
		c.add("l_attributed", true, "")
	}
	m.checkCircular(c)
	m.checkDuringParsing(c)
}

func (m *Model) attributesThat(are func(attribute.Attribute) bool) (names []string) {
	g, d := m.Spec.Grammar, m.definition()
	for i, attributes := range slices.Concat(d.Nonterminals, d.Terminals) {
		symbol := grammar.N(i)
		if i >= len(d.Nonterminals) {
			symbol = grammar.T(i - len(d.Nonterminals))
		}
		for _, a := range attributes {
			if are(a) {
				names = append(names, g.Name(symbol)+"."+a.Name)
			}
		}
	}
	return names
}

func listOrNone(names []string) string {
	if len(names) == 0 {
		return "none"
	}
	return strings.Join(names, ", ")
}

func (m *Model) checkCircular(c *Check) {
	switch witness, err := m.definition().Circular(m.Limits.States); {
	case err != nil:
		c.add("circular", nil, err.Error())
	case witness == nil:
		c.add("circular", false, "")
	case witness.Tree == nil:
		c.add("circular", true, "the tree that was found to have a cycle is too large to show")
	default:
		c.add("circular", true, fmt.Sprintf("%s in the tree %s", m.describeCycle(witness.Cycle), bracketed(witness.Tree)))
	}
}

// bracketed writes a tree on one line, as in [S [A a] b].
func bracketed(tree *parse.Tree) string {
	var b strings.Builder
	for v := range tree.Walk() {
		symbol, arity := tree.Nodes[v.Node].Symbol, tree.Arity(v.Node)
		switch {
		case symbol.IsTerminal():
			b.WriteString(" " + tree.Grammar.Name(symbol))
		case arity == 0:
			b.WriteString(" [" + tree.Grammar.Name(symbol) + " ε]")
		case v.Done == 0:
			b.WriteString(" [" + tree.Grammar.Name(symbol))
		case v.Done == arity:
			b.WriteString("]")
		}
	}
	return shorten(b.String()[1:], 2000)
}

// checkDuringParsing says whether the actions can run during LL parsing, and during LR parsing.
func (m *Model) checkDuringParsing(c *Check) {
	const treeOnly = "The actions can run only on the tree (--eval walk or graph)."
	if m.definition().NotOnePass() != nil {
		c.add("during_ll", false, "one pass is not enough")
		c.add("during_lr", false, "one pass is not enough")
		c.Remarks = append(c.Remarks, treeOnly)
		return
	}
	var ways []string
	if _, err := m.descentEvaluation(Method{}); err != nil {
		c.add("during_ll", false, "the grammar is not LL(1)")
	} else {
		c.add("during_ll", true, "")
		ways = append(ways, "during LL parsing (--eval descent)")
	}
	t, obstruction, err := m.markerTest("lalr", "")
	if t == nil && err == nil {
		t, _, err = m.markerTest("lr1", "")
	}
	switch {
	case err != nil:
		c.add("during_lr", nil, err.Error())
		return
	case t == nil:
		c.add("during_lr", false, obstruction.reason)
	default:
		c.add("during_lr", true, m.describeMarkers())
		ways = append(ways, "during LR parsing (--eval stack)")
	}
	if len(ways) == 0 {
		c.Remarks = append(c.Remarks, treeOnly)
	} else {
		c.Remarks = append(c.Remarks, "The actions can run "+strings.Join(ways, ", ")+", or on the tree.")
	}
}

func (m *Model) describeMarkers() string {
	switch markers := m.marking().Markers(); len(markers) {
	case 0:
		return "with no markers"
	case 1:
		return "with a marker: " + m.marking().Grammar.RuleString(markers[0].Rule)
	default:
		return fmt.Sprintf("with %d markers, which table stack-code shows", len(markers))
	}
}
