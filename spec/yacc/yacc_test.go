package yacc

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse/lr"
	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
	"example.com/workbench/spec/internal/foreign/foreigntest"
)

func read(text string) (*spec.Spec, error) { return Read(spec.Source{Name: "f.y", Text: text}) }

func ruleStrings(g *grammar.Grammar) string {
	var rules []string
	for i, rule := range g.Rules {
		rules = append(rules, strings.TrimSuffix(g.RuleString(i)+" %prec "+rule.Prec, " %prec "))
	}
	return strings.Join(rules, "; ")
}

var grammars = map[string]string{
	"%{ \"%}\" /* %} */ '\"' %}\n%union u { int a; }\n%type <std::map<int, f()->x>> s\n%%\ns: 'a'\n%%\n{ '": "s -> a",
	"%%\ns[x] /* c */ : s[y] 'a' {}[z] t\nt: ; | 'b' ; ; | %empty":                                          "$@1 -> ε; s -> s a $@1 t; t -> ε; t -> b; t -> ε",
	"%%\ns: <int>{} %?{ x } 'a' = {} %dprec 1 %merge <f>":                                                   "$@1 -> ε; $@2 -> ε; s -> $@1 $@2 a",
	"%token P 3 \"+\", Q \"-\" L _(\"end of line\")\n%%\ns: \"+\" P Q \"-\" \"end of line\"":                "s -> + + Q Q L",
	"%token a P \"a\"\n%%\ns: \"a\" 'a' error YYerror":                                                      "s -> P a error error",
	`%% s: '\101' '\x42' '\u03b1' '\'' "\"\\" '\351'`:                                                       `s -> A B α ' "\ é`,
	"%left \"*\"\n%token T \"*\"\n%%\ns: s s %prec T | s %prec U\n%left V;":                                 "s -> s s %prec *; s -> s",
	"%left 'a'\n%%\ns: 'a' %prec U":                                                                         "s -> a %prec U",
	"%no-default-prec\n%left 'a'\n%%\ns: 'a' | 'b'":                                                         "s -> a %prec NO_PRECEDENCE; s -> b",
	"%name-prefix=\"x\"\n%pure_parser\n%define api.pure full\n%%\n语句：\u00a0'a'｜语句；":                         "语句 -> a; 语句 -> 语句",
}

func TestGrammars(t *testing.T) {
	for text, want := range grammars {
		if s, err := read(text); err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := ruleStrings(s.Grammar); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestActionsEndWhereTheirLanguageSays(t *testing.T) {
	for _, code := range []string{
		`puts("}\"{"); c = '}'; d = '\''; e = '"'; /* } */`, "// } \\\n }\n", "if (a) <% b<<%c; }", "#error don't\n",
		`auto s = R"x(}")x"; n = 1'000; f('}');`, "s := `}\\`; r := '}'", "String s = \"\"\"\n }\" \"\"\";", `$<n>$ = @1.first; L'}';`,
	} {
		if s, err := read("%%\ns: 'a' { " + code + " } | 'b' ;"); err != nil || ruleStrings(s.Grammar) != "s -> a; s -> b" || len(s.Warnings) != 1 {
			t.Errorf("%s: %v, %v", code, s, err)
		}
	}
}

var messages = map[string]string{
	"s: 'a';":                          "1:1: the %% before the rules is missing",
	"%%\n":                             "no rules",
	"%%\ns: 'a' { f(;":                 "2:8: this action is never closed",
	"%{\n%%\ns: 'a'":                   "1:1: this prologue is never closed",
	"%%\ns: 'a /* ":                    "quoted text is never closed",
	"%%\nexpr: exp":                    "2:7: exp is not a token, and has no rules",
	"%token s\n%%\nt: s; s: 'a'":       "3:7: s is a token",
	"%lefft 'a'\n%%\ns: 'a'":           "did you mean %left?",
	"%left 'a'\n%right 'a'\n%%\ns: s":  "2:8: a has a precedence already",
	"%%\ns: s + s":                     "2:6: expected a symbol",
	"%%\ns: 'a' %empty":                "not empty",
	"%start t\n%%\ns: 'a'":             "start symbol t has no rules",
	"%token a\n%%\ns: a 'a'":           "two different tokens",
	"%token END 0\n%%\ns: END":         "ordinary terminal",
	"%define lr.type ielr\n%%\ns: 'a'": "lr.type ielr is not followed",
	"%%\ns: '\uFFFD' /* \uFFFD */":     "2:4: this literal has a byte that is not UTF-8",
}

func TestMessages(t *testing.T) {
	for text, want := range messages {
		if got := foreigntest.Messages(read(text)); !strings.Contains(got, want) {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func written(t *testing.T, s *spec.Spec) string {
	t.Helper()
	var file strings.Builder
	if _, err := Write(&file, s); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

// counts are the states, the shift/reduce and the reduce/reduce conflicts.
type counts [3]int

func ourCounts(t *testing.T, g *grammar.Grammar) counts {
	t.Helper()
	table, err := lr.Build(g, lr.LALR, limit.DefaultStates)
	if err != nil {
		t.Fatal(err)
	}
	shiftReduce, reduceReduce := table.Counts()
	return counts{table.States(), shiftReduce, reduceReduce}
}

// bisonCounts leaves out Bison's state for the end marker.
func bisonCounts(t *testing.T, text string) counts {
	t.Helper()
	if _, err := exec.LookPath("bison"); err != nil {
		t.Skip("Bison is not installed")
	}
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "g.y"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	bison := exec.Command("bison", "-Wnone", "-v", "g.y")
	bison.Dir, bison.Env = folder, append(os.Environ(), "LC_ALL=C")
	if said, err := bison.CombinedOutput(); err != nil {
		t.Fatalf("Bison refuses\n%s\n%s", text, said)
	}
	report, err := os.ReadFile(filepath.Join(folder, "g.output"))
	if err != nil {
		t.Fatal(err)
	}
	found := counts{len(regexp.MustCompile(`(?m)^State \d+$`).FindAll(report, -1)) - 1}
	for i, kind := range []string{"shift", "reduce"} {
		for _, match := range regexp.MustCompile(`(?m)^State \d+ conflicts:.*?(\d+) `+kind+`/reduce`).FindAllSubmatch(report, -1) {
			n, _ := strconv.Atoi(string(match[1]))
			found[i+1] += n
		}
	}
	return found
}

func randomFile(random *rand.Rand) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	text := "%token P \"+\" N\n" + pick("", "", "", "%no-default-prec\n")
	ranked := []string{pick("P", `"+"`), "'*'", "N", "U"}
	for _, i := range random.Perm(4)[:random.IntN(5)] {
		text += pick(associativities[:]...) + " " + ranked[i] + "\n"
	}
	text += "%%\ns: N\n"
	for _, left := range []string{"s", "s", "s", "a", "a", "b"} {
		text += left + ":"
		for range random.IntN(5) {
			text += " " + pick("s", "s", "a", "b", "P", `"+"`, "'*'", "N", "error", "{ }")
		}
		text += pick("", "", "", "", " %prec U", " %prec '*'") + pick("\n", ";\n")
	}
	return text
}

// WORKBENCH_YACC_FILES sets how many files are tried.
func TestCountsAreBisons(t *testing.T) {
	files, err := strconv.Atoi(os.Getenv("WORKBENCH_YACC_FILES"))
	if err != nil {
		files = 12
	}
	random := rand.New(rand.NewPCG(7, 8))
	for range files {
		text := randomFile(random)
		s, err := read(text)
		if err != nil {
			t.Fatal(err)
		}
		want := bisonCounts(t, text)
		if got, again := ourCounts(t, s.Grammar), bisonCounts(t, written(t, s)); got != want || again != want {
			t.Errorf("Bison counts %v; read, it has %v, and written again, %v:\n%s", want, got, again, text)
		}
	}
}

func TestAwkwardNamesAreWritten(t *testing.T) {
	terminals := []string{"if", "E", ":=", "×", "'", `"\`, "\n", "a b", "YYEOF", "*/", "9x", "error", "id"}
	g := &grammar.Grammar{Nonterminals: []string{"E", "E'", "E_prime", "error", "语句", "<a */ b>"}, Start: grammar.N(0)}
	g.Precedence = []grammar.Level{{Names: []string{"×", "负"}}}
	for i, name := range terminals {
		g.Terminals = append(g.Terminals, alphabet.Literal(name))
		g.Rules = append(g.Rules, grammar.Rule{Left: grammar.N(i % 5), Right: []grammar.Symbol{grammar.T(i), grammar.N((i + 1) % 6)}, Prec: "负"})
	}
	g.Rules = append(g.Rules, grammar.Rule{Left: grammar.N(0)})
	g.Terminals[len(terminals)-1].Pattern = "a*/"
	text := written(t, &spec.Spec{Kind: spec.Grammar, Name: "*/ %%", Grammar: g})
	again, err := read(text)
	if err != nil || !slices.Equal(again.Grammar.Terminals.Names(), terminals) {
		t.Fatalf("%v, %v, in\n%s", again, err, text)
	}
	if got, want := bisonCounts(t, text), ourCounts(t, g); got != want {
		t.Errorf("Bison counts %v, want %v, in\n%s", got, want, text)
	}
}

func FuzzRead(f *testing.F) {
	for _, seeds := range []map[string]string{grammars, messages} {
		for text := range seeds {
			f.Add(text)
		}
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
		again, err := read(file.String())
		if err != nil {
			t.Fatalf("%s\ndoes not read back: %v", &file, err)
		}
		shape := func(g *grammar.Grammar) string {
			return fmt.Sprint(len(g.Rules), len(g.Nonterminals), len(g.Precedence))
		}
		if shape(again.Grammar) != shape(s.Grammar) {
			t.Fatalf("%s became %s", ruleStrings(s.Grammar), ruleStrings(again.Grammar))
		}
	})
}
