package engine

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"example.com/workbench/examples"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/suggest"
	"example.com/workbench/internal/textio"
	"example.com/workbench/spec"
)

// ReadSource reads and decodes a script or a hand-made table, under the size
// limit of a spec. The path - stands for stdin.
func ReadSource(path string, stdin io.Reader) (spec.Source, error) {
	name, data, err := readFile(path, stdin)
	if err != nil {
		return spec.Source{}, err
	}
	return decodeSource(name, data)
}

// readFile returns a file's name for messages, and its bytes. Of a huge file,
// or a pipe that never ends, it reads just enough to pass the size limit.
func readFile(path string, stdin io.Reader) (name string, data []byte, err error) {
	name, r := "<stdin>", stdin
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return "", nil, unreadable(path, err)
		}
		defer file.Close()
		if info, err := file.Stat(); err == nil && info.IsDir() {
			return "", nil, spec.Diagnostic{File: path, Message: "this is a folder", Hint: "name a file in it"}
		} else if err == nil && info.Size() > limit.SpecBytes {
			return "", nil, tooLarge(path)
		}
		name, r = path, file
	}
	if r == nil {
		return "", nil, errors.New("standard input cannot be read here; give a file in place of -")
	}
	if data, err = io.ReadAll(io.LimitReader(r, limit.SpecBytes+1)); err != nil {
		return "", nil, unreadable(name, err)
	}
	return name, data, nil
}

// decodeSource returns, with the fault of a doubtful byte, the text around it.
func decodeSource(name string, data []byte) (spec.Source, error) {
	if len(data) > limit.SpecBytes {
		return spec.Source{}, tooLarge(name)
	}
	text, err := textio.Decode(data)
	if fault, ok := errors.AsType[*textio.Error](err); ok {
		err = spec.Diagnostic{
			File: name, Position: spec.Position{Line: fault.Line, Col: fault.Col},
			Message: fault.Cause, Excerpt: fault.Excerpt, Hint: fault.Hint,
		}
	}
	return spec.Source{Name: name, Text: text}, err
}

func tooLarge(name string) error {
	return &limit.Error{Message: fmt.Sprintf("%s is larger than %d MB, the limit for a spec file; no flag raises it", name, limit.SpecBytes>>20)}
}

func unreadable(path string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return spec.Diagnostic{File: path, Message: "no such file", Hint: nearestFile(path)}
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return spec.Diagnostic{File: path, Message: "cannot be read: " + err.Error()}
}

// nearestFile suggests what a path that leads nowhere may have meant.
func nearestFile(path string) string {
	folder, name := filepath.Split(path)
	entries, _ := os.ReadDir(filepath.Clean(folder)) // a folder that cannot be listed has nothing to suggest
	var names []string
	for _, entry := range entries {
		if entry.Name() == name+filepath.Ext(entry.Name()) && entry.Name() != name {
			return "did you mean " + folder + entry.Name() + "?"
		}
		if entry.Name() != name && !entry.IsDir() {
			names = append(names, entry.Name())
		}
	}
	if _, found := examples.Find(path); found {
		return "did you mean example:" + path + "?"
	}
	if nearest, ok := suggest.Nearest(name, names); ok {
		return "did you mean " + folder + nearest + "?"
	}
	return ""
}
