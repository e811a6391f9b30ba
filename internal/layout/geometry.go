// Package layout finds coordinates for trees and graphs. It knows the sizes of
// nodes and labels, and nothing of their text. Lengths suit type 13 units
// high, and y grows downwards.
package layout

import (
	"math"
	"slices"
)

// A Point is a place, or the step between two.
type Point struct{ X, Y float64 }

// Add returns p moved by q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Distance returns how far q is from p.
func (p Point) Distance(q Point) float64 { return math.Hypot(p.X-q.X, p.Y-q.Y) }

func (p Point) towards(q Point, t float64) Point { return Point{p.X + t*(q.X-p.X), p.Y + t*(q.Y-p.Y)} }

// A Size is a width and a height.
type Size struct{ W, H float64 }

// A Box is a rectangle, or if Round the circle or capsule that fills one.
type Box struct {
	Centre Point
	Size
	Round bool
}

// Min returns the top left corner.
func (b Box) Min() Point { return b.Centre.Add(Point{-b.W / 2, -b.H / 2}) }

// Max returns the bottom right corner.
func (b Box) Max() Point { return b.Centre.Add(Point{b.W / 2, b.H / 2}) }

// Grown returns the box with a margin on every side.
func (b Box) Grown(margin float64) Box {
	b.W, b.H = b.W+2*margin, b.H+2*margin
	return b
}

// Contains reports whether p is inside the box.
func (b Box) Contains(p Point) bool {
	dx, dy := math.Abs(p.X-b.Centre.X)-b.W/2, math.Abs(p.Y-b.Centre.Y)-b.H/2
	if !b.Round {
		return dx < 0 && dy < 0
	}
	radius := min(b.W, b.H) / 2
	return math.Hypot(max(dx+radius, 0), max(dy+radius, 0)) < radius
}

// A Curve is a chain of cubic Bézier arcs: a start, then two controls and an end for each.
type Curve []Point

// Line returns the straight curve between two points.
func Line(from, to Point) Curve {
	return Curve{from, from.towards(to, 1.0/3), from.towards(to, 2.0/3), to}
}

// Arcs returns the number of arcs.
func (c Curve) Arcs() int { return len(c) / 3 }

// At returns the point at t, from 0 to 1, along an arc.
func (c Curve) At(arc int, t float64) Point { return c.rest(arc, t)[0] }

// rest returns what is left of an arc from t on, by de Casteljau's construction.
func (c Curve) rest(arc int, t float64) [4]Point {
	p := [4]Point(c[3*arc:])
	for n := 3; n > 0; n-- {
		for i := range n {
			p[i] = p[i].towards(p[i+1], t)
		}
	}
	return p
}

func (c Curve) reversed() Curve {
	c = slices.Clone(c)
	slices.Reverse(c)
	return c
}

// leaving returns the curve from where it first comes out of a box.
func (c Curve) leaving(b Box) Curve {
	const steps = 32
	for i := range c.Arcs() * steps {
		arc, inside, outside := i/steps, float64(i%steps)/steps, float64(i%steps+1)/steps
		if b.Contains(c.At(arc, outside)) {
			continue
		}
		for range 16 {
			if middle := (inside + outside) / 2; b.Contains(c.At(arc, middle)) {
				inside = middle
			} else {
				outside = middle
			}
		}
		rest := c.rest(arc, inside)
		return append(rest[:], c[3*arc+4:]...)
	}
	return c
}

// Between cuts off the parts of the curve that lie in the boxes at its ends.
func (c Curve) Between(from, to Box) Curve { return c.leaving(from).reversed().leaving(to).reversed() }

// Shortened returns the curve without its end, to make room for an arrowhead.
func (c Curve) Shortened(by float64) Curve {
	return c.reversed().leaving(Box{Centre: c[len(c)-1], Round: true}.Grown(by)).reversed()
}

// An extent is a stretch of x.
type extent struct{ left, right float64 }

func (e extent) middle() float64 { return (e.left + e.right) / 2 }
