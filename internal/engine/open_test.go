package engine

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
)

func TestFormatGoesByExtensionOrContent(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       fileFormat
	}{
		{"A.JFF", "S -> a", jflapFormat},
		{"a.Y", "", yaccFormat},
		{"a.yml", "S -> a", yamlFormat},
		{"a.txt", "# a comment\nKind： grammar\n", yamlFormat},
		{"", `{"name": "x", "kind": "regex"}`, yamlFormat},
		{"", "kind: grammar\nrules: |\n  S -> %% | </structure>\n", yamlFormat},
		{"", "<?xml version=\"1.0\"?><structure>", jflapFormat},
		{"", "<!--JFLAP--><structure></structure>", jflapFormat},
		{"", "<structure> ::= <bit>\n", rulesFormat},
		{"", "/* C */\n%%\nrules: 'a';", yaccFormat},
		{"", "%token a %% s: a", yaccFormat},
		{"a.txt", "0\t1\ta\tb\n1\n", attFormat},
		{"", "0 Infinity\n", attFormat},
		{"", "1. S -> a\n", rulesFormat},
		{"", "1 S -> a\n", rulesFormat},
		{"a.bnf", "pattern ::= a\nrules ：：= b", rulesFormat},
	} {
		if got := formatOf(spec.Source{Name: c.name, Text: c.text}); got != c.want {
			t.Errorf("%s %q: format %d, want %d", c.name, c.text, got, c.want)
		}
	}
}

// An endless pipe counts the bytes that were asked of it.
type endlessPipe struct{ read int }

func (p *endlessPipe) Read(buffer []byte) (int, error) {
	p.read += len(buffer)
	return len(buffer), nil
}

func TestTheSizeLimitNeedsLittleReading(t *testing.T) {
	pipe := &endlessPipe{}
	if _, err := Open("-", OpenOptions{Stdin: pipe}); !limit.Reached(err) || pipe.read > limit.SpecBytes+1 {
		t.Errorf("after %d bytes: %v", pipe.read, err)
	}
	path := filepath.Join(t.TempDir(), "huge.y")
	if err := os.WriteFile(path, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(path, limit.SpecBytes+1); err != nil {
		t.Fatal(err)
	}
	if _, err := Open(path, OpenOptions{}); !limit.Reached(err) || !strings.Contains(err.Error(), "16 MB") {
		t.Error(err)
	}
}

func TestLatin1IsRefusedWhereItMatters(t *testing.T) {
	options := OpenOptions{Limits: limit.Default()}
	if _, err := Load("a.y", []byte("/* Fran\xe7ois */\n%%\ns: 'a' { f(\"\xe9\"); }"), options); err != nil {
		t.Error(err)
	}
	for name, text := range map[string]string{"a.y": "%%\ns: '\xe9'", "b.y": "%%\ns: caf\xe9", "a.txt": "S -> a\nS -> caf\xe9"} {
		if _, err := Load(name, []byte(text), options); err == nil || !strings.HasPrefix(err.Error(), name+":2:") || !strings.Contains(err.Error(), "UTF-8") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestASpecPastTheLimitOnStatesIsRefusedAsItLoads(t *testing.T) {
	for name, text := range map[string]string{
		"long.jff": "<structure><type>re</type><expression>" + strings.Repeat("a", limit.DefaultStates+1) + "</expression></structure>",
		"long.y":   "%%\ns: " + strings.Repeat("{}", 200_000),
	} {
		if _, err := Load(name, []byte(text), OpenOptions{Limits: limit.Default()}); !limit.Reached(err) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
