package script

import (
	"os"
	"path/filepath"
	"strings"
)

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

func (h *history) add(line string) {
	if strings.TrimSpace(line) == "" || len(h.lines) > 0 && h.lines[len(h.lines)-1] == line {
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
