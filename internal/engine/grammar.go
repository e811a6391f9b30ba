package engine

import (
	"slices"
	"sync"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse"
	"example.com/workbench/formal/parse/ll"
	"example.com/workbench/formal/parse/lr"
	"example.com/workbench/spec"
)

// lrMethods are the names of the LR methods, by lr.Method.
var lrMethods = []string{"lr0", "slr", "lalr", "lr1"}

// A cached value is computed once, by whoever first asks for it.
type cached[T any] struct {
	once  sync.Once
	value T
	err   error
}

func (c *cached[T]) get(compute func() (T, error)) (T, error) {
	c.once.Do(func() { c.value, c.err = compute() })
	return c.value, c.err
}

type parserTables struct {
	ll cached[*ll.Table]
	lr [lr.LR1 + 1]cached[*lr.Table]
}

// needGrammar refuses a spec that has no grammar.
func (m *Model) needGrammar() error {
	if m.Spec.Grammar != nil {
		return nil
	}
	if m.Spec.Kind == spec.Lexer {
		return m.refuse("a spec of kind lexer has no grammar")
	}
	return m.refuse("a spec of kind %s has no grammar; convert --to grammar makes one", m.Spec.Kind)
}

// llTable returns the LL(1) table, which may have conflicts.
func (m *Model) llTable() (*ll.Table, error) {
	return m.tables.ll.get(func() (*ll.Table, error) {
		if err := m.needGrammar(); err != nil {
			return nil, err
		}
		return ll.Build(m.Spec.Grammar), nil
	})
}

// lrTable returns the table of lr0, slr, lalr or lr1, which may have conflicts.
func (m *Model) lrTable(method string) (*lr.Table, error) {
	i := slices.Index(lrMethods, method)
	if i < 0 {
		return nil, oneOf("LR method", method, lrMethods)
	}
	return m.tables.lr[i].get(func() (*lr.Table, error) {
		if err := m.needGrammar(); err != nil {
			return nil, err
		}
		if lr.Method(i) >= lr.LALR {
			return lr.Build(m.Spec.Grammar, lr.Method(i), m.Limits.States)
		}
		lalr, err := m.lrTable("lalr")
		if err != nil {
			return nil, err
		}
		return lalr.Weakened(lr.Method(i)), nil
	})
}

// llParserTable is llTable for a parser to run: it refuses with the first conflict.
func (m *Model) llParserTable(endMarker string) (*ll.Table, error) {
	t, err := m.llTable()
	if err != nil || len(t.Conflicts) == 0 {
		return t, err
	}
	c := t.Conflicts[0]
	reason := m.namer(endMarker).llConflict(t, c)
	if len(t.Grammar.Precedence) > 0 {
		reason += "; precedence settles only the conflicts of LR tables"
	}
	return nil, m.refuseMethod("ll1", "LL(1)", t.Rules(c.Nonterminal, c.On)[1], reason)
}

// lrParserTable is lrTable for a parser to run: it refuses with the first conflict.
func (m *Model) lrParserTable(method, endMarker string) (*lr.Table, error) {
	t, err := m.lrTable(method)
	if err != nil || len(t.Conflicts) == 0 {
		return t, err
	}
	c := t.Conflicts[0]
	reason := m.namer(endMarker).lrConflict(t, c)
	if len(t.Grammar.Precedence) > 0 && t.Method < lr.LALR {
		reason += "; precedence settles only the conflicts that the LALR(1) table has too"
	}
	return nil, m.refuseMethod(method, t.Method.String(), t.Actions(nil, c.State, c.On)[1].Rule, reason)
}

// needParser refuses a table-driven parser whose table has a conflict.
func (m *Model) needParser(method Method) (err error) {
	switch {
	case method.Eval == "descent" || method.Eval == "stack": // these say for themselves what they need
	case method.Parser == "ll1":
		_, err = m.llParserTable(method.EndMarker)
	case slices.Contains(lrMethods, method.Parser):
		_, err = m.lrParserTable(method.Parser, method.EndMarker)
	}
	return err
}

func conflictsHint(method string) string {
	return "table conflicts --parser " + method + " explains each conflict"
}

func (m *Model) refuseMethod(method, class string, rule int32, reason string) error {
	hint := conflictsHint(method) + "; --parser auto takes any grammar"
	return m.refuseAt(m.Spec.Places.Rule(int(rule)), hint, "the grammar is not %s: %s", class, reason)
}

// tableParser returns the parser ll1, lr0, slr, lalr or lr1, or refuses with
// the first conflict. The parser's error is a *parse.SyntaxError, and several
// goroutines may use it.
func (m *Model) tableParser(name string) (func(input []grammar.Symbol) (*parse.Tree, error), error) {
	var rulesOf func([]grammar.Symbol) ([]int32, error)
	grow := parse.FromRight
	if name == "ll1" {
		t, err := m.llParserTable("")
		if err != nil {
			return nil, err
		}
		rulesOf, grow = t.Parse, parse.FromLeft
	} else {
		t, err := m.lrParserTable(name, "")
		if err != nil {
			return nil, err
		}
		rulesOf = t.Parse
	}
	return func(input []grammar.Symbol) (*parse.Tree, error) {
		rules, err := rulesOf(input)
		if err != nil {
			return nil, err
		}
		return grow(m.Spec.Grammar, rules), nil
	}, nil
}
