package script

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/picture"
	"example.com/workbench/internal/report"
	"example.com/workbench/spec"
)

// A document is a table, picture or report. The first of its formats is the default.
type document interface {
	formats() []string
	write(w io.Writer, format string) error
}

// A page is a picture or a report.
type page struct {
	kind       string
	allFormats []string
	writeAs    func(w io.Writer, format string) error
}

func (p *page) formats() []string                      { return p.allFormats }
func (p *page) write(w io.Writer, format string) error { return p.writeAs(w, format) }

func (p *page) String() string {
	return fmt.Sprintf("<%s: render it, or give it to wb.write>", p.kind)
}

func pageMethods() []member {
	return []member{
		method("draw", "a picture of it, or of what it makes of an input", draw,
			methodParams(may("input", aString), may("picture", aWord), may("parse", atLeast(1)), may("max_nodes", atLeast(1)))...),
		method("report", "one page with everything about it and some inputs", makeReport, methodParams(may("inputs", someStrings))...),
		method("generate", "the Go source of a stand-alone scanner or translator", generate, may("style", aWord)),
	}
}

func generate(c *call) (starlark.Value, error) {
	source, err := c.model().Generate(engine.GenerateOptions{Style: arg[string](c, "style")})
	return starlark.String(source), err
}

func draw(c *call) (starlark.Value, error) {
	p, err := c.model().Draw(engine.DrawOptions{
		Method: c.method(), Picture: arg[string](c, "picture"), Input: optional[string](c, "input"),
		Parse: arg[int](c, "parse"), MaxNodes: arg[int](c, "max_nodes"),
	})
	if err != nil {
		return nil, placedIn(arg[string](c, "input"), err)
	}
	c.session.warn(lists.Map(p.Notes, func(note string) spec.Diagnostic { return spec.Diagnostic{Severity: spec.Notice, Message: note} })...)
	return c.session.object("picture", &page{"picture", picture.Formats(), p.Write}), nil
}

func makeReport(c *call) (starlark.Value, error) {
	r, err := c.model().Report(arg[[]string](c, "inputs"), c.method())
	if err != nil {
		return nil, err
	}
	return c.session.object("report", &page{"report", report.Formats(), r.Write}), nil
}

func pageMembers(formats string) []member {
	return []member{method("render", "as "+formats, render, may("format", aWord))}
}

// render leaves out the last newline, which print adds.
func render(c *call) (starlark.Value, error) {
	d := c.self.(document)
	format := argOr(c, "format", d.formats()[0])
	var text strings.Builder
	if err := writeAs(&text, d, format); err != nil {
		return nil, err
	}
	if format == "png" || format == "pdf" {
		return starlark.Bytes(text.String()), nil
	}
	return starlark.String(strings.TrimSuffix(text.String(), "\n")), nil
}

func writeAs(w io.Writer, d document, format string) error {
	if !slices.Contains(d.formats(), format) {
		return fmt.Errorf("there is no format %q; choose from %s", format, strings.Join(d.formats(), ", "))
	}
	return d.write(w, format)
}

// writeDocument writes a value to the file at path, as -o would.
func writeDocument(w io.Writer, v starlark.Value, path, format string) error {
	if s, ok := selfOf[*specValue](v); ok {
		if err := engine.CheckYAMLPath(path); err != nil && (s.conversion == nil || s.conversion.IsYAML()) {
			return err
		}
		return s.write(w)
	}
	d, ok := selfOf[document](v)
	if !ok {
		return fmt.Errorf("content must be a string, spec, table, picture or report, or a list of them, not %s\nstr and json.encode make strings", brief(v))
	}
	if format == "" {
		var err error
		if format, err = engine.FormatFor(path, d.formats()); err != nil {
			return fmt.Errorf("the %s %w", v.Type(), err)
		}
	}
	return writeAs(w, d, format)
}
