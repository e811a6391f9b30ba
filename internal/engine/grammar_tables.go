package engine

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse/lr"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/table"
	"example.com/workbench/spec"
)

func grammarTables() []tableMaker {
	maker := func(name string, build func(*Model, namer, string) (*table.Table, error)) tableMaker {
		return tableMaker{name, func(m *Model, options TableOptions) (*table.Table, error) {
			method, err := m.methodOfTable(name, options)
			if err != nil {
				return nil, err
			}
			return build(m, m.namer(options.EndMarker), method)
		}}
	}
	makers := []tableMaker{maker("first-follow", (*Model).firstFollowTable), maker("ll1", (*Model).predictiveTable)}
	for _, method := range lrMethods {
		makers = append(makers, maker(method, (*Model).actionGotoTable))
	}
	return append(makers, maker("items", (*Model).itemsTable), maker("conflicts", (*Model).conflictsTable), maker("rules", (*Model).rulesTable))
}

// methodOfTable returns the parsing method that a table of the grammar shows, if it shows one.
func (m *Model) methodOfTable(name string, options TableOptions) (string, error) {
	if err := m.needGrammar(); err != nil {
		return "", err
	}
	parser, methods := options.Parser, append([]string{"ll1"}, lrMethods...)
	if parser == "auto" {
		parser = ""
	}
	switch {
	case name == "items":
		parser, methods = cmp.Or(parser, "lr0"), lrMethods
	case name == "conflicts":
		parser = cmp.Or(parser, "lalr")
	case !slices.Contains(methods, name):
		return "", nil
	case parser != "" && parser != name:
		return "", fmt.Errorf("table %s is for that method, so --parser %s does not apply; it is for items and conflicts", name, parser)
	default:
		return name, nil
	}
	if !slices.Contains(methods, parser) {
		return "", fmt.Errorf("table %s takes --parser %s, not %s", name, strings.Join(methods, ", "), parser)
	}
	return parser, nil
}

func (m *Model) firstFollowTable(n namer, _ string) (*table.Table, error) {
	t := &table.Table{Title: "FIRST and FOLLOW", Columns: []string{"nonterminal", "FIRST", "FOLLOW"}, Notes: n.quotingNotes()}
	sets, reachable := n.g.Sets(), n.g.Reachable()
	var unreached []grammar.Symbol
	for i := range n.g.Nonterminals {
		first := n.set(sets.First[i])
		if sets.Nullable[i] {
			first = append(first, "ε")
		}
		if !reachable[i] {
			unreached = append(unreached, grammar.N(i))
		}
		t.Rows = append(t.Rows, []table.Cell{table.Text(n.symbol(grammar.N(i))), table.Set(table.Braced, first...), table.Set(table.Braced, n.set(sets.Follow[i])...)})
		if err := limit.Check(); err != nil {
			return nil, err
		}
	}
	if len(unreached) > 0 {
		t.Notes = append(t.Notes, "FOLLOW comes from sentential forms, so it ignores the rules of what the start symbol does not reach: "+n.form(unreached)+".")
	}
	return t, nil
}

// newGrid starts a table with a column for each terminal, the end marker and some nonterminals.
func (m *Model) newGrid(n namer, title, key string, rows int, nonterminals []grammar.Symbol) (*table.Table, error) {
	t := &table.Table{Title: title, Columns: []string{key}}
	for a := range n.g.End() + 1 {
		t.Columns = append(t.Columns, n.symbol(a))
	}
	for _, a := range nonterminals {
		t.Columns = append(t.Columns, n.symbol(a))
	}
	if int64(rows)*int64(len(t.Columns)) > m.Limits.Memory/int64(2*unsafe.Sizeof(table.Cell{})) {
		return nil, limit.Memory(fmt.Sprintf("a table of %d rows and %d columns (--summary only counts)", rows, len(t.Columns)), m.Limits.Memory)
	}
	for range rows {
		t.Rows = append(t.Rows, slices.Repeat([]table.Cell{table.Set(table.Listed)}, len(t.Columns)))
	}
	return t, nil
}

// enter adds a member to a cell, which is a conflict if it has one already.
func enter(cell *table.Cell, member string) {
	cell.Members = append(cell.Members, member)
	cell.Marked = len(cell.Members) > 1
}

func (m *Model) predictiveTable(n namer, _ string) (*table.Table, error) {
	predictive, err := m.llTable()
	if err != nil {
		return nil, err
	}
	t, err := m.newGrid(n, "LL(1) table", "nonterminal", len(n.g.Nonterminals), nil)
	if err != nil {
		return nil, err
	}
	for i, row := range t.Rows {
		row[0] = table.Text(n.symbol(grammar.N(i)))
	}
	for i, rule := range n.g.Rules {
		text := n.rule(int32(i))
		for a := range predictive.Select(i).All() {
			cell := &t.Rows[rule.Left.Index()][1+a]
			cell.Style = table.Stacked
			enter(cell, text)
		}
	}
	if conflicts := len(predictive.Conflicts); conflicts > 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("The grammar is not LL(1): %s.", counted(conflicts, "conflict")))
		t.Hint = conflictsHint("ll1")
	}
	if len(n.g.Precedence) > 0 && len(predictive.Conflicts) > 0 {
		t.Notes = append(t.Notes, "Precedence settles only the conflicts of LR tables.")
	}
	t.Notes = slices.Concat(t.Notes, n.uselessNotes(), n.quotingNotes())
	return t, nil
}

func (m *Model) actionGotoTable(n namer, method string) (*table.Table, error) {
	automaton, err := m.lrTable(method)
	if err != nil {
		return nil, err
	}
	firstGoto := 2 + len(n.g.Terminals)
	var nonterminals []grammar.Symbol
	column := make([]int, len(n.g.Nonterminals))
	for i := range n.g.Nonterminals {
		if a := grammar.N(i); !n.g.Augmented || a != n.g.Start {
			column[i], nonterminals = firstGoto+len(nonterminals), append(nonterminals, a)
		}
	}
	t, err := m.newGrid(n, automaton.Method.String()+" table", "state", automaton.States(), nonterminals)
	if err != nil {
		return nil, err
	}
	t.Groups = []table.Group{{Title: "ACTION", From: 1, To: firstGoto}, {Title: "GOTO", From: firstGoto, To: len(t.Columns)}}
	var actions []lr.Action
	for s, row := range t.Rows {
		row[0] = table.Text(strconv.Itoa(s))
		for a := range n.g.End() + 1 {
			actions = automaton.Actions(actions[:0], lr.State(s), a)
			for _, action := range actions {
				enter(&row[1+a], n.action(action))
			}
		}
		for _, transition := range automaton.Transitions(lr.State(s)) {
			if !transition.On.IsTerminal() {
				enter(&row[column[transition.On.Index()]], strconv.Itoa(int(transition.To)))
			}
		}
	}
	if len(automaton.Conflicts) > 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("The grammar is not %s: %s.", automaton.Method, conflictCounts(automaton.Counts())))
		t.Hint = conflictsHint(method)
	}
	t.Notes = slices.Concat(t.Notes, precedenceNotes(automaton), n.uselessNotes(), n.quotingNotes())
	return t, nil
}

func (m *Model) itemsTable(n namer, method string) (*table.Table, error) {
	automaton, err := m.lrTable(method)
	if err != nil {
		return nil, err
	}
	kind := automaton.Method
	if kind == lr.SLR {
		kind = lr.LR0
	}
	t := &table.Table{Title: "Sets of " + kind.String() + " items", Columns: []string{"state", "items", "gotos"}}
	for s := range lr.State(automaton.States()) {
		var items, gotos []string
		listed := map[grammar.Symbol]bool{}
		for _, item := range automaton.Items(s) {
			text := automaton.FormatItem(item, n.visible)
			if item.Lookaheads != nil {
				text += ", " + n.lookaheads(item.Lookaheads)
			}
			items = append(items, text)
			if rest := automaton.Augmented().Rules[item.Rule].Right[item.Dot:]; len(rest) > 0 && !listed[rest[0]] {
				listed[rest[0]] = true
				if to, found := automaton.Goto(s, rest[0]); found {
					gotos = append(gotos, fmt.Sprintf("%s: %d", n.visible(rest[0]), to))
				}
			}
		}
		t.Rows = append(t.Rows, []table.Cell{table.Text(strconv.Itoa(int(s))), table.Set(table.Stacked, items...), table.Set(table.Stacked, gotos...)})
		if err := limit.Check(); err != nil {
			return nil, err
		}
	}
	if automaton.Settled > 0 {
		t.Notes = []string{"The shifts that precedence rules out are not among the gotos."}
	}
	t.Notes = append(t.Notes, n.uselessNotes()...)
	return t, nil
}

func (m *Model) rulesTable(n namer, _ string) (*table.Table, error) {
	t := &table.Table{Title: "Rules", Columns: []string{"number", "rule"}}
	printer := spec.NewPrinter(m.Spec)
	if m.Spec.Kind != spec.Grammar {
		t.Columns = append(t.Columns, "with its translation")
	}
	for i, rule := range n.g.Rules {
		row := []string{strconv.Itoa(n.g.Number(i)), n.rule(int32(i))}
		if rule.Prec != "" {
			row[1] += " %prec " + rule.Prec
		}
		t.Add(append(row, printer.Rule(i))[:len(t.Columns)]...)
	}
	return t, nil
}

func conflictCounts(shiftReduce, reduceReduce int) string {
	var parts []string
	if shiftReduce > 0 {
		parts = append(parts, counted(shiftReduce, "shift/reduce conflict"))
	}
	if reduceReduce > 0 {
		parts = append(parts, counted(reduceReduce, "reduce/reduce conflict"))
	}
	return cmp.Or(strings.Join(parts, " and "), "no conflicts")
}

func precedenceNotes(t *lr.Table) []string {
	var notes []string
	if t.Settled > 0 {
		notes = append(notes, "Precedence has settled "+counted(t.Settled, "cell")+".")
	}
	if t.MayLoop && len(t.Conflicts) == 0 {
		notes = append(notes, "It may make the parser reduce for ever on some inputs, which are rejected.")
	}
	return notes
}

// uselessNotes names the rules that a parsing table leaves out.
func (n namer) uselessNotes() []string {
	var useless []string
	for i, useful := range n.g.UsefulRules() {
		if !useful {
			useless = append(useless, n.rule(int32(i)))
		}
	}
	switch len(useless) {
	case len(n.g.Rules):
		return []string{"The language is empty, so no rule takes part."}
	case 0:
		return nil
	}
	return []string{"Left out, since no sentence uses them: " + someOf(useless) + "."}
}

func (n namer) quotingNotes() []string {
	if !slices.Contains(n.g.Terminals.Names(), n.end) {
		return nil
	}
	return []string{fmt.Sprintf("'%s' is the terminal and %[1]s the end marker.", n.end)}
}
