package notation

import (
	"slices"
	"strings"

	"example.com/workbench/internal/codetext"
)

// digitsAreNumbers decides between the occurrence E1 and the two symbols S 1.
func digitsAreNumbers(alternatives []Alternative, input *census, out *Cutter, style style) (numbers, sure bool) {
	digitIsTerminal, hasZero, digitLeads := false, false, false
	for digit := '0'; digit <= '9'; digit++ {
		digitIsTerminal = digitIsTerminal || input.knows(Symbol{Name: string(digit)})
	}
	for _, w := range input.order {
		hasZero = hasZero || w.numbered && strings.HasSuffix(w.text, "0")
		digitLeads = digitLeads || w.mixed && isDigit(rune(w.text[0]))
	}
	digitIsTerminal = digitIsTerminal || digitLeads
	switch {
	case input.Closed && !digitIsTerminal:
		return true, true
	case style == spacedStyle:
		inGrammar := !input.Actions && digitIsTerminal && slices.ContainsFunc(input.order, func(w *word) bool { return w.numbered && !w.amid })
		return !inGrammar, !inGrammar
	case out != nil:
		paired, needed := numbersPairUp(alternatives, input.Cutter, out)
		if !paired || needed {
			return paired, !paired || !digitLeads
		}
		return !digitIsTerminal, digitLeads
	case input.Actions:
		return codeHasNumbers(alternatives, input.Cutter), true
	}
	return false, digitIsTerminal || hasZero || style == compactStyle
}

// numbersPairUp reports whether every digit after a nonterminal or token makes
// sense as its number: the name recurs in the rule, and the output has the
// same number. The numbers are needed if an input side has such a name twice.
func numbersPairUp(alternatives []Alternative, in, out *Cutter) (paired, needed bool) {
	compactIn, compactOut := *in, *out
	compactIn.Compact, compactIn.digitsNumber, compactOut.Compact, compactOut.digitsNumber = true, true, true, true
	for _, a := range alternatives {
		names, inputs, outputs := map[string]int{a.Left.Text: 1}, map[string]int{}, map[string]int{}
		symbols := compactIn.Cut(nil, a.Input)
		for _, s := range symbols {
			names[s.Name]++
			inputs[s.Spelling]++
		}
		for _, s := range compactOut.Cut(nil, a.Output) {
			if outputs[s.Spelling]++; out.hasPlainNumber(s) && inputs[s.Spelling] == 0 {
				return false, false
			}
		}
		for _, s := range symbols {
			if !in.hasPlainNumber(s) {
				continue
			}
			if s.Number == "0" || names[s.Name] < 2 || inputs[s.Spelling] > 1 || in.Role(s.Name) == Nonterminal && outputs[s.Spelling] != 1 {
				return false, false
			}
			paired, needed = true, needed || names[s.Name] > 2 || s.Name != a.Left.Text
		}
	}
	return paired, needed
}

func codeHasNumbers(alternatives []Alternative, c *Cutter) bool {
	for _, a := range alternatives {
		for _, t := range a.Input {
			if t.kind != code {
				continue
			}
			for piece := range codetext.Folded(c.Text[t.start:t.end]) {
				if name, number := c.Occurrence(piece.Text); number != "" && piece.Text == name+number {
					return true
				}
			}
		}
	}
	return false
}

// hasPlainNumber reports whether a symbol was typed as E1, and not as E_1 or E₁.
func (c *Cutter) hasPlainNumber(s Symbol) bool {
	if s.Number == "" {
		return false
	}
	typed := c.Text[s.At:min(len(c.Text), s.At+3*len(s.Name+s.Number))]
	return strings.HasPrefix(Fold(typed), s.Name+s.Number)
}

// endsNameInDigit reports whether a word has a digit straight after a nonterminal or token.
func (c *census) endsNameInDigit(w *word) bool {
	parts := c.parts(w.text)
	for i, s := range parts {
		if c.Role(s.Name) >= Token && (s.Number != "" || i+1 < len(parts) && isNumeral(parts[i+1].Name)) {
			return true
		}
	}
	return false
}
