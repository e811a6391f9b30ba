package engine

import (
	"bytes"
	"errors"
	"fmt"
	"go/format"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/randomspec"
	"example.com/workbench/spec"
)

// buildTranslators returns a command that runs the program of the i-th model.
// They are packages of one binary, since linking is what takes the time.
func buildTranslators(t *testing.T, models []*Model) func(i int, input string) (output, messages string, status int) {
	t.Helper()
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip("needs the go command")
	}
	files, imports, calls := map[string]string{}, "", ""
	for _, name := range []string{"go.mod", "go.sum"} {
		text, err := os.ReadFile(filepath.Join("..", "..", name))
		if err != nil {
			t.Fatal(err)
		}
		files[name] = strings.Replace(string(text), "example.com/workbench", "generated", 1)
	}
	for i, m := range models {
		source, err := m.Generate(GenerateOptions{Style: []string{"switch", "table"}[i%2]})
		if formatted, _ := format.Source(source); err != nil || !bytes.Equal(formatted, source) {
			t.Fatalf("%s: not as gofmt writes it: %v", m.Title(), err)
		}
		if imported := bytes.Contains(source, []byte(`"go.starlark.net/`)); imported != m.Spec.HasStarlark() {
			t.Errorf("%s: imports Starlark: %v", m.Title(), imported)
		}
		files[fmt.Sprintf("p%d/p.go", i)] = strings.Replace(string(source), "\npackage main\n", "\npackage p\n", 1) + "\nvar Main = main\n"
		imports, calls = imports+fmt.Sprintf("p%d \"generated/p%[1]d\"\n", i), calls+fmt.Sprintf("\"%d\": p%[1]d.Main,\n", i)
	}
	files["main.go"] = "package main\nimport (\n\"os\"\n" + imports + ")\nfunc main() { map[string]func(){\n" + calls + "}[os.Args[1]]() }\n"
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	build := exec.Command("go", "build", "-ldflags=-s -w", "-gcflags=generated/...=-dwarf=false", "-o", "bin/", ".")
	build.Dir, build.Env = dir, append(os.Environ(), "GOPROXY=off", "GOWORK=off")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return func(i int, input string) (string, string, int) {
		var messages strings.Builder
		program := exec.Command(filepath.Join(dir, "bin", "generated"), strconv.Itoa(i))
		program.Stdin, program.Stderr = strings.NewReader(input), &messages
		output, _ := program.Output()
		return string(output), messages.String(), program.ProcessState.ExitCode()
	}
}

// translatedByRun returns what run prints, a pattern for each message, and the exit status.
func translatedByRun(t *testing.T, m *Model, lines []string) (output string, messages []string, status int) {
	runner := runnerOf(t, m)
	for i, line := range lines {
		result, column, message := runner.RunLine([]byte(line)), 1, ".*, in .*"
		rejection, rejected := errors.AsType[*Rejection](result.Err)
		switch {
		case m.Spec.Kind.IsAcceptor():
			output += map[bool]string{true: "accept", false: "reject"}[result.Accepted]
		case result.Accepted:
			output += result.Outputs[0]
		}
		switch output += "\n"; {
		case result.Accepted || rejected && strings.TrimSpace(line) == "":
			continue
		case rejected:
			status, column, message = max(status, 1), utf8.RuneCountInString(line[:rejection.Offset])+1, regexp.QuoteMeta(rejection.Message)
			if _, err := m.Parse(line, Method{}); err == nil {
				column = 1 // of a failed require
			}
		case limit.Reached(result.Err):
			status, message = 3, "Starlark .*"
		default:
			status = max(status, 2)
		}
		messages = append(messages, fmt.Sprintf("^<stdin>:%d:%d: %s$", i+1, column, message))
	}
	return output, messages, status
}

// linesFor returns the inputs of a spec's tests, its first sentences, and each of those spoilt.
func linesFor(t *testing.T, m *Model) []string {
	lines := []string{"", " ", "\xff", "，"}
	for _, test := range m.Spec.Tests {
		lines = append(lines, test.Input)
	}
	syntax, err := New(&spec.Spec{Kind: spec.Grammar, Grammar: m.Spec.Grammar, Skip: m.Spec.Skip}, m.Limits) // so that actions may fail
	if err != nil {
		t.Fatal(err)
	}
	for sentence, err := range syntax.Sentences(9) {
		if err != nil {
			t.Fatal(err)
		}
		if lines = append(lines, sentence); len(lines) > 100 {
			break
		}
	}
	r := rand.New(rand.NewPCG(1, 2))
	for _, line := range lines {
		if runes := []rune(line); len(runes) > 0 {
			runes[r.IntN(len(runes))] = runes[r.IntN(len(runes))]
			lines = append(lines, string(runes[:len(runes)-r.IntN(2)]), line+line+" ")
		}
	}
	return lines
}

// generatable returns the first models that Generate takes, of those that a seed gives.
func generatable(count int, model func(seed uint64) *Model) (models []*Model) {
	for seed := uint64(0); len(models) < count; seed++ {
		if m := model(seed); m != nil {
			_, useful := m.Spec.Grammar.Reduced()
			if _, bar := m.descentTable(); bar == nil && len(useful) > 3 {
				models = append(models, m)
			}
		}
	}
	return models
}

func openForGenerate(t *testing.T, path string) *Model {
	t.Helper()
	limits := limit.Default()
	limits.Steps = 2_000_000
	m, err := Open(path, OpenOptions{Limits: limits})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestGeneratedTranslatorsPrintWhatRunDoes(t *testing.T) {
	paths, _ := filepath.Glob("testdata/generate/*.yaml")
	var models []*Model
	for _, path := range append([]string{"example:expression-ll", "example:prefix-to-postfix", "example:pascal-declarations", "example:nested-scopes"}, paths...) {
		models = append(models, openForGenerate(t, path))
	}
	count := regularRounds(1)
	models = append(models, generatable(count, func(seed uint64) *Model {
		scheme := randomspec.Scheme(rand.New(rand.NewPCG(seed, 9)))
		m, _ := New(&spec.Spec{Kind: spec.SDTS, Grammar: scheme.Grammar, Outputs: scheme.Outputs}, limit.Default())
		return m
	})...)
	models = append(models, generatable(2*count, func(seed uint64) *Model { return loadAttributed(t, randomAttributed(seed)) })...)
	models = append(models, generatable(count, func(seed uint64) *Model {
		if m := loadAttributed(t, randomAttributed(10*seed+1)); m.definition().NotOnePass() != nil {
			return m
		}
		return nil
	})...)

	run := buildTranslators(t, models)
	for i, m := range models {
		lines := linesFor(t, m)
		want, patterns, wantStatus := translatedByRun(t, m, lines)
		got, messages, status := run(i, "\uFEFF"+strings.Join(lines, "\r\n")+"\n")
		if got != want || status != wantStatus || strings.Count(messages, "\n") != len(patterns) {
			t.Errorf("%d %s: status %d, want %d; printed\n%.2000s\nwant\n%.2000s\nsaid\n%.1000s", i, m.Title(), status, wantStatus, got, want, messages)
			continue
		}
		for j, message := range strings.Split(messages, "\n")[:len(patterns)] {
			if !regexp.MustCompile(patterns[j]).MatchString(message) {
				t.Errorf("%d %s: said %s\nwant %s", i, m.Title(), message, patterns[j])
				break
			}
		}
	}

	nested := func(depth int) string { return strings.Repeat("(", depth) + "id" + strings.Repeat(")", depth) + "\n" }
	if got, messages, _ := run(0, nested(100_000)); got != "accept\n" {
		t.Errorf("deep nesting: %q, %.200s", got, messages)
	}
	if os.Getenv("WORKBENCH_LONG") != "" { // it fills a stack of some hundred megabytes
		if got, messages, status := run(0, nested(10_000_000)+nested(1)); got != "\naccept\n" || status != 3 {
			t.Errorf("past the limit of depth: %q, status %d, %.200s", got, status, messages)
		}
	}
}

func TestGenerateRefusesWithTheWayOut(t *testing.T) {
	for text, want := range map[string][]string{
		"kind: sdts\nrules: ['E -> E + a => E a + | a']":                                                                   {"left-recursive in E -> E + a", "convert --to no-left-recursion\n"},
		"kind: grammar\nrules: ['E -> E + T | T', 'T -> a | a b']":                                                         {"--to no-left-recursion, and then --to left-factored"},
		"kind: grammar\nrules: ['S -> a S | a S b S | c']":                                                                 {"not LL(1)", "table conflicts"},
		"kind: sdt\nprecedence: [left +]\nrules: ['E -> E + E { emit(1) } | a']":                                           {"a nonterminal for each level"},
		"kind: sdts\nrules: ['S -> A B => B A', 'A -> a', 'B -> b']":                                                       {"not simple", "sdd"},
		"kind: fst\nfinal: p\ntransitions: ['p, a -> p => b']":                                                             {"kind fst", "convert --to sdts"},
		"kind: sdd\nrules: ['S -> A { A.i = A.s }', 'A -> a { A.s = A.i }']":                                               {"is circular"},
		"kind: sdd\nrules: ['S -> A { A.i = A.s; emit(A.t) }', 'A -> a { A.s = 1; A.t = A.i }']":                           {"one visit", "A.i = A.s"},
		"kind: sdd\nrules: ['S -> L T { L.i = T.s }', 'T -> a { T.s = 1 }', 'L -> L1 a { L1.i = L.i } | b { emit(L.i) }']": {"even without its left recursion"},
	} {
		_, err := modelOf(t, text).Generate(GenerateOptions{})
		for _, words := range want {
			if !strings.Contains(fmt.Sprintln(err), words) {
				t.Errorf("%s\ngot %v\nwant %q", text, err, words)
			}
		}
	}
}
