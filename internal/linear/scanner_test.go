package linear

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/lex"
)

func TestScannerAgreesWithLex(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	words := lexiconOf(t, alphabet.Alphabet{
		alphabet.Literal("!"), alphabet.Literal("!!!"), alphabet.Literal("("), alphabet.Literal("x"), alphabet.Literal("甲乙"),
		{Name: "tally", Pattern: "x+y"}, {Name: "number", Pattern: `[0-9]+(\.[0-9]+)?`, Rank: 1},
	})
	letters := lexiconOf(t, alphabet.Alphabet{
		alphabet.Literal("!"), alphabet.Literal("("), alphabet.Literal("甲乙"), alphabet.OfClass(alphabet.NewClass(alphabet.Range{Lo: '.', Hi: 'z'})),
	})
	const end = 7
	for _, p := range []*Program{
		{lexicon: words, bytes: newByteTable(words.Table()), endMarker: end},
		{lexicon: letters, bytes: newByteTable(letters.Table()), endMarker: end},
		{lexicon: words, endMarker: end},
	} {
		s := scanner{Program: p}
		for range 300 {
			var text []byte
			for range random.IntN(1 << random.IntN(12)) {
				text = append(text, pick(random, "(", "(", " ", "x", "12", "! ")...)
				if random.IntN(20) == 0 {
					text = append(text, pick(random, "\u00a0", "甲乙")...)
				}
				if random.IntN(300) == 0 {
					text = append(text, pick(random, "!!", "1.5", "1.", "（", "xxx", "xxy", "甲", "#", "\xff")...)
				}
			}
			want, stop := p.lexicon.NewScanner().Scan(nil, text)
			if stop == len(text) {
				want = append(want, lex.Token{Terminal: end, Start: int32(stop), End: int32(stop)})
			}
			var got []lex.Token
			for s.begin(text); !s.done; {
				for i := range s.next() {
					got = append(got, lex.Token{Terminal: s.terminal[i], Start: s.start[i], End: s.end[i]})
				}
			}
			if !slices.Equal(got, want) || s.from != stop {
				t.Fatalf("%q: got %v up to %d, want %v up to %d", text, got, s.from, want, stop)
			}
		}
	}
}
