package engine

// linearPath returns the fast path of a grammar, sdts, fst, pda or pdt that
// is deterministic, or nil if the spec has none.
func (m *Model) linearPath(separator string) func() appender { return nil }
