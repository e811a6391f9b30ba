// Package lex cuts text into terminals.
//
// At each place the longest match wins. Of two that tie, a literal goes before
// a token, tokens go by rank, then come classes, and last what is skipped. No
// match is empty, and none holds a byte that is not UTF-8.
package lex

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
	"example.com/workbench/internal/limit"
)

// A Token is a terminal and the bytes of the text that it matched.
type Token struct{ Terminal, Start, End int32 }

// What a text may match other than a terminal.
const (
	None int32 = -1 // nothing
	Skip int32 = -2 // what is skipped
)

// A Lexicon is a compiled alphabet. It is safe for use by several goroutines.
type Lexicon struct {
	terminals alphabet.Alphabet
	nfa       *automaton.NFA // of all the patterns, labelled in the order in which they win ties
	matched   []int32        // by label: the terminal, or Skip
	symbols   *automaton.CharacterMap

	table   func() *Table
	speller func() *speller
}

// New compiles terminals whose classes are disjoint. A nil skip skips white
// space that no terminal matches, and an empty one nothing.
func New(terminals alphabet.Alphabet, skip *string) (*Lexicon, error) {
	l := &Lexicon{terminals: terminals, matched: byPriority(terminals)}
	var exprs []*automaton.Expr
	for _, t := range l.matched {
		e, err := exprOf(terminals[t])
		if err != nil {
			return nil, fmt.Errorf("token %s: %w", terminals[t].Name, err)
		}
		exprs = append(exprs, e)
	}
	if skip == nil || *skip != "" {
		e, err := skipped(skip)
		if err != nil {
			return nil, fmt.Errorf("skip: %w", err)
		}
		exprs, l.matched = append(exprs, e), append(l.matched, Skip)
	}
	var err error
	if l.nfa, err = automaton.Thompson(maxPatternStates, exprs...); err != nil {
		return nil, &limit.Error{Message: fmt.Sprintf("the terminals' patterns need more than %d states", maxPatternStates)}
	}
	l.symbols = automaton.NewCharacterMap(l.nfa.Alphabet)
	l.table, l.speller = sync.OnceValue(l.newTable), sync.OnceValue(l.newSpeller)
	return l, nil
}

// maxPatternStates is enough for a spec that is nothing but literals.
const maxPatternStates = limit.SpecBytes

// byPriority returns the terminals in the order in which they win ties.
func byPriority(terminals alphabet.Alphabet) []int32 {
	kind := func(t alphabet.Terminal) int {
		switch {
		case t.IsLiteral():
			return 0
		case t.IsToken():
			return 1
		}
		return 2
	}
	order := make([]int32, len(terminals))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortStableFunc(order, func(i, j int32) int {
		a, b := terminals[i], terminals[j]
		return cmp.Or(cmp.Compare(kind(a), kind(b)), cmp.Compare(a.Rank, b.Rank))
	})
	return order
}

func exprOf(t alphabet.Terminal) (*automaton.Expr, error) {
	switch {
	case t.IsToken():
		return automaton.ParseGo(t.Pattern)
	case t.IsClass():
		return automaton.Characters(t.Class), nil
	}
	return automaton.Text(t.Name), nil
}

// skipped returns what is skipped. The default is one character, so that it
// loses to any terminal that matches in the same place.
func skipped(skip *string) (*automaton.Expr, error) {
	if skip == nil {
		return automaton.Characters(alphabet.WhiteSpace()), nil
	}
	return automaton.ParseGo(*skip)
}

// Matched returns what a label of the lexicon's automata stands for: a terminal, Skip or None.
func (l *Lexicon) Matched(label int32) int32 {
	if label == automaton.Reject {
		return None
	}
	return l.matched[label]
}

// Characters returns, for each terminal, the characters that scan as it when they stand alone.
func (l *Lexicon) Characters() []alphabet.Class {
	classes, dfa := make([]alphabet.Class, len(l.terminals)), automaton.NewLazy(l.nfa, cacheBytes)
	for symbol, atom := range l.nfa.Alphabet {
		if s := dfa.Step(0, int32(symbol)); s != automaton.Dead {
			if t := l.Matched(dfa.Accept(s)); t >= 0 {
				classes[t] = classes[t].Union(automaton.ClassOf(atom))
			}
		}
	}
	return classes
}

// NFA returns the automaton that recognises one match. It reads characters;
// for its labels, see Matched.
func (l *Lexicon) NFA() *automaton.NFA { return l.nfa }
