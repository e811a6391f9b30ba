package pdt

// From a simple scheme to a machine with one state, which accepts by empty
// stack. It replaces a nonterminal on top of its stack by the two sides of a
// rule, shuffled together. An input symbol on top is matched, and an output
// symbol written. A copied token is both at once, so it is written as it is read.

import (
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/internal/draft"
	"example.com/workbench/formal/machine"
	"example.com/workbench/formal/sdts"
)

// A RuleError says which rule or move keeps a construction from being made.
type RuleError struct {
	Rule   int // an index
	Reason string
}

func (e *RuleError) Error() string { return e.Reason }

// FromScheme returns a machine with the translation of a simple scheme, whose
// precedence it ignores. Move i is for rule i; the moves after those match and write.
// Its error is a *RuleError.
func FromScheme(s *sdts.Scheme) (*machine.Machine, error) {
	if rule, found := s.NotSimple(); found {
		return nil, &RuleError{rule, "the scheme is not simple: this rule does not keep its nonterminals and copied tokens in their order, each once"}
	}
	b := newTopDown(s.Grammar)
	for i, rule := range s.Rules {
		push, ok := b.shuffle(draft.Rule{Right: rule.Right, Output: s.Outputs[i]})
		if !ok {
			return nil, &RuleError{i, "an action of this rule needs a token from the other side of a nonterminal, and a move knows only what it reads itself"}
		}
		b.expand(rule.Left, push, nil)
	}
	return b.finish(), nil
}

// A topDown builds a machine whose first stack symbols are a grammar's nonterminals.
type topDown struct {
	m       *machine.Machine
	names   draft.Names
	matched []bool                         // by terminal: a stack symbol has its name
	chores  []machine.Move                 // the moves that pop the other stack symbols
	choreOf map[string]machine.StackSymbol // by the key of what they read and write
}

func newTopDown(g *grammar.Grammar) *topDown {
	b := &topDown{names: draft.Names{}, matched: make([]bool, len(g.Terminals)), choreOf: map[string]machine.StackSymbol{}}
	b.m = &machine.Machine{
		States: []string{"q"}, Final: []bool{false}, Input: g.Terminals, Stack: slices.Clone(g.Nonterminals),
		StackStart: []machine.StackSymbol{machine.StackSymbol(g.Start.Index())}, Accept: machine.EmptyStack,
	}
	b.names.Take(g.Nonterminals...)
	b.names.Take(g.Terminals.Names()...)
	return b
}

func (b *topDown) expand(left grammar.Symbol, push []machine.StackSymbol, output alphabet.Output) {
	b.m.Moves = append(b.m.Moves, machine.Move{Pop: []machine.StackSymbol{machine.StackSymbol(left.Index())}, Push: push, Output: output})
}

func (b *topDown) finish() *machine.Machine {
	// Those that read come first, as in the books.
	slices.SortStableFunc(b.chores, func(x, y machine.Move) int { return min(len(y.Read), 1) - min(len(x.Read), 1) })
	b.m.Moves = append(b.m.Moves, b.chores...)
	return b.m
}

// shuffle returns what a rule pushes, or false if an action is out of reach of its tokens.
func (b *topDown) shuffle(rule draft.Rule) (push []machine.StackSymbol, ok bool) {
	read, written := 0, 0
	for i := 0; i <= len(rule.Output); i++ {
		end := len(rule.Right)
		if i < len(rule.Output) {
			if end = rule.Output[i].At; rule.Output[i].Kind != alphabet.CopyItem || rule.Right[end].IsTerminal() {
				continue
			}
		}
		// Both sides have come to the same nonterminal, or to their ends.
		stretch := draft.Rule{Right: rule.Right[read:end], Output: rule.Output[written:i].Moved(func(at int) int { return at - read })}
		if push, ok = b.appendStretch(push, stretch); !ok {
			return nil, false
		}
		if i < len(rule.Output) {
			push = append(push, machine.StackSymbol(rule.Right[end].Index()))
		}
		read, written = end+1, i+1
	}
	return push, true
}

// appendStretch deals with the part of a rule between two nonterminals.
func (b *topDown) appendStretch(push []machine.StackSymbol, stretch draft.Rule) ([]machine.StackSymbol, bool) {
	needsTokens := false
	for _, item := range stretch.Output {
		for _, at := range item.Args {
			if needsTokens = true; at < 0 || at >= len(stretch.Right) {
				return nil, false
			}
		}
	}
	if needsTokens {
		return append(push, b.chore(stretch)), true
	}
	for _, piece := range stretch.Pieces() {
		push = append(push, b.chore(piece))
	}
	return push, true
}

// chore returns the stack symbol that is popped by reading and writing what a rule does.
func (b *topDown) chore(rule draft.Rule) machine.StackSymbol {
	key := rule.Key(nil)
	if _, known := b.choreOf[key]; !known {
		symbol := machine.StackSymbol(len(b.m.Stack))
		b.choreOf[key], b.m.Stack = symbol, append(b.m.Stack, b.choreName(rule))
		b.chores = append(b.chores, rule.OnMove(machine.Move{Pop: []machine.StackSymbol{symbol}}))
	}
	return b.choreOf[key]
}

// choreName follows the books: an input symbol stands for itself, and so does
// an output symbol, under another name if the two alphabets overlap.
func (b *topDown) choreName(rule draft.Rule) string {
	switch {
	case rule.Output.HasAction():
		return b.names.Fresh("action")
	case len(rule.Right) == 0:
		text := rule.Output[0].Text
		if b.names[text] > 0 && !isName(text) {
			text = "[" + text + "]" // a prime would read as a quote
		}
		return b.names.Fresh(text)
	}
	// A token may be copied in one place and dropped in another.
	t := rule.Right[0]
	if b.matched[t] {
		return b.names.Fresh(b.m.Input[t].Name)
	}
	b.matched[t] = true
	return b.m.Input[t].Name
}
