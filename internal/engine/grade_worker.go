package engine

// Go cannot stop a goroutine, nor survive an overflowed stack or exhausted memory.
// So files are marked in worker processes, which are replaced when they die or are
// late. A worker reads JSON values: a setup, and then a job for each file. For each
// job it writes an empty reply once the file has loaded, and then one with the mark.

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"time"

	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
)

type gradingSetup struct {
	Reference specFile
	Accept    string // the reference's own
	Limits    limit.Limits
	Options   GradeOptions
}

type gradingJob struct {
	File   specFile
	Effort int
}

type gradingReply struct{ Mark *Mark }

func setupOf(reference *Model, options GradeOptions) ([]byte, error) {
	source := reference.Spec.Source
	if source.Text == "" && options.Worker != nil { // it was computed
		var text strings.Builder
		if err := spec.Write(&text, reference.Spec); err != nil {
			return nil, err
		}
		source = spec.Source{Name: "reference.yaml", Text: text.String()}
	}
	setup := gradingSetup{Reference: specFile{source.Name, []byte(source.Text)}, Limits: reference.Limits, Options: options}
	if m := reference.Spec.Machine; m != nil {
		setup.Accept = map[machine.Acceptance]string{machine.FinalState: "final-state", machine.EmptyStack: "empty-stack"}[m.Accept]
	}
	return json.Marshal(setup)
}

// ServeGrading is the worker's side of Grade. It returns when its input ends, even in the middle of a file.
func ServeGrading(in io.Reader, out io.Writer) error {
	decoder, encoder := json.NewDecoder(in), json.NewEncoder(out)
	var setup gradingSetup
	if err := decoder.Decode(&setup); err != nil {
		return fmt.Errorf("this command serves grade, and is not for use by hand: %w", err)
	}
	reference, err := Load(setup.Reference.Name, setup.Reference.Data, OpenOptions{Limits: setup.Limits, Accept: setup.Accept})
	if err != nil {
		return err
	}
	g, err := newGrader(reference, setup.Options)
	if err != nil {
		return err
	}
	// A reply that cannot be written has no reader, and then the input ends too.
	reply := func(mark *Mark) { _ = encoder.Encode(gradingReply{mark}) }
	reply(nil)
	for {
		var job gradingJob
		if err := decoder.Decode(&job); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		go func() { reply(new(g.mark(job.File, job.Effort, func() { reply(nil) }))) }()
	}
}

// A worker is the parent's side of one such process, which it starts when it needs one.
type worker struct {
	process   *exec.Cmd
	jobs      io.Writer
	replies   *json.Decoder
	complaint *firstBytes
}

// firstBytes keeps the start of what is written to it.
type firstBytes struct{ text []byte }

func (f *firstBytes) Write(p []byte) (int, error) {
	const most = 1000
	f.text = append(f.text, p[:min(len(p), most-len(f.text))]...)
	return len(p), nil
}

func (w *worker) start(command []string, setup []byte) error {
	process := exec.Command(command[0], command[1:]...)
	w.complaint = &firstBytes{}
	process.Stderr = w.complaint
	jobs, errIn := process.StdinPipe()
	replies, errOut := process.StdoutPipe()
	if err := cmp.Or(errIn, errOut); err != nil {
		return err
	}
	if err := process.Start(); err != nil {
		return err
	}
	w.process, w.jobs, w.replies = process, jobs, json.NewDecoder(replies)
	_, err := jobs.Write(setup)
	if err = cmp.Or(err, w.replies.Decode(&gradingReply{})); err != nil {
		w.stop()
		return errors.New(cmp.Or(firstLine(string(w.complaint.text)), err.Error()))
	}
	return nil
}

func (w *worker) stop() {
	if w.process != nil {
		// It may have ended already, and how it ended is of no interest.
		_ = w.process.Process.Kill()
		_ = w.process.Wait()
		w.process = nil
	}
}

func (w *worker) mark(setup []byte, file specFile, effort int, options GradeOptions) (Mark, error) {
	if w.process == nil {
		if err := w.start(options.Worker, setup); err != nil {
			return Mark{}, fmt.Errorf("cannot start a process to grade in: %w", err)
		}
	}
	// A worker keeps to the timeout by itself, unless a file has brought it to a standstill.
	const grace = 2 * time.Second
	process := w.process.Process
	watch := time.AfterFunc(options.timeout()+grace, func() { _ = process.Kill() })
	var reply gradingReply
	loaded := false
	err := json.NewEncoder(w.jobs).Encode(gradingJob{file, effort})
	for err == nil && reply.Mark == nil {
		err = w.replies.Decode(&reply)
		loaded = loaded || err == nil
	}
	late := !watch.Stop()
	if late || err != nil || reply.Mark.Spent {
		w.stop()
	}
	if err == nil {
		return *reply.Mark, nil
	}
	cause := w.causeOfDeath()
	if late {
		cause = lateError(options.timeout())
	}
	if !loaded {
		return unloadable(cause), nil
	}
	return options.unfinished(cause.Error()), nil
}

func (w *worker) causeOfDeath() error {
	complaint := string(w.complaint.text)
	if own, isOurs := strings.CutPrefix(firstLine(complaint), "workbench: "); isOurs {
		return errors.New(own)
	}
	switch {
	case strings.Contains(complaint, "stack overflow"):
		return errors.New("it overflows the stack")
	case strings.Contains(complaint, "out of memory") || strings.Contains(complaint, "cannot allocate"):
		return errors.New("it runs out of memory")
	}
	return errors.New("the process that graded it died; equiv on this file alone may say why")
}
