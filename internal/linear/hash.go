package linear

import "math/bits"

// A stepHash holds the steps that have no place in a row. With key and step
// side by side and linear probing, it is about twice as fast as a Go map.
type stepHash struct {
	slots []slot // a power of two of them, at most half in use
	used  int
}

type slot struct {
	from state // unknown in a free slot
	on   int32
	step
}

// find returns the slot of a step, or the free one where it belongs.
func (h *stepHash) find(from state, on int32) *slot {
	const golden = 0x9E3779B97F4A7C15 // 2⁶⁴ divided by the golden ratio
	key, mask := uint64(uint32(from))<<32|uint64(uint32(on)), uint64(len(h.slots)-1)
	for i := key * golden >> (bits.LeadingZeros64(mask) & 63); ; i++ {
		if s := &h.slots[i&mask]; s.from == from && s.on == on || s.from == unknown {
			return s
		}
	}
}

func (h *stepHash) add(s slot) {
	if h.used++; 2*h.used > len(h.slots) {
		old := h.slots
		h.slots = make([]slot, 2*len(old))
		for _, s := range old {
			if s.from != unknown {
				*h.find(s.from, s.on) = s
			}
		}
	}
	*h.find(s.from, s.on) = s
}
