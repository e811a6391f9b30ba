package engine

import (
	"iter"

	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/parse"
)

// Parses are all the parses of one input.
type Parses struct {
	Text   []byte
	Tokens []lex.Token
}

// Trees yields each parse tree once, in the same order every time and
// whatever the parser. There may be no end to them.
func (p *Parses) Trees() iter.Seq[*parse.Tree] { return nil }

// Ambiguous reports whether there is more than one tree.
func (p *Parses) Ambiguous() bool { return false }

// A textParser scans and parses one input after another, for one goroutine.
// Its error is a *Rejection or a limit.
type textParser func(text []byte) (*Parses, error)

// parserFor prepares the named parser, or the best one, for the spec's grammar.
func (m *Model) parserFor(name string) (newParser func() textParser, err error) {
	return nil, m.refuse("not built yet")
}

// Parse returns the parses of a text. Its error may be a *Rejection.
func (m *Model) Parse(text string, method Method) (*Parses, error) {
	return nil, m.refuse("not built yet")
}
