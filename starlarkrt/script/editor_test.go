package script

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// typeAt returns the statements that a sitting at the REPL makes of some keys, and what its screen got.
func typeAt(t *testing.T, keys string) (statements []string, screen string) {
	t.Helper()
	in, keyboard, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	out, err := os.Create(filepath.Join(t.TempDir(), "screen"))
	if err != nil {
		t.Fatal(err)
	}
	if _, err := keyboard.WriteString(keys); errors.Join(err, keyboard.Close()) != nil {
		t.Fatal("cannot type", err)
	}
	r := newREPL(Options{})
	r.interactive, r.readLine = true, newEditor(in, out, "", r.complete).edit
	for {
		text, err := r.readStatement()
		if errors.Is(err, io.EOF) {
			break
		} else if err == nil {
			statements = append(statements, strings.TrimSuffix(text, "\n"))
		} else if !errors.Is(err, errAbandoned) {
			t.Fatal(err)
		}
	}
	shown, err := os.ReadFile(out.Name())
	if err := errors.Join(err, in.Close(), out.Close()); err != nil {
		t.Fatal(err)
	}
	return statements, string(shown)
}

func TestLineEditing(t *testing.T) {
	const up, down, left, home, backspace = "\x1b[A", "\x1b[B", "\x1b[D", "\x01", "\x7f"
	for keys, want := range map[string][]string{
		"1+3" + left + "2*" + home + "-\r":                {"-1+2*3"},
		"'文法x" + backspace + backspace + "'\r":            {"'文'"},
		"a\rb\r" + up + up + "\r" + up + up + down + "\r": {"a", "b", "a", "a"},
		"wb.op\t('example:shun\t')\r":                     {"wb.open('example:shunting-yard')"},
		"'ε'+wb.op()" + left + left + "\t\r":              {"'ε'+wb.open()"},
		"if x:\r\ty\r\rz\r":                               {"if x:\n    y", "z"},
		"a\rhalf" + left + "\x03" + up + "\r":             {"a", "a"},
		"ab cd ef\x17\x1bb\x1b[3~\x05!\r\n":               {"ab d !"},
		"a\rb" + up + down + "c\r":                        {"a", "bc"},
		"f(1,\r\x03b\r":                                   {"b"},
		"a\r\x04":                                         {"a"},
	} {
		if got, _ := typeAt(t, keys); !slices.Equal(got, want) {
			t.Errorf("%q gives %q, want %q", keys, got, want)
		}
	}
}

func TestTabListsTheChoices(t *testing.T) {
	if got, screen := typeAt(t, "wb.c\t\tp\t\r"); !slices.Equal(got, []string{"wb.compose"}) || !strings.Contains(screen, "combine compose") {
		t.Errorf("got %q, on the screen %q", got, screen)
	}
}

func TestWideCharactersTakeTwoColumns(t *testing.T) {
	const line, width = ">>> 文法文ab", 7
	for before, want := range map[string][2]int{">>> ": {0, 4}, ">>> 文": {1, 0}, ">>> 文法": {1, 2}, ">>> 文法文a": {1, 5}, line: {1, 6}} {
		if row, column := cellOf(line, len(before), width); [2]int{row, column} != want {
			t.Errorf("after %q the cursor is in row %d, column %d; want %v", before, row, column, want)
		}
	}
	if row, column := cellOf(line, len(line), 6); row != 2 || column != 0 {
		t.Errorf("after a full row the cursor is in row %d, column %d", row, column)
	}
}
