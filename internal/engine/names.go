package engine

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"example.com/workbench/internal/suggest"
)

// CheckEndMarker refuses a marker that could not be seen or told from the empty string.
func CheckEndMarker(marker string) error {
	if marker == "" || marker == "ε" || strings.ContainsFunc(marker, unicode.IsSpace) {
		return fmt.Errorf("the end marker cannot be %q; write a symbol such as --end-marker '#'", marker)
	}
	return nil
}

// oneOf returns an error unless name is among the choices.
func oneOf(what, name string, choices []string) error {
	if slices.Contains(choices, name) {
		return nil
	}
	if nearest, ok := suggest.Nearest(name, choices); ok {
		return fmt.Errorf("there is no %s %q; did you mean %s?", what, name, nearest)
	}
	return fmt.Errorf("there is no %s %q; choose from %s", what, name, strings.Join(choices, ", "))
}
