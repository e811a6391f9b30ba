package notation

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// SymbolKind says how a symbol was written.
type SymbolKind uint8

// The kinds of symbol. Ways to write ε give no symbol.
const (
	Bare     SymbolKind = iota
	Quoted              // Name is without the quotes
	Code                // Name is with the braces
	Class               // Name is with the brackets
	Operator            // of EBNF
)

// A Symbol is one symbol of a side.
type Symbol struct {
	Kind     SymbolKind
	Name     string
	Number   string // of an occurrence such as E1
	Spelling string // of an occurrence, as code spells it
	At       int
	spaced   bool // white space stands before it
}

// A Cutter cuts sides into symbols.
type Cutter struct {
	*Sheet
	*Vocabulary
	Compact bool
	// Parenthesised says that E(1) is an occurrence.
	Parenthesised bool

	// What a guess has settled.
	split        map[string]bool // the words to cut as in compact notation
	digitsNumber bool            // whether E1 is an occurrence even there
	silent       bool            // set while guessing, so that nothing is said twice

	warnedOfEmpty, warnedOfWidth bool
}

// Cut appends the symbols of a side to dst.
func (c *Cutter) Cut(dst []Symbol, side Side) []Symbol {
	dst, start := slices.Grow(dst, len(side)), len(dst)
	for i := 0; i < len(side); {
		t := side[i]
		first, spaced := len(dst), i > 0 && side[i-1].end < t.start
		i++
		switch text := c.Text[t.start:t.end]; t.kind {
		case name, punct:
			from := i - 1
			for i < len(side) && side[i].kind <= name && !side[i].startsLine {
				i++
			}
			dst = c.cutText(dst, c.typed(side[from:i]), t.at())
		case quoted:
			if text = unquote(text); text != "" {
				dst = append(dst, Symbol{Kind: Quoted, Name: text, Spelling: text, At: t.at()})
			}
		case code:
			dst = append(dst, Symbol{Kind: Code, Name: text, At: t.at()})
		case class:
			dst = append(dst, Symbol{Kind: Class, Name: text, Spelling: text, At: t.at()})
		case bar:
			dst = append(dst, Symbol{Kind: Operator, Name: "|", At: t.at()})
		default:
		}
		if first < len(dst) {
			dst[first].spaced = spaced
		}
	}
	return dst[:start+c.dropEmpty(dst[start:])]
}

// dropEmpty removes the words for ε, and returns how many symbols are left.
// Among other symbols λ or eps may well be a terminal, and is one if declared.
func (c *Cutter) dropEmpty(symbols []Symbol) int {
	kept, others := 0, -1
	for i, s := range symbols {
		if s.Kind == Bare && IsEmptyWord(s.Name) && c.Role(s.Name) < Token {
			if others < 0 {
				others = countSymbols(symbols)
			}
			alone := others == 1 || c.EBNF && (i == 0 || symbols[i-1].Kind == Operator) && (i == len(symbols)-1 || symbols[i+1].Kind == Operator)
			declared := c.Role(s.Name) == Declared
			if doubtful := alone == declared && !IsEpsilon(s.Name); doubtful && !c.silent && !c.warnedOfEmpty {
				c.warnedOfEmpty = true
				c.Log.Warn(s.At, "write "+Quote(s.Name)+" for the symbol, or ε for the empty string", "%s is read as the empty string here", s.Name)
			}
			if alone || !declared {
				continue
			}
		}
		symbols[kept] = s
		kept++
	}
	return kept
}

func countSymbols(symbols []Symbol) int {
	n := 0
	for _, s := range symbols {
		if s.Kind != Code {
			n++
		}
	}
	return n
}

// cutText cuts unquoted text, which was typed at an offset.
func (c *Cutter) cutText(dst []Symbol, typed string, at int) []Symbol {
	text := Fold(typed)
	// Folding changes sizes, so the places are found by going through both texts in step.
	inText, inTyped, folded := 0, 0, text != typed
	place := func(offset int) int {
		for folded && inText < offset {
			_, size := utf8.DecodeRuneInString(typed[inTyped:])
			inText, inTyped = inText+len(Fold(typed[inTyped:inTyped+size])), inTyped+size
		}
		if folded {
			return at + inTyped
		}
		return at + offset
	}
	compactUntil := 0
	for i := 0; i < len(text); {
		if text[i] == ' ' {
			i++
			continue
		}
		var s Symbol
		var size int
		if i >= compactUntil {
			s, size = c.nextSpaced(text[i:])
			if word := text[i : i+size]; c.split[word] || c.Compact && !IsEmptyWord(word) {
				compactUntil = i + size
			}
		}
		if i < compactUntil {
			s, size = c.nextCompact(text[i:])
		}
		s.At, s.spaced = place(i), i > 0 && text[i-1] == ' '
		if !c.silent {
			c.warnOfLookalike(s, text[i:])
		}
		dst = append(dst, s)
		i += size
	}
	return dst
}

func (c *Cutter) nextSpaced(text string) (s Symbol, size int) {
	size = naturalSize(text, c.EBNF)
	if odd := c.oddName(text); odd > size {
		size = odd
	} else if !startsName(text) {
		for at := range text[:size] { // in <a>+<b> the + ends where a name starts
			if at > 0 && at+c.oddName(text[at:]) > size {
				size = at
				break
			}
		}
	}
	word := text[:size]
	switch role := c.Role(word); {
	case c.EBNF && size == 1 && strings.Contains("()[]{}*+?", word):
		return Symbol{Kind: Operator, Name: word}, size
	case role >= Token:
		if number, more := c.number(text[size:], true, false); more > 0 && !startsName(text[size+more:]) || more > 0 && !isDigit(rune(text[size])) {
			return c.occurrence(word, number, text[:size+more]), size + more
		}
	case role == Unknown:
		if name, number := c.Occurrence(word); number != "" {
			return c.occurrence(name, number, word), size
		}
	}
	return Symbol{Name: word, Spelling: word}, size
}

// oddName measures the known name that text starts with, if spaced notation would cut it.
func (c *Cutter) oddName(text string) int {
	sizes := c.oddSizes[text[0]]
	if len(sizes) == 0 {
		return 0
	}
	return c.longest(text, sizes, func(size int) bool {
		rest := text[size:]
		if c.EBNF && c.roles[text[:size]] < Token && !strings.ContainsFunc(text[:size], inName) {
			return false // literal ones are quoted
		}
		if _, more := c.number(rest, true, false); c.roles[text[:size]] >= Token {
			rest = rest[more:]
		}
		return !inName(lastRune(text[:size])) || !startsName(rest) && primes(rest) == 0
	})
}

func (c *Cutter) nextCompact(text string) (s Symbol, size int) {
	size = c.longest(text, c.sizes[text[0]], func(size int) bool { return primes(text[size:]) == 0 })
	if size == 0 {
		size = characterSize(text)
	}
	word := text[:size]
	if c.Role(word) >= Token {
		if number, more := c.number(text[size:], c.digitsNumber, true); more > 0 {
			return c.occurrence(word, number, text[:size+more]), size + more
		}
	}
	return Symbol{Name: word, Spelling: word}, size
}

// number reads the number of an occurrence, which follows its name: 1, _1, ₁, ¹ or (1).
// In compact notation, where digits are symbols, _1 and 1 have only one digit.
func (c *Cutter) number(text string, plain, compact bool) (number string, size int) {
	for _, form := range [...][2]string{{"(", ")"}, {"^(", ")"}, {"⁽", "⁾"}, {"_", ""}, {"", ""}} {
		rest, ok := strings.CutPrefix(text, form[0])
		if !ok || rest == "" || form[1] == ")" && !c.Parenthesised {
			continue
		}
		isPlain := isDigit(rune(rest[0]))
		digits := span(rest, func(c rune) bool { return digitOf(c) >= 0 && isDigit(c) == isPlain })
		if isPlain && compact && form[1] == "" {
			digits = 1
		}
		if digits > 0 && strings.HasPrefix(rest[digits:], form[1]) && (plain || !isPlain || form[0] != "") {
			return plainDigits(rest[:digits]), len(form[0]) + digits + len(form[1])
		}
	}
	return "", 0
}

func (c *Cutter) occurrence(name, number, typed string) Symbol {
	spelling := name + number
	if typed != spelling && (typed == name+"_"+number || c.Role(spelling) != Unknown || isDigit(lastRune(name))) {
		spelling = name + "_" + number
	}
	return Symbol{Name: name, Number: number, Spelling: spelling}
}

// HasParenthesised reports whether a side has an occurrence such as E(1).
func (c *Cutter) HasParenthesised(side Side) bool {
	for i := 1; i+2 < len(side); i++ {
		if side[i].is('(') && side[i+2].is(')') && side[i-1].end == side[i].start && isDigit(rune(c.Text[side[i+1].start])) &&
			(side[i-1].kind == name || side[i-1].is('^') || side[i-1].is('>')) {
			return true
		}
	}
	return false
}
