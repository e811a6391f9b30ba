package engine

import (
	"errors"
	"fmt"
	"slices"

	"example.com/workbench/formal/fst"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/table"
	"example.com/workbench/spec"
)

func (m *Model) toDeterministic(options ConvertOptions) (*Conversion, error) {
	c := &Conversion{Spec: m.Spec.Derive(spec.FST)}
	if _, _, clash := m.Spec.Machine.Clash(); !clash {
		c.Spec.Machine = m.Spec.Machine
		m.notify(c, "the transducer is deterministic already")
		return c, nil
	}
	if m.Spec.HasStarlark() {
		return nil, m.refuse("the transducer has actions, and what they write cannot be compared ahead of time")
	}
	d, sets, err := fst.Determinize(m.Spec.Machine, m.Spec.Skip, m.Spec.JoinedBy(), m.Limits.States)
	if err != nil {
		return nil, m.whyNotDeterministic(err)
	}
	d.States, c.Spec.Machine = stateLetters(len(d.States)), d
	if last := len(sets) - 1; last > 0 && len(sets[last]) == 0 {
		d.States[last] = "end"
		m.notify(c, "some output waits for the end of the input, where a move to the state end writes it; check counts such a move as a choice")
	}
	if options.Steps {
		c.Steps = []*table.Table{m.heldTable(d, sets)}
	}
	return c, nil
}

func (m *Model) heldTable(d *machine.Machine, sets [][]fst.Held) *table.Table {
	t := &table.Table{
		Title: "The subset construction, with the output that is held back", Columns: []string{"state", "stands for"},
		Notes: []string{"In (p, x) the transducer may be in p, and would have written x beyond what has been written. A move writes what all the held outputs start with."},
	}
	for s, set := range sets {
		members := lists.Map(set, func(h fst.Held) string {
			return fmt.Sprintf("(%s, %s)", m.Spec.Machine.States[h.State], spacedSymbols(h.Output))
		})
		t.Rows = append(t.Rows, []table.Cell{table.Text(d.States[s]), table.Set(table.Braced, slices.Compact(members)...)})
	}
	return t
}

func (m *Model) whyNotDeterministic(err error) error {
	const none = "no deterministic transducer is equivalent"
	if e, ok := errors.AsType[*fst.NotFunctionalError](err); ok && e.Spelt {
		return m.refuse("%s: %s", none, m.twoOutputs(e.Text))
	} else if ok {
		return m.refuse("%s: the terminals %s have several outputs", none, m.witnessText(e.Witness))
	}
	if e, ok := errors.AsType[*fst.TwinsError](err); ok {
		states := m.Spec.Machine.States
		hint := fmt.Sprintf("after %s, one run is in %s and another in %s; both can read %s and be there again\n", m.witnessText(e.Prefix), states[e.States[0]], states[e.States[1]], m.witnessText(e.Loop)) +
			fmt.Sprintf("their outputs then differ by (%s, %s), where they differed by (%s, %s)\n", spacedSymbols(e.After[0]), spacedSymbols(e.After[1]), spacedSymbols(e.Before[0]), spacedSymbols(e.Before[1])) +
			"so no finite memory can hold the output back until it is known which run accepts"
		return m.refuseAt(spec.Position{}, hint, "%s: the states %s and %s are not twins", none, states[e.States[0]], states[e.States[1]])
	}
	if e, ok := errors.AsType[*fst.HoldError](err); ok {
		return m.refuse("the transducer cannot be made deterministic: a copy of %s would have to be held back while much more is read, and a state cannot hold its text", e.Terminal.Name)
	}
	if errors.Is(err, fst.ErrUndecided) {
		return m.refuse("the transducer cannot be made deterministic: its runs write different symbols, which seem to make one text only because of what its tokens match")
	}
	return err
}

func (m *Model) witnessText(w *fst.Witness) string {
	if w.Spelt && w.Text != "" {
		return quote(w.Text)
	}
	terminals := m.terminals()
	return spacedSymbols(lists.Map(w.Input, func(t int32) string { return terminals[t].Name }))
}
