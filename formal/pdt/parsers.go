package pdt

// Parsing as translation: schemes and machines whose outputs are parses.

import (
	"slices"
	"strconv"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/internal/draft"
	"example.com/workbench/formal/machine"
	"example.com/workbench/formal/sdts"
)

// LeftParseScheme returns the scheme that translates a sentence to its left
// parses: each rule writes its number, and then its nonterminals' parses.
func LeftParseScheme(g *grammar.Grammar) *sdts.Scheme {
	return parseScheme(g, func(number, parts alphabet.Output) alphabet.Output { return append(number, parts...) })
}

// RightParseScheme is LeftParseScheme for right parses: the number comes last.
func RightParseScheme(g *grammar.Grammar) *sdts.Scheme {
	return parseScheme(g, func(number, parts alphabet.Output) alphabet.Output { return append(parts, number...) })
}

func parseScheme(g *grammar.Grammar, join func(number, parts alphabet.Output) alphabet.Output) *sdts.Scheme {
	s := sdts.Silent(g)
	for rule := range g.Rules {
		if number := g.Number(rule); number > 0 { // parses leave the augmentation out
			s.Outputs[rule] = join(alphabet.Output{alphabet.Text(strconv.Itoa(number))}, s.Outputs[rule])
		}
	}
	return s
}

// fixed returns the fixed symbols of an output side.
func fixed(output alphabet.Output) alphabet.Output {
	return slices.DeleteFunc(slices.Clone(output), func(item alphabet.Item) bool { return item.Kind != alphabet.TextItem })
}

// LeftParser returns the top-down machine of a left parse scheme: it writes a
// rule's number as it expands by that rule. Move i is for rule i.
func LeftParser(s *sdts.Scheme) *machine.Machine {
	b, silent := newTopDown(s.Grammar), sdts.Silent(s.Grammar)
	for i, rule := range s.Rules {
		push, _ := b.shuffle(draft.Rule{Right: rule.Right, Output: silent.Outputs[i]})
		b.expand(rule.Left, push, fixed(s.Outputs[i]))
	}
	return b.finish()
}

// RightParser returns the shift-reduce machine of a right parse scheme: it
// writes a rule's number as it reduces by that rule. Move i is for rule i; then
// come the shifts, and last the move that accepts.
func RightParser(s *sdts.Scheme) *machine.Machine {
	names := draft.Names{}
	stack := slices.Concat(s.Terminals.Names(), s.Nonterminals)
	names.Take(stack...)
	bottom := machine.StackSymbol(len(stack))
	m := &machine.Machine{
		States: []string{"q", "done"}, Final: []bool{false, false}, Input: s.Terminals, Stack: append(stack, names.Fresh("$")),
		StackStart: []machine.StackSymbol{bottom}, Accept: machine.EmptyStack,
	}
	onStack := func(symbols ...grammar.Symbol) (topFirst []machine.StackSymbol) {
		for _, symbol := range slices.Backward(symbols) {
			if symbol.IsTerminal() {
				topFirst = append(topFirst, machine.StackSymbol(symbol))
			} else {
				topFirst = append(topFirst, machine.StackSymbol(len(s.Terminals)+symbol.Index()))
			}
		}
		return topFirst
	}
	read := make([]bool, len(s.Terminals))
	for i, rule := range s.Rules {
		m.Moves = append(m.Moves, machine.Move{Pop: onStack(rule.Right...), Push: onStack(rule.Left), Output: fixed(s.Outputs[i])})
		for _, symbol := range rule.Right {
			if symbol.IsTerminal() {
				read[symbol] = true
			}
		}
	}
	for t := range s.Terminals {
		if read[t] {
			m.Moves = append(m.Moves, machine.Move{Read: []int32{int32(t)}, Push: onStack(grammar.T(t))})
		}
	}
	m.Moves = append(m.Moves, machine.Move{To: 1, Pop: append(onStack(s.Start), bottom)})
	return m
}
