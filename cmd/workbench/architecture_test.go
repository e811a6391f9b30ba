package main

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

// TestImportsPointDown holds the packages to the table of docs/architecture.md.
func TestImportsPointDown(t *testing.T) {
	page, err := os.ReadFile("../../docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	layers, layer := map[string]int{}, 0
	for _, row := range regexp.MustCompile("(?m)^\\|([a-z ]*)\\| (`.*?`) \\|").FindAllStringSubmatch(string(page), -1) {
		if strings.TrimSpace(row[1]) != "" {
			layer++
		}
		for name := range strings.SplitSeq(row[2], ", ") {
			layers[strings.Trim(name, "`")] = layer
		}
	}
	// A package's own internals and test helpers are in its layer.
	layerOf := func(name string) int {
		for ; strings.Contains(name, "/") && layers[name] == 0; name = name[:strings.LastIndex(name, "/")] {
			if strings.HasPrefix(name, "formal/internal/") || name == "internal/randomspec" {
				return layers["formal/grammar"]
			}
		}
		return layers[name]
	}

	const module = "example.com/workbench/"
	listing, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		name := strings.TrimPrefix(paths[0], module)
		if layerOf(name) == 0 {
			t.Errorf("%s is not on the page", name)
		}
		for _, path := range paths[1:] {
			if imported, ours := strings.CutPrefix(path, module); ours && layerOf(imported) < layerOf(name) {
				t.Errorf("%s imports %s, which is above it", name, imported)
			}
			if strings.HasPrefix(path, "go.starlark.net") && !strings.HasPrefix(name, "starlarkrt") ||
				strings.HasPrefix(path, "gopkg.in/yaml") && !strings.HasPrefix(name, "spec") {
				t.Errorf("%s imports %s", name, path)
			}
		}
	}
}
