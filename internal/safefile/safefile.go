// Package safefile writes files whole or not at all.
package safefile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Spares returns an error if writing to path would overwrite one of the
// inputs. The input - is whatever file standard input comes from.
func Spares(path string, inputs []string) error {
	target, err := os.Stat(path)
	if err != nil || !target.Mode().IsRegular() {
		return nil //nolint:nilerr // there is nothing to overwrite
	}
	for _, input := range inputs {
		source, err := os.Stat(input)
		if input == "-" {
			input = "standard input"
			source, err = os.Stdin.Stat()
		}
		if err == nil && os.SameFile(source, target) {
			return fmt.Errorf("writing %s would overwrite %s, which is being read; choose another name", path, input)
		}
	}
	return nil
}

// Write lets write fill a draft beside path, and renames that into place if
// all went well. A device, a pipe, or the file that the shell has opened as
// standard output or error is written directly.
func Write(path string, write func(io.Writer) error) error {
	old, statErr := os.Stat(path)
	if statErr != nil && !errors.Is(statErr, fs.ErrNotExist) {
		return cannotWrite(path, statErr)
	}
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if open, err := stream.Stat(); err == nil && statErr == nil && os.SameFile(open, old) {
			return write(stream)
		}
	}
	if statErr == nil && !old.Mode().IsRegular() {
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return cannotWrite(path, err)
		}
		return errors.Join(write(f), f.Close())
	}
	if statErr == nil && old.Mode().Perm()&0o200 == 0 {
		return cannotWrite(path, fs.ErrPermission)
	}
	target := followLinks(path)
	draft, err := createDraft(target)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer discard(draft.Name())
	if statErr == nil {
		_ = draft.Chmod(old.Mode().Perm()) // not every file system has modes
	}
	if err := errors.Join(write(draft), draft.Close()); err != nil {
		if failure, ok := errors.AsType[*fs.PathError](err); ok && failure.Path == draft.Name() {
			return cannotWrite(path, err)
		}
		return err
	}
	if err := os.Rename(draft.Name(), target); err != nil {
		return cannotWrite(path, err)
	}
	return nil
}

// followLinks returns the file that path leads to, which need not exist yet.
// Paths are not cleaned, since .. after a link to a folder does not undo it.
func followLinks(path string) string {
	const most = 255 // more than any system follows
	for range most {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if folder, _ := filepath.Split(path); !filepath.IsAbs(next) {
			next = folder + next
		}
		path = next
	}
	return path
}

func cannotWrite(path string, err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
