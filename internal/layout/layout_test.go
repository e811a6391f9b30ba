package layout

import (
	"flag"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

var seeds = flag.Int("graphs", 80, "how many random graphs to lay out")

func randomGraph(r *rand.Rand, nodes, edges int) Graph {
	g := Graph{}
	round := r.IntN(3) > 0
	for v := range nodes {
		size := Size{36 + float64(r.IntN(2)*r.IntN(60)), 36}
		if !round {
			size.H += float64(r.IntN(80))
		}
		g.Nodes = append(g.Nodes, Node{size, round, v == 0})
	}
	joined := map[[2]int]bool{}
	for range edges {
		e := Edge{r.IntN(nodes), r.IntN(nodes), Size{8 + float64(r.IntN(2)*r.IntN(90)), 17 * float64(1+r.IntN(2)*r.IntN(4))}}
		if !joined[[2]int{e.From, e.To}] {
			joined[[2]int{e.From, e.To}], g.Edges = true, append(g.Edges, e)
		}
	}
	return g
}

func overlap(a, b Box) bool {
	return math.Abs(a.Centre.X-b.Centre.X) < (a.W+b.W)/2 && math.Abs(a.Centre.Y-b.Centre.Y) < (a.H+b.H)/2
}

func TestNothingLiesOnAnythingElse(t *testing.T) {
	for seed := range uint64(*seeds) {
		r := rand.New(rand.NewPCG(seed, 0))
		nodes := 1 + r.IntN(10)
		g := randomGraph(r, nodes, r.IntN(3*nodes))
		g.Down = seed%5 == 0
		d, err := Layered(g)
		if err != nil {
			t.Fatal(err)
		}
		boxes := slices.Concat(d.Nodes, d.Labels)
		for i, a := range boxes {
			if slices.ContainsFunc(boxes[:i], func(b Box) bool { return overlap(a, b) }) {
				t.Fatalf("seed %d: box %d overlaps another", seed, i)
			}
		}
		for i, curve := range d.Curves {
			from, to := d.Nodes[g.Edges[i].From], d.Nodes[g.Edges[i].To]
			if !from.Grown(0.5).Contains(curve[0]) || !to.Grown(0.5).Contains(curve[len(curve)-1]) {
				t.Fatalf("seed %d: edge %d does not join its nodes", seed, i)
			}
			nearest := math.Inf(1)
			for step := range 50 * curve.Arcs() {
				p := curve.At(step/50, float64(step%50)/49)
				if hit := slices.IndexFunc(boxes, func(b Box) bool { return b.Grown(-0.5).Contains(p) }); hit >= 0 {
					t.Fatalf("seed %d: edge %d runs through box %d", seed, i, hit)
				}
				if d.Labels[i].Grown(5).Contains(p) {
					nearest = 0
				}
			}
			if nearest > 0 {
				t.Fatalf("seed %d: edge %d is far from its label", seed, i)
			}
		}
		if again, _ := Layered(g); seed < 10 && !reflect.DeepEqual(d, again) {
			t.Fatalf("seed %d: two drawings differ", seed)
		}
	}
}

func TestOperandsLeaveInOrder(t *testing.T) {
	for seed := range uint64(50) {
		r := rand.New(rand.NewPCG(seed, 0))
		g := Graph{Down: true, Nodes: slices.Repeat([]Node{{Size: Size{30, 30}, Round: true}}, 8)}
		for v := range 6 {
			g.Edges = append(g.Edges, Edge{From: v, To: v + 1 + r.IntN(7-v)}, Edge{From: v, To: v + 1 + r.IntN(7-v)})
		}
		d, err := Layered(g)
		for i := 0; err == nil && i < len(g.Edges); i += 2 {
			if left, right := d.Curves[i], d.Curves[i+1]; left[0].X >= right[0].X || left[0].Y > left[len(left)-1].Y {
				t.Fatalf("seed %d: the edges of node %d are out of order, or point up", seed, i/2)
			}
		}
	}
}

func TestSimplexAgainstExhaustiveSearch(t *testing.T) {
	const n, values = 4, 7
	r := rand.New(rand.NewPCG(3, 0))
	for range 200 {
		var constraints []constraint
		for range r.IntN(7) {
			from := r.IntN(n - 1)
			constraints = append(constraints, constraint{from, from + 1 + r.IntN(n-1-from), r.IntN(3), r.IntN(4)})
		}
		cost := func(x []int) (sum int) {
			for _, c := range constraints {
				if x[c.to]-x[c.from] < c.length {
					return math.MaxInt
				}
				sum += c.weight * (x[c.to] - x[c.from])
			}
			return sum
		}
		least := math.MaxInt
		for i := range values * values * values * values {
			least = min(least, cost([]int{i % values, i / values % values, i / values / values % values, i / values / values / values}))
		}
		if x, best := solve(n, slices.Clone(constraints), true); !best || cost(x) != least {
			t.Fatalf("%v: %v costs %d, and the least is %d", constraints, x, cost(x), least)
		}
	}
}

func TestTreesAreTidy(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 0))
	for range 200 {
		nodes := make([]TreeNode, 1+r.IntN(40))
		for v := range nodes {
			if nodes[v].Left, nodes[v].Right = float64(1+r.IntN(30)), float64(1+r.IntN(30)); v > 0 {
				parent := &nodes[r.IntN(v)]
				parent.Children = append(parent.Children, v)
			}
		}
		x := Tree(nodes, 10)
		for level := []int{0}; len(level) > 0; {
			var next []int
			for i, v := range level {
				if i > 0 && x[v]-nodes[v].Left < x[level[i-1]]+nodes[level[i-1]].Right+10-1e-6 {
					t.Fatalf("node %d is too near its neighbour", v)
				}
				children := nodes[v].Children
				if len(children) > 0 && math.Abs(x[children[0]]+x[children[len(children)-1]]-2*x[v]) > 1e-6 {
					t.Fatalf("node %d is not over the middle of its children", v)
				}
				next = append(next, children...)
			}
			level = next
		}
	}
}

func TestDeepTree(t *testing.T) {
	nodes := make([]TreeNode, 300_001)
	for v := 0; v+3 < len(nodes); v += 3 {
		nodes[v].Children = []int{v + 1, v + 3, v + 2}
	}
	if x := Tree(nodes, 10); x[len(x)-1] != 0 {
		t.Errorf("the spine ends at %v", x[len(x)-1])
	}
}

func BenchmarkLayered(b *testing.B) {
	g := randomGraph(rand.New(rand.NewPCG(1, 0)), 200, 600)
	for b.Loop() {
		if _, err := Layered(g); err != nil {
			b.Fatal(err)
		}
	}
}
