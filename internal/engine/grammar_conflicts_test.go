package engine

import (
	"fmt"
	"strings"
	"testing"

	"example.com/workbench/internal/limit"
)

func TestAmbiguityIsFoundAmongThousandsOfConflicts(t *testing.T) {
	rules := "E -> a"
	for i := range 60 {
		rules += fmt.Sprintf(" | E op%dx E", i)
	}
	m, err := Load("spec.yaml", []byte(`{kind: grammar, notation: spaced, rules: "`+rules+`"}`), OpenOptions{Limits: limit.Default()})
	if err != nil {
		t.Fatal(err)
	}
	lalr, err := m.lrTable("lalr")
	if err != nil {
		t.Fatal(err)
	}
	search := ambiguitySearch(lalr.NewExplainer(), len(lalr.Conflicts))
	for _, c := range lalr.Conflicts[:10] {
		if sentence := m.namer("").form(search(c).Sentence); strings.Count(sentence, "a") != 3 {
			t.Errorf("%v has the sentence %s, not one of three operands", c, sentence)
		}
	}
}
