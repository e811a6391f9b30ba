package fst

import (
	"cmp"
	"slices"

	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/machine"
)

// Align returns two machines over one disjoint Input, in which equal literals,
// and tokens that match the same texts, are one terminal. The tokens of a go
// before those that only b has. Where the two had different tokens or longer
// literals, that Input may cut a text otherwise than either one did.
func Align(a, b *machine.Machine, maxStates int) (alignedA, alignedB *machine.Machine, err error) {
	if a, err = separated(a, maxStates); err != nil {
		return nil, nil, err
	}
	if b, err = separated(b, maxStates); err != nil {
		return nil, nil, err
	}
	joint := slices.Clone(a.Input)
	terminalOf, literals, tokens := make([]int32, len(b.Input)), map[string]int{}, []int{}
	nextRank := 0
	for i, t := range joint {
		if t.IsLiteral() {
			literals[t.Name] = i
		} else if t.IsToken() {
			tokens, nextRank = append(tokens, i), max(nextRank, t.Rank+1)
		}
	}
	slices.SortStableFunc(tokens, func(i, j int) int { return cmp.Compare(joint[i].Rank, joint[j].Rank) })
	for i, t := range b.Input {
		same, known := literals[t.Name]
		known = known && t.IsLiteral()
		for j := 0; t.IsToken() && !known && j < len(tokens); j++ {
			same = tokens[j]
			if known, err = lex.SameTexts(joint[same].Pattern, t.Pattern, maxStates); err != nil {
				return nil, nil, err
			}
		}
		if known && t.IsToken() {
			tokens = slices.DeleteFunc(tokens, func(j int) bool { return j == same })
		} else if !known {
			if t.IsToken() {
				t.Name, t.Rank = freshName(t.Name, joint.Names()), nextRank+t.Rank
			}
			same, joint = len(joint), append(joint, t)
		}
		terminalOf[i] = int32(same)
	}
	left, right := *a, *b
	left.Input, right.Input, right.Moves = joint, joint, slices.Clone(b.Moves)
	for i := range right.Moves {
		read := slices.Clone(right.Moves[i].Read)
		for at, t := range read {
			read[at] = terminalOf[t]
		}
		right.Moves[i].Read = read
	}
	alignedA, _ = left.Disjoint()
	alignedB, _ = right.Disjoint()
	return alignedA, alignedB, nil
}

// freshName returns name, with as many primes as set it apart from those taken.
func freshName(name string, taken []string) string {
	for slices.Contains(taken, name) {
		name += "'"
	}
	return name
}
