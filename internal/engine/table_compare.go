package engine

// What --compare has to know of each table: how its cells may be written, and
// whether its rows are states that a student may name as they like.

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/marking"
	"example.com/workbench/internal/markup"
	"example.com/workbench/internal/table"
	"example.com/workbench/spec"
)

// Compare marks a table that was made by hand, as CSV, Markdown or JSON. It returns a
// table with a row for each wrong or missing cell, and so none if all is right.
func (m *Model) Compare(name string, options TableOptions, handMade spec.Source) (*table.Table, error) {
	right, err := m.Table(name, options)
	if err != nil {
		return nil, err
	}
	key := &marking.Key{Table: right}
	switch {
	case name == "first-follow":
		m.namer(options.EndMarker).markSets(key)
	case name == "ll1":
		m.namer(options.EndMarker).markPredictions(key)
	case slices.Contains(lrMethods, name):
		m.namer(options.EndMarker).markActions(key)
	case name == "items":
		m.namer(options.EndMarker).markItems(key, options.Parser == "lalr" || options.Parser == "lr1")
	case name == "conflicts" || !hasDistinctRows(right):
		return nil, fmt.Errorf("table %s cannot be compared, since its first column does not tell its rows apart", name)
	default:
		markPlainly(key)
	}
	switch name {
	case "subset":
		markSubsets(key)
	case "partition":
		markPartitions(key)
	}
	mistakes, ok := key.Mark(handMade.Text)
	if !ok {
		hint := "save it as CSV or Markdown, with a row of headings like: " + shorten(strings.Join(right.Columns, ", "), 100)
		return nil, handMade.Diagnose(spec.Fault, spec.Position{}, "no row has the headings of this table", hint)
	}
	return mistakes, nil
}

func hasDistinctRows(t *table.Table) bool {
	seen := map[string]bool{}
	for _, row := range t.Rows {
		seen[row[0].String()] = true
	}
	return len(seen) == len(t.Rows)
}

// endSpellings lets any of the usual end markers stand for the one in use, unless it is a symbol.
func (n namer) endSpellings() map[string]string {
	spellings := map[string]string{}
	for _, marker := range []string{"$", "#", "⊣", "$end", "EOF", "eof"} {
		if !slices.Contains(n.g.Terminals.Names(), marker) {
			spellings[marker] = n.end
		}
	}
	return spellings
}

// terminals returns the ways to write the terminals and the end marker.
func (n namer) terminals() (symbols marking.Vocabulary) {
	for a := range n.g.End() + 1 {
		symbols.Add(n.symbol(a), n.visible(a))
	}
	for a := range n.g.End() {
		symbols.Add(n.symbol(a), "'"+n.symbol(a)+"'", `"`+n.symbol(a)+`"`)
	}
	for spelling := range n.endSpellings() {
		symbols.Add(n.end, spelling)
	}
	return symbols
}

func (n namer) markSets(key *marking.Key) {
	symbols := n.terminals()
	symbols.Add("ε", marking.Epsilons()...)
	key.Unmarked = n.g.Terminals.Names() // some books list FIRST of these too
	key.Read = func(_ string, _ int, text string) []string { return symbols.Symbols(text) }
}

// rightSides returns the ways to write the right side of a rule.
func (n namer) rightSides(rule grammar.Rule) []string {
	if len(rule.Right) == 0 {
		return marking.Epsilons()
	}
	return []string{n.form(rule.Right)}
}

// markPredictions takes a rule in full, by its right side alone, or by its number.
func (n namer) markPredictions(key *marking.Key) {
	rulesOf := map[string]*marking.Vocabulary{}
	for i, rules := range n.g.RulesOf() {
		v, left := &marking.Vocabulary{}, n.symbol(grammar.N(i))
		for _, rule := range rules {
			for _, right := range n.rightSides(n.g.Rules[rule]) {
				v.AddRule(n.rule(int32(rule)), left+"->"+right, "->"+right, right)
			}
		}
		for _, rule := range rules {
			number := strconv.Itoa(n.g.Number(rule))
			v.AddRule(n.rule(int32(rule)), number, "("+number+")", "r"+number, "("+number+")"+n.rule(int32(rule)))
		}
		rulesOf[left] = v
	}
	key.Spellings, key.SymbolColumns = n.endSpellings(), true
	key.Read = func(row string, _ int, text string) []string {
		// The entries for recovering from errors are no part of the table.
		return slices.DeleteFunc(cmp.Or(rulesOf[row], &marking.Vocabulary{}).Rules(text), func(s string) bool { return s == "synch" })
	}
}

var (
	stateName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?i:state|[isq])?[ _]*0*(\d+)(?:\.0)?:?$`) })
	lrEntry   = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(?i)(?:(acc(?:ept)?|接受)|(?:s|shift)[ _]*\(?[iq]?0*(\d+)\)?|(?:r|reduce)[ _]*\(?0*(\d+)\)?|(?:goto|[giq])?[ _]*0*(\d+)(?:\.0)?)[\s,;/|]*`)
	})
)

// stateNumber reads 5, I5 or state 5.
func stateNumber(text string) string {
	if match := stateName().FindStringSubmatch(text); match != nil {
		return match[1]
	}
	return text
}

func (n namer) markActions(key *marking.Key) {
	var written marking.Vocabulary // of reductions that are given by their rule
	for i, rule := range n.g.Rules {
		for _, right := range n.rightSides(rule) {
			text := n.symbol(rule.Left) + "->" + right
			written.AddRule("r"+strconv.Itoa(n.g.Number(i)), text, "r"+text, "r("+text+")", "reduce"+text, "reduceby"+text)
		}
	}
	firstGoto := 2 + len(n.g.Terminals)
	key.Spellings, key.SymbolColumns, key.Name = n.endSpellings(), true, stateNumber
	key.Read = func(_ string, column int, text string) []string {
		var members []string
		for _, entry := range written.Rules(text) {
			members = append(members, readActions(entry, column >= firstGoto)...)
		}
		return members
	}
	key.Target = func(column int, member string) (before, state string, ok bool) {
		if column >= firstGoto {
			return "", member, true
		}
		state, ok = strings.CutPrefix(member, "s")
		return "s", state, ok
	}
}

// readActions reads entries such as s5/r2. What it cannot read stays as it is, and so is wrong.
func readActions(text string, isGoto bool) []string {
	var members []string
	for text != "" {
		match := lrEntry().FindStringSubmatch(text)
		switch {
		case match == nil:
			return append(members, text)
		case match[1] != "" || match[3] == "0":
			members = append(members, "acc")
		case match[2] != "" && !isGoto:
			members = append(members, "s"+match[2])
		case match[3] != "":
			members = append(members, "r"+match[3])
		default:
			members = append(members, match[2]+match[4])
		}
		text = text[len(match[0]):]
	}
	return members
}

func (n namer) markItems(key *marking.Key, withLookaheads bool) {
	const itemColumn, gotoColumn = 1, 2
	var items marking.Items
	var symbols marking.Vocabulary
	if withLookaheads {
		items.Lookaheads = n.terminals()
	}
	for _, row := range key.Rows {
		for _, member := range row[gotoColumn].Members {
			symbols.Add(member)
		}
		for _, item := range row[itemColumn].Members {
			items.Add(item)
		}
	}
	key.Name = stateNumber
	key.Target = func(column int, member string) (before, state string, ok bool) {
		at := strings.LastIndex(member, ":")
		return strings.TrimSpace(member[:max(at, 0)]) + ": ", stateNumber(strings.TrimSpace(member[at+1:])), column == gotoColumn && at > 0
	}
	key.Read = func(_ string, column int, text string) []string {
		if column == itemColumn {
			return items.Read(text)
		}
		gotos := symbols.Rules(text)
		for i, member := range gotos {
			if before, state, ok := key.Target(column, member); ok {
				gotos[i] = before + state
			}
		}
		return gotos
	}
}

// markPlainly compares sets member by member, and text apart from its spaces.
func markPlainly(key *marking.Key) {
	readers := make([]func(string) []string, len(key.Columns))
	for c := range key.Columns {
		var symbols, texts marking.Vocabulary
		readers[c] = texts.Rules
		areSymbols := true
		for _, row := range key.Rows {
			for _, member := range row[c].Members {
				symbols.Add(member, markup.Visible(member), "'"+member+"'")
				texts.AddRule(member, member)
			}
			for line := range strings.Lines(row[c].Text) {
				texts.AddRule(strings.TrimSpace(line), line)
			}
			areSymbols = areSymbols && row[c].IsSet() && !slices.ContainsFunc(row[c].Members, func(s string) bool { return strings.Contains(s, " ") })
		}
		if areSymbols {
			readers[c] = symbols.Symbols
		}
	}
	key.Optional = []string{"role", "why", "with its translation"}
	key.Read = func(_ string, c int, text string) []string { return readers[c](text) }
	if slices.Contains(key.Columns, "role") {
		// The books mark the start state with an arrow and a final one with a star.
		key.Name = func(text string) string {
			return cmp.Or(strings.TrimLeft(strings.TrimPrefix(text, "->"), "→* "), text)
		}
	}
}

// markSubsets lets the new states have any names. They stand in the columns after the sets.
func markSubsets(key *marking.Key) {
	key.Spellings = map[string]string{}
	for _, symbol := range key.Columns[2:] {
		key.Spellings["I"+symbol] = symbol
	}
	key.Target = func(column int, member string) (before, state string, ok bool) {
		return "", member, column > 1 && (column < len(key.Columns)-1 || key.Columns[column] != "role")
	}
}

func markPartitions(key *marking.Key) {
	const groupColumn = 1
	var groups marking.Vocabulary
	for _, row := range key.Rows {
		for _, group := range row[groupColumn].Members {
			groups.AddGroup(group)
		}
	}
	others := key.Read
	key.Read = func(row string, column int, text string) []string {
		if column == groupColumn {
			return groups.Groups(text)
		}
		return others(row, column, text)
	}
}
