// Package safefile writes files whole or not at all.
package safefile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"sync"
	"syscall"
)

// Spares returns an error if writing to path would overwrite one of the inputs.
func Spares(path string, inputs []string) error {
	if target, err := os.Stat(path); err == nil && target.Mode().IsRegular() {
		for _, input := range inputs {
			if source, err := os.Stat(input); err == nil && os.SameFile(source, target) {
				return fmt.Errorf("writing %s would overwrite %s, which is being read; choose another name", path, input)
			}
		}
	}
	return nil
}

// Write lets write fill a draft beside path, and renames that into place if
// all went well. A device or a pipe is written directly.
func Write(path string, write func(io.Writer) error) error {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	old, statErr := os.Stat(path)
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
	draft, err := createDraft(path)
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
	if err := os.Rename(draft.Name(), path); err != nil {
		return cannotWrite(path, err)
	}
	return nil
}

func cannotWrite(path string, err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

var (
	drafts       sync.Map // the names of the files being written
	watchSignals sync.Once
)

func createDraft(path string) (*os.File, error) {
	watchSignals.Do(func() {
		signals := make(chan os.Signal, 1)
		signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
		go func() {
			number, _ := (<-signals).(syscall.Signal)
			DiscardDrafts()
			os.Exit(128 + int(number))
		}()
	})
	for attempt := 0; ; attempt++ {
		name := filepath.Join(filepath.Dir(path), fmt.Sprintf(".workbench-%d-%d", os.Getpid(), attempt))
		f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err == nil {
			drafts.Store(name, name)
		}
		if !errors.Is(err, fs.ErrExist) {
			return f, err
		}
	}
}

func discard(name string) {
	_ = os.Remove(name) // gone already if it was renamed
	drafts.Delete(name)
}

// DiscardDrafts removes the files that are half written. Call it before an abrupt exit.
func DiscardDrafts() {
	for name := range drafts.Range {
		discard(fmt.Sprint(name))
	}
}
