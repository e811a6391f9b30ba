package alphabet

import "unicode"

// Twin returns the ASCII character that full-width punctuation, or a curly
// prime or quote, stands for. Any other character is returned as it is.
func Twin(r rune) rune {
	const fullWidth = '！' - '!'
	switch {
	case '！' <= r && r <= '～' && !unicode.IsLetter(r) && !unicode.IsDigit(r):
		return r - fullWidth
	case r == '‘' || r == '’' || r == '′':
		return '\''
	case r == '“' || r == '”':
		return '"'
	case r == '。':
		return '.'
	case r == '【':
		return '['
	case r == '】':
		return ']'
	}
	return r
}
