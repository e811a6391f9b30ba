package textio

import (
	"bytes"
	"encoding/binary"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

// sampleSize is how much of a file is looked at to tell what it is.
const sampleSize = 4096

// utf16Of returns the UTF-16 that a file starting with head is in, or nil.
// Its decoder leaves a byte-order mark in the text.
func utf16Of(head []byte) encoding.Encoding {
	head = head[:min(len(head), sampleSize)]
	var little, big int
	switch {
	case bytes.HasPrefix(head, []byte{0xFF, 0xFE}):
		little = 1
	case bytes.HasPrefix(head, []byte{0xFE, 0xFF}):
		big = 1
	case bytes.IndexByte(head, 0) >= 0:
		little, big = utf16Evidence(head, binary.LittleEndian), utf16Evidence(head, binary.BigEndian)
	}
	switch {
	case little > big:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case big > 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// utf16Evidence counts the ASCII characters that head has as UTF-16. It is 0
// if they are so few that this is more likely other text with a stray zero byte.
func utf16Evidence(head []byte, order binary.ByteOrder) int {
	ascii, bareNewlines := 0, 0
	for i := 0; i+1 < len(head); i += 2 {
		switch unit := order.Uint16(head[i:]); {
		case isControl(rune(unit)):
			return 0
		case unit < 0x80:
			ascii++
		case head[i] == '\n' || head[i+1] == '\n':
			bareNewlines++
		}
	}
	if ascii <= 2*bareNewlines || 40*ascii < len(head) {
		return 0
	}
	return ascii
}
