// Package table holds tabular results and writes them in every format.
package table

// A Table is a titled grid. Every row has a cell for each column.
type Table struct {
	Title   string
	Columns []string
	Groups  []Group // headings above runs of columns, such as ACTION and GOTO
	Rows    [][]Cell
	Notes   []string // sentences that go under the table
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
