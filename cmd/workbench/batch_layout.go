package main

import (
	"bytes"
	"errors"
	"strings"

	"example.com/workbench/internal/batch"
	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/table"
	"example.com/workbench/spec"
)

const jsonLines table.Format = "jsonl"

// What an acceptor prints.
const accepted, rejected = "accept", "reject"

// A resultLayout says how the result for an input is written.
type resultLayout struct {
	format   table.Format
	acceptor bool
	all      bool
	whole    bool
}

func (l resultLayout) plain() bool   { return l.format == table.TextFormat }
func (l resultLayout) tabular() bool { return !l.plain() && l.format != jsonLines }

func (l resultLayout) columns() []string {
	switch {
	case l.acceptor:
		return []string{"input", "result", "remark"}
	case l.all:
		return []string{"input", "outputs", "remark"}
	}
	return []string{"input", "output", "remark"}
}

// add adds the result for the input text to out.
func (l resultLayout) add(out *batch.Output, text []byte, result engine.Result) {
	switch l.format {
	case table.TextFormat:
		output := l.text(result)
		if l.whole {
			output = strings.TrimSuffix(output, "\n") // the file's own last newline, copied
		}
		out.Results = append(append(out.Results, output...), '\n')
	case jsonLines:
		out.Results = appendJSONLine(out.Results, text, result)
	default:
		output := table.Text(l.text(result))
		if l.all && !l.acceptor {
			output = table.Set(table.Stacked, result.Outputs...)
		}
		out.AddRow(table.Text(string(text)), output, table.Text(l.remark(result)))
	}
}

func (l resultLayout) text(result engine.Result) string {
	switch {
	case l.acceptor && result.Accepted:
		return accepted
	case l.acceptor && (result.Err == nil || isRejection(result.Err)):
		return rejected
	}
	return strings.Join(result.Outputs, "\t") // empty, too, where a limit left the answer open
}

func (l resultLayout) remark(result engine.Result) string {
	switch {
	case isRejection(result.Err) && !l.acceptor:
		return "rejected: " + result.Err.Error()
	case result.Err != nil:
		return cause(result.Err)
	case !result.Accepted && !l.acceptor:
		return "rejected"
	case result.Truncated && l.all:
		return "truncated"
	case result.Ambiguous:
		return "ambiguous"
	}
	return ""
}

// cause returns an error's message without the excerpt and the caret.
func cause(err error) string {
	if d, placed := errors.AsType[spec.Diagnostic](err); placed {
		d.Excerpt, d.Hint = "", ""
		return d.Error()
	}
	return err.Error()
}

func appendJSONLine(dst, text []byte, result engine.Result) []byte {
	line := struct {
		Input     string   `json:"input"`
		Accepted  bool     `json:"accepted"`
		Outputs   []string `json:"outputs"`
		Ambiguous bool     `json:"ambiguous,omitempty"`
		Truncated bool     `json:"truncated,omitempty"`
		Error     string   `json:"error,omitempty"`
	}{string(text), result.Accepted, result.Outputs, result.Ambiguous, result.Truncated, ""}
	if line.Outputs == nil {
		line.Outputs = []string{}
	}
	if result.Err != nil {
		line.Error = cause(result.Err)
	}
	buffer := bytes.NewBuffer(dst)
	_ = writeJSON(buffer, &line) // strings always encode, and a buffer takes all
	return buffer.Bytes()
}
