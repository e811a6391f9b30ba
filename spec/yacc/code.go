package yacc

// This file finds where a piece of C, C++, Go or Java ends. That takes no
// parser: only knowing which braces stand inside comments and literals.
// Each function measures what its text starts with, and gives -1 if that never ends.

import "strings"

// codeSize measures code in braces.
func codeSize(text string) int {
	depth := 0
	for i := 0; i < len(text); {
		size := pieceSize(text[i:])
		if size < 0 {
			break
		}
		switch text[i : i+size] {
		case "{", "<%":
			depth++
		case "}", "%>":
			depth--
		}
		if i += size; depth == 0 {
			return i
		}
	}
	return -1
}

// prologueSize measures %{ code %}.
func prologueSize(text string) int {
	for i := 2; i < len(text); {
		if strings.HasPrefix(text[i:], "%}") {
			return i + 2
		}
		size := pieceSize(text[i:])
		if size < 0 {
			break
		}
		i += size
	}
	return -1
}

// pieceSize measures a comment, a literal, a word or a mark.
func pieceSize(code string) int {
	has := func(prefix string) bool { return strings.HasPrefix(code, prefix) }
	switch {
	case isWordByte(code[0]):
		return wordSize(code)
	case has("/*"):
		return commentSize(code)
	case has("//"):
		return lineSize(code)
	case has("\"\"\"\n"): // a text block of Java
		return sizeTo(code, 3, `"""`)
	case has(`"`) || has("'"):
		return max(quotedSize(code), 1) // one that is not closed is an apostrophe, as after #error
	case has("`"): // a raw string of Go
		return max(sizeTo(code, 1, "`"), 1)
	case has("<<") || has("<%") || has("%>") || has(`\`) && len(code) > 1:
		return 2
	}
	return 1
}

func isWordByte(b byte) bool {
	return b == '_' || '0' <= b && b <= '9' || 'a' <= b|0x20 && b|0x20 <= 'z'
}

// wordSize measures a name or number, with the quotes that C++ lets follow: 1'000 and R"x(raw)x".
func wordSize(code string) int {
	isNumber := code[0] <= '9'
	size := 1
	for size < len(code) && (isWordByte(code[size]) || isNumber && code[size] == '\'' && size+1 < len(code) && isWordByte(code[size+1])) {
		size++
	}
	switch code[:size] {
	case "R", "LR", "uR", "UR", "u8R":
		const longestDelimiter = 16
		opening, _, found := strings.Cut(code[size:min(len(code), size+longestDelimiter+2)], "(")
		if delimiter, isString := strings.CutPrefix(opening, `"`); found && isString && !strings.ContainsAny(delimiter, "\" \n") {
			return sizeTo(code, size+len(opening), ")"+delimiter+`"`)
		}
	}
	return size
}

func commentSize(text string) int { return sizeTo(text, 2, "*/") }

// sizeTo measures text up to the end of the first closer after an opener of the given size.
func sizeTo(text string, opener int, closer string) int {
	i := strings.Index(text[opener:], closer)
	if i < 0 {
		return -1
	}
	return opener + i + len(closer)
}

// lineSize measures a line, which a backslash at its end continues.
func lineSize(code string) int {
	for i := 1; i < len(code); i++ {
		if code[i] == '\n' && code[i-1] != '\\' {
			return i
		}
	}
	return len(code)
}

// quotedSize measures a literal, which must end on its line.
func quotedSize(text string) int {
	for i := 1; i < len(text) && text[i] != '\n'; i++ {
		switch text[i] {
		case '\\':
			i++
		case text[0]:
			return i + 1
		}
	}
	return -1
}
