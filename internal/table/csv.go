package table

import (
	"bufio"
	"encoding/csv"
	"strconv"
	"strings"
)

type csvEncoder struct {
	out    *bufio.Writer
	w      *csv.Writer // shares the buffer of out, which reports the errors
	record []string
}

func newCSVEncoder(w *bufio.Writer) *csvEncoder { return &csvEncoder{out: w, w: csv.NewWriter(w)} }

func (e *csvEncoder) begin(t *Table) {
	var header Table
	header.Add(t.Columns...)
	e.row(header.Rows[0])
}

func (e *csvEncoder) row(cells []Cell) {
	e.record = e.record[:0]
	for _, cell := range cells {
		text := cell.String()
		if isFormula(text) {
			text = "'" + text
		}
		e.record = append(e.record, text)
	}
	if len(e.record) == 1 && e.record[0] == "" {
		e.out.WriteString(`""`) // readers skip a blank line
	}
	_ = e.w.Write(e.record)
}

func (e *csvEncoder) end(*Table) {}

// isFormula reports whether a spreadsheet would compute a cell. It looks past
// leading apostrophes, so that the one that guards a cell can be told from the cell's own.
func isFormula(text string) bool {
	text = strings.TrimLeft(text, "' ")
	if text == "" || strings.IndexByte("=+-@\t\r", text[0]) < 0 {
		return false
	}
	if text[0] == '-' && strings.Trim(text, "-.0123456789") == "" {
		if _, err := strconv.ParseFloat(text, 64); err == nil {
			return false
		}
	}
	return len(text) > 1 || text == "="
}

// Unguard returns a cell of CSV without the apostrophe that keeps a spreadsheet from computing it.
func Unguard(cell string) string {
	if rest, ok := strings.CutPrefix(cell, "'"); ok && isFormula(rest) {
		return rest
	}
	return cell
}
