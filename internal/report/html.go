package report

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"html"
	"strings"

	"example.com/workbench/internal/markup"
	"example.com/workbench/internal/table"
)

var (
	//go:embed page.css
	stylesheet string
	//go:embed page.js
	script string
)

// The policy has the browser itself refuse to load anything from outside.
const head = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
`

// element writes text between a pair of tags. The opening one may have attributes.
func element(b *strings.Builder, tag, text string) {
	name, _, _ := strings.Cut(tag, " ")
	fmt.Fprintf(b, "<%s>%s</%s>\n", tag, html.EscapeString(strings.Join(markup.Lines(text), "\n")), name)
}

func (r *Report) html(b *strings.Builder) {
	b.WriteString(head)
	element(b, "title", r.Title)
	fmt.Fprintf(b, "<style>\n%s%s</style>\n</head>\n<body>\n<header>\n", table.Stylesheet, stylesheet)
	element(b, "h1", r.Title)
	element(b, `p class="subtitle"`, r.Subtitle)
	if r.Description != "" {
		element(b, "p", r.Description)
	}
	b.WriteString("<nav>\n")
	for i, s := range r.Sections {
		element(b, fmt.Sprintf(`a href="#section-%d"`, i+1), s.Title)
	}
	b.WriteString("</nav>\n</header>\n")
	for i, s := range r.Sections {
		fmt.Fprintf(b, "<section id=\"section-%d\">\n", i+1)
		element(b, "h2", s.Title)
		for _, block := range s.Blocks {
			block.html(b)
		}
		b.WriteString("</section>\n")
	}
	fmt.Fprintf(b, "<script>\n%s</script>\n</body>\n</html>\n", script)
}

func (p Paragraph) html(b *strings.Builder) { element(b, "p", string(p)) }
func (n Notice) html(b *strings.Builder)    { element(b, `p class="notice"`, string(n)) }
func (l Listing) html(b *strings.Builder)   { element(b, "pre", string(l)) }

func (t Table) html(b *strings.Builder) {
	fmt.Fprintf(b, "<div class=\"scroll\">\n%s</div>\n", t.BareHTML())
}

func (f Figure) html(b *strings.Builder) {
	svg, missing := f.svg()
	if missing != "" {
		missing.html(b)
		return
	}
	b.WriteString("<figure>\n")
	element(b, "figcaption", f.Title)
	fmt.Fprintf(b, "<div class=\"scroll\">\n%s</div>\n", svg)
	for _, note := range f.Notes {
		element(b, "p", note)
	}
	b.WriteString("</figure>\n")
}

const controls = `<div class="controls">
<button type="button" data-go="first">First</button>
<button type="button" data-go="back">← Back</button>
<button type="button" data-go="next">Next →</button>
<button type="button" data-go="last">Last</button>
<output aria-live="polite"></output>
</div>
`

func (t Trace) html(b *strings.Builder) {
	steps, _ := json.Marshal(t.Steps) // numbers and strings can always be encoded
	fmt.Fprintf(b, "<div class=\"stepper\" tabindex=\"0\" data-steps=\"%s\">\n%s", html.EscapeString(string(steps)), controls)
	if t.Diagram != nil {
		svg, _ := Figure{t.Diagram}.svg()
		fmt.Fprintf(b, "<div class=\"diagram\">\n%s</div>\n", svg)
	}
	b.WriteString("<div class=\"panes\">\n")
	Table{t.Table}.html(b)
	if len(t.Rules) > 0 {
		b.WriteString("<ul class=\"rules\">\n")
		for _, rule := range t.Rules {
			element(b, "li", rule)
		}
		b.WriteString("</ul>\n")
	}
	b.WriteString("</div>\n</div>\n")
}
