package main

import (
	"fmt"
	"io"
	"os"

	"example.com/workbench/internal/batch"
	"example.com/workbench/internal/table"
)

// The topic of a message is the exit status that it calls for, or else one of these warnings.
const (
	topicAmbiguous = -1 - iota
	topicTruncated
)

// mostWarnings is how many warnings of one kind are shown. The rest are counted.
const mostWarnings = 5

// A batchSink takes a batch's results and messages, in order.
type batchSink struct {
	results  io.Writer
	table    *table.Stream // on results, if the format is a table's
	messages *os.File
	// together says that both go to one place, where each message must stand by its result.
	together bool
	// awaited says that rows must not wait for the rows after them.
	awaited  bool
	status   exitStatus
	warnings map[int]int // how many have come, by topic
	said     []byte      // messages not yet written
}

func newBatchSink(results io.Writer, messages *os.File, layout resultLayout, title string) (*batchSink, error) {
	s := &batchSink{results: results, messages: messages, warnings: map[int]int{}}
	if file, ok := results.(*os.File); ok {
		a, errA := file.Stat()
		b, errB := messages.Stat()
		s.together = errA == nil && errB == nil && os.SameFile(a, b)
	}
	var err error
	if layout.tabular() {
		s.table, err = table.NewStream(results, layout.format, false, title, layout.columns()...)
	}
	return s, err
}

// usesTerminal reports whether writing out may disturb a line of progress.
func (s *batchSink) usesTerminal(out *batch.Output) bool { return s.together || len(out.Messages) > 0 }

func (s *batchSink) write(out *batch.Output) error {
	at := 0
	for _, message := range out.Messages {
		if !s.admit(message.Topic) {
			continue
		}
		if s.together && s.table != nil {
			continue // its row has the remark, and a message would break into the table
		}
		if s.together {
			if err := s.writeResults(out.Results[at:message.At], nil); err != nil {
				return err
			}
			at = message.At
		}
		s.said = append(append(s.said, message.Text...), '\n')
	}
	return s.writeResults(out.Results[at:], out.Rows)
}

// admit notes a message, and reports whether to show it.
func (s *batchSink) admit(topic int) bool {
	if topic >= 0 {
		s.status = max(s.status, exitStatus(topic))
		return true
	}
	s.warnings[topic]++
	return s.warnings[topic] <= mostWarnings
}

// writeResults writes the messages that are waiting, and then the results.
func (s *batchSink) writeResults(text []byte, rows [][]table.Cell) error {
	s.writeMessages()
	if len(text) > 0 {
		_, err := s.results.Write(text)
		return err
	}
	for _, row := range rows {
		if err := s.table.Add(row...); err != nil {
			return err
		}
	}
	if len(rows) > 0 && s.awaited {
		return s.table.Flush()
	}
	return nil
}

func (s *batchSink) writeMessages() {
	if len(s.said) > 0 {
		_, _ = s.messages.Write(s.said) // if this fails there is nobody left to tell
		s.said = s.said[:0]
	}
}

// finish ends the results, sums up the warnings that were held back, and returns the gravest status.
func (s *batchSink) finish() error {
	if s.table != nil {
		if err := s.table.Close(); err != nil {
			return err
		}
	}
	if n := s.warnings[topicAmbiguous]; n > mostWarnings {
		s.said = fmt.Appendf(s.said, "warning: %d inputs in all have several outputs; --format jsonl marks each\n", n)
	}
	if n := s.warnings[topicTruncated]; n > mostWarnings {
		s.said = fmt.Appendf(s.said, "warning: %d lists in all are truncated; --format jsonl marks each\n", n)
	}
	s.writeMessages()
	if s.status != statusOK {
		return s.status
	}
	return nil
}
