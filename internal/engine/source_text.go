package engine

import (
	"errors"
	"io"
	"os"
	"strings"

	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/textio"
)

// ReadText reads and decodes a file of inputs, which only memory limits. The path - stands for stdin.
func ReadText(path string, stdin io.Reader, limits limit.Limits) (string, error) {
	r := stdin
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return "", unreadable(path, err)
		}
		defer file.Close()
		r = file
	}
	if r == nil {
		return "", errors.New("standard input cannot be read here; give a file in place of -")
	}
	var text strings.Builder
	size, err := io.Copy(&text, io.LimitReader(textio.NewReader(r), limits.Memory/4+1))
	if err != nil {
		return "", unreadable(path, err)
	}
	if size > limits.Memory/4 {
		return "", limit.Memory("reading "+path, limits.Memory)
	}
	return text.String(), nil
}
