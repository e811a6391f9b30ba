package engine

type regularParts struct{}

func (m *Model) compileRegular() error                         { return nil }
func (m *Model) planRegular(options RunOptions) (*Plan, error) { return m.planTranslation(options) }
func (m *Model) checkRegular(c *Check)                         {}
func (m *Model) traceRegular(text string) (*Trace, error)      { return nil, m.refuse("not built yet") }
func regularTargets() []target                                 { return nil }
func regularTables() []tableMaker                              { return nil }
