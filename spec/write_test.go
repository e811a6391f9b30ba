package spec_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/machine"
	"example.com/workbench/spec"
)

func TestLayout(t *testing.T) {
	for _, text := range []string{`kind: sdts
name: Sums
notation: spaced
tokens:
  id: '[a-z]+'
separator: ','
precedence:
  - left +
rules: |
  E    -> E1 + E2 => E2 E1 +
        | ( E )   => E
        | Term
  Term -> id '|' => { id.text } 'id'
tests:
  - {input: a|, output: 'a,id'}
`, `kind: sdd
notation: spaced
result: S.n
rules: |
  S -> a S1 {
         # one more
         S.n = S1.n + 1
       }
     | ε    { S.n = 0 }
`, `kind: grammar
notation: spaced
nonterminals: S
start: S
rules: []
`, `kind: pda
notation: spaced
start: p
stack_start: Z $
accept: empty-stack
transitions: |
  p, ',', Z $ -> {p,q}, ε
`} {
		if _, written := roundTrip(t, mustRead(t, text)); written != text {
			t.Errorf("got\n%s\nwant\n%s", written, text)
		}
	}
}

func TestAClassThatBecomesATokenStillLosesTies(t *testing.T) {
	again, text := roundTrip(t, &spec.Spec{Kind: spec.PDA, Machine: &machine.Machine{
		States: []string{"p"}, Final: []bool{true},
		Input: alphabet.Alphabet{alphabet.OfClass(alphabet.Class{{Lo: 'a', Hi: 'c'}}), {Name: "word", Pattern: "ab?"}},
	}})
	if input := again.Machine.Input; input[0].Rank < input[1].Rank {
		t.Errorf("the class comes first in\n%s", text)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.ErrUnsupported }

func TestWriteReturnsTheWritersError(t *testing.T) {
	if err := spec.Write(fullDisk{}, mustRead(t, "kind: grammar\nrules: S -> a")); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("got %v", err)
	}
}

func TestHugeAutomatonIsWrittenWithoutSpaces(t *testing.T) {
	m := &machine.Machine{States: []string{"p", "q"}, Final: []bool{false, true}, Input: alphabet.Alphabet{alphabet.Literal("a"), alphabet.Literal("-")}}
	m.Moves = append(slices.Repeat([]machine.Move{{To: 1, Read: []int32{0}}}, 500_000), machine.Move{From: 1, Read: []int32{1}})
	var text strings.Builder
	if err := spec.Write(&text, &spec.Spec{Kind: spec.FA, Machine: m}); err != nil {
		t.Fatal(err)
	}
	if want := "\n p,a->q\n q, - -> p\n"; !strings.HasSuffix(text.String(), want) {
		t.Errorf("it ends in %q, want %q", text.String()[text.Len()-len(want):], want)
	}
}
