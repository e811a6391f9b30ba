package table

import (
	"bufio"
	"bytes"
	"encoding/json"
)

type jsonEncoder struct {
	w       *bufio.Writer
	buffer  bytes.Buffer
	quoter  *json.Encoder // writes to buffer
	started bool
}

func newJSONEncoder(w *bufio.Writer) *jsonEncoder {
	e := &jsonEncoder{w: w}
	e.quoter = json.NewEncoder(&e.buffer)
	e.quoter.SetEscapeHTML(false)
	return e
}

func (e *jsonEncoder) text(text string) {
	e.buffer.Reset()
	_ = e.quoter.Encode(text) // any string can be encoded
	e.w.Write(bytes.TrimSuffix(e.buffer.Bytes(), []byte("\n")))
}

func (e *jsonEncoder) texts(texts []string) { jsonArray(e.w, texts, e.text) }

func jsonArray[T any](w *bufio.Writer, items []T, write func(T)) {
	w.WriteByte('[')
	for i, item := range items {
		if i > 0 {
			w.WriteByte(',')
		}
		write(item)
	}
	w.WriteByte(']')
}

func (e *jsonEncoder) begin(t *Table) {
	e.w.WriteString(`{"title":`)
	e.text(t.Title)
	e.w.WriteString(`,"columns":`)
	e.texts(t.Columns)
	e.w.WriteString(`,"rows":[`)
}

func (e *jsonEncoder) row(cells []Cell) {
	if e.started {
		e.w.WriteByte(',')
	}
	e.started = true
	jsonArray(e.w, cells, func(c Cell) {
		if c.IsSet() {
			e.texts(c.Members)
		} else {
			e.text(c.Text)
		}
	})
}

func (e *jsonEncoder) end(t *Table) {
	e.w.WriteByte(']')
	if len(t.Notes) > 0 {
		e.w.WriteString(`,"notes":`)
		e.texts(t.Notes)
	}
	e.w.WriteString("}\n")
}
