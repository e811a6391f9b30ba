package jflap

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
	"example.com/workbench/spec/internal/foreign/foreigntest"
)

func read(text string) (*spec.Spec, error) { return Read(spec.Source{Name: "f.jff", Text: text}) }

func structure(kind, body string) string {
	return "<structure><type>" + kind + "</type>\n" + body + "</structure>"
}

// twoStates is an old-style file with states 7, which is initial, and 3, which is final.
func twoStates(kind string, transitions ...string) string {
	body := `<state id="3" name="q"><final/><output>B</output></state><state id="7" name="q"><initial/><output>A</output></state>`
	for _, t := range transitions {
		body += "\n<transition>"
		for i, text := range strings.Split(t, "/") {
			body += field([]string{"from", "to", "read", "transout", "pop", "push"}[i], text)
		}
		body += "</transition>"
	}
	return structure(kind, body)
}

func expression(text string) string { return structure("re", field("expression", text)) }

func productions(rules ...string) string {
	body := ""
	for _, rule := range rules {
		left, right, _ := strings.Cut(rule, "/")
		body += "<production>" + field("left", left) + field("right", right) + "</production>\n"
	}
	return structure("grammar", body)
}

var machines = []struct {
	text    string
	outputs map[string]string // ? where it rejects
}{
	{twoStates("fa", "7/3/a,b", "7/3/[1-3]", "3/3/<"), map[string]string{"a,b<": "", "2": "", "a": "?", "4": "?", "[": "?"}},
	{twoStates("fa", "7/3/[a-cx-z]", "7/3/[9-0]"), map[string]string{"b": "", "y": "?", "9": "?"}},
	{twoStates("pda", "7/7/a//Z/ABZ", "7/3/[a-z]//AB/"), map[string]string{"a[a-z]": "", "ab": "?", "[a-z]": "?"}},
	{twoStates("mealy", "7/3/ab/xy"), map[string]string{"": "", "ab": "xy", "a": "?"}},
	{twoStates("moore", "7/3/0", "3/7/1"), map[string]string{"": "A", "0": "AB", "01": "ABA", "1": "?"}},
}

func TestMachinesMeanWhatTheyDoInJFLAP(t *testing.T) {
	for _, c := range machines {
		s, err := read(c.text)
		if err != nil {
			t.Fatal(err)
		}
		again, _ := rewritten(t, s)
		for input, want := range c.outputs {
			for _, m := range []*machine.Machine{s.Machine, again.Machine} {
				if got := foreigntest.Outputs(m, input); want == "?" && got != nil || want != "?" && !slices.Equal(got, []string{want}) {
					t.Errorf("%q gives %q, want %q, in\n%s", input, got, want, c.text)
				}
			}
		}
	}
}

func rewritten(t *testing.T, s *spec.Spec) (*spec.Spec, string) {
	t.Helper()
	var file strings.Builder
	if _, err := Write(&file, s); err != nil {
		t.Fatal(err)
	}
	again, err := read(file.String())
	if err != nil {
		t.Fatalf("%v, in\n%s", err, &file)
	}
	return again, file.String()
}

func TestWrittenMachinesReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	input := alphabet.Alphabet{
		alphabet.Literal("a"), alphabet.Literal("["), alphabet.Literal("<[b"),
		alphabet.OfClass(alphabet.NewClass(alphabet.Range{Lo: 'a', Hi: 'b'}, alphabet.Range{Lo: '[', Hi: '['})),
	}
	for i := range 150 {
		s := foreigntest.Random(random, []spec.Kind{spec.FA, spec.PDA, spec.FST}[i%3], input)
		if s.Kind == spec.FST {
			s.Machine.Final = slices.Repeat([]bool{true}, len(s.Machine.States))
		}
		again, file := rewritten(t, s)
		for _, word := range foreigntest.Words("ab[<", 4) {
			if got, want := foreigntest.Outputs(again.Machine, word), foreigntest.Outputs(s.Machine, word); !slices.Equal(got, want) {
				t.Fatalf("%q gives %q, want %q, in\n%s", word, got, want, file)
			}
		}
	}
}

func TestStatesHavePlacesOfTheirOwn(t *testing.T) {
	for _, count := range []int{1, 9, 500} {
		d := &diagram{states: make([]state, count)}
		for i := range count {
			d.transitions = append(d.transitions, transition{from: i, to: (2*i + 1) % count, read: "a"})
		}
		places := d.places()
		for i, p := range places {
			for _, q := range places[:i] {
				if p.Distance(q) < 50 || min(p.X, p.Y, q.X, q.Y) < 40 {
					t.Fatalf("%d states: %v and %v", count, p, q)
				}
			}
		}
	}
}

func ruleStrings(g *grammar.Grammar) string {
	var rules []string
	for i := range g.Rules {
		rules = append(rules, g.RuleString(i))
	}
	return strings.Join(rules, "; ")
}

func TestGrammars(t *testing.T) {
	s, err := read(productions("E/aEb", "E/X", "E/X", "S/"))
	if err != nil || ruleStrings(s.Grammar) != "E -> a E b; E -> X; S -> ε" || len(s.Grammar.Nonterminals) != 3 || s.Grammar.Name(s.Grammar.Start) != "E" {
		t.Fatalf("read as %v, %v", s, err)
	}
	g := *s.Grammar
	g.Nonterminals, g.Terminals, g.Start = []string{"E'", "E", "语句"}, alphabet.Alphabet{alphabet.Literal("id"), alphabet.Literal("&")}, grammar.N(2)
	again, _ := rewritten(t, &spec.Spec{Kind: spec.Grammar, Grammar: &g})
	if got, want := ruleStrings(again.Grammar), "B -> ε; A -> i d A &; A -> E"; got != want {
		t.Errorf("written as %s, want %s", got, want)
	}
}

func TestExpressionsBecomePatterns(t *testing.T) {
	for text, want := range map[string]string{"(a+bb)**(!+c?)": `(a|bb)*(ε|c\?)`, "λ+ε.": `ε|\ε\.`, "a |": `a[ ]\|`} {
		if s, err := read(expression(text)); err != nil || s.Pattern.Text != want {
			t.Errorf("%s: got %v, %v, want %s", text, s, err, want)
		}
	}
}

// randomExpression returns an expression, and the same for Go's regexp.
func randomExpression(random *rand.Rand, depth int) (*automaton.Expr, string) {
	if depth == 0 {
		text := []string{"a", "b", "ab", ""}[random.IntN(4)]
		return automaton.Text(text), text
	}
	a, p := randomExpression(random, depth-1)
	b, q := randomExpression(random, random.IntN(depth))
	switch least := random.IntN(3); random.IntN(4) {
	case 0:
		return &automaton.Expr{Op: automaton.Union, Parts: []*automaton.Expr{a, b}}, "(" + p + "|" + q + ")"
	case 1:
		return &automaton.Expr{Op: automaton.Repeat, Parts: []*automaton.Expr{a}, Min: least, Max: 2}, fmt.Sprintf("(%s){%d,2}", p, least)
	case 2:
		return &automaton.Expr{Op: automaton.Repeat, Parts: []*automaton.Expr{a}, Min: least, Max: automaton.Unbounded}, fmt.Sprintf("(%s){%d,}", p, least)
	}
	return &automaton.Expr{Op: automaton.Concat, Parts: []*automaton.Expr{a, b}}, p + q
}

func TestWrittenExpressionsReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	besideASymbol := regexp.MustCompile(`[^(+>]!|![^)+<]`) // which JFLAP refuses
	for range 150 {
		e, pattern := randomExpression(random, 3)
		var file strings.Builder
		if written, err := WriteExpression(&file, e); !written || err != nil || besideASymbol.MatchString(file.String()) {
			t.Fatalf("%s: %v, %v, %s", pattern, written, err, &file)
		}
		s, err := read(file.String())
		if err != nil {
			t.Fatal(err)
		}
		want, got := regexp.MustCompile("^"+pattern+"$"), regexp.MustCompile("^("+strings.ReplaceAll(s.Pattern.Text, "ε", "()")+")$")
		for _, word := range foreigntest.Words("ab", 6) {
			if got.MatchString(word) != want.MatchString(word) {
				t.Fatalf("%s and %s differ on %q", want, got, word)
			}
		}
	}
	for _, e := range []*automaton.Expr{{Op: automaton.Union}, automaton.Text("a+")} {
		if written, _ := WriteExpression(new(strings.Builder), e); written {
			t.Errorf("JFLAP cannot express %v", e)
		}
	}
}

func withEntities(entities, text string) string {
	return "<!DOCTYPE structure [" + entities + "]>" + structure("re", "<expression>"+text+"</expression>")
}

var messages = map[string]string{
	twoStates("fa", "7/3/a,b"):                         "3:43: warning: to JFLAP the label \"a,b\" is one string",
	twoStates("fa", "7/3/λ"):                           "leave the field empty",
	twoStates("fa", "7/q/a"):                           "3:31: the <to> of this transition",
	structure("fa", `<state id="0"/>`):                 "no initial state",
	structure("fa", `<state id="0"/><state id="00"/>`): "id of its own",
	structure("turing", ""):                            "Turing machine",
	structure("lsystem", ""):                           "L-system",
	`<structure mode="Default mode" type="fsa"/>`:      "JFLAP 8",
	"<html/>":                   "not a JFLAP file",
	"S -> a":                    "not a JFLAP file",
	"<structure><type>fa":       "ends too soon",
	productions("S/aS", "aS/b"): "3:19: the grammar is not context-free",
	productions("S/a|b"):        "the | in",
	expression("a+"):            "2:14: an operand is missing",
	expression("(a"):            "never closed",
	expression("a)"):            "closes nothing",
	expression(""):              "is empty",
	withEntities(`<!ENTITY x SYSTEM "f">`, "&x;"): "only XML entities that stand for plain text",
	withEntities(`<!ENTITY x "&x;">`, "&x;"):      "not declared before it",
}

func TestMessages(t *testing.T) {
	for text, want := range messages {
		if got := foreigntest.Messages(read(text)); !strings.Contains(got, want) {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestLimits(t *testing.T) {
	entities := `<!ENTITY x0 "a&#98;">`
	if s, err := read(withEntities(entities+`<!ENTITY y '&x0;+&x0;'>`, "&y;*")); err != nil || s.Pattern.Text != "ab|ab*" {
		t.Errorf("got %v, %v", s, err)
	}
	for i := range 40 {
		entities += fmt.Sprintf(`<!ENTITY x%d "&x%d;&x%[2]d;">`, i+1, i)
	}
	nested := func(depth int) string {
		return expression(strings.Repeat("(", depth) + "a" + strings.Repeat(")", depth))
	}
	if _, err := read(nested(limit.Nesting)); err != nil {
		t.Error(err)
	}
	for _, text := range []string{
		withEntities(entities, "&x40;"), nested(limit.Nesting + 1),
		withEntities(`<!ENTITY x "`+strings.Repeat("a", 1e5)+`">`, strings.Repeat("&x;", 1e5)),
	} {
		if _, err := read(text); !limit.Reached(err) {
			t.Errorf("%.60s: %v", text, err)
		}
	}
}

func TestWhatCannotBeWrittenIsRefused(t *testing.T) {
	reading := func(kind spec.Kind, input ...alphabet.Terminal) *spec.Spec {
		return &spec.Spec{Kind: kind, Machine: &machine.Machine{States: []string{"p"}, Final: []bool{false}, Input: input, Moves: []machine.Move{{Read: []int32{0}}}}}
	}
	a := alphabet.Literal("a")
	for want, s := range map[string]*spec.Spec{
		"no patterns":    reading(spec.FA, alphabet.Terminal{Name: "id", Pattern: "[a-z]+"}),
		"could not tell": reading(spec.FA, alphabet.Literal("<"), alphabet.Literal("<="), alphabet.Literal("=")),
		"of the class":   reading(spec.FA, alphabet.OfClass(alphabet.NewClass(alphabet.Range{Lo: '*', Hi: '*'}).Complement())),
		"p is not final": reading(spec.FST, a),
		"nothing like":   reading(spec.PDT, a),
		"capital":        {Kind: spec.Grammar, Grammar: &grammar.Grammar{Nonterminals: []string{"S"}, Start: grammar.N(0), Terminals: alphabet.Alphabet{alphabet.Literal("Id")}}},
		"no precedence":  {Kind: spec.Grammar, Grammar: &grammar.Grammar{Nonterminals: []string{"S"}, Start: grammar.N(0), Precedence: []grammar.Level{{}}}},
	} {
		var file strings.Builder
		if _, err := Write(&file, s); err == nil || !strings.Contains(err.Error(), want) || file.Len() > 0 {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range machines {
		f.Add(c.text)
	}
	f.Add(expression("(a+!)*.[ ε（"))
	for text := range messages {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		s, err := read(strings.ToValidUTF8(text, "?"))
		if err != nil {
			return
		}
		foreigntest.CheckYAML(t, s)
		if s.Kind == spec.Regex {
			if _, err := (automaton.Syntax{}).Parse(s.Pattern.Text); err != nil && !limit.Reached(err) {
				t.Fatalf("the pattern %q: %v", s.Pattern.Text, err)
			}
			return
		}
		var file strings.Builder
		if _, err := Write(&file, s); err != nil {
			return
		}
		if again, err := read(file.String()); err != nil || again.Kind != s.Kind {
			t.Fatalf("%s does not read back: %v", &file, err)
		}
	})
}
