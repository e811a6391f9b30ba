package spec

import (
	"encoding/json"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"gopkg.in/yaml.v3"

	"example.com/workbench/examples"
	"example.com/workbench/internal/lists"
)

const schemaFile = "../docs/spec.schema.json"

// A schema is the part of JSON Schema that names keys and words.
type schema struct {
	Properties, Definitions map[string]*schema
	If, Then, PropertyNames *schema
	AllOf                   []*schema
	Enum                    []json.RawMessage
	Const                   string
}

func (s *schema) words() []string {
	return lists.Map(s.Enum, func(word json.RawMessage) string { return strings.Trim(string(word), `"`) })
}

func TestSchemaHasTheReadersKeys(t *testing.T) {
	data, err := os.ReadFile(schemaFile)
	if err != nil {
		t.Fatal(err)
	}
	var root schema
	if err := json.Unmarshal(data, &root); err != nil {
		t.Fatal(err)
	}
	same := func(what string, got, want []string) {
		t.Helper()
		if got, want := slices.Sorted(slices.Values(got)), slices.Compact(slices.Sorted(slices.Values(want))); !slices.Equal(got, want) {
			t.Errorf("%s: the schema has %q, the reader %q", what, got, want)
		}
	}
	var all, described []string
	for _, rule := range root.AllOf {
		kind := Kind(rule.If.Properties["kind"].Const)
		same(string(kind), rule.Then.PropertyNames.words(), kind.keys())
		all, described = append(all, kind.keys()...), append(described, string(kind))
	}
	names := lists.Map(kinds(), func(k Kind) string { return string(k) })
	same("kinds with keys", described, names)
	same("kinds", root.Properties["kind"].words(), names)
	same("keys", slices.Collect(maps.Keys(root.Properties)), all)
	same("keys of a test", slices.Collect(maps.Keys(root.Definitions["test"].Properties)), testKeys())
	for key, rest := range map[string]string{"notation": "kind: grammar\nrules: S -> a", "plus": "kind: regex\npattern: a", "accept": "kind: pda\ntransitions: p,a,->p,"} {
		_, err := Read(Source{Text: rest + "\n" + key + ": xxxxxxxxxxxx"})
		if want := "write one of " + strings.Join(root.Properties[key].words(), ", "); err == nil || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("%s: got %v, want it to end in %q", key, err, want)
		}
	}
}

func TestSchemaAgreesWithTheReader(t *testing.T) {
	compiled, err := jsonschema.NewCompiler().Compile(schemaFile)
	if err != nil {
		t.Fatal(err)
	}
	texts := []string{
		"kind: grammar", "kind: grammar\nrules: S -> a\nfinal: p", "kind: dfa\ntransitions: p, a -> q", "kind: grammar\nrules: S -> a\ntests: [{output: a}]",
		"kind: fa\nfinal: {q}\ninput: [0, 1]\ntransitions:\n- p, 0 -> q", "kind: grammar\nrules: S -> a\nprecedence: [left: a]\nversion: 1",
	}
	for _, example := range examples.All() {
		if strings.HasSuffix(example.File, ".yaml") {
			texts = append(texts, example.Text)
		}
	}
	for i := 0; i < len(texts); i++ {
		var value any
		if err := yaml.Unmarshal([]byte(texts[i]), &value); err != nil {
			t.Fatal(err)
		}
		s, readErr := Read(Source{Text: texts[i]})
		if schemaErr := compiled.Validate(value); (schemaErr == nil) != (readErr == nil) {
			t.Errorf("%s\nthe schema says: %v\nthe reader says: %v", texts[i], schemaErr, readErr)
		}
		var written strings.Builder
		if readErr == nil && Write(&written, s) == nil && !slices.Contains(texts, written.String()) {
			texts = append(texts, written.String())
		}
	}
}
