package layout

// Network simplex, after Gansner, Koutsofios, North and Vo, "A Technique for
// Drawing Directed Graphs". It gives each variable an integer so that every
// constraint holds and the weighted sum of their lengths is least. A spanning
// tree of tight constraints is improved one exchange at a time, each in linear
// time. Every tree on the way is a valid answer, so it may stop early.

// A constraint asks that value[to] - value[from] be at least length, and as small as can be.
type constraint struct{ from, to, length, weight int }

// simplexWork bounds the exchanges times the size of the problem.
const simplexWork = 25_000_000

// leastCentred is the smallest range that is worth halving. Less would only tilt two edges and not one.
const leastCentred = 40

type simplex struct {
	constraints []constraint
	value       []int
	pull        []int   // by variable: the weight of its constraints in, less those out
	tight       [][]int // by variable: its constraints in the tree

	// The tree, hung from the last variable, which stands at 0.
	preorder      []int
	number, size  []int // a subtree is size variables in preorder from number on
	parent, total []int // the constraint upwards, and the subtree's pull
}

// solve returns the values of n variables, which the constraints must not
// link in a cycle, and whether they are the best. A constraint from n is one from 0.
// With centre set, what could stand anywhere in a range stands in its middle.
func solve(n int, constraints []constraint, centre bool) (values []int, best bool) {
	s := newSimplex(n, constraints)
	next := 0
	for budget := simplexWork / (len(s.constraints) + 1); budget > 0 && !best; budget-- {
		best = true
		for range n {
			if next = (next + 1) % n; s.cut(next) < 0 {
				s.exchange(next)
				best = false
				break
			}
		}
	}
	for v := 0; centre && best && v < n && n*len(s.constraints) < simplexWork; v++ {
		if s.cut(v) == 0 && s.constraints[s.parent[v]].from != n {
			if entering, slack := s.nearest(v); entering >= 0 && slack >= leastCentred {
				s.stretch(v, slack/2)
			}
		}
	}
	return s.value[:n], best
}

// newSimplex starts with each variable as low as it can be.
func newSimplex(n int, constraints []constraint) *simplex {
	ints := func() []int { return make([]int, n+1) }
	s := &simplex{value: ints(), pull: ints(), number: ints(), size: ints(), parent: ints(), total: ints(), tight: make([][]int, n+1)}
	waiting, out := ints(), make([][]int, n+1)
	for _, c := range constraints {
		waiting[c.to]++
	}
	s.constraints = constraints
	for v := range n {
		if s.value[v] = -1; waiting[v] == 0 {
			s.constraints, waiting[v] = append(s.constraints, constraint{from: n, to: v}), 1
		}
	}
	for i, c := range s.constraints {
		out[c.from] = append(out[c.from], i)
		s.pull[c.to] += c.weight
		s.pull[c.from] -= c.weight
	}
	for ready := []int{n}; len(ready) > 0; ready = ready[1:] {
		for _, i := range out[ready[0]] {
			c := s.constraints[i]
			if least := s.value[c.from] + c.length; least > s.value[c.to] {
				s.value[c.to], s.parent[c.to] = least, i
			}
			if waiting[c.to]--; waiting[c.to] == 0 {
				s.join(s.parent[c.to])
				ready = append(ready, c.to)
			}
		}
	}
	s.hang()
	return s
}

func (s *simplex) join(i int) {
	for _, v := range [...]int{s.constraints[i].from, s.constraints[i].to} {
		s.tight[v] = append(s.tight[v], i)
	}
}

func (s *simplex) part(i int) {
	for _, v := range [...]int{s.constraints[i].from, s.constraints[i].to} {
		for k, other := range s.tight[v] {
			if other == i {
				s.tight[v] = append(s.tight[v][:k], s.tight[v][k+1:]...)
				break
			}
		}
	}
}

func (s *simplex) across(i, v int) int { return s.constraints[i].from + s.constraints[i].to - v }

// hang numbers the tree and sums its subtrees.
func (s *simplex) hang() {
	root := len(s.value) - 1
	s.preorder, s.parent[root] = s.preorder[:0], -1
	for pending := []int{root}; len(pending) > 0; {
		v := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		s.number[v], s.size[v], s.total[v] = len(s.preorder), 1, s.pull[v]
		s.preorder = append(s.preorder, v)
		for _, i := range s.tight[v] {
			if child := s.across(i, v); i != s.parent[v] {
				s.parent[child], pending = i, append(pending, child)
			}
		}
	}
	for k := len(s.preorder) - 1; k > 0; k-- {
		v := s.preorder[k]
		above := s.across(s.parent[v], v)
		s.size[above] += s.size[v]
		s.total[above] += s.total[v]
	}
}

// direction is the way that v's subtree moves when the constraint above it is lengthened.
func (s *simplex) direction(v int) int {
	if s.constraints[s.parent[v]].to == v {
		return 1
	}
	return -1
}

// cut is what it costs to lengthen the constraint above v by one.
func (s *simplex) cut(v int) int { return s.direction(v) * s.total[v] }

// nearest returns the constraint that first stops v's subtree from moving, or -1.
func (s *simplex) nearest(v int) (entering, slack int) {
	first, size, rising := s.number[v], uint(s.size[v]), s.direction(v) > 0
	entering = -1
	for i, c := range s.constraints {
		if from, to := uint(s.number[c.from]-first) < size, uint(s.number[c.to]-first) < size; from == rising && to != rising {
			if room := s.value[c.to] - s.value[c.from] - c.length; entering < 0 || room < slack {
				entering, slack = i, room
			}
			if slack == 0 {
				break
			}
		}
	}
	return entering, slack
}

func (s *simplex) stretch(v, by int) {
	for _, u := range s.preorder[s.number[v]:][:s.size[v]] {
		s.value[u] += s.direction(v) * by
	}
}

func (s *simplex) exchange(v int) {
	entering, slack := s.nearest(v)
	s.stretch(v, slack)
	s.part(s.parent[v])
	s.join(entering)
	s.hang()
}
