package engine

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// FormatFor returns the one of the formats that a file's extension names, or
// else the first. With that comes an error if the name promises another, as
// report.pdf does.
func FormatFor(path string, formats []string) (string, error) {
	extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	others := map[string][]string{"md": {"markdown"}, "tex": {"latex", "tikz"}, "htm": {"html"}, "gv": {"dot"}, "ndjson": {"jsonl"}}
	for _, format := range append([]string{extension}, others[extension]...) {
		if slices.Contains(formats, format) {
			return format, nil
		}
	}
	if slices.Contains(strings.Fields("pdf png svg jpg jpeg gif webp eps ps doc docx odt tex html json csv"), extension) {
		return formats[0], fmt.Errorf("cannot write a .%s file; its formats are %s", extension, strings.Join(formats, ", "))
	}
	return formats[0], nil
}
