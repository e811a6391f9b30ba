// Package examples embeds the built-in specs and scripts, a folder per subject.
package examples

import (
	"embed"
	"io/fs"
	"path"
	"strings"
)

//go:embed */*
var files embed.FS

// An Example is one built-in spec or script.
type Example struct {
	Name    string // the file's name, without folder or extension
	Subject string // its folder
	File    string // the file's name
	Text    string
}

// All returns the examples, by subject and then by name.
func All() []Example {
	var all []Example
	for _, file := range paths() {
		all = append(all, read(file))
	}
	return all
}

// Find returns the example with the given name.
func Find(name string) (Example, bool) {
	for _, file := range paths() {
		if nameOf(file) == name {
			return read(file), true
		}
	}
	return Example{}, false
}

func paths() []string {
	found, _ := fs.Glob(files, "*/*") // fails only on a malformed pattern
	return found
}

func nameOf(file string) string { return strings.TrimSuffix(path.Base(file), path.Ext(file)) }

func read(file string) Example {
	text, _ := files.ReadFile(file) // the path came from the same embedded files
	return Example{Name: nameOf(file), Subject: path.Dir(file), File: path.Base(file), Text: string(text)}
}
