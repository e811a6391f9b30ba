package equiv

// A trial puts one string of letters to the judge, in as many spellings as it
// takes to speak for all its texts.

import (
	"iter"
	"slices"
	"strings"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/lex"
)

// A witness is a text on which the sides differ, with the letters that one of them reads in it.
type witness struct {
	text     string
	sentence []grammar.Symbol
	reader   *side
}

// try compares the sides on a string of letters that the reader has. It records
// a witness if it finds one. Agree speaks for every text of that string.
func (c *comparison) try(sentence []grammar.Symbol, reader *side, b *budget) Ruling {
	if c.stuck {
		return Stuck
	}
	choices, enough := c.textChoices(sentence)
	shared := c.letters.areShared(sentence)
	if !shared && (len(sentence) > 1 || !c.letters.all[sentence[0]].listed) || len(sentence) > 1 && !c.cutAlike() {
		enough = false
	}
	for texts := range choices {
		spellings, faithful := reader.spellings(c.letters, sentence, texts, (!shared || !c.cutAlike()) && c.skipAlike())
		enough = enough && faithful
		for _, text := range spellings {
			ruling, cost := c.judge([2]string{text, text}, len(sentence), b.left)
			switch w := (witness{text, slices.Clone(sentence), reader}); {
			case ruling == Differ && !c.skipApart(text):
				c.refute(w)
				return Differ
			case ruling == Differ:
				// It may show no more than that they skip different things, so a proof goes before it.
				if ruling = c.tryOwnSpellings(sentence, texts, b); ruling == Differ && c.doubtful == nil {
					c.doubtful = &w
				}
			}
			c.stuck = ruling == Stuck
			if enough = enough && ruling == Agree; c.stuck || !b.spend(cost) {
				return Stuck
			}
		}
	}
	if !b.spend(len(sentence)) {
		return Stuck
	}
	if !enough {
		return Unsure
	}
	return Agree
}

// tryOwnSpellings gives each side the same texts, with what it skips itself between them. They differ if one cannot be given them.
func (c *comparison) tryOwnSpellings(sentence []grammar.Symbol, texts []string, b *budget) Ruling {
	if !c.letters.areShared(sentence) {
		return Differ
	}
	var own [2]string
	for i, s := range c.sides {
		spellings, faithful := s.spellings(c.letters, sentence, texts, false)
		if len(spellings) == 0 || !faithful {
			return Differ
		}
		own[i] = spellings[0]
	}
	ruling, cost := c.judge(own, len(sentence), b.left)
	b.spend(cost)
	return ruling
}

// textChoices yields texts for the letters of a sentence, and says whether they are enough.
//
// Without code, a text matters only by being copied. Then one round with telling
// texts is enough. It follows one with the plainest, which make a better witness.
func (c *comparison) textChoices(sentence []grammar.Symbol) (choices iter.Seq[[]string], enough bool) {
	hasCode := c.sides[0].HasCode || c.sides[1].HasCode
	mostCombinations, rounds := 64, 2
	if hasCode {
		mostCombinations, rounds = 1000, 4
	}
	var open []int // the positions whose text matters
	occurrence, counts := make([]int, len(sentence)), map[grammar.Symbol]int{}
	combinations := 1
	for at, x := range sentence {
		l := &c.letters.all[x]
		if len(l.texts) == 0 {
			return func(func([]string) bool) {}, false
		}
		if (len(l.texts) > 1 || !l.listed) && (hasCode || l.copied || !l.isShared()) {
			open, occurrence[at] = append(open, at), counts[x]
			counts[x]++
			if combinations *= len(l.texts); !l.listed || combinations > mostCombinations {
				combinations = mostCombinations + 1
			}
		}
	}
	pick := func(round, at int) int { return occurrence[at] + round }
	var telling []int
	if len(open) > 0 && !hasCode && c.letters.areShared(sentence) {
		telling = c.letters.tellingTexts(sentence, open)
	}
	switch enough = true; {
	case len(open) == 0:
		rounds = 1
	case telling != nil:
		pick = func(round, at int) int { return [2][]int{occurrence, telling}[round][at] }
	case combinations <= mostCombinations:
		rounds, pick = combinations, func(round, at int) int {
			for _, later := range open[slices.Index(open, at)+1:] {
				round /= len(c.letters.all[sentence[later]].texts)
			}
			return round
		}
	default:
		// Any two occurrences differ in some bit of their numbers, and so in some round.
		rotations := rounds
		for n := len(open); n > 0; n /= 2 {
			rounds++
		}
		enough, pick = false, func(round, at int) int {
			if round < rotations {
				return occurrence[at] + round
			}
			return occurrence[at] >> (round - rotations) & 1
		}
	}
	return func(yield func([]string) bool) {
		texts := make([]string, len(sentence))
		for at, x := range sentence {
			texts[at] = c.letters.all[x].texts[0]
		}
		for round := range rounds {
			for _, at := range open {
				samples := c.letters.all[sentence[at]].texts
				texts[at] = samples[pick(round, at)%len(samples)]
			}
			if !yield(texts) {
				return
			}
		}
	}, enough
}

// spellings joins texts so that the side cuts them apart again: as tightly as can be, and
// if asked, also spaced. It is not faithful if they run together and others had to be taken.
func (s *side) spellings(l *letters, sentence []grammar.Symbol, texts []string, alsoSpaced bool) (spellings []string, faithful bool) {
	terminals := make([]int32, len(sentence))
	for at, x := range sentence {
		terminals[at] = l.all[x].terminal[s.index]
	}
	tight := strings.Join(texts, "")
	if !s.cuts(tight, texts) {
		var spelt bool
		if tight, spelt = s.Lexicon.SpellAs(terminals, lex.Spelling{Tight: true, Texts: texts}); !spelt {
			if tight, spelt = s.Lexicon.SpellAs(terminals, lex.Spelling{Tight: true, Distinct: true}); spelt {
				return []string{tight}, false
			}
			return nil, true
		}
	}
	if alsoSpaced {
		if spaced, spelt := s.Lexicon.SpellAs(terminals, lex.Spelling{Texts: texts}); spelt && spaced != tight {
			return []string{tight, spaced}, true
		}
	}
	return []string{tight}, true
}

// cuts reports whether the side cuts a text into just these parts.
func (s *side) cuts(text string, parts []string) bool {
	bytes, at := []byte(text), 0
	for _, part := range parts {
		if _, end := s.scanner.Next(bytes, at); end != at+len(part) {
			return false
		}
		at += len(part)
	}
	return true
}

// skipApart reports whether the sides skip different parts of a text, as far as both can scan it.
func (c *comparison) skipApart(text string) bool {
	if c.skipAlike() {
		return false
	}
	var skipped [2][]bool // by byte, up to and with the first at which nothing matches
	bytes := []byte(text)
	for i, s := range c.sides {
		for matched, end := int32(0), 0; end < len(bytes) && matched != lex.None; {
			start := end
			matched, end = s.scanner.Next(bytes, start)
			skipped[i] = append(skipped[i], slices.Repeat([]bool{matched == lex.Skip}, max(end-start, 1))...)
		}
	}
	both := min(len(skipped[0]), len(skipped[1]))
	return !slices.Equal(skipped[0][:both], skipped[1][:both])
}

// hint tries a string of letters at which a proof failed, on whichever side has them all.
func (c *comparison) hint(sentence []grammar.Symbol, b *budget) {
	for _, s := range c.sides {
		if !slices.ContainsFunc(sentence, func(x grammar.Symbol) bool { return c.letters.all[x].terminal[s.index] < 0 }) {
			if c.try(sentence, s, b) == Differ || c.cutAlike() {
				return
			}
		}
	}
}
