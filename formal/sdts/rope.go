package sdts

import (
	"cmp"
	"math/bits"
	"strings"
	"unicode/utf8"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse"
)

// A ropeID is a place in the list of ropes. Rope 0 is the empty text.
type ropeID int32

// A rope is a text that is kept as the parts it was joined from, so that
// joining takes constant time and a long input needs no quadratic copying.
type rope struct {
	fingerprint
	parts  [5]ropeID
	flat   int32 // an index into ropes.flats: for a leaf, and for a short text that has been compared; or None
	vertex int32 // the vertex whose output it is, or None
	rule   int32 // the rule that it completes, or None
}

// A fingerprint is a text's length in characters, and its value as a
// polynomial modulo 2⁶¹-1. Texts count as equal if their fingerprints are; two
// that are not made for the purpose collide about once in 2⁶¹ times.
type fingerprint struct {
	length      int64
	hash, scale uint64 // scale is the base to the power of the number of bytes
}

const (
	modulus = 1<<61 - 1
	base    = 0x12D687C9A3F5B4E1
)

func mulAdd(a, b, c uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	return ((hi<<3 | lo>>61) + lo&modulus + c) % modulus
}

func (a fingerprint) then(b fingerprint) fingerprint {
	return fingerprint{min(a.length+b.length, grammar.Huge), mulAdd(a.hash, b.scale, b.hash), mulAdd(a.scale, b.scale, 0)}
}

// A flat is a rope's text in one string, with the piece if the rope is a leaf.
type flat struct {
	text  string
	piece *Piece
}

// Texts up to this length are compared as strings, which is far quicker than part by part.
const longestFlat = 2048

type ropes struct {
	blocks  [][]rope // a list that grows without being copied
	count   ropeID
	flats   []flat
	cursors [3]cursor
}

const blockBits = 8

func (r *ropes) at(id ropeID) *rope { return &r.blocks[id>>blockBits][id&(1<<blockBits-1)] }

func emptyRope() rope {
	return rope{fingerprint: fingerprint{scale: 1}, flat: parse.None, vertex: parse.None, rule: parse.None}
}

func newRopes() *ropes {
	r := &ropes{}
	r.add(emptyRope())
	return r
}

func (r *ropes) add(x rope) ropeID {
	if int(r.count>>blockBits) == len(r.blocks) {
		r.blocks = append(r.blocks, make([]rope, 1<<blockBits))
	}
	*r.at(r.count) = x
	r.count++
	return r.count - 1
}

func (r *ropes) leaf(piece Piece, text string) ropeID {
	x := emptyRope()
	x.length, x.flat = int64(utf8.RuneCountInString(text)), int32(len(r.flats))
	for i := range len(text) {
		x.hash, x.scale = mulAdd(x.hash, base, uint64(text[i])+1), mulAdd(x.scale, base, 0)
	}
	r.flats = append(r.flats, flat{text, &piece})
	return r.add(x)
}

// joined returns the rope of the parts, without storing it.
func (r *ropes) joined(parts [5]ropeID) rope {
	x := emptyRope()
	x.parts = parts
	for _, part := range parts {
		if part != 0 {
			x.fingerprint = x.then(r.at(part).fingerprint)
		}
	}
	return x
}

func (r *ropes) join(a, b ropeID) ropeID {
	if a == 0 {
		return b
	}
	return r.add(r.joined([5]ropeID{a, b}))
}

// A cursor reads a rope from left to right.
type cursor struct {
	text    string   // what is left of the current leaf
	pending []ropeID // what follows it, last first
}

func (c *cursor) top() ropeID { return c.pending[len(c.pending)-1] }
func (c *cursor) pop()        { c.pending = c.pending[:len(c.pending)-1] }

// open puts the parts of x at the front of the cursor.
func (r *ropes) open(c *cursor, x *rope) {
	for i := len(x.parts) - 1; i >= 0; i-- {
		if r.at(x.parts[i]).length > 0 {
			c.pending = append(c.pending, x.parts[i])
		}
	}
}

// descend replaces the rope at the front of the cursor by its text, or by its parts.
func (r *ropes) descend(c *cursor) {
	x := r.at(c.top())
	c.pop()
	if x.flat == parse.None && x.length <= longestFlat {
		r.flatten(x)
	}
	if x.flat == parse.None {
		r.open(c, x)
	} else {
		c.text = r.flats[x.flat].text
	}
}

func (r *ropes) flatten(x *rope) {
	var b strings.Builder
	b.Grow(int(x.length))
	c := &r.cursors[2]
	for r.open(c, x); len(c.pending) > 0; {
		part := r.at(c.top())
		if c.pop(); part.flat == parse.None {
			r.open(c, part)
		} else {
			b.WriteString(r.flats[part.flat].text)
		}
	}
	x.flat = int32(len(r.flats))
	r.flats = append(r.flats, flat{text: b.String()})
}

// compare orders texts by length, and then as a dictionary does. It steps over
// parts that are equal without looking inside.
func (r *ropes) compare(x, y *rope) int {
	if x.length != y.length || x.hash == y.hash || x.length == grammar.Huge {
		return cmp.Compare(x.length, y.length)
	}
	a, b := &r.cursors[0], &r.cursors[1]
	*a, *b = cursor{pending: a.pending[:0]}, cursor{pending: b.pending[:0]}
	r.open(a, x)
	r.open(b, y)
	for a.text != "" || len(a.pending) > 0 {
		switch {
		case a.text != "" && b.text != "":
			n := min(len(a.text), len(b.text))
			if order := strings.Compare(a.text[:n], b.text[:n]); order != 0 {
				return order
			}
			a.text, b.text = a.text[n:], b.text[n:]
		case b.text == "" && len(b.pending) == 0:
			return 1
		case a.text != "":
			r.descend(b)
		case b.text != "":
			r.descend(a)
		default:
			switch p, q := r.at(a.top()), r.at(b.top()); {
			case p.fingerprint == q.fingerprint:
				a.pop()
				b.pop()
			case p.length == q.length && p.vertex == q.vertex && p.vertex != parse.None:
				return cmp.Compare(a.top(), b.top()) // a vertex's outputs are stored in order
			case p.length >= q.length:
				r.descend(a)
			default:
				r.descend(b)
			}
		}
	}
	return -1
}
