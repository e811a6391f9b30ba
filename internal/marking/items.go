package marking

import (
	"cmp"
	"strings"
)

// Items reads LR items. Their lookaheads may come in any order, and on one line or on several.
type Items struct {
	Lookaheads Vocabulary // empty for LR(0) items; to be filled before any item is added

	whole, cores Vocabulary
	merged       map[string]string // from an item with its lookaheads sorted to the item as it was added
}

// Add adds an item, which ends with ", " and its lookaheads if it has any.
func (s *Items) Add(item string) {
	s.whole.AddRule(item, item, "["+item+"]", strings.Replace(item, "·", ".", 1))
	if at := strings.LastIndex(item, ", "); at >= 0 && s.Lookaheads.members != nil {
		s.cores.AddRule(item[:at], item[:at], strings.Replace(item[:at], "·", ".", 1))
		if s.merged == nil {
			s.merged = map[string]string{}
		}
		s.merged[s.merge([]string{item})[0]] = item
	}
}

// Read returns the items of a cell.
func (s *Items) Read(text string) []string {
	items := s.merge(s.whole.Rules(text))
	for i, item := range items {
		items[i] = cmp.Or(s.merged[item], item)
	}
	return items
}

// merge makes one item of those with the same core, and sorts its lookaheads.
func (s *Items) merge(items []string) []string {
	var merged []string
	lookaheads := map[string][]string{}
	for _, item := range items {
		if core, rest, found := s.cutCore(item); found {
			lookaheads[core] = append(lookaheads[core], s.Lookaheads.symbols(rest, "/|, ")...)
		} else {
			merged = append(merged, item)
		}
	}
	for core, symbols := range lookaheads {
		merged = append(merged, core+", "+strings.Join(sorted(symbols), "/"))
	}
	return sorted(merged)
}

// cutCore cuts an item at the last comma that has a known core before it.
func (s *Items) cutCore(item string) (core, rest string, found bool) {
	if strings.HasPrefix(item, "[") && strings.HasSuffix(item, "]") {
		item = item[1 : len(item)-1]
	}
	for at := min(len(item)-1, 4*s.cores.longest); at > 0; at-- {
		if item[at] == ',' {
			if core, found := s.cores.members[squashRule(item[:at])]; found {
				return core, item[at+1:], true
			}
		}
	}
	return "", "", false
}
