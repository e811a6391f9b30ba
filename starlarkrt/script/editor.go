package script

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"golang.org/x/term"
)

// An editor reads lines from a terminal, which is in raw mode only while it does.
type editor struct {
	in, screen *os.File
	terminal   *term.Terminal
	history    history
	complete   func(before string) (typed string, candidates []string)

	keys      []byte // read, and not yet passed on
	abandoned bool
}

func newEditor(in, screen *os.File, historyPath string, complete func(string) (string, []string)) *editor {
	e := &editor{in: in, screen: screen, history: readHistory(historyPath), complete: complete}
	e.reset()
	return e
}

func (e *editor) reset() {
	e.terminal = term.NewTerminal(e, "")
	e.terminal.History, e.terminal.AutoCompleteCallback = &e.history, e.onKey
}

const (
	ctrlC = 3
	// What Ctrl-C is turned into: go to the end of the line, type a mark, and enter it.
	abandonMark = "^C"
	abandonKeys = "\x05" + abandonMark + "\r"
)

// Read passes keys to the terminal, which would take Ctrl-C for the end of the input.
func (e *editor) Read(p []byte) (int, error) {
	if len(e.keys) == 0 {
		n, err := e.in.Read(p)
		if err != nil {
			return 0, err
		}
		e.abandoned = bytes.IndexByte(p[:n], ctrlC) >= 0
		e.keys = bytes.ReplaceAll(p[:n], []byte{ctrlC}, []byte(abandonKeys))
	}
	n := copy(p, e.keys)
	e.keys = e.keys[n:]
	return n, nil
}

func (e *editor) Write(p []byte) (int, error) { return e.screen.Write(p) }

func (e *editor) readLine(prompt string) (line string, err error) {
	cooked, err := term.MakeRaw(int(e.in.Fd()))
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, term.Restore(int(e.in.Fd()), cooked)) }()
	if width, height, err := term.GetSize(int(e.screen.Fd())); err == nil && width > 0 {
		_ = e.terminal.SetSize(width, height) // if the screen is gone, reading says so
	}
	return e.edit(prompt)
}

// edit obeys keys until one ends the line.
func (e *editor) edit(prompt string) (string, error) {
	e.terminal.SetPrompt(prompt)
	line, err := e.terminal.ReadLine()
	switch {
	case errors.Is(err, io.EOF):
		_, _ = e.screen.WriteString("\r\n")
		e.reset() // after Ctrl-D in a block, the session goes on
	case e.abandoned && strings.HasSuffix(line, abandonMark):
		return "", errAbandoned
	}
	return line, err
}

// onKey has Tab indent where there is nothing to complete, extend the word as far as it can, or list the choices.
func (e *editor) onKey(line string, at int, key rune) (newLine string, newAt int, ok bool) {
	if key != '\t' {
		return "", 0, false
	}
	insert := "    "
	if strings.TrimSpace(line[:at]) != "" {
		typed, candidates := e.complete(line[:at])
		if insert = strings.TrimPrefix(sharedPrefix(candidates), typed); insert == "" && len(candidates) > 1 {
			width, _, _ := term.GetSize(int(e.screen.Fd()))
			_, _ = io.WriteString(e.terminal, wrapped(strings.Join(candidates, " "), max(width, 40))+"\n")
		}
	}
	return line[:at] + insert + line[at:], at + len(insert), true
}

func sharedPrefix(words []string) string {
	if len(words) == 0 {
		return ""
	}
	prefix := words[0]
	for _, word := range words {
		for !strings.HasPrefix(word, prefix) {
			_, size := utf8.DecodeLastRuneInString(prefix)
			prefix = prefix[:len(prefix)-size]
		}
	}
	return prefix
}

// A history is the lines typed in this and earlier sessions. Its file is a
// convenience, so the session goes on without one that cannot be used.
type history struct {
	path  string
	lines []string
}

const longestHistory = 1000

func readHistory(path string) history {
	text, _ := os.ReadFile(path)
	lines := strings.FieldsFunc(string(text), func(c rune) bool { return c == '\n' })
	return history{path, lines[max(len(lines)-longestHistory, 0):]}
}

func (h *history) Len() int        { return len(h.lines) }
func (h *history) At(i int) string { return h.lines[len(h.lines)-1-i] }

func (h *history) Add(line string) {
	if strings.TrimSpace(line) == "" || strings.HasSuffix(line, abandonMark) || h.Len() > 0 && h.At(0) == line {
		return
	}
	h.lines = append(h.lines, line)
	if h.path == "" || os.MkdirAll(filepath.Dir(h.path), 0o700) != nil {
		return
	}
	if file, err := os.OpenFile(h.path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600); err == nil {
		_, _ = file.WriteString(line + "\n")
		_ = file.Close()
	}
}
