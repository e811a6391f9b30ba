package engine

import "example.com/workbench/internal/table"

// A Trace is a run, with a row for the start and one for each step.
type Trace struct {
	*table.Table
	Steps    []Step     // by row
	Rejected *Rejection // if so, the rows are those of the run that got furthest
}

// A Step says what a row of a trace used, so that a report can mark it.
type Step struct {
	Rules  []int    // indices of the spec's rules or moves
	States []string // the states that a machine is then in
}

// Trace returns the run on a text.
func (m *Model) Trace(text string, method Method) (*Trace, error) {
	return nil, m.refuse("not built yet")
}
