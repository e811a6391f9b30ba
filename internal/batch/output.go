package batch

import "example.com/workbench/internal/table"

// An Output collects the results of some lines, as text or as rows of a
// table, and the messages about them.
type Output struct {
	Results  []byte
	Rows     [][]table.Cell
	Messages []Message
	held     int // roughly the bytes in Rows and Messages

	_ [64]byte // keeps the outputs of two workers out of one cache line
}

// A Message is something to say about a line.
type Message struct {
	Text  string
	Topic int // what it is about, in the caller's terms
	At    int // how many bytes of Results come before it
}

// overhead is about the size of a Message or a Cell, without its text.
const overhead = 48

// Say adds a message after the results so far.
func (o *Output) Say(topic int, text string) {
	o.Messages = append(o.Messages, Message{text, topic, len(o.Results)})
	o.held += overhead + len(text)
}

// AddRow adds a result that is a row of a table.
func (o *Output) AddRow(cells ...table.Cell) {
	o.Rows = append(o.Rows, cells)
	for _, cell := range cells {
		o.held += overhead + len(cell.Text)
		for _, member := range cell.Members {
			o.held += overhead + len(member)
		}
	}
}

// Reset empties o.
func (o *Output) Reset() {
	if cap(o.Results) > keptBytes {
		o.Results = nil
	}
	clear(o.Rows)
	clear(o.Messages)
	*o = Output{Results: o.Results[:0], Rows: o.Rows[:0], Messages: o.Messages[:0]}
}

func (o *Output) size() int { return len(o.Results) + o.held }
