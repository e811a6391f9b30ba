package equiv

// The two sides have terminals of their own, and names say nothing of what they
// match. So both are rewritten over letters. A letter is a set of texts, all of
// which one side scans as the same terminal, or as none, and the other side too.
// They are found by running the two scanners' DFAs side by side.

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/internal/draft"
	"example.com/workbench/formal/lex"
	"example.com/workbench/internal/graph"
)

// mostTexts is how many texts of a letter are kept as samples.
const mostTexts = 16

type letter struct {
	terminal [2]int32 // on each side, or lex.None
	texts    []string
	listed   bool // it has no other texts
	copied   bool // some rule or move writes its text
}

func (l *letter) isShared() bool { return l.terminal[0] >= 0 && l.terminal[1] >= 0 }

type letters struct {
	all      []letter
	alphabet alphabet.Alphabet
	written  map[rune]bool // the characters of both sides' fixed output symbols
	complete bool          // false if letters that seem to be one side's may overlap with the other's
	// The scanners read characters in classes, which symbols gives in each one's own terms.
	scanners [2]*scanner
	classes  []alphabet.Class
}

// A scanner is the DFA of a lexicon, built as it is needed.
type scanner struct {
	lexicon *lex.Lexicon
	dfa     *automaton.Lazy
	symbols []int32   // by class of the letters: its own symbol
	classes [][]int32 // by its own symbol
}

func (s *scanner) step(state automaton.State, class int32) automaton.State {
	if state == automaton.Dead {
		return state
	}
	return s.dfa.Step(state, s.symbols[class])
}

// matched returns a terminal, lex.Skip or lex.None.
func (s *scanner) matched(state automaton.State) int32 {
	if state == automaton.Dead {
		return lex.None
	}
	return s.lexicon.Matched(s.dfa.Accept(state))
}

// appendMoves appends the classes on which a state has a move.
func (s *scanner) appendMoves(classes []int32, state automaton.State) []int32 {
	if state != automaton.Dead {
		for _, symbol := range s.dfa.Symbols(state) {
			classes = append(classes, s.classes[symbol]...)
		}
	}
	return classes
}

func newLetters(a, b Side) *letters {
	l := &letters{written: map[rune]bool{}}
	l.makeScanners(a.Lexicon, b.Lexicon)
	if l.complete = l.explore(); !l.complete {
		l.pairByDefinition(a, b)
	}
	// The first side's order is the one in which inputs are tried.
	slices.SortStableFunc(l.all, func(x, y letter) int {
		return cmp.Or(cmp.Compare(uint32(x.terminal[0]), uint32(y.terminal[0])), cmp.Compare(uint32(x.terminal[1]), uint32(y.terminal[1])))
	})
	for i, x := range l.all {
		// All that counts of a letter with several texts is that they are its own.
		name := fmt.Sprint("\U000F0000", i)
		terminal := alphabet.Terminal{Name: name, Pattern: name + "[ab]"}
		if x.listed && len(x.texts) == 1 {
			terminal = alphabet.Literal(x.texts[0])
		}
		l.alphabet = append(l.alphabet, terminal)
	}
	return l
}

func (l *letters) makeScanners(lexicons ...*lex.Lexicon) {
	var own []alphabet.Class
	for _, lexicon := range lexicons {
		for _, t := range lexicon.NFA().Alphabet {
			own = append(own, automaton.ClassOf(t))
		}
	}
	var members [][]int
	l.classes, members = alphabet.Atoms(own)
	for i, lexicon := range lexicons {
		count := len(lexicon.NFA().Alphabet)
		s := &scanner{lexicon, automaton.NewLazy(lexicon.NFA(), unlimited), slices.Repeat([]int32{int32(count)}, len(l.classes)), make([][]int32, count)}
		for symbol, classes := range members[:count] {
			for _, class := range classes {
				s.symbols[class], s.classes[symbol] = int32(symbol), append(s.classes[symbol], int32(class))
			}
		}
		l.scanners[i], members = s, members[count:]
	}
}

// explore finds the letters breadth first, and fails if the scanners have too many states.
// It follows up to mostTexts texts to each pair of states, so a letter that gets fewer has no more.
func (l *letters) explore() bool {
	type visit struct {
		states [2]automaton.State
		text   string
	}
	characters := make([][]rune, len(l.classes))
	for i, class := range l.classes {
		characters[i] = lex.Readable(class, mostTexts)
	}
	var terminals graph.Numbering[[2]int32]
	visits, queue := map[[2]automaton.State]int{}, []visit{{}}
	a, b := l.scanners[0], l.scanners[1]
	for most := 5000 + 2*(len(a.lexicon.NFA().Arcs)+len(b.lexicon.NFA().Arcs)); len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		if pair := [2]int32{max(a.matched(v.states[0]), lex.None), max(b.matched(v.states[1]), lex.None)}; v.text != "" && max(pair[0], pair[1]) >= 0 {
			if int(terminals.Number(pair)) == len(l.all) {
				l.all = append(l.all, letter{terminal: pair})
			}
			x := &l.all[terminals.Number(pair)]
			x.texts = append(x.texts, v.text)
		}
		classes := b.appendMoves(a.appendMoves(nil, v.states[0]), v.states[1])
		slices.SortFunc(classes, func(i, j int32) int { return lex.CompareReadability(characters[i][0], characters[j][0]) })
		for _, class := range slices.Compact(classes) {
			to := [2]automaton.State{a.step(v.states[0], class), b.step(v.states[1], class)}
			for _, r := range characters[class][:min(len(characters[class]), mostTexts-visits[to])] {
				visits[to]++
				queue = append(queue, visit{to, v.text + string(r)})
			}
		}
		if len(visits) > most {
			return false
		}
	}
	for i, x := range l.all {
		l.all[i].texts, l.all[i].listed = x.texts[:min(len(x.texts), mostTexts)], len(x.texts) < mostTexts
	}
	return true
}

// pairByDefinition makes each terminal a letter. That is still exact if the
// two sides have the same terminals, under whatever names.
func (l *letters) pairByDefinition(a, b Side) {
	definitions := func(terminals alphabet.Alphabet) (keys []string) {
		for _, t := range terminals {
			key := "=" + t.Name
			if t.IsToken() {
				earlier := slices.DeleteFunc(slices.Clone(terminals), func(u alphabet.Terminal) bool { return !u.IsToken() || u.Rank >= t.Rank })
				key = fmt.Sprint(len(earlier), " ", t.Pattern)
			} else if t.IsClass() {
				key = t.Class.String()
			}
			keys = append(keys, key)
		}
		return keys
	}
	keys := [2][]string{definitions(a.terminals()), definitions(b.terminals())}
	l.all, l.complete = nil, slices.Equal(slices.Sorted(slices.Values(keys[0])), slices.Sorted(slices.Values(keys[1])))
	for i, s := range []Side{a, b} {
		for t, terminal := range s.terminals() {
			x := letter{terminal: [2]int32{lex.None, lex.None}, texts: s.Lexicon.Samples(int32(t), mostTexts), listed: terminal.IsLiteral()}
			if x.terminal[i] = int32(t); l.complete {
				x.terminal[1] = int32(slices.Index(keys[1], keys[0][t]))
			}
			l.all = append(l.all, x)
		}
		if l.complete {
			return
		}
	}
}

// respelling replaces one side's terminals by their letters.
func (l *letters) respelling(side int, terminals alphabet.Alphabet) draft.Respelling {
	r := draft.Respelling{Terminals: l.alphabet, Choices: make([][]int32, len(terminals))}
	for i, x := range l.all {
		if t := x.terminal[side]; t >= 0 {
			r.Choices[t] = append(r.Choices[t], int32(i))
		}
	}
	return r
}

func (l *letters) noteOutput(rule draft.Rule) {
	for _, item := range rule.Output {
		for _, r := range item.Text {
			l.written[r] = true
		}
		if item.Kind == alphabet.CopyItem && rule.Right[item.At].IsTerminal() {
			l.all[rule.Right[item.At]].copied = true
		}
	}
}

// tellingTexts picks a text of its letter for some positions of a sentence, or returns nil. With the
// characters of fixed output they form a prefix code, so an output shows just which were copied, and
// where. Sides that agree on these texts therefore agree on all.
func (l *letters) tellingTexts(sentence []grammar.Symbol, positions []int) []int {
	// The shortest texts may be prefixes of all the others.
	for _, order := range []func([]string) iter.Seq2[int, string]{slices.All[[]string], slices.Backward[[]string]} {
		picks, taken := make([]int, len(sentence)), []string{}
		for n, at := range positions {
			for i, text := range order(l.all[sentence[at]].texts) {
				first, _ := utf8.DecodeRuneInString(text)
				overlaps := func(other string) bool { return strings.HasPrefix(text, other) || strings.HasPrefix(other, text) }
				if !l.written[first] && !slices.ContainsFunc(taken, overlaps) {
					picks[at], taken = i, append(taken, text)
					break
				}
			}
			if len(taken) == n {
				break
			}
		}
		if len(taken) == len(positions) {
			return picks
		}
	}
	return nil
}

func (l *letters) areShared(sentence []grammar.Symbol) bool {
	return !slices.ContainsFunc(sentence, func(x grammar.Symbol) bool { return !l.all[x].isShared() })
}
