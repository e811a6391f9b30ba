package automaton

// Constructors that keep an expression short as it is built, by laws such as
// rr* = r+, r|ε = r? and rs|rt = r(s|t). Equal expressions are one pointer.

import (
	"encoding/binary"
	"slices"

	"example.com/workbench/formal/alphabet"
)

type simplifier struct {
	known             map[string]*Expr
	facts             map[*Expr]facts
	epsilon, emptySet *Expr
}

type facts struct {
	number      int
	size, depth int // about its length when written; how deep its operators nest
	nullable    bool
}

func newSimplifier() *simplifier {
	s := &simplifier{known: map[string]*Expr{}, facts: map[*Expr]facts{}}
	s.epsilon, s.emptySet = s.intern(&Expr{Op: Concat}), s.intern(&Expr{Op: Union})
	return s
}

// intern returns the one expression that equals e, whose parts are interned.
func (s *simplifier) intern(e *Expr) *Expr {
	key := []byte{byte(e.Op), byte(e.Min), byte(e.Max)}
	f := facts{number: len(s.known), nullable: e.Op == Concat}
	for _, part := range e.Parts {
		of := s.facts[part]
		key = binary.AppendUvarint(key, uint64(of.number))
		f.size, f.depth = f.size+of.size, max(f.depth, of.depth+1)
		if e.Op == Concat {
			f.nullable = f.nullable && of.nullable
		} else {
			f.nullable = f.nullable || of.nullable || e.Op == Repeat && e.Min == 0
		}
	}
	switch e.Op {
	case OneOf:
		key, f.size = append(key, e.Class.String()...), 1
	case Union:
		f.size += len(e.Parts) + 1
	case Repeat:
		f.size++
	}
	if known := s.known[string(key)]; known != nil {
		return known
	}
	s.known[string(key)], s.facts[e] = e, f
	return e
}

func (s *simplifier) size(e *Expr) int { return s.facts[e].size }

func (s *simplifier) characters(c alphabet.Class) *Expr { return s.intern(Characters(c)) }

func (s *simplifier) joined(op Op, parts []*Expr) *Expr { return s.intern(join(op, parts)) }

// partsOf returns e as the parts of a Union or a Concat.
func partsOf(op Op, e *Expr) []*Expr {
	if e.Op == op {
		return e.Parts
	}
	return []*Expr{e}
}

func isLoop(e *Expr) bool { return e.Op == Repeat && e.Max == Unbounded }

func (s *simplifier) concat(exprs ...*Expr) *Expr {
	var parts []*Expr
	for _, e := range exprs {
		if e == s.emptySet {
			return e
		}
		for _, part := range partsOf(Concat, e) {
			parts = s.absorb(append(parts, part))
		}
	}
	return s.joined(Concat, parts)
}

// absorb merges the last of the parts with those before it, where they repeat one thing.
func (s *simplifier) absorb(parts []*Expr) []*Expr {
	n := len(parts)
	if a, b := parts[max(n-2, 0)], parts[n-1]; n > 1 && a.Op == Repeat && b.Op == Repeat && a.Parts[0] == b.Parts[0] && (isLoop(a) || isLoop(b)) && a.Min+b.Min <= 1 {
		return append(parts[:n-2], s.intern(repeat(a.Parts[0], a.Min+b.Min, Unbounded)))
	}
	const longestBody = 16 // keeps this linear
	for length := 1; length < n && length <= longestBody; length++ {
		rest := parts[n-1-length:]
		for _, side := range []struct {
			star *Expr
			body []*Expr
		}{{rest[length], rest[:length]}, {rest[0], rest[1:]}} {
			if isLoop(side.star) && side.star.Min == 0 && slices.Equal(partsOf(Concat, side.star.Parts[0]), side.body) {
				return s.absorb(append(parts[:n-1-length], s.intern(repeat(side.star.Parts[0], 1, Unbounded))))
			}
		}
	}
	return parts
}

func (s *simplifier) star(e *Expr) *Expr {
	body := s.underStar(e)
	if body == s.emptySet {
		return s.epsilon
	}
	return s.intern(repeat(body, 0, Unbounded))
}

// underStar returns a shorter expression with the same star: (r*|s?)* and (r*s?)* are (r|s)*.
func (s *simplifier) underStar(e *Expr) *Expr {
	if e.Op == OneOf || e.Op == Concat && !s.facts[e].nullable {
		return e
	}
	body := s.emptySet
	for _, part := range e.Parts {
		body = s.union(body, s.underStar(part))
	}
	return body
}

func (s *simplifier) union(a, b *Expr) *Expr {
	if a == s.emptySet || a == b {
		return b
	}
	var parts []*Expr
	optional := false
	for _, e := range []*Expr{a, b} {
		if e.Op == Repeat && e.Max == 1 {
			e, optional = e.Parts[0], true
		}
		switch {
		case e == s.epsilon:
			optional = true
		case parts == nil:
			parts = slices.Clone(partsOf(Union, e))
		default:
			for _, part := range partsOf(Union, e) {
				parts = s.addAlternative(parts, part)
			}
		}
	}
	e := s.joined(Union, s.mergeCharacters(parts))
	switch {
	case !optional || s.facts[e].nullable:
		return e
	case e == s.emptySet:
		return s.epsilon
	case isLoop(e):
		return s.star(e)
	}
	return s.intern(repeat(e, 0, 1))
}

// addAlternative adds e to the parts of a union, or merges it with one of them.
func (s *simplifier) addAlternative(parts []*Expr, e *Expr) []*Expr {
	for i, part := range parts {
		switch {
		case part == e || covers(part, e):
			return parts
		case covers(e, part):
			parts[i] = e
			return parts
		}
		if factored := s.factor(part, e); factored != nil {
			parts[i] = factored
			return parts
		}
	}
	return append(parts, e)
}

// covers reports whether a is r* or r+, and b a repetition of r that it includes.
func covers(a, b *Expr) bool {
	return isLoop(a) && (b == a.Parts[0] || b.Op == Repeat && b.Parts[0] == a.Parts[0] && b.Min >= a.Min)
}

// factor returns a|b with what they start and end with written once, if that is no longer; or nil.
func (s *simplifier) factor(a, b *Expr) *Expr {
	u, v := partsOf(Concat, a), partsOf(Concat, b)
	start, end := 0, 0
	for start < min(len(u), len(v)) && u[start] == v[start] {
		start++
	}
	for start+end < min(len(u), len(v)) && u[len(u)-1-end] == v[len(v)-1-end] {
		end++
	}
	if start+end == 0 {
		return nil
	}
	middle := s.union(s.joined(Concat, u[start:len(u)-end]), s.joined(Concat, v[start:len(v)-end]))
	factored := s.concat(s.joined(Concat, u[:start]), middle, s.joined(Concat, u[len(u)-end:]))
	if s.size(factored) > s.size(a)+s.size(b)+2 {
		return nil
	}
	return factored
}

// mergeCharacters makes one class of the parts that are characters, unless
// they are so few that a|b reads better.
func (s *simplifier) mergeCharacters(parts []*Expr) []*Expr {
	var all []alphabet.Range
	first, count, anyClass := -1, 0, false
	for i, part := range parts {
		if part.Op == OneOf {
			if count++; first < 0 {
				first = i
			}
			all, anyClass = append(all, part.Class...), anyClass || part.Class.Size() > 1
		}
	}
	if count < 2 {
		return parts
	}
	merged := []*Expr{s.characters(alphabet.NewClass(all...))}
	if count < 4 && !anyClass {
		slices.SortFunc(all, func(a, b alphabet.Range) int { return int(a.Lo - b.Lo) })
		merged = nil
		for _, r := range all {
			merged = append(merged, s.characters(alphabet.Class{r}))
		}
	}
	return slices.Insert(slices.DeleteFunc(parts, func(part *Expr) bool { return part.Op == OneOf }), first, merged...)
}

// counted returns e with each long run of one thing written with a count. The
// result is not interned, so this comes last.
func (s *simplifier) counted(e *Expr) *Expr {
	shorter := *e
	shorter.Parts = nil
	for rest := e.Parts; len(rest) > 0; {
		run := 1
		for e.Op == Concat && run < len(rest) && rest[run] == rest[0] {
			run++
		}
		const leastSaved = 4 // so that aaaa stays as it is
		if (run-1)*s.size(rest[0]) < leastSaved {
			run, shorter.Parts = 1, append(shorter.Parts, s.counted(rest[0]))
		} else {
			shorter.Parts = append(shorter.Parts, repeat(s.counted(rest[0]), run, run))
		}
		rest = rest[run:]
	}
	return &shorter
}
