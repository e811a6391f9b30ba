package textio

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding/simplifiedchinese"
)

// fromGBK decodes GB18030, of which GBK is a part, unless a byte does not fit.
func fromGBK(data []byte) ([]byte, bool) {
	decoded, err := simplifiedchinese.GB18030.NewDecoder().Bytes(data)
	return decoded, err == nil && !bytes.ContainsRune(decoded, utf8.RuneError)
}

// looksChinese reports whether the stretches of data that are not UTF-8 are
// more like Chinese in GBK than like anything else. That GBK can decode them
// says little: it also decodes most Latin-1, where "número" becomes "n鷐ero".
func looksChinese(data []byte) bool {
	score := 0
	for start := 0; start < len(data); {
		if data[start] < utf8.RuneSelf {
			start++
			continue
		}
		end := start
		for end < len(data) && data[end] >= utf8.RuneSelf {
			end += 2
		}
		if end > len(data) {
			return false
		}
		if stretch := data[start:end]; !utf8.Valid(stretch) {
			inWord := start > 0 && isLetter(data[start-1]) || end < len(data) && isLetter(data[end])
			score += chineseScore(stretch, inWord)
		} else if hasLongRune(stretch) {
			score -= 2
		}
		start = end
	}
	return score > 0
}

// chineseScore weighs a stretch of two-byte characters, which may touch a Latin letter.
func chineseScore(stretch []byte, inWord bool) int {
	score := 0
	for i := 0; i < len(stretch); i += 2 {
		lead, trail := stretch[i], stretch[i+1]
		inGB2312 := 0xA1 <= lead && lead <= 0xF7 && trail >= 0xA1
		switch {
		case inGB2312 && lead <= 0xD7: // punctuation, Greek, and the 3,755 commonest characters
			score += 2
		case inWord && len(stretch) == 2: // the öß of größe
			score -= 2
		case inGB2312:
			score++
		default:
			score--
		}
	}
	return score
}

func isLetter(b byte) bool { return 'a' <= b|0x20 && b|0x20 <= 'z' }

// hasLongRune reports whether UTF-8 text has a character of three bytes or
// more. GBK hardly ever passes for that, but often for one of two bytes.
func hasLongRune(text []byte) bool {
	return bytes.ContainsFunc(text, func(r rune) bool { return r >= 0x800 })
}

// isEveryday reports whether UTF-8 text keeps to the letters and signs of
// European languages, which GBK misread as UTF-8 seldom does.
func isEveryday(text []byte) bool {
	return !bytes.ContainsFunc(text, func(r rune) bool { return r >= 0x180 && (r < 0x386 || r > 0x45F) })
}
