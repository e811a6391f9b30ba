package lex

// The texts that scan into a regular set of terminal strings are regular too.
// Their automaton guesses where each match ends, and keeps that match's state
// of the scanner running: if it ever accepts, the match was not the longest
// and the guess was wrong.

import (
	"encoding/binary"
	"slices"

	"example.com/workbench/formal/automaton"
	"example.com/workbench/internal/graph"
	"example.com/workbench/internal/limit"
)

// SameTexts reports whether two patterns match the same texts. The empty text
// does not count, since it is never a match.
func SameTexts(p, q string, maxStates int) (bool, error) {
	if p == q {
		return true, nil
	}
	var sides [2]*automaton.NFA
	for i, pattern := range []string{p, q} {
		e, err := automaton.ParseGo(pattern)
		if err != nil {
			return false, err
		}
		if sides[i], err = automaton.Thompson(maxStates, e, automaton.Text("")); err != nil {
			return false, err
		}
	}
	a, b := automaton.Unify(sides[0], sides[1])
	_, differ, err := automaton.Distinguish(a, b, maxStates)
	return err == nil && !differ, err
}

// DFA returns the least deterministic automaton that recognises one match.
// It reads characters; for its labels, see Matched. The label of its start
// state counts only when it is entered again.
func (l *Lexicon) DFA(maxStates int) (*automaton.DFA, error) {
	return l.nfa.LeastDFA(maxStates)
}

// Texts returns an automaton over characters for the texts whose terminals n
// accepts. It leaves out those that scan only by the twins of their characters.
func (l *Lexicon) Texts(n *automaton.NFA, maxStates int) (*automaton.NFA, error) {
	scanner, err := l.DFA(maxStates)
	if err != nil {
		return nil, err
	}
	type place struct {
		state, match automaton.State // of n, and of the scanner; Dead between matches
		overruns     string          // the states of the scanner that must never accept
	}
	var places graph.Numbering[place]
	texts := automaton.NewNFA(scanner.Alphabet)
	places.Number(place{n.Start, automaton.Dead, ""})
	for i := 0; i < len(places.Keys); i++ {
		p, from := places.Keys[i], texts.AddState()
		add := func(on int32, to place) { texts.AddArc(from, on, automaton.State(places.Number(to))) }
		overruns := unpack(p.overruns)
		for _, arc := range scanner.Arcs(max(p.match, 0)) {
			if next, ok := stepAll(scanner, overruns, arc.On); ok {
				add(arc.On, place{p.state, arc.To, pack(scanner, next)})
			}
		}
		if p.match == automaton.Dead {
			texts.Accept[from] = n.Accept[p.state]
			for _, to := range targets(n, p.state, automaton.Epsilon) {
				add(automaton.Epsilon, place{to, automaton.Dead, p.overruns})
			}
		} else if matched := l.Matched(scanner.Accept[p.match]); matched != None {
			after := []automaton.State{p.state}
			if matched != Skip {
				after = targets(n, p.state, matched)
			}
			for _, to := range after {
				add(automaton.Epsilon, place{to, automaton.Dead, pack(scanner, append(overruns, p.match))})
			}
		}
		if err := limit.Within("the automaton over characters", len(places.Keys), maxStates); err != nil {
			return nil, err
		}
	}
	return texts.Trimmed(), nil
}

// targets returns where n goes from a state on a symbol, or on Epsilon.
func targets(n *automaton.NFA, from automaton.State, symbol int32) (to []automaton.State) {
	for _, arc := range n.Arcs[from] {
		if arc.On == automaton.Epsilon && symbol == arc.On || arc.On != automaton.Epsilon && slices.Contains(n.Sets[arc.On], symbol) {
			to = append(to, arc.To)
		}
	}
	return to
}

// stepAll moves each state on a symbol. It fails if one then accepts.
func stepAll(d *automaton.DFA, states []automaton.State, symbol int32) (next []automaton.State, ok bool) {
	for _, s := range states {
		to := d.Step(s, symbol)
		if d.IsFinal(to) {
			return nil, false
		}
		next = append(next, to)
	}
	return next, true
}

// pack writes the set of those states that can still move, four bytes to each.
func pack(d *automaton.DFA, states []automaton.State) string {
	var key []byte
	for _, s := range slices.Compact(slices.Sorted(slices.Values(states))) {
		if s != automaton.Dead && len(d.Arcs(s)) > 0 {
			key = binary.LittleEndian.AppendUint32(key, uint32(s))
		}
	}
	return string(key)
}

func unpack(key string) (states []automaton.State) {
	for four := range slices.Chunk([]byte(key), 4) {
		states = append(states, automaton.State(binary.LittleEndian.Uint32(four)))
	}
	return states
}
