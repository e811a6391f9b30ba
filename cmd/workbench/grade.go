package main

import (
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"example.com/workbench/internal/engine"
)

func newGrade(a *app) *cobra.Command {
	var options engine.GradeOptions
	cmd := &cobra.Command{
		Use:   "grade REFERENCE FILE...",
		Short: "Compare a class's files with a reference",
		Long: `Grade runs equiv on each file, and prints a row for it whatever is in it:

  equivalent, different, unknown  as equiv answers
  error                           the file does not load
  unmet                           it lacks a property that --require demands
  passed, failed                  with --tests

The exit status is 1 unless every file is equivalent or passed.`,
		Example: `  workbench grade answer.yaml class/*.yaml -o marks.csv
  workbench grade question.yaml class/* --require kind=pdt,deterministic
  workbench grade calculator.yaml class/* --tests`,
		Args: cobra.MinimumNArgs(2),
	}
	cmd.Flags().StringArrayVar(&options.Require, "require", nil, "`properties` of check that a file must have, such as kind=pdt,deterministic,states<=4")
	cmd.Flags().BoolVar(&options.Tests, "tests", false, "mark by the reference's tests, as for work with Starlark in it")
	cmd.Flags().IntVar(&options.Jobs, "jobs", 0, "grade `N` files at a time (default: one for each processor)")
	equivOptions, format := addEquivFlags(cmd, "the most time for each file"), a.addFormat(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		reference, err := a.open(args[0])
		if err != nil {
			return err
		}
		a.reads(args[1:]...)
		options.EquivOptions, options.Accept, options.Stdin, options.Worker = equivOptions(), a.accept, a.stdin, a.gradeWorker()
		return a.output(func(w io.Writer) error {
			marks, err := a.grade(reference, args[1:], options)
			if err != nil {
				return err
			}
			if err := marks.Table("Marked against "+reference.Title()).Write(w, format(), a.colour()); err != nil {
				return err
			}
			if !marks.AllRight() {
				return statusNo
			}
			return nil
		})
	}
	return cmd
}

// grade draws a progress bar while it works, if there is a terminal to draw it on.
func (a *app) grade(reference *engine.Model, files []string, options engine.GradeOptions) (engine.Marks, error) {
	if isTerminal(a.stderr) && os.Getenv("TERM") != "dumb" {
		const width = 30
		// A bar that cannot be drawn is no reason to stop.
		options.Progress = func(done, total int) {
			filled := width * done / total
			_, _ = fmt.Fprintf(a.stderr, "\r[%s%s] %d/%d", strings.Repeat("#", filled), strings.Repeat("-", width-filled), done, total)
		}
		options.Progress(0, len(files))
		defer func() { _, _ = fmt.Fprint(a.stderr, "\r\x1b[K") }()
	}
	return engine.Grade(reference, files, options)
}

const gradeWorkerName = "grade-worker"

// gradeWorker returns the command for engine.GradeOptions.Worker, or nil if the program cannot find itself.
func (a *app) gradeWorker() []string {
	program, err := os.Executable()
	if err != nil {
		return nil
	}
	return []string{program, gradeWorkerName, "--max-memory", strconv.FormatInt(a.limits.Memory, 10)}
}

func newGradeWorker(a *app) *cobra.Command {
	return &cobra.Command{
		Use: gradeWorkerName, Short: "Mark files for grade, which starts it", Hidden: true, Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			collectSeldom()
			return engine.ServeGrading(a.stdin, a.stdout)
		},
	}
}
