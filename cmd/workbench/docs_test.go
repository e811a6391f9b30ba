package main

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the output of the manual's examples where it differs")

// TestDocs runs the examples of the README and the manual, each page in a
// folder of its own. A fence with file=NAME is saved under that name. In a
// console fence each line that starts with $ is run, and what it prints must
// be the lines below it, where ... stands for any lines.
func TestDocs(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the examples need sh")
	}
	pages, err := filepath.Glob("../../docs/*.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, page := range append(pages, "../../README.md") {
		t.Run(strings.TrimSuffix(filepath.Base(page), ".md"), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			checkLinks(t, page, string(text))
			if actual := runPage(t, string(text)); *update && actual != string(text) {
				if err := os.WriteFile(page, []byte(actual), 0o666); err != nil {
					t.Fatal(err)
				}
			}
		})
	}
}

func checkLinks(t *testing.T, page, text string) {
	prose := regexp.MustCompile("(?s)```.*?```|`[^`\n]*`").ReplaceAllString(text, "")
	for _, link := range regexp.MustCompile(`\]\(([^)#:]+)(#[^)]*)?\)`).FindAllStringSubmatch(prose, -1) {
		if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
			t.Errorf("a link leads nowhere: %v", err)
		}
	}
}

// runPage returns the page with the output that its commands really have.
func runPage(t *testing.T, text string) string {
	folder := t.TempDir()
	fence := regexp.MustCompile("(?ms)^```(\\w*)(?: file=(\\S+))?\n(.*?)^```$")
	return fence.ReplaceAllStringFunc(text, func(block string) string {
		parts := fence.FindStringSubmatch(block)
		language, file, body := parts[1], parts[2], parts[3]
		if file != "" {
			path := filepath.Join(folder, file)
			if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
				t.Fatal(err)
			}
			if err := os.WriteFile(path, []byte(body), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if language != "console" {
			return block
		}
		actual := "```console\n"
		for _, example := range regexp.MustCompile(`(?m)^\$ `).Split(body, -1)[1:] {
			command, shown, _ := strings.Cut(example, "\n")
			actual += "$ " + command + "\n" + runExample(t, folder, command, shown)
		}
		return actual + "```"
	})
}

func runExample(t *testing.T, folder, command, shown string) string {
	cmd := exec.Command("sh", "-c", command)
	cmd.Dir = folder
	printed, _ := cmd.CombinedOutput() // an example may show a failure
	trim := regexp.MustCompile(`(?m)[ \t]+$`)
	got := trim.ReplaceAllString(string(printed), "")
	pattern := regexp.QuoteMeta(strings.TrimRight(trim.ReplaceAllString(shown, ""), "\n") + "\n")
	pattern = regexp.MustCompile(`(?m)^\s*\\\.\\\.\\\.\n`).ReplaceAllLiteralString(pattern, `(?:.*\n)*`)
	if regexp.MustCompile(`\A` + pattern + `\z`).MatchString(strings.TrimRight(got, "\n") + "\n") {
		return shown
	}
	if !*update {
		t.Errorf("$ %s\nprints\n%s\nand the page shows\n%s", command, got, shown)
	}
	return got
}
