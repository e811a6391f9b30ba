package engine

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/workbench/internal/limit"
)

func modelOf(t testing.TB, text string) *Model {
	t.Helper()
	m, err := Load("spec.yaml", []byte(text), OpenOptions{Limits: limit.Default()})
	if err != nil {
		t.Fatalf("%v\nin\n%s", err, text)
	}
	return m
}

// reloaded writes a conversion, and reads it again.
func reloaded(t *testing.T, c *Conversion) *Model {
	t.Helper()
	var text strings.Builder
	if err := c.Write(&text); err != nil {
		t.Fatal(err)
	}
	return modelOf(t, text.String())
}

func runnerOf(t *testing.T, m *Model) *Runner {
	t.Helper()
	plan, err := m.Plan(RunOptions{All: true, Max: 20})
	if err != nil {
		t.Fatal(err)
	}
	return plan.NewRunner()
}

// wordsOf returns the strings of the letters up to a length, shortest first.
func wordsOf(letters string, longest int) []string {
	all := []string{""}
	for i := 0; len([]rune(all[i])) < longest; i++ {
		for _, letter := range letters {
			all = append(all, all[i]+string(letter))
		}
	}
	return all
}

// regularRounds returns how many random cases to try: more if WORKBENCH_LONG is set.
func regularRounds(usual int) int {
	if os.Getenv("WORKBENCH_LONG") != "" {
		return 30 * usual
	}
	return usual
}

func pick(random *rand.Rand, choices ...string) string { return choices[random.IntN(len(choices))] }

// randomRegex returns a pattern that means the same in textbook syntax and in Go's.
func randomRegex(random *rand.Rand, depth int) string {
	if depth == 0 {
		return pick(random, "a", "a", "b", "b", "[ab]", "[^a]", "[ ]", ".", "()")
	}
	a, b := randomRegex(random, depth-1), randomRegex(random, random.IntN(depth))
	return pick(random, a+b, b+a, "("+a+"|"+b+")", "("+a+")*", "("+a+")+", "("+a+")?"+b, "("+b+"){1,2}")
}

func TestChainsOfConversionsAgreeWithRegexp(t *testing.T) {
	random, texts := rand.New(rand.NewPCG(1, 1)), wordsOf("ab 编", 4)
	for range regularRounds(50) {
		pattern := randomRegex(random, 1+random.IntN(4))
		re, m := regexp.MustCompile("^("+pattern+")$"), modelOf(t, fmt.Sprintf("kind: regex\npattern: %q", pattern))
		for range 5 {
			runner := runnerOf(t, m)
			for _, text := range texts {
				if want := re.MatchString(text); runner.Run([]byte(text)).Accepted != want || runner.RunSlowly([]byte(text)).Accepted != want {
					t.Fatalf("%s is wrong on %q as\n%s", pattern, text, m.Spec.Source.Text)
				}
			}
			target := pick(random, "nfa", "dfa", "min-dfa", "regex", "right-linear", "left-linear")
			c, err := m.Convert(target, ConvertOptions{Steps: true, Complete: random.IntN(2) == 0})
			if err != nil {
				t.Fatalf("%v, to %s from\n%s", err, target, m.Spec.Source.Text)
			}
			m = reloaded(t, c)
		}
	}
}

// randomAcceptor returns a regex, or an fa whose terminals may be long, tokens or classes.
func randomAcceptor(random *rand.Rand) string {
	if random.IntN(3) == 0 {
		return fmt.Sprintf("kind: regex\npattern: %q\n", randomRegex(random, 3))
	}
	return randomFinite(random, "fa", nil)
}

// randomFinite returns an fa, or an fst that writes the given symbols and copies.
func randomFinite(random *rand.Rand, kind string, outputs []string) string {
	terminals := [][]string{{"a", "b"}, {"a", "b"}, {"a", "[b-c]"}, {"a", "[^a]"}, {"a", "b", "ab"}, {"a", "w"}, {"b", "w", "[a-c]"}}[random.IntN(7)]
	text := "kind: " + kind + "\nnotation: spaced\nstates: p q r\nfinal: " + pick(random, "p", "q", "p r", "p q r") + "\n" + pick(random, "", "", "", "skip: ''\n", "skip: 'c+| '\n")
	if slices.Contains(terminals, "w") {
		text += "tokens: {w: '" + pick(random, "[ab]+", "b+", "[ab]", "ab?") + "'}\n"
	}
	if outputs != nil {
		text += pick(random, "", "separator: ''\n", "separator: ' '\n", "separator: c\n")
	}
	text += "transitions: |\n"
	for range 3 + random.IntN(5) {
		from, to, read := pick(random, "p", "p", "q", "r"), pick(random, "p", "q", "r"), pick(random, terminals...)
		written := append(slices.Clone(outputs), read, read)
		switch random.IntN(8) {
		case 0:
			read, to, written = "ε", pick(random, "q", "r"), outputs
			from = map[string]string{"q": "p", "r": "q"}[to] // no cycle, so finitely many outputs
		case 1:
			if second := pick(random, terminals...); second != read {
				read, written = read+" "+second, append(written, second, second)
			}
		}
		text += fmt.Sprintf("  %s, %s -> %s", from, read, to)
		for i := range random.IntN(3) * min(len(outputs), 1) {
			text += []string{" => ", " "}[i] + pick(random, written...)
		}
		text += "\n"
	}
	return text
}

func TestCombineAgreesWithRunningBoth(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for i := range regularRounds(120) {
		a, b, operation := modelOf(t, randomAcceptor(random)), modelOf(t, randomAcceptor(random)), Operations()[i%3]
		c, err := Combine(operation, a, b, ConvertOptions{Steps: true})
		if err != nil {
			t.Fatal(err)
		}
		letters := "abc "
		if len(c.Notices) > 0 && c.Spec.Skip == nil {
			letters = "abc" // the notice says that white space is treated otherwise
		}
		runA, runB, both := runnerOf(t, a), runnerOf(t, b), runnerOf(t, reloaded(t, c))
		for _, text := range wordsOf(letters, 4) {
			inA, inB := runA.Run([]byte(text)).Accepted, runB.Run([]byte(text)).Accepted
			if want := []bool{inA || inB, inA && inB, inA && !inB}[i%3]; both.Run([]byte(text)).Accepted != want {
				t.Fatalf("the %s is wrong on %q of\n%s\n%s", operation, text, a.Spec.Source.Text, b.Spec.Source.Text)
			}
		}
	}
}

func TestDeterministicKeepsTheTranslation(t *testing.T) {
	random, converted := rand.New(rand.NewPCG(3, 3)), 0
	for range regularRounds(400) {
		m := modelOf(t, randomFinite(random, "fst", []string{"a", "a", "aa"}))
		c, err := m.Convert("deterministic", ConvertOptions{Steps: true})
		if limit.Reached(err) {
			t.Fatalf("%v\n%s", err, m.Spec.Source.Text)
		} else if err != nil || c.Spec.Machine == m.Spec.Machine {
			continue
		}
		converted++
		result := reloaded(t, c)
		if _, _, clash := result.Spec.Machine.Clash(); clash && len(c.Notices) == 0 {
			t.Fatalf("not deterministic:\n%s", result.Spec.Source.Text)
		}
		before, after := runnerOf(t, m), runnerOf(t, result)
		for _, text := range wordsOf("abc ", 4) {
			if want, got := before.Run([]byte(text)).Outputs, after.Run([]byte(text)).Outputs; !slices.Equal(got, want) {
				t.Fatalf("%q gives %q, want %q\n%s\n%s", text, got, want, m.Spec.Source.Text, result.Spec.Source.Text)
			}
		}
	}
	if converted < 50 {
		t.Errorf("only %d transducers were converted", converted)
	}
}

func BenchmarkMinimalDFA(b *testing.B) {
	for b.Loop() {
		if _, err := modelOf(b, "kind: regex\npattern: (a|b)*a(a|b){18}").Convert("min-dfa", ConvertOptions{}); err != nil {
			b.Fatal(err)
		}
	}
}
