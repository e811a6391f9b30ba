package main

import (
	"cmp"
	"fmt"
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"example.com/workbench/examples"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/safefile"
)

var commands = []func(*app) *cobra.Command{
	newCheck, newCombine, newCompose, newConvert, newDraw, newEquiv, newExamples,
	newExpr, newGenerate, newGrade, newGradeWorker, newParse, newREPL, newReport,
	newRun, newScript, newSentences, newTable, newTest, newTrace,
}

func newRoot(a *app) *cobra.Command {
	root := &cobra.Command{
		Use:   "workbench",
		Short: "Run, convert and compare translation schemes, transducers and attribute grammars",
		Long: `Workbench runs, converts and compares translation schemes, transducers and
attribute grammars, written in YAML as a textbook prints them.

SPEC is a path, - for standard input, or example:NAME.

Exit status: 0 done, accepted or equivalent; 1 rejected, failed or different;
2 a faulty spec or request; 3 undecided, or a limit was reached.`,
		Example: `  workbench run example:infix-to-postfix '(a+b)*(c+d)'
  workbench examples`,
		Version:           version(),
		SilenceErrors:     true,
		SilenceUsage:      true,
		PersistentPreRunE: func(*cobra.Command, []string) error { return a.watchLimits() },
	}
	flags := root.PersistentFlags()
	flags.StringVarP(&a.outputPath, "output", "o", "", "write results to this `file`")
	addChoice(root, &a.accept, "accept", "overrule how a pushdown machine accepts", "final-state", "empty-stack")
	flags.IntVar(&a.limits.States, "max-states", a.limits.States, "the most states of any automaton or table")
	flags.Uint64Var(&a.limits.Steps, "max-steps", a.limits.Steps, "the most Starlark steps for one input")
	flags.Var((*size)(&a.limits.Memory), "max-memory", "the most memory to use")
	root.SetFlagErrorFunc(explainFlagError)
	for _, newCommand := range commands {
		cmd := newCommand(a)
		cmd.Args = withUsage(cmd.Args)
		if cmd.ValidArgsFunction == nil {
			cmd.ValidArgsFunction = completeSpec
		}
		root.AddCommand(cmd)
	}
	return root
}

func (a *app) watchLimits() error {
	if a.limits.States < 1 || a.limits.Steps < 1 {
		return fmt.Errorf("--max-states and --max-steps must be at least 1")
	}
	limit.Watch(a.limits.Memory, func(err error) {
		safefile.DiscardDrafts()
		os.Exit(int(a.report(err)))
	})
	return nil
}

// A size is a flag that takes a number of bytes, such as 4GiB.
type size int64

func (s *size) String() string { return limit.FormatSize(int64(*s)) }
func (s *size) Type() string   { return "size" }

func (s *size) Set(text string) error {
	bytes, err := limit.ParseSize(text)
	*s = size(bytes)
	return err
}

// version returns the module's version, or the commit that it was built from.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		return cmp.Or(strings.Trim(info.Main.Version, "()"), "devel")
	}
	return "devel"
}

func explainFlagError(cmd *cobra.Command, err error) error {
	if message := err.Error(); strings.HasPrefix(message, "unknown") || strings.HasPrefix(message, "bad flag syntax") {
		return fmt.Errorf("%w\n  if that is an input, put -- before it; %s --help lists the flags", err, cmd.CommandPath())
	}
	return err
}

// withUsage adds the command's usage line to a complaint about its arguments.
func withUsage(check cobra.PositionalArgs) cobra.PositionalArgs {
	if check == nil {
		return nil
	}
	return func(cmd *cobra.Command, args []string) error {
		if err := check(cmd, args); err != nil {
			return fmt.Errorf("%w\n  usage: %s", err, cmd.UseLine())
		}
		return nil
	}
}

// completeSpec offers the built-in examples once the word could be example:NAME, and otherwise files.
func completeSpec(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var names []cobra.Completion
	if typed != "" {
		for _, example := range examples.All() {
			if name := "example:" + example.Name; strings.HasPrefix(name, typed) {
				names = append(names, name)
			}
		}
	}
	return names, cobra.ShellCompDirectiveDefault
}
