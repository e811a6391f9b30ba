package table

import (
	"bufio"
	"fmt"
	"strings"

	"example.com/workbench/internal/markup"
)

// widestPadding keeps one long cell from padding every row of the source.
const widestPadding = 60

type markdownEncoder struct {
	w      *bufio.Writer
	widths []int
}

func markdownCell(c Cell) string {
	lines := c.lines()
	for i, line := range lines {
		lines[i] = markup.Markdown(line)
	}
	text := strings.Join(lines, "<br>")
	switch {
	case c.Marked && text == "":
		return "**(!)**"
	case c.Marked:
		return "**" + strings.TrimSpace(text) + "**"
	}
	return text
}

func (e *markdownEncoder) begin(t *Table) {
	e.widths, _ = t.widths(func(c Cell) []string { return []string{markdownCell(c)} })
	if t.Title != "" {
		fmt.Fprintf(e.w, "**%s**\n\n", markup.Markdown(strings.TrimSpace(markup.Visible(t.Title))))
	}
	e.groups(t)
	for i, width := range e.widths {
		e.widths[i] = min(max(width, 3), widestPadding)
	}
	e.row(t.header())
	for i, width := range e.widths {
		last := "-"
		if len(t.Rows) > 0 && t.Rows[0][i].Style == Flush {
			last = ":"
		}
		e.w.WriteString("| " + strings.Repeat("-", width-1) + last + " ")
	}
	e.w.WriteString("|\n")
}

// groups names the groups in a line, since a Markdown table has just one row of headings.
func (e *markdownEncoder) groups(t *Table) {
	var parts []string
	header := t.header()
	for _, span := range t.spans(0, len(t.Columns)) {
		columns := "column " + markdownCell(header[span.From])
		if span.To-span.From > 1 {
			columns = "columns " + markdownCell(header[span.From]) + " to " + markdownCell(header[span.To-1])
		}
		if span.Title != "" {
			parts = append(parts, "**"+markup.Markdown(span.Title)+"**: "+columns)
		}
	}
	if len(parts) > 0 {
		e.w.WriteString(strings.Join(parts, "; ") + "\n\n")
	}
}

func (e *markdownEncoder) row(cells []Cell) {
	for i, cell := range cells {
		text := markdownCell(cell)
		e.w.WriteString("| ")
		e.w.WriteString(text)
		e.w.WriteString(spaces(max(e.widths[i]-markup.Width(text), 0) + 1))
	}
	e.w.WriteString("|\n")
}

func (e *markdownEncoder) end(t *Table) {
	for _, note := range t.Notes {
		e.w.WriteString("\n")
		for _, line := range markup.Lines(note) {
			e.w.WriteString(markup.MarkdownParagraph(line) + "\n")
		}
	}
}
