package engine

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"example.com/workbench/formal/equiv"
	"example.com/workbench/internal/table"
)

// The verdicts that grading adds to those of equiv.
const (
	Unloadable equiv.Verdict = "error"
	Unmet      equiv.Verdict = "unmet"
	Passed     equiv.Verdict = "passed"
	Failed     equiv.Verdict = "failed"
)

// GradeOptions say how a class is marked. The limits are the reference's.
type GradeOptions struct {
	EquivOptions          // its Timeout is for each file
	Require      []string // such as kind=pdt, deterministic or states<=4
	Tests        bool     // mark by the reference's tests
	Accept       string   // as in OpenOptions

	Stdin io.Reader `json:"-"` // what the path - reads
	// Given holds, by index, the YAML of specs that are in no file. Their paths only name their rows.
	Given map[int]string `json:"-"`
	Jobs  int            `json:"-"` // files at a time; 0 for one on each processor
	// Worker is a command that calls ServeGrading. Files are marked in such processes, so
	// that one which crashes or eats memory costs only its row. If it is nil, they are marked here.
	Worker   []string              `json:"-"`
	Progress func(done, total int) `json:"-"` // may be nil; is never called twice at once
}

// A Mark is the row of one file.
type Mark struct {
	File    string
	Verdict equiv.Verdict
	Input   *string // the witness, or the first test that failed
	Reason  string
	// Final is false if more effort might change the verdict. Spent says that work on the file may still be going on.
	Final, Spent bool
	HasCode      bool // the file has Starlark, so no effort proves it
}

// IsRight reports whether the file gets full marks.
func (m Mark) IsRight() bool { return m.Verdict == equiv.Equivalent || m.Verdict == Passed }

// Marks are the rows of a class, in the order of its files.
type Marks []Mark

// AllRight reports whether every file gets full marks.
func (marks Marks) AllRight() bool {
	return !slices.ContainsFunc(marks, func(m Mark) bool { return !m.IsRight() })
}

// Table returns the marks under a title, and counts the verdicts. The witness
// that is the empty input is an empty cell; its reason says so.
func (marks Marks) Table(title string) *table.Table {
	t := &table.Table{Title: title, Columns: []string{"file", "verdict", "input", "reason"}}
	counts := map[equiv.Verdict]int{}
	for _, m := range marks {
		t.Add(m.File, string(m.Verdict), *cmp.Or(m.Input, new("")), m.Reason)
		counts[m.Verdict]++
	}
	var tally []string
	for _, verdict := range []equiv.Verdict{equiv.Equivalent, Passed, equiv.Different, Failed, equiv.Unknown, Unmet, Unloadable} {
		if counts[verdict] > 0 {
			tally = append(tally, fmt.Sprint(counts[verdict], " ", verdict))
		}
	}
	t.Notes = []string{strings.Join(tally, ", ")}
	return t
}

// Grade marks each file against the reference. What is wrong with a file goes
// into its mark; the error is for what is wrong with the request.
func Grade(reference *Model, paths []string, options GradeOptions) (Marks, error) {
	local, err := newGrader(reference, options)
	if err != nil {
		return nil, err
	}
	c := &class{grader: local, paths: paths, marks: make(Marks, len(paths)), sources: make([]*specFile, len(paths)), known: map[knownFile]Mark{}}
	for i, text := range options.Given {
		c.sources[i] = &specFile{"spec.yaml", []byte(text)}
	}
	if c.setup, err = setupOf(reference, options); err != nil {
		return nil, err
	}
	c.workers = make([]worker, min(cmp.Or(options.Jobs, runtime.GOMAXPROCS(0)), len(paths)))
	defer func() {
		for i := range c.workers {
			c.workers[i].stop()
		}
	}()
	files := make([]int, len(paths))
	for i := range files {
		files[i] = i
	}
	if err := c.markAll(files, 1); err != nil {
		return nil, err
	}
	return c.marks, c.reconsider(files)
}

// reconsider spends more effort on the files that a brief comparison left unknown, and first
// on those that could be proved. Each effort is given up once it has failed on so many, so a
// few such files get all that equiv gives them, and hundreds do not take minutes.
func (c *class) reconsider(files []int) error {
	const batch, many = 8, 100
	isFinal := func(i int) bool { return c.marks[i].Final }
	files = slices.DeleteFunc(files, isFinal)
	files = slices.Concat(
		slices.DeleteFunc(slices.Clone(files), func(i int) bool { return c.marks[i].HasCode }),
		slices.DeleteFunc(files, func(i int) bool { return !c.marks[i].HasCode }))
	rounds := []struct{ effort, failures int }{{4, 16}, {fullEffort, 3}}
	if len(files) > many {
		rounds[0].failures, rounds[1].failures = 4, 1
	}
	for _, round := range rounds {
		for left := files; len(left) > 0 && round.failures > 0; {
			some := left[:min(len(left), batch, round.failures)]
			if err := c.markAll(some, round.effort); err != nil {
				return err
			}
			left, round.failures = left[len(some):], round.failures-len(slices.DeleteFunc(slices.Clone(some), isFinal))
		}
		files = slices.DeleteFunc(files, isFinal)
	}
	return nil
}

// A specFile has been read, and not yet loaded.
type specFile struct {
	Name string
	Data []byte
}

// A knownFile is all that a mark depends on. Many in a class hand in the same.
type knownFile struct {
	text, extension string
	effort          int
}

type class struct {
	*grader
	setup   []byte // what a worker is told first
	workers []worker
	paths   []string
	sources []*specFile // of the files that may be marked again: a pipe can be read only once

	mutex       sync.Mutex
	marks       Marks
	known       map[knownFile]Mark
	done, total int
}

func (c *class) markAll(files []int, effort int) error {
	c.total += len(files)
	queue := make(chan int, len(files))
	for _, i := range files {
		queue <- i
	}
	close(queue)
	faults := make([]error, len(c.workers))
	var running sync.WaitGroup
	for job := range c.workers {
		running.Go(func() {
			for i := range queue {
				var mark Mark
				if mark, faults[job] = c.markOne(i, effort, &c.workers[job]); faults[job] != nil {
					return
				}
				c.record(i, mark)
			}
		})
	}
	running.Wait()
	return cmp.Or(faults...)
}

func (c *class) markOne(i, effort int, w *worker) (mark Mark, err error) {
	file, fault := c.read(i)
	if fault != nil {
		return unloadable(fault), nil
	}
	key := knownFile{string(file.Data), filepath.Ext(file.Name), effort}
	c.mutex.Lock()
	mark, known := c.known[key]
	c.mutex.Unlock()
	switch {
	case known:
		return mark, nil
	case c.options.Worker == nil:
		mark = c.mark(*file, effort, func() {})
	default:
		if mark, err = w.mark(c.setup, *file, effort, c.options); err != nil {
			return mark, err
		}
	}
	const largest = 1 << 16
	if len(file.Data) <= largest && !strings.Contains(mark.Reason, file.Name) {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		c.known[key] = mark
	}
	return mark, nil
}

func (c *class) record(i int, mark Mark) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if mark.File = c.paths[i]; mark.Final {
		c.sources[i] = nil
	}
	c.marks[i] = mark
	if c.done++; c.options.Progress != nil {
		c.options.Progress(c.done, c.total)
	}
}

func (c *class) read(i int) (*specFile, error) {
	if c.sources[i] != nil {
		return c.sources[i], nil
	}
	source, err := within(c.options.timeout(), func() (specFile, error) {
		if name, isExample := strings.CutPrefix(c.paths[i], "example:"); isExample {
			text, err := exampleSpec(name)
			return specFile{c.paths[i], []byte(text)}, err
		}
		name, data, err := readFile(c.paths[i], c.options.Stdin)
		return specFile{name, data}, err
	})
	c.sources[i] = &source
	return &source, err
}

// A lateError says that work was not done in time. It may still be going on.
type lateError time.Duration

func (e lateError) Error() string {
	return fmt.Sprintf("no answer within %v; raise --timeout to wait longer", time.Duration(e))
}

func isLate(err error) bool {
	_, late := errors.AsType[lateError](err)
	return late
}

// within waits for work, but not for ever.
func within[T any](timeout time.Duration, work func() (T, error)) (value T, err error) {
	type outcome struct {
		value T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		value, err := work()
		done <- outcome{value, err}
	}()
	select {
	case o := <-done:
		return o.value, o.err
	case <-time.After(timeout):
		return value, lateError(timeout)
	}
}
