package draft

import (
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/limit"
)

// A Respelling replaces each terminal of one alphabet by a choice of terminals
// of another, as when a token's texts are divided among several.
type Respelling struct {
	Terminals alphabet.Alphabet // the new ones
	Choices   [][]int32         // by old terminal
}

// mostVersions bounds the versions of one rule or move, which are exponential in its length.
const mostVersions = 100_000

// versions returns a rule with every choice for the terminals at the positions that pick selects.
func (r Respelling) versions(rule Rule, pick func(at int) bool) ([]Rule, error) {
	rights := [][]grammar.Symbol{slices.Clone(rule.Right)}
	for at, symbol := range rule.Right {
		if !pick(at) {
			continue
		}
		choices := r.Choices[symbol]
		if len(rights)*len(choices) > mostVersions {
			return nil, &limit.Error{Message: "a rule reads too many tokens that overlap with other terminals"}
		}
		var more [][]grammar.Symbol
		for _, right := range rights {
			for i, choice := range choices {
				if i > 0 {
					right = slices.Clone(right)
				}
				right[at] = grammar.Symbol(choice)
				more = append(more, right)
			}
		}
		rights = more
	}
	versions := make([]Rule, len(rights))
	for i, right := range rights {
		versions[i] = Rule{right, slices.Clone(rule.Output), rule.From}
		for j, item := range rule.Output {
			if item.Kind == alphabet.CopyItem && right[item.At].IsTerminal() {
				versions[i].Output[j] = alphabet.Echo(r.Terminals[right[item.At]], item.At)
			}
		}
	}
	return versions, nil
}

// Scheme returns s over the new terminals. A choice becomes a nonterminal where
// it can, so that rules do not multiply. s must have no actions.
func (r Respelling) Scheme(s *Scheme) (*Scheme, error) {
	d := s.Blank()
	d.Terminals = r.Terminals
	choosers := map[[2]int]grammar.Symbol{}
	chooser := func(t grammar.Symbol, copies int) grammar.Symbol {
		key := [2]int{int(t), copies}
		if _, known := choosers[key]; !known {
			rule := Unit(t)
			rule.Output = rule.Output[:copies]
			rules, _ := r.versions(rule, func(int) bool { return true })
			choosers[key] = d.Add(s.Terminals[t].Name, rules...)
		}
		return choosers[key]
	}
	for left, rules := range s.Rules {
		for _, rule := range rules {
			copies := rule.Copies()
			rule.Right = slices.Clone(rule.Right)
			for at, t := range rule.Right {
				if t.IsTerminal() && len(r.Choices[t]) > 1 && len(r.Choices[t]) <= mostVersions && copies[at] <= 1 {
					if rule.Right[at] = chooser(t, copies[at]); copies[at] == 0 {
						rule.Output = withCopy(rule.Output, at)
					}
				}
			}
			versions, err := r.versions(rule, func(at int) bool { return rule.Right[at].IsTerminal() })
			if err != nil {
				return nil, err
			}
			d.Rules[left] = append(d.Rules[left], versions...)
		}
	}
	return d, nil
}

// Copies returns how often r copies each position of its input side.
func (r Rule) Copies() []int {
	copies := make([]int, len(r.Right))
	for _, item := range r.Output {
		if item.Kind == alphabet.CopyItem {
			copies[item.At]++
		}
	}
	return copies
}

// withCopy adds the copy of a position where it keeps a simple output simple.
func withCopy(output alphabet.Output, at int) alphabet.Output {
	i := slices.IndexFunc(output, func(item alphabet.Item) bool { return item.Kind == alphabet.CopyItem && item.At > at })
	if i < 0 {
		i = len(output)
	}
	return slices.Insert(slices.Clone(output), i, alphabet.Copy(at))
}

// Machine returns m over the new terminals, and the move of m that each of its
// moves came from. m must have no actions.
func (r Respelling) Machine(m *machine.Machine) (_ *machine.Machine, origin []int, err error) {
	d := *m
	d.Input, d.Moves = r.Terminals, nil
	for i, move := range m.Moves {
		versions, err := r.versions(OfMove(move), func(int) bool { return true })
		if err != nil {
			return nil, nil, err
		}
		for _, version := range versions {
			d.Moves, origin = append(d.Moves, version.OnMove(move)), append(origin, i)
		}
	}
	return &d, origin, nil
}

// OfMove returns what a move reads and writes, as a rule.
func OfMove(move machine.Move) Rule {
	rule := Rule{Output: move.Output}
	for _, t := range move.Read {
		rule.Right = append(rule.Right, grammar.Symbol(t))
	}
	return rule
}

// OnMove returns a move that reads and writes what r does, which has no nonterminals.
func (r Rule) OnMove(move machine.Move) machine.Move {
	move.Read, move.Output = nil, r.Output
	for _, t := range r.Right {
		move.Read = append(move.Read, int32(t))
	}
	return move
}
