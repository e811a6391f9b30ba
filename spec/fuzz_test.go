package spec_test

import (
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"example.com/workbench/examples"
	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
)

// checkOutcome insists that a text gives placed faults, or a spec that can be written and read again.
func checkOutcome(t *testing.T, text string, read func(spec.Source) (*spec.Spec, error)) {
	s, err := read(spec.Source{Name: "fuzz", Text: text})
	faults, isFaults := errors.AsType[spec.Diagnostics](err)
	switch {
	case isFaults:
		for _, fault := range faults {
			if fault.Line < 1 || fault.Col < 1 || fault.Line > strings.Count(text, "\n")+1 || fault.Error() == "" {
				t.Errorf("no place for %v", fault)
			}
		}
	case err != nil && !limit.Reached(err):
		t.Errorf("an error of another kind: %v", err)
	case err == nil && utf8.ValidString(text) && !s.HasStarlark() && s.Prelude.Text == "": // code is only text here, and may be no Starlark
		roundTrip(t, s)
	}
}

func FuzzRead(f *testing.F) {
	for _, example := range examples.All() {
		if strings.HasSuffix(example.File, ".yaml") {
			f.Add(example.Text)
		}
	}
	for _, chunk := range chunks(f) {
		text, _ := expectations(chunk)
		f.Add(text)
	}
	f.Add("kind：fa\nfinal： ［p，‘q’］\ntransitions:\u00a0｜\n\u3000p, a -> q\ntests: [｛input：“a”｝]")
	f.Fuzz(func(t *testing.T, text string) { checkOutcome(t, text, spec.Read) })
}

// FuzzNotation gets past YAML, to the lines of every kind in every notation.
func FuzzNotation(f *testing.F) {
	heads := []string{"grammar ; notation: ebnf"}
	for _, kind := range []string{"grammar", "sdts", "sdt", "fa", "fst", "pda", "pdt"} {
		heads = append(heads, kind, kind+spaced+withID, kind+compact)
	}
	for i := range heads {
		for _, lines := range []string{
			"(1) E' -> E(1)+aE₂ %prec + => E2E_1 '|' { id.text } ; | <a b>, ε", "S -> { a | [b] }+ (S)? ; <a b> → “x” S″",
			"p, [^a] id, Z0 -> {q,r}, aZ0 => [^a] { f(‘x’) } | q", "δ(q, (, ,) = {(q, (Z, ε), ; (p, ), ))}", "p, a -> q => xy",
		} {
			f.Add(uint8(i), lines)
		}
	}
	f.Fuzz(func(t *testing.T, head uint8, lines string) {
		checkOutcome(t, reading{head: heads[int(head)%len(heads)], lines: lines}.text(), spec.Read)
	})
}

func FuzzReadRules(f *testing.F) {
	f.Add("1. S -> aSb | ε\n// note\n  | '\\n'")
	f.Add("<bit string> ::= <bit> <bit string> ⇒ <bit string> <bit>\n<bit> ::= 0 | 1 => { 2 }")
	f.Fuzz(func(t *testing.T, text string) { checkOutcome(t, text, spec.ReadRules) })
}
