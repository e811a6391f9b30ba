package engine

import (
	"bytes"
	"errors"
	"fmt"
	"go/format"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestGeneratedScannersPrintWhatRunDoes builds each spec in both styles.
func TestGeneratedScannersPrintWhatRunDoes(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip("needs the go command")
	}
	specs := []string{
		"kind: regex\npattern: '(a|b)*a[^a]?\\(*'",
		"kind: regex\npattern: ∅",
		"kind: fa\nname: \"two\\nlines */\"\nfinal: q\ntransitions: ['p, a -> q', 'q, [b-x] -> p', 'q, ( -> q']",
		"kind: fa\nfinal: q\nskip: '#b*'\ntokens: {n: 'x+y|x'}\ntransitions: ['p, ab -> q', 'q, n -> q', 'q, a -> p']\nnotation: spaced",
		"kind: lexer\ntokens: {tick: x, tally: x+y, word: '[ab\\p{Han}]+', '\"': '\\(|#[^x]*'}",
	}
	lines := append(wordsOf("abx(", 4), "", " ", " a", "a b a ", "ab#bb xxy", "ab x ", "a（", "编译 xxyxx", "a\xffb", "#\xff", "ab"+strings.Repeat("x", 100_000))
	dir := t.TempDir()
	write := func(name string, text []byte) {
		if err := errors.Join(os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777), os.WriteFile(filepath.Join(dir, name), text, 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	write("go.mod", []byte("module generated\n\ngo 1.18\n"))
	for i, text := range specs {
		for _, style := range []string{"switch", "table"} {
			source, err := modelOf(t, text).generateScanner(style)
			if formatted, _ := format.Source(source); err != nil || !bytes.Equal(formatted, source) {
				t.Fatalf("%s: not as gofmt writes it: %v", text, err)
			}
			write(fmt.Sprint(style, i, "/main.go"), source)
		}
	}
	build := exec.Command("go", "build", "-ldflags=-s", "-o", "bin/", "./...")
	build.Dir = dir
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	for i, text := range specs {
		for input, lines := range map[string][]string{"\uFEFF" + strings.Join(lines, "\r\n"): lines, "\n \r": {"", " "}} {
			want, wantStatus := printedByRun(t, modelOf(t, text), lines)
			for _, style := range []string{"switch", "table"} {
				program := exec.Command(filepath.Join(dir, "bin", fmt.Sprint(style, i)))
				program.Stdin = strings.NewReader(input)
				got, _ := program.Output()
				if string(got) != want || program.ProcessState.ExitCode() != wantStatus {
					t.Errorf("%s in style %s: status %d, want %d; printed\n%.2000s\nwant\n%.2000s", text, style, program.ProcessState.ExitCode(), wantStatus, got, want)
				}
			}
		}
	}
}

// printedByRun returns the output and the exit status of the run command.
func printedByRun(t *testing.T, m *Model, lines []string) (output string, status int) {
	runner := runnerOf(t, m)
	for _, line := range lines {
		switch result := runner.RunLine([]byte(line)); {
		case result.Accepted && m.Spec.Kind.IsAcceptor():
			output += "accept"
		case result.Accepted:
			output += result.Outputs[0]
		default:
			if m.Spec.Kind.IsAcceptor() {
				output += "reject"
			}
			if strings.TrimSpace(line) != "" {
				status = 1
			}
		}
		output += "\n"
	}
	return output, status
}
