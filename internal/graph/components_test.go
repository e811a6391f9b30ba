package graph

import (
	"math/rand/v2"
	"testing"
)

func TestComponentsAgreeWithReachability(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		const n = 8
		var edges [n][]int32
		var reaches [n][n]bool
		for range random.IntN(16) {
			from, to := random.IntN(n), random.IntN(n)
			edges[from] = append(edges[from], int32(to))
			reaches[from][to] = true
		}
		for k := range n {
			reaches[k][k] = true
			for i := range n {
				for j := range n {
					reaches[i][j] = reaches[i][j] || reaches[i][k] && reaches[k][j]
				}
			}
		}
		var number [n]int
		count := 0
		for component := range Components(n, func(dst []int32, v int32) []int32 { return append(dst, edges[v]...) }) {
			count++
			for _, v := range component {
				number[v] = count
			}
		}
		for i := range n {
			for j := range n {
				together := reaches[i][j] && reaches[j][i]
				if number[i] == 0 || together != (number[i] == number[j]) || reaches[i][j] && number[j] > number[i] {
					t.Fatalf("edges %v: components %v", edges, number)
				}
			}
		}
	}
}
