package engine

import (
	"flag"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/workbench/examples"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/picture"
	"example.com/workbench/internal/randomspec"
	"example.com/workbench/internal/report"
	"example.com/workbench/spec"
)

var reportSeeds = flag.Int("reports", 4, "how many seeds of random specs to report on")

// forEachExample runs a test on each built-in spec.
func forEachExample(t *testing.T, test func(*testing.T, *Model)) {
	for _, example := range examples.All() {
		if strings.HasSuffix(example.File, ".yaml") {
			t.Run(example.Name, func(t *testing.T) {
				t.Parallel()
				m, err := Open("example:"+example.Name, OpenOptions{Limits: limit.Default()})
				if err != nil {
					t.Fatal(err)
				}
				test(t, m)
			})
		}
	}
}

func TestEveryPictureOfEveryExample(t *testing.T) {
	forEachExample(t, func(t *testing.T, m *Model) {
		for _, p := range painters() {
			options := DrawOptions{Picture: p.name}
			accepted := slices.IndexFunc(m.Spec.Tests, func(test spec.Test) bool { return !test.Reject })
			if p.input != noInput && accepted >= 0 {
				options.Input = &m.Spec.Tests[accepted].Input
			}
			drawn, err := m.Draw(options)
			applies := slices.Contains(p.kinds, m.Spec.Kind) && (p.input != needsInput || accepted >= 0) &&
				(p.name != "built" || strings.Contains(m.Spec.Source.Text, "dag(") || strings.Contains(m.Spec.Source.Text, "node("))
			if applies != (err == nil) || applies && (len(drawn.Edges) == 0 || drawn.Write(io.Discard, "dot") != nil) {
				t.Errorf("%s: %v", p.name, err)
			}
		}
	})
}

// leavesUnder joins the terminals of the tree under a node of a picture.
func leavesUnder(p *picture.Picture, node int) (text string) {
	if p.Nodes[node].Tone == picture.Accent {
		return p.Nodes[node].Lines[0]
	}
	for _, e := range p.Edges {
		if e.From == node {
			text += leavesUnder(p, e.To)
		}
	}
	return text
}

func TestTreesSpellTheInputAndWhatRunPrints(t *testing.T) {
	compared := 0
	for seed := range uint64(150) {
		scheme := randomspec.Scheme(rand.New(rand.NewPCG(seed, 7)))
		m, err := New(&spec.Spec{Kind: spec.SDTS, Grammar: scheme.Grammar, Outputs: scheme.Outputs}, limit.Default())
		if err != nil {
			t.Fatal(err)
		}
		plan, err := m.Plan(RunOptions{})
		if err != nil {
			t.Fatal(err)
		}
		for _, word := range randomspec.Words(3) {
			result := plan.NewRunner().Run([]byte(word))
			p, err := m.Draw(DrawOptions{Input: &word})
			if result.Accepted != (err == nil) {
				t.Fatalf("seed %d, %q: accepted is %v, but %v", seed, word, result.Accepted, err)
			}
			if err == nil {
				compared++
				output := slices.IndexFunc(p.Nodes, func(n picture.Node) bool { return n.Lines[0] == "output" })
				if in, out := leavesUnder(p, 0), leavesUnder(p, output); in != word || out != result.Outputs[0] {
					t.Fatalf("seed %d: the trees spell %q and %q, want %q and %q", seed, in, out, word, result.Outputs[0])
				}
			}
		}
	}
	if compared < 100 {
		t.Errorf("only %d inputs were accepted", compared)
	}
}

func TestDiagramHasEachMoveOnce(t *testing.T) {
	for seed := range uint64(100) {
		machine := randomspec.Machine(rand.New(rand.NewPCG(seed, 7)), true)
		m, err := New(&spec.Spec{Kind: spec.PDT, Machine: machine}, limit.Default())
		if err != nil {
			t.Fatal(err)
		}
		p, err := m.Draw(DrawOptions{})
		if err != nil {
			t.Fatal(err)
		}
		labels := 0
		for _, e := range p.Edges {
			labels += len(e.Label)
			for _, i := range e.Moves {
				if move := machine.Moves[i]; int(move.From) != e.From || int(move.To) != e.To {
					t.Fatalf("seed %d: move %d is on the wrong arrow", seed, i)
				}
			}
		}
		if labels != len(machine.Moves) {
			t.Fatalf("seed %d: %d labels for %d moves", seed, labels, len(machine.Moves))
		}
	}
}

// Random specs have empty languages, cycles and symbols without rules.
func TestReportsOfRandomSpecs(t *testing.T) {
	for seed := range uint64(*reportSeeds) {
		r := rand.New(rand.NewPCG(seed, 8))
		scheme := randomspec.Scheme(r)
		for _, s := range []*spec.Spec{
			{Kind: spec.Grammar, Grammar: randomspec.Grammar(r)}, {Kind: spec.SDTS, Grammar: scheme.Grammar, Outputs: scheme.Outputs},
			{Kind: spec.FST, Machine: randomspec.Machine(r, false)}, {Kind: spec.PDT, Machine: randomspec.Machine(r, true)},
		} {
			m, err := New(s, limit.Default())
			if err != nil {
				t.Fatal(err)
			}
			var text strings.Builder
			page, err := m.Report([]string{"", "a", "ab"}, Method{})
			if err == nil {
				err = page.Write(&text, "html")
			}
			if err != nil || strings.Count(text.String(), `class="stepper"`) != 3 || strings.Contains(text.String(), "NaN") {
				t.Fatalf("seed %d, %s: %v\n%s", seed, s.Kind, err, &text)
			}
		}
	}
}

func TestReportOfEveryExample(t *testing.T) {
	forEachExample(t, func(t *testing.T, m *Model) {
		page, err := m.Report(nil, Method{})
		if err != nil {
			t.Fatal(err)
		}
		traces := 0
		for _, section := range page.Sections {
			if len(section.Blocks) == 0 {
				t.Errorf("the section %s is empty", section.Title)
			}
			for _, block := range section.Blocks {
				if trace, ok := block.(report.Trace); ok {
					if traces++; len(trace.Steps) != len(trace.Rows) {
						t.Errorf("%s: %d steps for %d rows", section.Title, len(trace.Steps), len(trace.Rows))
					}
				}
			}
		}
		if traces == 0 && len(m.Spec.Tests) > 0 {
			t.Error("there is no trace")
		}
	})
}
