package general

// An itemTable finds the items of one Earley set by slot and call. It is a
// hash table of its own because it is cleared once for each terminal, which
// here costs nothing: entries of an earlier generation count as free.
type itemTable struct {
	entries    []tableEntry // a power of two of them
	used       int
	generation uint64
}

type tableEntry struct {
	slot, call, item int32
	generation       uint64
}

func (t *itemTable) clear() {
	t.generation++
	t.used = 0
}

// findOrAdd returns the item with the slot and call. If there is none yet, it will be fresh.
func (t *itemTable) findOrAdd(slot, call, fresh int32) int32 {
	if 2*t.used >= len(t.entries) {
		t.grow()
	}
	mask := uint64(len(t.entries) - 1)
	for i := (uint64(slot)<<32 | uint64(call)) * 0x9E3779B97F4A7C15 >> 32; ; i++ {
		switch e := &t.entries[i&mask]; {
		case e.generation != t.generation:
			*e = tableEntry{slot, call, fresh, t.generation}
			t.used++
			return fresh
		case e.slot == slot && e.call == call:
			return e.item
		}
	}
}

func (t *itemTable) grow() {
	old := t.entries
	t.entries, t.used = make([]tableEntry, max(64, 2*len(old))), 0
	for _, e := range old {
		if e.generation == t.generation {
			t.findOrAdd(e.slot, e.call, e.item)
		}
	}
}
