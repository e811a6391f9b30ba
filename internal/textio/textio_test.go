package textio

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
)

func encoded(t testing.TB, e encoding.Encoding, text string) string {
	t.Helper()
	data, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func streamed(t testing.TB, r io.Reader) string {
	t.Helper()
	text, err := io.ReadAll(r)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestEveryWayOfSavingGivesTheSameText(t *testing.T) {
	encodings := []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, simplifiedchinese.GB18030,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	}
	// In GBK, 式 and 一 are also valid UTF-8.
	texts := []string{"", "a+b\n\nc", "甲 和 乙\n式\n一\n", "語句 → a項 | ε\n", strings.Repeat("甲乙丙丁 a", 9000) + "\nb\n"}
	for _, text := range texts {
		for _, newline := range []string{"\n", "\r\n", "\r"} {
			for _, e := range encodings {
				data := encoded(t, e, strings.ReplaceAll(text, "\n", newline))
				if got, err := Decode([]byte(data)); got != text || err != nil {
					t.Errorf("Decode of %.20q in %v: %.20q, %v", text, e, got, err)
				}
				for _, r := range []io.Reader{
					NewReader(strings.NewReader(data)),
					NewReader(iotest.OneByteReader(strings.NewReader(data))),
					NewReader(iotest.DataErrReader(strings.NewReader(data))),
				} {
					if got := streamed(t, r); got != text {
						t.Errorf("stream of %.20q with %q in %v: %.20q", text, newline, e, got)
					}
				}
			}
		}
	}
}

func TestDoubtfulBytesAreRefusedWithTheCause(t *testing.T) {
	for data, want := range map[string]string{
		"a\nS -> caf\xe9 x\n":      "line 2: the byte 0xE9",
		"n\xfamero":                "Latin-1",
		"gr\xf6\xdfe a\xe7\xe3o":   "Latin-1",
		"ε ε ε ε n\xfamero":        "0xFA",
		"式 -> 项 \xb0\xa1":          "0xB0",
		"\x93a\x94":                "Windows-1252",
		"PK\x03\x04":               "ZIP",
		"abc\n\x00\x01\x02\x03def": "binary",
		"\xff\xfea\x00b":           "middle of a character",
	} {
		if _, err := Decode([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", data, err, want)
		}
	}
}

func TestABadByteCostsOnlyItsLine(t *testing.T) {
	for _, data := range []string{"ε\na\xffb\n式\n", "é\ncaf\xe9\nε\n", "ab\n\x00\ncd\n", "a\x00b\nab\nab\n", "式\xe5\n式"} {
		if got := streamed(t, NewReader(strings.NewReader(data))); got != data {
			t.Errorf("%q became %q", data, got)
		}
	}
	if got := streamed(t, NewReader(strings.NewReader("ε\n\xbc\xd7\n式\n"))); got != "ε\n甲\n式\n" {
		t.Errorf("one line of GBK among UTF-8 gave %q", got)
	}
}

func TestALineIsReadWithoutWaitingForTheNext(t *testing.T) {
	for typed, want := range map[string]string{"a\n": "a\n", "\n": "\n", "a\r": "a\n", "\xbc\xd7\n": "甲\n", "\xff\xfea\x00\n\x00": "a\n"} {
		asked := errors.New("asked for more")
		buffer := make([]byte, 64)
		n, err := NewReader(io.MultiReader(strings.NewReader(typed), iotest.ErrReader(asked))).Read(buffer)
		if string(buffer[:n]) != want || err != nil {
			t.Errorf("%q: got %q, %v", typed, buffer[:n], err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a\r\nb", "\xff\xfea\x00", "\xbc\xd7\n\xca\xbd", "\xef\xbb\xbfε\r"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text, err := Decode(data)
		if err == nil && (!utf8.ValidString(text) || strings.Contains(text, "\r")) {
			t.Fatalf("decoded to %q", text)
		}
		stream := streamed(t, iotest.OneByteReader(NewReader(bytes.NewReader(data))))
		plain := utf8.Valid(data) && !bytes.ContainsAny(data, "\x00"+dosEndOfFile+byteOrderMark)
		if strings.Contains(stream, "\r") || plain && err == nil && stream != text {
			t.Fatalf("streamed as %q, decoded as %q", stream, text)
		}
	})
}

func BenchmarkReader(b *testing.B) {
	for name, line := range map[string]string{"ASCII": "(a+b)*(c+d)+e*f\n", "CRLF": "(a+b)*(c+d)+e*f\r\n", "Chinese": "甲 和 (乙 和 甲)\n"} {
		b.Run(name, func(b *testing.B) {
			data, buffer := bytes.Repeat([]byte(line), 1<<19), make([]byte, 256<<10)
			b.SetBytes(int64(len(data)))
			for b.Loop() {
				r := NewReader(bytes.NewReader(data))
				for err := error(nil); err == nil; {
					_, err = r.Read(buffer)
				}
			}
		})
	}
}
