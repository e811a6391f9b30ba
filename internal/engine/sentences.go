package engine

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/parse/general"
	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
)

// The lengths, in symbols, up to which sentences go unless another is asked for.
const (
	DefaultSentenceLength = 6
	DefaultSampleLength   = 20
)

const (
	// A class with more characters than this is stood for by one of them, as a token is by one text.
	mostListedOfClass = 128
	// Steering a random sentence to its length takes time cubic in that length.
	longestSample = 10_000
)

// Sentences yields the inputs that the spec accepts, up to a length in
// symbols, shortest first. It stops after an error.
func (m *Model) Sentences(maxLength int) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		s, err := m.newSpeller()
		if err != nil {
			yield("", err)
			return
		}
		for sentence := range s.parser.Sentences(maxLength) {
			for text := range s.spellings(sentence) {
				if ok, err := s.accepts(text); (ok || err != nil) && (!yield(text, err) || err != nil) {
					return
				}
			}
		}
	}
}

// Sample yields n random inputs that the spec accepts, the same ones for the same seed.
func (m *Model) Sample(n int, seed uint64, maxLength int) iter.Seq2[string, error] {
	const mostMisses = 10_000
	return func(yield func(string, error) bool) {
		s, err := m.newSpeller()
		if err == nil && maxLength > longestSample {
			err = &limit.Error{Message: fmt.Sprintf("a random sentence may have at most %d symbols; lower --max-length", longestSample)}
		}
		if err != nil {
			yield("", err)
			return
		}
		sampler, random := s.parser.Sampler(seed, maxLength), rand.New(rand.NewPCG(seed, 1))
		for made, misses := 0, 0; made < n; misses++ {
			sentence, found := sampler.Next()
			if !found {
				yield("", m.refuse("no sentence has at most %d symbols; try a greater --max-length", maxLength))
				return
			}
			if misses == mostMisses {
				yield("", &limit.Error{Message: fmt.Sprintf("%d random sentences in a row were discarded; try a smaller --max-length", misses)})
				return
			}
			text, ok := s.spell(sentence, func(_ int, texts []string) string { return texts[random.IntN(len(texts))] })
			if ok {
				ok, err = s.accepts(text)
			}
			if ok || err != nil {
				if !yield(text, err) || err != nil {
					return
				}
				made, misses = made+1, 0
			}
		}
	}
}

// A speller turns strings of terminals into inputs.
type speller struct {
	parser    *general.Parser
	lexicon   *lex.Lexicon
	scanner   *lex.Scanner
	terminals alphabet.Alphabet
	texts     [][]string // by terminal, those to choose from
	runner    *Runner    // if code has a say in what is accepted
	tokens    []lex.Token
}

func (m *Model) newSpeller() (*speller, error) {
	m, err := m.withParser()
	if err != nil {
		return nil, err
	}
	s := &speller{terminals: m.terminals()}
	if s.parser, err = m.generalParser(); err != nil {
		return nil, err
	}
	if s.lexicon, err = m.lexicon(); err != nil {
		return nil, err
	}
	s.scanner = s.lexicon.NewScanner()
	for i, t := range s.terminals {
		texts := s.lexicon.Samples(int32(i), 8)
		if t.IsClass() && t.Class.Size() <= mostListedOfClass {
			texts = charactersOf(t.Class)
		}
		s.texts = append(s.texts, texts)
	}
	if m.Spec.HasStarlark() {
		plan, err := m.Plan(RunOptions{})
		if err != nil {
			return nil, err
		}
		s.runner = plan.NewRunner()
	}
	return s, nil
}

// withParser returns a model that accepts the same inputs and that the general parser takes.
func (m *Model) withParser() (*Model, error) {
	switch m.Spec.Kind {
	case spec.Regex:
		c, err := m.Convert("nfa", ConvertOptions{})
		if err != nil {
			return nil, err
		}
		return New(c.Spec, m.Limits)
	case spec.Lexer: // any token may follow any
		s := m.Spec.Derive(spec.Grammar)
		start := grammar.N(0)
		s.Grammar = &grammar.Grammar{Terminals: m.Spec.Input, Nonterminals: []string{"S"}, Start: start, Rules: []grammar.Rule{{Left: start}}}
		for i := range m.Spec.Input {
			s.Grammar.Rules = append(s.Grammar.Rules, grammar.Rule{Left: start, Right: []grammar.Symbol{start, grammar.T(i)}})
		}
		return New(s, m.Limits)
	}
	return m, nil
}

func charactersOf(class alphabet.Class) []string {
	var texts []string
	for _, r := range class {
		for c := r.Lo; c <= r.Hi; c++ {
			if c != '\n' && c != '\r' || class.Size() <= 2 {
				texts = append(texts, string(c))
			}
		}
	}
	return texts
}

// spellings yields the texts of a sentence: one, or one for each choice from its small classes.
func (s *speller) spellings(sentence []grammar.Symbol) iter.Seq[string] {
	return func(yield func(string) bool) {
		choices := make([]int, len(sentence))
		for at := 0; at >= 0; {
			if text, ok := s.spell(sentence, func(at int, texts []string) string { return texts[choices[at]] }); ok && !yield(text) {
				return
			}
			for at = len(sentence) - 1; at >= 0; at-- {
				class := s.terminals[sentence[at]].Class
				if choices[at]++; len(class) > 0 && class.Size() <= mostListedOfClass && choices[at] < len(s.texts[sentence[at]]) {
					break
				}
				choices[at] = 0
			}
		}
	}
}

// spell writes a sentence with the texts that choose picks, if those scan back
// as it, and otherwise as the lexicon can. It fails if no text is that sentence.
func (s *speller) spell(sentence []grammar.Symbol, choose func(at int, texts []string) string) (string, bool) {
	terminals, parts := make([]int32, len(sentence)), make([]string, len(sentence))
	canonical := true
	for at, terminal := range sentence {
		texts := s.texts[terminal]
		if len(texts) == 0 {
			return "", false
		}
		terminals[at], parts[at] = int32(terminal), choose(at, texts)
		canonical = canonical && parts[at] == texts[0]
	}
	for _, joint := range []string{" ", ""} {
		if text := strings.Join(parts, joint); s.scansAs(text, terminals) {
			return text, true
		}
	}
	if !canonical {
		return "", false
	}
	return s.lexicon.Spell(terminals)
}

func (s *speller) scansAs(text string, terminals []int32) bool {
	var stop int
	if s.tokens, stop = s.scanner.Scan(s.tokens[:0], []byte(text)); stop < len(text) || len(s.tokens) != len(terminals) {
		return false
	}
	for i, token := range s.tokens {
		if token.Terminal != terminals[i] {
			return false
		}
	}
	return true
}

// accepts reports whether the spec's code lets a sentence through. An action
// that fails on a sample text, such as a division by it, does not rule the sentence out.
func (s *speller) accepts(text string) (bool, error) {
	if s.runner == nil {
		return true, nil
	}
	err := s.runner.Run([]byte(text)).Err
	if limit.Reached(err) {
		return false, err
	}
	return !IsRejection(err), nil
}
