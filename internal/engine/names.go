package engine

import (
	"fmt"
	"slices"
	"strings"

	"example.com/workbench/internal/suggest"
)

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
