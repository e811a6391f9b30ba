package fst

// Another automaton may treat the texts of one token or class differently, as
// when it takes some names for keywords. Such a terminal is then split into
// parts, whose texts it treats alike. They are found by running the scanner
// and that automaton side by side.

import (
	"fmt"
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
	"example.com/workbench/formal/lex"
	"example.com/workbench/internal/graph"
	"example.com/workbench/internal/limit"
)

// A textDFA is a DFA that reads characters.
type textDFA struct {
	*automaton.DFA
	symbols *automaton.CharacterMap
}

func newTextDFA(d *automaton.DFA) textDFA { return textDFA{d, automaton.NewCharacterMap(d.Alphabet)} }

func (d textDFA) run(s automaton.State, text string) automaton.State {
	for _, r := range text {
		s = d.Step(s, d.symbols.Symbol(r))
	}
	return s
}

// An effect is what a text does to a DFA from each of some states.
type effect struct {
	ends   []automaton.State
	passed bool // whether the first run has been in a final state
}

// A part is the texts of a terminal whose effects have one verdict.
type part struct {
	whole   string // the name of the terminal that it is a part of
	effects []effect
	first   alphabet.Class // the characters that they start with
}

// A refiner splits terminals by what their texts do to a DFA.
type refiner struct {
	textDFA
	starts    []automaton.State
	verdict   func(effect) string
	maxStates int
}

// refine splits the wanted tokens and classes of d. It returns the part that each terminal then is.
func (r refiner) refine(d *draft, skip *string, wanted []bool) ([]part, error) {
	parts, finer := make([]part, len(d.Input)), make([][]int32, len(d.Input))
	input := slices.Clone(d.Input)
	var scanner *automaton.DFA
	lexicon, err := lex.New(d.Input, skip)
	if err == nil && slices.Contains(wanted, true) {
		scanner, err = lexicon.DFA(r.maxStates)
	}
	if err != nil {
		return nil, err
	}
	for t, terminal := range d.Input {
		if finer[t] = []int32{int32(t)}; !wanted[t] {
			continue
		}
		texts, found, err := r.explore(scanner, func(label int32) bool { return lexicon.Matched(label) == int32(t) })
		if err != nil {
			return nil, err
		}
		terminals, err := splitTerminal(terminal, texts, len(found), input.Names(), r.maxStates)
		if err != nil {
			return nil, err
		}
		finer[t] = nil
		for i, piece := range terminals {
			if found[i].whole = terminal.Name; i == 0 {
				input[t], parts[t], finer[t] = piece, found[0], []int32{int32(t)}
			} else {
				input, parts, finer[t] = append(input, piece), append(parts, found[i]), append(finer[t], int32(len(input)))
			}
		}
	}
	return parts, d.substitute(input, finer, r.maxStates)
}

// explore returns the automaton of the texts on which the scanner's label is
// wanted, labelled by their parts.
func (r refiner) explore(scanner *automaton.DFA, wanted func(label int32) bool) (texts *automaton.NFA, parts []part, err error) {
	own := scanner.NFA()
	own.Accept = slices.Clone(own.Accept)
	for s, label := range own.Accept {
		if !wanted(label) {
			own.Accept[s] = automaton.Reject
		}
	}
	own, _ = automaton.Unify(own.Trimmed(), r.NFA())
	type node struct {
		state automaton.State
		effect
	}
	nodes := []node{{0, effect{ends: r.starts}}}
	var keys, verdicts graph.Numbering[string]
	keys.Number("the empty text, which is no match")
	texts = automaton.NewNFA(own.Alphabet)
	for i := 0; i < len(nodes); i++ {
		n, from := nodes[i], texts.AddState()
		if i > 0 && own.Accept[n.state] != automaton.Reject {
			if texts.Accept[from] = verdicts.Number(r.verdict(n.effect)); len(verdicts.Keys) > len(parts) {
				parts = append(parts, part{})
			}
			parts[texts.Accept[from]].effects = append(parts[texts.Accept[from]].effects, n.effect)
		}
		for _, arc := range own.Arcs[n.state] {
			for _, symbol := range own.Sets[arc.On] {
				next := node{arc.To, r.after(n.effect, automaton.ClassOf(own.Alphabet[symbol])[0].Lo)}
				to := keys.Number(fmt.Sprint(next))
				if texts.AddArc(from, symbol, automaton.State(to)); int(to) == len(nodes) {
					nodes = append(nodes, next)
				}
			}
		}
		if err := limit.Within("the automaton of a token's texts", len(nodes), r.maxStates); err != nil {
			return nil, nil, err
		}
	}
	for i := range parts {
		for _, arc := range labelled(texts, i).Arcs[0] {
			parts[i].first = parts[i].first.Union(automaton.ClassOf(texts.Alphabet[arc.On]))
		}
	}
	return texts, parts, nil
}

func (r refiner) after(e effect, character rune) effect {
	next, symbol := effect{make([]automaton.State, len(e.ends)), e.passed}, r.symbols.Symbol(character)
	for i, s := range e.ends {
		next.ends[i] = r.Step(s, symbol)
	}
	next.passed = next.passed || r.IsFinal(next.ends[0])
	return next
}

// labelled returns the useful part of n for just one label.
func labelled(n *automaton.NFA, label int) *automaton.NFA {
	one := *n
	one.Accept = slices.Repeat([]int32{automaton.Reject}, len(n.Accept))
	for s, accept := range n.Accept {
		if int(accept) == label {
			one.Accept[s] = 0
		}
	}
	return one.Trimmed()
}

// splitTerminal returns a terminal for each label of texts. Each wins just the
// texts that it has from the whole, so input is cut as before.
func splitTerminal(whole alphabet.Terminal, texts *automaton.NFA, count int, taken []string, maxStates int) ([]alphabet.Terminal, error) {
	if count == 1 {
		return []alphabet.Terminal{whole}, nil
	}
	terminals := make([]alphabet.Terminal, count)
	var tokens []int
	for i := range terminals {
		d, err := labelled(texts, i).LeastDFA(maxStates)
		if err != nil {
			return nil, err
		}
		if text, ok := onlyText(d); ok {
			terminals[i] = alphabet.Literal(text)
		} else if whole.IsClass() {
			var class alphabet.Class
			for _, arc := range d.Arcs(0) {
				class = class.Union(automaton.ClassOf(d.Alphabet[arc.On]))
			}
			terminals[i] = alphabet.OfClass(class)
		} else if e, _, err := d.NFA().Expr(false); err != nil {
			return nil, err
		} else {
			tokens = append(tokens, i)
			terminals[i] = alphabet.Terminal{Name: freshName(fmt.Sprintf("%s_%dx", whole.Name, len(tokens)), taken), Pattern: e.GoPattern(), Rank: whole.Rank}
		}
	}
	if len(tokens) == 1 {
		terminals[tokens[0]] = whole // the literals win their texts from it anyway
	}
	return terminals, nil
}

// onlyText returns the text of a minimal DFA that accepts just one.
func onlyText(d *automaton.DFA) (text string, ok bool) {
	s := automaton.State(0)
	for ; !d.IsFinal(s); s = d.Arcs(s)[0].To {
		if len(d.Arcs(s)) != 1 || !d.Alphabet[d.Arcs(s)[0].On].IsLiteral() {
			return "", false
		}
		text += d.Alphabet[d.Arcs(s)[0].On].Name
	}
	return text, len(d.Arcs(s)) == 0
}

// substitute gives d a new input, in which each old terminal is any of some new ones.
func (d *draft) substitute(input alphabet.Alphabet, finer [][]int32, maxStates int) error {
	whole := d.steps
	d.Input, d.steps = input, nil
	for _, s := range whole {
		reads, err := readings(s.Read, finer, maxStates)
		if err != nil {
			return err
		}
		for _, s.Read = range reads {
			one := s
			one.Output = slices.Clone(s.Output)
			for i, item := range one.Output {
				if item.Kind == alphabet.CopyItem {
					one.Output[i] = alphabet.Echo(input[s.Read[item.At]], item.At)
				}
			}
			d.steps = append(d.steps, one)
		}
	}
	return nil
}
