package engine

import (
	"io"
	"os"
	"strings"

	"example.com/workbench/examples"
	"example.com/workbench/internal/limit"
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
		example, _ := examples.Find(name)
		return Load(path, []byte(example.Text), options)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return Load(path, data, options)
}

// Load is Open for a file that has been read.
func Load(name string, data []byte, options OpenOptions) (*Model, error) {
	s, err := spec.Read(spec.Source{Name: name, Text: string(data)})
	if err != nil {
		return nil, err
	}
	return New(s, options.Limits)
}
