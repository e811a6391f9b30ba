package graph

// A Heap is a priority queue. Unlike container/heap it does not box its elements.
type Heap[T any] struct {
	Less  func(a, b *T) bool
	items []T
}

// Len returns the number of elements.
func (h *Heap[T]) Len() int { return len(h.items) }

// Clear empties the heap and keeps its memory.
func (h *Heap[T]) Clear() { h.items = h.items[:0] }

// Push adds an element.
func (h *Heap[T]) Push(x T) {
	h.items = append(h.items, x)
	for i := len(h.items) - 1; i > 0; {
		parent := (i - 1) / 2
		if !h.Less(&h.items[i], &h.items[parent]) {
			return
		}
		h.items[i], h.items[parent] = h.items[parent], h.items[i]
		i = parent
	}
}

// Pop removes and returns a least element.
func (h *Heap[T]) Pop() T {
	least, last := h.items[0], len(h.items)-1
	h.items[0] = h.items[last]
	h.items = h.items[:last]
	for i := 0; ; {
		child := 2*i + 1
		if child+1 < last && h.Less(&h.items[child+1], &h.items[child]) {
			child++
		}
		if child >= last || !h.Less(&h.items[child], &h.items[i]) {
			return least
		}
		h.items[i], h.items[child] = h.items[child], h.items[i]
		i = child
	}
}
