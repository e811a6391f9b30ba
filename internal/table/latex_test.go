package table

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/workbench/internal/markup/latextest"
)

func TestLaTeXCompilesAndFitsThePage(t *testing.T) {
	signs := &Table{Title: `$ # _ { } ε → \`, Columns: []string{"[", "*"}, Notes: []string{"100% & more"}}
	for _, block := range [][2]rune{{' ', 0x17F}, {0x370, 0x3E1}, {0x2010, 0x209F}, {0x2100, 0x22FF}, {0x27E0, 0x27FF}} {
		for r := block[0]; r <= block[1]; r += 8 {
			var signsOf []string
			for sign := r; sign < r+8 && sign <= block[1]; sign++ {
				signsOf = append(signsOf, string(sign))
			}
			signs.Rows = append(signs.Rows, []Cell{Text(string(r)), {Members: signsOf, Style: Stacked, Marked: r%3 == 0}})
		}
	}
	wide := &Table{Title: "A wide table", Columns: []string{"("}, Groups: []Group{{"ACTION", 1, 30}, {"GOTO", 30, 40}}}
	for i := range 39 {
		wide.Columns = append(wide.Columns, fmt.Sprint("t", i))
	}
	for i := range 3 {
		wide.Add(append([]string{fmt.Sprint(i)}, strings.Fields(strings.Repeat("s12 ", 39))...)...)
	}
	long := &Table{Columns: []string{"step", "form", "rule"}}
	long.Add("1", strings.Repeat("id + ", 60), strings.Repeat("a", 200))

	var page strings.Builder
	for _, columns := range []int{6, 7, 20} {
		conflict := Cell{Members: []string{"S -> S + S", "S -> ε"}, Style: Stacked, Marked: true}
		conflicts := &Table{Columns: make([]string, columns), Rows: [][]Cell{slices.Repeat([]Cell{conflict}, columns)}}
		page.WriteString(written(t, conflicts, LaTeX))
	}
	for _, table := range []*Table{wide, long, signs, {}} {
		page.WriteString(written(t, table, LaTeX))
	}
	r := rand.New(rand.NewPCG(2, 2))
	for range 40 {
		page.WriteString(strings.ReplaceAll(written(t, randomTable(r), LaTeX), "句子", "x"))
	}
	if log := latextest.Compile(t, page.String()); strings.Contains(log, `Overfull \hbox`) {
		t.Errorf("something is too wide:\n%s", log)
	}
}
