package draft

import (
	"example.com/workbench/formal/alphabet"
)

// IsSimple reports whether r copies its symbols in their order, each at most once.
func (r Rule) IsSimple() bool {
	return r.Output.CopiesInOrder()
}

// Pieces cuts a simple rule into rules that, one after another, do what it
// does. Each reads one symbol, writes one, or copies one. Between two that
// copy, those that read come first.
func (r Rule) Pieces() []Rule {
	var pieces []Rule
	read, written := 0, 0
	catchUp := func(toRead, toWrite int) {
		for ; read < toRead; read++ {
			pieces = append(pieces, Rule{Right: r.Right[read : read+1]})
		}
		for ; written < toWrite; written++ {
			pieces = append(pieces, Rule{Output: r.Output[written : written+1]})
		}
	}
	for i, item := range r.Output {
		if item.Kind == alphabet.CopyItem {
			catchUp(item.At, i)
			pieces = append(pieces, Unit(r.Right[item.At]))
			read, written = read+1, written+1
		}
	}
	catchUp(len(r.Right), len(r.Output))
	return pieces
}
