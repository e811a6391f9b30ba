package notation

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/workbench/spec/internal/problem"
)

// This file guesses the notation of a spec that names none.
//
// Every side is first cut as if it were spaced. That leaves some words of
// several characters that nothing declares, and only they are in question. A
// word such as bBS, with nonterminals inside, speaks for compact notation; a
// side with spaces between its symbols speaks for spaced. That style, and what
// each word looks like, decide the word: so E -> TE' can stand beside F -> id.

type style uint8

const (
	unclear style = iota
	spacedStyle
	compactStyle
)

// A census is what was seen of one alphabet.
type census struct {
	*Cutter
	key     string // the key that declares the alphabet
	singles map[string]bool
	words   map[string]*word
	order   []*word
	// spacedSides counts the sides that have spaces between symbols.
	spacedSides int
	buffer      []Symbol
	decimal     bool // some word is a number that is not binary, so 10 is ten
}

// A word is a stretch of characters that is one symbol or several.
type word struct {
	text     string
	at       int
	count    int
	numbered bool // spaced notation takes it for an occurrence, by its plain digits
	amid     bool // it stands in a side that has spaces between symbols
	tight    bool // it stands in a side that has none
	glued    bool // it touches another symbol
	alone    bool // it is an alternative with no =>, which can only be one symbol
	mixed    bool // it has nonterminals or stack symbols inside

	split, doubtful bool
}

func newCensus(c *Cutter, key string) *census {
	c.silent = true
	return &census{Cutter: c, key: key, singles: map[string]bool{}, words: map[string]*word{}}
}

// observe counts a side, and returns its symbols as spaced notation reads them.
func (c *census) observe(side Side, mustBeOne bool) []Symbol {
	c.buffer = slices.DeleteFunc(c.Cut(c.buffer[:0], side), func(s Symbol) bool { return s.Kind == Code })
	symbols := c.buffer
	amid := len(symbols) > 1 && slices.ContainsFunc(symbols[1:], func(s Symbol) bool { return s.spaced })
	if amid {
		c.spacedSides++
	}
	for i, s := range symbols {
		numbered := c.hasPlainNumber(s)
		switch {
		case s.Kind == Class || !numbered && c.Role(s.Name) != Unknown:
		case !numbered && (s.Kind == Quoted || isOneCharacter(s.Name)):
			c.singles[s.Name] = true
		default:
			w := c.words[s.Spelling]
			if w == nil {
				w = &word{text: s.Spelling, at: s.At, numbered: numbered}
				c.words[w.text], c.order = w, append(c.order, w)
			}
			w.count++
			w.amid, w.tight = w.amid || amid, w.tight || !amid
			c.decimal = c.decimal || isNumeral(w.text) && strings.Trim(w.text, "01") != ""
			w.alone = w.alone || mustBeOne && len(symbols) == 1
			w.glued = w.glued || i > 0 && !s.spaced || i+1 < len(symbols) && !symbols[i+1].spaced
		}
	}
	return symbols
}

// parts returns the symbols of a word in compact notation: of a very long one, enough to judge it by.
func (c *Cutter) parts(text string) []Symbol { return c.firstParts(text, 100) }

func (c *Cutter) firstParts(text string, most int) []Symbol {
	var parts []Symbol
	for text != "" && len(parts) < most {
		s, size := c.nextCompact(text)
		parts, text = append(parts, s), text[size:]
	}
	return parts
}

func (c *census) knows(s Symbol) bool {
	return c.Role(s.Name) != Unknown || c.singles[s.Name] && !c.Closed || IsEpsilon(s.Name)
}

// familiar reports whether a word is made of symbols that also stand on their own.
func (c *census) familiar(text string) bool {
	for text != "" {
		s, size := c.nextCompact(text)
		if !c.knows(s) {
			return false
		}
		text = text[size:]
	}
	return true
}

// hasNonterminals reports whether a word looks like bBS, and not like ELSE or Term.
func (c *census) hasNonterminals(w *word, spacedSides int) bool {
	parts := c.parts(w.text)
	if w.numbered || !slices.ContainsFunc(parts, func(s Symbol) bool { return c.Role(s.Name) == Nonterminal }) {
		return false
	}
	if isCommonWord(w.text) && (spacedSides > 0 || !c.familiar(w.text)) {
		w.doubtful = c.familiar(w.text)
		return false
	}
	if c.familiar(w.text) {
		return true
	}
	telling, strays := false, 0
	for _, s := range parts {
		first, _ := utf8.DecodeRuneInString(s.Name)
		if c.Role(s.Name) == Nonterminal {
			telling = telling || unicode.IsUpper(first) && (isOneCharacter(s.Name) || isIndexed(s.Name)) || spacedSides == 0 && unicode.Is(unicode.Lo, first)
		} else if !c.knows(s) && (unicode.IsUpper(first) || first == '_') {
			strays++
		}
	}
	return telling && (strays == 0 || spacedSides == 0 && !looksLikeWord(w.text)) && (spacedSides == 0 || !isCapitalised(w.text))
}

// GuessRules settles how the sides of rules are cut. The cutter for output sides may be nil.
func GuessRules(alternatives []Alternative, in, out *Cutter) {
	input := newCensus(in, "input")
	all := []*census{input}
	if out != nil {
		all = append(all, newCensus(out, "output"))
	}
	wordy := false
	for _, a := range alternatives {
		in.Parenthesised = in.Actions && (out == nil || out.HasParenthesised(a.Output))
		input.observe(a.Input, out != nil && !a.HasOutput)
		if out != nil {
			out.Parenthesised = in.Parenthesised
			all[1].observe(a.Output, false)
		}
		wordy = wordy || !isOneCharacter(a.Left.Text) && !isIndexed(a.Left.Text)
	}
	spacedSides, mixed, tight := 0, 0, false
	for _, c := range all {
		spacedSides += c.spacedSides
	}
	for _, c := range all {
		c.learnFrom(input)
		for _, w := range c.order {
			if w.mixed = c.hasNonterminals(w, spacedSides); w.mixed {
				mixed, tight = mixed+w.count, tight || w.tight
			}
		}
	}
	style := styleOf(spacedSides, mixed, wordy)
	numbers, sure := digitsAreNumbers(alternatives, input, out, style)
	for _, c := range all {
		c.digitsNumber = numbers
		for _, w := range c.order {
			if w.numbered {
				w.split, w.doubtful = !numbers, !sure
			} else {
				c.decide(w, style, input)
				// In E LT E, with no side that is plainly compact, LT may well be one terminal.
				w.doubtful = w.doubtful || w.split && !c.Closed && w.mixed && !tight || w.split && !sure && c.endsNameInDigit(w)
			}
		}
	}
	settle(all)
	if style == compactStyle {
		warnOfContext(alternatives, input)
	}
}

func styleOf(spacedSides, mixed int, wordy bool) style {
	switch {
	case mixed > spacedSides || mixed > 0 && mixed == spacedSides && !wordy:
		return compactStyle
	case spacedSides > 0 || wordy:
		return spacedStyle
	}
	return unclear
}

// learnFrom makes the input's characters familiar in another alphabet.
func (c *census) learnFrom(input *census) {
	for single := range input.singles {
		c.singles[single] = true
	}
}

// decide settles whether a word is one symbol.
func (c *census) decide(w *word, style style, input *census) {
	familiar := c.familiar(w.text)
	switch same := input.words[w.text]; {
	case c != input && same != nil && !c.Closed && !w.mixed:
		w.split = same.split
	case c.Closed:
		w.split = familiar || w.mixed && style == compactStyle
	case w.mixed:
		w.split, w.doubtful = true, style != compactStyle
	case w.alone || w.doubtful:
		w.doubtful = w.doubtful || style == compactStyle
	case !startsName(w.text):
		decidePunctuation(w, style, familiar)
	case isIdeographic(w.text):
	case style == spacedStyle:
		w.doubtful = familiar && !w.amid && !isCommonWord(w.text) && (c == input || !isNumeral(w.text))
		w.split = w.doubtful && c == input
	case looksLikeWord(w.text):
		w.split = familiar && (style == compactStyle || !isCommonWord(w.text))
		w.doubtful = w.split && (style != compactStyle || isCommonWord(w.text)) || !w.split && (style == compactStyle || c == input && !c.machines)
	case style == compactStyle:
		w.split = true
	default:
		w.split = familiar || !isIndexed(w.text) && (!isNumeral(w.text) || !c.decimal)
		w.doubtful = w.split
	}
}

func decidePunctuation(w *word, style style, familiar bool) {
	switch {
	case isCommonOperator(w.text):
		doubled := familiar && w.text[0] == w.text[1]
		w.split = doubled && style == compactStyle && w.glued
		w.doubtful = !w.split && (style == compactStyle || style == unclear && doubled)
	case style == spacedStyle:
		w.split = familiar && w.glued
		w.doubtful = w.split
	default:
		w.split = true
		w.doubtful = style == unclear && !familiar
	}
}

// settle hands the decisions to the cutters, and warns of the doubtful ones.
func settle(all []*census) {
	type doubt struct {
		*word
		*census
	}
	var doubts []doubt
	named := map[string]bool{}
	for _, c := range all {
		c.split, c.silent = map[string]bool{}, false
		for i := 0; i < len(c.order); i++ { // which grows by the words found inside others
			w := c.order[i]
			if c.split[w.text] = w.split; w.split && w.mixed && !c.Closed {
				c.findCommonWords(w)
			} else if !w.split && !w.numbered && !c.Closed && (isCommonWord(w.text) || !startsName(w.text) || isIdeographic(w.text)) {
				c.Add(w.text, Guessed)
			}
			if w.doubtful && !named[w.text] {
				doubts, named[w.text] = append(doubts, doubt{w, c}), true
			}
		}
	}
	if len(doubts) == 0 {
		return
	}
	var readings []string
	for _, d := range doubts[:min(len(doubts), 4)] {
		readings = append(readings, d.reading(d.word))
	}
	hint := "write notation: spaced or notation: compact to say which you mean"
	if first := doubts[0]; !first.numbered {
		hint += ", or list the symbols under " + first.key
	}
	doubts[0].Log.Warn(doubts[0].at, hint, "%s", strings.Join(readings, "; "))
}

func (c *census) reading(w *word) string {
	text := problem.Show(w.text)
	switch {
	case w.split:
		var names []string
		for _, s := range c.parts(w.text) {
			names = append(names, s.Spelling)
		}
		return text + " is read as the symbols " + problem.Show(strings.Join(names, " "))
	case w.numbered:
		name, _ := c.Occurrence(w.text)
		return text + " is read as an occurrence of " + problem.Show(name)
	}
	return text + " is read as one symbol"
}

// findCommonWords keeps id whole in idT', and if and then in ifEthenS.
func (c *census) findCommonWords(w *word) {
	for run := range strings.FieldsFuncSeq(w.text, func(c rune) bool { return c < 'a' || c > 'z' }) {
		if isCommonWord(run) && c.Role(run) == Unknown && c.words[run] == nil && !c.familiar(run) {
			c.words[run] = &word{text: run, at: w.at, doubtful: true}
			c.order = append(c.order, c.words[run])
		}
	}
}

// warnOfContext warns of a left side such as aB, which is no context-free rule's.
func warnOfContext(alternatives []Alternative, c *census) {
	for _, a := range alternatives {
		if left := a.Left.Text; len(left) <= 3 && len(left) > 1 && span(left, unicode.IsLetter) == len(left) && !isOneCharacter(left) &&
			strings.ContainsFunc(left, func(letter rune) bool { return c.Role(string(letter)) == Nonterminal }) {
			c.Log.Warn(a.Left.At, "only context-free rules are taken; write notation: compact if it is one name", "the left side %s is read as one nonterminal", left)
			return
		}
	}
}
