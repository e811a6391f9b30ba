package main

import (
	"context"
	"flag"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/limit"
)

var redraw = flag.Bool("redraw", false, "rewrite the picture under docs")

func openExample(t *testing.T, name string) *engine.Model {
	t.Helper()
	m, err := engine.Open("example:"+name, engine.OpenOptions{Limits: limit.Default()})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestSavedPictureIsCurrent(t *testing.T) {
	const path = "../../docs/trees.svg"
	var drawn strings.Builder
	p, err := openExample(t, "infix-to-postfix").Draw(engine.DrawOptions{Input: new("a+b*c")})
	if err == nil {
		err = p.Write(&drawn, "svg")
	}
	if err == nil && *redraw {
		err = os.WriteFile(path, []byte(drawn.String()), 0o644)
	}
	if err != nil {
		t.Fatal(err)
	}
	if saved, err := os.ReadFile(path); err != nil || strings.ReplaceAll(string(saved), "\r", "") != drawn.String() {
		t.Errorf("%s is out of date; run go test ./cmd/workbench -run SavedPicture -redraw", path)
	}
}

// TestReportInABrowser has testdata/reader.js use the page as a reader would, and say what it saw.
func TestReportInABrowser(t *testing.T) {
	chromium, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("Chromium is not installed")
	}
	t.Parallel()
	var page strings.Builder
	report, err := openExample(t, "shunting-yard").Report([]string{"a+a.", "<script>alert(1)</script>"}, engine.Method{})
	if err == nil {
		err = report.Write(&page, "html")
	}
	if err != nil {
		t.Fatal(err)
	}
	reader, err := os.ReadFile("testdata/reader.js")
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	path := filepath.Join(dir, "report.html")
	if err := os.WriteFile(path, []byte(page.String()+"<script>"+string(reader)+"</script>"), 0o600); err != nil {
		t.Fatal(err)
	}
	flags := strings.Fields(`--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
		--disable-component-update --disable-sync --window-size=1200,900 --dump-dom`)
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox") // Chromium does not start as root without it
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	dom, err := exec.CommandContext(ctx, chromium, append(flags, "--user-data-dir="+filepath.Join(dir, "profile"), "file://"+path)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	_, seen, _ := strings.Cut(string(dom), `<pre id="seen">`)
	seen, _, _ = strings.Cut(html.UnescapeString(seen), "</pre>")
	const want = `at first: row 0, rule none, state operand, arrow none
Next: row 1, rule (1), state operator, arrow a, ε → ε / a
ArrowRight: row 2, rule (3), state plus, arrow +, ε → ε
ArrowLeft: row 1, rule (1), state operator, arrow a, ε → ε / a
Last: row 7, rule (20), state end, arrow ε, Z → ε
past the end: row 7, rule (20), state end, arrow ε, Z → ε
a click on a row: row 2, rule (3), state plus, arrow +, ε → ε
Home: row 0, rule none, state operand, arrow none
scripts: 2
loaded from outside: 0
texts that touch: 0`
	if seen != want {
		t.Errorf("the reader saw:\n%s\nwant:\n%s", seen, want)
	}
}
