package batch

import (
	"bytes"
	"errors"
	"io"
	"slices"
)

// A source cuts a stream into blocks of whole lines.
type source struct {
	in    io.Reader
	lines int    // handed out so far
	ahead []byte // read, but not handed out
	spare []byte // the array behind ahead
	err   error  // from the last read
}

func (s *source) exhausted() bool { return s.err != nil && len(s.ahead) == 0 }

// next fills the empty buffer text with whole lines: up to the one that holds
// byte number size, or as many as there are without waiting for input, but at
// least one. With the last of them comes the reader's error.
func (s *source) next(text []byte, size int) ([]byte, error) {
	if end := cut(s.ahead, size); end > 0 {
		text, s.ahead = append(text, s.ahead[:end]...), s.ahead[end:]
	} else {
		// Reading straight into the block saves a copy of all but its last, partial line.
		text = s.readPastNewline(append(text, s.ahead...))
		end = cut(text, size)
		if end == 0 && errors.Is(s.err, io.EOF) {
			end = len(text) // a last line with no newline
		}
		s.spare = append(s.spare[:0], text[end:]...)
		text, s.ahead = text[:end], s.spare
		if end == 0 {
			s.ahead = nil // a line that an error cut short
		}
	}
	s.lines += bytes.Count(text, []byte{'\n'})
	if s.exhausted() {
		return text, s.err
	}
	return text, nil
}

// readPastNewline extends text, which has no newline, until it has one or the reader fails.
func (s *source) readPastNewline(text []byte) []byte {
	for s.err == nil {
		if cap(text)-len(text) < blockBytes {
			text = slices.Grow(text, max(2*blockBytes, len(text)))
		}
		old, n := len(text), 0
		n, s.err = s.in.Read(text[old : old+blockBytes])
		if text = text[:old+n]; bytes.IndexByte(text[old:], '\n') >= 0 {
			break
		}
	}
	return text
}

// cut returns the length of the whole lines of text, up to the one that holds byte number size.
func cut(text []byte, size int) int {
	if size < min(len(text), blockBytes) {
		if i := bytes.IndexByte(text[size-1:], '\n'); i >= 0 {
			return size + i
		}
	}
	return bytes.LastIndexByte(text, '\n') + 1
}
