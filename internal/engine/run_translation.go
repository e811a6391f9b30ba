package engine

func (m *Model) planTranslation(options RunOptions) (*Plan, error) {
	return nil, m.refuse("not built yet")
}
