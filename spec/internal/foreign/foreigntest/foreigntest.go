// Package foreigntest has random machines, and a naive way to run them, for
// testing that a machine does the same after it has been written and read.
package foreigntest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/machine"
	"example.com/workbench/spec"
	"example.com/workbench/spec/internal/foreign"
)

// Random returns a small fa, fst or pda. Its ε-moves lead only to later states, so every run ends.
func Random(random *rand.Rand, kind spec.Kind, input alphabet.Alphabet) *spec.Spec {
	m := &machine.Machine{Input: input}
	for i := range 1 + random.IntN(4) {
		m.States, m.Final = append(m.States, fmt.Sprint("<q", i, ">")), append(m.Final, random.IntN(2) == 0)
	}
	state := func() machine.State { return machine.State(random.IntN(len(m.States))) }
	stack := func() (symbols []machine.StackSymbol) {
		for kind == spec.PDA && random.IntN(2) == 0 {
			symbols = append(symbols, machine.StackSymbol(random.IntN(len(m.Stack))))
		}
		return symbols
	}
	if kind == spec.PDA {
		m.Stack, m.Accept = []string{"Z0", "Z", "λ"}, machine.Acceptance(random.IntN(2))
	}
	m.Start, m.StackStart = state(), stack()
	for range random.IntN(9) {
		move := machine.Move{From: state(), To: state(), Pop: stack(), Push: stack()}
		for len(move.Read) == 0 && move.From >= move.To || len(move.Read) < 2 && random.IntN(3) == 0 {
			move.Read = append(move.Read, int32(random.IntN(len(input))))
		}
		for kind == spec.FST && random.IntN(3) > 0 {
			item := alphabet.Text([]string{"a", "x", "ab", "+N"}[random.IntN(4)])
			if at := random.IntN(3); at < len(move.Read) {
				item = alphabet.Echo(input[move.Read[at]], at)
			}
			move.Output = append(move.Output, item)
		}
		m.Moves = append(m.Moves, move)
	}
	return &spec.Spec{Kind: kind, Machine: m}
}

// Words returns every string of up to so many of the characters.
func Words(characters string, longest int) []string {
	words := []string{""}
	for i := 0; utf8.RuneCountInString(words[i]) < longest; i++ {
		for _, c := range characters {
			words = append(words, words[i]+string(c))
		}
	}
	return words
}

// Outputs tries every run on a text, and returns the outputs of those that accept, sorted and joined with nothing.
func Outputs(m *machine.Machine, text string) []string {
	var outputs []string
	var try func(at machine.State, input []string, stack []machine.StackSymbol, output string)
	try = func(at machine.State, input []string, stack []machine.StackSymbol, output string) {
		if len(input) == 0 && (m.Accept == machine.FinalState && m.Final[at] || m.Accept == machine.EmptyStack && len(stack) == 0) {
			outputs = append(outputs, output)
		}
		for _, move := range m.Moves {
			reads, pops := len(move.Read), len(move.Pop)
			if move.From != at || reads > len(input) || pops > len(stack) || !slices.Equal(move.Pop, stack[:pops]) ||
				!slices.EqualFunc(move.Read, input[:reads], func(t int32, symbol string) bool { return matches(m.Input[t], symbol) }) {
				continue
			}
			written := output
			for _, item := range move.Output {
				if written += item.Text; item.Kind == alphabet.CopyItem {
					written += input[item.At]
				}
			}
			try(move.To, input[reads:], slices.Concat(move.Push, stack[pops:]), written)
		}
	}
	try(m.Start, cut(m.Input, text), m.StackStart, "")
	slices.Sort(outputs)
	return slices.Compact(outputs)
}

func matches(t alphabet.Terminal, symbol string) bool {
	r, size := utf8.DecodeRuneInString(symbol)
	return t.IsLiteral() && t.Name == symbol || size == len(symbol) && t.Class.Contains(r)
}

// cut takes the longest literal, or else one character.
func cut(terminals alphabet.Alphabet, text string) (symbols []string) {
	for text != "" {
		_, size := utf8.DecodeRuneInString(text)
		for _, t := range terminals {
			if t.IsLiteral() && strings.HasPrefix(text, t.Name) {
				size = max(size, len(t.Name))
			}
		}
		symbols, text = append(symbols, text[:size]), text[size:]
	}
	return symbols
}

// CheckYAML fails the test unless s, written as YAML, reads back with the same rules and terminals.
func CheckYAML(t *testing.T, s *spec.Spec) {
	t.Helper()
	var file strings.Builder
	if err := spec.Write(&file, s); err != nil {
		t.Fatal(err)
	}
	again, err := spec.Read(spec.Source{Text: file.String()})
	if err != nil {
		t.Fatalf("%s\ndoes not read back: %v", &file, err)
	}
	shape := func(s *spec.Spec) string {
		var parts []string
		if g := s.Grammar; g != nil {
			for _, rule := range g.Rules {
				for _, symbol := range rule.Right {
					if symbol.IsTerminal() {
						parts = append(parts, g.Name(symbol))
					}
				}
				parts = append(parts, fmt.Sprint(len(rule.Right)))
			}
		}
		if m := s.Machine; m != nil {
			for _, move := range m.Moves {
				parts = append(parts, fmt.Sprint(foreign.LabelOf(m, move), len(move.Pop), len(move.Push)))
			}
		}
		return fmt.Sprintf("%s %q %q", s.Kind, s.Pattern.Text, parts)
	}
	if shape(again) != shape(s) {
		t.Fatalf("%s\nreads back as %s, not %s", &file, shape(again), shape(s))
	}
}

// Messages returns all that a reader said of a file.
func Messages(s *spec.Spec, err error) string {
	if err != nil {
		return err.Error()
	}
	return spec.Diagnostics(s.Warnings).Error()
}
