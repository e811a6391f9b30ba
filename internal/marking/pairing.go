package marking

// Pairing the student's states with the key's. In a right table, the start
// states pair, and so do the states that two paired ones lead to in the same
// column. A wrong entry suggests a wrong pair, so the likest pairs are made
// first. That way one slip counts as one mistake, not as all that follow from it.

import (
	"cmp"
	"slices"

	"example.com/workbench/internal/graph"
)

// mostSwapped is the size of the largest table in which every exchange of two states is tried.
const mostSwapped = 60

func (m *marker) pair() {
	m.rightNamed, m.givenNamed = indexByName(m.right), indexByName(m.given)
	m.pairByName()
	if m.Target == nil {
		return
	}
	// A slip in the start state's row may make another look more like it, so a few are tried.
	const mostStarts = 4
	least, best := m.mistakes(), m.pairByName
	m.entered = m.enteredStates()
	m.unpair()
	starts := m.likest(0)
	for _, start := range starts[:min(mostStarts, len(starts))] {
		if least == 0 {
			break
		}
		attempt := func() { m.pairByShape(start) }
		attempt()
		if n := m.mistakes(); n < least {
			least, best = n, attempt
		}
	}
	best()
	if len(m.right) <= mostSwapped && len(m.given) <= 2*mostSwapped {
		m.improve()
	}
}

func indexByName(rows []row) map[string]int {
	index := map[string]int{}
	for i, r := range slices.Backward(rows) {
		index[r.name] = i
	}
	return index
}

func (m *marker) unpair() {
	m.givenOf, m.rightOf = slices.Repeat([]int{-1}, len(m.right)), slices.Repeat([]int{-1}, len(m.given))
	m.unlisted = map[int]string{}
}

// join pairs two rows if both are free, and reports whether they were.
func (m *marker) join(q, i int) bool {
	if m.givenOf[q] >= 0 || m.rightOf[i] >= 0 {
		return false
	}
	m.givenOf[q], m.rightOf[i] = i, q
	return true
}

func (m *marker) pairByName() {
	m.unpair()
	for q, r := range m.right {
		if i, found := m.givenNamed[r.name]; found {
			m.join(q, i)
		}
	}
}

// mistakes counts what report would list.
func (m *marker) mistakes() int {
	n := 0
	for q, i := range m.givenOf {
		for _, c := range m.columns {
			if i < 0 && len(m.right[q].cells[c]) > 0 || i >= 0 && !m.isRight(q, i, c) {
				n++
			}
		}
	}
	for _, q := range m.rightOf {
		if q < 0 {
			n++
		}
	}
	return n
}

// shape returns the members of a cell without the states that they lead to, and those states.
func (m *marker) shape(column int, members []string) (shape, states []string) {
	for _, member := range members {
		if before, state, ok := m.Target(column, member); ok {
			member, states = before, append(states, state)
		}
		shape = append(shape, member)
	}
	return shape, states
}

// unlikeness counts the cells in which two rows differ, whatever the states are called.
func (m *marker) unlikeness(q, i int) int {
	n := 0
	for _, c := range m.columns {
		right, _ := m.shape(c, m.right[q].cells[c])
		given, _ := m.shape(c, m.given[i].cells[c])
		if !slices.Equal(right, given) {
			n++
		}
	}
	return n
}

type candidate struct{ q, i, unlikeness, order int }

// pairByShape takes one of the student's rows for the start state, and goes on from there.
func (m *marker) pairByShape(start int) {
	m.unpair()
	queue := graph.Heap[candidate]{Less: func(a, b *candidate) bool {
		return cmp.Or(a.unlikeness-b.unlikeness, a.order-b.order) < 0
	}}
	proposed := map[[2]int]bool{}
	propose := func(q, i int) {
		if !proposed[[2]int{q, i}] && m.givenOf[q] < 0 && m.rightOf[i] < 0 {
			proposed[[2]int{q, i}] = true
			queue.Push(candidate{q, i, m.unlikeness(q, i), len(proposed)})
		}
	}
	unlisted := map[int]string{}
	for q := range m.right {
		if q == 0 {
			propose(q, start)
		} else if m.givenOf[q] < 0 { // no entry of the student's has led to it
			if free := m.likest(q); len(free) > 0 {
				queue.Push(candidate{q: q, i: free[0]})
			}
		}
		for queue.Len() > 0 {
			if c := queue.Pop(); m.join(c.q, c.i) {
				m.eachTarget(c.q, c.i, func(q int, name string) {
					if i, found := m.givenNamed[name]; found {
						propose(q, i)
					} else if _, named := unlisted[q]; !named {
						unlisted[q] = name
					}
				})
			}
		}
	}
	m.unlisted = unlisted
}

// likest returns the student's free rows, those most like a row of the key
// first. It serves for a state that no entry has led to, so it favours rows that none leads to.
func (m *marker) likest(q int) []int {
	var rows []int
	cost := make([]int, len(m.given))
	for i, r := range m.given {
		if m.rightOf[i] < 0 {
			rows, cost[i] = append(rows, i), m.unlikeness(q, i)
			if m.entered[r.name] {
				cost[i] += 2 // more than one slip
			}
		}
	}
	slices.SortStableFunc(rows, func(a, b int) int { return cost[a] - cost[b] })
	return rows
}

// enteredStates returns the student's states that an entry of another leads to.
func (m *marker) enteredStates() map[string]bool {
	entered := map[string]bool{}
	for _, r := range m.given {
		for c, members := range r.cells {
			_, states := m.shape(c, members)
			for _, state := range states {
				entered[state] = entered[state] || state != r.name
			}
		}
	}
	return entered
}

// eachTarget calls visit with the states that two rows lead to by entries of the same form.
func (m *marker) eachTarget(q, i int, visit func(q int, name string)) {
	for _, c := range m.columns {
		for _, right := range m.right[q].cells[c] {
			before, state, ok := m.Target(c, right)
			target, found := m.rightNamed[state]
			for _, given := range m.given[i].cells[c] {
				if same, name, also := m.Target(c, given); ok && found && also && same == before {
					visit(target, name)
				}
			}
		}
	}
}

// improve exchanges the partners of two states for as long as that leaves fewer mistakes.
func (m *marker) improve() {
	const mostRounds = 5
	swap := func(p, q int) {
		m.givenOf[p], m.givenOf[q] = m.givenOf[q], m.givenOf[p]
		for _, q := range []int{p, q} {
			if i := m.givenOf[q]; i >= 0 {
				m.rightOf[i] = q
			}
		}
	}
	least := m.mistakes()
	for round, before := 0, least+1; round < mostRounds && 0 < least && least < before; round++ {
		before = least
		for p := range m.right {
			for q := range p {
				swap(p, q)
				if n := m.mistakes(); n < least {
					least = n
				} else {
					swap(p, q)
				}
			}
		}
	}
}
