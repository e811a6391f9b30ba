package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"example.com/workbench/internal/batch"
	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/table"
	"example.com/workbench/internal/textio"
)

// batchFlags are the flags of the commands that translate one input after another.
type batchFlags struct {
	cmd       *cobra.Command
	options   engine.RunOptions
	separator string
	files     []string
	whole     bool
	jobs      int
	format    func() table.Format
}

func (a *app) addBatchFlags(cmd *cobra.Command) *batchFlags {
	f := &batchFlags{cmd: cmd, format: a.addFormat(cmd, string(jsonLines))}
	cmd.Flags().StringArrayVarP(&f.files, "file", "f", nil, "read an input from each line of this `file`; - is standard input")
	cmd.Flags().BoolVar(&f.whole, "whole", false, "take a whole file as one input")
	cmd.Flags().BoolVar(&f.options.All, "all", false, "print every distinct output, shortest first")
	cmd.Flags().IntVar(&f.options.Max, "max", engine.DefaultMax, "with --all, print at most `N` outputs")
	cmd.Flags().StringVar(&f.separator, "sep", "", "put this `text` between output symbols, in place of the spec's separator")
	cmd.Flags().IntVarP(&f.jobs, "jobs", "j", 0, "work on `N` cores (default all)")
	return f
}

// runOptions returns what the flags ask of each run.
func (f *batchFlags) runOptions() engine.RunOptions {
	options := f.options
	if f.cmd.Flags().Changed("sep") {
		options.Separator = &f.separator
	}
	return options
}

func (f *batchFlags) readsStdin(inputs []string) bool {
	return slices.Contains(f.files, "-") || len(inputs) == 0 && len(f.files) == 0
}

func (f *batchFlags) check(inputs []string) error {
	switch {
	case len(inputs) > 0 && len(f.files) > 0:
		return fmt.Errorf("%q is an argument, and -f names a file of inputs; give one kind, with a -f before each file", inputs[0])
	case f.options.Max < 1:
		return errors.New("--max must be at least 1")
	case f.jobs < 0:
		return errors.New("--jobs must be at least 1, or 0 for all cores")
	}
	return nil
}

// workers returns how many to run. Many more than there are cores would only cost memory.
func (f *batchFlags) workers() int {
	if f.jobs == 0 {
		return runtime.GOMAXPROCS(0)
	}
	return min(f.jobs, 2*runtime.GOMAXPROCS(0))
}

// A batchRun is one use of run or expr.
type batchRun struct {
	*app
	flags  *batchFlags
	plans  []*engine.Plan
	choose func(text []byte) int
	layout resultLayout
	sink   *batchSink
}

// runBatch translates the inputs, or if there are none the files that the
// flags name, and prints the results. With several plans, choose gives the
// index of the one for an input; it is called from several goroutines.
func (a *app) runBatch(flags *batchFlags, inputs []string, choose func(text []byte) int, plans ...*engine.Plan) error {
	if err := flags.check(inputs); err != nil {
		return err
	}
	paths := flags.files
	if len(inputs) == 0 && len(paths) == 0 {
		paths = []string{"-"}
	}
	for _, path := range paths {
		if err := a.checkBatchFile(path); err != nil {
			return err
		}
	}
	m := plans[0].Model
	layout := resultLayout{flags.format(), m.Spec.Kind.IsAcceptor(), flags.options.All, flags.whole}
	b := &batchRun{app: a, flags: flags, plans: plans, choose: choose, layout: layout}
	return a.stream(func(w io.Writer) (err error) {
		if b.sink, err = newBatchSink(w, a.stderr, layout, m.Title()); err != nil {
			return err
		}
		if err := b.runArguments(inputs); err != nil {
			return err
		}
		for _, path := range paths {
			if err := b.runFile(path); err != nil {
				return err
			}
		}
		return b.sink.finish()
	})
}

// checkBatchFile finds what is wrong with a file before any result is printed.
func (a *app) checkBatchFile(path string) error {
	info, err := os.Stat(path)
	if a.reads(path); path == "-" {
		path = "standard input"
		info, err = a.stdin.Stat()
	}
	if err != nil {
		return cannotRead(path, err)
	}
	if info.IsDir() {
		return fmt.Errorf("%s is a folder; give a file with an input on each line", path)
	}
	if out, err := a.stdout.Stat(); err == nil && a.outputPath == "" && info.Mode().IsRegular() && os.SameFile(info, out) {
		return fmt.Errorf("%s is both the input and the output; choose another file for the results", path)
	}
	return nil
}

func cannotRead(name string, err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	}
	return fmt.Errorf("cannot read %s: %w", name, err)
}

func (b *batchRun) runArguments(inputs []string) error {
	worker := b.newWorker("input")
	var out batch.Output
	for i, input := range inputs {
		worker.argument(&out, i+1, []byte(input))
		if err := b.sink.write(&out); err != nil {
			return err
		}
		out.Reset()
	}
	return nil
}

func (b *batchRun) runFile(path string) error {
	file, name := b.stdin, "<stdin>"
	if path != "-" {
		opened, err := os.Open(path)
		if err != nil {
			return cannotRead(path, err)
		}
		defer opened.Close()
		file, name = opened, path
	}
	if isTerminal(file) && isTerminal(b.stderr) {
		b.say("Type the input; Ctrl-D ends it.")
	}
	// Markdown and LaTeX size their columns by the first rows, so how a pipe delivers those must not matter.
	b.sink.awaited = isTerminal(file) || b.layout.format != table.Markdown && b.layout.format != table.LaTeX
	if b.flags.whole {
		return b.runWhole(file, name)
	}
	return b.runLines(file, name)
}

func (b *batchRun) runWhole(file *os.File, name string) error {
	var text bytes.Buffer
	if info, err := file.Stat(); err == nil {
		text.Grow(int(min(info.Size(), b.limits.Memory/2)) + bytes.MinRead)
	}
	if _, err := text.ReadFrom(textio.NewReader(file)); err != nil {
		return cannotRead(name, err)
	}
	var out batch.Output
	b.newWorker(name).file(&out, text.Bytes())
	return b.sink.write(&out)
}

func (b *batchRun) runLines(file *os.File, name string) error {
	in, write := io.Reader(file), b.sink.write
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && isTerminal(b.stderr) {
		progress := batch.ShowProgress(b.stderr, file, info.Size())
		defer progress.Stop()
		in, write = progress, func(out *batch.Output) error {
			if !b.sink.usesTerminal(out) {
				return b.sink.write(out)
			}
			return progress.Aside(func() error { return b.sink.write(out) })
		}
	}
	err := batch.Run(textio.NewReader(in), b.flags.workers(), func() batch.Worker { return b.newWorker(name).line }, write)
	if failure, ok := errors.AsType[*fs.PathError](err); ok && failure.Op == "read" {
		return cannotRead(name, err)
	}
	return err
}
