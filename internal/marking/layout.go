package marking

import (
	"slices"
	"strings"
	"unicode"

	"example.com/workbench/internal/markup"
)

// A layout is a hand-made table whose columns have been found.
type layout struct {
	headings record
	columns  []int // by column of the key: the file's column, or -1
	others   []int // the file's columns that the key lacks
	rows     []record
}

// findLayout returns the best reading of a text, or false if no row of it looks like the headings.
func (k *Key) findLayout(text string) (layout, bool) {
	names := k.columnNames()
	var best layout
	bestScore := 0
	for _, records := range readings(text) {
		for at, r := range records {
			if columns, score := matchHeadings(r, names, len(k.Columns)); score > bestScore {
				best, bestScore = layout{headings: r, columns: columns, rows: records[at+1:]}, score
			}
		}
	}
	if bestScore == 0 {
		return best, false
	}
	width := len(best.headings.cells)
	for _, r := range best.rows {
		width = max(width, len(r.cells))
	}
	// A column whose heading is not found, such as that of the row names, is the first that is left over.
	used := make([]bool, width)
	for _, r := range best.rows {
		for i := range r.cells {
			used[i] = used[i] || r.cell(i) != ""
		}
	}
	for _, i := range best.columns {
		if i >= 0 {
			used[i] = false
		}
	}
	for i := range width {
		if used[i] {
			best.others = append(best.others, i)
		}
	}
	for c, name := range k.Columns {
		if best.columns[c] < 0 && len(best.others) > 0 && (c == 0 || !k.SymbolColumns && !slices.Contains(k.Optional, name)) {
			best.columns[c], best.others = best.others[0], best.others[1:]
		}
	}
	return best, true
}

// columnNames returns a function from a heading to the columns of the key that it may name, the likeliest first.
func (k *Key) columnNames() func(heading string) []int {
	exact, loose := map[string][]int{}, map[string][]int{}
	for i, name := range k.Columns {
		name = markup.Visible(name)
		exact[name] = append(exact[name], i)
		loose[squash(name)] = append(loose[squash(name)], i)
	}
	for spelling, name := range k.Spellings {
		if _, taken := loose[squash(spelling)]; !taken {
			loose[squash(spelling)] = exact[name]
		}
	}
	return func(heading string) []int {
		found := slices.Concat(exact[heading], loose[squash(heading)])
		if unquoted := strings.Trim(squash(heading), `'"`); len(found) == 0 && unquoted != "" {
			found = loose[unquoted]
		}
		if len(found) > 0 {
			return found
		}
		// A heading that is a word may differ in case, or go on: First(A), FOLLOW set.
		word := strings.ToLower(plain(heading))
		if at := strings.IndexFunc(word, func(r rune) bool { return r > unicode.MaxASCII || !unicode.IsLetter(r) }); at >= 0 {
			word = word[:at]
		}
		for i, name := range k.Columns {
			if (i == 0 || !k.SymbolColumns) && word != "" && word == strings.ToLower(name) {
				return []int{i}
			}
		}
		return nil
	}
}

// matchHeadings finds the key's columns in a row. The score counts them, the column of row names as half.
func matchHeadings(r record, names func(string) []int, width int) (columns []int, score int) {
	for at, heading := range r.cells {
		if heading == "" {
			continue
		}
		for _, i := range names(markup.Visible(heading)) {
			if columns == nil {
				columns = slices.Repeat([]int{-1}, width)
			}
			if columns[i] < 0 {
				columns[i], score = at, score+1+min(i, 1)
				break
			}
		}
	}
	if score < 2 || len(r.cells) < 2 {
		return nil, 0
	}
	return columns, score
}
