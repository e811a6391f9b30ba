package engine

import "example.com/workbench/internal/table"

// Table returns the properties, with the remarks under them. It has no title.
func (c *Check) Table() *table.Table {
	t := &table.Table{Columns: []string{"property", "value", "reason"}, Notes: c.Remarks}
	for _, p := range c.Properties {
		t.Add(p.Name, p.Answer(), p.Reason)
	}
	return t
}
