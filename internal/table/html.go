package table

import (
	"bufio"
	"fmt"
	"html"
	"strings"

	"example.com/workbench/internal/markup"
)

// Stylesheet is the CSS for tables in HTML.
const Stylesheet = `table.workbench { border-collapse: collapse; border-block: 2px solid; margin: 1em 0 }
.workbench caption { font-weight: bold; padding-bottom: .4em; text-align: left }
.workbench th, .workbench td { border: 1px solid #ccc; padding: .2em .6em; text-align: left; vertical-align: top; white-space: pre-wrap }
.workbench th[colspan] { text-align: center }
.workbench .flush { text-align: right }
.workbench .marked { background: #fde3e1; color: #a11208; font-weight: bold }
`

type htmlEncoder struct {
	w      *bufio.Writer
	styled bool // the table brings its encoding and stylesheet
}

// BareHTML returns the table for a page that has the Stylesheet already.
func (t *Table) BareHTML() string {
	var b strings.Builder
	w := bufio.NewWriter(&b)
	encode(&htmlEncoder{w: w}, t)
	_ = w.Flush() // a Builder does not fail
	return b.String()
}

func htmlLines(lines []string) string {
	for i, line := range lines {
		lines[i] = strings.ReplaceAll(html.EscapeString(line), "&#39;", "'")
	}
	return strings.Join(lines, "<br/>")
}

func (e *htmlEncoder) begin(t *Table) {
	if e.styled {
		e.w.WriteString("<meta charset=\"utf-8\"/>\n<style>\n" + Stylesheet + "</style>\n")
	}
	e.w.WriteString("<table class=\"workbench\">\n")
	if t.Title != "" {
		fmt.Fprintf(e.w, "<caption>%s</caption>\n", htmlLines(markup.Lines(t.Title)))
	}
	e.w.WriteString("<thead>\n")
	if len(t.Groups) > 0 {
		e.w.WriteString("<tr>")
		for _, span := range t.spans(0, len(t.Columns)) {
			fmt.Fprintf(e.w, `<th colspan="%d">%s</th>`, span.To-span.From, html.EscapeString(span.Title))
		}
		e.w.WriteString("</tr>\n")
	}
	e.cells("th", t.header())
	e.w.WriteString("</thead>\n<tbody>\n")
}

func (e *htmlEncoder) row(cells []Cell) { e.cells("td", cells) }

func (e *htmlEncoder) cells(tag string, cells []Cell) {
	e.w.WriteString("<tr>")
	for _, cell := range cells {
		class := ""
		switch {
		case cell.Marked && cell.Style == Flush:
			class = ` class="flush marked"`
		case cell.Marked:
			class = ` class="marked"`
		case cell.Style == Flush:
			class = ` class="flush"`
		}
		for _, part := range [...]string{"<", tag, class, ">", htmlLines(cell.lines()), "</", tag, ">"} {
			e.w.WriteString(part)
		}
	}
	e.w.WriteString("</tr>\n")
}

func (e *htmlEncoder) end(t *Table) {
	e.w.WriteString("</tbody>\n</table>\n")
	for _, note := range t.Notes {
		fmt.Fprintf(e.w, "<p>%s</p>\n", htmlLines(markup.Lines(note)))
	}
}
