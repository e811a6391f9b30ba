package spec_test

import (
	"errors"
	"math/rand/v2"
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

// Changes at random to sound lines reach further than a fuzzer's bytes do in the time of a test.
func TestMangledLines(t *testing.T) {
	pieces := strings.Fields(`-> => | || , ( ) { } [ ] < > ' " \ = %prec %empty δ( )= ε λ E E1 E' _ ₁ (1) id a 0 # // * + ? ^ . [a-z] [^ 'a' '' {x} ， （ ’ “ ″ ｛ → - : & ! ① •`)
	pieces = append(pieces, " ", " ", " ; ", " ; | ", "\t", "\u00a0", "\u3000", "\u0301", "\n", "\u2028", "\xff")
	sound := []reading{
		{"grammar", "E' -> E ; E -> TE1 | <a b> %prec a ; <a b> -> a ; T -> id", ""},
		{"grammar ; notation: ebnf ; input: a b", "S -> { a | [b] }+ (S)? ; T -> a", ""},
		{"sdts" + withID, "E -> E(1)+E(2), E(2)E(1) | id => { id.text } id", ""},
		{"sdts ; precedence: [left a, right +] ; tests: [{input: a, outputs: [b]}]", "E -> aE_1+E_2 => E_2E_1", ""},
		{"sdt" + withID, "E -> E1 { x = 1 ;   y = 2 } id { E(1).v }", ""},
		{"fa ; input: '[a-z] +' ; start: p", "δ(p, [a-c]) = {q, r} ; p, + -> {q,r} | p", ""},
		{"fst", "p, [a-z] id -> q => [a-z] x ; δ(p, a) = {(q, x), (p, ε)}", ""},
		{"pda", "p, a, Z -> q, aZ ; δ(p, a, Z) = {(q, AZ), (p, ε)}", ""},
		{"pdt ; stack_start: Z0", "(p, a, Z0) -> (q, aZ0) => x ; δ(p, a, Z) = {(q, AZ, x), (p, ε, ε)}", ""},
	}
	for seed := range *rounds {
		h := hostile{rand.New(rand.NewPCG(uint64(seed), 2))}
		r := pick(h, sound...)
		r.head += pick(h, "", "", spaced, compact)
		mangle := func(text string) string {
			for range 1 + h.IntN(3) {
				characters := []rune(text)
				from := h.IntN(len(characters) + 1)
				text = string(characters[:from]) + pick(h, "", pick(h, pieces...), pick(h, pieces...)) + string(characters[min(from+h.IntN(4), len(characters)):])
			}
			return text
		}
		text := mangle(r.text())
		if seed%4 > 0 {
			r.lines = mangle(r.lines)
			text = r.text()
		}
		if checkOutcome(t, text, spec.Read); t.Failed() {
			t.Fatalf("seed %d: %q", seed, text)
		}
	}
}
