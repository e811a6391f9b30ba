package engine

import (
	"bytes"
	"errors"
	"unicode/utf8"

	"example.com/workbench/spec"
)

// A Result is what a spec makes of one input.
type Result struct {
	Accepted bool
	// Outputs are distinct and shortest first: one, or with All up to Max.
	// An acceptor that accepts has the one output "".
	Outputs   []string
	Ambiguous bool // the input has several outputs
	Truncated bool // it has, or may have, more than All listed
	// Err says why the input was not accepted: a *Rejection, a limit, or a failed action.
	Err error
}

// A Rejection says where and why an input is not in the spec's language.
type Rejection struct {
	Offset  int // in bytes
	Message string
}

func (r *Rejection) Error() string { return r.Message }

// IsRejection reports whether err is, or wraps, a [Rejection].
func IsRejection(err error) bool {
	_, rejected := errors.AsType[*Rejection](err)
	return rejected
}

// Diagnose places the rejection of text, which starts at the given line of a file.
func (r *Rejection) Diagnose(file string, line int, text []byte) spec.Diagnostic {
	before := text[:r.Offset]
	start := bytes.LastIndexByte(before, '\n') + 1
	excerpt, _, _ := bytes.Cut(text[start:], []byte("\n"))
	at := spec.Position{Line: line + bytes.Count(before, []byte("\n")), Col: utf8.RuneCount(before[start:]) + 1}
	return spec.Diagnostic{File: file, Position: at, Message: r.Message, Excerpt: string(excerpt)}
}
