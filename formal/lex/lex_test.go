package lex

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"

	"example.com/workbench/formal/alphabet"
)

// terminals reads name=pattern as a token and anything else as a literal.
func terminals(list ...string) (a alphabet.Alphabet) {
	for rank, text := range list {
		if name, pattern, ok := strings.Cut(text, "="); ok && name != "" && pattern != "" {
			a = append(a, alphabet.Terminal{Name: name, Pattern: pattern, Rank: rank})
		} else {
			a = append(a, alphabet.Literal(text))
		}
	}
	return a
}

func compile(t testing.TB, a alphabet.Alphabet, skip *string) *Lexicon {
	t.Helper()
	l, err := New(a, skip)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestScan(t *testing.T) {
	notStar := alphabet.OfClass(alphabet.Class{{Lo: '*', Hi: '*'}}.Complement())
	for _, c := range []struct {
		input      alphabet.Alphabet
		skip       *string
		text, want string
	}{
		{terminals("id=[a-z]+", "if"), nil, "if iffy\u00a0\u3000x", "if:if id:iffy id:x"},
		{terminals("a=x+", "b=x+"), nil, "xx", "a:xx"},
		{terminals("a", "\n"), nil, "a \n a", "a:a \n:\n a:a"},
		{terminals("a"), new(""), "a a", "a:a !1"},
		{terminals("a", "/"), new(`\s+|//.*`), "a / a // a", "a:a /:/ a:a"},
		{terminals("a", "(", ":=", "）", ")"), nil, "（a：＝）", "(:（ a:a :=:：＝ ）:）"},
		{terminals("n=a*"), nil, "ab", "n:a !1"},
		{terminals("any=(?s).+"), nil, "a\uFFFD\xffb", "any:a\uFFFD !4"},
		{terminals("k=(?i)if"), nil, "IF iF", "k:IF k:iF"},
		{append(alphabet.Alphabet{notStar}, terminals("d=[0-9]")...), nil, "1 x", "d:1 [^*]:  [^*]:x"},
		{nil, new(""), "a", "!0"},
	} {
		tokens, stop := compile(t, c.input, c.skip).NewScanner().Scan(nil, []byte(c.text))
		var got []string
		for _, token := range tokens {
			got = append(got, c.input[token.Terminal].Name+":"+c.text[token.Start:token.End])
		}
		if stop < len(c.text) {
			got = append(got, fmt.Sprint("!", stop))
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%q scans as %q, want %q", c.text, got, c.want)
		}
	}
}

func TestAnchorsAreRefused(t *testing.T) {
	if _, err := New(terminals(`k=if\b`), nil); err == nil || !strings.Contains(err.Error(), "cannot honour") {
		t.Errorf("got %v", err)
	}
}

func TestWhiteSpaceIsUnicodes(t *testing.T) {
	space := alphabet.WhiteSpace()
	for r := range rune(0x10000) {
		if space.Contains(r) != unicode.IsSpace(r) {
			t.Errorf("%U", r)
		}
	}
}

func randomPattern(random *rand.Rand, depth int) string {
	if depth == 0 {
		atoms := []string{"a", "a", "b", "é", "[ab]", "[^b]", ".", "编", `\p{Han}`, "𝔸"}
		return atoms[random.IntN(len(atoms))]
	}
	a, b := randomPattern(random, depth-1), randomPattern(random, random.IntN(depth))
	return []string{a + b, a + b, "(" + a + "|" + b + ")", "(" + a + ")*" + b, "(" + a + ")+", "(" + a + ")?", "(" + a + "){1,3}"}[random.IntN(7)]
}

func randomLexicon(t *testing.T, random *rand.Rand) *Lexicon {
	var list []string
	for i := range 1 + random.IntN(3) {
		list = append(list, fmt.Sprintf("t%d=%s", i, randomPattern(random, random.IntN(4))))
	}
	return compile(t, terminals(append(list, "last=[ab]")...), nil)
}

// tableNext is the loop that a Table is meant for.
func tableNext(table *Table, text string, start int) (matched int32, end int) {
	matched, end = None, start
	for state, at := TableStart, start; at < len(text) && state != TableDead; at++ {
		state = table.Next[int(state)*table.Classes+int(table.Class[text[at]])]
		if table.Accept[state] != None {
			matched, end = table.Accept[state], at+1
		}
	}
	return matched, end
}

func TestScannerAndTableAgreeWithRegexp(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", "b", "é", "编", "𝔸", " ", strings.Repeat("a", 40), strings.Repeat("é", 21), strings.Repeat("ab", 20)}
	for range 150 {
		l := randomLexicon(t, random)
		var patterns []*regexp.Regexp
		for _, terminal := range append(slices.Clone(l.terminals), alphabet.Terminal{Pattern: " "}) {
			re := regexp.MustCompile(`^(?:` + terminal.Pattern + `)`)
			re.Longest()
			patterns = append(patterns, re)
		}
		scanner := l.NewScanner()
		for range 8 {
			var text string
			for range random.IntN(7) {
				text += pieces[random.IntN(len(pieces))]
			}
			for start := 0; start < len(text); {
				want, wantEnd := None, start
				for i, re := range patterns {
					if end := start + len(re.FindString(text[start:])); end > wantEnd {
						want, wantEnd = int32(i), end
					}
				}
				if int(want) == len(l.terminals) {
					want = Skip
				}
				if got, end := scanner.Next([]byte(text), start); got != want || end != wantEnd {
					t.Fatalf("%v on %q at %d: %d to %d, want %d to %d", l.terminals, text, start, got, end, want, wantEnd)
				}
				if got, end := tableNext(l.Table(), text, start); got != want || end != wantEnd {
					t.Fatalf("table of %v on %q at %d: %d to %d, want %d to %d", l.terminals, text, start, got, end, want, wantEnd)
				}
				if start = wantEnd; want == None {
					break
				}
			}
		}
	}
}

func TestTableTakesOnlyValidUTF8(t *testing.T) {
	table := compile(t, terminals("any=(?s)."), nil).Table()
	for _, text := range []string{"\x80", "\xc0\x80", "\xc1\xbf", "\xe0\x9f\xbf", "\xed\xa0\x80", "\xf0\x8f\xbf\xbf", "\xf4\x90\x80\x80", "\xf5\x80\x80\x80", "\xe7\xbc"} {
		if matched, _ := tableNext(table, text, 0); matched != None {
			t.Errorf("%q matches", text)
		}
	}
	for _, r := range []rune{0, 0x7F, 0x80, 0x7FF, 0x800, 0xD7FF, 0xE000, 0xFFFD, 0xFFFF, 0x10000, unicode.MaxRune} {
		if matched, end := tableNext(table, string(r), 0); matched != 0 || end != len(string(r)) {
			t.Errorf("%U does not match", r)
		}
	}
}

// A quadratic scanner would take 10¹¹ steps here.
func TestBackingUpIsLinear(t *testing.T) {
	text := []byte(strings.Repeat("x", 500_000))
	tokens, stop := compile(t, terminals("x", "a=x+y", "b=(xx)+z"), nil).NewScanner().Scan(nil, text)
	if len(tokens) != len(text) || stop != len(text) {
		t.Errorf("%d tokens, stop %d", len(tokens), stop)
	}
}

func TestAPatternWithAHugeDFA(t *testing.T) {
	l := compile(t, terminals("t=[bc]*b[bc]{40}"), nil)
	random := rand.New(rand.NewPCG(3, 4))
	text := make([]byte, 200_000) // more states than the cache holds
	for i := range text {
		text[i] = "bc"[random.IntN(2)]
	}
	text[len(text)-41] = 'b'
	if tokens, stop := l.NewScanner().Scan(nil, text); len(tokens) != 1 || stop != len(text) || l.Table() != nil {
		t.Errorf("%d tokens, stop %d", len(tokens), stop)
	}
	if got, _ := l.Spell([]int32{0}); got != strings.Repeat("b", 41) {
		t.Errorf("spelt %q", got)
	}
}

func TestSpell(t *testing.T) {
	input := terminals("id=[a-z]+", "a", "+", "++", "num=[0-9]+", "never=[b-c]", `s="[^"]*"`)
	for _, c := range []struct {
		skip      *string
		style     Spelling
		terminals []int32
		want      string
	}{
		{nil, Spelling{}, []int32{0, 2, 4, 0, 6}, `b + 1 b ""`},
		{nil, Spelling{Tight: true}, []int32{0, 2, 2, 0, 1}, "b+ +b a"},
		{nil, Spelling{Distinct: true}, []int32{0, 0, 4, 4, 6, 6}, `b c 1 2 "" "a"`},
		{new(";"), Spelling{}, []int32{0, 0, 2}, "b;b+"},
		{new(""), Spelling{}, []int32{0, 0}, "none"},
		{nil, Spelling{}, []int32{5}, "none"},
		{nil, Spelling{}, nil, ""},
	} {
		got, ok := compile(t, input, c.skip).SpellAs(c.terminals, c.style)
		if !ok {
			got = "none"
		}
		if got != c.want {
			t.Errorf("%v is spelt %q, want %q", c.terminals, got, c.want)
		}
	}
}

func TestWhatIsScannedCanBeSpelt(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		l := randomLexicon(t, random)
		for _, word := range []string{"a", "ab", "bb", "é", "编a"} {
			if tokens, stop := l.NewScanner().Scan(nil, []byte(word)); stop == len(word) && len(tokens) == 1 {
				text, _ := l.Spell([]int32{tokens[0].Terminal})
				if again, _ := l.NewScanner().Scan(nil, []byte(text)); len(again) != 1 || again[0].Terminal != tokens[0].Terminal {
					t.Fatalf("%v: the terminal of %q is spelt %q", l.terminals, word, text)
				}
			}
		}
	}
}

func BenchmarkNew(b *testing.B) {
	input := terminals("id=[a-z][a-z0-9]*", "num=[0-9]+", "+", "*", "(", ")")
	for b.Loop() {
		compile(b, input, nil).Table()
	}
}

func BenchmarkScan(b *testing.B) {
	scanner := compile(b, terminals("id=[a-z][a-z0-9]*", "+", "*", "(", ")"), nil).NewScanner()
	text := []byte(strings.Repeat("(alpha + beta)*gamma+", 1000))
	b.SetBytes(int64(len(text)))
	var tokens []Token
	for b.Loop() {
		tokens, _ = scanner.Scan(tokens[:0], text)
	}
}
