package spec_test

import (
	"strings"
	"testing"

	"example.com/workbench/examples"
	"example.com/workbench/spec"
)

func TestExamplesLoadWithoutWarnings(t *testing.T) {
	for _, example := range examples.All() {
		if !strings.HasSuffix(example.File, ".yaml") {
			continue
		}
		s, err := spec.Read(spec.Source{Name: example.File, Text: example.Text})
		if err != nil {
			t.Errorf("%v", err)
		} else if len(s.Warnings) > 0 {
			t.Errorf("%v", spec.Diagnostics(s.Warnings))
		}
	}
}
