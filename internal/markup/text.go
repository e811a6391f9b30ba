// Package markup puts users' text into terminals, Markdown and LaTeX so that it stays text.
package markup

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/olekukonko/tablewriter/pkg/twwidth"
)

// Width returns the columns that a line takes on a terminal, whatever the
// locale: two for a Chinese character, and one for ε.
func Width(line string) int {
	for i := range len(line) {
		if line[i] >= utf8.RuneSelf {
			return twwidth.WidthWithOptions(line, twwidth.Options{})
		}
	}
	return len(line)
}

// Visible returns text as one line that can be seen: control characters
// become escapes such as \t, and text that is all white space is quoted.
func Visible(text string) string {
	if text != "" && strings.TrimSpace(text) == "" {
		return "'" + Printable(text) + "'"
	}
	return Printable(text)
}

// Printable returns text with escapes in place of its control characters.
func Printable(text string) string {
	if !strings.ContainsFunc(text, isHidden) && utf8.ValidString(text) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		if isHidden(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// isHidden reports whether r would move the cursor, reorder the line or be refused by XML.
func isHidden(r rune) bool {
	return unicode.IsControl(r) || r > 0x2000 && (r == 0xFFFE || r == 0xFFFF || unicode.In(r, unicode.Zl, unicode.Zp, unicode.Bidi_Control))
}

// Lines cuts text at its line ends, and makes each line printable.
func Lines(text string) []string {
	if strings.TrimSpace(text) == "" {
		return []string{Visible(text)}
	}
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = Printable(line)
	}
	return lines
}
