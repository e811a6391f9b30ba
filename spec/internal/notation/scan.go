package notation

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"example.com/workbench/spec/internal/problem"
)

// A Sheet is the text of a spec's rules or transitions, with what its kind allows there.
type Sheet struct {
	Text  string
	Joins []int // where YAML ran two lines together
	Log   problem.Log

	Outputs  bool // => and an output side
	Actions  bool // code in braces
	Stack    bool // fields that pop and push
	Classes  bool // [a-z]
	EBNF     bool
	Spaced   bool // the notation is said to be spaced, so its punctuation is meant
	machines bool
}

type tokenKind uint8

const (
	punct tokenKind = iota // one character
	name
	quoted
	code
	class
	arrow
	gives
	bar
	precMark
	emptyMark
)

type token struct {
	kind       tokenKind
	char       byte // a punct's ASCII twin, if it has one
	startsLine bool
	start, end int32
}

func (t token) is(char byte) bool { return t.kind == punct && t.char == char }

func (t token) at() int { return int(t.start) }

// A Side is a part of a line, such as the input side of a rule or the push field of a move.
type Side []token

func (s Side) index(kind tokenKind) int {
	return slices.IndexFunc(s, func(t token) bool { return t.kind == kind })
}

func (s Side) last() token { return s[len(s)-1] }

// typed returns the text of a side as it was typed.
func (s *Sheet) typed(side Side) string {
	if len(side) == 0 {
		return ""
	}
	return s.Text[side[0].start:side.last().end]
}

func (s *Sheet) show(side Side) string { return problem.Show(s.typed(side)) }

// A line is a stretch of the sheet's tokens. Code in braces may carry it over several lines of text.
type line struct {
	from, to int32
	number   int32 // what the author wrote before it, or -1
	indent   int32
	broken   bool // it has a fault, and its tokens stop there
}

type scanner struct {
	*Sheet
	tokens []token
	primed map[rune]bool // the characters that a prime follows in some left side

	unclosed int // how many braces were never closed

	// The state within a line.
	at, end    int
	first      int  // the index of its first token
	lastArrow  int  // no arrow or equals sign lies beyond this offset; -1 until known
	noClass    int  // no class starts before this offset
	depth      int  // of brackets, before the read field
	sawState   bool // and the comma after it
	sawArrow   bool
	inOutput   bool
	equated    bool // it has the form δ(...) = and the = has been read
	inSet      bool
	readsClass []string // the classes that the last read field had
}

// scan cuts the sheet into lines of tokens, leaving out comments and rule numbers.
func (s *Sheet) scan() (Side, []line) {
	sc := &scanner{Sheet: s, primed: primedInLeftSides(s.Text), tokens: make([]token, 0, len(s.Text)/2)}
	lines := make([]line, 0, min(strings.Count(s.Text, "\n"), len(s.Text)/4)+1)
	for sc.at < len(s.Text) && !s.Log.Full() {
		sc.findEnd()
		indent := span(sc.rest(), func(c rune) bool { return isSpace(c) || c == '•' }) // a slide's bullet
		if sc.at += indent; sc.rest() != "" && !isComment(sc.rest()) {
			l := line{from: int32(len(sc.tokens)), number: int32(sc.ruleNumber()), indent: int32(indent)}
			l.broken = !sc.line()
			l.to = int32(len(sc.tokens))
			lines = append(lines, l)
		} else if strings.Contains(sc.rest(), "->") || strings.Contains(sc.rest(), "→") {
			s.joined(Side{{start: int32(sc.at), end: int32(sc.end)}}) // a comment may have swallowed a rule
		}
		sc.at = sc.end + 1
	}
	return sc.tokens, lines
}

func (sc *scanner) rest() string { return sc.Text[sc.at:sc.end] }

func (sc *scanner) findEnd() {
	sc.end, sc.lastArrow = len(sc.Text), -1
	if size := strings.IndexByte(sc.Text[sc.at:], '\n'); size >= 0 {
		sc.end = sc.at + size
	}
}

func isComment(line string) bool { return prefixSize(line, "#")+prefixSize(line, "//") > 0 }

// ruleNumber skips a number such as (1), 1. or ① and returns it, or -1.
func (sc *scanner) ruleNumber() int {
	text := sc.rest()
	opener, size := peek(text)
	number := int(opener-'①') + 1
	if opener < '①' || opener > '⑳' {
		closers := ")]"
		if opener != '(' && opener != '[' {
			closers, size = ".):、 ", 0
		}
		digits := span(text[size:], isDigit)
		closer, closing := peek(text[size+digits:])
		if digits == 0 || digits > 7 || !strings.ContainsRune(closers, closer) {
			return -1
		}
		number, _ = strconv.Atoi(text[size : size+digits])
		size += digits + closing
	}
	gap := span(text[size:], isSpace)
	next, _ := peek(text[size+gap:])
	if kind, _ := operator(text[size+gap:]); kind == arrow || next == 0 || next == ',' || gap == 0 && isDigit(next) {
		return -1
	}
	sc.at += size + gap
	return number
}

// line reads the tokens of a line, and reports whether all went well.
func (sc *scanner) line() bool {
	sc.first, sc.depth = len(sc.tokens), 0
	sc.sawState, sc.sawArrow, sc.inOutput, sc.equated, sc.inSet = false, false, false, false, false
	startsLine := true
	for {
		sc.at += span(sc.rest(), isSpace)
		if sc.at == sc.end {
			if last := len(sc.tokens) - 1; !sc.inSet || sc.end == len(sc.Text) || !sc.tokens[last].is(',') && !sc.tokens[last].is('{') {
				return true
			}
			sc.at++ // the set of a δ goes on below
			sc.findEnd()
			startsLine = true
			continue
		}
		t, size := sc.next()
		if size == 0 {
			return false
		}
		t.startsLine, t.start, t.end = startsLine, int32(sc.at), int32(sc.at+size)
		sc.note(t)
		sc.tokens, startsLine = append(sc.tokens, t), false
		if sc.at += size; sc.at > sc.end {
			sc.findEnd()
		}
	}
}

// before returns the token before the one being read, if the line has one.
func (sc *scanner) before() token {
	if len(sc.tokens) == sc.first {
		return token{end: -1}
	}
	return sc.tokens[len(sc.tokens)-1]
}

// note keeps track of the part of the line that a token opens.
func (sc *scanner) note(t token) {
	switch {
	case t.kind == arrow:
		sc.sawArrow = true
	case t.kind == gives:
		sc.inOutput = true
	case t.kind == bar:
		sc.inOutput = false
		sc.sawArrow = sc.sawArrow || len(sc.tokens) == sc.first
	case t.is('=') && sc.machines && !sc.sawArrow && sc.before().is(')') && isCall(sc.tokens[sc.first:]):
		sc.sawArrow, sc.equated, sc.inOutput = true, true, true
	case t.is('{') && sc.equated && sc.before().is('='):
		sc.inSet = true
	case t.is(',') && sc.depth <= 0:
		sc.sawState = true
	case !t.is('(') || len(sc.tokens) > sc.first+1: // the bracket of δ( encloses all fields
		sc.depth += nesting(t)
	}
	if len(sc.tokens) == sc.first && t.kind != bar {
		sc.readsClass = sc.readsClass[:0]
	}
	if t.kind == class && !sc.sawArrow && len(sc.readsClass) < 8 {
		sc.readsClass = append(sc.readsClass, sc.Text[t.start:t.end])
	}
}

// isCall reports whether a line starts as δ( does.
func isCall(line Side) bool { return len(line) > 1 && line[0].kind == name && line[1].is('(') }

// next reads one token. Its size is 0 after a fault.
func (sc *scanner) next() (token, int) {
	text := sc.rest()
	c, size := peek(text)
	before := sc.before()
	touches := int(before.end) == sc.at
	switch {
	case inName(c):
		size = span(text, inName)
		return token{kind: name}, size + sc.primes(lastRune(text[:size]), text[size:])
	case c == '\'' && touches && before.kind == punct && sc.primed[twin(lastRune(sc.Text[:sc.at]))]:
		return token{kind: punct}, sc.primes(twin(lastRune(sc.Text[:sc.at])), text)
	case c == '\'' || c == '"':
		if size = quotedSize(text); size == 0 {
			sc.Log.Fault(sc.at, "close it; the symbol "+string(c)+" itself is written "+Quote(string(c)), "this quote is not closed on its line")
		}
		return token{kind: quoted}, size
	case c == '{' && sc.bracesHoldCode():
		return token{kind: code}, sc.block()
	case c == '[' && sc.Classes:
		if size := sc.class(); size > 0 {
			return token{kind: class}, size
		}
	case c == '-' && sc.machines && touches && before.is(',') && strings.HasPrefix(text, "-->"):
		return token{kind: punct, char: '-'}, size // p,-->q reads a minus
	}
	if kind, size := operator(text); kind != punct {
		return token{kind: kind}, size
	}
	if c >= utf8.RuneSelf {
		c = 0
	}
	return token{kind: punct, char: byte(c)}, size
}

func (sc *scanner) bracesHoldCode() bool {
	if sc.machines {
		return sc.Actions && sc.inOutput && (!sc.equated || sc.inSet || !sc.before().is('='))
	}
	return sc.Actions
}

func (sc *scanner) block() int {
	text := sc.Text[sc.at:]
	if sc.unclosed > 1 { // each has cost a search to the end
		text = text[:min(len(text), 1<<16)]
	}
	size := blockSize(text)
	if size == 0 {
		sc.unclosed++
		hint := "close it with }, or write '{' for the symbol"
		if _, comment, found := strings.Cut(sc.rest(), "#"); found && strings.Contains(comment, "}") {
			hint = "the # starts a comment, which hides the }: put the } on the next line"
		}
		sc.Log.Fault(sc.at, hint, "this { starts Starlark, and is never closed")
	}
	return size
}

// primes measures the primes at the start of text, which comes after the
// character last. In a'|'b the quotes are none, unless some left side ends as a' does.
func (sc *scanner) primes(last rune, text string) int {
	if c, opening := peek(text); c == '\'' && !sc.primed[last] && !sc.machines {
		inside := span(text[opening:], func(c rune) bool { return !inName(c) && !isSpace(c) && twin(c) != '\'' })
		if closer, _ := peek(text[opening+inside:]); inside > 0 && closer == '\'' {
			return 0
		}
	}
	return span(text, func(c rune) bool { return twin(c) == '\'' || string(c) == doublePrime })
}

func primedInLeftSides(text string) map[rune]bool {
	primed := map[rune]bool{}
	if !strings.ContainsAny(text, "'′’‘＇") {
		return primed
	}
	for line := range strings.Lines(text) {
		last := ' '
		for at, c := range line {
			if kind, _ := operator(line[at:]); kind != punct || c == '#' || c == ',' {
				break
			}
			if twin(c) == '\'' && last != ' ' {
				primed[last] = true
			}
			last = twin(c)
		}
	}
	return primed
}

// joined reports, as a fault, that YAML ran lines together within a side, if it did.
func (s *Sheet) joined(side Side) bool {
	if len(side) == 0 {
		return false
	}
	i, _ := slices.BinarySearch(s.Joins, side[0].at()+1)
	if i == len(s.Joins) || s.Joins[i] >= int(side.last().end) {
		return false
	}
	key := "rules"
	if s.machines {
		key = "transitions"
	}
	s.Log.Fault(s.Joins[i], "write "+key+": | and keep the lines indented below it", "YAML has joined this line to the one above, since %s has no | after it", key)
	return true
}
