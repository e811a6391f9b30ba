package att

import (
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/machine"
	"example.com/workbench/spec"
	"example.com/workbench/spec/internal/foreign/foreigntest"
)

func read(text string) (*spec.Spec, error) { return Read(spec.Source{Name: "f.att", Text: text}) }

const copying = "0\t0\t" + identity + "\t" + identity + "\n0\t0\ta\tb\n0\t0\t+Pl\ts\n0\n"

var meanings = []struct {
	name, text string
	kind       spec.Kind
	outputs    map[string]string // ? where it rejects
}{
	{"the first line starts", "2 1 a\n1 0 <eps>\n0 2 b\n0\n", spec.FA, map[string]string{"a": "", "aba": "", "": "?", "b": "?"}},
	{"a final state first", "1\n0\t1\ta\tb\n", spec.FST, map[string]string{"": "", "a": "?"}},
	{"Infinity", "0\t1\ta\tx\n0\t2\tb\tx\tInfinity\n0\tInfinity\n1\t0.5\n2\n", spec.FST, map[string]string{"a": "x", "": "?", "b": "?"}},
	{"foma's spaces", "0\t1\t \ta\n1\t2\tb\t \n2\n", spec.FST, map[string]string{" b": "a "}},
	{"HFST's spaces", "0\t1\t@_SPACE_@\t@0@\t0.000000\n1\t2\t@0@\ta@_SPACE_@b\t0.000000\n2\t0.000000\n", spec.FST, map[string]string{" ": "a b"}},
	{"an editor's spaces", "0\t1\ta\tb  \n1\t2\tb\t   \n2  \n", spec.FST, map[string]string{"ab": "b "}},
	{"identity", copying, spec.FST, map[string]string{"ca语+Pl+": "cb语s+", "b": "?", "s": "?"}},
	{"foma's acceptor", "0\t1\ta\ta\n1\n--\n", spec.FA, map[string]string{"a": ""}},
	{"a weighted acceptor", "0\t1\ta\n1\t2\tb\t2\n2\n", spec.FA, map[string]string{"ab": ""}},
	{"nothing", "", spec.FA, map[string]string{"": "?"}},
}

func TestMeanings(t *testing.T) {
	for _, c := range meanings {
		s, err := read(c.text)
		if err != nil || s.Kind != c.kind {
			t.Fatalf("%s: %v, %v", c.name, s, err)
		}
		for input, want := range c.outputs {
			got := foreigntest.Outputs(s.Machine, input)
			if want == "?" && got != nil || want != "?" && !slices.Equal(got, []string{want}) {
				t.Errorf("%s: %q gives %q, want %q", c.name, input, got, want)
			}
		}
	}
}

func TestMessages(t *testing.T) {
	for text, want := range map[string]string{
		"0\t1\t" + unknown + "\ta\n":  "1:5: " + unknown,
		"0\t1\t" + identity + "\ta\n": "both sides",
		"0 1 @U.case.nom@ a\n":        "flag diacritics",
		"0 1 a\n1\n--\n0\n":           "3:1: this file holds several machines",
		"0 1 0 2\n1\n":                "warning: all labels are numbers",
		"0 1 a 0.5\n1\n":              "1:7: warning: the fourth column",
		"0 1 a b 2\n1 3\n":            "1:9: note: weights are dropped",
		"0 q a\n":                     "1:3: a state must be a number",
		"0 1 a b c\n":                 "1:9: a weight must be a number",
		"0 1 a b 1 2\n":               "more than five",
		"0\t1\t\t\t\t\n":              "empty labels",
		"0\t1\ta \tb\n1\n":            "includes a space",
	} {
		if got := foreigntest.Messages(read(text)); !strings.Contains(got, want) {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
	if got := foreigntest.Messages(read("0\t1\t0\t@0@\t0.000000\n1\t0.000000\n")); got != "" {
		t.Errorf("nothing is lost or doubtful, but: %s", got)
	}
}

// writtenMachines yields seeded machines that the format can express, with their files.
func writtenMachines(t *testing.T, count int) func(func(*spec.Spec, string) bool) {
	input := alphabet.Alphabet{
		alphabet.Literal("a"), alphabet.Literal(" "), alphabet.Literal("bc"),
		alphabet.OfClass(alphabet.NewClass(alphabet.Range{Lo: 'a', Hi: 'b'})),
		alphabet.OfClass(alphabet.NewClass(alphabet.Range{Lo: 'b', Hi: 'c'}).Complement()),
	}
	return func(yield func(*spec.Spec, string) bool) {
		random := rand.New(rand.NewPCG(1, 2))
		for i := 0; i < count; {
			s := foreigntest.Random(random, []spec.Kind{spec.FA, spec.FST}[i%2], input)
			var file strings.Builder
			if _, err := Write(&file, s); err != nil {
				if s.Kind == spec.FA || file.Len() > 0 {
					t.Fatal(err)
				}
			} else if i++; !yield(s, file.String()) {
				return
			}
		}
	}
}

// relation is what a spec does in foma, where an acceptor copies its input.
func relation(s *spec.Spec, input string) []string {
	outputs := foreigntest.Outputs(s.Machine, input)
	if s.Kind == spec.FA && outputs != nil {
		return []string{input}
	}
	return outputs
}

func TestWrittenMachinesReadBack(t *testing.T) {
	for s, file := range writtenMachines(t, 300) {
		again, err := read(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, input := range foreigntest.Words("abc xé", 3) {
			if got, want := relation(again, input), relation(s, input); !slices.Equal(got, want) {
				t.Fatalf("%q gives %q, want %q, in\n%s", input, got, want, file)
			}
		}
	}
}

func TestFomaReadsWhatIsWritten(t *testing.T) {
	if _, err := exec.LookPath("flookup"); err != nil {
		t.Skip("foma is not installed")
	}
	folder, inputs := t.TempDir(), foreigntest.Words("abc xé", 3)
	for s, file := range writtenMachines(t, 60) {
		if err := os.WriteFile(filepath.Join(folder, "m.att"), []byte(file), 0o600); err != nil {
			t.Fatal(err)
		}
		compile := exec.Command("foma", "-q", "-e", "read att m.att", "-e", "save stack m.bin", "-s")
		lookup := exec.Command("flookup", "-i", "m.bin")
		compile.Dir, lookup.Dir, lookup.Stdin = folder, folder, strings.NewReader(strings.Join(inputs, "\n")+"\n")
		if err := compile.Run(); err != nil {
			t.Fatalf("foma: %v, on\n%s", err, file)
		}
		answers, err := lookup.Output()
		if err != nil {
			t.Fatalf("flookup: %v, on\n%s", err, file)
		}
		found := map[string][]string{}
		for line := range strings.SplitSeq(string(answers), "\n") {
			if input, output, ok := strings.Cut(line, "\t"); ok && output != "+?" {
				found[input] = append(found[input], output)
			}
		}
		for _, input := range inputs {
			slices.Sort(found[input])
			if got, want := slices.Compact(found[input]), relation(s, input); !slices.Equal(got, want) {
				t.Fatalf("foma makes %q of %q, want %q, in\n%s", got, input, want, file)
			}
		}
	}
}

func TestWhatCannotBeWrittenIsRefused(t *testing.T) {
	wide := alphabet.OfClass(alphabet.NewClass(alphabet.Range{Lo: 'a', Hi: 'a'}).Complement())
	for want, c := range map[string]struct {
		read   alphabet.Terminal
		output alphabet.Output
	}{
		"is a pattern":       {read: alphabet.Terminal{Name: "id", Pattern: "[a-z]+"}},
		"without copying":    {read: wide},
		"twice":              {wide, alphabet.Output{alphabet.Copy(0), alphabet.Copy(0)}},
		"Starlark":           {alphabet.Literal("a"), alphabet.Output{{Kind: alphabet.ActionItem}}},
		"no way to write":    {read: alphabet.Literal("\n")},
		"meaning of its own": {read: alphabet.Literal("<eps>")},
	} {
		m := &machine.Machine{States: []string{"p"}, Final: []bool{true}, Input: alphabet.Alphabet{c.read}, Moves: []machine.Move{{Read: []int32{0}, Output: c.output}}}
		if _, err := Write(new(strings.Builder), &spec.Spec{Kind: spec.FST, Machine: m}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range meanings {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		s, err := read(strings.ToValidUTF8(text, "?"))
		if err != nil {
			return
		}
		foreigntest.CheckYAML(t, s)
		var file strings.Builder
		if _, err := Write(&file, s); err != nil {
			return
		}
		if again, err := read(file.String()); err != nil || len(again.Machine.Moves) < len(s.Machine.Moves) {
			t.Fatalf("%q does not read back: %v", file.String(), err)
		}
	})
}
