package engine

// A regex or a finite automaton runs as a lazy DFA, in time linear in the
// input and in bounded memory, however large its whole DFA would be.

import (
	"slices"
	"strconv"
	"unicode"
	"unicode/utf8"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
	"example.com/workbench/formal/lex"
	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/markup"
	"example.com/workbench/internal/table"
	"example.com/workbench/spec"
)

const lazyDFABytes = 8 << 20

func (m *Model) planRegular(options RunOptions) (*Plan, error) {
	if m.Spec.Kind == spec.FA && options.Parser == "general" {
		return m.planTranslation(options)
	}
	lexicon, err := m.lexicon()
	if err != nil {
		return nil, err
	}
	if m.Spec.Kind == spec.Lexer {
		return m.planLexer(lexicon, *options.Separator), nil
	}
	n, err := m.nfa()
	if err != nil {
		return nil, err
	}
	// Without useless arcs, a run stops at the first symbol that no sentence has there.
	trimmed := n.Trimmed()
	plan := &Plan{Model: m, newTranslator: func() translator {
		r := newRecognizer(trimmed, lexicon)
		return func(text []byte) Result {
			if rejection := r.run(text); rejection != nil {
				return Result{Err: rejection}
			}
			return Result{Accepted: true, Outputs: []string{""}}
		}
	}}
	if skip := m.skip(); automaton.ReadsCharacters(n.Alphabet) && skipsOnlySpace(skip) {
		symbols := automaton.NewCharacterMap(n.Alphabet)
		plan.newAppender = func() appender {
			dfa := automaton.NewLazy(trimmed, lazyDFABytes)
			return func(dst, text []byte) ([]byte, bool) {
				return dst, acceptsCharacters(dfa, symbols, int32(len(n.Alphabet)), skip == nil, text)
			}
		}
	}
	return plan, nil
}

// acceptsCharacters needs no scanner, as each terminal is one character. It
// says no to the twins of characters too, and leaves them to a recognizer.
func acceptsCharacters(dfa *automaton.Lazy, symbols *automaton.CharacterMap, unknown int32, skipsSpace bool, text []byte) bool {
	state := automaton.State(0)
	for at := 0; at < len(text); {
		r, size := rune(text[at]), 1
		if r >= utf8.RuneSelf {
			if r, size = utf8.DecodeRune(text[at:]); size == 1 {
				return false
			}
		}
		at += size
		symbol := symbols.Symbol(r)
		if symbol == unknown && skipsSpace && unicode.IsSpace(r) {
			continue
		}
		if state = dfa.Step(state, symbol); state == automaton.Dead {
			return false
		}
	}
	return dfa.Accept(state) != automaton.Reject
}

// A recognizer runs an automaton on the terminals of a scanner, for one goroutine.
type recognizer struct {
	terminals alphabet.Alphabet
	dfa       *automaton.Lazy
	scanner   *lex.Scanner
}

func newRecognizer(n *automaton.NFA, lexicon *lex.Lexicon) *recognizer {
	return &recognizer{n.Alphabet, automaton.NewLazy(n, lazyDFABytes), lexicon.NewScanner()}
}

// run returns nil if the text is accepted.
func (r *recognizer) run(text []byte) *Rejection {
	state, start, end := automaton.State(0), 0, 0
	for ; start < len(text); start = end {
		var matched int32
		if matched, end = r.scanner.Next(text, start); matched == lex.Skip {
			continue
		} else if matched == lex.None {
			break
		}
		next := r.dfa.Step(state, matched)
		if next == automaton.Dead {
			break
		}
		state = next
	}
	final := r.dfa.Accept(state) != automaton.Reject
	if final && start == len(text) {
		return nil
	}
	expected := lists.Map(r.dfa.Symbols(state), func(symbol int32) alphabet.Terminal { return r.terminals[symbol] })
	return reject(text, start, end, joinClasses(expected), final)
}

// joinClasses undoes the cutting of classes: if any terminal is one, all the characters become one class.
func joinClasses(terminals alphabet.Alphabet) alphabet.Alphabet {
	var longer alphabet.Alphabet
	anyClass := false
	for _, t := range terminals {
		if anyClass = anyClass || t.IsClass(); automaton.ClassOf(t) == nil {
			longer = append(longer, t)
		}
	}
	if !anyClass {
		return terminals
	}
	class := charactersIn(terminals)
	if len(class.Complement()) == 0 {
		return append(longer, alphabet.Terminal{Name: "any character", Pattern: "(?s)."})
	}
	return append(longer, alphabet.OfClass(class))
}

func (m *Model) planLexer(lexicon *lex.Lexicon, separator string) *Plan {
	labels := lists.Map(m.Spec.Input, func(t alphabet.Terminal) string { return t.Name + ":" })
	// list appends name:text for each token, up to the first place where nothing matches.
	list := func(scanner *lex.Scanner, dst, text []byte) (out []byte, stop int) {
		for joint := ""; stop < len(text); {
			matched, end := scanner.Next(text, stop)
			if matched == lex.None {
				break
			}
			if matched != lex.Skip {
				dst, joint = append(append(append(dst, joint...), labels[matched]...), text[stop:end]...), separator
			}
			stop = end
		}
		return dst, stop
	}
	return &Plan{
		Model: m,
		newAppender: func() appender {
			scanner := lexicon.NewScanner()
			return func(dst, text []byte) ([]byte, bool) {
				if out, stop := list(scanner, dst, text); stop == len(text) {
					return out, true
				}
				return dst, false
			}
		},
		newTranslator: func() translator {
			scanner := lexicon.NewScanner()
			return func(text []byte) Result {
				out, stop := list(scanner, nil, text)
				if stop < len(text) {
					return Result{Err: reject(text, stop, stop, m.Spec.Input, false)}
				}
				return Result{Accepted: true, Outputs: []string{string(out)}}
			}
		},
	}
}

func (m *Model) traceRegular(text string) (*Trace, error) {
	lexicon, err := m.lexicon()
	if err != nil {
		return nil, err
	}
	tokens, stop := lexicon.NewScanner().Scan(nil, []byte(text))
	if m.Spec.Kind == spec.Lexer {
		return m.traceLexer(text, tokens, stop)
	}
	n, err := m.nfa()
	if err != nil {
		return nil, err
	}
	t := &Trace{
		Table:    &table.Table{Title: "The states that Thompson's NFA may be in", Columns: []string{"step", "states", "input"}},
		Rejected: newRecognizer(n.Trimmed(), lexicon).run([]byte(text)),
	}
	t.Notes = []string{"The final state is " + strconv.Itoa(slices.Index(n.Accept, 0)) + "."}
	for states := range n.Simulate(lists.Map(tokens, func(token lex.Token) int32 { return token.Terminal })) {
		step, names := len(t.Rows), lists.Map(states, n.name)
		t.size += 16 * int64(len(names))
		if err := m.addStep(t, Step{States: names}, table.Text(strconv.Itoa(step)), table.Set(table.Braced, names...), inputAfter(text, tokens[:step])); err != nil {
			return nil, err
		}
	}
	return t, nil
}

func (m *Model) traceLexer(text string, tokens []lex.Token, stop int) (*Trace, error) {
	t := &Trace{Table: &table.Table{Title: "Longest matches", Columns: []string{"step", "token", "text", "input"}}}
	if stop < len(text) {
		t.Rejected = reject([]byte(text), stop, stop, m.Spec.Input, false)
	}
	for step := range len(tokens) + 1 {
		var name, matched string
		if step > 0 {
			token := tokens[step-1]
			name, matched = m.Spec.Input[token.Terminal].Name, markup.Visible(text[token.Start:token.End])
		}
		if err := m.addStep(t, Step{}, table.Text(strconv.Itoa(step)), table.Text(name), table.Text(matched), inputAfter(text, tokens[:step])); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// inputAfter returns the cell for what remains of a text once some tokens are read.
func inputAfter(text string, read []lex.Token) table.Cell {
	if len(read) > 0 {
		text = text[read[len(read)-1].End:]
	}
	return table.Cell{Text: joinSymbols([]string{text}, ""), Style: table.Flush}
}
