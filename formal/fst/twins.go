package fst

// Choffrut's theorem: a functional transducer has a deterministic equivalent
// just if it has the twins property. That is, whenever one input leads to two
// states that can both go round a loop on a second input, the loop leaves the
// delay between their outputs as it was. The search below lists the delays of
// each pair of states. They are finitely many if the property holds, and if it
// does not then some path comes back to a pair with a new delay.

import (
	"fmt"

	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/graph"
)

// A TwinsError is a witness that a transducer lacks the twins property.
type TwinsError struct {
	Prefix, Loop *Witness
	States       [2]machine.State // that Prefix leads to, or whose moves it ends inside
	// What each of the two runs has written beyond what both have, before the loop and after it.
	Before, After [2][]string
}

func (e *TwinsError) Error() string { return "the transducer lacks the twins property" }

// checkTwins takes a functional instance of the samples.
func (s *samples) checkTwins(instance *machine.Machine, maxStates int) error {
	var symbols graph.Numbering[string]
	t := newLetterwise(instance, &symbols)
	sq := newSquare(t, t)
	known, delays := map[string]bool{}, map[[2]int32]int{}
	earlier := int32(-1)
	again, err := sq.search(maxStates, func(n *twoRuns) bool {
		key := fmt.Sprint(n.states, n.delay)
		if known[key] {
			return false
		}
		known[key] = true
		delays[n.states]++
		return true
	}, func(n *twoRuns) bool {
		if delays[n.states] == 1 {
			return false
		}
		for earlier = n.parent; earlier >= 0 && sq.nodes[earlier].states != n.states; {
			earlier = sq.nodes[earlier].parent
		}
		return earlier >= 0
	})
	if again < 0 {
		return err
	}
	prefix := sq.input(earlier)
	e := &TwinsError{Prefix: s.witness(prefix), Loop: s.witness(sq.input(again)[len(prefix):])}
	for side, state := range sq.nodes[again].states {
		e.States[side] = t.owner[state]
		e.Before[side], e.After[side] = sq.nodes[earlier].delay[side].spelt(&symbols), sq.nodes[again].delay[side].spelt(&symbols)
	}
	return e
}

// spelt returns the symbols of a word that has no copies.
func (w word) spelt(symbols *graph.Numbering[string]) (texts []string) {
	for _, symbol := range w {
		texts = append(texts, symbols.Keys[symbol])
	}
	return texts
}
