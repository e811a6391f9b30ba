package alphabet

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"
	"unicode"
)

// Characters that a class must escape, or at which the code points have an edge.
var awkward = []rune{0, '\n', ' ', '-', '[', '\\', ']', '^', 'a', 'b', 'c', 'ε', 0xD7FF, 0xE000, '（', unicode.MaxRune}

func TestClassesAgreeWithMembership(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	randomClass := func() (Class, func(rune) bool) {
		ranges := make([]Range, random.IntN(4))
		for i := range ranges {
			lo := random.IntN(len(awkward))
			ranges[i] = Range{awkward[lo], awkward[min(lo+random.IntN(6), len(awkward)-1)]}
		}
		return NewClass(ranges...), func(r rune) bool {
			return slices.ContainsFunc(ranges, func(x Range) bool { return x.Lo <= r && r <= x.Hi })
		}
	}
	for range 500 {
		a, inA := randomClass()
		b, inB := randomClass()
		written := regexp.MustCompile(a.String())
		atoms, members := Atoms([]Class{a, b})
		for _, r := range awkward {
			got := []bool{a.Contains(r), written.MatchString(string(r)), a.Complement().Contains(r), a.Union(b).Contains(r), a.Intersect(b).Contains(r)}
			if want := []bool{inA(r), inA(r), !inA(r), inA(r) || inB(r), inA(r) && inB(r)}; !slices.Equal(got, want) {
				t.Fatalf("%v and %v on %q: got %v, want %v", a, b, r, got, want)
			}
			atom := slices.IndexFunc(atoms, func(c Class) bool { return c.Contains(r) })
			if len(atoms) > 3 || slices.Contains(members[0], atom) != inA(r) || slices.Contains(members[1], atom) != inB(r) {
				t.Fatalf("%v and %v on %q: atoms %v, members %v", a, b, r, atoms, members)
			}
		}
	}
}
