package attribute

import "slices"

// A deepStack has its top in one slice, and the rest stowed in segments that
// are never moved. One slice for all would need twice its memory to grow.
type deepStack[T any] struct {
	top    []T
	stowed [][]T
}

func (s *deepStack[T]) reset() { s.top, s.stowed = s.top[:0], nil }

// stow takes the lowest n entries out of the top.
func (s *deepStack[T]) stow(n int) {
	s.stowed = append(s.stowed, slices.Clone(s.top[:n]))
	s.top = slices.Delete(s.top, 0, n)
}

// fetch undoes the last stow, and returns its n.
func (s *deepStack[T]) fetch() (n int) {
	last := len(s.stowed) - 1
	segment := s.stowed[last]
	s.top, s.stowed = slices.Insert(s.top, 0, segment...), slices.Delete(s.stowed, last, last+1)
	return len(segment)
}
