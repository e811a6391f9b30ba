package engine

import (
	"unicode/utf8"

	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
)

// checkSize refuses at once a spec that is past the limit on states before
// anything is built from it: its parser or automaton has a state for each place
// in a rule, a move or a pattern. A lowered limit is meant for what is built.
func checkSize(s *spec.Spec, limits limit.Limits) error {
	places := utf8.RuneCountInString(s.Pattern.Text)
	if s.Grammar != nil {
		for _, rule := range s.Grammar.Rules {
			places += len(rule.Right) + 1
		}
	}
	if s.Machine != nil {
		for _, move := range s.Machine.Moves {
			places += max(len(move.Read), len(move.Pop), len(move.Push))
		}
	}
	if most := max(limits.States, limit.DefaultStates); places > most {
		return limit.States("the automaton of "+s.Source.Name, most)
	}
	return nil
}
