package script

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/table"
)

// A tableValue is a table in a script, with what a trace or a class's marks add to one.
type tableValue struct {
	*table.Table
	rejection    *engine.Rejection
	hasWrongFile bool
}

func (s *session) newTable(t *table.Table) *object { return s.object("table", &tableValue{Table: t}) }

func (t *tableValue) formats() []string {
	return lists.Map(table.Formats(), func(f table.Format) string { return string(f) })
}

func (t *tableValue) write(w io.Writer, format string) error {
	return t.Write(w, table.Format(format), false)
}

func (t *tableValue) String() string {
	var text strings.Builder
	if err := t.Write(&text, table.TextFormat, false); err != nil {
		return "<table: " + err.Error() + ">"
	}
	return strings.TrimSuffix(text.String(), "\n")
}

func (t *tableValue) MarshalJSON() ([]byte, error) {
	var text bytes.Buffer
	err := t.Write(&text, table.JSON, false)
	return bytes.TrimSpace(text.Bytes()), err
}

func tableMembers() []member {
	return append([]member{
		attribute("title", "its title", func(t *tableValue) starlark.Value { return starlark.String(t.Title) }),
		attribute("columns", "their names", func(t *tableValue) starlark.Value { return stringList(t.Columns) }),
		attribute("rows", "lists of cells: each a string, or a list of strings where it is a set", func(t *tableValue) starlark.Value {
			return listOf(t.Rows, func(row []table.Cell) *starlark.List { return listOf(row, cellValue) })
		}),
		attribute("notes", "the sentences under it", func(t *tableValue) starlark.Value { return stringList(t.Notes) }),
	}, pageMembers("text, markdown, csv, latex, html or json")...)
}

func cellValue(cell table.Cell) starlark.Value {
	if cell.IsSet() {
		return stringList(cell.Members)
	}
	return starlark.String(cell.Text)
}

func buildTable(c *call) (starlark.Value, error) {
	s, names := c.session, arg[starlark.Tuple](c, "columns")
	t := &table.Table{Title: arg[string](c, "title"), Notes: arg[[]string](c, "notes")}
	var err error
	if t.Columns, err = s.texts(names); err != nil {
		return nil, err
	}
	if len(names) == 0 {
		return nil, errors.New("a table needs a column")
	}
	for i, row := range arg[starlark.Tuple](c, "rows") {
		cells, err := s.row(row, names)
		if err != nil {
			return nil, fmt.Errorf("row %d: %w", i+1, err)
		}
		t.Rows = append(t.Rows, cells)
	}
	return s.newTable(t), nil
}

// row returns the cells of a list, or of a dict by column.
func (s *session) row(row starlark.Value, columns starlark.Tuple) ([]table.Cell, error) {
	var values []starlark.Value
	switch row := row.(type) {
	case *starlark.List:
		values = slices.Collect(row.Elements())
	case starlark.Tuple:
		values = row
	case *starlark.Dict:
		for _, column := range columns {
			value, _, err := row.Get(column)
			if err != nil {
				return nil, err
			}
			values = append(values, cmp.Or[starlark.Value](value, starlark.None))
		}
	default:
		return nil, fmt.Errorf("a row is a list of cells or a dict by column, not %s", brief(row))
	}
	if len(values) != len(columns) {
		return nil, fmt.Errorf("the table has %d columns, and the row %d cells", len(columns), len(values))
	}
	cells := make([]table.Cell, len(values))
	for i, value := range values {
		switch value.(type) {
		case starlark.NoneType:
		case *starlark.List, starlark.Tuple, *starlark.Set:
			members, err := s.texts(slices.Collect(starlark.Elements(value.(starlark.Iterable))))
			if err != nil {
				return nil, err
			}
			cells[i] = table.Set(table.Listed, members...)
			if _, isSet := value.(*starlark.Set); isSet {
				cells[i].Style = table.Braced
			}
		default:
			text, err := s.sandbox.Append(nil, value)
			if err != nil {
				return nil, err
			}
			cells[i] = table.Text(string(text))
		}
	}
	return cells, nil
}

// texts returns str of each value.
func (s *session) texts(values []starlark.Value) ([]string, error) {
	texts := make([]string, len(values))
	for i, value := range values {
		text, err := s.sandbox.Append(nil, value)
		if err != nil {
			return nil, err
		}
		texts[i] = string(text)
	}
	return texts, nil
}
