// Package table holds tabular results and writes them in every format.
package table

import (
	"slices"
	"strings"

	"example.com/workbench/internal/markup"
)

// A Table is a titled grid. Every row has a cell for each column.
type Table struct {
	Title   string
	Columns []string
	Groups  []Group // headings above runs of columns, such as ACTION and GOTO
	Rows    [][]Cell
	Notes   []string // sentences that go under the table
	Hint    string   // what to type next; it is no part of the table, so no format writes it
}

// A Group is a heading over the columns From up to, but not including, To.
type Group struct {
	Title    string
	From, To int
}

// A Cell is a string or a set of strings.
type Cell struct {
	Text    string
	Members []string
	Style   Style
	Marked  bool // a conflict or a wrong answer: it stands out
}

// Style says what a cell holds and how it is set.
type Style uint8

// The styles of cell. The last three are sets, and arrays in JSON.
const (
	Plain   Style = iota
	Flush         // text set flush right, as the remaining input of a trace is
	Braced        // a set written { a, b }
	Listed        // a set written a, b
	Stacked       // a set written a member to a line
)

// Text returns a cell that holds a string.
func Text(text string) Cell { return Cell{Text: text} }

// Set returns a cell that holds a set, in one of the styles for sets.
func Set(style Style, members ...string) Cell { return Cell{Members: members, Style: style} }

// IsSet reports whether the cell holds a set.
func (c Cell) IsSet() bool { return c.Style >= Braced }

// Add appends a row of plain cells.
func (t *Table) Add(texts ...string) {
	row := make([]Cell, len(texts))
	for i, text := range texts {
		row[i] = Text(text)
	}
	t.Rows = append(t.Rows, row)
}

// String returns the cell as it is written, before any escaping.
func (c Cell) String() string {
	switch {
	case !c.IsSet():
		return c.Text
	case c.Style == Stacked:
		return strings.Join(c.Members, "\n")
	case c.Style == Listed:
		return c.list()
	case len(c.Members) == 0:
		return "{ }"
	}
	return "{ " + c.list() + " }"
}

// list joins the members with commas, and quotes those that would be lost among them.
func (c Cell) list() string {
	if len(c.Members) == 1 && c.Members[0] != "," {
		return markup.Visible(c.Members[0])
	}
	members := slices.Clone(c.Members)
	for i, member := range members {
		if members[i] = markup.Visible(member); member == "," {
			members[i] = "','"
		}
	}
	return strings.Join(members, ", ")
}

// lines returns what a reader sees of the cell: nothing if it is empty.
func (c Cell) lines() []string {
	if text := c.String(); text != "" {
		return markup.Lines(text)
	}
	return nil
}

// spans returns the groups, with untitled ones for the columns from up to to that have none.
func (t *Table) spans(from, to int) []Group {
	var spans []Group
	for from < to {
		span := Group{From: from, To: from + 1}
		for _, group := range t.Groups {
			if group.From <= from && from < group.To {
				span.Title, span.To = markup.Visible(group.Title), min(group.To, to)
			}
		}
		spans, from = append(spans, span), span.To
	}
	return spans
}

// header returns the columns' names as a row.
func (t *Table) header() []Cell {
	row := make([]Cell, len(t.Columns))
	for i, name := range t.Columns {
		row[i] = Text(markup.Visible(name))
	}
	return row
}

// widths returns the widest line of each column, where show gives a cell's
// lines, and whether any cell has several.
func (t *Table) widths(show func(Cell) []string) (widths []int, tall bool) {
	widths = make([]int, len(t.Columns))
	for _, row := range append([][]Cell{t.header()}, t.Rows...) {
		for i, cell := range row {
			lines := show(cell)
			tall = tall || len(lines) > 1
			for _, line := range lines {
				widths[i] = max(widths[i], markup.Width(line))
			}
		}
	}
	return widths, tall
}
