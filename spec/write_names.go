package spec

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/workbench/spec/internal/notation"
)

// fresh returns a name like the given one, or else like stem, that nothing has
// and that code can use. It keeps a prime at the end.
func (r *renamer) fresh(like, stem string) string {
	words := strings.FieldsFunc(like, func(c rune) bool { return !unicode.IsLetter(c) && (c < '0' || c > '9') })
	base, prime := strings.Join(words, "_"), ""
	if strings.HasSuffix(like, "'") {
		prime = "'"
	}
	if len(base) > longestName {
		base = ""
	}
	if !canName(base, true) {
		base = stem + base
	}
	for {
		name := base + prime
		if r.tried[base+prime]++; r.tried[base+prime] > 1 {
			name = base + "_" + letters(r.tried[base+prime]-1) + prime
		}
		if !r.taken[name] {
			r.taken[name] = true
			return name
		}
	}
}

// letters writes a number as b, c, ..., ba, since a digit would make a name look like an occurrence.
func letters(n int) string {
	return strings.Map(func(c rune) rune {
		if c <= '9' {
			return c - '0' + 'a'
		}
		return c + 10
	}, strconv.FormatInt(int64(n), 26))
}

const longestName = 200

// canName reports whether a nonterminal or token can have a name, which code may have to use.
func canName(name string, inCode bool) bool {
	first, _ := utf8.DecodeRuneInString(name)
	switch {
	case len(name) > longestName || unicode.IsNumber(first):
		return false
	case inCode:
		return isVariable(strings.TrimRight(name, "'")) && !slices.Contains([]string{"r'", "b'", "rb'", "br'"}, name)
	case notation.IsName(name):
		return notation.IsBare(name)
	}
	return isPhrase(name)
}

// isVariable reports whether a name can be both a bare symbol and a variable.
func isVariable(name string) bool {
	for i, c := range name {
		if c != '_' && !unicode.IsLetter(c) && (i == 0 || c < '0' || c > '9') {
			return false
		}
	}
	return notation.IsBare(name) && !isKeyword(name)
}

// isPhrase reports whether a name such as <noun phrase> or [p X q] has nothing inside that would cut it.
func isPhrase(name string) bool {
	n := len(name)
	if n < 3 || name[:1]+name[n-1:] != "<>" && name[:1]+name[n-1:] != "[]" || strings.Contains(name[1:n-1], name[n-1:]) ||
		strings.ContainsAny(name[n-2:n-1], "-=") || notation.Fold(name) != name {
		return false
	}
	words := strings.FieldsFunc(name[1:n-1], func(c rune) bool { return c == ' ' || c == ',' || c == '-' })
	return len(words) > 0 && notation.IsName(words[0]) && strings.HasPrefix(name[1:], words[0]) && !strings.Contains(name, "->") && notation.IsName(words[len(words)-1]) &&
		!slices.ContainsFunc(words, func(word string) bool { return !notation.IsBare(word) && word != "ε" })
}

// isCompound reports whether a name is like if-statement or top.level.
func isCompound(name string) bool {
	parts := strings.Split(strings.ReplaceAll(name, ".", "-"), "-")
	return len(name) <= longestName && !slices.ContainsFunc(parts, func(part string) bool { return !isVariable(part) && !isKeyword(part) })
}

// endsInNumber reports whether a name could be taken for an occurrence.
func endsInNumber(name string) bool {
	last, _ := utf8.DecodeLastRuneInString(name)
	return unicode.IsNumber(last)
}
