package equiv

// The search that is complete as far as it goes: both sides' sentences, shortest
// first. An input that is in neither list is rejected by both.

import (
	"iter"
	"math/bits"
	"slices"

	"example.com/workbench/formal/grammar"
)

// defaultMaxLength ends the search where sentences are too few for the budget to.
const defaultMaxLength = 100

// An enumeration merges the two lists of sentences. It can be taken up again.
type enumeration struct {
	next      [2]func() ([]grammar.Symbol, bool)
	stop      [2]func()
	head      [2][]grammar.Symbol
	more      [2]bool
	maxLength int
	unsure    bool // some sentence so far was not compared in full
}

func (c *comparison) enumerate() *enumeration {
	if c.enumeration == nil {
		e := &enumeration{maxLength: defaultMaxLength}
		if c.options.MaxLength != nil {
			e.maxLength = *c.options.MaxLength
		}
		for i, s := range c.sides {
			e.next[i], e.stop[i] = iter.Pull(s.parser().Sentences(e.maxLength))
			e.head[i], e.more[i] = e.next[i]()
		}
		c.enumeration = e
	}
	return c.enumeration
}

func (c *comparison) stopEnumerating() {
	if e := c.enumeration; e != nil {
		e.stop[0]()
		e.stop[1]()
	}
}

// first returns the side whose next sentence comes first.
func (e *enumeration) first() int {
	a, b := e.head[0], e.head[1]
	if !e.more[0] || e.more[1] && (len(b) < len(a) || len(b) == len(a) && slices.Compare(b, a) < 0) {
		return 1
	}
	return 0
}

// glance tries the first few sentences, where most differences show.
func (c *comparison) glance() { c.search(c.budget(glanceGrant)) }

func (c *comparison) tryAllInputs() {
	b := c.budget(allInputsGrant)
	if c.options.MaxLength != nil {
		b.left = unlimited
	}
	c.search(b)
}

// search goes on until it has a witness and has passed all that is shorter.
func (c *comparison) search(b *budget) {
	if !c.haveSchemes() {
		return
	}
	for e := c.enumerate(); ; {
		i := e.first()
		sentence, passed := e.head[i], e.maxLength
		if e.more[i] {
			passed = len(sentence) - 1
		}
		if c.witness != nil {
			passed = min(passed, len(c.witness.sentence)-1)
		}
		if passed > c.result.Sampled {
			if c.result.Sampled = passed; !e.unsure {
				c.result.Checked = max(c.result.Checked, passed)
			}
			c.report()
		}
		if !e.more[i] || c.witness != nil && passed == len(c.witness.sentence)-1 {
			return
		}
		ruling := c.try(sentence, c.sides[i], b)
		if ruling == Stuck || ruling == Differ {
			return
		}
		e.unsure = e.unsure || ruling == Unsure
		for j := range c.sides {
			// If the sides may cut it differently, each must spell it for itself.
			if j == i || e.more[j] && slices.Equal(e.head[j], sentence) && c.cutAlike() {
				b.spend(listingCost(len(sentence), c.size))
				e.head[j], e.more[j] = e.next[j]()
			}
		}
	}
}

// listingCost estimates the work of coming up with one sentence.
func listingCost(length, size int) int { return (length + 1) * (5 + min(size, 2000)/20) }

// shrink cuts stretches out of the witness, one or two at a time, for as long as it stays one.
func (c *comparison) shrink() {
	const short, longestNested = 4, 300
	b := c.budget(shrinkGrant)
	for before := 0; before != len(c.witness.sentence); {
		before = len(c.witness.sentence)
		for size := 1 << bits.Len(uint(before)); size > 0; size = min(size-1, max(size/2, 2*short)) {
			c.cutOut(size, 0, b)
		}
		// What is nested goes in pairs. There are quadratically many places for those.
		for sizes := 0; sizes < short*short && len(c.witness.sentence) <= longestNested; sizes++ {
			c.cutOut(1+sizes%short, 1+sizes/short, b)
		}
	}
}

// cutOut keeps taking two stretches of given sizes out of the witness. The second may be 0.
func (c *comparison) cutOut(first, second int, b *budget) {
	for ruling := Differ; ruling == Differ && len(c.witness.sentence)-first-second > c.result.Checked; {
		ruling = Agree
		for shorter := range withoutStretches(c.witness.sentence, first, second) {
			if b.isSpent() {
				return
			}
			if ruling = c.try(shorter, c.witness.reader, b); ruling == Differ || ruling == Stuck {
				break
			}
		}
	}
}

func withoutStretches(sentence []grammar.Symbol, first, second int) iter.Seq[[]grammar.Symbol] {
	return func(yield func([]grammar.Symbol) bool) {
		var previous []grammar.Symbol // in a run of one symbol, many cuts come to the same
		offer := func(shorter []grammar.Symbol) bool {
			same := previous != nil && slices.Equal(previous, shorter)
			previous = shorter
			return same || yield(shorter)
		}
		for i := 0; i+first <= len(sentence); i += 1 + max(first/16, len(sentence)/500) {
			if second == 0 && !offer(slices.Concat(sentence[:i], sentence[i+first:])) {
				return
			}
			for j := i + first + 1; second > 0 && j+second <= len(sentence); j++ {
				if !offer(slices.Concat(sentence[:i], sentence[i+first:j], sentence[j+second:])) {
					return
				}
			}
		}
	}
}
