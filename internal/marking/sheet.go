package marking

// Reading a table as a student saved it. Nothing says which format it has or
// where its headings are, so each reading is tried, and the one whose best row
// names the most of the expected columns wins.

import (
	"encoding/json"
	"fmt"
	"html"
	"slices"
	"strings"
	"unicode"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/internal/table"
)

// A record is a row of a file.
type record struct {
	line  int
	cells []string
}

func (r record) cell(i int) string {
	if i < 0 || i >= len(r.cells) {
		return ""
	}
	return strings.TrimSpace(r.cells[i])
}

// readings returns the ways in which a text might be a table.
func readings(text string) [][]record {
	if records, ok := readJSON(text); ok {
		return [][]record{records}
	}
	all := [][]record{readRuled(text)}
	for _, delimiter := range ",;\t，；" {
		if strings.ContainsRune(text, delimiter) {
			all = append(all, readDelimited(text, delimiter))
		}
	}
	return all
}

// readJSON reads a table as --format json writes it. Its rows are counted as lines, after the headings.
func readJSON(text string) ([]record, bool) {
	var t struct {
		Columns []string
		Rows    [][]any
	}
	if json.Unmarshal([]byte(text), &t) != nil {
		return nil, false
	}
	records := []record{{1, t.Columns}}
	for i, row := range t.Rows {
		r := record{line: i + 2}
		for _, cell := range row {
			members, isSet := cell.([]any)
			if !isSet && cell != nil {
				members = []any{cell}
			}
			var lines strings.Builder
			for _, member := range members {
				fmt.Fprintln(&lines, member)
			}
			r.cells = append(r.cells, strings.TrimSpace(lines.String()))
		}
		records = append(records, r)
	}
	return records, true
}

// readDelimited reads CSV. It is more lenient than encoding/csv: spaces may
// stand around a quoted cell, and a stray quote is just a character.
func readDelimited(text string, delimiter rune) []record {
	var records []record
	current := record{line: 1}
	for line := 1; text != ""; {
		cell, rest := cutCell(text, delimiter)
		current.cells = append(current.cells, table.Unguard(cell))
		line += strings.Count(text[:len(text)-len(rest)], "\n")
		var more bool
		if text, more = strings.CutPrefix(rest, string(delimiter)); !more || text == "" {
			line++
			records, current, text = append(records, current), record{line: line}, strings.TrimPrefix(text, "\n")
		}
	}
	return records
}

// cutCell returns the first cell of a text, and the rest from the delimiter or line end after it.
func cutCell(text string, delimiter rune) (cell, rest string) {
	ends := func(r rune) bool { return r == delimiter || r == '\n' }
	padding := func(r rune) bool { return unicode.IsSpace(r) && !ends(r) }
	if quoted, ok := strings.CutPrefix(strings.TrimLeftFunc(text, padding), `"`); ok {
		for at := 0; at < len(quoted); at++ {
			if strings.HasPrefix(quoted[at:], `""`) {
				at++
			} else if quoted[at] == '"' {
				if rest = strings.TrimLeftFunc(quoted[at+1:], padding); rest == "" || rest[0] == '\n' || strings.HasPrefix(rest, string(delimiter)) {
					return strings.ReplaceAll(quoted[:at], `""`, `"`), rest
				}
				break
			}
		}
	}
	if at := strings.IndexFunc(text, ends); at >= 0 {
		return strings.TrimSpace(text[:at]), text[at:]
	}
	return strings.TrimSpace(text), ""
}

// readRuled reads the lines that have bars between their cells: Markdown, or a table drawn in text.
func readRuled(text string) []record {
	bar := '|'
	for _, other := range "｜│" {
		if strings.Count(text, string(other)) > strings.Count(text, string(bar)) {
			bar = other
		}
	}
	var records []record
	for i, line := range strings.Split(text, "\n") {
		line = strings.TrimSpace(line)
		if !strings.ContainsRune(line, bar) || isRuling(plain(line)) {
			continue
		}
		cells := splitAtBars(strings.TrimPrefix(line, string(bar)), bar)
		if bar != '│' {
			for i, cell := range cells {
				cells[i] = fromMarkdown(cell)
			}
		}
		records = append(records, record{i + 1, cells})
	}
	return records
}

// isRuling reports whether a line only sets rows apart, as |---|:-:| and |-|-| do.
func isRuling(line string) bool {
	if strings.Trim(line, "|-:+ ") != "" {
		return false
	}
	cells := strings.Split(strings.Trim(line, "|"), "|")
	return strings.Contains(line, "--") || !slices.ContainsFunc(cells, func(cell string) bool { return !strings.Contains(cell, "-") })
}

func splitAtBars(line string, bar rune) []string {
	var cells []string
	start, escaped := 0, false
	for at, r := range line {
		if r == bar && !escaped {
			cells, start = append(cells, strings.TrimSpace(line[start:at])), at+len(string(bar))
		}
		escaped = r == '\\' && !escaped && bar != '│'
	}
	return append(cells, strings.TrimSpace(line[start:]))
}

// fromMarkdown returns the text that a cell of Markdown shows.
func fromMarkdown(cell string) string {
	for _, mark := range []string{"**", "__"} {
		if len(cell) > 2*len(mark) && strings.HasPrefix(cell, mark) && strings.HasSuffix(cell, mark) {
			cell = cell[len(mark) : len(cell)-len(mark)]
		}
	}
	if len(cell) > 2 && cell[0] == '$' && cell[len(cell)-1] == '$' {
		cell = fromMath(cell[1 : len(cell)-1])
	}
	cell = strings.NewReplacer("<sub>", "", "</sub>", "").Replace(cell)
	var b strings.Builder
	for cell != "" {
		size := 1
		switch lineBreak := slices.IndexFunc(lineBreaks, func(tag string) bool { return strings.HasPrefix(cell, tag) }); {
		case lineBreak >= 0:
			b.WriteByte('\n')
			size = len(lineBreaks[lineBreak])
		case cell[0] == '\\' && len(cell) > 1 && cell[1] < unicode.MaxASCII && (unicode.IsPunct(rune(cell[1])) || unicode.IsSymbol(rune(cell[1]))):
			b.WriteByte(cell[1])
			size = 2
		case cell[0] == '`' && strings.Contains(cell[1:], "`"):
			code, _, _ := strings.Cut(cell[1:], "`")
			b.WriteString(strings.ReplaceAll(code, `\|`, "|"))
			size = len(code) + 2
		case cell[0] == '&' && strings.Contains(cell[:min(len(cell), 10)], ";"):
			size = strings.IndexByte(cell, ';') + 1
			b.WriteString(html.UnescapeString(cell[:size]))
		default:
			b.WriteByte(cell[0])
		}
		cell = cell[size:]
	}
	return strings.TrimSpace(b.String())
}

// fromMath replaces the commands that rules and sets need in a formula. The escapes of signs are Markdown's too.
func fromMath(formula string) string {
	return strings.NewReplacer(
		`\rightarrow`, "->", `\to`, "->", `\varepsilon`, "ε", `\epsilon`, "ε", `\lambda`, "λ", `\cdot`, "·", `\bullet`, "·", `\emptyset`, "∅",
		`\{`, `\{`, `\}`, `\}`, "{", "", "}", "", `\,`, " ", `\ `, " ",
	).Replace(formula)
}

var lineBreaks = []string{"<br>", "<br/>", "<br />", "<BR>"}

// plain undoes what word processors and input methods do to text.
func plain(text string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case r != '\n' && unicode.IsSpace(r):
			return ' '
		case r == '\u200B' || r == '\uFEFF':
			return -1
		case '₀' <= r && r <= '₉':
			return r - '₀' + '0'
		case '０' <= r && r <= '９':
			return r - '０' + '0'
		}
		return alphabet.Twin(r)
	}, text))
}

// squash is plain without any white space.
func squash(text string) string { return strings.Join(strings.Fields(plain(text)), "") }
