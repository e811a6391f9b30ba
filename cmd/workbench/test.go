package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"example.com/workbench/spec"
	"example.com/workbench/starlarkrt/script"
)

func newTest(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "test PATH...",
		Short: "Run the tests of specs and scripts",
		Long: `Test runs the tests of each spec, and the test_* functions of each *_test.star
file. A folder stands for all the .yaml, .yml and *_test.star files below it.`,
		Example: `  workbench test postfix.yaml
  workbench test exercises/`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			paths, err := testFiles(args)
			if err != nil {
				return err
			}
			a.reads(paths...)
			return a.stream(func(w io.Writer) error {
				var all tally
				for _, path := range paths {
					var t tally
					if isScript(path) {
						t = a.testScript(path, a.scriptOptions(cmd, w))
					} else {
						t = a.testSpec(path)
					}
					all = tally{all.passed + t.passed, all.failed + t.failed, max(all.status, t.status)}
					if _, err := fmt.Fprintf(w, "%s: %v\n", path, t); err != nil {
						return err
					}
				}
				if len(paths) > 1 {
					if _, err := fmt.Fprintf(w, "in all: %d passed, %d failed\n", all.passed, all.failed); err != nil {
						return err
					}
				}
				return all.status
			})
		},
	}
}

// A tally counts the tests of a file.
type tally struct {
	passed, failed int
	status         exitStatus
}

func (t tally) String() string {
	switch {
	case t.passed+t.failed > 0:
		return fmt.Sprintf("%d passed, %d failed", t.passed, t.failed)
	case t.status == statusOK:
		return "no tests"
	}
	return "does not load"
}

func isScript(path string) bool { return strings.EqualFold(filepath.Ext(path), ".star") }

func (a *app) testScript(path string, options script.Options) tally {
	results, err := script.Test(path, options)
	if errors.Is(err, script.ErrAssertion) {
		results, err = []script.TestResult{{Name: "the top level", Err: err}}, nil
	}
	t := tally{status: a.report(err)}
	for _, result := range results {
		if result.Err == nil {
			t.passed++
			continue
		}
		status := a.report(result.Err)
		if errors.Is(result.Err, script.ErrAssertion) {
			status = statusNo
		}
		a.say("  so %s fails", result.Name)
		t.failed, t.status = t.failed+1, max(t.status, status)
	}
	return t
}

func (a *app) testSpec(path string) tally {
	m, err := a.open(path)
	if err != nil {
		return tally{status: a.report(err)}
	}
	results, err := m.Test()
	t := tally{status: a.report(err)}
	for _, result := range results {
		if result.Failure == "" {
			t.passed++
			continue
		}
		t.failed, t.status = t.failed+1, max(t.status, statusNo)
		if result.Err != nil {
			t.status = max(t.status, statusOf(result.Err))
		}
		a.say("%v", m.Spec.Source.Diagnose(spec.Fault, result.At, fmt.Sprintf("the test of %q fails: %s", result.Input, result.Failure), ""))
	}
	return t
}

// testFiles replaces each folder by the files below it that may hold tests.
func testFiles(args []string) (paths []string, err error) {
	for _, arg := range args {
		if info, err := os.Stat(arg); err != nil || !info.IsDir() {
			paths = append(paths, arg)
			continue
		}
		err := fs.WalkDir(os.DirFS(arg), ".", func(path string, entry fs.DirEntry, err error) error {
			name := strings.ToLower(filepath.Base(path))
			switch {
			case err != nil:
				return err
			case entry.IsDir() && path != "." && strings.HasPrefix(name, "."):
				return fs.SkipDir
			case entry.IsDir() || strings.HasPrefix(name, "."):
			case strings.HasSuffix(name, ".yaml"), strings.HasSuffix(name, ".yml"), strings.HasSuffix(name, "_test.star"):
				paths = append(paths, filepath.Join(arg, path))
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	if len(paths) == 0 {
		return nil, errors.New("there is no .yaml, .yml or *_test.star file to test in " + strings.Join(args, ", "))
	}
	return paths, nil
}
