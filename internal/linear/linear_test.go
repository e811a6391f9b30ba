package linear

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/lex"
)

// The random specs read the literals a and b, and the token n, which is a digit with any number of primes.
func testAlphabet() alphabet.Alphabet {
	return alphabet.Alphabet{alphabet.Literal("a"), alphabet.Literal("b"), {Name: "n", Pattern: "[0-9]'*"}}
}

const tokenN = 2

func lexiconOf(t testing.TB, terminals alphabet.Alphabet) *lex.Lexicon {
	t.Helper()
	lexicon, err := lex.New(terminals, nil)
	if err != nil {
		t.Fatal(err)
	}
	return lexicon
}

// spell returns the text of the terminal at an index of an input. Each n has a text of its own.
func spell(terminal int32, index int) string {
	if terminal == tokenN {
		return fmt.Sprint(index%10) + strings.Repeat("'", index%4*index%23)
	}
	return string('a' + terminal)
}

func textOf(input []int32) []byte {
	var text []byte
	for i, terminal := range input {
		text = append(append(text, spell(terminal, i)...), "  "[:i%3]...)
	}
	return text
}

// inputsUpTo returns all strings of terminals up to a length.
func inputsUpTo(length int) [][]int32 {
	inputs := [][]int32{nil}
	for i := 0; len(inputs[i]) < length; i++ {
		for terminal := range int32(3) {
			inputs = append(inputs, append(inputs[i][:len(inputs[i]):len(inputs[i])], terminal))
		}
	}
	return inputs
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func randomSeparator(random *rand.Rand) string {
	return pick(random, "", " ", " ", ", ", " <a separator that is long> ")
}

func randomText(random *rand.Rand) alphabet.Item {
	return alphabet.Text(pick(random, "x", "y", "zz", "a-symbol-that-is-long"))
}

// countingActions shows in which order actions ran, and on what. Action 0 writes nothing, and action 9 fails.
type countingActions struct {
	text  []byte
	calls int
}

func (a *countingActions) Begin(text []byte) error {
	a.text, a.calls = text, 0
	return nil
}

func (a *countingActions) Call(dst []byte, action int, args []lex.Token) ([]byte, bool, error) {
	if a.calls++; action == 9 {
		return dst, false, errors.New("failed")
	}
	var texts []string
	for _, arg := range args {
		texts = append(texts, fmt.Sprint(arg.Terminal, ":", string(a.text[arg.Start:arg.End])))
	}
	if action == 0 {
		return dst, false, nil
	}
	return fmt.Appendf(dst, "#%d{%d %v}", a.calls, action, texts), true, nil
}

// symbolOf is what an item puts out that is not the copy of a nonterminal.
// The input side starts at the given indices of the input.
func symbolOf(item alphabet.Item, input []int32, index func(at int) int) string {
	switch item.Kind {
	case alphabet.TextItem:
		return item.Text
	case alphabet.CopyItem:
		return spell(input[index(item.At)], index(item.At))
	}
	var texts []string
	for _, at := range item.Args {
		texts = append(texts, fmt.Sprint(input[index(at)], ":", spell(input[index(at)], index(at))))
	}
	return fmt.Sprintf("{%d %v}", item.Action, texts)
}

// join numbers the calls among some symbols as countingActions does, and joins them.
func join(symbols []string, separator string) string {
	var written []string
	calls := 0
	for _, symbol := range symbols {
		if symbol[0] == '{' {
			if calls++; symbol[1] == '0' {
				continue
			}
			symbol = fmt.Sprint("#", calls, symbol)
		}
		written = append(written, symbol)
	}
	return strings.Join(written, separator)
}

// randomTranslator returns a translator that may have so little memory that its table keeps starting afresh.
func randomTranslator(random *rand.Rand, p *Program, withActions bool) *Translator {
	var actions Actions
	if withActions {
		actions = &countingActions{}
	}
	t := p.NewTranslator(actions)
	t.table = newTable(p, pick(random, 0, 1, 2, 3, longestWindow, longestWindow), pick(random, 3000, tableBytes, tableBytes))
	return t
}

func translate(t *Translator, text []byte) (string, bool) {
	const before = "before"
	out, ok := t.Append([]byte(before), text)
	if !strings.HasPrefix(string(out), before) || !ok && len(out) != len(before) {
		return "dst was changed: " + string(out), true
	}
	return string(out[len(before):]), ok
}
