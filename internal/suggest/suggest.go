// Package suggest finds the name that a misspelt one was meant to be.
package suggest

import "strings"

// Nearest returns the first of the choices that is fewest edits from word,
// letter case aside, if that is few enough to pass for a slip.
func Nearest(word string, choices []string) (nearest string, ok bool) {
	typed := []rune(strings.ToLower(word))
	best := min(len(typed)/3, 4) + 2
	for _, choice := range choices {
		meant := []rune(strings.ToLower(choice))
		if max(len(typed)-len(meant), len(meant)-len(typed)) >= best || len(meant) > 200 {
			continue
		}
		if d := distance(typed, meant); d < best {
			nearest, best, ok = choice, d, true
		}
	}
	return nearest, ok
}

// distance is Levenshtein's.
func distance(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j := range b {
			replace := diagonal
			if a[i] != b[j] {
				replace++
			}
			diagonal = row[j+1]
			row[j+1] = min(replace, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
