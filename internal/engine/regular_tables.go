package engine

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/graph"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/markup"
	"example.com/workbench/internal/table"
	"example.com/workbench/spec"
)

func regularTables() []tableMaker {
	return []tableMaker{
		{"subset", func(m *Model, _ TableOptions) (*table.Table, error) { return m.fromSubsets(m.subsetTable) }},
		{"partition", func(m *Model, _ TableOptions) (*table.Table, error) { return m.fromSubsets(m.partitionTable) }},
		{"transitions", (*Model).transitionsTable},
	}
}

func (m *Model) fromSubsets(tabulate func(*subsetDFA) (*table.Table, error)) (*table.Table, error) {
	if m.Spec.Kind == spec.FST {
		return nil, m.refuse("this table is for automata, not transducers; convert --to deterministic --steps shows the sets of a transducer")
	}
	d, err := m.subsets()
	if err != nil {
		return nil, err
	}
	return tabulate(d)
}

// roomForCells refuses a table that would not fit in memory.
func (m *Model) roomForCells(rows, columns int) error {
	const cellBytes = 200 // with its text, as it is held and then written
	if int64(rows)*int64(columns)*cellBytes > m.Limits.Memory {
		return limit.Memory("the table", m.Limits.Memory)
	}
	return nil
}

// roleCell says whether a state is the start, and whether it is final.
func roleCell(start bool, final string) table.Cell {
	var roles []string
	if start {
		roles = append(roles, "start")
	}
	if final != "" {
		roles = append(roles, final)
	}
	return table.Set(table.Listed, roles...)
}

// accepts returns what a state accepts as: a lexer's token, final, or nothing.
func (d namedDFA) accepts(s automaton.State) string {
	switch {
	case !d.IsFinal(s):
		return ""
	case d.tokens != nil:
		return "token " + d.tokens[d.Accept[s]]
	}
	return "final"
}

// dfaTable has a row for each state. If about is not empty it heads a second column, which describe fills.
func (m *Model) dfaTable(title string, d namedDFA, about string, describe func(automaton.State) table.Cell) (*table.Table, error) {
	t := &table.Table{Title: title, Columns: []string{"state"}}
	if about != "" {
		t.Columns = append(t.Columns, about)
	}
	first := len(t.Columns)
	t.Columns = append(append(t.Columns, lists.Map(d.Alphabet.Names(), markup.Visible)...), "role")
	if err := m.roomForCells(d.Len(), len(t.Columns)); err != nil {
		return nil, err
	}
	for s := range automaton.State(d.Len()) {
		row := make([]table.Cell, len(t.Columns))
		row[0], row[len(row)-1] = table.Text(d.states[s]), roleCell(s == 0, d.accepts(s))
		if about != "" {
			row[1] = describe(s)
		}
		for _, arc := range d.Arcs(s) {
			row[first+int(arc.On)] = table.Text(d.states[arc.To])
		}
		t.Rows = append(t.Rows, row)
		if err := limit.Check(); err != nil {
			return nil, err
		}
	}
	return t, nil
}

func (m *Model) subsetTable(d *subsetDFA) (*table.Table, error) {
	t, err := m.dfaTable("The subset construction", d.namedDFA, "NFA states", func(s automaton.State) table.Cell {
		return table.Set(table.Braced, lists.Map(d.members(s), d.from.name)...)
	})
	if err == nil {
		t.Notes = []string{fmt.Sprintf("A is ε-closure({ %s }). The entry for a set T and a symbol a is ε-closure(move(T, a)), or blank if that is empty.", d.from.name(d.from.Start))}
	}
	return t, err
}

func (m *Model) partitionTable(subsets *subsetDFA) (*table.Table, error) {
	partial, own := subsets.withOwnNames()
	if err := m.roomToComplete(partial); err != nil {
		return nil, err
	}
	d := partial.withTrap(partial.Complete(), "trap")
	const nameBytes = 100
	rounds, ok := d.Rounds(int(m.Limits.Memory / nameBytes / int64(d.Len()*(1+len(d.Alphabet)))))
	if !ok {
		return nil, limit.Memory("the table", m.Limits.Memory)
	}
	t := &table.Table{Title: "Minimisation, round by round", Columns: []string{"round", "groups", "why"}}
	for i, groups := range rounds {
		why := []string{"final states and the rest"}
		if i > 0 {
			why = d.splits(rounds[i-1], groups)
		} else if d.tokens != nil {
			why = []string{"the states of each token, and the rest"}
		}
		t.Rows = append(t.Rows, []table.Cell{table.Text(strconv.Itoa(i)), table.Set(table.Listed, d.groupNames(groups)...), table.Set(table.Stacked, why...)})
	}
	t.Notes = []string{"No group splits any further. Each becomes a state of the minimal DFA."}
	if d.Len() > partial.Len() {
		t.Notes = append(t.Notes, fmt.Sprintf("The missing moves go to %s. Its group is left out of the minimal DFA, unless that is to be complete.", d.states[d.Len()-1]))
	}
	if !own {
		t.Notes = append(t.Notes, "The states are those of the subset construction.")
	} else if reached := newNameSource(d.states); len(subsets.from.states) > partial.Len() {
		unreached := slices.DeleteFunc(slices.Clone(subsets.from.states), func(name string) bool { return reached.taken[name] })
		t.Notes = append(t.Notes, "No input reaches "+setOf(unreached)+".")
	}
	return t, nil
}

// groupNames writes each group of a partition as a set.
func (d namedDFA) groupNames(groups []int32) []string {
	members := make([][]string, slices.Max(groups)+1)
	for s, group := range groups {
		members[group] = append(members[group], d.states[s])
	}
	return lists.Map(members, setOf)
}

// splits says, for each group that a round has split off, which symbol did it.
func (d namedDFA) splits(before, after []int32) (reasons []string) {
	firstOf, seen := map[int32]automaton.State{}, map[int32]bool{}
	for s := range automaton.State(d.Len()) {
		first, known := firstOf[before[s]]
		if !known {
			firstOf[before[s]] = s
		} else if !seen[after[s]] {
			for symbol, arc := range d.Arcs(s) {
				if other := d.Arcs(first)[symbol].To; before[other] != before[arc.To] {
					reasons = append(reasons, fmt.Sprintf("on %s, %s goes to %s but %s to %s", markup.Visible(d.Alphabet[symbol].Name), d.states[first], d.states[other], d.states[s], d.states[arc.To]))
					break
				}
			}
		}
		seen[after[s]] = true
	}
	return reasons
}

func (m *Model) transitionsTable(TableOptions) (*table.Table, error) {
	switch m.Spec.Kind {
	case spec.Lexer:
		d, err := m.leastDFA()
		if err != nil {
			return nil, err
		}
		return m.dfaTable("The scanner's DFA", d, "", nil)
	case spec.Regex:
		thompson, err := m.finiteMachine()
		if err != nil {
			return nil, err
		}
		return m.movesTable("Transitions of Thompson's NFA", thompson)
	}
	if m.Spec.Machine == nil {
		return nil, m.refuseAt(spec.Position{}, "convert --to pda, pdt or nfa makes a machine; table rules lists rules", "a spec of kind %s has no transitions", m.Spec.Kind)
	}
	return m.movesTable("Transitions", m.Spec.Machine)
}

// movesTable has a column for each thing that is read, and a row for each
// state, or for each state and top of a pushdown machine's stack.
func (m *Model) movesTable(title string, a *machine.Machine) (*table.Table, error) {
	hasStack := m.Spec.Kind == spec.PDA || m.Spec.Kind == spec.PDT
	stack := func(symbols []machine.StackSymbol) string {
		return spacedSymbols(lists.Map(symbols, func(s machine.StackSymbol) string { return a.Stack[s] }))
	}
	t := &table.Table{Title: title, Columns: []string{"state"}}
	if hasStack {
		t.Columns, t.Notes = append(t.Columns, "top"), []string{fmt.Sprintf("The stack starts as %s. The machine accepts by %s.", stack(a.StackStart), acceptanceName(a.Accept))}
	}
	first := len(t.Columns)
	reads, columnOf := readColumns(a)
	t.Columns = append(append(t.Columns, reads...), "role")
	movesOf, tops := make([][]int, len(a.States)), make([]graph.Numbering[string], len(a.States))
	for i, move := range a.Moves {
		movesOf[move.From] = append(movesOf[move.From], i)
	}
	for s, state := range a.States {
		base, final := len(t.Rows), ""
		if a.Final[s] {
			final = "final"
		}
		addRow := func(top string) {
			row := slices.Repeat([]table.Cell{table.Set(table.Listed)}, len(t.Columns))
			row[first-1] = table.Text(top)
			row[0], row[len(row)-1] = table.Text(state), roleCell(machine.State(s) == a.Start, final)
			t.Rows = append(t.Rows, row)
		}
		if len(movesOf[s]) == 0 {
			addRow("")
		}
		for _, i := range movesOf[s] {
			move, top := &a.Moves[i], stack(a.Moves[i].Pop)
			row := base + int(tops[s].Number(top))
			if row == len(t.Rows) {
				addRow(top)
			}
			cell, entry := &t.Rows[row][first+columnOf[i]], a.States[move.To]
			if hasStack {
				entry += ", " + stack(move.Push)
			}
			if len(move.Output) > 0 {
				entry += " => " + m.moveOutput(a, move)
			}
			if cell.Members = append(cell.Members, entry); m.Spec.Kind != spec.FA && m.Spec.Kind != spec.Regex {
				cell.Style = table.Stacked
			}
		}
		if err := m.roomForCells(len(t.Rows), len(t.Columns)); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// readColumns returns the terminals, then the longer strings that moves read,
// then ε if a move reads that; and for each move its column.
func readColumns(a *machine.Machine) (headings []string, columnOf []int) {
	var columns graph.Numbering[string]
	for _, t := range a.Input {
		columns.Number(spacedSymbols([]string{t.Name}))
	}
	columnOf = make([]int, len(a.Moves))
	for _, epsilon := range []bool{false, true} {
		for i, move := range a.Moves {
			if (len(move.Read) == 0) == epsilon {
				columnOf[i] = int(columns.Number(spacedSymbols(lists.Map(move.Read, func(t int32) string { return a.Input[t].Name }))))
			}
		}
	}
	return columns.Keys, columnOf
}

// spacedSymbols writes a string of symbols, and the empty one as ε.
func spacedSymbols(symbols []string) string {
	if len(symbols) == 0 {
		return "ε"
	}
	return strings.Join(lists.Map(symbols, func(symbol string) string {
		if symbol == "ε" {
			return "'ε'"
		}
		return markup.Visible(symbol)
	}), " ")
}

func (m *Model) moveOutput(a *machine.Machine, move *machine.Move) string {
	return spacedSymbols(lists.Map(move.Output, func(item alphabet.Item) string {
		switch item.Kind {
		case alphabet.ActionItem:
			return m.actionText(item.Action)
		case alphabet.CopyItem:
			t := move.Read[item.At]
			if occurrence := func(read []int32) int {
				return len(slices.DeleteFunc(slices.Clone(read), func(u int32) bool { return u != t }))
			}; occurrence(move.Read) > 1 {
				return a.Input[t].Name + strconv.Itoa(occurrence(move.Read[:item.At+1]))
			}
			return a.Input[t].Name
		}
		return item.Text
	}))
}
