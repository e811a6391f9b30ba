package lex

// The samples of a token are found by an A* search of the scanner's DFA, which
// is led by how far the token's own NFA is from its end. So it goes straight
// there even if the whole DFA is too large to build.

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
	"example.com/workbench/internal/graph"
)

// familiar lists the characters that samples prefer, best first.
const familiar = "abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ_+-*/=<>.,:;!?@#$%&|~^()[]{}'\"`\\"

// awkwardness orders characters by how well they read in a sample.
func awkwardness(r rune) rune {
	if i := strings.IndexRune(familiar, r); i >= 0 {
		return rune(i)
	}
	switch {
	case r == '\n' || r == '\r':
		return 0x4000
	case r == ' ':
		return 0x2000
	case !unicode.IsPrint(r) || unicode.IsMark(r):
		return 0x3000
	}
	return 0x1000
}

// readable returns the n characters of c that read best.
func readable(c alphabet.Class, n int) []rune {
	const beyondASCII = 0xA1
	var runes []rune
	for _, span := range c {
		for r := span.Lo; r <= min(span.Hi, max(span.Lo, beyondASCII)+rune(n)); r++ {
			runes = append(runes, r)
		}
	}
	slices.SortStableFunc(runes, func(a, b rune) int { return cmp.Compare(awkwardness(a), awkwardness(b)) })
	return runes[:min(n, len(runes))]
}

// A prefix is the start of a sample.
type prefix struct {
	text, order string // order holds the awkwardness of each character
	state       automaton.State
	cost, bound int // of the text, and at least of any sample that starts so
}

func (p *prefix) before(q *prefix) bool {
	return cmp.Or(cmp.Compare(p.bound, q.bound), cmp.Compare(p.order, q.order), cmp.Compare(p.text, q.text)) < 0
}

// search returns up to n texts on which the pattern with this label wins.
func (s *speller) search(label int32, n int) (texts []string, gaveUp bool) {
	const mostPrefixes = 200_000
	dfa := automaton.NewLazy(s.nfa, math.MaxInt)
	visits, characters := map[automaton.State]int{}, map[int32][]rune{}
	open := graph.Heap[prefix]{Less: (*prefix).before}
	open.Push(prefix{})
	for made := 0; open.Len() > 0 && len(texts) < n && made < mostPrefixes; {
		p := open.Pop()
		if visits[p.state]++; visits[p.state] > n+1 {
			continue
		}
		if p.text != "" && dfa.Accept(p.state) == label {
			if texts = append(texts, p.text); len(texts) == n {
				break
			}
		}
		for _, symbol := range s.symbolsOf(dfa.Members(p.state), label) {
			to := dfa.Step(p.state, symbol)
			if to == automaton.Dead {
				continue
			}
			rest, alive := s.remaining(dfa.Members(to), label)
			if characters[symbol] == nil {
				characters[symbol] = readable(automaton.ClassOf(s.nfa.Alphabet[symbol]), n)
			}
			for _, r := range characters[symbol] {
				if cost := p.cost + 1 + int(awkwardness(r)/0x1000); alive {
					open.Push(prefix{p.text + string(r), p.order + string(awkwardness(r)), to, cost, cost + rest})
					made++
				}
			}
		}
	}
	return texts, len(texts) < n && open.Len() > 0
}

// symbolsOf returns what the states of one pattern among members can read.
func (s *speller) symbolsOf(members []automaton.State, label int32) (symbols []int32) {
	for _, state := range members {
		for _, arc := range s.nfa.Arcs[state] {
			if s.owner[state] == label && arc.On != automaton.Epsilon {
				symbols = append(symbols, s.nfa.Sets[arc.On]...)
			}
		}
	}
	slices.Sort(symbols)
	return slices.Compact(symbols)
}

// remaining returns the fewest characters that one pattern needs after members.
func (s *speller) remaining(members []automaton.State, label int32) (fewest int, alive bool) {
	for _, state := range members {
		if far := int(s.distance[state]); s.owner[state] == label && (!alive || far < fewest) {
			fewest, alive = far, true
		}
	}
	return fewest, alive
}
