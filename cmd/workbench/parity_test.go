package main

import (
	"encoding/json"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.com/workbench/starlarkrt/script"
)

// Commands and scripts must be able to do the same. A command's twin is the
// function of its name in wb or on a spec. A flag's twin is a parameter of
// that, or a member of the type that is named after the command. Both sides are
// read from the program itself, so only the exceptions are written here.

// variants are the functions that do what a command does under some flags.
var variants = map[string]string{
	"spec.outputs": "run", "spec.accepts": "run", "spec.result": "run",
	"spec.count": "parse", "spec.phrases": "parse", "spec.explain": "check",
}

// withoutTwin says why each of these stands alone.
var withoutTwin = map[string]string{
	"script": "runs scripts", "repl": "runs scripts",

	"--format":     "results are values, which have render(format)",
	"--output":     "wb.write",
	"--accept":     "a parameter of wb.open, and the script command passes it on",
	"--max-states": "the script command passes it on",
	"--max-steps":  "the script command passes it on",
	"--max-memory": "the script command passes it on",

	"run --file": "wb.read", "run --whole": "wb.read", "run --jobs": "a call is one input",
	"expr --file": "wb.read", "expr --whole": "wb.read", "expr --jobs": "a call is one input",
	"expr --all": "an expression has one output", "expr --max": "an expression has one output",
	"convert --summary": "check() of the result", "compose --summary": "check() of the result", "combine --summary": "check() of the result",

	"wb.open": "SPEC", "wb.spec": "SPEC", "wb.read": "the shell's <", "wb.write": "-o", "wb.glob": "the shell's *", "wb.help": "--help",
	"wb.table": "a script's own table", "wb.random": "a script's own chance", "wb.attempt": "the exit status",
	"wb.expr(input)": "EXPR", "wb.combine(operation)": "the first argument",
}

// members maps each member that a script has, such as spec.run, to its parameters. An attribute has nil.
type members map[string][]string

func scriptMembers(t *testing.T) members {
	var printed strings.Builder
	if err := script.Run("-", script.Options{Stdin: strings.NewReader("print(json.encode(wb.help().rows))"), Stdout: &printed}); err != nil {
		t.Fatal(err)
	}
	var rows [][]string
	if err := json.Unmarshal([]byte(printed.String()), &rows); err != nil {
		t.Fatal(err)
	}
	all := members{}
	for _, row := range rows {
		name, params, isFunction := strings.Cut(row[1], "(")
		if all[row[0]+"."+name] = nil; isFunction {
			all[row[0]+"."+name] = append([]string{}, strings.FieldsFunc(params, func(c rune) bool { return strings.ContainsRune(",=) \n", c) })...)
		}
	}
	return all
}

func flagName(param string) string {
	return strings.ReplaceAll(strings.TrimSuffix(param, "_"), "_", "-")
}

// unpaired lists what one side has and the other lacks.
func unpaired(root *cobra.Command, all members) (lone []string) {
	covered := map[string]bool{} // "command" and "command --flag"
	for name, params := range all {
		owner, function, _ := strings.Cut(name, ".")
		if owner != "wb" && owner != "spec" {
			for _, part := range append(slices.Clone(params), function) {
				covered[owner+" --"+flagName(part)] = true
			}
			continue
		}
		if params == nil {
			continue
		}
		if variants[name] != "" {
			covered[variants[name]+" --"+function], function = true, variants[name]
		}
		cmd, _, _ := root.Find([]string{function})
		if cmd == root || withoutTwin[name] != "" {
			lone = append(lone, name)
			continue
		}
		covered[function] = true
		operands := strings.FieldsFunc(strings.ToLower(cmd.Use), func(c rune) bool { return strings.ContainsRune(" [].", c) })[1:]
		for _, param := range params {
			covered[function+" --"+flagName(param)] = true
			if cmd.LocalFlags().Lookup(flagName(param)) == nil && !slices.Contains(operands, strings.TrimSuffix(param, "s")) {
				lone = append(lone, name+"("+param+")")
			}
		}
	}
	root.PersistentFlags().VisitAll(func(flag *pflag.Flag) { lone = append(lone, "--"+flag.Name) })
	for _, cmd := range root.Commands() {
		if !cmd.Hidden && !covered[cmd.Name()] {
			lone = append(lone, cmd.Name())
		}
		cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
			if name := cmd.Name() + " --" + flag.Name; flag.Name == "format" {
				lone = append(lone, "--format")
			} else if !covered[name] {
				lone = append(lone, name)
			}
		})
	}
	slices.Sort(lone)
	return slices.Compact(lone)
}

func TestCommandsAndScriptsAreTwins(t *testing.T) {
	lone := unpaired(newRoot(newApp()), scriptMembers(t))
	for _, name := range lone {
		if withoutTwin[name] == "" {
			t.Errorf("%s has no twin; add one in cmd/workbench or starlarkrt/script, or say in withoutTwin why not", name)
		}
	}
	for name := range withoutTwin {
		if !slices.Contains(lone, name) {
			t.Errorf("%s is no longer an exception", name)
		}
	}
}

func TestAnAdditionWithoutItsTwinIsFound(t *testing.T) {
	root, all := newRoot(newApp()), scriptMembers(t)
	root.AddCommand(&cobra.Command{Use: "pump SPEC"})
	root.PersistentFlags().Bool("quiet", false, "")
	trace, _, _ := root.Find([]string{"trace"})
	trace.Flags().Int("width", 0, "")
	all["spec.minimise"], all["wb.equiv"] = []string{}, append(all["wb.equiv"], "depth")
	lone := slices.DeleteFunc(unpaired(root, all), func(name string) bool { return withoutTwin[name] != "" })
	if want := []string{"--quiet", "pump", "spec.minimise", "trace --width", "wb.equiv(depth)"}; !slices.Equal(lone, want) {
		t.Errorf("found %q, want %q", lone, want)
	}
}

func TestTheReferenceHasEveryMember(t *testing.T) {
	page, err := os.ReadFile("../../docs/scripts.md")
	if err != nil {
		t.Fatal(err)
	}
	all := scriptMembers(t)
	for _, name := range slices.Sorted(maps.Keys(all)) {
		_, member, _ := strings.Cut(name, ".")
		for _, word := range append(all[name], "."+member) {
			if !strings.Contains(string(page), word) {
				t.Errorf("docs/scripts.md lacks %s, of %s", word, name)
			}
		}
	}
}
