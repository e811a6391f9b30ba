package notation

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"example.com/workbench/spec/internal/problem"
)

// This file looks for rules that were written for another tool or copied from
// a page: they can be read, but perhaps not as their author meant.

type habits struct {
	rules      int
	terminator token // what the first rule ends in
	terminated int   // how many rules in a row end in it, if it may be punctuation
	sawBar     bool
	quotes     bool // some terminal is quoted that need not be
	// The places of the first of these, or 0.
	misnumbered int // a rule whose written number is wrong
	grouping    int // a bracket that EBNF would give a meaning
}

// warnOfComment warns where # or // and some words end a line, since they are symbols there.
func (s *Sheet) warnOfComment(side Side) {
	for i := 1; i < len(side)-1; i++ {
		after := i + 1
		if side[i].is('/') && side[after].is('/') && side[after].start == side[i].end {
			after++
		} else if !side[i].is('#') {
			continue
		}
		gap, words := side[i].start-side[i-1].end, 0
		for _, t := range side[after:min(after+8, len(side))] {
			if t.kind == name && t.end-t.start > 2 {
				words++
			}
		}
		if gap > 1 && words > 0 || gap > 0 && words > 1 || side[i-1].kind == code && words > 0 {
			mark := s.typed(side[i:after])
			s.Log.Warn(side[i].at(), "put a comment on a line of its own, or write '"+mark+"' for the symbol", "%s is read as a symbol, and so is what follows it", mark)
			return
		}
	}
}

// noteHabits looks for signs that a rule was written for another tool.
func (r *ruleReader) noteHabits(rule Side, arrowAt int, l line) {
	if r.rules++; r.rules == 1 {
		r.terminator = rule.last()
	}
	if end := rule.last(); end.is(r.terminator.char) && (end.is(';') || end.is(',') || end.is('.')) && r.terminated == r.rules-1 {
		r.terminated++
	}
	right := rule[arrowAt+1:]
	r.noteBrackets(right)
	if len(right) > 0 && right[0].kind == bar && right[0].startsLine {
		r.Log.Warn(rule[arrowAt].at(), "write ε there if that is meant, or else leave out the first |", "the first alternative of %s is empty", problem.Show(r.left.Text))
	}
	if i := right.index(bar); !r.EBNF && !r.Spaced && i > 1 && i < len(right)-2 && right[i+1].kind != bar {
		second := right[i+1:]
		if balance(right[:i]) > 0 && balance(second[:r.alternativeSize(second)]) < 0 && balance(right) == 0 && !r.Actions {
			r.Log.Warn(right[i].at(), "write notation: ebnf if brackets group, or else quote them", "this | cuts the rule in two, though it stands between brackets")
		}
	}
	number := len(r.alternatives) + 1
	if len(r.alternatives) > 0 && strings.HasSuffix(r.alternatives[0].Left.Text, "'") || l.number == 0 && strings.HasSuffix(r.left.Text, "'") {
		number = -1 // whether it starts from 0 is not known yet
	}
	if l.number >= 0 && number > 0 && int(l.number) != number && r.misnumbered == 0 {
		r.misnumbered = rule[0].at()
	}
}

// noteBrackets looks for the mark of EBNF: terminals in quotes, beside braces or square brackets without.
func (r *ruleReader) noteBrackets(right Side) {
	for i, t := range right {
		r.quotes = r.quotes || t.kind == quoted && t.end-t.start > 2 && !strings.ContainsAny(r.Text[t.start:t.end], `|,#\>/`)
		repeated := t.is(')') && i+1 < len(right) && right[i+1].start == t.end && (right[i+1].is('*') || right[i+1].is('?'))
		if r.grouping == 0 && (t.is('{') || t.is('[') && !strings.HasPrefix(r.left.Text, "[") || repeated) {
			r.grouping = t.at()
		}
	}
}

// withoutTrailingNumbers takes (1), (2), ... off the ends of the lines, if every line has the next one.
func (s *Sheet) withoutTrailingNumbers(tokens Side, lines []line) Side {
	const size = len("(1)")
	previous := 0
	for i, l := range lines {
		end := tokens[l.from:l.to]
		if len(lines) < 2 || len(end) <= size || end[len(end)-size-1].end == end[len(end)-size].start {
			return tokens
		}
		end = end[len(end)-size:]
		number, err := strconv.Atoi(strings.Trim(Fold(s.typed(end)), "()"))
		if err != nil || !end[0].is('(') || !end[2].is(')') || i > 0 && number != previous+1 {
			return tokens
		}
		previous = number
	}
	kept := tokens[:0]
	for i, l := range lines {
		lines[i].from = int32(len(kept))
		kept = append(kept, tokens[l.from:int(l.to)-size]...)
		lines[i].to = int32(len(kept))
	}
	return kept
}

func balance(side Side) int {
	sum := 0
	for _, t := range side {
		sum += nesting(t)
	}
	return sum
}

func (r *ruleReader) warnOfHabits() {
	if end := string(r.terminator.char); r.terminated > 1 && (r.terminated == r.rules || end == "," && r.terminated == r.rules-1) && !r.Spaced {
		r.Log.Warn(r.terminator.at(), "a rule ends with its line: leave them out, or write '"+end+"' for the symbol", "the rules end in %s which is read as a terminal", end)
	}
	if r.quotes && r.grouping > 0 && !r.Spaced && !r.EBNF && !r.Actions {
		r.Log.Warn(r.grouping, "if the rules are EBNF, write notation: ebnf in a YAML spec; if not, quote it like the other terminals", "this bracket is read as a terminal")
	}
	if r.misnumbered > 0 && !r.sawBar && r.Log.Faults() == 0 {
		r.Log.Warn(r.misnumbered, "parses and tables count the rules from 1, in the order written", "the number before this rule is not the one that it gets")
	}
}

// warnOfLookalike warns of a symbol that only looks like what was meant. Text starts with it.
func (c *Cutter) warnOfLookalike(s Symbol, text string) {
	if s.Name == "[" && len(text) >= len("[a-z]") && text[2] == '-' && isRange(text[1], text[3]) {
		c.Log.Warn(s.At, "declare a token for it, as in tokens: {digit: '[0-9]'}; or put spaces between the symbols", "only the read field of an fa or fst has classes: this is read as a row of symbols")
	} else if s.Name[0] >= utf8.RuneSelf && c.Role(s.Name) == Unknown && hasWideLetters(s.Name) && !c.warnedOfWidth {
		c.warnedOfWidth = true
		c.Log.Warn(s.At, "type it in ASCII, or quote it if it is meant", "%s is in full-width letters or digits, which differ from the ordinary ones", problem.Show(s.Name))
	}
}

func isRange(lo, hi byte) bool {
	return lo < hi && ('0' <= lo && hi <= '9' || 'a' <= lo && hi <= 'z' || 'A' <= lo && hi <= 'Z')
}

func hasWideLetters(name string) bool {
	return strings.ContainsFunc(name, func(c rune) bool { return '０' <= c && c <= 'ｚ' })
}

func isEllipsis(text string) bool {
	return text == "..." || text == "…" || text == "……" || text == "⋯"
}

// looksEmpty reports whether a symbol is one that notes and slides put for ε, though it has a meaning of its own.
func looksEmpty(text string) bool {
	return slices.Contains([]string{"∈", "∊", "Є", "є", "Ɛ", "ℇ", "ԑ", "Ε", "Λ", "∅", "\uf065"}, text)
}
