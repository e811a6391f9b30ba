package engine

// A regex, a finite machine, a linear grammar and a lexer are all seen as an
// NFA here. The other regular_ files run, convert and tabulate that.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/machine"
	"example.com/workbench/spec"
)

type regularParts struct {
	pattern *automaton.Expr // of a regex
	nfa     cached[*namedNFA]
	// tokensUnchecked says that the patterns were too large to look for idle tokens while loading.
	tokensUnchecked bool
}

// A namedNFA is a spec's automaton, over the terminals of its lexicon. That
// of a lexer reads the characters of one token.
type namedNFA struct {
	*automaton.NFA
	states []string // nil if they go by their numbers
	tokens []string // of a lexer, by label
}

func (n *namedNFA) name(s automaton.State) string {
	if n.states == nil {
		return strconv.Itoa(int(s))
	}
	return n.states[s]
}

func (n *namedNFA) machine() *machine.Machine {
	names := make([]string, len(n.Arcs))
	for s := range names {
		names[s] = n.name(automaton.State(s))
	}
	return n.Machine(names)
}

func (m *Model) compileRegular() error {
	if m.Spec.Kind != spec.Regex {
		m.warnOfIdleTokens()
		return nil
	}
	m.lexicon = sync.OnceValues(func() (*lex.Lexicon, error) {
		n, err := m.nfa()
		if err != nil {
			return nil, err
		}
		return lex.New(n.Alphabet, m.skip())
	})
	return m.parsePattern()
}

// skip returns what the spec skips, as lex.New takes it.
func (m *Model) skip() *string { return m.Spec.Derive(spec.FA).Skip }

func (m *Model) parsePattern() error {
	s := m.Spec
	syntax := automaton.Syntax{PlusIsUnion: s.Pattern.PlusIsUnion}
	for _, t := range s.Input {
		class := automaton.ClassOf(t)
		if class == nil {
			at := cmp.Or(s.Places.Tokens[t.Name], s.Places.Keys["input"], s.Places.Keys["terminals"])
			return m.refuseAt(at, "an fa or a grammar can read longer symbols and tokens", "a regex reads single characters, and %s is not one", t.Name)
		}
		syntax.Input = syntax.Input.Union(class)
	}
	pattern, err := syntax.Parse(s.Pattern.Text)
	if fault, ok := errors.AsType[*automaton.SyntaxError](err); ok {
		return m.refuseAt(m.placeInPattern(fault.Offset), fault.Hint, "%s", fault.Message)
	} else if err != nil {
		return fmt.Errorf("%s: %w", s.Source.Name, err)
	}
	m.regular.pattern = pattern.Expr
	if _, settled := s.Places.Keys["plus"]; pattern.DoubtfulPlus >= 0 && !settled && s.Source.Text != "" {
		m.warn(m.placeInPattern(pattern.DoubtfulPlus), "if you mean a union, write | or add plus: union; if not, add plus: repeat", "this + is read as one or more, but looks like a union")
	}
	if at := pattern.ForeignSign; at >= 0 && s.Source.Text != "" {
		m.warn(m.placeInPattern(at), `a regex has | for union, nothing for concatenation, * and +, ∅ for no string and . for any character; put \ before the character if you mean it`,
			"this %.1s is read as a character", s.Pattern.Text[at:])
	}
	if at, ok := s.Places.Keys["tokens"]; ok {
		m.warn(at, "write them out in the pattern", "a regex reads characters, and makes no use of tokens")
	}
	if text := strings.TrimSpace(s.Pattern.Text); strings.HasPrefix(text, "^") {
		m.warn(s.Pattern.At, `a regex always matches the whole input, so drop ^ and $; write \^ for the character`, "this ^ is read as a character, not as an anchor")
	}
	return nil
}

// placeInPattern finds a byte of the pattern in the file. Quotes, escapes and
// indentation may lie between its characters there, so they are sought in turn.
func (m *Model) placeInPattern(offset int) spec.Position {
	pattern := m.Spec.Pattern
	wanted := []rune(strings.Join(strings.Fields(pattern.Text[:offset]), "") + fmt.Sprintf("%.1s", pattern.Text[offset:]))
	at := spec.Position{Line: 1, Col: 1}
	for _, r := range m.Spec.Source.Text {
		if reached := at.Line > pattern.At.Line || at.Line == pattern.At.Line && at.Col >= pattern.At.Col; reached && len(wanted) > 0 && r == wanted[0] {
			if wanted = wanted[1:]; len(wanted) == 0 {
				return at
			}
		}
		if at.Col++; r == '\n' {
			at = spec.Position{Line: at.Line + 1, Col: 1}
		}
	}
	return pattern.At
}

// runnableStates is the size of NFA that a regex may have whatever the limit,
// which a user who lowers it means for the automata that are asked for.
const runnableStates = 100_000

// nfa returns the automaton of a regex, a lexer, a finite machine or a linear grammar.
func (m *Model) nfa() (*namedNFA, error) {
	return m.regular.nfa.get(func() (*namedNFA, error) {
		switch m.Spec.Kind {
		case spec.Regex:
			n, err := automaton.ThompsonOver(m.Spec.Input, m.regular.pattern, max(m.Limits.States, runnableStates), nil)
			return &namedNFA{NFA: n}, err
		case spec.Lexer:
			lexicon, err := lex.New(m.Spec.Input, new(""))
			if err != nil {
				return nil, err
			}
			n := &namedNFA{NFA: lexicon.NFA()}
			for label := range m.Spec.Input {
				n.tokens = append(n.tokens, m.Spec.Input[lexicon.Matched(int32(label))].Name)
			}
			return n, nil
		}
		finite, err := m.finiteMachine()
		if err != nil {
			return nil, err
		}
		finite, _ = finite.Disjoint()
		n := &namedNFA{NFA: automaton.FromMachine(finite), states: slices.Clone(finite.States)}
		fresh := newNameSource(finite.States)
		for _, move := range finite.Moves {
			for range len(move.Read) - 1 {
				n.states = append(n.states, fresh.numbered(finite.States[move.From]))
			}
		}
		return n, nil
	})
}

// finiteMachine returns a regex, a finite machine or a linear grammar as a
// finite machine. It skips what m.skip says.
func (m *Model) finiteMachine() (*machine.Machine, error) {
	switch m.Spec.Kind {
	case spec.FA, spec.FST:
		return m.Spec.Machine, nil
	case spec.Regex:
		n, err := m.nfa()
		if err != nil {
			return nil, err
		}
		return n.machine(), nil
	case spec.Grammar:
		finite, _, err := m.linearGrammarMachine()
		return finite, err
	}
	return nil, m.refuse("this needs a regex, an fa, or a right- or left-linear grammar, and the spec is of kind %s", m.Spec.Kind)
}

// linearGrammarMachine returns the automaton of a linear grammar, and the move of each rule or -1.
func (m *Model) linearGrammarMachine() (*machine.Machine, []int, error) {
	g, side := m.Spec.Grammar, automaton.RightLinear
	notRight, notLeft := automaton.RightLinear.Offender(g), automaton.LeftLinear.Offender(g)
	if notRight >= 0 && notLeft >= 0 {
		const hint = "every rule must be A -> w B or A -> w, or else every rule A -> B w or A -> w, where w is terminals"
		at := m.Spec.Places.Rule(max(notRight, notLeft))
		if notRight == notLeft {
			return nil, nil, m.refuseAt(at, hint, "rule %s is neither right- nor left-linear", m.numberedRule(notRight, false))
		}
		return nil, nil, m.refuseAt(at, hint, "rule %s is not right-linear, and rule %s is not left-linear", m.numberedRule(notRight, false), m.numberedRule(notLeft, false))
	}
	if len(g.Precedence) > 0 {
		if lalr, err := m.lrTable("lalr"); err != nil {
			return nil, nil, err
		} else if lalr.Settled > 0 {
			return nil, nil, m.refuseAt(m.Spec.Places.Keys["precedence"], "", "precedence rules out some parses, which an automaton made from the rules would not honour")
		}
	}
	extra := "end"
	if notRight >= 0 {
		side, extra = automaton.LeftLinear, "begin"
	}
	finite, moveOf := side.Machine(g, newNameSource(g.Nonterminals).unused(extra))
	return finite, moveOf, nil
}

// scannerDFA returns a lexer's least DFA for one token, and the token of each label.
func (m *Model) scannerDFA() (d *automaton.DFA, tokens []string, err error) {
	least, err := m.leastDFA()
	if err != nil {
		return nil, nil, err
	}
	return least.DFA, least.tokens, nil
}

// A nameSource gives names that differ from all that it has given or was told of.
type nameSource struct {
	taken  map[string]bool
	counts map[string]int
}

func newNameSource(taken []string) nameSource {
	s := nameSource{map[string]bool{}, map[string]int{}}
	for _, name := range taken {
		s.taken[name] = true
	}
	return s
}

func (s nameSource) unused(name string) string {
	if s.taken[name] {
		return s.numbered(name)
	}
	s.taken[name] = true
	return name
}

func (s nameSource) numbered(stem string) string {
	for {
		s.counts[stem]++
		if name := stem + "_" + strconv.Itoa(s.counts[stem]); !s.taken[name] {
			return s.unused(name)
		}
	}
}

// stateLetters returns the names A to Z, AA, AB and so on. They share one string, as there may be millions.
func stateLetters(n int) []string {
	var all strings.Builder
	all.Grow(6 * n)
	names := make([]string, n)
	for i := range names {
		var name [8]byte
		at := len(name)
		for rest := i + 1; rest > 0; rest = (rest - 1) / 26 {
			at--
			name[at] = 'A' + byte((rest-1)%26)
		}
		start := all.Len()
		all.Write(name[at:])
		names[i] = all.String()[start:]
	}
	return names
}

// charactersIn returns the characters that are terminals on their own.
func charactersIn(a alphabet.Alphabet) alphabet.Class {
	var ranges []alphabet.Range
	for _, t := range a {
		ranges = append(ranges, automaton.ClassOf(t)...)
	}
	return alphabet.NewClass(ranges...)
}

// skipsOnlySpace reports whether skip is the default, or nothing.
func skipsOnlySpace(skip *string) bool { return skip == nil || *skip == "" }
