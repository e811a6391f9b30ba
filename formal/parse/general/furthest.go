package general

import (
	"errors"
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse"
	"example.com/workbench/internal/limit"
)

// Furthest returns the start of a left parse that derives as much of a
// rejected input as any can. It refuses one of more than most rules.
func (c *Chart) Furthest(input []grammar.Symbol, most int64) ([]int32, error) {
	c.keepLinks = true
	err := c.read(input)
	if _, rejected := errors.AsType[*parse.SyntaxError](err); !rejected || c.set.place == 0 {
		return nil, limitOnly(err)
	}
	// The items from the one that read the last terminal up to the root. A
	// call's first waiter is the one that predicted it, so the path has no cycle.
	path := []int32{c.scans[c.set.kernel]}
	for call := c.items[path[0]].call; call != rootCall; call = c.items[path[len(path)-1]].call {
		first := c.calls[call].waiting
		for c.items[first].next != none {
			first = c.items[first].next
		}
		path = append(path, first)
	}
	var left []int32
	for _, id := range slices.Backward(path) {
		s := c.slots[c.items[id].slot]
		left = append(left, s.rule)
		if s.dot == 0 {
			continue
		}
		before := c.forest(id)
		if int64(len(left))+before.Smallest() > most {
			return nil, &limit.Error{Message: "the derivation is too long to show", Flag: "--max-memory"}
		}
		for rules := range before.LeftParses() {
			left = append(left, rules...)
			break
		}
	}
	return left, nil
}

func limitOnly(err error) error {
	if limit.Reached(err) {
		return err
	}
	return nil
}
