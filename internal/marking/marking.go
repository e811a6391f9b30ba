// Package marking compares a table that was made by hand with the right one.
package marking

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/workbench/internal/table"
)

// A Key is the right table, and the ways in which a student may write it.
// Its first column names its rows.
type Key struct {
	*table.Table
	// Spellings lead from other ways to write a heading to that heading.
	Spellings map[string]string
	// SymbolColumns says that the headings are symbols. Then case counts in
	// them, and an entry under any other heading is a mistake.
	SymbolColumns bool
	// Optional are the headings of the columns that a student may leave out.
	Optional []string
	// Unmarked names the rows that a student may add, which are not looked at.
	Unmarked []string
	// Name returns the name of the row that a first cell stands for. It may be nil.
	Name func(text string) string
	// Read returns the members of a cell, spelt as in the key.
	Read func(row string, column int, text string) []string
	// Target is set if the rows are states, which a student may name freely.
	// It splits a member that leads to a state, such as s5, into s and 5.
	// The first row is then the start state.
	Target func(column int, member string) (before, state string, ok bool)
}

// A row is a row of either table, with the members of each cell sorted.
type row struct {
	name  string
	line  int
	texts []string // as typed
	cells [][]string
	stray []table.Cell // pairs of a heading that the key lacks and the text under it
}

// Mark returns a table of the mistakes in a text, which is CSV or Markdown. It
// returns false if the text has no row that looks like the key's headings.
func (k *Key) Mark(text string) (mistakes *table.Table, ok bool) {
	layout, ok := k.findLayout(text)
	if !ok {
		return nil, false
	}
	m := &marker{Key: k, right: k.rightRows(), given: k.givenRows(layout)}
	for c := 1; c < len(k.Columns); c++ {
		if layout.columns[c] >= 0 || !slices.Contains(k.Optional, k.Columns[c]) {
			m.columns = append(m.columns, c)
		}
	}
	m.pair()
	mistakes = m.report()
	for _, i := range layout.others {
		if heading := layout.headings.cell(i); !k.SymbolColumns && heading != "" {
			mistakes.Notes = append(mistakes.Notes, "The column "+heading+" was not looked at.")
		}
	}
	return mistakes, true
}

func (k *Key) name(text string) string {
	if k.Name == nil {
		return plain(text)
	}
	return k.Name(plain(text))
}

func (k *Key) rightRows() []row {
	rows := make([]row, len(k.Rows))
	for i, cells := range k.Rows {
		rows[i] = row{name: k.name(cells[0].String()), cells: make([][]string, len(cells))}
		for c := 1; c < len(cells); c++ {
			if rows[i].cells[c] = sorted(cells[c].Members); !cells[c].IsSet() {
				rows[i].cells[c] = sorted(k.Read(rows[i].name, c, cells[c].Text))
			}
		}
	}
	return rows
}

func (k *Key) givenRows(l layout) []row {
	var rows []row
	names := map[string]bool{}
	for _, cells := range k.Rows {
		names[k.name(cells[0].String())] = true
	}
	for _, r := range l.rows {
		name := k.name(r.cell(l.columns[0]))
		filled := slices.ContainsFunc(slices.Concat(l.columns[1:], l.others), func(i int) bool { return r.cell(i) != "" })
		if slices.Equal(r.cells, l.headings.cells) || !names[name] && (!filled || slices.Contains(k.Unmarked, name)) {
			continue // the headings again, an empty row or a remark
		}
		// A row with no name goes on with the one above, as in a merged cell.
		if name != "" || len(rows) == 0 {
			rows = append(rows, row{name: name, line: r.line, texts: make([]string, len(l.columns)), cells: make([][]string, len(l.columns))})
		}
		last := &rows[len(rows)-1]
		for c := 1; c < len(l.columns); c++ {
			if text := strings.TrimSpace(strings.TrimSuffix(r.cell(l.columns[c]), "(!)")); text != "" {
				last.texts[c] = strings.TrimPrefix(last.texts[c]+"\n"+text, "\n")
			}
		}
		for _, i := range l.others {
			if k.SymbolColumns && !isNothing(r.cell(i)) {
				last.stray = append(last.stray, table.Text(l.headings.cell(i)), table.Text(r.cell(i)))
			}
		}
	}
	for _, r := range rows {
		for c, text := range r.texts {
			if text != "" {
				r.cells[c] = sorted(k.Read(r.name, c, text))
			}
		}
	}
	return rows
}

func sorted(members []string) []string {
	members = slices.Clone(members)
	slices.Sort(members)
	return slices.Compact(members)
}

// A marker pairs the rows of the two tables, and compares them.
type marker struct {
	*Key
	columns                []int // those that are compared
	right, given           []row
	rightNamed, givenNamed map[string]int
	givenOf, rightOf       []int // the partner of each row, or -1
	entered                map[string]bool
	unlisted               map[int]string // the names of states that the student leads to, but has no row for
}

// expected returns a cell of the key as the student would name its states.
func (m *marker) expected(q, column int) table.Cell {
	cell := m.Rows[q][column]
	if m.Target == nil {
		return cell
	}
	rename := func(member string) string {
		if before, state, ok := m.Target(column, member); ok {
			if target, found := m.rightNamed[state]; found {
				return before + m.givenName(target)
			}
		}
		return member
	}
	if !cell.IsSet() {
		cell = table.Set(table.Listed, m.right[q].cells[column]...)
	}
	cell.Members = slices.Clone(cell.Members)
	for i, member := range cell.Members {
		cell.Members[i] = rename(member)
	}
	return cell
}

// givenName returns the student's name for a row of the key. If they have no such row, it is
// the key's own name, which is marked if they use it for another.
func (m *marker) givenName(q int) string {
	if m.givenOf[q] >= 0 {
		return m.given[m.givenOf[q]].name
	}
	if name, found := m.unlisted[q]; found {
		return name
	}
	if _, used := m.givenNamed[m.right[q].name]; used {
		return m.right[q].name + "?"
	}
	return m.right[q].name
}

// isRight reports whether a cell of the student's row i is that of the key's row q.
func (m *marker) isRight(q, i, column int) bool {
	right, given := m.right[q].cells[column], m.given[i].cells[column]
	switch {
	case len(right) == 0 && len(given) == 0:
		return true
	case m.Target != nil:
		right = sorted(m.expected(q, column).Members)
	}
	// The second test is for a cell that can be read in several ways.
	return slices.Equal(right, given) || m.Target == nil && plain(m.Rows[q][column].String()) == plain(m.given[i].texts[column]) && len(right) > 0
}

func (m *marker) report() *table.Table {
	t := &table.Table{Columns: []string{"line", m.Columns[0], "column", "mistake", "found", "expected"}}
	add := func(line, name, column, mistake, found string, expected table.Cell) {
		t.Add(line, name, column, mistake, found)
		expected.Marked = false
		last := &t.Rows[len(t.Rows)-1]
		(*last)[4].Marked, *last = found != "", append(*last, expected)
	}
	for i, r := range m.given {
		line, q := strconv.Itoa(r.line), m.rightOf[i]
		if q < 0 {
			add(line, r.name, "", "extra row", "", table.Text(""))
			continue
		}
		for _, c := range m.columns {
			if !m.isRight(q, i, c) {
				add(line, r.name, m.Columns[c], mistakeIn(r.cells[c], m.right[q].cells[c]), r.texts[c], m.expected(q, c))
			}
		}
		for at := 0; at < len(r.stray); at += 2 {
			add(line, r.name, r.stray[at].Text, "no such column", r.stray[at+1].Text, table.Text(""))
		}
	}
	for q, r := range m.right {
		for _, c := range m.columns {
			if m.givenOf[q] < 0 && len(r.cells[c]) > 0 {
				add("", m.givenName(q), m.Columns[c], "missing row", "", m.expected(q, c))
			}
		}
	}
	switch t.Title = m.Title + ": "; len(t.Rows) {
	case 0:
		t.Title += "no mistakes"
	case 1:
		t.Title += "1 mistake"
	default:
		t.Title += fmt.Sprintf("%d mistakes", len(t.Rows))
	}
	t.Notes = m.renamingNotes()
	return t
}

func mistakeIn(given, right []string) string {
	switch {
	case len(given) == 0:
		return "missing"
	case len(right) == 0:
		return "should be empty"
	}
	return "wrong"
}

func (m *marker) renamingNotes() []string {
	const most = 20
	var pairs []string
	for i, q := range m.rightOf {
		if q >= 0 && m.given[i].name != m.right[q].name {
			pairs = append(pairs, m.given[i].name+" for "+m.right[q].name)
		}
	}
	if len(pairs) == 0 {
		return nil
	}
	if len(pairs) > most {
		pairs = append(pairs[:most], "and so on")
	}
	return []string{"The states go by their names in your table, which has " + strings.Join(pairs, ", ") + "."}
}
