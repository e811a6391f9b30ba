package engine

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"example.com/workbench/formal/equiv"
)

func TestGradeKeepsEffortForFilesThatCanBeProved(t *testing.T) {
	table := operatorTable{[]string{"+-", "*/", "R^"}, "", "a"}
	reference, machine := shortSpec(t, table.scheme()), shortSpec(t, table.shuntingYard("accept: empty-stack"))
	if c := compared(t, reference, machine, 1); c.Verdict != equiv.Unknown {
		t.Fatalf("a brief comparison gives %s, so this pair tests nothing", c.Verdict)
	}
	texts := make([]string, 40, 41)
	for i := range texts {
		texts[i] = strings.Replace(reference.Spec.Source.Text, "( EA ) =>", "( EA ) => { None }", 1)
	}
	var paths []string
	for i, text := range append(texts, machine.Spec.Source.Text) {
		paths = append(paths, filepath.Join(t.TempDir(), fmt.Sprint(i, ".yaml")))
		if err := os.WriteFile(paths[i], []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	marks, err := Grade(reference, paths, GradeOptions{EquivOptions: EquivOptions{Timeout: time.Hour}, Jobs: 1})
	if err != nil {
		t.Fatal(err)
	}
	if first, last := marks[0], marks[len(texts)]; first.Verdict != equiv.Unknown || last.Verdict != equiv.Equivalent {
		t.Errorf("got %+v and %+v", first, last)
	}
}
