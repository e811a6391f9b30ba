package textio

import (
	"bytes"
	"io"
	"slices"
	"unicode/utf8"
)

// NewReader returns the text of r as Decode would, but as it arrives: a line
// can be read as soon as it has ended. It never refuses. A line that is
// neither UTF-8 nor Chinese in GBK passes unchanged, for its reader to reject.
//
// Clean UTF-8 is read straight into the caller's buffer and checked there.
func NewReader(r io.Reader) io.Reader { return &reader{source: r} }

type reader struct {
	source  io.Reader
	started bool
	err     error // from source, to be returned once all else has been

	ready   []byte // decoded, and not yet returned
	held    []byte // the unfinished last line, from its first byte that is not ASCII
	afterCR bool   // so a \n that comes next ends no further line

	// A short line of GBK may also be valid UTF-8, so the lines so far decide.
	gbkLines, utf8Lines int
}

func (r *reader) Read(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	if !r.started {
		r.start()
	}
	for len(r.ready) == 0 {
		if r.err != nil {
			return 0, r.err
		}
		if n := r.fill(p); n > 0 {
			return n, nil
		}
	}
	n := copy(p, r.ready)
	r.ready = r.ready[n:]
	return n, nil
}

// start looks at the first line, or more if more has come, for UTF-16 and a byte-order mark.
func (r *reader) start() {
	r.started = true
	head := make([]byte, 0, 16*sampleSize)
	var err error
	for err == nil && len(head) < sampleSize && !bytes.ContainsAny(head, "\r\n") {
		var n int
		n, err = r.source.Read(head[len(head):cap(head)])
		head = head[:len(head)+n]
	}
	if err != nil {
		r.source = failed{err}
	}
	encoding := utf16Of(head)
	if bytes.HasPrefix(head, []byte(byteOrderMark)) {
		head = head[len(byteOrderMark):]
	} else if encoding != nil && head[0] >= 0xFE && head[0]^head[1] == 1 {
		head = head[2:]
	}
	r.source = io.MultiReader(bytes.NewReader(head), r.source)
	if encoding != nil {
		r.source = encoding.NewDecoder().Reader(r.source)
	}
}

// A failed reader repeats the error of one that must not be asked again, as a terminal after Ctrl-D.
type failed struct{ err error }

func (f failed) Read([]byte) (int, error) { return 0, f.err }

// fill reads once from the source. It returns how many bytes of p are text
// as they stand, or else leaves what it has decoded in r.ready.
func (r *reader) fill(p []byte) int {
	waiting := 0
	if len(r.held) <= len(p)/2 {
		waiting = copy(p, r.held)
		r.held = r.held[:0]
	}
	var n int
	n, r.err = r.source.Read(p[waiting:])
	block := p[:waiting+r.unifyNewlines(p[waiting:waiting+n])]

	inPlace := len(r.held) == 0
	if !inPlace {
		r.held = append(r.held, block...)
		if r.err == nil && bytes.IndexByte(block, '\n') < 0 {
			return 0
		}
		block, r.held = r.held, nil
	}
	if r.err == nil {
		end := bytes.LastIndexByte(block, '\n') + 1
		end += asciiPrefix(block[end:])
		block, r.held = block[:end], append(r.held, block[end:]...)
	}
	switch {
	case r.gbkLines > 0 || !utf8.Valid(block):
		r.ready = r.decodeLines(block)
	case inPlace:
		return len(block)
	default:
		r.ready = block
	}
	return 0
}

// unifyNewlines turns CRLF and CR into \n in place, and returns the new length.
func (r *reader) unifyNewlines(block []byte) int {
	if !r.afterCR && bytes.IndexByte(block, '\r') < 0 {
		return len(block)
	}
	n := 0
	for rest := block; len(rest) > 0; {
		if r.afterCR && rest[0] == '\n' {
			rest = rest[1:]
		}
		var line []byte
		line, rest, r.afterCR = bytes.Cut(rest, []byte{'\r'})
		n += copy(block[n:], line)
		if r.afterCR {
			block[n] = '\n'
			n++
		}
	}
	return n
}

func asciiPrefix(text []byte) int {
	if i := slices.IndexFunc(text, func(b byte) bool { return b >= utf8.RuneSelf }); i >= 0 {
		return i
	}
	return len(text)
}

// decodeLines returns a copy of block with its lines of GBK decoded.
func (r *reader) decodeLines(block []byte) []byte {
	for line := range bytes.Lines(block) {
		switch {
		case asciiPrefix(line) == len(line):
		case utf8.Valid(line):
			r.utf8Lines++
		case looksChinese(line):
			r.gbkLines++
		}
	}
	text := make([]byte, 0, len(block)*3/2)
	for line := range bytes.Lines(block) {
		if r.isGBK(line) {
			if decoded, ok := fromGBK(line); ok {
				line = decoded
			}
		}
		text = append(text, line...)
	}
	return text
}

func (r *reader) isGBK(line []byte) bool {
	switch {
	case r.gbkLines == 0 || asciiPrefix(line) == len(line):
		return false
	case !utf8.Valid(line):
		return r.gbkLines > r.utf8Lines || looksChinese(line)
	case hasLongRune(line):
		return r.gbkLines > 4*r.utf8Lines
	}
	return r.gbkLines > r.utf8Lines || !isEveryday(line)
}
