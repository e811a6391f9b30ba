package script

import (
	"errors"
	"slices"
	"strings"
	"syscall"
	"testing"

	"example.com/workbench/examples"
	"example.com/workbench/internal/limit"
)

func TestModule(t *testing.T) {
	results, err := Test("testdata/wb_test.star", Options{})
	if err != nil || len(results) == 0 {
		t.Fatalf("%d tests: %v", len(results), err)
	}
	for _, result := range results {
		if result.Err != nil {
			t.Errorf("%s: %v", result.Name, result.Err)
		}
	}
}

// TestExperiments runs the built-in scripts, which assert what they find.
func TestExperiments(t *testing.T) {
	for _, example := range examples.All() {
		if !strings.HasSuffix(example.File, ".star") {
			continue
		}
		t.Run(example.Name, func(t *testing.T) {
			t.Parallel()
			var printed, warned strings.Builder
			err := Run("example:"+example.Name, Options{Stdout: &printed, Stderr: &warned})
			if err != nil || printed.Len() == 0 || warned.Len() > 0 {
				t.Errorf("printed %d bytes, warned %q: %v", printed.Len(), &warned, err)
			}
		})
	}
}

func runText(code string) (printed, warned string, err error) {
	var out, warnings strings.Builder
	err = Run("-", Options{Stdin: strings.NewReader(code), Stdout: &out, Stderr: &warnings})
	return out.String(), warnings.String(), err
}

func TestErrorsArePlaced(t *testing.T) {
	for code, want := range map[string]string{
		"x = 1\ny = (x +\n\n":              "<stdin>:2:9: got end of file",
		"x = 1\n\nimport os":               "<stdin>:3:1: got import",
		"x = 1\nelse: pass":                "<stdin>:2:1: got else",
		"x = [1, *]":                       "<stdin>:1:9: got '*'",
		"x = 1 +\ny = 2":                   "<stdin>:1:8: got newline",
		"if 1\n  pass":                     "<stdin>:1:5: got newline",
		"prnt(1)":                          "did you mean print?",
		"import os":                        "need no import",
		"wb.open(1)":                       "<stdin>:1:8: wb.open: path must be a string, not 1",
		"wb.open('example:reverse').run()": "input is missing",
		"wb.open('example:reverse').run('a', seps='')":                     "did you mean sep?",
		"wb.open('example:reverse').parse('?').left":                       "give None",
		"wb.open('example:reverse').draw('a?')":                            "input:1:2: ",
		"wb.spec(kind='sdts', rule='S -> a')":                              "<stdin>:1:22: there is no key rule",
		"wb.spec(kind='sdts', rules='''\n  S -> a\n  S -> b => S''')":      "<stdin>:3:13: the output side uses S",
		"wb.spec(kind='sdts', rules='S -> b => ' + 'S')":                   "<rules>:1:11: the output side uses S",
		"g = wb.spec(kind='sdts', rules='S -> a => { 1//0 }')\ng.run('a')": "<stdin>:1:46: floored division by zero",
	} {
		if _, _, err := runText(code); err == nil || !strings.Contains(err.Error(), want) || limit.Reached(err) {
			t.Errorf("%s\ngives %v\nwant %s", code, err, want)
		}
	}
}

func TestAGuessIsToldWhatToWrite(t *testing.T) {
	for guess, want := range map[string]string{
		"s.compose(s)":                      "write wb.compose(a, b, steps=)",
		"equiv(s, s)":                       "write wb.equiv(",
		"wb.convert(s, 'pdt')":              "write s.convert(to, ",
		"s.sample(3)":                       "sentences(random=",
		"s.run('a', all=True)":              "outputs(input",
		"s.parse('a', derivation='left')":   "write parse(...).derivation(side=)",
		"s.draw(format='svg')":              ".render(format)",
		"s.convert('pdt', max_states=9)":    "--max-states",
		"s.parse('a').tree.label":           "it has symbol, rule",
		"s.check().simple":                  `d["key"]`,
		"wb.equiv(s, s)['verdict']":         "with a dot",
		"len(s.trace('a'))":                 ".rows",
		"[row for row in s.table('rules')]": ".rows",
		"for c in 'ab': pass":               "codepoints()",
		"any(x for x in [1])":               "put [ ] around",
		"x = {1, 2}":                        "set([a, b])",
		"import os":                         "need no import",
		"assert.equal(1, 1)":                "it has eq, ne",
		"wb.load('a.yaml')":                 "wb.open",
		"wb.spec({'kind': 'fa'})":           "wb.spec(**keys)",
		"load('assert.star', 'x')":          "needs no load",
	} {
		if _, _, err := runText("s = wb.open('example:reverse')\n" + guess); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngives %v\nwant %s", guess, err, want)
		}
	}
}

func TestEndlessRecursionIsALimit(t *testing.T) {
	_, _, err := runText("def f(n):\n  return f(n + 1)\nf(0)")
	if !limit.Reached(err) || strings.Count(err.Error(), "\n") > 12 {
		t.Errorf("%.2000v", err)
	}
}

func TestTwinsStayOutOfStrings(t *testing.T) {
	printed, _, err := runText("if\u00a0True：\n\u00a0\u00a0print（\"（\u00a0）\"，“a，b”）")
	if want := "（\u00a0） a，b\n"; err != nil || printed != want {
		t.Errorf("printed %q, want %q: %v", printed, want, err)
	}
}

func TestALoopWarnsOnce(t *testing.T) {
	_, warned, err := runText("g = wb.spec('S -> a => x | a => y')\nfor _ in range(9): g.run('a')")
	if err != nil || strings.Count(warned, "<stdin>:2:25: warning") != 1 {
		t.Errorf("warned %q: %v", warned, err)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, syscall.ENOSPC }

func TestAFailedPrintEndsTheScript(t *testing.T) {
	if err := Run("-", Options{Stdin: strings.NewReader("while True: print(1)"), Stdout: fullDisk{}}); !errors.Is(err, syscall.ENOSPC) {
		t.Error(err)
	}
}

func TestCompletion(t *testing.T) {
	r := newREPL(Options{})
	if err := r.execute("scheme = wb.open('example:reverse')\n"); err != nil {
		t.Fatal(err)
	}
	for before, want := range map[string][]string{
		"x = sch":                   {"scheme"},
		"wb.co":                     {"combine", "compose"},
		"print(scheme.out":          {"outputs"},
		"scheme.kind.upp":           {"upper"},
		"scheme.sentences(max_":     {"max_length="},
		"scheme.convert('min":       {"min-dfa"},
		"scheme.run('a', parser='s": {"slr"},
		`wb.open("example:shun`:     {"example:shunting-yard"},
		`wb.open("testd`:            {"testdata"},
		"nothing.x":                 nil,
	} {
		if _, got := r.complete(before); !slices.Equal(got, want) {
			t.Errorf("%s completes to %q, want %q", before, got, want)
		}
	}
}

func TestHistoryIsKept(t *testing.T) {
	path := t.TempDir() + "/folder/history"
	first := readHistory(path)
	for _, line := range []string{"a", "a", " ", "c"} {
		first.add(line)
	}
	if again := readHistory(path); !slices.Equal(again.lines, []string{"a", "c"}) {
		t.Errorf("the history is %q", again.lines)
	}
}
