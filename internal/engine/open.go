package engine

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/workbench/examples"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/suggest"
	"example.com/workbench/spec"
)

// OpenOptions say how a spec is loaded.
type OpenOptions struct {
	Limits limit.Limits
	Accept string    // final-state or empty-stack, to overrule the file; or empty
	Stdin  io.Reader // what the path - reads
}

// Open loads a path, - for standard input, or example:NAME.
func Open(path string, options OpenOptions) (*Model, error) {
	if name, ok := strings.CutPrefix(path, "example:"); ok {
		text, err := exampleSpec(name)
		if err != nil {
			return nil, err
		}
		return Load(path, []byte(text), options)
	}
	name, data, err := readFile(path, options.Stdin)
	if err != nil {
		return nil, err
	}
	return Load(name, data, options)
}

// Load is Open for a file that has been read. Its format goes by the
// extension of name, or else by its content.
func Load(name string, data []byte, options OpenOptions) (*Model, error) {
	source, err := decodeSource(name, data)
	format := formatOf(source)
	// Old yacc files have Latin-1 in their comments; that reader refuses it only where it matters.
	if err != nil && (format != yaccFormat || source.Text == "") {
		return nil, err
	}
	if strings.TrimSpace(source.Text) == "" && format != attFormat {
		return nil, source.Diagnose(spec.Fault, spec.Position{}, "there is no spec here: it is empty",
			"write rules such as S -> a S b | ε, or see: workbench examples")
	}
	s, err := format.read(source)
	if err != nil {
		return nil, withStarlarkFaults(err, s, options.Limits)
	}
	if s, err = accepting(s, options.Accept); err != nil {
		return nil, err
	}
	if err := checkSize(s, options.Limits); err != nil {
		return nil, err
	}
	return New(s, options.Limits)
}

func exampleSpec(name string) (string, error) {
	isSpec := func(e examples.Example) bool { return !strings.HasSuffix(e.File, ".star") }
	if example, found := examples.Find(name); found && isSpec(example) {
		return example.Text, nil
	} else if found {
		return "", fmt.Errorf("example:%s is a script, not a spec; run it with: workbench script example:%[1]s", name)
	}
	var names []string
	for _, example := range examples.All() {
		if isSpec(example) {
			names = append(names, example.Name)
		}
	}
	stem := strings.ToLower(strings.TrimSuffix(name, ".yaml"))
	nearest, ok := suggest.Nearest(stem, names)
	if i := slices.IndexFunc(names, func(n string) bool { return strings.Contains(n, stem) }); !ok && i >= 0 && len(stem) > 2 {
		nearest, ok = names[i], true
	}
	if ok {
		return "", fmt.Errorf("there is no example %q; did you mean example:%s?", name, nearest)
	}
	return "", fmt.Errorf("there is no example %q; list them with: workbench examples", name)
}

// withStarlarkFaults adds to a reader's faults those in the code that it
// could read, so that one report names them all.
func withStarlarkFaults(err error, partial *spec.Spec, limits limit.Limits) error {
	faults := diagnosticsIn(err)
	if partial == nil || len(faults) == 0 || limit.Reached(err) {
		return err
	}
	m := &Model{Spec: partial, Limits: limits}
	faults = append(faults, diagnosticsIn(m.compileCode())...)
	slices.SortStableFunc(faults, func(a, b spec.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Col, b.Col))
	})
	return slices.Compact(faults)
}

// diagnosticsIn returns the diagnostics that err is made of, in a list of their own.
func diagnosticsIn(err error) spec.Diagnostics {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		var all spec.Diagnostics
		for _, part := range joined.Unwrap() {
			all = append(all, diagnosticsIn(part)...)
		}
		return all
	}
	if list, ok := errors.AsType[spec.Diagnostics](err); ok {
		return slices.Clone(list)
	}
	if one, ok := errors.AsType[spec.Diagnostic](err); ok {
		return spec.Diagnostics{one}
	}
	return nil
}

// accepting returns s with the given mode of acceptance, if it is a pushdown machine.
func accepting(s *spec.Spec, mode string) (*spec.Spec, error) {
	if mode == "" {
		return s, nil
	}
	if err := oneOf("mode of acceptance", mode, []string{"final-state", "empty-stack"}); err != nil {
		return nil, err
	}
	if s.Kind != spec.PDA && s.Kind != spec.PDT {
		return s, nil
	}
	overruled, m := *s, *s.Machine
	m.Accept = machine.FinalState
	if mode == "empty-stack" {
		m.Accept = machine.EmptyStack
	} else if !slices.Contains(m.Final, true) {
		overruled.Warnings = append(slices.Clip(s.Warnings), s.Source.Diagnose(spec.Warning, spec.Position{},
			"the machine has no final state, so by final state it accepts nothing", "leave out --accept, or give --accept empty-stack"))
	}
	overruled.Machine = &m
	return &overruled, nil
}
