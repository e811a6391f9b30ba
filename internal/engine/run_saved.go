package engine

// Inputs that come from files. An editor leaves things in them that their
// author never sees, and these should not decide whether an input is accepted.

import (
	"bytes"
	"errors"
	"unicode"
)

// RunSlowly is Run for an input that Append has just declined.
func (r *Runner) RunSlowly(text []byte) Result {
	if r.translate == nil {
		r.translate = r.plan.translator()
	}
	return r.translate(text)
}

// RunLine is RunSlowly for a line of a file. If white space at its end is
// neither read nor skipped by the spec, it is left out. For a spec that skips
// nothing, such as a regex, every character counts.
func (r *Runner) RunLine(line []byte) Result {
	result := r.RunSlowly(line)
	rejection, rejected := errors.AsType[*Rejection](result.Err)
	if !rejected {
		return result
	}
	trimmed := bytes.TrimRightFunc(line, unicode.IsSpace)
	if len(trimmed) <= rejection.Offset && rejection.Offset < len(line) && r.plan.Model.overlooks(line[rejection.Offset:]) {
		return r.Run(trimmed)
	}
	return result
}

// overlooks reports whether the spec skips some things, but has no use for the start of space.
func (m *Model) overlooks(space []byte) bool {
	if skip := m.Spec.Skip; skip == nil || *skip == "" {
		return false
	}
	lexicon, err := m.lexicon()
	if err != nil {
		return false
	}
	_, stop := lexicon.NewScanner().Scan(nil, space)
	return stop == 0
}

// RunFile is Run for the whole text of a file. If that is rejected at its very
// end, a last newline is taken away, or added if there was none. The text
// that the result is for comes with it.
func (r *Runner) RunFile(text []byte) (Result, []byte) {
	result := r.Run(text)
	bare, hasNewline := bytes.CutSuffix(text, []byte("\n"))
	if rejection, rejected := errors.AsType[*Rejection](result.Err); !rejected || rejection.Offset < len(bytes.TrimRightFunc(bare, unicode.IsSpace)) {
		return result, text
	}
	if hasNewline {
		return r.RunLine(bare), bare
	}
	ended := append(text[:len(text):len(text)], '\n')
	if other := r.Run(ended); other.Accepted {
		return other, ended
	}
	return r.RunLine(text), text
}
