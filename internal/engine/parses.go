package engine

import (
	"cmp"
	"iter"
	"math/big"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/parse"
	"example.com/workbench/formal/parse/general"
	"example.com/workbench/internal/limit"
)

// Parses are all the parses of one input.
type Parses struct {
	Text   []byte
	Tokens []lex.Token

	// One of these is set: a tree only if it is the one parse.
	tree   *parse.Tree
	forest *parse.Forest
}

// Trees yields each parse tree once, the smallest first, in the same order
// every time. There may be no end to them.
func (p *Parses) Trees() iter.Seq[*parse.Tree] {
	return func(yield func(*parse.Tree) bool) {
		if p.tree != nil {
			yield(p.tree)
			return
		}
		for left := range p.forest.LeftParses() {
			if !yield(parse.FromLeft(p.forest.Grammar, left)) {
				return
			}
		}
	}
}

// First returns the first of the Trees.
func (p *Parses) First() *parse.Tree {
	for tree := range p.Trees() {
		return tree
	}
	return nil
}

// Ambiguous reports whether there is more than one tree.
func (p *Parses) Ambiguous() bool { return p.forest != nil && p.forest.Ambiguous() }

// Count returns the number of trees, or nil if there is no end to them.
func (p *Parses) Count() (*big.Int, error) {
	if p.tree != nil {
		return big.NewInt(1), nil
	}
	return p.forest.Count()
}

// TokenText returns what the token with the given index matched.
func (p *Parses) TokenText(token int32) string {
	return string(p.Text[p.Tokens[token].Start:p.Tokens[token].End])
}

// A textParser scans and parses one input after another, for one goroutine.
// Its error is a *Rejection or a limit. A result is valid until the next call.
type textParser func(text []byte) (*Parses, error)

// What a parser has to find.
type need uint8

const (
	needVerdict need = iota // only whether the input is accepted
	needForest              // all parses, which may be too large to spell out
	needTrees               // parses that can be spelt out
)

// parserFor prepares the named parser, or the best one, for the spec's grammar.
func (m *Model) parserFor(name string) (newParser func() textParser, err error) {
	return m.parserThatFinds(needTrees, name)
}

func (m *Model) parserThatFinds(wanted need, name string) (func() textParser, error) {
	if name == "" && m.isDeterministicGrammar() {
		name = "lalr"
	}
	lexicon, err := m.lexicon()
	if err != nil {
		return nil, err
	}
	shared := reader{model: m, wanted: wanted}
	var anyGrammar *general.Parser
	if name == "" || name == "general" {
		anyGrammar, err = m.generalParser()
	} else {
		shared.byTable, err = m.tableParser(name)
	}
	if err != nil {
		return nil, err
	}
	return func() textParser {
		r := shared
		r.scanner = lexicon.NewScanner()
		if anyGrammar != nil {
			r.chart = anyGrammar.NewChart()
		}
		return r.read
	}, nil
}

// A reader takes text to parses.
type reader struct {
	model   *Model
	wanted  need
	scanner *lex.Scanner
	byTable func([]grammar.Symbol) (*parse.Tree, error) // or else
	chart   *general.Chart
	scanned scanned
}

func (r *reader) read(text []byte) (*Parses, error) {
	s := &r.scanned
	r.model.scan(s, r.scanner, text)
	p := &Parses{Text: text, Tokens: s.tokens}
	var err error
	switch {
	case r.byTable != nil:
		p.tree, err = r.byTable(s.symbols)
	case r.wanted == needVerdict:
		err = r.chart.Recognise(s.symbols)
	default:
		p.forest, err = r.chart.Parse(s.symbols)
	}
	if err != nil {
		return nil, r.model.explain(err, s)
	}
	if p.forest == nil || r.wanted == needForest && p.Ambiguous() {
		return p, nil
	}
	switch size := p.forest.Smallest(); {
	case r.wanted == needTrees && size > r.model.mostRules():
		return nil, limit.Memory("the parse tree", r.model.Limits.Memory)
	case !p.Ambiguous() && size <= 2*int64(p.forest.Len()):
		p.tree, p.forest = p.First(), nil // a tree is the cheaper to translate
	}
	return p, nil
}

// mostRules returns how many rules a tree may have and still fit in memory.
func (m *Model) mostRules() int64 { return min(m.Limits.Memory/64, 1<<28) }

// Parse returns the parses of a text. Its error may be a *Rejection.
func (m *Model) Parse(text string, method Method) (*Parses, error) {
	return m.parse(needTrees, text, method)
}

// Count returns the number of parses of a text, or nil if there is no end to them.
func (m *Model) Count(text string, method Method) (*big.Int, error) {
	parses, err := m.parse(needForest, text, method)
	if err != nil {
		return nil, err
	}
	return parses.Count()
}

func (m *Model) parse(wanted need, text string, method Method) (*Parses, error) {
	if m.Spec.Grammar == nil {
		return nil, m.refuse("a spec of kind %s has no rules to parse with; trace shows its run, and convert --to grammar makes a grammar", m.Spec.Kind)
	}
	if err := cmp.Or(m.checkMethod(method), m.needParser(method)); err != nil {
		return nil, err
	}
	newParser, err := m.parserThatFinds(wanted, method.Parser)
	if err != nil {
		return nil, err
	}
	return newParser()([]byte(text))
}
