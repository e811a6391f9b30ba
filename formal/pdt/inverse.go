package pdt

// The inverse of a translation has the two sides of every rule or move
// exchanged. The care goes into its terminals, which must cut up the text that
// the original prints.

import (
	"fmt"
	"slices"
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/internal/draft"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/machine"
	"example.com/workbench/formal/sdts"
)

// InvertScheme returns the scheme that reads what s prints, with this separator
// between its symbols, and writes what s read. It ignores precedence, and leaves
// out useless rules. Its error may be a *RuleError.
func InvertScheme(s *sdts.Scheme, separator string) (inverse *sdts.Scheme, ruleOf [][]int, err error) {
	d := draft.Of(s).Trimmed()
	v := newInverter(s.Terminals, s.Outputs, separator)
	for _, rules := range d.Rules {
		for i, rule := range rules {
			if rules[i], err = v.invert(rule, rule.From[0]); err != nil {
				return nil, nil, err
			}
		}
	}
	respelling, err := v.respelling()
	if err != nil {
		return nil, nil, err
	}
	d.Terminals = v.terminals
	if d, err = respelling.Scheme(d); err != nil {
		return nil, nil, err
	}
	inverse, ruleOf = d.Named().Flat()
	return inverse, ruleOf, nil
}

// InvertMachine is InvertScheme for a machine. origin gives the move of m that each came from.
func InvertMachine(m *machine.Machine, separator string) (_ *machine.Machine, origin []int, err error) {
	var outputs []alphabet.Output
	for _, move := range m.Moves {
		outputs = append(outputs, move.Output)
	}
	v, inverse := newInverter(m.Input, outputs, separator), *m
	inverse.Moves = nil
	for i, move := range m.Moves {
		rule, err := v.invert(draft.OfMove(move), i)
		if err != nil {
			return nil, nil, err
		}
		inverse.Moves = append(inverse.Moves, rule.OnMove(move))
	}
	respelling, err := v.respelling()
	if err != nil {
		return nil, nil, err
	}
	return respelling.Machine(&inverse)
}

type inverter struct {
	old, terminals alphabet.Alphabet
	separator      string
	split          bool // fixed symbols are to be read a character at a time
	literals       map[string]grammar.Symbol
	copied         map[grammar.Symbol]grammar.Symbol
}

func newInverter(old alphabet.Alphabet, outputs []alphabet.Output, separator string) *inverter {
	v := &inverter{old: old, separator: separator, literals: map[string]grammar.Symbol{}, copied: map[grammar.Symbol]grammar.Symbol{}}
	var texts []string
	for _, output := range outputs {
		for _, item := range fixed(output) {
			texts = append(texts, item.Text)
		}
	}
	slices.Sort(texts)
	texts = slices.Compact(texts)
	for i := 1; i < len(texts) && separator == ""; i++ {
		// With nothing between them, longest match would take a b for ab.
		v.split = v.split || strings.HasPrefix(texts[i], texts[i-1])
	}
	return v
}

func (v *inverter) invert(rule draft.Rule, index int) (draft.Rule, error) {
	if rule.Output.HasAction() {
		return rule, &RuleError{index, "this output is computed by Starlark, which cannot be run backwards"}
	}
	inverse, placeOf := draft.Rule{From: rule.From}, map[int]int{}
	for _, item := range rule.Output {
		switch {
		case item.Kind == alphabet.CopyItem:
			placeOf[item.At] = len(inverse.Right)
			inverse.Right = append(inverse.Right, v.copy(rule.Right[item.At]))
		case v.split:
			for _, r := range item.Text {
				inverse.Right = append(inverse.Right, v.literal(string(r)))
			}
		default:
			inverse.Right = append(inverse.Right, v.literal(item.Text))
		}
	}
	for at, copies := range rule.Copies() {
		switch symbol := rule.Right[at]; {
		case copies == 1:
			inverse.Output = append(inverse.Output, alphabet.Copy(placeOf[at]))
		case copies > 1:
			return rule, &RuleError{index, fmt.Sprintf("%s is written twice here, and no inverse could check that both texts are the same", v.old[symbol].Name)}
		case v.old[symbol].IsLiteral():
			inverse.Output = append(inverse.Output, alphabet.Text(v.old[symbol].Name))
		default:
			return rule, &RuleError{index, fmt.Sprintf("the text of %s is dropped here, so no inverse could write it back", v.old[symbol].Name)}
		}
	}
	return inverse, nil
}

func (v *inverter) literal(text string) grammar.Symbol {
	if _, known := v.literals[text]; !known {
		v.literals[text], v.terminals = grammar.T(len(v.terminals)), append(v.terminals, alphabet.Literal(text))
	}
	return v.literals[text]
}

func (v *inverter) copy(symbol grammar.Symbol) grammar.Symbol {
	if !symbol.IsTerminal() {
		return symbol
	}
	if _, known := v.copied[symbol]; !known {
		t := v.old[symbol]
		if characters := []rune(v.separator); t.IsClass() && len(characters) == 1 && t.Class.Contains(characters[0]) {
			// The separator must be skipped, not copied.
			t = alphabet.OfClass(t.Class.Intersect(alphabet.NewClass(alphabet.Range{Lo: characters[0], Hi: characters[0]}).Complement()))
		}
		v.copied[symbol], v.terminals = grammar.T(len(v.terminals)), append(v.terminals, t)
	}
	return v.copied[symbol]
}

// respelling deals with literals whose text a copied token matches too. One that
// the original read was never that token, and stays so. One that it only wrote
// now wins against the token, so it must be allowed wherever the token is.
func (v *inverter) respelling() (draft.Respelling, error) {
	// Classes are left out: they lose every tie, and a machine sorts out its own.
	unclassed := slices.DeleteFunc(slices.Clone(v.old), alphabet.Terminal.IsClass)
	winner, err := matcher(unclassed)
	if err != nil {
		return draft.Respelling{}, err
	}
	copiedToken, err := matcher(slices.DeleteFunc(slices.Clone(v.terminals), func(t alphabet.Terminal) bool { return !t.IsToken() }))
	if err != nil {
		return draft.Respelling{}, err
	}
	for _, t := range v.old {
		if t.IsLiteral() && copiedToken(t.Name).IsToken() {
			v.literal(t.Name)
		}
	}
	r := draft.Respelling{Terminals: v.terminals, Choices: make([][]int32, len(v.terminals))}
	tokens := map[string]int{}
	for i, t := range v.terminals {
		if r.Choices[i] = []int32{int32(i)}; t.IsToken() {
			tokens[t.Name] = i
		}
	}
	for i, t := range v.terminals {
		if was := winner(t.Name); t.IsLiteral() && was.IsToken() {
			if token, isCopied := tokens[was.Name]; isCopied {
				r.Choices[token] = append(r.Choices[token], int32(i))
			}
		}
	}
	return r, nil
}

// matcher returns a function for the terminal that a whole text is, or the zero Terminal.
func matcher(terminals alphabet.Alphabet) (func(text string) alphabet.Terminal, error) {
	lexicon, err := lex.New(terminals, new(""))
	if err != nil {
		return nil, err
	}
	scanner := lexicon.NewScanner()
	return func(text string) alphabet.Terminal {
		if t, end := scanner.Next([]byte(text), 0); t >= 0 && end == len(text) {
			return terminals[t]
		}
		return alphabet.Terminal{}
	}, nil
}
