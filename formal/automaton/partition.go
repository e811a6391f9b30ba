package automaton

// A partition cuts the numbers 0 to n-1 into parts, which can be split in
// time that depends only on how many numbers were marked.
type partition struct {
	elements []int32 // part by part, the marked ones of each first
	places   []place // by number
	parts    []part
	touched  []int32 // the parts with a mark
}

type place struct{ part, index int32 }

// A part is elements[start:end], of which those before unmarked are marked.
type part struct{ start, unmarked, end int32 }

// newPartition puts each number i in the part kinds[i]. Parts may be empty.
func newPartition(kinds []int32) *partition {
	p := &partition{elements: make([]int32, len(kinds)), places: make([]place, len(kinds)), parts: make([]part, 1, len(kinds)+1)}
	for _, kind := range kinds {
		for int(kind) >= len(p.parts) {
			p.parts = append(p.parts, part{})
		}
		p.parts[kind].end++
	}
	start := int32(0)
	for i, counted := range p.parts {
		p.parts[i] = part{start, start, start}
		start += counted.end
	}
	for i, kind := range kinds {
		index := p.parts[kind].end
		p.elements[index], p.places[i] = int32(i), place{kind, index}
		p.parts[kind].end++
	}
	return p
}

func (p *partition) members(i int) []int32 { return p.elements[p.parts[i].start:p.parts[i].end] }

// mark marks an element that is not marked yet.
func (p *partition) mark(element int32) {
	at := &p.places[element]
	in := &p.parts[at.part]
	if in.end-in.start == 1 {
		return // there is nothing to split
	}
	if in.unmarked == in.start {
		p.touched = append(p.touched, at.part)
	}
	other := p.elements[in.unmarked]
	p.elements[at.index], p.places[other].index = other, at.index
	p.elements[in.unmarked], at.index = element, in.unmarked
	in.unmarked++
}

// split cuts each part between its marked elements and the rest. The smaller
// half becomes a new part, and no marks remain.
func (p *partition) split() {
	for _, i := range p.touched {
		old := p.parts[i]
		if old.unmarked == old.end {
			p.parts[i].unmarked = old.start
			continue
		}
		smaller, larger := part{old.start, old.start, old.unmarked}, part{old.unmarked, old.unmarked, old.end}
		if smaller.end-smaller.start > larger.end-larger.start {
			smaller, larger = larger, smaller
		}
		for _, element := range p.elements[smaller.start:smaller.end] {
			p.places[element].part = int32(len(p.parts))
		}
		p.parts = append(p.parts, smaller)
		p.parts[i] = larger
	}
	p.touched = p.touched[:0]
}
