package table

import (
	"errors"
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

// Write writes t. Colour applies to text alone.
func (t *Table) Write(w io.Writer, format Format, colour bool) error {
	return errors.New("not built yet")
}
