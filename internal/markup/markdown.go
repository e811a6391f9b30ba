package markup

import "strings"

// Markdown escapes a line that goes inside a table cell, a heading or emphasis.
func Markdown(line string) string {
	var b strings.Builder
	for i := range len(line) {
		c := line[i]
		spaced := i > 0 && line[i-1] == ' ' && i+1 < len(line) && line[i+1] == ' '
		if strings.IndexByte("\\|`[]<$", c) >= 0 || !spaced && strings.IndexByte("*_~&#", c) >= 0 {
			b.WriteByte('\\')
		}
		b.WriteByte(c)
	}
	return b.String()
}

// MarkdownParagraph is Markdown for a line that starts a block, and so could open a list or a quotation.
func MarkdownParagraph(line string) string {
	line = Markdown(strings.TrimSpace(line))
	rest := strings.TrimLeft(line, "0123456789")
	marks := "+->="
	if len(rest) < len(line) {
		marks = ".)"
	}
	if rest != "" && strings.IndexByte(marks, rest[0]) >= 0 {
		return line[:len(line)-len(rest)] + `\` + rest
	}
	return line
}
