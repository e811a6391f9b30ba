package spec

import (
	"slices"
	"strings"
	"sync"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/internal/lists"
	"example.com/workbench/spec/internal/document"
	"example.com/workbench/spec/internal/problem"
)

func testKeys() []string { return []string{"input", "output", "outputs", "reject"} }

func (r *reader) readTests() {
	const form = "write each test as - {input: a+b, output: a b +}, with a space after each colon"
	node := r.values["tests"]
	if node.IsEmpty() {
		return
	}
	if !node.IsList() {
		r.log.Fault(node.At(), form, "tests must be a list")
		return
	}
	r.characters = sync.OnceValue(r.spec.characters)
	for _, symbol := range []string{`'ε'`, `"ε"`, `\ε`} {
		r.quotesEpsilon = r.quotesEpsilon || strings.Contains(r.spec.Source.Text, symbol)
	}
	for item := range node.Items() {
		if item.IsMapping() {
			r.readTest(item)
		} else {
			r.log.Fault(item.At(), form, "a test must have the key input")
		}
	}
}

func (r *reader) readTest(node document.Node) {
	test := Test{At: r.position(node.At())}
	faults, hasInput, expectation := r.log.Faults(), false, ""
	for _, e := range r.entries(node, lowerKey) {
		switch e.key {
		case "input":
			test.Input, hasInput = r.testText("a test's input", e.value), true
			continue
		case "output":
			test.Output = new(r.testOutput("a test's output", e.value))
		case "outputs":
			test.Outputs = r.testOutputs(e.value)
		case "reject":
			if test.Reject = r.truth(e); !test.Reject {
				continue
			}
		default:
			r.unknownTestKey(e, node.InBrackets())
			continue
		}
		if expectation != "" {
			r.log.Fault(e.at, "keep one of output, outputs and reject", "this test has both %s and %s", expectation, e.key)
		}
		expectation = e.key
	}
	if !hasInput && r.log.Faults() == faults {
		r.log.Fault(node.At(), "add one; the empty input is input: ''", "this test has no input")
	}
	r.spec.Tests = append(r.spec.Tests, test)
}

func (r *reader) unknownTestKey(e entry, inBrackets bool) {
	switch key := problem.Show(e.key); {
	case e.value.IsEmpty() && strings.Contains(e.key, ":"):
		r.log.Fault(e.at, "put a space after the colon", "YAML takes all of %s for a key", key)
	case e.value.IsEmpty() && inBrackets && e.key != "rejected":
		r.log.Fault(e.at, "put a value that has a comma in single quotes", "YAML ends a value at the comma, and takes %s for a key", key)
	default:
		r.log.Fault(e.at, problem.Meant(e.key, testKeys(), "a test has input, and one of output, outputs and reject: true, or nothing more if the input is only to be accepted"), "a test has no key %s", key)
	}
}

// testText reads an input or output. A bare ε is the empty text, unless the spec has such a symbol.
func (r *reader) testText(what string, node document.Node) string {
	text := r.symbolText(what, node)
	switch {
	case node.IsBlock():
		lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
		return strings.Join(lists.Map(lines, func(line string) string { return strings.TrimRight(line, " \t") }), "\n")
	case text == "ε" && node.IsPlain() && !r.quotesEpsilon:
		return ""
	}
	return text
}

// testOutput reads an output. Outside quotes, full-width punctuation is its
// ASCII twin if the spec has a use for that, and none for the character itself.
func (r *reader) testOutput(what string, node document.Node) string {
	text := r.testText(what, node)
	if !node.IsPlain() {
		return text
	}
	return strings.Map(func(c rune) rune {
		if twin := alphabet.Twin(c); twin != c && r.characters()[twin] && !r.characters()[c] {
			return twin
		}
		return c
	}, text)
}

// characters returns those in the terminals, the outputs and the code.
func (s *Spec) characters() map[rune]bool {
	texts := append(completeOutputAlphabet(s), s.Prelude.Text, s.Result.Text)
	for _, t := range s.Terminals() {
		texts = append(texts, t.Name, t.Pattern)
	}
	for _, action := range s.Actions {
		texts = append(texts, action.Text)
	}
	for _, code := range s.Code {
		texts = append(texts, lists.Map(code.Blocks, func(block Block) string { return block.Text })...)
	}
	found := map[rune]bool{':': s.Kind == Lexer}
	for _, text := range texts {
		for _, c := range text {
			found[c] = true
		}
	}
	return found
}

func (r *reader) testOutputs(node document.Node) []string {
	if !node.IsList() {
		r.log.Fault(node.At(), "write them as [a, b], or one as output: a", "outputs must be a list")
		return nil
	}
	outputs := []string{}
	for item := range node.Items() {
		outputs = append(outputs, r.testOutput("an output", item))
	}
	return outputs
}

func (r *reader) truth(e entry) bool {
	text, ok := e.value.Scalar(e.key)
	word := lowerKey(text.Value)
	if ok && !slices.Contains([]string{"true", "yes", "false", "no"}, word) {
		r.log.Fault(e.value.At(), "write "+e.key+": true", "%s is true or false, not %s", e.key, problem.Show(text.Value))
	}
	return word == "true" || word == "yes"
}
