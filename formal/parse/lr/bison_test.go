package lr_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse/lr"
)

func yacc(g *grammar.Grammar) string {
	var b strings.Builder
	b.WriteString("%token " + strings.Join(g.Terminals.Names(), " ") + "\n")
	for _, level := range g.Precedence {
		fmt.Fprintln(&b, []string{"%left", "%right", "%nonassoc", "%precedence"}[level.Associativity], strings.Join(level.Names, " "))
	}
	b.WriteString("%%\n")
	for _, rule := range g.Rules {
		line := g.Name(rule.Left) + ": " + strings.TrimPrefix(g.Form(rule.Right), "ε")
		if rule.Prec != "" {
			line += " %prec " + rule.Prec
		}
		fmt.Fprintln(&b, line, ";")
	}
	return b.String()
}

// bisonCounts returns the states, less the one that Bison has for the end marker, and the conflicts.
func bisonCounts(t *testing.T, g *grammar.Grammar) (counts [3]int) {
	report := filepath.Join(t.TempDir(), "report")
	bison := exec.Command("bison", "-Wnone", "-v", "--report-file="+report, "-o", "parser.c", "/dev/stdin")
	bison.Stdin, bison.Dir, bison.Env = strings.NewReader(yacc(g)), t.TempDir(), append(os.Environ(), "LC_ALL=C")
	if output, err := bison.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s\n%s", err, output, yacc(g))
	}
	text, err := os.ReadFile(report)
	if err != nil {
		t.Fatal(err)
	}
	counts[0] = len(regexp.MustCompile(`(?m)^State \d+$`).FindAll(text, -1)) - 1
	for i, kind := range []string{"shift", "reduce"} {
		for _, match := range regexp.MustCompile(`(?m)^State \d+ conflicts:.*?(\d+) `+kind+`/reduce`).FindAllSubmatch(text, -1) {
			n, _ := strconv.Atoi(string(match[1]))
			counts[1+i] += n
		}
	}
	return counts
}

func TestCountsAreBisons(t *testing.T) {
	if _, err := exec.LookPath("bison"); err != nil {
		t.Skip("bison is not installed")
	}
	t.Parallel()
	for g := range grammars(5, 60) {
		if !g.Productive()[0] {
			continue // Bison refuses an empty language
		}
		table := build(t, g, lr.LALR)
		shiftReduce, reduceReduce := table.Counts()
		if got, want := [3]int{table.States(), shiftReduce, reduceReduce}, bisonCounts(t, g); got != want {
			t.Errorf("%v, and Bison has %v\n%s", got, want, yacc(g))
		}
	}
}
