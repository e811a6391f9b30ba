package engine

import (
	"fmt"
	"slices"

	"example.com/workbench/formal/parse/lr"
	"example.com/workbench/internal/lists"
)

// checkClasses says which parsers the grammar can have, and why not the others.
// The LR classes honour precedence, as their parsers do.
func (m *Model) checkClasses(c *Check) {
	if m.Spec.Grammar == nil {
		return
	}
	n := m.namer("")
	predictive, _ := m.llTable() // it fails only without a grammar
	if len(predictive.Conflicts) > 0 {
		c.add("ll1", false, n.llConflict(predictive, predictive.Conflicts[0])+othersAfter(len(predictive.Conflicts)))
	} else {
		c.add("ll1", true, "")
	}

	for _, method := range lrMethods[:lr.LR1] {
		value, reason := m.hasParser(n, method)
		c.add(method, value, reason)
	}
	switch lalr, err := m.lrTable("lalr"); {
	case len(predictive.Conflicts) == 0 && (err != nil || len(lalr.Conflicts) > 0):
		c.add("lr1", true, "every LL(1) grammar is")
	case err != nil:
		c.add("lr1", nil, err.Error())
	default:
		value, reason := m.isLR1(n, lalr)
		c.add("lr1", value, reason)
	}

	recursion := n.g.LeftRecursion()
	c.add("left_recursive", recursion != nil, n.chain(recursion))
	if cycle := n.g.Cycle(); cycle != nil {
		c.Remarks = append(c.Remarks, fmt.Sprintf("there is a cycle, in which %s derives itself: %s", n.symbol(n.g.Rules[cycle[0]].Left), n.chain(cycle)))
	}
}

func (n namer) chain(rules []int) string {
	return someOf(lists.Map(rules, func(rule int) string { return n.rule(int32(rule)) }))
}

func othersAfter(conflicts int) string {
	if conflicts == 1 {
		return ""
	}
	return fmt.Sprintf(" (the first of %d)", conflicts)
}

// hasParser returns the value and the reason of a property.
func (m *Model) hasParser(n namer, method string) (any, string) {
	t, err := m.lrTable(method)
	switch {
	case err != nil:
		return nil, err.Error()
	case len(t.Conflicts) > 0:
		return false, n.lrConflict(t, t.Conflicts[0]) + othersAfter(len(t.Conflicts))
	case t.Settled > 0:
		return true, "only with its precedence, which settles " + counted(t.Settled, "cell")
	}
	return true, ""
}

// isLR1 is hasParser for LR(1). It answers from the LALR(1) table where it can.
func (m *Model) isLR1(n namer, lalr *lr.Table) (any, string) {
	if len(lalr.Conflicts) == 0 {
		if lalr.Settled > 0 {
			return true, "only with its precedence"
		}
		return true, ""
	}
	c, found, err := m.conflictInLR1(lalr)
	switch {
	case err != nil:
		return nil, err.Error()
	case found:
		return false, fmt.Sprintf("it keeps the conflict that LALR(1) has in state %d on %s", c.State, n.inProse(c.On))
	}
	return true, "the conflicts of LALR(1) come only from merging states"
}

// conflictInLR1 finds a conflict of the LALR(1) table that the canonical table has too.
func (m *Model) conflictInLR1(lalr *lr.Table) (c lr.Conflict, found bool, err error) {
	// One conflict is much cheaper to follow than all, and most often enough.
	likeliest := max(0, slices.IndexFunc(lalr.Conflicts, func(c lr.Conflict) bool { return lalr.Action(c.State, c.On).Kind != lr.Reduce }))
	for _, conflicts := range [][]lr.Conflict{lalr.Conflicts[likeliest : likeliest+1], lalr.Conflicts} {
		remains, err := lalr.InLR1(conflicts, m.Limits.States)
		if err != nil {
			return c, false, err
		}
		if i := slices.Index(remains, true); i >= 0 {
			return conflicts[i], true, nil
		}
	}
	return c, false, nil
}
