package graph

// A Numbering numbers the vertices of a graph as they are met. A loop over
// Keys, which grows meanwhile, is then a breadth-first search.
type Numbering[K comparable] struct {
	Keys    []K
	numbers map[K]int32
}

// Number returns the index of key in Keys, which it adds if it is new.
func (n *Numbering[K]) Number(key K) int32 {
	number, known := n.numbers[key]
	if !known {
		if n.numbers == nil {
			n.numbers = map[K]int32{}
		}
		number = int32(len(n.Keys))
		n.numbers[key] = number
		n.Keys = append(n.Keys, key)
	}
	return number
}

// Reach returns which of the vertices 0 to n-1 can be reached from the roots.
// successors appends a vertex's successors to dst.
func Reach(n int, roots []int32, successors func(dst []int32, v int32) []int32) []bool {
	reached := make([]bool, n)
	for pending := append([]int32(nil), roots...); len(pending) > 0; {
		v := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; !reached[v] {
			reached[v] = true
			pending = successors(pending, v)
		}
	}
	return reached
}
