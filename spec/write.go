package spec

import (
	"errors"
	"io"
)

// Write writes s as YAML that reads back as the same spec.
func Write(w io.Writer, s *Spec) error { return errors.New("not built yet") }
