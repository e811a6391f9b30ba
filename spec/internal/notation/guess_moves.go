package notation

import (
	"maps"
	"slices"
	"strings"
)

// GuessMoves settles how the fields of moves are cut. The stack's first symbols are start.
func GuessMoves(moves []Move, start []Word, in, stack, out *Cutter) {
	input, stacked, output := newCensus(in, "input"), newCensus(stack, "stack"), newCensus(out, "output")
	popped, pushed := map[string]bool{}, map[string]bool{}
	for _, move := range moves {
		input.observe(move.Read, false)
		output.observe(move.Output, false)
		for _, s := range stacked.observe(move.Pop, false) {
			popped[s.Name] = true
		}
		for _, s := range stacked.observe(move.Push, false) {
			pushed[s.Name] = true
		}
	}
	for _, w := range start {
		popped[w.Text], pushed[w.Text] = true, true
	}
	output.learnFrom(input)
	stacked.learnFromPops(popped, pushed, input)
	mixed := stacked.findStackSymbols(popped, start, input)
	style := styleOf(input.spacedSides+stacked.spacedSides+output.spacedSides, mixed, false)
	all := []*census{input, stacked, output}
	for _, c := range all {
		for _, w := range c.order {
			switch {
			case w.numbered:
			case c == stacked && c.Role(w.text) != Unknown:
			default:
				c.decide(w, style, input)
			}
		}
	}
	stacked.reconsiderPops(moves, start, input)
	settle(all)
}

// reconsiderPops looks again at a popped word such as A1 or 11 that was kept whole, although its
// characters are stack symbols too. It is cut if nothing brings it onto the stack whole, and else is doubtful.
func (c *census) reconsiderPops(moves []Move, start []Word, input *census) {
	const most = 100 // each word costs a pass over the moves
	symbols := maps.Clone(c.singles)
	for _, w := range start {
		symbols[w.Text] = true
	}
	for _, w := range c.order {
		if w.split {
			for _, s := range c.parts(w.text) {
				symbols[s.Name] = true
			}
		}
	}
	seen := 0
	for _, w := range c.order {
		isStart := slices.ContainsFunc(start, func(s Word) bool { return strings.Contains(s.Text, w.text) })
		if c.Role(w.text) != Guessed || w.amid || isStart || input.words[w.text] != nil || isCommonWord(w.text) ||
			strings.ContainsFunc(w.text, func(part rune) bool { return !symbols[string(part)] }) {
			continue
		}
		if seen++; seen > most {
			return
		}
		w.doubtful = true
		w.split = !slices.ContainsFunc(moves, func(move Move) bool {
			return strings.Contains(Fold(c.typed(move.Push)), w.text) && !strings.Contains(Fold(c.typed(move.Pop)), w.text)
		})
		if w.split {
			delete(c.roles, w.text)
		}
	}
}

// learnFromPops makes the characters of a popped word such as aa or AB stack
// symbols, unless the word looks like a name or is pushed as it stands.
func (c *census) learnFromPops(popped, pushed map[string]bool, input *census) {
	for _, w := range c.order {
		parts := c.parts(w.text)
		isRun := strings.ReplaceAll(w.text, parts[0].Name, "") == "" && input.singles[parts[0].Name]
		isName := w.amid || !startsName(w.text) || isIndexed(w.text) || looksLikeWord(w.text) || isIdeographic(w.text) ||
			input.words[w.text] != nil && pushed[w.text] || strings.ContainsAny(w.text[1:], "_0123456789") && !isNumeral(w.text)
		if popped[w.text] && !isName && (isRun || !pushed[w.text] && len(parts) <= 3) {
			for _, s := range parts {
				c.singles[s.Name] = true
			}
		}
	}
}

// findStackSymbols takes a popped word such as Z0 for one symbol, and marks the
// words that have stack symbols inside. It returns how often those occur.
func (c *census) findStackSymbols(popped map[string]bool, start []Word, input *census) (mixed int) {
	var candidates []string
	for _, w := range start {
		candidates = append(candidates, w.Text)
	}
	for _, w := range c.order {
		if popped[w.text] {
			candidates = append(candidates, w.text)
		}
	}
	slices.SortStableFunc(candidates, func(a, b string) int { return len(a) - len(b) })
	// A pushed ++ is two symbols where + is one, unless the machine also reads ++.
	isRepeat := func(text string) bool {
		return strings.Trim(text, text[:1]) == "" && c.familiar(text) && input.words[text] == nil
	}
	for _, text := range candidates {
		standsApart := c.words[text] != nil && c.words[text].amid && !c.words[text].glued
		isSymbol := standsApart || isOneCharacter(text) || input.Role(text) != Unknown || isCommonOperator(text) && !isRepeat(text) ||
			!c.familiar(text) && (isIndexed(text) || looksLikeWord(text) || len(c.parts(text)) > 3 || !slices.ContainsFunc(c.parts(text), c.knows))
		if isSymbol && !c.Closed {
			c.Add(text, Guessed)
		}
	}
	for _, w := range c.order {
		parts := c.parts(w.text)
		plausible := c.familiar(w.text) && !isCommonWord(w.text) || !looksLikeWord(w.text) && !isIndexed(w.text) && slices.ContainsFunc(parts, c.knows)
		if w.mixed = len(parts) > 1 && plausible && (startsName(w.text) || isRepeat(w.text) && !w.amid); w.mixed {
			mixed += w.count
		}
	}
	return mixed
}

// CutWord cuts a word of stack_start as the same word in a push field would be cut.
func (c *Cutter) CutWord(w Word) []Symbol {
	symbols := []Symbol{{Name: w.Text, Spelling: w.Text}}
	switch isGuessed := c.split != nil; {
	case w.Quoted || c.Role(w.Text) != Unknown:
	case c.Compact || isGuessed:
		symbols = c.firstParts(w.Text, len(w.Text))
	default:
		symbols = c.cutText(nil, w.Text, 0)
	}
	for i := range symbols {
		symbols[i].At = w.At
	}
	return symbols
}

// DeclareStart keeps a word of stack_start whole in compact notation, if it
// is popped whole or looks like Z0.
func (c *Cutter) DeclareStart(moves []Move, start []Word) {
	popped := map[string]bool{}
	for _, move := range moves {
		popped[Fold(c.typed(move.Pop))] = true
	}
	for _, w := range start {
		poppedInParts := !slices.ContainsFunc(c.parts(w.Text), func(s Symbol) bool { return !popped[s.Name] })
		if !poppedInParts && (popped[w.Text] || isIndexed(w.Text) || looksLikeWord(w.Text)) {
			c.Add(w.Text, Guessed)
		}
	}
}
