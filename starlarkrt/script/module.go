package script

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"example.com/workbench/examples"
	"example.com/workbench/internal/codetext"
	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/lists"
	"example.com/workbench/spec"
	"example.com/workbench/starlarkrt"
)

// A module is one file of Starlark.
type module struct {
	spec.Source
	folder  string // what its paths are relative to
	key     string // the same by whatever path the file is reached
	globals starlark.StringDict
	names   []string // of the globals, as written
	done    bool
}

// run runs a file, unless it has run already. It runs on the one thread, so an error knows the loads that led to it.
func (s *session) run(path string) (*module, error) {
	key := identity(path)
	if i := slices.IndexFunc(s.loading, func(m *module) bool { return m.key == key }); i >= 0 {
		names := lists.Map(s.loading[i:], func(m *module) string { return m.Name })
		return nil, fmt.Errorf("the loads go round in a cycle: %s loads %s", strings.Join(names, " loads "), names[0])
	}
	for _, m := range s.modules {
		if m.key == key && m.done {
			return m, nil
		}
	}
	m, err := s.readModule(path)
	if err != nil {
		return nil, err
	}
	m.key, s.modules[m.Name] = key, m
	file, err := parseCode(starlarkrt.Options(), m.Name, m.Text, 1)
	if err != nil {
		return nil, s.syntaxFaults(err)
	}
	program, err := starlarkrt.Compile(file, s.predeclared.Has)
	if err != nil {
		return nil, s.syntaxFaults(err)
	}
	if faults := s.repeatedTests(file); len(faults) > 0 {
		return nil, faults
	}
	m.names = globalsOf(file)
	s.loading = append(s.loading, m)
	m.globals, err = program.Init(s.sandbox.Thread, s.predeclared)
	s.loading, m.done = s.loading[:len(s.loading)-1], err == nil
	return m, err
}

func (s *session) load(_ *starlark.Thread, name string) (starlark.StringDict, error) {
	path, err := s.locate(name, forReading)
	if err != nil {
		return nil, err
	}
	if stem := strings.TrimSuffix(name, ".star"); s.predeclared.Has(stem) && !exists(path) { // as other hosts of Starlark have it
		return nil, fmt.Errorf("%s is predeclared, and needs no load", stem)
	}
	m, err := s.run(path)
	if err != nil {
		return nil, err
	}
	return m.globals, nil
}

func (s *session) readModule(path string) (*module, error) {
	name, isExample := strings.CutPrefix(path, "example:")
	example, found := examples.Find(name)
	switch {
	case isExample && !found:
		_, err := engine.ExampleText(name)
		return nil, err
	case isExample && strings.HasSuffix(example.File, ".star"):
		return &module{Source: spec.Source{Name: path, Text: example.Text}}, nil
	case isExample || isSpecFile(path):
		return nil, fmt.Errorf("%s is a spec, not a script; a script reads it with wb.open(%[1]q)", path)
	}
	s.noteRead(path, true)
	source, err := engine.ReadSource(path, s.Stdin)
	if isStream(path) {
		return &module{Source: source}, err
	}
	return &module{Source: source, folder: filepath.Dir(path)}, err
}

// repeatedTests finds the test functions that would replace an earlier one, which then would never run.
func (s *session) repeatedTests(file *syntax.File) (faults spec.Diagnostics) {
	lineOf := map[string]int32{}
	for _, statement := range file.Stmts {
		def, ok := statement.(*syntax.DefStmt)
		if !ok || !strings.HasPrefix(def.Name.Name, testPrefix) {
			continue
		}
		name, at := def.Name.Name, def.Name.NamePos
		if line, repeated := lineOf[name]; repeated {
			message := fmt.Sprintf("%s is already defined on line %d, and that test would never run", name, line)
			faults = append(faults, s.diagnose(spec.Fault, siteOf(at), message, "give each test a name of its own"))
		}
		lineOf[name] = at.Line
	}
	return faults
}

// globalsOf returns the names that a resolved file binds, in order.
func globalsOf(file *syntax.File) []string {
	return lists.Map(file.Module.(*resolve.Module).Globals, func(b *resolve.Binding) string { return b.First.Name })
}

// parseCode parses text as it is, or failing that as an input method or a word processor may have meant it.
func parseCode(options *syntax.FileOptions, name, text string, firstLine int) (*syntax.File, error) {
	parse := func(text string) (*syntax.File, error) {
		return options.Parse(name, syntax.FilePortion{Content: []byte(text), FirstLine: int32(firstLine), FirstCol: 1}, 0)
	}
	file, err := parse(text)
	if err != nil {
		return parse(codetext.Fold(text))
	}
	return file, nil
}

// source returns the text of a module, or an empty one of that name.
func (s *session) source(name string) spec.Source {
	return cmp.Or(s.modules[name], &module{Source: spec.Source{Name: name}}).Source
}
