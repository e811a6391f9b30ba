package machine

import (
	"slices"
	"testing"

	"example.com/workbench/formal/alphabet"
)

func TestAnAtomOfOneCharacterStillLosesToATokenThatItsClassLostTo(t *testing.T) {
	class := alphabet.OfClass(alphabet.NewClass(alphabet.Range{Lo: 'a', Hi: 'b'}))
	m := &Machine{Input: alphabet.Alphabet{class, alphabet.Literal("a")}}
	if d, _ := m.Disjoint(); !slices.Equal(d.Input.Names(), []string{"a", "b"}) {
		t.Errorf("with no token, the terminals are %q", d.Input.Names())
	}
	m.Input = append(m.Input, alphabet.Terminal{Name: "w", Pattern: "bc?"})
	if d, _ := m.Disjoint(); !slices.Equal(d.Input.Names(), []string{"a", "[b]", "w"}) {
		t.Errorf("with a token, the terminals are %q", d.Input.Names())
	}
}
