package attribute

// The scanner, the LR parser and the value stack in one loop, which keeps
// neither tokens nor a parse: memory goes by the depth of the stack alone.

import (
	"errors"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/parse/lr"
)

// ErrSyntax says that a text is not in the language. A parser of package lr tells where and why.
var ErrSyntax = errors.New("syntax error")

// A BottomUp translates text during LR parsing. It serves one goroutine.
type BottomUp[V any] struct {
	table   *lr.Table
	scanner *lex.Scanner
	rows    []*row // by state, once it has been entered
	stack   []*row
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
	return &BottomUp[V]{table: table, scanner: lexicon.NewScanner(), rows: make([]*row, table.States())}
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
		matched, end := p.scanner.Next(text, at)
		if matched != lex.Skip {
			return lex.Token{Terminal: matched, Start: int32(at), End: int32(end)}
		}
		at = end
	}
	return lex.Token{Terminal: int32(p.table.Grammar.End())}
}

// Parse parses a text, and evaluates it on values unless that is nil. Its
// error is [ErrSyntax] or an equation's, whichever comes first.
func (p *BottomUp[V]) Parse(text []byte, values *Stack[V]) error {
	top := p.row(0)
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
			if values != nil {
				if err := values.Reduce(m.rule); err != nil {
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
		p.stack = append(p.stack, top)
	}
	return ErrSyntax
}
