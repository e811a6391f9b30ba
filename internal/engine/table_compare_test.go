package engine

import (
	"io"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/randomspec"
	"example.com/workbench/internal/table"
	"example.com/workbench/spec"
)

func markedAgainst(t *testing.T, m *Model, name string, handMade *table.Table, format table.Format) (*table.Table, string) {
	t.Helper()
	var text strings.Builder
	if err := handMade.Write(&text, format, false); err != nil {
		t.Fatal(err)
	}
	mistakes, err := m.Compare(name, TableOptions{}, spec.Source{Text: text.String()})
	if err != nil {
		t.Fatalf("%s: %v\n%s", name, err, &text)
	}
	return mistakes, text.String()
}

func TestOurOwnTablesHaveNoMistakes(t *testing.T) {
	grammarNames := []string{"first-follow", "ll1", "lr0", "slr", "lalr", "lr1", "items", "rules"}
	for text, names := range map[string][]string{
		`{kind: grammar, notation: spaced, rules: ["S -> '|' S | '<br>' S | '=1+1' S | '$' | ',' S | '{' S '}' | '\"' | ' ' | '-' | ';' | 'ε' | 'S' | state | ε"]}`: grammarNames,
		`{kind: grammar, notation: spaced, rules: ["S' -> S", "S -> S '**' A | A | '&' | '_' | '-1'", "A -> A A | '\\\\' | '#' | '（' | '(' | ':' | '.' | ε"]}`:      grammarNames,
		`{kind: grammar, notation: spaced, rules: ["S -> '{' | '}' | A", "A -> '-' | '@x'", "U -> '∅'"]}`:                                                           grammarNames,
		`{kind: regex, pattern: "(a|,)*a(,|-)"}`:                                {"subset", "partition", "transitions"},
		`{kind: fst, final: q, transitions: ["p, a -> q => x y", "p, a -> p"]}`: {"transitions"},
	} {
		m, err := Load("spec.yaml", []byte(text), OpenOptions{Limits: limit.Default()})
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range names {
			right, err := m.Table(name, TableOptions{})
			if err != nil {
				t.Fatal(err)
			}
			for _, format := range []table.Format{table.CSV, table.Markdown} {
				if mistakes, _ := markedAgainst(t, m, name, right, format); len(mistakes.Rows) > 0 {
					t.Errorf("%s as %s of %.60s: %.200v", name, format, text, mistakes.Rows[0])
				}
			}
		}
	}
}

// renumbered returns an LR table with its states renamed, and its rows and columns shuffled.
func renumbered(random *rand.Rand, right *table.Table) *table.Table {
	names, columns := random.Perm(len(right.Rows)), random.Perm(len(right.Columns))
	rename := func(member string) string {
		before := strings.TrimRight(member, "0123456789")
		if state, err := strconv.Atoi(member[len(before):]); err == nil && before != "r" {
			return before + strconv.Itoa(names[state])
		}
		return member
	}
	t := &table.Table{Columns: lists.Map(columns, func(c int) string { return right.Columns[c] })}
	for _, s := range random.Perm(len(right.Rows)) {
		t.Add(lists.Map(columns, func(c int) string {
			return rename(right.Rows[s][c].Text) + strings.Join(lists.Map(right.Rows[s][c].Members, rename), "/")
		})...)
	}
	return t
}

func TestOneSlipIsOneMistakeWhateverTheNumbering(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 5))
	for i := range 150 {
		m, err := New(&spec.Spec{Kind: spec.Grammar, Grammar: randomspec.LargerGrammar(random)}, limit.Default())
		if err != nil {
			t.Fatal(err)
		}
		name := lrMethods[i%len(lrMethods)]
		right, err := m.Table(name, TableOptions{})
		if err != nil {
			t.Fatal(err)
		}
		handMade := renumbered(random, right)
		if mistakes, text := markedAgainst(t, m, name, handMade, table.CSV); len(mistakes.Rows) > 0 {
			t.Fatalf("%v in the right table\n%s", mistakes.Rows, text)
		}
		// Copy one cell of a column over another.
		column := random.IntN(len(handMade.Columns))
		to, from := &handMade.Rows[random.IntN(len(right.Rows))][column], handMade.Rows[random.IntN(len(right.Rows))][column]
		if to.Text == from.Text || column == slices.Index(handMade.Columns, "state") {
			continue
		}
		*to = from
		if mistakes, text := markedAgainst(t, m, name, handMade, table.Markdown); len(mistakes.Rows) != 1 {
			t.Errorf("%d mistakes for one slip in column %s\n%s", len(mistakes.Rows), handMade.Columns[column], text)
		}
	}
}

func FuzzCompare(f *testing.F) {
	f.Add("state,a,b,$,S\n0,s3,s1,,2\n1,,,\"r2\",\n,,,acc,\n3,s3/r1,s1,,4,x\n")
	f.Add("| | FIRST | FOLLOW | a | items | gotos |\n|-|-|\n| S | `{` a, ',' } | **$** &amp; | S→aS;b<br>1 | S->.b | a: 1 |")
	m := modelOf(f, `{kind: grammar, rules: ["S -> a S | b"]}`)
	f.Fuzz(func(t *testing.T, text string) {
		for _, name := range []string{"first-follow", "ll1", "slr", "items", "rules"} {
			if mistakes, err := m.Compare(name, TableOptions{}, spec.Source{Text: text}); err == nil {
				if err := mistakes.Write(io.Discard, table.TextFormat, false); err != nil {
					t.Error(err)
				}
			}
		}
	})
}

func TestWaysToWriteATable(t *testing.T) {
	m, err := Load("spec.yaml", []byte(`{kind: grammar, rules: ["S -> S , a | S / | ε"]}`), OpenOptions{Limits: limit.Default()})
	if err != nil {
		t.Fatal(err)
	}
	const items = "|state|items|gotos|\n|-|-|-|\n" +
		"|0|[S'→·S, #]<br>S→·S,a, #/','/'/'<br>S→·S/, { /, ',', # }<br>S→·, #<br>[S→., ',']<br>S→·, /|S: 1|\n" +
		"|1|S'→S·, $<br>S→S·,a, $/,//<br>S→S·/, $/,//|,: 2<br>/: 3|\n|2|S→S,·a, $/,//|a: 4|\n|3|S→S/·, $/,//||\n|4|S→S,a·, $/,//||\n"
	for _, c := range []struct {
		name, text string
		mistakes   int
	}{
		{"items", items, 0},
		{"items", strings.Replace(items, "<br>S→·, #", "", 1), 1},
		{"first-follow", "| | FIRST | FOLLOW |\n|-|:-:|-|\n| $S$ | $\\{/, ',', \\varepsilon\\}$ | / ',' # |\n| a | a | |\n", 0},
		{"first-follow", "| | FIRST | FOLLOW |\n|-|:-:|-|\n| S | / ',' ε | / ',' # |\n| T | a | |\n", 1},
		{"lalr", "||,|a|/|$\\$$|S|\n|-|-|-|-|-|-|\n|q0|$r_3$||r<sub>3</sub>|$r_{3}$|q1|\n|q1|s q2||sI3|acc||\n|q2||s4||||\n|q3|r2||r2|r2||\n|q4|r1||r1|r1||\n", 0},
	} {
		options := TableOptions{}
		if c.name == "items" {
			options.Parser = "lr1"
		}
		mistakes, err := m.Compare(c.name, options, spec.Source{Text: c.text})
		if err != nil || len(mistakes.Rows) != c.mistakes {
			t.Errorf("%s\nhas %d mistakes, not %v, %v", c.text, c.mistakes, mistakes, err)
		}
	}
}
