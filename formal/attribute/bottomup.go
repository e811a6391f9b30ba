package attribute

// The scanner, the LR parser and the value stack in one loop, which keeps
// neither tokens nor a parse: memory goes by the depth of the stack alone.

import (
	"errors"
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/parse/lr"
	"example.com/workbench/internal/limit"
)

// ErrSyntax says that a text is not in the language. A parser of package lr tells where and why.
var ErrSyntax = errors.New("syntax error")

// segment is the fewest states that are stowed at a time.
const segment = 1 << 11

// A BottomUp translates text during LR parsing. It serves one goroutine.
type BottomUp[V any] struct {
	table   *lr.Table
	scanner *lex.Scanner
	bytes   *lex.Table   // nil if the lexicon has none
	rows    []*row       // by state, once it has been entered
	stack   []*row       // its top
	stowed  [][]lr.State // the rest, in segments that take half the memory
	reach   int          // the most states that a reduction looks at
}

// A row holds the moves of a state, each worked out when it is first needed.
type row struct {
	state lr.State
	moves []move // by terminal, then the end marker, then by nonterminal
}

type move struct {
	to         *row // of a shift or goto
	kind       lr.Kind
	rule, pops int32
	column     int32 // of a reduction: that of its left side
}

// NewBottomUp takes a table without conflicts for the grammar of a marking. If
// that table may loop, give it only texts that a parser of package lr accepts.
func NewBottomUp[V any](table *lr.Table, lexicon *lex.Lexicon) *BottomUp[V] {
	p := &BottomUp[V]{table: table, scanner: lexicon.NewScanner(), bytes: lexicon.Table(), rows: make([]*row, table.States())}
	for _, rule := range table.Grammar.Rules {
		p.reach = max(p.reach, len(rule.Right)+1)
	}
	return p
}

func (p *BottomUp[V]) row(s lr.State) *row {
	if g := p.table.Grammar; p.rows[s] == nil {
		p.rows[s] = &row{s, make([]move, len(g.Terminals)+1+len(g.Nonterminals))}
	}
	return p.rows[s]
}

func (p *BottomUp[V]) find(s lr.State, a grammar.Symbol) move {
	switch g, action := p.table.Grammar, p.table.Action(s, a); action.Kind {
	case lr.Shift:
		return move{kind: lr.Shift, to: p.row(action.To)}
	case lr.Reduce:
		rule := g.Rules[action.Rule]
		return move{kind: lr.Reduce, rule: action.Rule, pops: int32(len(rule.Right)), column: int32(len(g.Terminals) + 1 + rule.Left.Index())}
	default:
		return move{kind: action.Kind}
	}
}

// next returns the first token from an offset on: the end marker at the end, and lex.None where nothing matches.
func (p *BottomUp[V]) next(text []byte, at int) lex.Token {
	for at < len(text) {
		matched, end := p.shortMatch(text, at)
		if matched == lex.None {
			matched, end = p.scanner.Next(text, at)
		}
		if matched != lex.Skip {
			return lex.Token{Terminal: matched, Start: int32(at), End: int32(end)}
		}
		at = end
	}
	return lex.Token{Terminal: int32(p.table.Grammar.End())}
}

// shortMatch returns the longest match if it is short and the DFA stops just
// behind it, and otherwise lex.None. It leaves the first to the scanner, which thus learns of a new text.
func (p *BottomUp[V]) shortMatch(text []byte, start int) (matched int32, end int) {
	const longest = 32
	t, state := p.bytes, lex.TableStart
	if t == nil || start == 0 {
		return lex.None, start
	}
	for end = start; end < min(len(text), start+longest); end++ {
		next := t.Next[int(state)*t.Classes+int(t.Class[text[end]])]
		if next == lex.TableDead {
			return t.Accept[state], end
		}
		state = next
	}
	return lex.None, start
}

// Parse parses a text, and evaluates it on values unless that is nil. Its
// error is [ErrSyntax], an equation's or the memory limit, whichever comes first.
func (p *BottomUp[V]) Parse(text []byte, values *Stack[V]) error {
	defer func() { p.stowed = nil }()
	top := p.row(0)
	reach, reductions := p.reach, []Reduction(nil)
	if values != nil {
		reach, reductions = max(reach, values.reach), values.marking.Reductions
	}
	most := 2 * (reach + segment)
	p.stack = append(p.stack[:0], top)
	for token := p.next(text, 0); token.Terminal != lex.None; {
		m := &top.moves[token.Terminal]
		if m.kind == lr.Error {
			*m = p.find(top.state, grammar.Symbol(token.Terminal))
		}
		switch m.kind {
		case lr.Shift:
			if values != nil {
				values.Shift(token)
			}
			top, token = m.to, p.next(text, int(token.End))
		case lr.Reduce:
			if values != nil && !reductions[m.rule].idle {
				if err := values.reduce(&reductions[m.rule]); err != nil {
					return err
				}
			}
			p.stack = p.stack[:len(p.stack)-int(m.pops)]
			below := p.stack[len(p.stack)-1]
			if top = below.moves[m.column].to; top == nil {
				to, _ := p.table.Goto(below.state, p.table.Grammar.Rules[m.rule].Left)
				top = p.row(to)
				below.moves[m.column].to = top
			}
		case lr.Accept:
			if values == nil {
				return nil
			}
			return values.Accept()
		default:
			return ErrSyntax
		}
		if p.stack = append(p.stack, top); len(p.stack) > most {
			if err := p.stow(most/2, values); err != nil {
				return err
			}
		} else if len(p.stowed) > 0 && len(p.stack) < reach {
			p.fetch(values)
		}
	}
	return ErrSyntax
}

// stow puts away the lowest n states, with their cells.
func (p *BottomUp[V]) stow(n int, values *Stack[V]) error {
	if err := limit.Check(); err != nil {
		return err
	}
	states := make([]lr.State, n)
	for i := range states {
		states[i] = p.stack[i].state
	}
	if p.stack, p.stowed = slices.Delete(p.stack, 0, n), append(p.stowed, states); values != nil {
		values.stow(n)
	}
	return nil
}

// fetch undoes the last stow.
func (p *BottomUp[V]) fetch(values *Stack[V]) {
	last := len(p.stowed) - 1
	states := p.stowed[last]
	p.stack, p.stowed = slices.Insert(p.stack, 0, make([]*row, len(states))...), slices.Delete(p.stowed, last, last+1)
	for i, state := range states {
		p.stack[i] = p.rows[state]
	}
	if values != nil {
		values.fetch()
	}
}
