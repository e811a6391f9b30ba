package parse

import (
	"math/big"
	"math/bits"

	"example.com/workbench/internal/limit"
)

// Count returns the number of trees, or nil if there is no end to them. A
// node's count is the sum over its packs of the product of their children's.
func (f *Forest) Count() (*big.Int, error) {
	order := make([]int32, 0, f.Len())
	for component := range f.components() {
		if len(component) > 1 || f.isOwnChild(component[0]) {
			return nil, nil
		}
		order = append(order, component[0])
	}
	// Node n has place n+1, so that a missing child has the count 1 at place 0.
	counts := make([]big.Int, f.Len()+1)
	counts[0].SetInt64(1)
	// A long input has long numbers at every node: each is dropped after its last use.
	uses := make([]int32, len(counts))
	uses[0] = 1
	for i := range f.Packs {
		uses[f.Packs[i].Prefix+1]++
		uses[f.Packs[i].Last+1]++
	}
	var product big.Int
	for _, node := range order {
		sum := &counts[node+1]
		for i := f.Starts[node]; i < f.Starts[node+1]; i++ {
			a, b := f.Packs[i].Prefix+1, f.Packs[i].Last+1
			if (len(counts[a].Bits())+len(counts[b].Bits()))*bits.UintSize > longestCount {
				return nil, &limit.Error{Message: "the number of parses is finite, but has more than 5,000,000 digits"}
			}
			sum.Add(sum, product.Mul(&counts[a], &counts[b]))
			if uses[a]--; uses[a] == 0 {
				counts[a] = big.Int{}
			}
			if uses[b]--; uses[b] == 0 {
				counts[b] = big.Int{}
			}
		}
	}
	return new(big.Int).Set(&counts[1]), nil
}

func (f *Forest) isOwnChild(node int32) bool {
	for i := f.Starts[node]; i < f.Starts[node+1]; i++ {
		if f.Packs[i].Last == node {
			return true
		}
	}
	return false
}

// longestCount is in bits. Empty rules can square the count at each of their levels.
const longestCount = 1 << 24
