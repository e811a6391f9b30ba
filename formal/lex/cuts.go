package lex

import (
	"example.com/workbench/formal/automaton"
	"example.com/workbench/internal/graph"
	"example.com/workbench/internal/limit"
)

// Cuts is the scanner as an automaton over characters that never backs up. It
// guesses what each match is and where it ends, as the automaton of Texts
// does, so a text that scans has just one path. ε-moves begin and end matches.
type Cuts struct {
	*automaton.NFA
	// Matching gives, by state, the terminal that is being read, or Skip; or
	// None between matches, where the text may also end.
	Matching []int32
}

// Cuts returns the lexicon's Cuts. They leave out the twins of characters.
func (l *Lexicon) Cuts(maxStates int) (*Cuts, error) {
	scanner, err := l.DFA(maxStates)
	if err != nil {
		return nil, err
	}
	type place struct {
		matching int32
		match    automaton.State // of the scanner; Dead until a character has been read
		overruns string
	}
	var places graph.Numbering[place]
	c := &Cuts{NFA: automaton.NewNFA(scanner.Alphabet)}
	places.Number(place{None, automaton.Dead, ""})
	for i := 0; i < len(places.Keys); i++ {
		p, from := places.Keys[i], c.AddState()
		add := func(on int32, to place) { c.AddArc(from, on, automaton.State(places.Number(to))) }
		if c.Matching = append(c.Matching, p.matching); p.matching == None {
			c.Accept[from] = 0
			for _, matched := range l.matched {
				add(automaton.Epsilon, place{matched, automaton.Dead, p.overruns})
			}
			continue
		}
		overruns := unpack(p.overruns)
		for _, arc := range scanner.Arcs(max(p.match, 0)) {
			if next, ok := stepAll(scanner, overruns, arc.On); ok {
				add(arc.On, place{p.matching, arc.To, pack(scanner, next)})
			}
		}
		if p.match != automaton.Dead && l.Matched(scanner.Accept[p.match]) == p.matching {
			add(automaton.Epsilon, place{None, automaton.Dead, pack(scanner, append(overruns, p.match))})
		}
		if err := limit.Within("the automaton over characters", len(places.Keys), maxStates); err != nil {
			return nil, err
		}
	}
	c.NFA = c.Trimmed()
	return c, nil
}
