package engine

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/workbench/internal/table"
)

// A TableSummary is the size of a parsing table, and the conflicts that precedence
// leaves in it. For an LL(1) table, States counts the rows, and ReduceReduce
// the rules that share a cell with an earlier one.
type TableSummary struct {
	Method       string `json:"method"`
	States       int    `json:"states"`
	ShiftReduce  int    `json:"shift_reduce"`
	ReduceReduce int    `json:"reduce_reduce"`
	Settled      int    `json:"settled"` // the cells that precedence changed
}

// TableSummary counts what the named table would show, without making that table.
func (m *Model) TableSummary(name string, options TableOptions) (*TableSummary, error) {
	if err := oneOf("table", name, Tables()); err != nil {
		return nil, err
	}
	method, err := m.methodOfTable(name, options)
	switch {
	case method == "ll1":
		return m.llSummary()
	case method == "" && (err == nil || !isGrammarTable(name)):
		return nil, fmt.Errorf("table %s has no summary; ll1, lr0, slr, lalr, lr1, items and conflicts have", name)
	case err != nil:
		return nil, err
	}
	t, err := m.lrTable(method)
	if err != nil {
		return nil, err
	}
	s := &TableSummary{Method: t.Method.String(), States: t.States(), Settled: t.Settled}
	s.ShiftReduce, s.ReduceReduce = t.Counts()
	return s, nil
}

func isGrammarTable(name string) bool {
	return slices.ContainsFunc(grammarTables(), func(t tableMaker) bool { return t.name == name })
}

func (m *Model) llSummary() (*TableSummary, error) {
	t, err := m.llTable()
	if err != nil {
		return nil, err
	}
	s := &TableSummary{Method: "LL(1)", States: len(t.Grammar.Nonterminals)}
	for _, c := range t.Conflicts {
		s.ReduceReduce += len(t.Rules(c.Nonterminal, c.On)) - 1
	}
	return s, nil
}

// String writes the summary as a line for people.
func (s *TableSummary) String() string {
	if s.Method == "LL(1)" {
		conflicts := "no conflicts"
		if s.ReduceReduce > 0 {
			conflicts = counted(s.ReduceReduce, "conflict")
		}
		return fmt.Sprintf("LL(1): %s, %s", counted(s.States, "nonterminal"), conflicts)
	}
	line := fmt.Sprintf("%s: %s, %s", s.Method, counted(s.States, "state"), conflictCounts(s.ShiftReduce, s.ReduceReduce))
	if s.Settled > 0 {
		line += "; precedence has settled " + counted(s.Settled, "cell")
	}
	return line
}

// Table returns the summary as a table of one row.
func (s *TableSummary) Table() *table.Table {
	t := &table.Table{Title: s.Method + " table", Columns: []string{"states", "shift_reduce", "reduce_reduce"}}
	t.Add(strconv.Itoa(s.States), strconv.Itoa(s.ShiftReduce), strconv.Itoa(s.ReduceReduce))
	return t
}
