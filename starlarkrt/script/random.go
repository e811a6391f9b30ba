package script

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"go.starlark.net/starlark"
)

// A generator gives the same numbers for the same seed on every system.
type generator struct {
	*rand.Rand
	seed uint64
}

func (g *generator) String() string { return fmt.Sprintf("random(%d)", g.seed) }

func newRandom(c *call) (starlark.Value, error) {
	seed := arg[uint64](c, "seed")
	return c.session.object("random", &generator{rand.New(rand.NewPCG(seed, 0)), seed}), nil
}

func randomMembers() []member {
	items := need("items", aSequence)
	return []member{
		method("random", "a float from 0 up to, but not including, 1", func(c *call) (starlark.Value, error) {
			return starlark.Float(c.self.(*generator).Float64()), nil
		}),
		method("randint", "an int from low to high, both included", randint, need("low", anInt), need("high", anInt)),
		method("choice", "one of the items", choice, items),
		method("sample", "a list of count of the items, none taken twice", sample, items, need("count", atLeast(0))),
		method("shuffled", "a list of the items in random order", func(c *call) (starlark.Value, error) {
			items := arg[starlark.Tuple](c, "items")
			return c.self.(*generator).take(items, len(items)), nil
		}, items),
	}
}

func randint(c *call) (starlark.Value, error) {
	low, high := arg[int](c, "low"), arg[int](c, "high")
	size := uint64(high-low) + 1
	if high < low || size == 0 {
		return nil, fmt.Errorf("cannot choose from %d to %d", low, high)
	}
	return starlark.MakeInt(low + int(c.self.(*generator).Uint64N(size))), nil
}

func choice(c *call) (starlark.Value, error) {
	items := arg[starlark.Tuple](c, "items")
	if len(items) == 0 {
		return nil, errors.New("there is nothing to choose from")
	}
	return items[c.self.(*generator).Uint64N(uint64(len(items)))], nil
}

func sample(c *call) (starlark.Value, error) {
	items, count := arg[starlark.Tuple](c, "items"), arg[int](c, "count")
	if count > len(items) {
		return nil, fmt.Errorf("cannot take %d of %d items", count, len(items))
	}
	return c.self.(*generator).take(items, count), nil
}

// take makes the first count steps of Fisher and Yates's shuffle.
func (g *generator) take(items starlark.Tuple, count int) *starlark.List {
	items = slices.Clone(items)
	for i := range count {
		j := i + int(g.Uint64N(uint64(len(items)-i)))
		items[i], items[j] = items[j], items[i]
	}
	return starlark.NewList(items[:count])
}
