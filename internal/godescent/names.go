package godescent

// The user's names as identifiers, and the user's text as comments and literals.

import (
	"fmt"
	"go/token"
	"maps"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/workbench/formal/attribute"
	"example.com/workbench/formal/grammar"
)

// A scope gives out names that differ from each other and from Go's keywords.
type scope struct {
	taken     map[string]int // with the last number that was put after each
	variables map[attribute.Variable]string
}

func scopeWithout(reserved ...string) *scope {
	s := &scope{map[string]int{}, map[attribute.Variable]string{}}
	for _, name := range reserved {
		s.taken[name] = 1
	}
	return s
}

// newScope returns the scope of a function, in which no variable hides what the function uses.
func (w *writer) newScope() *scope {
	return scopeWithout("_", "p", "n", "in", "value", "tree", "endOfInput")
}

func (s *scope) inner() *scope { return &scope{maps.Clone(s.taken), maps.Clone(s.variables)} }

// fresh returns a new name for a variable. It never looks like a terminal's constant.
func (s *scope) fresh(name string) string {
	if first, _ := utf8.DecodeRuneInString(name); unicode.IsDigit(first) || strings.HasPrefix(name, terminalPrefix) {
		name = "_" + name
	}
	return s.unique(name)
}

func (s *scope) unique(name string) string {
	unique := name
	for s.taken[unique] > 0 || token.IsKeyword(unique) {
		s.taken[name] = max(s.taken[name], 1) + 1
		unique = fmt.Sprint(name, "_", s.taken[name])
	}
	s.taken[unique] = 1
	return unique
}

func (s *scope) declare(v attribute.Variable, name string) string {
	s.variables[v] = s.fresh(name)
	return s.variables[v]
}

const terminalPrefix = "tok"

func (w *writer) nameSymbols() {
	functions, constants := scopeWithout("Input"), scopeWithout()
	for _, name := range w.grammar.Nonterminals {
		w.stems = append(w.stems, functions.unique(capitalised(words(name))))
	}
	for _, name := range w.grammar.Terminals.Names() {
		w.constantOf = append(w.constantOf, constants.unique(terminalPrefix+capitalised(words(name))))
	}
	w.constantOf = append(w.constantOf, "endOfInput")
}

func (w *writer) stem(nonterminal grammar.Symbol) string { return w.stems[nonterminal.Index()] }

// occurrence returns one of a rule's symbols as the rule spells it.
func (w *writer) occurrence(rule, at int) string {
	switch {
	case w.definition != nil:
		return w.Program.Occurrence(rule, at)
	case at == 0:
		return w.grammar.Name(w.grammar.Rules[rule].Left)
	}
	return w.grammar.Name(w.right(rule)[at-1])
}

// spelling returns E1.val as E1_val.
func (w *writer) spelling(rule int, v attribute.Variable) string {
	a := w.definition.Attribute(rule, v)
	switch {
	case a == nil:
		return w.Program.Name(rule, v)
	case a.Name == "":
		return words(w.occurrence(rule, v.At))
	}
	return words(w.occurrence(rule, v.At)) + "_" + words(a.Name)
}

// words spells a name in the characters that both Go and Starlark allow in identifiers.
func words(name string) string {
	if inner, ok := strings.CutSuffix(name, ">"); ok && len(inner) > 1 && inner[0] == '<' && strings.ContainsFunc(inner, unicode.IsLetter) {
		name = inner[1:]
	}
	const punctuation = " !\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~"
	spoken := strings.Fields("_ Bang Quote Hash Dollar Percent And Prime LeftParen RightParen Star Plus Comma Minus Dot Slash " +
		"Colon Semicolon Less Equals Greater Question At LeftBracket Backslash RightBracket Caret Backquote LeftBrace Bar RightBrace Tilde")
	var b strings.Builder
	for _, c := range name {
		switch i := strings.IndexRune(punctuation, c); {
		case c == '_' || unicode.IsLetter(c) || '0' <= c && c <= '9':
			b.WriteRune(c)
		case '₀' <= c && c <= '₉':
			b.WriteRune(c - '₀' + '0')
		case i >= 0:
			b.WriteString(spoken[i])
		default:
			fmt.Fprintf(&b, "U%04X", c)
		}
	}
	return b.String()
}

func capitalised(name string) string {
	first, size := utf8.DecodeRuneInString(name)
	return string(unicode.ToUpper(first)) + name[size:]
}

func (w *writer) ruleComment(rule int) string {
	names := []string{w.occurrence(rule, 0), "->"}
	for at := range w.right(rule) {
		name := w.occurrence(rule, at+1)
		if strings.TrimSpace(name) != name {
			name = strconv.Quote(name)
		}
		names = append(names, name)
	}
	if len(w.right(rule)) == 0 {
		names = append(names, "ε")
	}
	return comment(strings.Join(names, " "))
}

// comment returns the start of a text on one line, with nothing that Go's tools would act on.
func comment(text string) string {
	const most = 100
	var b strings.Builder
	for _, c := range strings.Join(strings.Fields(text), " ") {
		if b.Len() > most {
			b.WriteString("...")
			break
		}
		if unicode.IsPrint(c) {
			b.WriteRune(c)
		} else {
			b.WriteString(strings.Trim(strconv.QuoteRune(c), "'"))
		}
	}
	return strings.ReplaceAll(b.String(), "+build", "+ build")
}

// literal returns a Go string, raw if the text allows it.
func literal(text string) string {
	if strconv.CanBackquote(strings.ReplaceAll(text, "\n", "")) {
		return "`" + text + "`"
	}
	return strconv.Quote(text)
}
