package alphabet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// A Range is the characters from Lo to Hi, both included.
type Range struct{ Lo, Hi rune }

// A Class is a set of characters: ranges in order, with gaps between them.
// It holds no surrogates, which no text can contain.
type Class []Range

const surrogateLo, surrogateHi = 0xD800, 0xDFFF

// NewClass returns the class of the characters in any of the ranges.
func NewClass(ranges ...Range) Class {
	var parts []Range
	for _, r := range ranges {
		if hi := min(r.Hi, surrogateLo-1); r.Lo <= hi {
			parts = append(parts, Range{r.Lo, hi})
		}
		if lo := max(r.Lo, surrogateHi+1); lo <= r.Hi {
			parts = append(parts, Range{lo, r.Hi})
		}
	}
	slices.SortFunc(parts, func(a, b Range) int { return cmp.Compare(a.Lo, b.Lo) })
	var c Class
	for _, r := range parts {
		if last := len(c) - 1; last >= 0 && r.Lo <= c[last].Hi+1 {
			c[last].Hi = max(c[last].Hi, r.Hi)
		} else {
			c = append(c, r)
		}
	}
	return c
}

// Contains reports whether r is in c.
func (c Class) Contains(r rune) bool {
	i, _ := slices.BinarySearchFunc(c, r, func(x Range, r rune) int { return cmp.Compare(x.Hi, r) })
	return i < len(c) && c[i].Lo <= r
}

// Size returns the number of characters in c.
func (c Class) Size() int {
	n := 0
	for _, r := range c {
		n += int(r.Hi-r.Lo) + 1
	}
	return n
}

// Complement returns the characters that are not in c.
func (c Class) Complement() Class {
	var gaps []Range
	next := rune(0)
	for _, r := range c {
		gaps = append(gaps, Range{next, r.Lo - 1})
		next = r.Hi + 1
	}
	return NewClass(append(gaps, Range{next, unicode.MaxRune})...)
}

// Union returns the characters in c or d.
func (c Class) Union(d Class) Class { return NewClass(slices.Concat(c, d)...) }

// Intersect returns the characters in both c and d.
func (c Class) Intersect(d Class) Class { return c.Complement().Union(d.Complement()).Complement() }

// String writes c in brackets, as both a spec and Go's regexp read it.
func (c Class) String() string {
	rest := c.Complement()
	if len(rest) == 0 {
		return `[\s\S]`
	} else if len(c) == 0 {
		return `[^\s\S]`
	}
	var b strings.Builder
	b.WriteByte('[')
	if c.Contains(unicode.MaxRune) {
		b.WriteByte('^')
		c = rest
	}
	for _, r := range c {
		writeMember(&b, r.Lo)
		if r.Hi > r.Lo+1 {
			b.WriteByte('-')
		}
		if r.Hi > r.Lo {
			writeMember(&b, r.Hi)
		}
	}
	b.WriteByte(']')
	return b.String()
}

func writeMember(b *strings.Builder, r rune) {
	switch {
	case strings.ContainsRune(`\[]^-`, r):
		b.WriteByte('\\')
		b.WriteRune(r)
	case r == '\n':
		b.WriteString(`\n`)
	case r == '\t':
		b.WriteString(`\t`)
	case r == '\r':
		b.WriteString(`\r`)
	case !unicode.IsPrint(r) || unicode.IsMark(r) || 0xFF01 <= r && r <= 0xFF5E:
		// A full-width character would be read back as its ASCII twin.
		fmt.Fprintf(b, `\x{%X}`, r)
	default:
		b.WriteRune(r)
	}
}

// Atoms cuts classes into the fewest disjoint classes of which each is a
// union. It returns those in order, and for each given class its atoms.
func Atoms(classes []Class) (atoms []Class, members [][]int) {
	var cuts []rune
	for _, c := range classes {
		for _, r := range c {
			cuts = append(cuts, r.Lo, r.Hi+1)
		}
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)

	// owners[i] lists the classes that hold the characters from cuts[i] to the next cut.
	owners := make([][]int, len(cuts))
	for k, c := range classes {
		for _, r := range c {
			for i, _ := slices.BinarySearch(cuts, r.Lo); cuts[i] <= r.Hi; i++ {
				owners[i] = append(owners[i], k)
			}
		}
	}
	members = make([][]int, len(classes))
	atomOf := map[string]int{}
	for i, owner := range owners {
		if len(owner) == 0 {
			continue
		}
		key := fmt.Sprint(owner)
		atom, known := atomOf[key]
		if !known {
			atom = len(atoms)
			atomOf[key] = atom
			atoms = append(atoms, nil)
			for _, k := range owner {
				members[k] = append(members[k], atom)
			}
		}
		atoms[atom] = append(atoms[atom], Range{cuts[i], cuts[i+1] - 1})
	}
	return atoms, members
}
