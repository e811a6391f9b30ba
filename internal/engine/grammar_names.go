package engine

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse/ll"
	"example.com/workbench/formal/parse/lr"
	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/markup"
)

// A namer writes the symbols of a grammar where the end marker and ε may stand
// beside them. A terminal that could be taken for one of those, or for a
// nonterminal, is quoted.
type namer struct {
	g      *grammar.Grammar
	end    string
	quoted map[grammar.Symbol]string
}

func (m *Model) namer(endMarker string) namer {
	n := namer{m.Spec.Grammar, cmp.Or(endMarker, "$"), map[grammar.Symbol]string{}}
	taken := map[string]bool{n.end: true, "ε": true}
	for _, name := range n.g.Nonterminals {
		taken[name] = true
	}
	for i, terminal := range n.g.Terminals {
		if taken[terminal.Name] {
			n.quoted[grammar.T(i)] = "'" + terminal.Name + "'"
		}
	}
	if i := slices.Index(n.g.Nonterminals, n.end); i >= 0 {
		n.quoted[grammar.N(i)] = "<" + n.end + ">"
	}
	return n
}

func (n namer) symbol(s grammar.Symbol) string {
	if s == n.g.End() {
		return n.end
	}
	if name, found := n.quoted[s]; found {
		return name
	}
	return n.g.Name(s)
}

// visible is symbol for use within a text, where a space or a line end would be lost.
func (n namer) visible(s grammar.Symbol) string { return markup.Visible(n.symbol(s)) }

// inProse is visible for use in a sentence, whose punctuation a symbol might be taken for.
func (n namer) inProse(s grammar.Symbol) string { return quotedIfAmong(n.visible(s), ",;.:") }

// lookaheads writes those of an item as the books do: a/b/$.
func (n namer) lookaheads(s grammar.TerminalSet) string {
	return strings.Join(lists.Map(slices.Collect(s.All()), n.lookahead), "/")
}

func (n namer) lookahead(s grammar.Symbol) string { return quotedIfAmong(n.visible(s), ",/") }

func quotedIfAmong(name, punctuation string) string {
	if strings.Trim(name, punctuation) == "" {
		return "'" + name + "'"
	}
	return name
}

func (n namer) set(s grammar.TerminalSet) []string {
	names := []string{}
	for a := range s.All() {
		names = append(names, n.symbol(a))
	}
	return names
}

// form writes a string of symbols with spaces between, and the empty one as ε.
func (n namer) form(symbols []grammar.Symbol) string {
	if len(symbols) == 0 {
		return "ε"
	}
	return strings.Join(lists.Map(symbols, n.visible), " ")
}

func (n namer) rule(i int32) string {
	return n.symbol(n.g.Rules[i].Left) + " -> " + n.form(n.g.Rules[i].Right)
}

func (n namer) rules(indices []int32) []string { return lists.Map(indices, n.rule) }

// action writes an entry of an LR table: s5, r2 or acc.
func (n namer) action(a lr.Action) string {
	switch a.Kind {
	case lr.Shift:
		return "s" + strconv.Itoa(int(a.To))
	case lr.Reduce:
		return "r" + strconv.Itoa(n.g.Number(int(a.Rule)))
	}
	return "acc"
}

func (n namer) llConflict(t *ll.Table, c ll.Conflict) string {
	return fmt.Sprintf("a conflict for %s on %s, between %s", n.symbol(c.Nonterminal), n.inProse(c.On),
		someOf(n.rules(t.Rules(c.Nonterminal, c.On))))
}

func (n namer) lrConflict(t *lr.Table, c lr.Conflict) string {
	return fmt.Sprintf("a conflict in state %d on %s, between %s", c.State, n.inProse(c.On),
		someOf(lists.Map(t.Rivals(c), func(item lr.Item) string { return t.FormatItem(item, n.visible) })))
}

// someOf joins rules or items, of which it shows only the first few.
func someOf(list []string) string {
	const most = 4
	if len(list) > most {
		list = append(list[:most-1:most-1], fmt.Sprintf("%d more", len(list)-most+1))
	}
	return strings.Join(list, " and ")
}

// counted writes a number of things.
func counted(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}
