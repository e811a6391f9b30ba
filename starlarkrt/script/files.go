package script

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/safefile"
)

func fileFunctions() []member {
	return []member{
		method("read", "the text of a file, or of standard input for -", readFile, need("path", aString)),
		method("write", "writes a file whole or not at all; its extension picks the format", writeFile,
			need("path", aString), need("content", aValue), may("format", aWord)),
		method("glob", "the paths that match a pattern such as class/*.yaml, sorted", glob, need("pattern", aString)),
	}
}

// files remembers what the paths of a session are for.
type files struct {
	typed   map[string]bool // paths that came from the command line
	found   map[string]bool // paths that glob found beside a script
	spared  []string        // the specs and scripts that were read
	written map[string]bool // by identity
}

func newFiles(args []string) files {
	f := files{typed: map[string]bool{}, found: map[string]bool{}, written: map[string]bool{}}
	for _, word := range args {
		if _, value, ok := strings.Cut(word, "="); ok && value != "" {
			f.typed[filepath.Clean(value)] = true
		}
		if word != "" {
			f.typed[filepath.Clean(word)] = true
		}
	}
	return f
}

// inTypedFolder reports whether a path starts with a folder from the command line.
func (f files) inTypedFolder(path string) bool {
	for i := 1; i < len(path); i++ {
		if os.IsPathSeparator(path[i]) && f.typed[filepath.Clean(path[:i])] {
			return true
		}
	}
	return false
}

type purpose bool

const (
	forReading purpose = true
	forWriting purpose = false
)

// locate returns the file that a path means in the call in progress. It is
// relative to the script that holds the call, unless it was typed on the
// command line, where it is relative to the shell's folder as any argument is.
func (s *session) locate(path string, why purpose) (string, error) {
	m := s.modules[s.caller().file]
	switch {
	case path == "":
		return "", errors.New("the path is empty")
	case m == nil || m.folder == "" || path == "-" || filepath.IsAbs(path) || why == forReading && strings.HasPrefix(path, "example:"):
		return path, nil
	}
	beside, isTyped := filepath.Join(m.folder, path), s.files.typed[filepath.Clean(path)]
	if beside == "-" {
		beside = "./-"
	}
	if !isTyped && !s.files.inTypedFolder(path) {
		return beside, nil
	}
	isOwn := s.files.found[path] || strings.Contains(m.Text, `"`+path+`"`) || strings.Contains(m.Text, "'"+path+"'")
	switch {
	case isOwn && !isTyped, why == forReading && !exists(path) && exists(beside):
		return beside, nil
	case isOwn && identity(beside) != identity(path) && (why == forWriting || exists(beside)):
		return "", fmt.Errorf("%s is both an argument and a name in the script, so it may mean %s or %s\ngive the argument as a full path",
			path, identity(path), identity(beside))
	}
	return path, nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// identity returns a file's one true path.
func identity(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

// isStream reports whether a path is standard input or a pipe, which lie in no folder.
func isStream(path string) bool {
	info, err := os.Stat(path)
	return path == "-" || path == "/dev/stdin" || err == nil && !info.Mode().IsRegular()
}

func isSpecFile(path string) bool {
	return slices.Contains([]string{".yaml", ".yml", ".jff", ".y", ".att"}, strings.ToLower(filepath.Ext(path)))
}

// noteRead records a file. One that is spared cannot be overwritten, unless the session made it.
func (s *session) noteRead(path string, spare bool) {
	if spare && !s.files.written[identity(path)] && !slices.Contains(s.files.spared, path) {
		s.files.spared = append(s.files.spared, path)
	}
	if s.OnRead != nil {
		s.OnRead(path)
	}
}

// input locates and records a file that is the user's own work.
func (s *session) input(name string) (string, error) {
	path, err := s.locate(name, forReading)
	if err != nil {
		return "", err
	}
	s.noteRead(path, true)
	return path, nil
}

func readFile(c *call) (starlark.Value, error) {
	s := c.session
	path, err := s.locate(arg[string](c, "path"), forReading)
	if err != nil {
		return nil, err
	}
	if strings.HasPrefix(path, "example:") {
		text, err := engine.ExampleText(path)
		return starlark.String(text), err
	}
	s.noteRead(path, isSpecFile(path) || filepath.Ext(path) == ".star")
	text, err := engine.ReadText(path, s.Stdin, s.limits)
	return starlark.String(text), err
}

func writeFile(c *call) (starlark.Value, error) {
	s := c.session
	path, err := s.locate(arg[string](c, "path"), forWriting)
	if err != nil {
		return nil, err
	}
	write := func(w io.Writer) error {
		buffered := bufio.NewWriter(w)
		if err := writeContent(buffered, arg[starlark.Value](c, "content"), path, arg[string](c, "format")); err != nil {
			return err
		}
		return buffered.Flush()
	}
	if path == "-" {
		return nil, write(s.out)
	}
	if err := safefile.Spares(path, s.files.spared); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, err
	}
	if err := s.out.flush(); err != nil { // the path may be /dev/stdout
		return nil, err
	}
	if err := safefile.Write(path, write); err != nil {
		return nil, err
	}
	s.files.written[identity(path)] = true
	return nil, nil
}

// writeContent writes a string as it is, and the members of a list each on lines of their own.
func writeContent(w *bufio.Writer, content starlark.Value, path, format string) error {
	var parts []starlark.Value
	switch content := content.(type) {
	case starlark.String:
		w.WriteString(string(content))
		return nil
	case starlark.Bytes:
		w.WriteString(string(content))
		return nil
	case *starlark.List:
		parts = slices.Collect(content.Elements())
	case starlark.Tuple:
		parts = content
	default:
		parts = append(parts, content)
	}
	for _, part := range parts {
		if line, ok := part.(starlark.String); ok {
			w.WriteString(string(line) + "\n")
		} else if err := writeDocument(w, part, path, format); err != nil {
			return err
		}
	}
	return nil
}

func glob(c *call) (starlark.Value, error) {
	s, pattern := c.session, arg[string](c, "pattern")
	located, err := s.locate(pattern, forReading)
	if err != nil {
		return nil, err
	}
	folder := ""
	if located != pattern { // the folder's own name is no pattern
		folder = s.modules[s.caller().file].folder
		located = filepath.Join(strings.NewReplacer("*", "[*]", "?", "[?]", "[", "[[]").Replace(folder), pattern)
	}
	paths, err := filepath.Glob(located)
	for i := 0; i < len(paths) && err == nil; i++ {
		if folder != "" {
			paths[i], err = filepath.Rel(folder, paths[i])
			s.files.found[paths[i]] = true
		} else if s.files.typed[filepath.Clean(pattern)] || s.files.inTypedFolder(pattern) {
			s.files.typed[filepath.Clean(paths[i])] = true
		}
	}
	return stringList(paths), err
}
