package godescent

// How a function chooses its rule by the lookahead.

import (
	"slices"
	"strings"

	"example.com/workbench/formal/grammar"
)

// WithLoops returns g with A -> A α | β as A -> β A', A' -> α A' | ε. Its rules
// keep their numbers. If it is LL(1), a loop can build the trees of g.
func WithLoops(g *grammar.Grammar) *grammar.Grammar {
	looped := *g
	looped.Nonterminals, looped.Rules = slices.Clone(g.Nonterminals), slices.Clone(g.Rules)
	for left, rules := range g.RulesOf() {
		if !slices.ContainsFunc(rules, func(r int) bool { return isLeftRecursive(g.Rules[r]) }) {
			continue
		}
		rest := grammar.N(len(looped.Nonterminals))
		looped.Nonterminals = append(looped.Nonterminals, g.Nonterminals[left]+"'")
		for _, r := range rules {
			rule := &looped.Rules[r]
			if isLeftRecursive(*rule) {
				rule.Left, rule.Right = rest, rule.Right[1:]
			}
			rule.Right = append(slices.Clone(rule.Right), rest)
		}
		looped.Rules = append(looped.Rules, grammar.Rule{Left: rest})
	}
	return &looped
}

func isLeftRecursive(rule grammar.Rule) bool {
	return len(rule.Right) > 0 && rule.Right[0] == rule.Left
}

// first returns the constants of the terminals that choose a rule, and whether it may be empty.
func (w *writer) first(rule int) (terminals []string, nullable bool) {
	right := w.Table.Grammar.Rules[rule].Right
	set := w.grammar.NewSet()
	nullable = w.Table.Sets.FirstOf(set, right)
	for a := range set.All() {
		terminals = append(terminals, w.constantOf[a])
	}
	return terminals, nullable
}

// choose writes a switch on the lookahead. A rule that may be empty is the
// default: if it is the wrong one, the same lookahead is rejected a little later.
func (w *writer) choose(rules []int, body func(rule int)) {
	if len(rules) == 1 {
		w.printf("// %s\n", w.ruleComment(rules[0]))
		body(rules[0])
		return
	}
	w.printf("switch p.lookahead {\n")
	taken, empty := w.cases(rules, body)
	if empty < 0 {
		w.printf("default:\np.reject(%s)\n}\n", list(taken))
		return
	}
	w.printf("default: // %s\np.pass(%s)\n", w.ruleComment(empty), list(taken))
	body(empty)
	w.printf("}\n")
}

// cases writes a case for each rule that cannot be empty. It returns their terminals, and the other rule or -1.
func (w *writer) cases(rules []int, body func(rule int)) (taken []string, empty int) {
	empty = -1
	for _, rule := range rules {
		terminals, nullable := w.first(rule)
		if nullable {
			empty = rule
			continue
		}
		w.printf("case %s: // %s\n", list(terminals), w.ruleComment(rule))
		body(rule)
		taken = append(taken, terminals...)
	}
	w.frame += len(taken) * wordBytes
	return taken, empty
}

// treeBuilder writes the function that returns the tree of a nonterminal.
func (w *writer) treeBuilder(left grammar.Symbol) {
	w.printf("// parse%s builds the tree of %s.\nfunc (p *parser) parse%[1]s() (n *tree) {\np.enter()\n", w.stem(left), comment(w.grammar.Name(left)))
	var starts, loops []int
	for _, rule := range w.rulesOf[left.Index()] {
		if isLeftRecursive(w.grammar.Rules[rule]) {
			loops = append(loops, rule)
		} else {
			starts = append(starts, rule)
		}
	}
	w.choose(starts, w.grow)
	if len(loops) > 0 {
		w.printf("for more := true; more; { // left recursion: the tree so far becomes the first child\nswitch p.lookahead {\n")
		taken, _ := w.cases(loops, w.grow)
		w.printf("default:\np.pass(%s)\nmore = false\n}\n}\n", list(taken))
	}
	w.printf("p.leave()\nreturn n\n")
	w.endFunction()
}

func (w *writer) grow(rule int) {
	w.printf("n = grow(%d", w.grammar.Number(rule))
	for at, symbol := range w.right(rule) {
		switch w.frame += 2 * valueBytes; {
		case symbol.IsTerminal():
			w.printf(", p.leaf(%s)", w.constantOf[symbol])
		case at == 0 && isLeftRecursive(w.grammar.Rules[rule]):
			w.printf(", n")
		default:
			w.printf(", p.parse%s()", w.stem(symbol))
		}
	}
	w.printf(")\n")
}

// list joins Go expressions with commas, on several lines if they are many.
func list(items []string) string {
	const perLine = 8
	var lines []string
	for line := range slices.Chunk(items, perLine) {
		lines = append(lines, strings.Join(line, ", "))
	}
	return strings.Join(lines, ",\n")
}
