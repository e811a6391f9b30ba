package layout

// Crossing reduction. Sweeps to and fro sort each column by the mean place of
// its slots' neighbours in the last one, and then swap adjacent slots while that
// helps. A small graph is tried again from several shuffles, with a fixed seed.

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

const sweeps, mostAttempts, orderWork = 8, 16, 4000

// order arranges the columns, and returns the number of crossings left.
func (d *grid) order() int {
	var best [][]*slot
	fewest := -1
	random := rand.New(rand.NewPCG(1, 1))
	attempts := min(1+orderWork/(len(d.slots)+1), mostAttempts)
	for attempt := 0; attempt < attempts && fewest != 0; attempt++ {
		for _, column := range d.columns {
			if attempt > 0 {
				random.Shuffle(len(column), func(i, j int) { column[i], column[j] = column[j], column[i] })
			}
			d.renumber(column)
		}
		for sweep := 0; sweep < sweeps && fewest != 0; sweep++ {
			d.sweep(sweep%2 == 0)
			d.swapNeighbours(sweep%4 >= 2)
			if crossings := d.crossings(); fewest < 0 || crossings < fewest {
				fewest, best = crossings, nil
				for _, column := range d.columns {
					best = append(best, slices.Clone(column))
				}
			}
		}
	}
	d.columns = best
	for _, column := range d.columns {
		d.renumber(column)
	}
	return fewest
}

// renumber tells slots their places, once the edges of each node are in order where that is asked for.
func (d *grid) renumber(column []*slot) {
	if d.Down && len(column) > 0 && column[0].column%2 == 1 {
		used := map[*slot]int{}
		for i, s := range column {
			node := s.left[0]
			column[i] = node.right[used[node]]
			used[node]++
		}
	}
	for i, s := range column {
		s.index = i
	}
}

func (d *grid) sweep(forwards bool) {
	for k := range d.columns {
		column := d.columns[k]
		if !forwards {
			column = d.columns[len(d.columns)-1-k]
		}
		var movable []*slot // a slot with no neighbour on that side keeps its place
		for _, s := range column {
			neighbours := s.left
			if !forwards {
				neighbours = s.right
			}
			if s.key = -1; len(neighbours) > 0 {
				sum := 0
				for _, neighbour := range neighbours {
					sum += neighbour.index
				}
				s.key, movable = float64(sum)/float64(len(neighbours)), append(movable, s)
			}
		}
		slices.SortStableFunc(movable, func(a, b *slot) int { return cmp.Compare(a.key, b.key) })
		for i, s := range column {
			if s.key >= 0 {
				column[i], movable = movable[0], movable[1:]
			}
		}
		d.renumber(column)
	}
}

// swapNeighbours swaps slots where that saves crossings. With ties set it also
// does so where that only moves one, which may bring it to where it can be undone.
func (d *grid) swapNeighbours(ties bool) {
	for pass, improved := 0, true; improved && pass < 10; pass++ {
		improved = false
		for _, column := range d.columns {
			for i := 1; i < len(column); i++ {
				a, b := column[i-1], column[i]
				if d.Down && a.column%2 == 1 && a.left[0] == b.left[0] {
					continue
				}
				now := inversions(a.left, b.left) + inversions(a.right, b.right)
				then := inversions(b.left, a.left) + inversions(b.right, a.right)
				if then < now || ties && then == now && now > 0 {
					column[i-1], column[i], a.index, b.index = b, a, i, i-1
					improved = improved || then < now
				}
			}
		}
	}
}

// inversions counts the crossings between the edges from one slot to upper and from a lower slot to lower.
func inversions(upper, lower []*slot) (n int) {
	for _, a := range upper {
		for _, b := range lower {
			if a.index > b.index {
				n++
			}
		}
	}
	return n
}

// crossings counts them all, with a Fenwick tree of the edges seen so far by where they end.
func (d *grid) crossings() (n int) {
	for k := 1; k < len(d.columns); k++ {
		ends := make([]int, len(d.columns[k])+1)
		for _, s := range slices.Backward(d.columns[k-1]) {
			for _, end := range s.right {
				for i := end.index; i > 0; i -= i & -i {
					n += ends[i]
				}
			}
			for _, end := range s.right {
				for i := end.index + 1; i < len(ends); i += i & -i {
					ends[i]++
				}
			}
		}
	}
	return n
}
