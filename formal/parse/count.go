package parse

import (
	"math/big"
	"slices"

	"example.com/workbench/internal/limit"
)

// Count returns the number of trees, or nil if there is no end to them. A
// node's count is the sum over its packs of the product of their children's.
func (f *Forest) Count() (*big.Int, error) {
	order := make([]int32, 0, f.Len())
	for component := range f.components() {
		node := component[0]
		if len(component) > 1 || slices.ContainsFunc(f.PacksOf(node), func(p Pack) bool { return p.Last == node }) {
			return nil, nil
		}
		order = append(order, node)
	}
	one := big.NewInt(1)
	counts := make([]*big.Int, f.Len())
	// A long input has long numbers at every node: each is dropped after its last use.
	uses := make([]int32, f.Len())
	for _, p := range f.Packs {
		for _, child := range [...]int32{p.Prefix, p.Last} {
			if child != None {
				uses[child]++
			}
		}
	}
	take := func(child int32) *big.Int {
		if child == None {
			return one
		}
		count := counts[child]
		if uses[child]--; uses[child] == 0 {
			counts[child] = nil
		}
		return count
	}
	var product big.Int
	for _, node := range order {
		sum := new(big.Int)
		for _, p := range f.PacksOf(node) {
			a, b := take(p.Prefix), take(p.Last)
			if a.BitLen()+b.BitLen() > longestCount {
				return nil, &limit.Error{Message: "the number of parses is finite, but has more than 5,000,000 digits"}
			}
			sum.Add(sum, product.Mul(a, b))
		}
		counts[node] = sum
	}
	return counts[0], nil
}

// longestCount is in bits. Empty rules can square the count at each of their levels.
const longestCount = 1 << 24
