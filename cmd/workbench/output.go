package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"io"

	"example.com/workbench/internal/safefile"
	"example.com/workbench/internal/table"
)

// output calls write with the place where results go, buffered. A command calls it once.
func (a *app) output(write func(io.Writer) error) error {
	return a.stream(func(w io.Writer) error {
		buffered := bufio.NewWriterSize(w, 1<<16)
		err := write(buffered)
		if flushErr := buffered.Flush(); flushErr != nil {
			return flushErr
		}
		return err
	})
}

// stream is output without a buffer. The file of -o appears only if write
// finishes, which it has done if it returns nil or an exitStatus.
func (a *app) stream(write func(io.Writer) error) error {
	if a.outputPath == "" || a.outputPath == "-" {
		return write(a.stdout)
	}
	if err := safefile.Spares(a.outputPath, a.inputs); err != nil {
		return err
	}
	var status error
	err := safefile.Write(a.outputPath, func(w io.Writer) error {
		err := write(w)
		if _, finished := errors.AsType[exitStatus](err); finished {
			status, err = err, nil
		}
		if err != nil {
			return err
		}
		return safefile.Spares(a.outputPath, a.inputs) // a script names its files as it goes
	})
	if err != nil {
		return err
	}
	return status
}

// writeJSON writes a value on one line, with < and & left as they are.
func writeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// writeTables writes one table after another.
func writeTables(w io.Writer, tables []*table.Table, format table.Format) error {
	for i, t := range tables {
		if i > 0 && format != table.JSON {
			if _, err := io.WriteString(w, "\n"); err != nil {
				return err
			}
		}
		if err := t.Write(w, format, false); err != nil {
			return err
		}
	}
	return nil
}
