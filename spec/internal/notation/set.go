package notation

import (
	"slices"
	"strings"
)

// A Word is a member of a set.
type Word struct {
	Text   string
	Quoted bool
	At     int
}

// Words cuts a set written as one string at its spaces, except inside quotes.
// Commas between the members, as in a, b, c, are left out. If the members are
// names, brackets also keep one together: <noun phrase>.
func Words(text string, names bool) []Word {
	var words []Word
	for at := span(text, isSpace); at < len(text); at += span(text[at:], isSpace) {
		word := Word{At: at}
		size := span(text[at:], func(c rune) bool { return !isSpace(c) })
		if quoted := quotedWordSize(text[at:]); quoted > 0 {
			size, word.Quoted, word.Text = quoted, true, unquote(text[at:at+quoted])
		} else {
			if names {
				size = max(size, bracketedSize(text[at:]))
			}
			word.Text = Fold(text[at : at+size])
		}
		words = append(words, word)
		at += size
	}
	return withoutCommas(words)
}

// bracketedSize measures up to the end of the word that closes the bracket that text starts with.
func bracketedSize(text string) int {
	open, _ := peek(text)
	i := slices.Index([]rune("<[{(⟨〈《"), open)
	if i < 0 {
		return 0
	}
	inside := span(text[:min(len(text), longestName)], func(c rune) bool { return twin(c) != []rune(">]})⟩〉》")[i] })
	if inside >= min(len(text), longestName) {
		return 0
	}
	return inside + span(text[inside:], func(c rune) bool { return !isSpace(c) })
}

func quotedWordSize(text string) int {
	const longest = 1 << 16 // keeps a text full of lone quotes linear
	c, opening := peek(text)
	if c != '\'' && c != '"' {
		return 0
	}
	size := quotedSize(text[:min(len(text), longest)])
	if next, _ := peek(text[size:]); size <= 2*opening || next != 0 && next != ' ' && next != ',' {
		return 0
	}
	return size
}

func withoutCommas(words []Word) []Word {
	if len(words) == 1 && !words[0].Quoted {
		return commaSeparated(words[0])
	}
	var members []Word
	for i := 0; i < len(words); i++ {
		word := words[i]
		switch {
		case i == len(words)-1:
		case word.Quoted && !words[i+1].Quoted && words[i+1].Text == "," && words[i+1].At == word.At+len(Quote(word.Text)):
			i++
		case !word.Quoted && len(word.Text) > 1 && strings.HasSuffix(word.Text, ","):
			word.Text = strings.TrimSuffix(word.Text, ",")
		default:
			return words
		}
		members = append(members, word)
	}
	return members
}

// commaSeparated cuts a,b,c up, but not a name in brackets such as [p,q].
func commaSeparated(word Word) []Word {
	var members []Word
	at := word.At
	for part := range strings.SplitSeq(word.Text, ",") {
		if part == "" || len(part) > 1 && !IsName(part) {
			return []Word{word}
		}
		members = append(members, Word{Text: part, At: at})
		at += len(part) + 1
	}
	return members
}
