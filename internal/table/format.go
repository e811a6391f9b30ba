package table

import (
	"bufio"
	"fmt"
	"io"
)

// A Format is a way to write a table: text, markdown, csv, latex, html or json.
type Format string

// The formats.
const (
	TextFormat Format = "text"
	Markdown   Format = "markdown"
	CSV        Format = "csv"
	LaTeX      Format = "latex"
	HTML       Format = "html"
	JSON       Format = "json"
)

// Formats lists them all.
func Formats() []Format { return []Format{TextFormat, Markdown, CSV, LaTeX, HTML, JSON} }

// An encoder writes one format to a bufio.Writer, which keeps the first error
// until it is flushed. It sizes its columns by the rows that begin is shown.
type encoder interface {
	begin(t *Table)
	row(cells []Cell)
	end(t *Table)
}

func newEncoder(w *bufio.Writer, format Format, colour bool) (encoder, error) {
	switch format {
	case TextFormat:
		return &textEncoder{w: w, colour: colour}, nil
	case Markdown:
		return &markdownEncoder{w: w}, nil
	case CSV:
		return newCSVEncoder(w), nil
	case LaTeX:
		return &latexEncoder{w: w}, nil
	case HTML:
		return &htmlEncoder{w: w, styled: true}, nil
	case JSON:
		return newJSONEncoder(w), nil
	}
	return nil, fmt.Errorf("a table has no format %q; choose from text, markdown, csv, latex, html, json", format)
}

// Write writes t. Colour applies to text alone.
func (t *Table) Write(w io.Writer, format Format, colour bool) error {
	for i, row := range t.Rows {
		if err := t.fits(row); err != nil {
			return fmt.Errorf("row %d: %w", i+1, err)
		}
	}
	out := bufio.NewWriter(w)
	e, err := newEncoder(out, format, colour)
	if err != nil {
		return err
	}
	return t.writeWhole(out, e)
}

// writeWhole writes a table whose rows are all known, which lets two formats do better.
func (t *Table) writeWhole(out *bufio.Writer, e encoder) error {
	switch e := e.(type) {
	case *textEncoder:
		if err := e.whole(t); err != nil {
			return err
		}
	case *latexEncoder:
		e.whole(t)
	default:
		encode(e, t)
	}
	return out.Flush()
}

func encode(e encoder, t *Table) {
	e.begin(t)
	for _, row := range t.Rows {
		e.row(row)
	}
	e.end(t)
}

func (t *Table) fits(row []Cell) error {
	if len(row) != len(t.Columns) {
		return fmt.Errorf("the table has %d columns, and the row %d cells", len(t.Columns), len(row))
	}
	return nil
}
