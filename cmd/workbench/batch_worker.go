package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"

	"example.com/workbench/internal/batch"
	"example.com/workbench/internal/engine"
	"example.com/workbench/spec"
)

// A batchWorker turns the inputs from one file into results and messages. It serves one goroutine.
type batchWorker struct {
	*batchRun
	name    string           // of the file
	runners []*engine.Runner // by plan, made when first needed
	output  []byte
}

func (b *batchRun) newWorker(name string) *batchWorker {
	return &batchWorker{batchRun: b, name: name, runners: make([]*engine.Runner, len(b.plans))}
}

func (w *batchWorker) runnerFor(text []byte) *engine.Runner {
	plan := 0
	if w.choose != nil {
		plan = w.choose(text)
	}
	if w.runners[plan] == nil {
		w.runners[plan] = w.plans[plan].NewRunner()
	}
	return w.runners[plan]
}

// line is the batch.Worker.
func (w *batchWorker) line(out *batch.Output, number int, line []byte) {
	runner, ok := w.runnerFor(line), false
	if w.layout.plain() {
		// The common case builds no Result: the output goes straight to its place.
		if out.Results, ok = runner.Append(out.Results, line); ok {
			if w.layout.acceptor {
				out.Results = append(out.Results, accepted...)
			}
			out.Results = append(out.Results, '\n')
			return
		}
	} else if w.output, ok = runner.Append(w.output[:0], line); ok {
		w.layout.add(out, line, engine.Result{Accepted: true, Outputs: []string{string(w.output)}})
		return
	}
	result := runner.RunLine(line)
	if engine.IsRejection(result.Err) && len(bytes.TrimSpace(line)) == 0 {
		result.Err = nil
	}
	w.report(out, number, line, result, "")
}

func (w *batchWorker) argument(out *batch.Output, number int, text []byte) {
	result, hint := w.runnerFor(text).Run(text), ""
	if engine.IsRejection(result.Err) {
		if info, err := os.Stat(string(text)); err == nil && info.Mode().IsRegular() {
			hint = fmt.Sprintf("to read inputs from the file, write -f %s", text)
		}
	}
	w.report(out, number, text, result, hint)
}

func (w *batchWorker) file(out *batch.Output, text []byte) {
	result, text := w.runnerFor(text).RunFile(text)
	w.report(out, 1, text, result, "")
}

// report adds what there is to say of an input, and then its result.
func (w *batchWorker) report(out *batch.Output, number int, text []byte, result engine.Result, hint string) {
	about := func(severity spec.Severity, message string) string {
		excerpt, _, _ := bytes.Cut(text[:min(len(text), 1000)], []byte("\n"))
		at := spec.Position{Line: number, Col: 1}
		return spec.Diagnostic{File: w.name, Position: at, Severity: severity, Message: message, Excerpt: string(excerpt)}.Error()
	}
	rejection, _ := errors.AsType[*engine.Rejection](result.Err)
	_, placed := errors.AsType[spec.Diagnostic](result.Err)
	switch {
	case rejection != nil:
		d := rejection.Diagnose(w.name, number, text)
		if hint != "" {
			d.Hint = hint
		}
		out.Say(int(statusNo), d.Error())
	case placed: // in the spec, so the input's place must be added
		out.Say(int(statusOf(result.Err)), result.Err.Error()+"\n"+about(spec.Notice, "this input has no result"))
	case result.Err != nil:
		out.Say(int(statusOf(result.Err)), about(spec.Fault, result.Err.Error()))
	case result.Truncated && w.layout.all:
		out.Say(topicTruncated, about(spec.Warning, fmt.Sprintf("the list is truncated after %s; --max sets its length", outputCount(len(result.Outputs)))))
	case result.Ambiguous && !w.layout.all:
		out.Say(topicAmbiguous, about(spec.Warning, "this input is ambiguous: it has several outputs, which --all lists"))
	}
	w.layout.add(out, text, result)
}

func outputCount(n int) string {
	if n == 1 {
		return "1 output"
	}
	return fmt.Sprintf("%d outputs", n)
}
