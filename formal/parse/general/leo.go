package general

// Leo's improvement. In right recursion, completing one call completes its
// caller, and that one's caller, all the way back: a chain as long as the
// input, at every place. Where each call of the chain has just one waiting
// item, the chain is the same every time, so the parser remembers its top and
// goes straight there. The spans in between are made only for the few chains
// that end up in the forest.

// onlyWaiter returns the one item that waits on a call, if the call's
// completion does nothing but complete that item; otherwise none.
func (c *Chart) onlyWaiter(call int32) int32 {
	if call == rootCall || call >= c.set.calls { // more may yet wait on a call of this set
		return none
	}
	id := c.calls[call].waiting
	if waiter := c.items[id]; waiter.next == none && c.slots[waiter.slot+1].alwaysCompletes() {
		return id
	}
	return none
}

// topOf returns the last call of the chain that starts at a call.
func (c *Chart) topOf(call int32) int32 {
	if c.onlyWaiter(call) == none {
		return call
	}
	c.chain = c.chain[:0]
	top := call
	for c.calls[top].top == none {
		c.chain = append(c.chain, top)
		caller := c.items[c.calls[top].waiting].call
		if c.onlyWaiter(caller) == none {
			c.calls[top].top = top
		} else {
			top = caller
		}
	}
	top = c.calls[top].top
	for _, below := range c.chain {
		c.calls[below].top = top
	}
	return top
}

// skipChain notes that the spans between bottom and top have not been made.
func (c *Chart) skipChain(bottom, top int32) {
	c.spans[bottom].top, c.spans[bottom].nextBottom = top, c.spans[top].bottoms
	c.spans[top].bottoms = bottom
}

// restoreChains makes the spans and items that were skipped below top. Where
// two chains meet, the second stops.
func (c *Chart) restoreChains(top int32) {
	c.spans[top].top = top
	c.calls[c.spans[top].call].span = top
	for bottom := c.spans[top].bottoms; bottom != none; bottom = c.spans[bottom].nextBottom {
		c.calls[c.spans[bottom].call].span = bottom
	}
	for bottom := c.spans[top].bottoms; bottom != none; bottom = c.spans[bottom].nextBottom {
		for child, met := bottom, false; !met; {
			waiter := c.calls[c.spans[child].call].waiting
			caller := c.items[waiter].call
			parent := c.calls[caller].span
			if met = parent != none && c.spans[parent].top == top; !met {
				parent = c.addSpan(caller)
				c.spans[parent].top = top
			}
			id := c.addItem(c.items[waiter].slot+1, caller)
			c.addLink(id, waiter, child)
			c.items[id].next, c.spans[parent].items = c.spans[parent].items, id
			child = parent
		}
	}
}
