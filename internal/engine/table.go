package engine

import (
	"cmp"
	"slices"

	"example.com/workbench/internal/table"
)

// TableOptions say how a table is made.
type TableOptions struct {
	EndMarker string // empty for $
	Parser    string // the method whose items or conflicts are listed
}

// A tableMaker makes one of the named tables, or says why the spec has none.
type tableMaker struct {
	name string
	make func(*Model, TableOptions) (*table.Table, error)
}

func tableMakers() []tableMaker {
	return slices.Concat(grammarTables(), regularTables(), attributeTables())
}

// Tables returns the names that Table takes.
func Tables() []string {
	var names []string
	for _, t := range tableMakers() {
		names = append(names, t.name)
	}
	return names
}

// Table returns the named table.
func (m *Model) Table(name string, options TableOptions) (*table.Table, error) {
	options.EndMarker = cmp.Or(options.EndMarker, "$")
	for _, t := range tableMakers() {
		if t.name == name {
			return t.make(m, options)
		}
	}
	return nil, oneOf("table", name, Tables())
}
