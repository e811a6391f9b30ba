package draft

// Partition refinement, as in the minimisation of a DFA. All nonterminals start
// in one class, which is split by their rules until nothing changes. Only those
// that use a nonterminal that has changed its class are looked at again.

import (
	"slices"
	"strings"
)

// Classes returns the class of each nonterminal in the coarsest partition in
// which those of one class have the same set of rules, up to classes. Such
// nonterminals have the same translation.
func (s *Scheme) Classes() []int32 {
	n := len(s.Names)
	classes, sizes := make([]int32, n), []int{n}
	users, stale := make([][]int32, n), make([]int32, n)
	for user := range int32(n) {
		stale[user] = user
		for _, used := range s.AppendUsed(nil, user) {
			users[used] = append(users[used], user)
		}
	}
	for len(stale) > 0 {
		groups := s.groupByRules(stale, classes)
		// A class keeps its number for its members that were not looked at,
		// or if there are none, for its largest group.
		for _, group := range groups {
			sizes[classes[group[0]]] -= len(group)
		}
		slices.SortStableFunc(groups, func(a, b []int32) int { return len(b) - len(a) })
		stale = nil
		for _, group := range groups {
			if old := classes[group[0]]; sizes[old] == 0 {
				sizes[old] = len(group)
				continue
			}
			for _, member := range group {
				classes[member], stale = int32(len(sizes)), append(stale, users[member]...)
			}
			sizes = append(sizes, len(group))
		}
		slices.Sort(stale)
		stale = slices.Compact(stale)
	}
	return classes
}

// groupByRules puts together the nonterminals that have the same class and the same rules.
func (s *Scheme) groupByRules(nonterminals, classes []int32) (groups [][]int32) {
	type signature struct {
		class int32
		rules string
	}
	groupOf := map[signature]int{}
	for _, n := range nonterminals {
		keys := make([]string, len(s.Rules[n]))
		for i, rule := range s.Rules[n] {
			keys[i] = rule.Key(classes)
		}
		slices.Sort(keys)
		mine := signature{classes[n], strings.Join(slices.Compact(keys), "")}
		if _, known := groupOf[mine]; !known {
			groupOf[mine], groups = len(groups), append(groups, nil)
		}
		groups[groupOf[mine]] = append(groups[groupOf[mine]], n)
	}
	return groups
}
