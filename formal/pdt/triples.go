// Package pdt holds the constructions on pushdown machines: to and from
// simple translation schemes, and between the two modes of acceptance.
package pdt

// The triple construction. The nonterminal <p Z q> derives what the machine
// reads, and is translated to what it writes, from state p with Z on top
// until that place on the stack is empty, in state q. This file writes the
// rules of the triples that take part in an accepting run.

import (
	"cmp"
	"slices"
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/internal/draft"
	"example.com/workbench/formal/machine"
	"example.com/workbench/formal/sdts"
)

// Triples returns a scheme with the machine's terminals and translation and no
// useless nonterminal but, if nothing is accepted, its start symbol. Its trees
// correspond one to one with the accepting runs. A rule that stands for a move
// begins with what the move reads and writes; moveOf gives that move, or -1,
// so the rules of a tree in preorder spell out the run.
func Triples(m *machine.Machine, maxStates int) (scheme *sdts.Scheme, moveOf []int, err error) {
	w, err := writeTriples(m, maxStates)
	if err != nil {
		return nil, nil, err
	}
	return w.scheme, w.moveOf, nil
}

type tripleWriter struct {
	*summary
	scheme      *sdts.Scheme
	moveOf      []int
	tripleAt    []int32          // by nonterminal
	nonterminal []grammar.Symbol // by triple; 0 if it has none yet
	taken       draft.Names
	outputs     map[[2]int]alphabet.Output // by move and length of the rule, to be shared
}

func writeTriples(m *machine.Machine, most int) (*tripleWriter, error) {
	s, accepting, err := summarise(m, most)
	if err != nil {
		return nil, err
	}
	g := &grammar.Grammar{Terminals: m.Input, Start: grammar.N(0)}
	w := &tripleWriter{
		summary: s, scheme: &sdts.Scheme{Grammar: g}, tripleAt: []int32{none},
		nonterminal: make([]grammar.Symbol, len(s.triples)),
		taken:       draft.Names{}, outputs: map[[2]int]alphabet.Output{},
	}
	w.taken.Take(m.Input.Names()...)
	g.Nonterminals = []string{w.taken.Fresh("S")}
	if accepting != none {
		w.addRule(g.Start, way{none, none, accepting, none})
	}
	for n := 1; n < len(w.tripleAt); n++ {
		for _, way := range w.waysOf(w.tripleAt[n]) {
			w.addRule(grammar.N(n), way)
		}
		if len(g.Rules) > most {
			return nil, tooManyTriples(most)
		}
	}
	return w, nil
}

// waysOf returns the ways to a triple in the order of their moves.
func (w *tripleWriter) waysOf(triple int32) []way {
	var ways []way
	for i := w.triples[triple].lastWay; i != none; i = w.ways[i].previous {
		ways = append(ways, w.ways[i])
	}
	slices.Reverse(ways)
	slices.SortStableFunc(ways, func(a, b way) int { return cmp.Compare(uint32(a.move), uint32(b.move)) })
	return ways
}

func (w *tripleWriter) addRule(left grammar.Symbol, by way) {
	var right []grammar.Symbol
	var output alphabet.Output
	move := int(by.move)
	if move != none {
		for _, t := range w.m.Moves[move].Read {
			right = append(right, grammar.Symbol(t))
		}
		output = slices.Clip(w.m.Moves[move].Output)
	}
	reads := len(right)
	for {
		if by.first != none {
			right = append(right, w.symbol(by.first))
		}
		if by.second == none {
			break
		}
		// A word that can be popped in only one way needs no nonterminal.
		only := w.ways[w.triples[by.second].lastWay]
		if w.isOneSymbol(by.second) || only.previous != none {
			right = append(right, w.symbol(by.second))
			break
		}
		by = only
	}
	key := [2]int{move, len(right)}
	if _, known := w.outputs[key]; !known {
		for at := reads; at < len(right); at++ {
			output = append(output, alphabet.Copy(at))
		}
		w.outputs[key] = slices.Clip(output)
	}
	w.scheme.Rules = append(w.scheme.Rules, grammar.Rule{Left: left, Right: right})
	w.scheme.Outputs = append(w.scheme.Outputs, w.outputs[key])
	w.moveOf = append(w.moveOf, move)
}

func (s *summary) isOneSymbol(triple int32) bool {
	popped := s.tasks[s.triples[triple].task].word
	return popped != emptyWord && s.cells[popped].rest == emptyWord
}

func (w *tripleWriter) symbol(triple int32) grammar.Symbol {
	if w.nonterminal[triple] == 0 {
		w.nonterminal[triple] = grammar.N(len(w.tripleAt))
		w.tripleAt = append(w.tripleAt, triple)
		w.scheme.Nonterminals = append(w.scheme.Nonterminals, w.taken.Fresh(w.name(triple)))
	}
	return w.nonterminal[triple]
}

// name writes a triple as <p Z q>. The bottom of the stack is left out, and so
// is the end of a very long word.
func (s *summary) name(triple int32) string {
	const longest = 8
	task := s.tasks[s.triples[triple].task]
	parts := []string{s.states[task.from]}
	for w := task.word; w != emptyWord && len(parts) <= longest; w = s.cells[w].rest {
		if top := s.cells[w].top; top != s.bottom {
			parts = append(parts, s.m.Stack[top])
		}
	}
	return "<" + strings.Join(append(parts, s.states[s.triples[triple].to]), " ") + ">"
}
