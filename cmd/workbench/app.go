package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"golang.org/x/term"

	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
)

// An app holds what all commands share: the streams and the global flags.
type app struct {
	stdin, stdout, stderr *os.File

	outputPath string // -o
	accept     string
	limits     limit.Limits
	inputs     []string // the files that were read, which -o must not overwrite
}

func newApp() *app {
	return &app{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, limits: limit.Default()}
}

// say writes a line to standard error. If that fails there is nobody left to tell.
func (a *app) say(format string, args ...any) {
	_, _ = fmt.Fprintf(a.stderr, format+"\n", args...)
}

func (a *app) sayAll(diagnostics []spec.Diagnostic) {
	for _, d := range diagnostics {
		a.say("%v", d)
	}
}

func (a *app) openOptions() engine.OpenOptions {
	return engine.OpenOptions{Limits: a.limits, Accept: a.accept, Stdin: a.stdin}
}

// reads notes that a file is an input of the command.
func (a *app) reads(paths ...string) { a.inputs = append(a.inputs, paths...) }

// open loads a spec and prints its warnings.
func (a *app) open(path string) (*engine.Model, error) {
	a.reads(path)
	m, err := engine.Open(path, a.openOptions())
	if err == nil {
		a.sayAll(m.Warnings)
	}
	return m, err
}

// placed reports a rejection of the argument text with its place. Any other error passes through.
func (a *app) placed(err error, text string) error {
	if rejection, ok := errors.AsType[*engine.Rejection](err); ok {
		a.say("%v", rejection.Diagnose("input", 1, []byte(text)))
		return statusNo
	}
	return err
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// colour reports whether results go to a terminal that takes colour.
func (a *app) colour() bool {
	return a.outputPath == "" && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && isTerminal(a.stdout)
}

// print writes text as the command's whole result.
func (a *app) print(text string) error {
	return a.output(func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}
