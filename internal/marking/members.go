package marking

// Reading a cell. Students write a set in many ways, and a symbol may itself
// be a comma or a brace, so a cell is read against the members that it could have.

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"
)

// A Vocabulary knows the members that a cell may have, by their spellings.
type Vocabulary struct {
	members map[string]string
	exact   map[string]bool // the members themselves, of which two may be alike once made plain
	longest int
}

// Add makes spellings stand for a member, except those that stand for one already.
func (v *Vocabulary) Add(member string, spellings ...string) {
	if v.members == nil {
		v.members, v.exact = map[string]string{}, map[string]bool{}
	}
	v.exact[member] = true
	for _, spelling := range spellings {
		spelling = plain(spelling)
		if _, taken := v.members[spelling]; !taken && spelling != "" {
			v.members[spelling], v.longest = member, max(v.longest, len(spelling))
		}
	}
}

// Epsilons returns the ways to write the empty string.
func Epsilons() []string {
	return []string{"ε", "ϵ", "λ", "ɛ", "𝜀", "eps", "epsilon", "%empty", "''"}
}

// isNothing reports whether a text is a way to leave a cell empty.
func isNothing(text string) bool {
	return slices.Contains([]string{"", "-", "–", "—", "∅", "Ø", "φ", "Φ", "{}", "error", "err"}, strings.ToLower(squash(text))) || text == "Ø"
}

// Symbols reads a set such as { a, b }, a b or a,b.
func (v *Vocabulary) Symbols(text string) []string { return v.symbols(text, ",;、 \n") }

func (v *Vocabulary) symbols(text, separators string) []string {
	text = plain(text)
	if member, found := v.members[text]; found && squash(text) != "{}" {
		return []string{member}
	}
	if isNothing(text) {
		return nil
	}
	if len(text) > 1 && text[0] == '{' && text[len(text)-1] == '}' {
		text = text[1 : len(text)-1]
	}
	var members []string
	for text = strings.TrimSpace(text); text != ""; text = strings.TrimSpace(text) {
		// The longest spelling that a separator follows, or else all up to the next separator.
		size := min(v.longest, len(text))
		for ; size > 0; size-- {
			next, _ := utf8.DecodeRuneInString(text[size:])
			if _, found := v.members[text[:size]]; found && (size == len(text) || strings.ContainsRune(separators, next)) {
				break
			}
		}
		if size > 0 {
			members = append(members, v.members[text[:size]])
		} else if size = strings.IndexAny(text+" ", separators); size > 0 {
			members = append(members, text[:size])
		}
		text = strings.TrimSpace(text[size:])
		if next, width := utf8.DecodeRuneInString(text); strings.ContainsRune(separators, next) {
			text = text[width:]
		}
	}
	return members
}

// AddGroup is Add for a member that is itself a set, which Groups reads.
func (v *Vocabulary) AddGroup(member string) { v.Add(member, groupKey(member)) }

func groupKey(group string) string {
	return strings.Join(sorted(strings.FieldsFunc(group, func(r rune) bool { return strings.ContainsRune("{}, \n", r) })), " ")
}

// Groups reads a partition such as {A, B} {C}, whose groups may be in any order.
func (v *Vocabulary) Groups(text string) []string {
	var members []string
	for group := range strings.SplitSeq(plain(text), "}") {
		if key := groupKey(group); key != "" {
			members = append(members, cmp.Or(v.members[key], "{ "+key+" }"))
		}
	}
	return members
}

// AddRule is Add for the members that Rules reads.
func (v *Vocabulary) AddRule(member string, spellings ...string) {
	for _, spelling := range spellings {
		v.Add(member, squashRule(spelling))
	}
}

// squashRule drops the spaces of a rule or item, and writes its arrow and dot in one way.
func squashRule(text string) string {
	text = squash(text)
	for _, arrow := range []string{"-->", "::=", "→", "⟶", "—>", "–>"} {
		text = strings.ReplaceAll(text, arrow, "->")
	}
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune("•∙⋅・", r) {
			return '·'
		}
		return r
	}, text)
}

// Rules reads rules or items, in which spaces do not count. Several may share a line.
func (v *Vocabulary) Rules(text string) []string {
	var members []string
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); v.exact[line] {
			members = append(members, line)
		} else if found := v.cut(squashRule(line)); found != nil {
			members = append(members, found...)
		} else if !isNothing(line) {
			members = append(members, plain(line))
		}
	}
	return members
}

// cut finds members that make up a whole text, with a separator between each
// two, or nothing before one that has an arrow. It returns nil if there are none.
func (v *Vocabulary) cut(text string) []string {
	const longestText = 2000
	if member, found := v.members[text]; found {
		return []string{member}
	}
	if len(text) > longestText {
		return nil
	}
	type piece struct {
		member string
		next   int // where the following one starts; 0 if the text from here on cannot be cut
	}
	pieces := make([]piece, len(text))
	for from := len(text) - 1; from >= 0; from-- {
		for to := min(from+v.longest, len(text)); to > from && pieces[from].next == 0; to-- {
			member, found := v.members[text[from:to]]
			switch {
			case !found:
			case to == len(text):
				pieces[from] = piece{member, to}
			case strings.IndexByte(",;/|", text[to]) >= 0 && to+1 < len(text) && pieces[to+1].next > 0:
				pieces[from] = piece{member, to + 1}
			case pieces[to].next > 0 && strings.Index(text[to:pieces[to].next], "->") > 0:
				pieces[from] = piece{member, to}
			}
		}
	}
	var members []string
	for at := 0; at < len(text) && pieces[at].next > 0; at = pieces[at].next {
		members = append(members, pieces[at].member)
	}
	return members
}
