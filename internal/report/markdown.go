package report

import (
	"encoding/base64"
	"fmt"
	"strings"

	"example.com/workbench/internal/markup"
	"example.com/workbench/internal/table"
)

func inline(text string) string { return markup.Markdown(strings.TrimSpace(markup.Visible(text))) }

func (r *Report) markdown(b *strings.Builder) {
	fmt.Fprintf(b, "# %s\n", inline(r.Title))
	Paragraph(r.Subtitle).markdown(b)
	if r.Description != "" {
		Paragraph(r.Description).markdown(b)
	}
	for _, s := range r.Sections {
		fmt.Fprintf(b, "\n## %s\n", inline(s.Title))
		for _, block := range s.Blocks {
			block.markdown(b)
		}
	}
}

func (p Paragraph) markdown(b *strings.Builder) { paragraph(b, "", string(p)) }
func (n Notice) markdown(b *strings.Builder)    { paragraph(b, "> ", string(n)) }

func paragraph(b *strings.Builder, prefix, text string) {
	b.WriteString("\n")
	for _, line := range markup.Lines(text) {
		b.WriteString(prefix + markup.MarkdownParagraph(line) + "\n")
	}
}

func (l Listing) markdown(b *strings.Builder) {
	fence := "```"
	for strings.Contains(string(l), fence) {
		fence += fence
	}
	fmt.Fprintf(b, "\n%[1]s\n%[2]s\n%[1]s\n", fence, strings.Join(markup.Lines(string(l)), "\n"))
}

func (t Table) markdown(b *strings.Builder) {
	b.WriteString("\n")
	if err := t.Write(b, table.Markdown, false); err != nil {
		Notice(err.Error()).markdown(b)
	}
}

func (f Figure) markdown(b *strings.Builder) {
	svg, missing := f.svg()
	if missing != "" {
		missing.markdown(b)
		return
	}
	fmt.Fprintf(b, "\n**%[1]s**\n\n![%[1]s](data:image/svg+xml;base64,%[2]s)\n", inline(f.Title), base64.StdEncoding.EncodeToString([]byte(svg)))
	for _, note := range f.Notes {
		Paragraph(note).markdown(b)
	}
}

func (t Trace) markdown(b *strings.Builder) { Table{t.Table}.markdown(b) }
