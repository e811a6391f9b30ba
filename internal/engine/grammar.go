package engine

import "example.com/workbench/formal/grammar"

type parserTables struct{}

// A tableParser returns the left or the right parse of an input, as a tree, or a *parse.SyntaxError.
// tableParserFor gives it for ll1, lr0, slr, lalr or lr1, or refuses with the first conflict.

func (m *Model) checkClasses(c *Check) {}
func (m *Model) traceParser(text, parser, endMarker string) (*Trace, error) {
	return nil, m.refuse("not built yet")
}
func rewritingTargets() []target  { return nil }
func grammarTables() []tableMaker { return nil }

var _ grammar.Symbol
