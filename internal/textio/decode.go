// Package textio turns files as people save them into UTF-8 with \n between
// the lines: Decode for a whole file, and NewReader for a stream of inputs.
package textio

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"
)

const (
	byteOrderMark = "\uFEFF"
	dosEndOfFile  = "\x1a"
	saveAsUTF8    = "save the file as UTF-8"
)

// An Error says why bytes cannot be taken for text.
type Error struct {
	Line, Col int    // of the first doubtful byte, from 1; 0 if the whole file is at fault
	Excerpt   string // that line, as far as it can be read
	Cause     string
	Hint      string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Cause + "; " + e.Hint
	}
	return fmt.Sprintf("line %d: %s; %s", e.Line, e.Cause, e.Hint)
}

// Decode returns the text of a file in UTF-8 or UTF-16, with or without a
// byte-order mark, or in GBK or GB18030. CRLF and a lone CR become \n.
// Anything else is an *Error: a guess could silently change a symbol. If only
// some bytes are doubtful, the text comes with the error, with U+FFFD for them.
func Decode(data []byte) (string, error) {
	if what := recognise(data); what != "" {
		return "", &Error{Cause: "this is " + what + ", not plain text", Hint: "save its text as a plain UTF-8 file"}
	}
	if encoding := utf16Of(data); encoding != nil {
		if len(data)%2 != 0 {
			return "", &Error{Cause: "this UTF-16 file ends in the middle of a character", Hint: saveAsUTF8}
		}
		data, _ = encoding.NewDecoder().Bytes(data) // the decoder replaces what it cannot read, and never fails
	}
	if isBinary(data) {
		return "", &Error{Cause: "this is a binary file, not text", Hint: "give a plain text file"}
	}
	if !utf8.Valid(data) && !bytes.HasPrefix(data, []byte(byteOrderMark)) && looksChinese(data) {
		if decoded, ok := fromGBK(data); ok {
			data = decoded
		}
	}
	text := strings.TrimRight(strings.TrimLeft(string(data), byteOrderMark), dosEndOfFile)
	if strings.Contains(text, "\r") {
		text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	}
	if !utf8.ValidString(text) {
		return strings.ToValidUTF8(text, "\uFFFD"), doubtfulByte(text)
	}
	return text, nil
}

// recognise names the kinds of file that are given for text by mistake.
func recognise(data []byte) string {
	for _, kind := range [...]struct{ magic, name string }{
		{"PK\x03\x04", "a binary file (a ZIP archive, or a Word or Excel document)"},
		{"\xd0\xcf\x11\xe0", "a binary file (an old Word or Excel document)"},
		{"%PDF-", "a PDF document"},
		{`{\rtf`, "a rich text (RTF) document"},
		{"\x89PNG", "a binary file (a PNG picture)"},
		{"\xff\xd8\xff", "a binary file (a JPEG picture)"},
		{"\x1f\x8b", "a binary file (compressed with gzip, as foma's saved stacks are)"},
		{"\xd6\xfd\xb2\x7e", "a binary file (a compiled OpenFst machine, which fstprint turns into text)"},
		{"HFST\x00", "a binary file (a compiled HFST machine, which hfst-fst2txt turns into text)"},
		{"\xac\xed\x00\x05", "a binary file (saved by Java, as by JFLAP before version 4)"},
		{"\xff\xfe\x00\x00", "UTF-32"},
		{"\x00\x00\xfe\xff", "UTF-32"},
	} {
		if bytes.HasPrefix(data, []byte(kind.magic)) {
			return kind.name
		}
	}
	return ""
}

// isBinary reports whether data has a zero byte, or starts with more control
// characters than a text would.
func isBinary(data []byte) bool {
	head := data[:min(len(data), sampleSize)]
	controls := 0
	for _, b := range head {
		if isControl(rune(b)) {
			controls++
		}
	}
	return bytes.IndexByte(data, 0) >= 0 || controls > 2+len(head)/20
}

func isControl(r rune) bool { return r < '\t' || '\r' < r && r < ' ' }

// doubtfulByte describes the first byte of text that is not UTF-8.
func doubtfulByte(text string) *Error {
	at := 0
	for {
		r, size := utf8.DecodeRuneInString(text[at:])
		if r == utf8.RuneError && size == 1 {
			break
		}
		at += size
	}
	start := strings.LastIndexByte(text[:at], '\n') + 1
	line, _, _ := strings.Cut(text[start:], "\n")
	cause := fmt.Sprintf("the byte 0x%02X is not UTF-8, and the file does not read as Chinese in GBK", text[at])
	if text[at] >= 0xA1 {
		cause += fmt.Sprintf("; in Latin-1 or Windows-1252 it would be %c", rune(text[at]))
	} else {
		cause += "; its encoding may be Windows-1252"
	}
	return &Error{
		Line:    1 + strings.Count(text[:at], "\n"),
		Col:     1 + utf8.RuneCountInString(text[start:at]),
		Excerpt: strings.ToValidUTF8(line, "\uFFFD"),
		Cause:   cause,
		Hint:    saveAsUTF8 + ", or convert it: iconv -f ENCODING -t UTF-8",
	}
}
