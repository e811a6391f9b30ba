package attribute

import (
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse/lr"
)

// Follows reports whether a table for the grammar with markers makes just the
// moves that one for the grammar without them does, the markers' own aside.
// Where precedence has settled conflicts, that shows that both find the same trees.
func (m *Marking) Follows(marked, plain *lr.Table) bool {
	type pair struct{ marked, plain lr.State }
	seen, pending := map[pair]bool{{}: true}, []pair{{}}
	visit := func(p pair) {
		if !seen[p] {
			seen[p], pending = true, append(pending, p)
		}
	}
	for ; len(pending) > 0; pending = pending[1:] {
		at := pending[0]
		for a := range plain.Grammar.End() + 1 {
			_, got, ok := m.pastMarkers(marked, at.marked, a)
			want := plain.Action(at.plain, a)
			if !ok || got.Kind != want.Kind || got.Rule != want.Rule || len(plain.Actions(nil, at.plain, a)) > 1 {
				return false
			}
			if got.Kind == lr.Shift {
				visit(pair{got.To, want.To})
			}
		}
		for _, s := range m.statesBehindMarkers(marked, at.marked) {
			for _, t := range marked.Transitions(s) {
				if to, ok := plain.Goto(at.plain, t.On); ok && !t.On.IsTerminal() {
					visit(pair{t.To, to})
				}
			}
		}
	}
	return true
}

// pastMarkers returns the first action on a lookahead that does not reduce a marker.
func (m *Marking) pastMarkers(t *lr.Table, s lr.State, a grammar.Symbol) (lr.State, lr.Action, bool) {
	for range len(m.Markers()) + 1 {
		action := t.Action(s, a)
		if len(t.Actions(nil, s, a)) > 1 {
			break
		}
		if action.Kind != lr.Reduce || int(action.Rule) < m.definition.Root() {
			return s, action, true
		}
		s, _ = t.Goto(s, m.Grammar.Rules[action.Rule].Left)
	}
	return s, lr.Action{}, false
}

// statesBehindMarkers returns s, and the states in which its markers leave the parser.
func (m *Marking) statesBehindMarkers(t *lr.Table, s lr.State) []lr.State {
	states := []lr.State{s}
	for a := range t.Grammar.End() + 1 {
		if behind, _, _ := m.pastMarkers(t, s, a); behind != states[len(states)-1] {
			states = append(states, behind)
		}
	}
	return states
}
