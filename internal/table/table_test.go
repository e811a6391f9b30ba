package table

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"example.com/workbench/internal/markup"
)

var awkward = []string{"id", "E'", "ε", "句子", "|", "<script>", "=1+1", `$x#_{}%&\`, "a\tb", " ", "\n", "x\ny", "*", "[", "", "\x1b[2J", " a ", "'+'", "-1", ",", "a\n\nb"}

func sample() *Table {
	conflict := Set(Listed, "s2", "r1")
	conflict.Marked = true
	return &Table{
		Title:   "SLR(1)",
		Columns: []string{"state", "id", "|", "E'"},
		Groups:  []Group{{"ACTION", 1, 3}, {"GOTO", 3, 4}},
		Rows: [][]Cell{
			{Text("0"), conflict, Set(Listed), Set(Listed, "1")},
			{Text("句子"), {Text: "ε", Style: Flush}, Set(Braced, ",", "<b>"), Text("=1+1")},
		},
		Notes: []string{"1 conflict"},
	}
}

func written(t *testing.T, table *Table, format Format) string {
	t.Helper()
	var b strings.Builder
	if err := table.Write(&b, format, false); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestFormats(t *testing.T) {
	for format, want := range map[Format]string{
		TextFormat: `SLR(1)
┌───────┬───────────────────────────┬──────┐
│       │          ACTION           │ GOTO │
├───────┼────────────┬──────────────┼──────┤
│ state │ id         │ |            │ E'   │
├───────┼────────────┼──────────────┼──────┤
│ 0     │ s2, r1 (!) │              │ 1    │
│ 句子  │          ε │ { ',', <b> } │ =1+1 │
└───────┴────────────┴──────────────┴──────┘
1 conflict
`,
		Markdown: `**SLR(1)**

**ACTION**: columns id to \|; **GOTO**: column E'

| state | id         | \|            | E'   |
| ----- | ---------- | ------------- | ---- |
| 0     | **s2, r1** |               | 1    |
| 句子  | ε          | { ',', \<b> } | =1+1 |

1 conflict
`,
		CSV:  "state,id,|,E'\n0,\"s2, r1\",,1\n句子,ε,\"{ ',', <b> }\",'=1+1\n",
		JSON: `{"title":"SLR(1)","columns":["state","id","|","E'"],"rows":[["0",["s2","r1"],[],["1"]],["句子","ε",[",","<b>"],"=1+1"]],"notes":["1 conflict"]}` + "\n",
	} {
		if got := written(t, sample(), format); got != want {
			t.Errorf("%s:\n%s\nwant:\n%s", format, got, want)
		}
	}
	page := written(t, sample(), HTML)
	for _, want := range []string{`<th colspan="2">ACTION</th>`, `<td class="marked">s2, r1</td>`, "&lt;b&gt;"} {
		if !strings.Contains(page, want) {
			t.Errorf("no %s in %s", want, page)
		}
	}
}

func randomTable(r *rand.Rand) *Table {
	pick := func() string { return awkward[r.IntN(len(awkward))] }
	table := &Table{Title: pick()}
	for range 1 + r.IntN(4) {
		table.Columns = append(table.Columns, pick())
	}
	if r.IntN(2) == 0 {
		table.Groups = []Group{{"A long heading", r.IntN(len(table.Columns)), len(table.Columns)}}
	}
	for range 1 + r.IntN(4) {
		var row []Cell
		for range table.Columns {
			row = append(row, Cell{Text: pick(), Members: []string{pick(), pick()}[:r.IntN(3)], Style: Style(r.IntN(5)), Marked: r.IntN(6) == 0})
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

func TestLargeTablesLookLikeSmallOnes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for i := range 300 {
		table, colour := randomTable(r), i%2 == 0
		var small, large strings.Builder
		w := bufio.NewWriter(&large)
		encode(&textEncoder{w: w, colour: colour}, table)
		if err := table.Write(&small, TextFormat, colour); err != nil || w.Flush() != nil || small.String() != large.String() {
			t.Fatalf("%v\n%s\n%s", err, &small, &large)
		}
		widths := map[int]bool{}
		for line := range strings.Lines(small.String()) {
			if strings.ContainsAny(line, "│─") {
				widths[markup.Width(strings.NewReplacer(red, "", resetColour, "", "\n", "").Replace(line))] = true
			}
		}
		if len(widths) != 1 || !colour && strings.Contains(small.String(), "\x1b") {
			t.Fatalf("ragged, or with an escape:\n%s", &small)
		}
	}
}

func TestCSVAndJSONReadBack(t *testing.T) {
	table := &Table{Columns: []string{"text"}}
	want := [][]string{}
	for _, text := range append(awkward, "+", "-x", "@SUM(A1)", "''=1", " =1", "=") {
		table.Add(text)
		want = append(want, []string{text})
	}
	rows, err := csv.NewReader(strings.NewReader(written(t, table, CSV))).ReadAll()
	for _, row := range rows {
		if cell := strings.TrimSpace(row[0]); strings.IndexAny(cell, "=+-@") == 0 && cell != "+" && cell != "-1" {
			t.Errorf("%q is a formula", cell)
		}
		row[0] = Unguard(row[0])
	}
	if err != nil || !reflect.DeepEqual(rows[1:], want) {
		t.Errorf("CSV: %q, %v", rows, err)
	}
	var read struct{ Rows [][]string }
	if err := json.Unmarshal([]byte(written(t, table, JSON)), &read); err != nil || !reflect.DeepEqual(read.Rows, want) {
		t.Errorf("JSON: %q, %v", read.Rows, err)
	}
}

func TestStreamEqualsWrite(t *testing.T) {
	for _, format := range Formats() {
		for _, rows := range []int{0, 3, 2*sampleRows + 1} {
			table := &Table{Title: "results", Columns: []string{"input", "output"}}
			var b strings.Builder
			stream, err := NewStream(&b, format, false, table.Title, table.Columns...)
			if err != nil {
				t.Fatal(err)
			}
			for i := range rows {
				table.Add(fmt.Sprint(i%100), "ε")
				if err := stream.Add(table.Rows[i]...); err != nil || len(stream.head.Rows) > sampleRows {
					t.Fatalf("holds %d rows: %v", len(stream.head.Rows), err)
				}
			}
			if err := stream.Close(); err != nil || b.String() != written(t, table, format) {
				t.Errorf("%s, %d rows: differs, %v", format, rows, err)
			}
		}
	}
}

func TestBadRequests(t *testing.T) {
	ragged := &Table{Columns: []string{"a"}}
	ragged.Add("1", "2")
	if ragged.Write(io.Discard, CSV, false) == nil || sample().Write(io.Discard, "rtf", false) == nil {
		t.Error("no error")
	}
	for _, format := range Formats() {
		written(t, &Table{}, format)
	}
}

func BenchmarkWrite(b *testing.B) {
	table := &Table{Columns: make([]string, 1300)}
	row := make([]Cell, len(table.Columns))
	for i := 0; i < len(row); i += 8 {
		row[i] = Set(Listed, "s1234")
	}
	for range 7810 {
		table.Rows = append(table.Rows, row)
	}
	for _, format := range Formats() {
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				if err := table.Write(io.Discard, format, false); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
