package notation

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// quotedSize measures the quoted text that line starts with, or returns 0 if
// it is not closed. A curly quote closes only what a curly quote opened.
func quotedSize(line string) int {
	quote, opening := peek(line)
	if rest, ok := strings.CutPrefix(line[opening:], `\`); ok {
		// In '\' the backslash is meant as itself.
		c, size := peek(rest)
		if next, _ := peek(rest[size:]); c == quote && (next == 0 || next == ' ' || next == ',') {
			return opening + 1 + size
		}
	}
	escaped := false
	for at, c := range line[opening:] {
		switch {
		case escaped:
			escaped = false
		case c == '\\':
			escaped = true
		case c == quote || opening > 1 && twin(c) == quote:
			return opening + at + utf8.RuneLen(c)
		}
	}
	return 0
}

// unquote returns what quoted text stands for. A backslash that starts no escape is itself.
func unquote(quoted string) string {
	_, opening := utf8.DecodeRuneInString(quoted)
	_, closing := utf8.DecodeLastRuneInString(quoted)
	text := quoted[opening : len(quoted)-closing]
	if !strings.Contains(text, `\`) {
		return text
	}
	var b strings.Builder
	for {
		before, after, found := strings.Cut(text, `\`)
		b.WriteString(before)
		if !found {
			return b.String()
		}
		c, size := escape(after)
		b.WriteRune(c)
		text = after[size:]
	}
}

// escape reads what follows a backslash.
func escape(text string) (c rune, size int) {
	if text == "" {
		return '\\', 0
	}
	if i := strings.IndexByte(`ntrfv0\'"`, text[0]); i >= 0 {
		return rune("\n\t\r\f\v\x00\\'\""[i]), 1
	}
	digits := ""
	if end := strings.IndexByte(text[:min(len(text), 10)], '}'); strings.HasPrefix(text, "x{") && end > 0 {
		digits, size = text[2:end], end+1
	} else if count := strings.IndexByte("  x u   U", text[0]); count > 0 && len(text) > count {
		digits, size = text[1:1+count], 1+count
	}
	if code, err := strconv.ParseUint(digits, 16, 31); err == nil && utf8.ValidRune(rune(code)) {
		return rune(code), size
	}
	return '\\', 0
}

// Quote writes any text as one quoted symbol.
func Quote(text string) string {
	quote := '\''
	if strings.Contains(text, "'") {
		quote = '"'
	}
	var b strings.Builder
	b.WriteRune(quote)
	for _, c := range text {
		switch i := strings.IndexRune("\n\t\r\\", c); {
		case i >= 0:
			b.WriteString(`\` + `ntr\`[i:i+1])
		case c == quote || !unicode.IsPrint(c):
			fmt.Fprintf(&b, `\x{%X}`, c)
		default:
			b.WriteRune(c)
		}
	}
	b.WriteRune(quote)
	return b.String()
}

// IsBare reports whether text, standing unquoted between spaces, is read as
// one symbol in spaced notation. Braces, commas and the like are not, though
// in some places they would be.
func IsBare(text string) bool {
	if IsName(text) {
		return !IsEmptyWord(text) && !hasWideLetters(text) && !strings.ContainsFunc(text, func(c rune) bool { return !unicode.IsPrint(c) })
	}
	if text == "" || text == " " || isEllipsis(text) || Fold(text) != text || punctuationSize(text, false) < len(text) || strings.Contains(text, "#") || strings.Contains(text, "//") {
		return false
	}
	for at, c := range text {
		if kind, _ := operator(text[at:]); kind != punct || !unicode.IsPrint(c) || strings.ContainsRune(`'"{},`, c) {
			return false
		}
	}
	return true
}
