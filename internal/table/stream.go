package table

import (
	"bufio"
	"io"
)

// A stream holds back this many rows, or about this many bytes, to size its columns.
const sampleRows, sampleBytes = 1000, 1 << 20

// A Stream writes a table whose rows come one at a time. Its columns are as
// wide as the first rows need; a wider cell that comes later pushes its row out.
type Stream struct {
	out     *bufio.Writer
	encoder encoder
	head    Table // with the rows held back
	held    int   // their bytes
	begun   bool
}

// NewStream starts a table with the given title and columns.
func NewStream(w io.Writer, format Format, colour bool, title string, columns ...string) (*Stream, error) {
	out := bufio.NewWriterSize(w, 1<<16)
	e, err := newEncoder(out, format, colour)
	return &Stream{out: out, encoder: e, head: Table{Title: title, Columns: columns}}, err
}

// Add writes a row. The caller may reuse the slice of cells, but not their members.
func (s *Stream) Add(cells ...Cell) error {
	if err := s.head.fits(cells); err != nil {
		return err
	}
	if s.begun {
		s.encoder.row(cells)
	} else {
		s.head.Rows = append(s.head.Rows, append([]Cell(nil), cells...))
		for _, cell := range cells {
			s.held += len(cell.String())
		}
		if len(s.head.Rows) >= sampleRows || s.held >= sampleBytes {
			s.begin()
		}
	}
	_, err := s.out.Write(nil) // the first error, if there has been one
	return err
}

func (s *Stream) begin() {
	s.encoder.begin(&s.head)
	for _, row := range s.head.Rows {
		s.encoder.row(row)
	}
	s.begun, s.head.Rows = true, nil
}

// Flush writes out the rows so far, for a reader who is waiting. If there are any, that fixes the widths.
func (s *Stream) Flush() error {
	if len(s.head.Rows) > 0 {
		s.begin()
	}
	return s.out.Flush()
}

// Close ends the table. It does not close the writer.
func (s *Stream) Close() error {
	if !s.begun {
		return s.head.writeWhole(s.out, s.encoder)
	}
	s.encoder.end(&s.head)
	return s.out.Flush()
}
