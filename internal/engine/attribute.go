package engine

func (m *Model) planAttributes(options RunOptions) (*Plan, error) {
	return nil, m.refuse("not built yet")
}
func (m *Model) checkAttributes(c *Check) {}
func (m *Model) traceAttributes(text string, method Method) (*Trace, error) {
	return nil, m.refuse("not built yet")
}
func attributeTargets() []target    { return nil }
func attributeTables() []tableMaker { return nil }
