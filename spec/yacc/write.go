package yacc

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/spec"
	"example.com/workbench/spec/internal/foreign"
)

// cKeywords cannot name a token, which becomes a constant in the generated C.
const cKeywords = " auto bool break case char const continue default do double else enum extern false float for goto if" +
	" inline int long register restrict return short signed sizeof static struct switch true typedef union unsigned void" +
	" volatile while EOF NULL "

type writer struct {
	foreign.Log
	out          *bufio.Writer // it keeps the first error for Flush
	g            *grammar.Grammar
	identifiers  foreign.Numbering
	tokens       map[string]string // how each terminal, and each name in precedence, is written
	nonterminals []string
}

// Write writes the grammar of a spec as a file that Bison takes, and returns
// notices of what the file leaves out. If there can be no such file, nothing
// is written and the error says why.
func Write(w io.Writer, s *spec.Spec) (notices []spec.Diagnostic, err error) {
	y := &writer{Log: foreign.Log{Source: s.Source}, out: bufio.NewWriter(w), g: s.Grammar, tokens: map[string]string{}}
	if y.check(s); y.Failed() {
		return nil, y.Err()
	}
	for _, reserved := range []string{"error", "YYEOF", "YYerror", "YYUNDEF", "YYEMPTY"} {
		y.identifiers.Of(reserved)
	}
	if s.Name != "" {
		fmt.Fprintf(y.out, "%s\n\n", comment(s.Name))
	}
	y.nameNonterminals()
	y.writeTokens()
	y.writeRules()
	return y.Warnings(), y.out.Flush()
}

func (y *writer) check(s *spec.Spec) {
	var nowhere spec.Position
	switch {
	case y.g == nil:
		y.Fault(nowhere, "", "a yacc file holds a grammar, which a spec of kind %s lacks", s.Kind)
		return
	case !y.g.Productive()[y.g.Start.Index()]:
		y.Fault(nowhere, "give it a rule that ends the recursion", "Bison refuses a grammar whose start symbol derives no sentence, as %s does not", y.g.Name(y.g.Start))
	case s.Kind == spec.SDTS:
		y.Note(nowhere, "only the input grammar is written: the output sides are left out")
	case s.Kind.IsAttributed():
		y.Note(nowhere, "only the grammar is written: the Starlark actions are left out")
	}
	var patterns []string
	for _, t := range y.g.Terminals {
		if strings.Contains(t.Name, "\x00") {
			y.Fault(nowhere, "", "Bison has no way to write the terminal %s", foreign.Quote(t.Name))
		}
		if !t.IsLiteral() {
			patterns = append(patterns, t.Name)
		}
	}
	if len(patterns) > 0 {
		y.Note(s.Places.Keys["tokens"], "a yacc file has no scanner, so patterns stand only in comments: %s", foreign.List(patterns))
	}
}

func comment(text string) string {
	text = strings.NewReplacer("*/", `*\/`, "/*", `/\*`, "\n", " ", "\r", " ", "\x00", " ").Replace(text)
	return "/* " + text + " */"
}

// isIdentifier reports whether Bison takes a name as it is. C, for tokens, also forbids . and -.
func isIdentifier(name, alsoInside string) bool {
	for i := range len(name) {
		if b := name[i]; !isWordByte(b) && (i == 0 || strings.IndexByte(alsoInside, b) < 0) {
			return false
		}
	}
	return name != "" && name[0] > '9'
}

// identifierFor makes a name that Bison takes out of one that it does not.
func identifierFor(name, fallback string) string {
	name = strings.NewReplacer("'", "_prime", "$@", "midrule_").Replace(name)
	words := strings.FieldsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf || !isWordByte(byte(r)) })
	if name = strings.Join(words, "_"); !isIdentifier(name, "") {
		return fallback
	}
	return name
}

// nameNonterminals keeps the names that it can, before it makes up the others.
func (y *writer) nameNonterminals() {
	y.nonterminals = make([]string, len(y.g.Nonterminals))
	for i, name := range y.g.Nonterminals {
		if isIdentifier(name, ".-") && !y.identifiers.Has(name) {
			y.nonterminals[i] = y.identifiers.Fresh(name)
		}
	}
	for i, name := range y.g.Nonterminals {
		if y.nonterminals[i] == "" {
			y.nonterminals[i] = y.identifiers.Fresh(identifierFor(name, fmt.Sprint("nonterminal_", i+1)))
		}
	}
}

func (y *writer) writeTokens() {
	for _, t := range y.g.Terminals {
		y.declare(t)
	}
	for _, rule := range y.g.Rules {
		if rule.Prec != "" {
			y.declare(alphabet.Literal(rule.Prec))
		}
	}
	for _, l := range y.g.Precedence {
		for _, name := range l.Names {
			y.declare(alphabet.Literal(name))
		}
	}
	for _, l := range y.g.Precedence {
		y.out.WriteString(associativities[l.Associativity])
		for _, name := range l.Names {
			y.out.WriteString(" " + y.tokens[name])
		}
		y.out.WriteString("\n")
	}
}

// declare chooses how a token is written, so that it reads back under its own name.
func (y *writer) declare(t alphabet.Terminal) {
	name, declaration := t.Name, ""
	switch {
	case y.tokens[name] != "":
		return
	case name == "error" && t.IsLiteral():
		y.tokens[name] = name
	case len(name) == 1 && t.IsLiteral():
		y.tokens[name] = quoted(name, '\'')
	case isIdentifier(name, "") && !y.identifiers.Has(name) && !strings.Contains(cKeywords, " "+name+" "):
		y.tokens[name] = y.identifiers.Fresh(name)
		declaration = name
	case strings.ContainsFunc(name, unicode.IsSpace):
		y.tokens[name] = quoted(name, '"')
	default:
		y.tokens[name] = quoted(name, '"')
		constant := "TOKEN_" + strings.ToUpper(identifierFor(name, fmt.Sprint(len(y.tokens))))
		declaration = y.identifiers.Fresh(constant) + " " + y.tokens[name]
	}
	if declaration == "" {
		return
	}
	if !t.IsLiteral() {
		declaration += "  " + comment(cmp.Or(t.Pattern, t.Name))
	}
	fmt.Fprintf(y.out, "%%token %s\n", declaration)
}

func quoted(text string, quote byte) string {
	literal := []byte{quote}
	for _, b := range []byte(text) {
		switch i := strings.IndexByte("\n\t\r", b); {
		case i >= 0:
			literal = append(literal, '\\', "ntr"[i])
		case b == quote || b == '\\':
			literal = append(literal, '\\', b)
		case b < ' ' || b == 0x7F:
			literal = fmt.Appendf(literal, `\%03o`, b)
		default:
			literal = append(literal, b)
		}
	}
	return string(append(literal, quote))
}

// writeRules keeps the order of the rules, and so their numbers.
func (y *writer) writeRules() {
	rules, start := y.g.Rules, y.g.Start
	if y.g.Augmented { // Bison adds its own
		rules, start = rules[1:], rules[0].Right[0]
	}
	for i, own := range y.g.RulesOf() {
		if len(own) == 0 {
			fmt.Fprintf(y.out, "%%nterm %s\n", y.nonterminals[i])
		}
	}
	fmt.Fprintf(y.out, "%%start %s\n\n%%%%\n", y.spell(start))
	for len(rules) > 0 {
		left := rules[0].Left
		count := slices.IndexFunc(rules, func(r grammar.Rule) bool { return r.Left != left })
		if count < 0 {
			count = len(rules)
		}
		y.writeAlternatives(left, rules[:count])
		rules = rules[count:]
	}
}

func (y *writer) writeAlternatives(left grammar.Symbol, rules []grammar.Rule) {
	y.out.WriteString("\n" + y.spell(left))
	if name := y.g.Name(left); name != y.spell(left) {
		y.out.WriteString("  " + comment(name))
	}
	mark := "\n    :"
	for _, rule := range rules {
		y.out.WriteString(mark)
		for _, s := range rule.Right {
			y.out.WriteString(" " + y.spell(s))
		}
		if len(rule.Right) == 0 {
			y.out.WriteString(" %empty")
		}
		if rule.Prec != "" {
			y.out.WriteString(" %prec " + y.tokens[rule.Prec])
		}
		mark = "\n    |"
	}
	y.out.WriteString("\n    ;\n")
}

func (y *writer) spell(s grammar.Symbol) string {
	if s.IsTerminal() {
		return y.tokens[y.g.Name(s)]
	}
	return y.nonterminals[s.Index()]
}
