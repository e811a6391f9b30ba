package equiv

// Two sides may agree on every string of letters and still differ on a text.
// If only one has the terminal ab, even in no rule, it alone cannot read a and b
// side by side. This file looks for such overruns, by following one scanner past
// the end of a match while the other goes on to the terminals that may come next.

import (
	"example.com/workbench/formal/automaton"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/lex"
	"example.com/workbench/internal/graph"
)

// An overrun is a stage in reading a text that begins with a match of the reader.
type overrun struct {
	rival, first automaton.State // the rival's scanner and the reader's, both run from the very beginning
	current      automaton.State // the reader's, from the end of its latest match
	last         int32           // the terminal of that match; lex.None before the first
	overrun      bool            // the rival has matched more than the reader's first match
}

// mayOverrun reports whether the rival may find a longer terminal where the
// reader finds one of a sentence. It errs towards true.
func (c *comparison) mayOverrun(reader, rival *side) bool {
	for _, x := range c.letters.all {
		if x.terminal[reader.index] < 0 && (!x.listed || len(x.texts) > 1 || len([]rune(x.texts[0])) > 1) {
			return !c.letters.complete || c.findOverrun(reader, rival)
		}
	}
	return false
}

// findOverrun is the search of mayOverrun. A reader that is its own rival may
// overrun where two terminals of a sentence need something skipped between them.
func (c *comparison) findOverrun(reader, rival *side) bool {
	const most = 200_000
	if reader.scheme() == nil {
		return true
	}
	mayFollow := c.neighbours(reader)
	own, other := c.letters.scanners[reader.index], c.letters.scanners[rival.index]
	var stages graph.Numbering[overrun]
	stages.Number(overrun{last: lex.None})
	for i := 0; i < len(stages.Keys); i++ {
		from := stages.Keys[i]
		for _, class := range own.appendMoves(nil, from.current) {
			to := overrun{other.step(from.rival, class), own.step(from.first, class), own.step(from.current, class), from.last, from.overrun}
			if from.last != lex.None {
				if reader != rival && own.matched(to.first) != lex.None {
					continue // the reader would not have ended its first match there either
				}
				to.overrun = to.overrun || other.matched(to.rival) >= 0
			}
			if to.rival == automaton.Dead && !to.overrun {
				continue
			}
			stages.Number(to)
			matched := own.matched(to.current)
			if matched >= 0 && mayFollow[[2]int32{to.last, matched}] {
				to.last = matched
			} else if matched != lex.Skip || to.last == lex.None || reader == rival {
				continue
			}
			if to.overrun {
				return true
			}
			to.current = 0
			stages.Number(to)
		}
		if len(stages.Keys) > most {
			return true
		}
	}
	return false
}

// neighbours returns the pairs of a side's own terminals that stand next to each
// other in some sentence, and lex.None with each that stands in any.
func (c *comparison) neighbours(s *side) map[[2]int32]bool {
	// FOLLOW is known of nonterminals, so each letter gets one.
	d := s.scheme().Grammar()
	letters, base := len(d.Terminals), len(d.Nonterminals)
	g := &grammar.Grammar{Terminals: d.Terminals, Nonterminals: make([]string, base+letters), Start: d.Start}
	for _, rule := range d.Rules {
		right := make([]grammar.Symbol, len(rule.Right))
		for at, symbol := range rule.Right {
			if right[at] = symbol; symbol.IsTerminal() {
				right[at] = grammar.N(base + symbol.Index())
			}
		}
		g.Rules = append(g.Rules, grammar.Rule{Left: rule.Left, Right: right})
	}
	for x := range letters {
		g.Rules = append(g.Rules, grammar.Rule{Left: grammar.N(base + x), Right: []grammar.Symbol{grammar.T(x)}})
	}
	pairs := map[[2]int32]bool{}
	for x, follow := range g.Sets().Follow[base:] {
		before := c.letters.all[x].terminal[s.index]
		for y := range follow.All() {
			if pairs[[2]int32{lex.None, before}] = true; y != g.End() {
				pairs[[2]int32{before, c.letters.all[y].terminal[s.index]}] = true
			}
		}
	}
	return pairs
}
