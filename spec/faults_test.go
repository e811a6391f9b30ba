package spec_test

import (
	"errors"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
)

// chunks yields the specs in testdata, where lines of === part them, each with its place.
func chunks(t testing.TB) iter.Seq2[string, string] {
	files, _ := filepath.Glob("testdata/*.txt")
	return func(yield func(place, text string) bool) {
		for _, file := range files {
			data, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			line := 1
			for chunk := range strings.SplitSeq(strings.ReplaceAll(string(data), "\r\n", "\n"), "===\n") {
				if !yield(fmt.Sprintf("%s:%d", file, line), chunk) {
					return
				}
				line += strings.Count(chunk, "\n") + 1
			}
		}
	}
}

// expectations takes each "### column: text" off its line. A line may have several.
func expectations(chunk string) (text string, wanted []string) {
	var lines []string
	for i, line := range strings.Split(chunk, "\n") {
		parts := strings.Split(line, " ### ")
		lines = append(lines, strings.TrimRight(parts[0], " "))
		for _, part := range parts[1:] {
			wanted = append(wanted, fmt.Sprintf("%d:%s", i+1, part))
		}
	}
	return strings.Join(lines, "\n"), wanted
}

// Each spec in testdata must give just the messages that stand beside its
// lines. A " ... " in one stands for any text, and its hint follows the message.
func TestMessages(t *testing.T) {
	for place, chunk := range chunks(t) {
		text, wanted := expectations(chunk)
		s, err := spec.Read(spec.Source{Text: text})
		got, _ := errors.AsType[spec.Diagnostics](err)
		if err == nil {
			got = s.Warnings
		}
		same := len(got) == len(wanted)
		for i := 0; same && i < len(got); i++ {
			line := strings.TrimPrefix(strings.SplitN(got[i].Error(), "\n", 2)[0], ":") + " " + got[i].Hint
			same = matches(line, wanted[i]) && got[i].Hint != ""
		}
		if !same {
			t.Errorf("%s: got\n%v\nwant\n%s", place, got, strings.Join(wanted, "\n"))
		}
	}
}

func matches(line, pattern string) bool {
	for i, part := range strings.Split(pattern, " ... ") {
		at := strings.Index(line, part)
		if at < 0 || i == 0 && at > 0 {
			return false
		}
		line = line[at+len(part):]
	}
	return true
}

func TestLookOfAFault(t *testing.T) {
	_, err := spec.Read(spec.Source{Name: "postfix.yaml", Text: "kind: sdts\nrules: |\n  E -> E + T => E F +\n  T -> F\n  F -> a\n"})
	const want = `postfix.yaml:3:19: the output side uses F, which the input side lacks
    E -> E + T => E F +
                    ^
  did you mean T?`
	if err == nil || err.Error() != want {
		t.Errorf("got\n%v", err)
	}
}

func TestFaultsAreCapped(t *testing.T) {
	_, err := spec.Read(spec.Source{Text: "kind: grammar\nrules: |\n" + strings.Repeat("  S a\n", 100_000)})
	faults, _ := errors.AsType[spec.Diagnostics](err)
	if len(faults) != 31 || !strings.Contains(faults[30].Message, "stopped after 30") {
		t.Errorf("got %d messages", len(faults))
	}
}

func TestCodeSurvivesFaults(t *testing.T) {
	s, err := spec.Read(spec.Source{Text: "kind: sdts\nprelude: x = 1\nrules: |\n  S -> a b\n  S -> c => { f(x) }\n"})
	if err == nil || s.Kind != spec.SDTS || s.Prelude.Text != "x = 1" || len(s.Actions) != 1 || s.Grammar != nil {
		t.Errorf("got %+v, %v", s, err)
	}
	s, err = spec.Read(spec.Source{Text: "kind: sdd\nrules: |\n  S a\n  S -> c { S.v = }\n"})
	if err == nil || len(s.Code) != 1 || s.Grammar != nil {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestLimits(t *testing.T) {
	nested := func(depth int) string { return strings.Repeat("(", depth) + "a" + strings.Repeat(")", depth) }
	bomb := "kind: grammar\nrules: S -> a\ntests:\n- &x0 a\n"
	for i := range 30 {
		bomb += fmt.Sprintf("- &x%d [*x%d, *x%[2]d, *x%[2]d]\n", i+1, i)
	}
	for text, want := range map[string]string{
		strings.Repeat("#", limit.SpecBytes+1): "16 MB",
		bomb:                                   "16 MB",
		"kind: grammar\nnotation: ebnf\nrules: S -> " + nested(1001):             "1,000",
		"kind: lexer\ntokens: {t: '" + nested(1001) + "'}":                       "1,000",
		"kind: grammar\nrules: S -> " + strings.Repeat("|", limit.DefaultStates): "5,000,000",
		"kind: " + strings.Repeat("[", 20_000):                                   "10,000",
	} {
		if _, err := spec.Read(spec.Source{Text: text}); !limit.Reached(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %.200v", text, err)
		}
	}
	mustRead(t, "kind: grammar\nnotation: ebnf\nrules: S -> "+nested(1000))
}
