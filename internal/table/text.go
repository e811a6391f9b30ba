package table

import (
	"bufio"
	"strings"
	"sync"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/pkg/twwidth"
	"github.com/olekukonko/tablewriter/tw"

	"example.com/workbench/internal/markup"
)

// largeTable is the number of cells past which rows are written directly, in
// the same frame: tablewriter keeps every cell and spends tens of microseconds on each.
const largeTable = 2000

const red, resetColour = "\x1b[1;31m", "\x1b[0m"

type textEncoder struct {
	w       *bufio.Writer
	colour  bool
	widths  []int
	ruled   bool   // rows have rules between them, since some take several lines
	rule    string // the rule between rows
	started bool
}

// textLines returns a cell's lines, with the mark that shows even without colour.
func textLines(c Cell) []string {
	lines := c.lines()
	switch {
	case c.Marked && len(lines) == 0:
		return []string{"(!)"}
	case c.Marked:
		lines[0] += " (!)"
	}
	return lines
}

// whole writes a table whose rows are all known.
func (e *textEncoder) whole(t *Table) error {
	if cells := len(t.Rows) * len(t.Columns); cells == 0 || cells > largeTable {
		encode(e, t)
		return nil
	}
	ignoreLocale()
	e.top(t)
	between := tw.Off
	if e.ruled {
		between = tw.On
	}
	grid := tablewriter.NewTable(e.w,
		tablewriter.WithHeaderAutoFormat(tw.Off), tablewriter.WithTrimSpace(tw.Off), tablewriter.WithTrimLine(tw.Off),
		tablewriter.WithHeaderAutoWrap(tw.WrapNone), tablewriter.WithRowAutoWrap(tw.WrapNone),
		tablewriter.WithRendition(tw.Rendition{
			Borders:  tw.Border{Left: tw.On, Right: tw.On, Top: tw.Off, Bottom: tw.On},
			Settings: tw.Settings{Separators: tw.Separators{BetweenRows: between}},
		}))
	grid.Header(e.blocks(t.header()))
	for _, row := range t.Rows {
		if err := grid.Append(e.blocks(row)); err != nil {
			return err
		}
	}
	if err := grid.Render(); err != nil {
		return err
	}
	e.notes(t)
	return nil
}

// ignoreLocale stops tablewriter from taking ε and → as wide where the locale is Chinese.
var ignoreLocale = sync.OnceFunc(func() { twwidth.SetEastAsian(false) })

// blocks returns each cell aligned in its column, with newlines between its lines.
func (e *textEncoder) blocks(cells []Cell) []string {
	blocks := make([]string, len(cells))
	for i, cell := range cells {
		lines := textLines(cell)
		for k, line := range lines {
			lines[k] = e.aligned(line, cell, e.widths[i])
		}
		if blocks[i] = strings.Join(lines, "\n"); len(lines) == 0 {
			blocks[i] = spaces(e.widths[i])
		}
	}
	return blocks
}

func (e *textEncoder) aligned(line string, cell Cell, width int) string {
	padding := spaces(width - markup.Width(line))
	if cell.Marked && e.colour {
		line = red + line + resetColour
	}
	if cell.Style == Flush {
		return padding + line
	}
	return line + padding
}

func spaces(n int) string { return strings.Repeat(" ", max(n, 0)) }

// top sizes the columns, and writes all that stands above their names.
func (e *textEncoder) top(t *Table) {
	e.widths, e.ruled = t.widths(textLines)
	if t.Title != "" {
		e.w.WriteString(markup.Visible(t.Title) + "\n")
	}
	if len(t.Groups) == 0 {
		e.w.WriteString(rule(e.widths, "┌", "┬", "┐"))
		return
	}
	var widths []int
	titles, under := "│", "├"
	for _, span := range t.spans(0, len(t.Columns)) {
		columns := e.widths[span.From:span.To]
		room := 3 * (len(columns) - 1)
		for _, width := range columns {
			room += width
		}
		spare := room - markup.Width(span.Title)
		columns[len(columns)-1] += max(-spare, 0)
		widths = append(widths, room+max(-spare, 0))
		titles += " " + spaces(spare/2) + span.Title + spaces(spare-spare/2) + " │"
		under += strings.TrimSuffix(rule(columns, "", "┬", "┼"), "\n")
	}
	e.w.WriteString(rule(widths, "┌", "┬", "┐") + titles + "\n" + strings.TrimSuffix(under, "┼") + "┤\n")
}

func rule(widths []int, left, middle, right string) string {
	parts := make([]string, len(widths))
	for i, width := range widths {
		parts[i] = strings.Repeat("─", width+2)
	}
	return left + strings.Join(parts, middle) + right + "\n"
}

func (e *textEncoder) begin(t *Table) {
	e.top(t)
	e.rule = rule(e.widths, "├", "┼", "┤")
	e.cells(t.header())
}

func (e *textEncoder) row(cells []Cell) {
	if e.ruled || !e.started {
		e.w.WriteString(e.rule)
	}
	e.started = true
	e.cells(cells)
}

func (e *textEncoder) cells(cells []Cell) {
	for k, height := 0, 1; k < height; k++ {
		for i, cell := range cells {
			e.w.WriteString("│ ")
			if lines := textLines(cell); k < len(lines) {
				height = max(height, len(lines))
				e.w.WriteString(e.aligned(lines[k], cell, e.widths[i]))
			} else {
				e.w.WriteString(spaces(e.widths[i]))
			}
			e.w.WriteByte(' ')
		}
		e.w.WriteString("│\n")
	}
}

func (e *textEncoder) end(t *Table) {
	e.w.WriteString(rule(e.widths, "└", "┴", "┘"))
	e.notes(t)
}

func (e *textEncoder) notes(t *Table) {
	for _, note := range t.Notes {
		e.w.WriteString(strings.Join(markup.Lines(note), "\n") + "\n")
	}
}
