package engine

// Phrases. A sentential form is a sentence of the grammar that has one more
// terminal and one more rule, A -> 'A', for each nonterminal A.

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/table"
	"example.com/workbench/spec"
)

// mostPhraseTrees is how many trees of an ambiguous form have their phrases listed.
const mostPhraseTrees = 4

// Phrases lists the phrases, the simple phrases and the handle of a sentence, or
// of a sentential form with nonterminals. Its error may be a *Rejection.
func (m *Model) Phrases(text string, method Method) (*table.Table, error) {
	// If the method applies at all, it gives the trees that the general parser does.
	if err := cmp.Or(m.needGrammar(), m.checkMethod(method), m.needParser(method)); err != nil {
		return nil, err
	}
	forest, form, err := m.parseForm(text, true)
	if IsRejection(err) {
		// What looked like the name of a nonterminal may have been the text of a token.
		if sentence, symbols, again := m.parseForm(text, false); again == nil {
			forest, form, err = sentence, symbols, nil
		}
	}
	if err != nil {
		return nil, err
	}
	if forest.Smallest() > m.mostRules() {
		return nil, limit.Memory("the parse tree", m.Limits.Memory)
	}
	t := &table.Table{Title: "Phrases of " + shorten(joinSymbols(form, " "), 70), Columns: []string{"kind", "phrases", "positions"}}
	if forest.Ambiguous() {
		t.Columns = slices.Insert(t.Columns, 0, "tree")
		t.Notes = []string{"The form is ambiguous, and each of its trees has phrases of its own."}
	}
	trees := 0
	for left := range forest.LeftParses() {
		if trees++; trees > mostPhraseTrees {
			t.Notes = append(t.Notes, fmt.Sprintf("It has more trees than these %d.", mostPhraseTrees))
			break
		}
		rows, err := m.phraseRows(phrasesOf(parse.FromLeft(forest.Grammar, left), len(m.Spec.Grammar.Rules)), form)
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			if forest.Ambiguous() {
				row = slices.Insert(row, 0, table.Text(strconv.Itoa(trees)))
			}
			t.Rows = append(t.Rows, row)
		}
	}
	return t, nil
}

// parseForm parses a text, in which nonterminals and tokens may stand by their
// names if byName. It also returns the text of each symbol.
func (m *Model) parseForm(text string, byName bool) (*parse.Forest, []string, error) {
	reader, tokenNamed := m, map[grammar.Symbol]grammar.Symbol{}
	if byName {
		var err error
		if reader, err = New(m.withNames(tokenNamed), m.Limits); err != nil {
			return nil, nil, err
		}
	}
	s, err := reader.scanText(text)
	if err != nil {
		return nil, nil, err
	}
	form := make([]string, len(s.tokens))
	for i, token := range s.tokens {
		form[i] = text[token.Start:token.End]
		if named, found := tokenNamed[s.symbols[i]]; found {
			s.symbols[i] = named
		}
	}
	parser, err := reader.generalParser()
	if err != nil {
		return nil, nil, err
	}
	forest, err := parser.NewChart().Parse(s.symbols)
	return forest, form, reader.explain(err, s)
}

// withNames returns the grammar of sentential forms. It fills tokenNamed, which
// leads from the terminal for a token's name to that token.
func (m *Model) withNames(tokenNamed map[grammar.Symbol]grammar.Symbol) *spec.Spec {
	g := *m.Spec.Grammar
	g.Terminals, g.Rules = slices.Clone(g.Terminals), slices.Clone(g.Rules)
	literal := map[string]bool{}
	for _, t := range g.Terminals {
		literal[t.Name] = literal[t.Name] || t.IsLiteral()
	}
	add := func(name string) grammar.Symbol {
		g.Terminals, literal[name] = append(g.Terminals, alphabet.Literal(name)), true
		return grammar.T(len(g.Terminals) - 1)
	}
	for i, name := range g.Nonterminals {
		if a := grammar.N(i); !literal[name] && (!g.Augmented || a != g.Start) {
			g.Rules = append(g.Rules, grammar.Rule{Left: a, Right: []grammar.Symbol{add(name)}})
		}
	}
	for i, t := range m.Spec.Grammar.Terminals {
		if t.IsToken() && !literal[t.Name] {
			tokenNamed[add(t.Name)] = grammar.T(i)
		}
	}
	s := m.Spec.Derive(spec.Grammar)
	s.Grammar, s.Source = &g, m.Spec.Source
	return s
}

// A phrase is the part of a form under a node of its tree. It is simple if the node's children are all leaves.
type phrase struct {
	from, to int
	simple   bool
}

// phrasesOf lists a tree's phrases from left to right, the longer first. A node
// with a rule past the grammar's own is a nonterminal that stands in the form.
func phrasesOf(tree *parse.Tree, ownRules int) []phrase {
	isLeaf := func(id parse.NodeID) bool {
		return tree.Nodes[id].Symbol.IsTerminal() || int(tree.Nodes[id].Rule) >= ownRules
	}
	var phrases []phrase
	var open []int
	at := 0
	for v := range tree.Walk() {
		if tree.Nodes[v.Node].Symbol.IsTerminal() {
			at++
		}
		if isLeaf(v.Node) || tree.Grammar.Augmented && v.Node == parse.Root {
			continue
		}
		if v.Done == 0 {
			if len(open) > 0 {
				phrases[open[len(open)-1]].simple = false
			}
			open, phrases = append(open, len(phrases)), append(phrases, phrase{from: at, simple: true})
		}
		if v.Done == tree.Arity(v.Node) {
			phrases[open[len(open)-1]].to, open = at, open[:len(open)-1]
		}
	}
	return phrases
}

func (m *Model) phraseRows(phrases []phrase, form []string) ([][]table.Cell, error) {
	size := int64(0)
	for _, p := range phrases {
		size += int64(p.to - p.from)
	}
	if size > m.Limits.Memory/256 {
		return nil, limit.Memory("the list of phrases", m.Limits.Memory)
	}
	simple := slices.DeleteFunc(slices.Clone(phrases), func(p phrase) bool { return !p.simple })
	return [][]table.Cell{
		phraseRow("phrases", phrases, form),
		phraseRow("simple phrases", simple, form),
		phraseRow("handle", simple[:min(1, len(simple))], form),
	}, nil
}

func phraseRow(kind string, phrases []phrase, form []string) []table.Cell {
	var texts, positions []string
	listed := map[string]bool{} // a chain of unit rules has one phrase
	for _, p := range phrases {
		position := fmt.Sprintf("%d-%d", p.from+1, p.to)
		switch p.to - p.from {
		case 0:
			position = fmt.Sprintf("before %d", p.from+1)
		case 1:
			position = strconv.Itoa(p.to)
		}
		if !listed[position] {
			listed[position] = true
			texts, positions = append(texts, joinSymbols(form[p.from:p.to], " ")), append(positions, position)
		}
	}
	style := table.Listed
	if all := strings.Join(texts, "  "); len(all) > 70 || strings.Contains(all, ",") {
		style = table.Stacked
	}
	return []table.Cell{table.Text(kind), table.Set(style, texts...), table.Set(style, positions...)}
}
