package foreign

import (
	"strconv"

	"example.com/workbench/formal/alphabet"
)

// A Numbering numbers names from 0, in the order that they are met.
type Numbering struct {
	Names   []string
	numbers map[string]int
}

// Of returns the number of a name, giving it the next one if it is new.
func (n *Numbering) Of(name string) int {
	number, known := n.numbers[name]
	if !known {
		if n.numbers == nil {
			n.numbers = map[string]int{}
		}
		number = len(n.Names)
		n.numbers[name] = number
		n.Names = append(n.Names, name)
	}
	return number
}

// Has reports whether a name has been met.
func (n *Numbering) Has(name string) bool {
	_, known := n.numbers[name]
	return known
}

// Fresh adds and returns name, or if that is taken, name with a number after it.
func (n *Numbering) Fresh(name string) string {
	fresh := name
	for i := len(n.Names); n.Has(fresh); i++ {
		fresh = name + "_" + strconv.Itoa(i)
	}
	n.Of(fresh)
	return fresh
}

// Literals returns the alphabet whose terminals match the names.
func (n *Numbering) Literals() alphabet.Alphabet {
	terminals := make(alphabet.Alphabet, len(n.Names))
	for i, name := range n.Names {
		terminals[i] = alphabet.Literal(name)
	}
	return terminals
}
