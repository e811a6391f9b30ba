package notation

import (
	"strings"
	"unicode"
)

// This file says what a word looks like, for the guess at the notation.

// commonWords are the terminals and outputs of several letters that courses use.
const commonWords = " id num int real if then else while do for to begin end and or not true false var let in fi od of op" +
	" relop addop mulop digit letter char bool float void other print read write return const type array record proc call" +
	" div mod add sub mul neg pow push pop load store plus minus times stmt expr term cond atom nil null yes no ok on off" +
	" odd even zero one two eof str val lit sin cos log exp goto case until repeat "

func isCommonWord(word string) bool {
	return len(word) <= 6 && IsName(word) && strings.Contains(commonWords, " "+strings.ToLower(word)+" ")
}

func isCommonOperator(word string) bool {
	return len(word) > 1 && strings.Contains(" := <= >= == != <> && ++ -- ** << >> += -= *= /= :: .. ... <- // /* */ ", " "+word+" ")
}

// looksLikeWord tells stop and left_end from abc and xyz.
func looksLikeWord(word string) bool {
	lower := strings.ToLower(word)
	return isCommonWord(word) || len(word) > 2 && !isIndexed(word) &&
		(strings.Contains(word, "_") && span(word, unicode.IsLetter) > 1 || strings.ContainsAny(lower, "aeiou") && strings.ContainsAny(lower, "ghlmnprst") &&
			(word == lower || word == strings.ToUpper(word) || isCapitalised(word)))
}

// isCapitalised reports whether a word is a capital and then at least three small letters.
func isCapitalised(word string) bool {
	return len(word) > 3 && unicode.IsUpper(rune(word[0])) && span(word[1:], unicode.IsLower) >= 3
}

// isIndexed reports whether a word is one letter with a number, as Z0 and q_1 are.
func isIndexed(word string) bool {
	letter, size := peek(word)
	number := strings.TrimRight(strings.TrimPrefix(word[size:], "_"), "'")
	return unicode.IsLetter(letter) && isNumeral(number)
}

func isNumeral(word string) bool { return word != "" && span(word, isDigit) == len(word) }

// isIdeographic reports whether a word is in a script with no capitals and, often, no spaces.
func isIdeographic(word string) bool {
	first, _ := peek(word)
	return unicode.Is(unicode.Lo, first)
}
