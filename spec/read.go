package spec

import "errors"

// Read reads a spec from YAML.
func Read(source Source) (*Spec, error) { return nil, errors.New("not built yet") }
