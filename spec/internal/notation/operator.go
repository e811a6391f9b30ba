package notation

import "unicode"

// operator recognises what always cuts. Otherwise the kind is punct.
func operator(text string) (kind tokenKind, size int) {
	c, size := peek(text)
	switch c {
	case '→', '⟶', '\uf0ae', '\uf0e0': // the last two are from the fonts of slides
		return arrow, size
	case '⇒', '⟹':
		return gives, size
	case '|':
		return bar, size
	case '-', '–', '—', '−':
		if second, more := peek(text[size:]); second == c {
			size += more
		}
		if head, more := peek(text[size:]); head == '>' || head == '》' {
			return arrow, size + more
		}
	case ':', '∷':
		if size := prefixSize(text, "::=") + prefixSize(text, "∷="); size > 0 {
			return arrow, size
		}
	case '=':
		if size := prefixSize(text, "=>") + prefixSize(text, "=》"); size > 0 {
			return gives, size
		}
	case '%':
		if size := prefixSize(text, "%prec"); size > 0 && !startsName(text[size:]) {
			return precMark, size
		}
		if size := prefixSize(text, "%empty"); size > 0 && !startsName(text[size:]) {
			return emptyMark, size
		}
	}
	return punct, 0
}

// prefixSize measures the start of text if it is prefix or its twin, and is otherwise 0.
func prefixSize(text, prefix string) int {
	at := 0
	for _, want := range prefix {
		c, size := peek(text[at:])
		if unicode.ToLower(c) != want {
			return 0
		}
		at += size
	}
	return at
}
