package engine

func (m *Model) toDeterministic(options ConvertOptions) (*Conversion, error) {
	return nil, m.refuse("not built yet")
}
