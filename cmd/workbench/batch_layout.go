package main

import (
	"bytes"
	"errors"
	"strconv"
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
	case l.acceptor && (result.Err == nil || engine.IsRejection(result.Err)):
		return rejected
	}
	return strings.Join(result.Outputs, "\t") // empty, too, where a limit left the answer open
}

func (l resultLayout) remark(result engine.Result) string {
	switch {
	case engine.IsRejection(result.Err) && !l.acceptor:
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

// appendJSONLine is by hand, since reflection would cost more than most translations.
func appendJSONLine(dst, text []byte, result engine.Result) []byte {
	dst = appendJSONString(append(dst, `{"input":`...), text)
	dst = strconv.AppendBool(append(dst, `,"accepted":`...), result.Accepted)
	dst = append(dst, `,"outputs":[`...)
	for i, output := range result.Outputs {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = appendJSONString(dst, output)
	}
	dst = append(dst, ']')
	if result.Ambiguous {
		dst = append(dst, `,"ambiguous":true`...)
	}
	if result.Truncated {
		dst = append(dst, `,"truncated":true`...)
	}
	if result.Err != nil {
		dst = appendJSONString(append(dst, `,"error":`...), cause(result.Err))
	}
	return append(dst, "}\n"...)
}

func appendJSONString[Text string | []byte](dst []byte, text Text) []byte {
	for i := range len(text) {
		if c := text[i]; c < ' ' || c > '~' || c == '"' || c == '\\' {
			buffer := bytes.NewBuffer(dst)
			_ = writeJSON(buffer, string(text)) // any string can be encoded, and a buffer takes all
			return bytes.TrimSuffix(buffer.Bytes(), []byte("\n"))
		}
	}
	return append(append(append(dst, '"'), text...), '"')
}
