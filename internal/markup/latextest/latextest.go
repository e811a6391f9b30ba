// Package latextest lets tests compile LaTeX with just the packages that the manual names.
package latextest

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

const preamble = `\documentclass{article}
\usepackage{booktabs,longtable,tikz}
\usetikzlibrary{automata,arrows.meta}
\begin{document}
`

// Compile runs pdflatex on the body of a document, and returns what it printed.
// It fails the test on an error, and skips it where there is no pdflatex.
func Compile(t *testing.T, body string) string {
	t.Helper()
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("pdflatex is not installed")
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "page.tex"), []byte(preamble+body+"\\end{document}\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), "pdflatex", "-halt-on-error", "-no-shell-escape", "page.tex")
	cmd.Dir = dir
	log, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("pdflatex: %v\n%s", err, log[max(len(log)-1500, 0):])
	}
	return string(log)
}
