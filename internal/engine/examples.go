package engine

import (
	"strings"

	"example.com/workbench/examples"
	"example.com/workbench/internal/table"
)

// Examples lists the built-in examples, by subject.
func Examples() *table.Table {
	t := &table.Table{Title: "Built-in examples", Columns: []string{"name", "subject", "kind", "what it is"}}
	for _, e := range examples.All() {
		kind, title := lineAfter(e.Text, "kind: "), lineAfter(e.Text, "name: ")
		if strings.HasSuffix(e.File, ".star") {
			kind, title = "script", lineAfter(e.Text, "# ")
		}
		t.Add(e.Name, e.Subject, kind, title)
	}
	return t
}

// ExampleText returns the file of a built-in spec or script.
func ExampleText(name string) (string, error) {
	name = strings.TrimPrefix(name, "example:")
	if e, found := examples.Find(name); found {
		return e.Text, nil
	}
	return exampleSpec(name)
}

// lineAfter returns the rest of the first line that starts with prefix.
func lineAfter(text, prefix string) string {
	_, rest, _ := strings.Cut("\n"+text, "\n"+prefix)
	line, _, _ := strings.Cut(rest, "\n")
	return line
}
