package engine

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/workbench/internal/limit"
)

// stackSpecs are translations that need a stack.
var stackSpecs = []string{
	"kind: sdts\nrules: S -> a S => S a | b S => S b | ε",
	"kind: sdts\nnotation: spaced\ntokens: {w: 'b+'}\nrules: S -> S a w => S w a | w",
	"kind: sdts\nnotation: spaced\nseparator: ' '\nrules: S -> a S b => ab S | c S => S | ε => b",
	"kind: pdt\nnotation: spaced\nstack_start: Z\ntransitions: ['p, a, ε -> p, A => b', 'p, [b-c], A -> p, ε => [b-c] a', 'p, ε, Z -> q, ε => b']",
	"kind: pdt\nnotation: spaced\nfinal: q\ntransitions: ['p, a, ε -> p, A', 'p, b, ε -> q, ε => a', 'q, ε, A A -> q, ε => b']",
}

// outputsOf returns all the outputs of the texts. An acceptor passes its input on.
func outputsOf(m *Model, runner *Runner, texts ...string) (outputs []string, complete bool) {
	for _, text := range texts {
		result := runner.Run([]byte(text))
		if result.Truncated {
			return nil, false
		} else if result.Accepted && m.Spec.Kind.IsAcceptor() {
			result.Outputs = []string{text}
		}
		outputs = append(outputs, result.Outputs...)
	}
	slices.Sort(outputs)
	return slices.Compact(outputs), true
}

func TestComposeAgreesWithRunningOneAfterTheOther(t *testing.T) {
	random, refused, useful := rand.New(rand.NewPCG(4, 4)), 0, 0
	rounds := regularRounds(250)
	for range rounds {
		transducer := func() string { return randomFinite(random, "fst", []string{"a", "b", "a", "b", "ab"}) }
		texts := [][]string{
			{transducer(), transducer()}, {transducer(), transducer()}, {transducer(), randomAcceptor(random)},
			{transducer(), pick(random, stackSpecs...)}, {randomAcceptor(random), pick(random, stackSpecs...)},
		}[random.IntN(5)]
		if random.IntN(2) == 0 {
			slices.Reverse(texts)
		}
		a, b := modelOf(t, texts[0]), modelOf(t, texts[1])
		c, err := Compose(a, b, ConvertOptions{Steps: true})
		if err != nil {
			if refused++; limit.Reached(err) || !strings.Contains(err.Error(), "cannot be composed") {
				t.Fatalf("%v\n%s\n%s", err, texts[0], texts[1])
			}
			continue
		}
		letters := "abc "
		if len(c.Notices) > 0 && strings.Contains(c.Notices[0].Message, "separator") {
			continue
		} else if len(c.Notices) > 0 && strings.Contains(c.Notices[0].Message, "skips nothing") {
			letters = "ab" // the notice says that what is skipped is treated otherwise
		}
		result, accepts := reloaded(t, c), 0
		first, second, both := runnerOf(t, a), runnerOf(t, b), runnerOf(t, result)
		for _, text := range wordsOf(letters, 3+random.IntN(2)) {
			between, complete := outputsOf(a, first, text)
			want, alsoComplete := outputsOf(b, second, between...)
			got, allThree := outputsOf(result, both, text)
			if complete && alsoComplete && allThree && !slices.Equal(got, want) {
				t.Fatalf("%q gives %q, want %q\n%s\n\n%s\n\n%s", text, got, want, texts[0], texts[1], result.Spec.Source.Text)
			}
			accepts += len(want)
		}
		if accepts > 3 {
			useful++
		}
	}
	if refused > rounds/20 || useful < rounds/5 {
		t.Errorf("of %d pairs, %d were refused and %d accept several inputs", rounds, refused, useful)
	}
}
