package godescent

// The function that translates a nonterminal: as it is parsed, or on its tree.

import (
	"fmt"
	"slices"
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/attribute"
	"example.com/workbench/formal/grammar"
)

// A generous estimate of what a call takes from the stack gives the depth that is safe.
const (
	wordBytes  = 8
	valueBytes = 2 * wordBytes
	callBytes  = 160 // without its variables and arguments
	walkBytes  = 400 // for the agenda's walk
)

func (w *writer) endFunction() {
	w.printf("}\n\n")
	w.largestFrame, w.frame = max(w.largestFrame, callBytes+w.frame), 0
}

func (w *writer) right(rule int) []grammar.Symbol {
	if rule == w.root() {
		return []grammar.Symbol{w.grammar.Start}
	}
	return w.grammar.Rules[rule].Right
}

func (w *writer) functions() {
	var lefts []grammar.Symbol
	for i, rules := range w.rulesOf {
		if len(rules) > 0 || grammar.N(i) == w.grammar.Start {
			lefts = append(lefts, grammar.N(i))
		}
	}
	if w.buildsTree {
		for _, left := range lefts {
			w.treeBuilder(left)
		}
		w.printf("// visitInput translates the tree of a whole line.\nfunc (p *parser) visitInput(n *tree) {\n")
	} else {
		w.printf("// parseInput reads a whole line.\nfunc (p *parser) parseInput() {\n")
	}
	if w.hasAgenda {
		w.frame += walkBytes
	}
	w.body(w.root(), w.newScope())
	w.endFunction()
	for _, left := range lefts {
		w.function(left)
	}
}

func (w *writer) function(left grammar.Symbol) {
	rules, outer := w.rulesOf[left.Index()], w.newScope()
	var inherited, synthesized []attribute.Variable
	if len(rules) > 0 {
		inherited, synthesized = signature(w.definition, rules[0], 0)
	} else { // the language is empty
		inherited, synthesized = signature(w.definition, w.root(), 1)
	}
	name := func(v attribute.Variable) string {
		return words(w.grammar.Name(left)) + "_" + words(w.definition.Attributes(left)[v.Index].Name)
	}
	var params, results, copies []string
	for _, v := range synthesized {
		results = append(results, outer.declare(v, name(v)))
	}
	for _, v := range inherited {
		if !slices.Contains(synthesized, v) {
			params = append(params, outer.declare(v, name(v)))
			continue
		}
		// The rules of an sdt may assign what they inherit, and so hand it back.
		params = append(params, outer.fresh(name(v)+"_before"))
		copies = append(copies, outer.variables[v]+" = "+params[len(params)-1]+"\n")
	}
	w.frame += 2 * valueBytes * (len(params) + len(results))

	verb, does, declared := "parse", "reads", typed(params)
	if w.buildsTree {
		verb, does, declared = "visit", "translates a tree of", strings.TrimSuffix("n *tree, "+declared, ", ")
	}
	w.printf("// %s%s %s %s.\nfunc (p *parser) %[1]s%[2]s(%[5]s) (%[6]s) {\np.enter()\n%[7]s",
		verb, w.stem(left), does, comment(w.grammar.Name(left)), declared, typed(results), strings.Join(copies, ""))
	body := func(rule int) { w.body(rule, outer.inner()) }
	if w.buildsTree && len(rules) > 1 {
		w.printf("switch n.rule {\n")
		for _, rule := range rules {
			w.printf("case %d: // %s\n", w.grammar.Number(rule), w.ruleComment(rule))
			body(rule)
		}
		w.printf("}\n")
	} else {
		w.choose(rules, body)
	}
	if w.printf("p.leave()\n"); len(results) > 0 {
		w.printf("return %s\n", list(results))
	}
	w.endFunction()
}

func typed(names []string) string {
	if len(names) == 0 {
		return ""
	}
	return list(names) + " value"
}

// A ruleWriter writes the statements for one rule.
type ruleWriter struct {
	*writer
	*scope
	rule   int
	tokens map[int]string // the variables of the tokens that are read, by position
}

func (w *writer) body(rule int, s *scope) {
	r := ruleWriter{w, s, rule, map[int]string{}}
	steps := w.steps(rule)
	r.declareVariables(steps)
	for _, s := range steps {
		switch {
		case s.equation != nil:
			r.equation(s.equation)
		case s.item != nil:
			r.item(s.item)
		case w.right(rule)[s.child-1].IsTerminal():
			r.terminal(s.child)
		default:
			r.nonterminal(s.child)
		}
	}
}

// declareVariables names what the steps use. Go refuses a variable that is only assigned, so those get no name.
func (r ruleWriter) declareVariables(steps []step) {
	var used []attribute.Variable
	for _, s := range steps {
		switch {
		case s.item != nil && s.item.Kind == alphabet.CopyItem:
			r.declareToken(s.item.At + 1)
		case s.item != nil:
			for _, at := range s.item.Args {
				r.declareToken(at + 1)
			}
		case s.equation == nil:
			inherited, _ := signature(r.definition, r.rule, s.child)
			used = append(used, inherited...)
		case r.isAssignment(s.equation):
			used = append(used, s.equation.Reads...)
		default:
			used = append(append(used, s.equation.Reads...), s.equation.Defines...)
		}
	}
	var names []string
	for _, v := range used {
		if r.isLexical(v) {
			r.declareToken(v.At)
		} else if r.variables[v] == "" {
			names = append(names, r.declare(v, r.spelling(r.rule, v)))
		}
	}
	if r.frame += valueBytes * len(names); len(names) > 0 {
		r.printf("var %s\n", typed(names))
	}
}

func (r ruleWriter) declareToken(at int) {
	if r.tokens[at] != "" {
		return
	}
	r.tokens[at] = r.fresh(words(r.occurrence(r.rule, at)))
	if r.frame += 2 * valueBytes; r.buildsTree {
		r.printf("%s := n.children[%d].token\n", r.tokens[at], at-1)
	}
}

func (r ruleWriter) isLexical(v attribute.Variable) bool {
	a := r.definition.Attribute(r.rule, v)
	return a != nil && a.Lexical
}

// isAssignment reports whether an equation is written in Go.
func (r ruleWriter) isAssignment(e *attribute.Equation) bool { return e.Copy && !r.hasAgenda }

// expressions returns the Go for each variable.
func (r ruleWriter) expressions(variables []attribute.Variable) (texts []string) {
	for _, v := range variables {
		text := r.variables[v]
		if r.frame += valueBytes; r.isLexical(v) {
			r.frame += 2 * valueBytes
			if text = r.tokens[v.At]; r.definition.Attribute(r.rule, v).Name != "" {
				text += fmt.Sprintf(".attribute(%q)", r.definition.Attribute(r.rule, v).Name)
			}
		} else if text == "" {
			text = "_"
		}
		texts = append(texts, text)
	}
	return texts
}

func (r ruleWriter) terminal(at int) {
	if r.buildsTree {
		return
	}
	if name := r.tokens[at]; name != "" {
		r.printf("%s := ", name)
	}
	r.printf("p.match(%s)\n", r.constantOf[r.right(r.rule)[at-1]])
}

func (r ruleWriter) nonterminal(at int) {
	inherited, synthesized := signature(r.definition, r.rule, at)
	verb, arguments, results := "parse", r.expressions(inherited), r.expressions(synthesized)
	if r.buildsTree {
		verb, arguments = "visit", slices.Insert(arguments, 0, fmt.Sprintf("n.children[%d]", at-1))
	}
	if slices.ContainsFunc(results, func(name string) bool { return name != "_" }) {
		r.printf("%s = ", list(results))
	}
	r.printf("p.%s%s(%s)\n", verb, r.stem(r.right(r.rule)[at-1]), list(arguments))
	if r.rule == r.root() && !r.buildsTree {
		r.printf("p.match(endOfInput)\n")
	}
}

func (r ruleWriter) equation(e *attribute.Equation) {
	reads, defines := r.expressions(e.Reads), r.expressions(e.Defines)
	if r.isAssignment(e) {
		if reads[0] == defines[0] { // which go vet would take for a slip
			defines[0] = "_"
		}
		r.printf("%s = %s\n", defines[0], reads[0])
		return
	}
	call := "run("
	if r.hasAgenda {
		call = "plan(n, "
	}
	r.printf("p.%s%d, in{%s}", call, r.equationSnippet(r.rule, e), list(reads))
	for _, name := range defines {
		r.printf(", &%s", name)
	}
	r.printf(") // %s\n", comment(r.Program.Statement(*e).Text))
}

func (r ruleWriter) item(item *alphabet.Item) {
	switch item.Kind {
	case alphabet.TextItem:
		r.printf("p.write(%q)\n", item.Text)
	case alphabet.CopyItem:
		r.printf("p.write(%s.text)\n", r.tokens[item.At+1])
	case alphabet.ActionItem:
		r.printf("p.write(p.call(%d", r.actionSnippet(r.rule, item.Action))
		for _, at := range item.Args {
			r.frame += 2 * valueBytes
			r.printf(", %s", r.tokens[at+1])
		}
		r.printf(")) // %s\n", comment(r.Spec.Actions[item.Action].Text))
	}
}
