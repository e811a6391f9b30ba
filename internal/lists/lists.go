// Package lists holds what the standard package slices lacks.
package lists

// Map returns what f makes of each element, in order.
func Map[T, U any](list []T, f func(T) U) []U {
	result := make([]U, len(list))
	for i, x := range list {
		result[i] = f(x)
	}
	return result
}
