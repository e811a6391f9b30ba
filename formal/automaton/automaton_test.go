package automaton

import (
	"errors"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/internal/limit"
)

const plenty = 1_000_000

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func nfaOf(pattern string) *NFA { return must(Thompson(plenty, must(Syntax{}.Parse(pattern)).Expr)) }

func leastOf(n *NFA) *DFA {
	d, _ := must(n.Determinize(plenty)).Minimize()
	return d
}

// randomPattern returns a pattern that means the same in textbook syntax and in Go's.
func randomPattern(random *rand.Rand, depth int) string {
	if depth == 0 {
		atoms := []string{"a", "a", "a", "b", "b", "b", "编", "[ab]", "[^a]", ".", "()"}
		return atoms[random.IntN(len(atoms))]
	}
	a, b := randomPattern(random, depth-1), randomPattern(random, random.IntN(depth))
	forms := []string{a + b, b + a, a + b, "(" + a + "|" + b + ")", "(" + b + "|" + a + "|a)", "(" + a + ")*", "(" + a + ")+", "(" + a + ")?", "(" + b + "){2}", "(" + b + "){0,2}", "(" + b + "){2,}"}
	return forms[random.IntN(len(forms))]
}

// shortTexts are all the strings of a, b and 编 up to five long, shortest first.
func shortTexts() []string {
	all := []string{""}
	for i := 0; len([]rune(all[i])) < 5; i++ {
		all = append(all, all[i]+"a", all[i]+"b", all[i]+"编")
	}
	return all
}

// matcher returns a test for the texts of n, whose small cache is often flushed.
func matcher(n *NFA) func(string) bool {
	d, symbols := NewLazy(n, 400), NewCharacterMap(n.Alphabet)
	return func(text string) bool {
		state := State(0)
		for _, r := range text {
			if state = d.Step(state, symbols.Symbol(r)); state == Dead {
				return false
			}
		}
		return d.Accept(state) != Reject
	}
}

func names(n int) (list []string) {
	for i := range n {
		list = append(list, strconv.Itoa(i))
	}
	return list
}

// constructions returns the automaton of a pattern after each construction.
func constructions(pattern string) map[string]*NFA {
	n := nfaOf(pattern)
	subsets, _, _ := n.Subsets(plenty)
	least := leastOf(n)
	all := map[string]*NFA{"thompson": n, "trimmed": n.Trimmed(), "reversed twice": least.NFA().Reversed().Reversed(), "subsets": subsets.NFA(), "least": least.NFA(), "complete": least.Complete().NFA()}
	all["too large for bit sets"] = must(nfaOf("(){300}(" + pattern + ")").Determinize(plenty)).NFA()
	m, _ := least.Machine(names(least.Len())).Disjoint()
	all["DFA's machine"] = FromMachine(m)
	m, _ = n.Machine(names(len(n.Arcs))).Disjoint()
	for name, side := range map[string]Side{"right-linear": RightLinear, "left-linear": LeftLinear} {
		g, _ := side.Grammar(m, "S")
		back, _ := side.Machine(g, "F")
		all[name] = FromMachine(back)
	}
	for _, from := range []string{"thompson", "least"} {
		if e, _, err := all[from].Expr(false); len(all[from].Arcs) < 25 || from == "thompson" {
			all["regex of "+from] = nfaOf(must(e, err).String())
			all["Go pattern of "+from] = must(Thompson(plenty, must(ParseGo(e.GoPattern()))))
		}
	}
	return all
}

func TestConstructionsAgreeWithRegexp(t *testing.T) {
	random, texts := rand.New(rand.NewPCG(1, 1)), shortTexts()
	for range 200 {
		pattern := randomPattern(random, 1+random.IntN(5))
		re := regexp.MustCompile("^(" + pattern + ")$")
		want := make([]bool, len(texts))
		for i, text := range texts {
			want[i] = re.MatchString(text)
		}
		for name, n := range constructions(pattern) {
			matches := matcher(n)
			for i, text := range texts {
				if matches(text) != want[i] {
					t.Fatalf("%s: %s is wrong on %q", pattern, name, text)
				}
			}
		}
	}
}

func TestMinimizeAgreesWithRounds(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 3000 {
		n, size := NewNFA(alphabet.Alphabet{alphabet.Literal("a"), alphabet.Literal("b")}), 1+random.IntN(9)
		for range size {
			s := n.AddState()
			n.Accept[s] = []int32{Reject, Reject, 0, 0, 1}[random.IntN(5)]
			for symbol := range int32(2) {
				if random.IntN(5) > 0 {
					n.AddArc(s, symbol, State(random.IntN(size)))
				}
			}
		}
		d, _, _ := n.Subsets(plenty)
		least, _ := d.Minimize()
		rounds, _ := d.Complete().Rounds(plenty)
		if got, want := least.Complete().Len(), int(slices.Max(rounds[len(rounds)-1]))+1; got != want {
			t.Fatalf("%v: %d states, want %d", n, got, want)
		}
		if _, differ, _ := Distinguish(n, least.NFA(), plenty); differ {
			t.Fatalf("%v: the language changed", n)
		}
	}
}

func TestPairsAgreeWithRegexp(t *testing.T) {
	random, texts := rand.New(rand.NewPCG(3, 3)), shortTexts()
	operations := []func(a, b bool) bool{func(a, b bool) bool { return a || b }, func(a, b bool) bool { return a && b }, func(a, b bool) bool { return a && !b }}
	for i := range 300 {
		shared := randomPattern(random, 2)
		p, q := shared+randomPattern(random, random.IntN(3)), shared+randomPattern(random, random.IntN(3))
		inP, inQ := regexp.MustCompile("^("+p+")$").MatchString, regexp.MustCompile("^("+q+")$").MatchString
		a, b := Unify(nfaOf(p+"(.∅)?"), nfaOf(q))
		product, _, _ := Product(leastOf(a), leastOf(b), operations[i%3], plenty)
		inProduct, inComplement := matcher(product.NFA()), matcher(leastOf(a).Complement().NFA())
		for _, text := range texts {
			if inProduct(text) != operations[i%3](inP(text), inQ(text)) || inComplement(text) == inP(text) {
				t.Fatalf("%s and %s: wrong on %q", p, q, text)
			}
		}
		input, differ, _ := Distinguish(a, b, plenty)
		witness := ""
		for _, symbol := range input {
			c := ClassOf(a.Alphabet[symbol])
			witness += string(c[len(c)-1].Hi)
		}
		first := slices.IndexFunc(texts, func(text string) bool { return inP(text) != inQ(text) })
		if differ != (inP(witness) != inQ(witness)) || first >= 0 && (!differ || len(input) > len([]rune(texts[first]))) {
			t.Fatalf("%s and %s: witness %q", p, q, witness)
		}
	}
}

func TestThompsonNumbersAsTheBookDoes(t *testing.T) {
	var got []string
	n := nfaOf("(a|b)*abb")
	for _, move := range n.Machine(names(len(n.Arcs))).Moves {
		on := "ε"
		if len(move.Read) > 0 {
			on = n.Alphabet[move.Read[0]].Name
		}
		got = append(got, strconv.Itoa(int(move.From))+on+strconv.Itoa(int(move.To)))
	}
	if want := "0ε1 0ε7 1ε2 1ε4 2a3 3ε6 4b5 5ε6 6ε1 6ε7 7a8 8b9 9b10"; strings.Join(got, " ") != want {
		t.Errorf("got %v", got)
	}
}

func TestParse(t *testing.T) {
	for pattern, want := range map[string]string{
		"": "ε", " a | b c* ": "a|bc*", "（a｜λ）＊∅": "(a|ε)*∅", `\ \ε\（\.\n\x41`: `[ ]\ε\（\.\nA`, "[] a-c]{ 2 , }": `[ \]a-c]{2,}`,
		`[[:digit:]\ε]\d`: "[0-9ε][0-9]", "[Aa]a{,3}": "[Aa]a{0,3}", `[\s]\S*?`: `\s([^\t-\r \x{85}\x{A0}\x{1680}\x{2000}-\x{200A}\x{2028}\x{2029}\x{202F}\x{205F}\x{3000}]*)?`,
		"［^a－c］[，。]": `[^a-c][。\x{FF0C}]`,
	} {
		if got := must(Syntax{}.Parse(pattern)).String(); got != want {
			t.Errorf("%s reads as %s, want %s", pattern, got, want)
		}
	}
	if got := must(Syntax{PlusIsUnion: true, Input: alphabet.Class{{Lo: 'a', Hi: 'c'}}}.Parse("(a+[^a])*.")).String(); got != "(a|[bc])*[a-c]" {
		t.Errorf("got %s", got)
	}
}

func TestFaultsHaveTheirPlace(t *testing.T) {
	for pattern, want := range map[string]int{"a(b": 1, "ab)": 2, "a|*": 2, "a{2": 1, "a{3,2}": 1, "a{}": 1, "a[b": 1, "a[z-a]": 1, `a\`: 1, `(a)\1`: 3, `a\q`: 1, "(?:a)": 1} {
		_, err := Syntax{}.Parse(pattern)
		if fault, ok := errors.AsType[*SyntaxError](err); !ok || fault.Offset != want {
			t.Errorf("%s: got %#v, want a fault at %d", pattern, err, want)
		}
	}
}

func TestDoubtfulPlus(t *testing.T) {
	for pattern, want := range map[string]bool{"(a+b)*": true, "a + b": true, "a*+b*": true, "a+ε": true, "x+y": false, "(a+b)+": false, "(a+b|c)": false, "([a-z]+,)*": false} {
		if got := must(Syntax{}.Parse(pattern)).DoubtfulPlus >= 0; got != want {
			t.Errorf("%s: doubtful is %v", pattern, got)
		}
	}
}

func TestLimits(t *testing.T) {
	nest := func(n int) string { return strings.Repeat("(", n) + "a" + strings.Repeat(")*", n) }
	if _, err := (Syntax{}).Parse(nest(1000)); err != nil {
		t.Error(err)
	}
	for _, pattern := range []string{nest(1001), nest(1_000_000), "a" + strings.Repeat("*", 5000)} {
		if _, err := (Syntax{}).Parse(pattern); !limit.Reached(err) {
			t.Errorf("%.20s: %v", pattern, err)
		}
	}
	for _, pattern := range []string{"a{99999999999999999999}", "((a{1000}){1000}){1000}", "(){9999999999}", "(a|b){0,900000}"} {
		if _, err := Thompson(plenty, must(Syntax{}.Parse(pattern)).Expr); !limit.Reached(err) {
			t.Errorf("%s: %v", pattern, err)
		}
	}
	if _, err := nfaOf("(a|b)*a(a|b){40}").Determinize(1000); !limit.Reached(err) {
		t.Error(err)
	}
}

func TestEliminationReads(t *testing.T) {
	for _, pattern := range []string{"(a|b)*", "a+b", `"[^"]*"`, "a(b|c)d", "(ab)*", "ab?", "∅", "ε", "aab{7}", "[a-z][0-9a-z]*"} {
		if e, _, _ := leastOf(nfaOf(pattern)).NFA().Expr(false); e.String() != pattern {
			t.Errorf("%s comes back as %s", pattern, e)
		}
	}
}

// FuzzParse checks that no pattern crashes the parser, and that what it reads can be written and read again.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{"(a|b)*abb", `[^a-c\]]{2,3}\ ε∅`, "（a＋b）？", `\p{Greek}[[:alpha:]\s]\x{41}.`} {
		f.Add(seed, false)
	}
	f.Fuzz(func(t *testing.T, text string, plusIsUnion bool) {
		pattern, err := Syntax{PlusIsUnion: plusIsUnion}.Parse(text)
		if fault, ok := errors.AsType[*SyntaxError](err); ok && (fault.Offset < 0 || fault.Offset >= len(text)) {
			t.Fatalf("a fault at %d", fault.Offset)
		} else if err != nil {
			return
		}
		again, err := Syntax{}.Parse(pattern.String())
		if limit.Reached(err) {
			return
		} else if err != nil {
			t.Fatalf("written as %s: %v", pattern, err)
		}
		a, errA := Thompson(300, pattern.Expr)
		b, errB := Thompson(300, again.Expr)
		if errA == nil && errB == nil {
			a, b = Unify(a, b)
			if _, differ, _ := Distinguish(a, b, 300); differ {
				t.Fatalf("written as %s", pattern)
			}
		}
	})
}

func BenchmarkBlowUp(b *testing.B) {
	n := nfaOf("(a|b)*a(a|b){18}")
	b.Run("determinize", func(b *testing.B) {
		for b.Loop() {
			must(n.Determinize(plenty))
		}
	})
	b.Run("minimize", func(b *testing.B) {
		for d := must(n.Determinize(plenty)); b.Loop(); {
			d.Minimize()
		}
	})
}
