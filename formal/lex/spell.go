package lex

import (
	"slices"
	"sync"

	"example.com/workbench/formal/automaton"
	"example.com/workbench/internal/limit"
)

// A Spelling says how terminals are to be written as text.
type Spelling struct {
	// Tight leaves out the space between terminals wherever they do not need it.
	Tight bool
	// Distinct gives each occurrence of a token or class a text of its own, as
	// far as it has texts; past mostSamples occurrences they come round again.
	Distinct bool
	// Texts, if not nil, fixes the text at each position where it has one.
	Texts []string
}

const (
	mostSamples  = 64
	spareSamples = 4 // tried for a terminal that would fuse with its neighbour
)

// Spell returns a short, readable text that scans as just these terminals,
// spaced where space is skipped, or false if it finds none.
func (l *Lexicon) Spell(terminals []int32) (string, bool) { return l.SpellAs(terminals, Spelling{}) }

// SpellAs is Spell in another style.
func (l *Lexicon) SpellAs(terminals []int32, style Spelling) (string, bool) {
	s := l.speller()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.spell(terminals, style)
}

// Samples returns up to n short, readable texts, each of which scans as just
// the terminal, or is skipped as one match if that is Skip.
func (l *Lexicon) Samples(terminal int32, n int) []string {
	s := l.speller()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return slices.Clone(s.samples(terminal, n))
}

// TwoSamples returns two texts of a terminal, or all that it has if that is
// fewer. Unlike Samples it fails where it cannot be sure.
func (l *Lexicon) TwoSamples(terminal int32) ([]string, error) {
	s := l.speller()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	texts := s.samples(terminal, 2)
	if len(texts) < 2 && s.found[terminal].gaveUp {
		return nil, &limit.Error{Message: "the patterns are too intricate to tell what " + l.terminals[terminal].Name + " can match"}
	}
	return slices.Clone(texts), nil
}

type speller struct {
	*Lexicon
	mutex   sync.Mutex
	scanner *Scanner
	tokens  []Token
	found   map[int32]sampleList
	// By state of the NFA: the fewest characters to the end of its pattern, and that pattern's label.
	distance, owner []int32
	spaced, tight   []string // what may stand between two terminals, best first
}

type sampleList struct {
	texts  []string
	asked  int
	gaveUp bool // there may be more texts, though fewer were found than asked for
}

func (l *Lexicon) newSpeller() *speller {
	s := &speller{Lexicon: l, scanner: l.NewScanner(), found: map[int32]sampleList{}}
	s.distance, s.owner = distances(l.nfa)
	if matched, _ := s.scanner.Next([]byte(" "), 0); matched == Skip {
		s.spaced = []string{" "}
	}
	s.spaced = append(append(s.spaced, ""), s.samples(Skip, spareSamples)...)
	s.tight = append([]string{""}, s.spaced...)
	return s
}

func (s *speller) samples(terminal int32, n int) []string {
	list := s.found[terminal]
	if list.asked < n {
		list.asked = max(n, 2*list.asked)
		if terminal != Skip && s.terminals[terminal].IsLiteral() {
			list.texts = []string{s.terminals[terminal].Name}
		} else if label := slices.Index(s.matched, terminal); label >= 0 {
			list.texts, list.gaveUp = s.search(int32(label), list.asked)
		}
		s.found[terminal] = list
	}
	return list.texts[:min(n, len(list.texts))]
}

// spell places one terminal after another, and goes back on a choice of gap
// or text that fuses with what stands before it.
func (s *speller) spell(terminals []int32, style Spelling) (string, bool) {
	gaps := s.spaced
	if style.Tight {
		gaps = s.tight
	}
	occurrence := make([]int, len(terminals))
	if counts := map[int32]int{}; style.Distinct {
		for i, t := range terminals {
			occurrence[i] = counts[t] % mostSamples
			counts[t]++
		}
	}
	var text []byte
	tried, ends := make([]int, len(terminals)+1), make([]int, len(terminals)+1) // ends[i] is where the first i end
	for i, budget := 0, 1000+50*len(terminals); i >= 0 && budget > 0; budget-- {
		if i == len(terminals) {
			if s.scansAs(text, terminals) {
				return string(text), true
			}
			i--
			continue
		}
		texts := s.samples(terminals[i], occurrence[i]+spareSamples)
		if style.Texts != nil && style.Texts[i] != "" {
			texts = style.Texts[i : i+1]
		}
		if tried[i] == len(texts)*len(gaps) {
			tried[i] = 0
			i--
			continue
		}
		gap, sample := gaps[tried[i]%len(gaps)], texts[(occurrence[i]+tried[i]/len(gaps))%len(texts)]
		if tried[i]++; i == 0 {
			gap = ""
		}
		text = append(append(text[:ends[i]], gap...), sample...)
		const window = 8 // keeps this linear; the whole text is scanned at the end
		if from := max(i-window, 0); s.scansAs(text[ends[from]:], terminals[from:i+1]) && s.tokens[i-from].Start == int32(len(text)-len(sample)-ends[from]) {
			i++
			ends[i] = len(text)
		}
	}
	return "", false
}

func (s *speller) scansAs(text []byte, terminals []int32) bool {
	var stop int
	s.tokens, stop = s.scanner.Scan(s.tokens[:0], text)
	return stop == len(text) && slices.EqualFunc(s.tokens, terminals, func(token Token, t int32) bool { return token.Terminal == t })
}

// distances searches backwards from the final states. A state that reaches none is owned by Reject.
func distances(n *automaton.NFA) (distance, owner []int32) {
	into := make([][]automaton.Arc, len(n.Arcs))
	var level []automaton.State
	for from, arcs := range n.Arcs {
		for _, arc := range arcs {
			into[arc.To] = append(into[arc.To], automaton.Arc{On: arc.On, To: automaton.State(from)})
		}
		if n.Accept[from] != automaton.Reject {
			level = append(level, automaton.State(from))
		}
	}
	distance, owner = make([]int32, len(n.Arcs)), slices.Clone(n.Accept)
	// extend appends to found the new states that have an ε-move, or else another move, to s.
	extend := func(found []automaton.State, s automaton.State, epsilon bool, far int32) []automaton.State {
		for _, arc := range into[s] {
			if (arc.On == automaton.Epsilon) == epsilon && owner[arc.To] == automaton.Reject {
				owner[arc.To], distance[arc.To] = owner[s], far
				found = append(found, arc.To)
			}
		}
		return found
	}
	for far := int32(0); len(level) > 0; far++ {
		for i := 0; i < len(level); i++ {
			level = extend(level, level[i], true, far)
		}
		var next []automaton.State
		for _, s := range level {
			next = extend(next, s, false, far+1)
		}
		level = next
	}
	return distance, owner
}
