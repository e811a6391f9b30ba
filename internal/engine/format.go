package engine

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"example.com/workbench/spec"
	"example.com/workbench/spec/att"
	"example.com/workbench/spec/jflap"
	"example.com/workbench/spec/yacc"
)

// A fileFormat is a way in which a spec may be written.
type fileFormat uint8

const (
	yamlFormat fileFormat = iota
	rulesFormat
	jflapFormat
	yaccFormat
	attFormat
)

func (f fileFormat) read(source spec.Source) (*spec.Spec, error) {
	switch f {
	case rulesFormat:
		return spec.ReadRules(source)
	case jflapFormat:
		return jflap.Read(source)
	case yaccFormat:
		return yacc.Read(source)
	case attFormat:
		return att.Read(source)
	}
	return spec.Read(source)
}

func formatNamedBy(path string) (format fileFormat, ok bool) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".yaml", ".yml", ".json":
		return yamlFormat, true
	case ".jff", ".jflap":
		return jflapFormat, true
	case ".y", ".yy", ".ypp", ".yxx", ".y++", ".yacc":
		return yaccFormat, true
	case ".att":
		return attFormat, true
	}
	return 0, false
}

// CheckYAMLPath returns an error if YAML written to path would not load again, because its extension names another format.
func CheckYAMLPath(path string) error {
	format, _ := formatNamedBy(path)
	if target, ok := map[fileFormat]string{jflapFormat: "jflap", yaccFormat: "yacc", attFormat: "att"}[format]; ok {
		return fmt.Errorf("this spec is YAML, and would not load from %s; convert it to %s first, or name the file .yaml", path, target)
	}
	return nil
}

// formatOf goes by a file's extension. A pipe has none, and people save
// anything as .txt, so there the content decides.
func formatOf(source spec.Source) fileFormat {
	if format, ok := formatNamedBy(source.Name); ok {
		return format
	}
	switch text := strings.TrimSpace(source.Text); {
	case looksLikeXML(text):
		return jflapFormat
	case looksLikeYacc(text):
		return yaccFormat
	case looksLikeYAML(text):
		return yamlFormat
	case looksLikeATT(text):
		return attFormat
	}
	return rulesFormat
}

func looksLikeXML(text string) bool {
	return strings.HasPrefix(text, "<?xml") || strings.HasPrefix(text, "<") && strings.Contains(text, "</structure>")
}

// looksLikeYacc looks for the %% before the rules.
func looksLikeYacc(text string) bool {
	return strings.Contains(text, "\n%%") || strings.HasPrefix(text, "%") && strings.Contains(text, "%%")
}

// looksLikeYAML looks for a line that starts with a key that a spec must have.
func looksLikeYAML(text string) bool {
	keys := []string{"kind", "rules", "transitions", "pattern", "tokens"}
	for line := range strings.Lines(text) {
		end := strings.IndexAny(line, ":：")
		if end < 0 || strings.HasPrefix(line[end:], "::=") || strings.HasPrefix(line[end:], "：：") || strings.HasPrefix(line[end:], ":=") {
			continue
		}
		key := strings.TrimFunc(line[:end], func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`{"'`, r) })
		if slices.Contains(keys, strings.ToLower(key)) {
			return true
		}
	}
	return strings.HasPrefix(text, "{") && strings.Contains(text, "kind")
}

// looksLikeATT reports whether the first line is an arc between numbered
// states, or a final state with or without its weight.
func looksLikeATT(text string) bool {
	line, _, _ := strings.Cut(text, "\n")
	if len(line) > 1000 {
		return false
	}
	fields := strings.Fields(line)
	isMadeOf := func(i int, characters string) bool {
		return i < len(fields) && strings.Trim(fields[i], characters) == ""
	}
	return isMadeOf(0, "0123456789") && (len(fields) == 1 || isMadeOf(1, "0123456789.") || fields[1] == "Infinity")
}
