package lex

import (
	"cmp"

	"example.com/workbench/formal/alphabet"
)

// Readable returns the n characters of c that read best in a sample, the best first.
func Readable(c alphabet.Class, n int) []rune { return readable(c, n) }

// CompareReadability orders characters by how well they read in a sample, and then by their codes.
func CompareReadability(a, b rune) int {
	return cmp.Or(cmp.Compare(awkwardness(a), awkwardness(b)), cmp.Compare(a, b))
}
