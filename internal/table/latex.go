package table

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"example.com/workbench/internal/markup"
)

// A table that is too wide for the page is set smaller. If that is not enough,
// one of a few columns has its long cells wrapped, and one of many is cut
// into bands, each of which repeats the first column.
const (
	pageWidth  = 345.0 // of the text in a 10-point article, in points
	fewColumns = 7
	fewLines   = 24 // a table of no more stays on one page, and lines up on LaTeX's first run
	boxWidth   = 2  // what the box around a marked cell adds, in characters
)

// A typeSize is a LaTeX size, with the points that a character and the gap beside a column take.
type typeSize struct {
	command        string
	character, gap float64
}

var typeSizes = [...]typeSize{{"", 5, 6}, {`\small`, 4.6, 4}, {`\footnotesize`, 4.25, 3}}

func (s typeSize) width(columns ...int) float64 {
	total := 0.0
	for _, characters := range columns {
		total += float64(characters)*s.character + 2*s.gap
	}
	return total
}

type latexEncoder struct {
	w        *bufio.Writer
	size     typeSize
	widths   []int
	wrapAt   int  // a line of more characters is wrapped
	tall     bool // some cell has several lines
	short    bool // it is set as one block
	from, to int  // the band being written, which column 0 precedes
	started  bool
}

func (e *latexEncoder) whole(t *Table) {
	e.measure(t)
	e.short = e.isShort(t)
	for e.from = min(1, len(t.Columns)); ; e.from = e.to {
		e.to = len(t.Columns)
		if len(t.Columns) > fewColumns {
			room := pageWidth - e.size.width(e.widths[0], e.widths[e.from])
			for e.to = e.from + 1; e.to < len(t.Columns) && e.size.width(e.widths[e.to]) <= room; e.to++ {
				room -= e.size.width(e.widths[e.to])
			}
		}
		e.open(t)
		for _, row := range t.Rows {
			e.row(row)
		}
		if e.to == len(t.Columns) {
			break
		}
		e.close()
	}
	e.end(t)
}

// asWideAsSet returns a cell's lines, padded by what a box and bold type add if it is marked.
func asWideAsSet(c Cell) []string {
	lines := c.lines()
	if c.Marked {
		for i, line := range lines {
			lines[i] += strings.Repeat(" ", boxWidth+markup.Width(line)/5)
		}
	}
	return lines
}

// measure chooses the size of type, and the width past which cells wrap.
func (e *latexEncoder) measure(t *Table) {
	e.widths, e.tall = t.widths(asWideAsSet)
	for _, e.size = range typeSizes {
		if e.size.width(e.widths...) <= pageWidth {
			break
		}
	}
	e.wrapAt = int(pageWidth / e.size.character * 0.85)
	for {
		for i, width := range e.widths {
			e.widths[i] = min(width, e.wrapAt)
		}
		if len(t.Columns) > fewColumns || e.size.width(e.widths...) <= pageWidth {
			return
		}
		e.wrapAt--
	}
}

func (e *latexEncoder) begin(t *Table) {
	e.measure(t)
	e.from, e.to = min(1, len(t.Columns)), len(t.Columns)
	e.open(t)
}

// band returns the cells of a row that are in the band.
func (e *latexEncoder) band(row []Cell) []Cell {
	return slices.Concat(row[:min(1, len(row))], row[e.from:e.to])
}

func (e *latexEncoder) open(t *Table) {
	e.started = false
	alignment := []byte(strings.Repeat("l", 1+e.to-e.from))
	if len(t.Rows) > 0 {
		for i, cell := range e.band(t.Rows[0]) {
			if cell.Style == Flush {
				alignment[i] = 'r'
			}
		}
	}
	caption := ""
	if t.Title != "" && e.from <= 1 {
		caption = `\caption{` + markup.LaTeX(markup.Visible(t.Title)) + "}\\\\*\n"
	}
	fmt.Fprintf(e.w, "\\begingroup%s\\setlength{\\tabcolsep}{%gpt}\n", e.size.command, e.size.gap)
	if e.short {
		fmt.Fprintf(e.w, "\\begin{longtable}{@{}c@{}}\n%s\\begin{tabular}{%s}\n", caption, alignment)
		e.heading(t)
		return
	}
	fmt.Fprintf(e.w, "\\begin{longtable}{%s}\n%s", alignment, caption)
	if caption != "" {
		e.heading(t)
		e.w.WriteString("\\endfirsthead\n")
	}
	e.heading(t)
	e.w.WriteString("\\endhead\n")
}

// isShort reports whether a table that has been measured takes few lines.
func (e *latexEncoder) isShort(t *Table) bool {
	total := 0
	for _, row := range t.Rows[:min(len(t.Rows), fewLines+1)] {
		tallest := 1
		for _, cell := range row {
			lines := 0
			for _, line := range asWideAsSet(cell) {
				lines += 1 + markup.Width(line)/(e.wrapAt+1)
			}
			tallest = max(tallest, lines)
		}
		total += tallest
	}
	return total <= fewLines
}

func (e *latexEncoder) heading(t *Table) {
	e.w.WriteString("\\toprule\n")
	if len(t.Groups) > 0 {
		rules := ""
		for _, span := range t.spans(e.from, e.to) {
			fmt.Fprintf(e.w, ` & \multicolumn{%d}{c}{%s}`, span.To-span.From, markup.LaTeX(span.Title))
			if span.Title != "" {
				rules += fmt.Sprintf(`\cmidrule(lr){%d-%d}`, span.From-e.from+2, span.To-e.from+1)
			}
		}
		e.w.WriteString(" \\\\\n" + rules + "{}%\n") // the braces keep a column named ( from being an argument
	}
	e.cells(t.header())
	e.w.WriteString("\\midrule\n")
}

func (e *latexEncoder) row(cells []Cell) {
	if e.tall && e.started {
		e.w.WriteString("\\addlinespace\n")
	}
	e.started = true
	e.cells(cells)
}

func (e *latexEncoder) cells(cells []Cell) {
	for i, cell := range e.band(cells) {
		if i > 0 {
			e.w.WriteString(" & ")
		}
		e.w.WriteString(e.cell(cell))
	}
	e.w.WriteString(" \\\\\n")
}

func (e *latexEncoder) cell(c Cell) string {
	lines := c.lines()
	wrapped := slices.ContainsFunc(asWideAsSet(c), func(line string) bool { return markup.Width(line) > e.wrapAt })
	for i, line := range lines {
		if lines[i] = markup.LaTeX(line); wrapped {
			lines[i] = `\strut ` + breakable(line, e.wrapAt*2/3)
		}
	}
	text, column, ragged := strings.Join(lines, `\\`), "l", `\raggedright`
	if c.Style == Flush {
		column, ragged = "r", `\raggedleft`
	}
	switch {
	case wrapped:
		width := e.wrapAt
		if c.Marked {
			width -= boxWidth
		}
		text = fmt.Sprintf(`\parbox[t]{%.0fpt}{%s%s\strut}`, float64(width)*e.size.character, ragged, text)
	case len(lines) > 1:
		text = fmt.Sprintf(`\begin{tabular}[t]{@{}%s@{}}%s\end{tabular}`, column, text)
	}
	switch {
	case c.Marked && text == "":
		return `\textbf{(!)}`
	case c.Marked:
		return `\fbox{\bfseries\boldmath ` + text + "}"
	}
	return text
}

// breakable escapes a line, and lets it break inside a word of more than longest characters.
func breakable(line string, longest int) string {
	words := strings.Split(line, " ")
	if !slices.ContainsFunc(words, func(word string) bool { return markup.Width(word) > longest }) {
		return markup.LaTeX(line)
	}
	for i, word := range words {
		var pieces []string
		for piece := range slices.Chunk([]rune(word), max(longest/2, 1)) {
			pieces = append(pieces, markup.LaTeX(string(piece)))
		}
		words[i] = strings.Join(pieces, `\allowbreak{}`)
	}
	return strings.Join(words, " ")
}

func (e *latexEncoder) close() {
	e.w.WriteString("\\bottomrule\n")
	if e.short {
		e.w.WriteString("\\end{tabular}\n")
	}
	e.w.WriteString("\\end{longtable}\n")
	if e.from > 1 {
		e.w.WriteString("\\addtocounter{table}{-1}\n") // the bands are one table
	}
	e.w.WriteString("\\endgroup\n")
}

func (e *latexEncoder) end(t *Table) {
	e.close()
	for _, note := range t.Notes {
		e.w.WriteString("\n")
		for _, line := range markup.Lines(note) {
			e.w.WriteString(markup.LaTeX(line) + "\n")
		}
		e.w.WriteString("\\par\n") // or what is pasted next would run on from it
	}
}
