// Package report holds a page of text, tables, pictures and traces, and writes
// it as HTML or Markdown that needs no other file.
package report

import (
	"fmt"
	"io"
	"strings"

	"example.com/workbench/internal/picture"
	"example.com/workbench/internal/table"
)

// A Report is a titled list of sections.
type Report struct {
	Title, Subtitle, Description string
	Sections                     []*Section
	// Failures say, by input, why it was not accepted; nil if it was. The page tells of them too.
	Failures []error
}

// A Section is a titled list of blocks.
type Section struct {
	Title  string
	Blocks []Block
}

// A Block is one of the types below.
type Block interface {
	html(*strings.Builder)
	markdown(*strings.Builder)
}

type (
	// A Paragraph is a sentence or a few.
	Paragraph string
	// A Notice is a Paragraph that stands out: a warning, or why a part is missing.
	Notice string
	// A Listing is text whose lines and spaces are kept.
	Listing string
	// A Table is a table.
	Table struct{ *table.Table }
	// A Figure is a picture under its title.
	Figure struct{ *picture.Picture }
)

// A Trace is a table that the reader of a web page can step through.
type Trace struct {
	*table.Table
	Steps   []Step           // by row
	Rules   []string         // shown beside it, to be marked
	Diagram *picture.Picture // likewise, if not nil
}

// A Step says what is marked at one row of a Trace.
type Step struct {
	Rules  []int    `json:"rules,omitempty"` // indices into Trace.Rules, and the Moves of edges
	States []string `json:"states,omitempty"`
}

// Section starts a new section.
func (r *Report) Section(title string) *Section {
	s := &Section{Title: title}
	r.Sections = append(r.Sections, s)
	return s
}

// Add appends blocks.
func (s *Section) Add(blocks ...Block) { s.Blocks = append(s.Blocks, blocks...) }

// Formats returns the names that Write takes.
func Formats() []string { return []string{"html", "markdown"} }

// Write writes the report.
func (r *Report) Write(w io.Writer, format string) error {
	var b strings.Builder
	switch format {
	case "html":
		r.html(&b)
	case "markdown":
		r.markdown(&b)
	default:
		return fmt.Errorf("a report has no format %q; choose from html, markdown", format)
	}
	_, err := io.WriteString(w, b.String())
	return err
}

// svg returns the figure as SVG, or else a notice to show in its place.
func (f Figure) svg() (string, Notice) {
	var b strings.Builder
	if err := f.Write(&b, "svg"); err != nil {
		return "", Notice(fmt.Sprintf("%s is left out: %v.", f.Title, err))
	}
	return b.String(), ""
}
