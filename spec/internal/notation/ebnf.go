package notation

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/limit"
)

// An Expander turns EBNF into plain rules, in time linear in its size.
//
//	( α | β )   G -> α | β
//	[ α ], α?   O -> α | ε
//	{ α }, α*   L -> α L | ε
//	α+          α L
//
// Lists recur to the right, so an LL(1) grammar stays LL(1). Equal constructs
// share a nonterminal, which spares an LR parser from choosing between twins.
type Expander struct {
	*Cutter
	Grammar *grammar.Grammar
	Resolve func(Symbol) grammar.Symbol

	helpers []helper // helper i is the nonterminal after the grammar's own i others
	known   map[string]grammar.Symbol
	left    string
	at      int
	rest    []Symbol
}

type construct uint8

const (
	group construct = iota
	option
	list
)

type helper struct {
	construct
	alternatives [][]grammar.Symbol
	left         string // of the first rule that has it
	at           int
}

// Expand returns the plain right side for an alternative.
func (e *Expander) Expand(left string, symbols []Symbol) []grammar.Symbol {
	e.left, e.rest = left, symbols
	right := e.sequence(0)
	if len(e.rest) > 0 {
		e.Log.Fault(e.rest[0].At, "as a symbol, it is written "+Quote(e.rest[0].Name), "this %s closes nothing", e.rest[0].Name)
	}
	return right
}

func (e *Expander) nextIs(operators string) bool {
	return len(e.rest) > 0 && e.rest[0].Kind == Operator && strings.Contains(operators, e.rest[0].Name)
}

func (e *Expander) sequence(depth int) []grammar.Symbol {
	var sequence []grammar.Symbol
	for len(e.rest) > 0 && !e.nextIs("|)]}") {
		first := e.rest[0]
		e.rest = e.rest[1:]
		var alternatives [][]grammar.Symbol
		switch {
		case first.Kind != Operator:
			alternatives = [][]grammar.Symbol{{e.Resolve(first)}}
		case strings.Contains("([{", first.Name):
			alternatives = e.bracketed(first, depth+1)
		default:
			e.Log.Fault(first.At, "as a symbol, it is written "+Quote(first.Name), "this %s has nothing before it to apply to", first.Name)
			continue
		}
		for e.at = first.At; e.nextIs("*+?"); e.rest = e.rest[1:] {
			e.warnOfInfix()
			alternatives = [][]grammar.Symbol{e.postfix(e.rest[0].Name, alternatives)}
		}
		sequence = append(sequence, e.group(alternatives)...)
	}
	return sequence
}

// warnOfInfix warns of the + in E + T, which repeats E.
func (e *Expander) warnOfInfix() {
	if op := e.rest[0]; op.spaced && len(e.rest) > 1 && e.rest[1].Kind != Operator {
		e.Log.Warn(op.At, "write "+Quote(op.Name)+" for the symbol, or leave out the space before the operator", "this %s is read as an operator of EBNF", op.Name)
	}
}

func (e *Expander) bracketed(open Symbol, depth int) [][]grammar.Symbol {
	if depth > limit.Nesting {
		e.Log.Refuse(open.At, "this rule is nested past the limit of 1,000 levels")
		e.rest = nil
		return nil
	}
	alternatives := [][]grammar.Symbol{e.sequence(depth)}
	for e.nextIs("|") {
		e.rest = e.rest[1:]
		alternatives = append(alternatives, e.sequence(depth))
	}
	i := strings.Index("([{", open.Name)
	if closer := ")]}"[i : i+1]; !e.nextIs(closer) {
		e.Log.Fault(open.At, "close it with "+closer+", or write "+Quote(open.Name)+" for the symbol", "this %s is not closed", open.Name)
	}
	e.rest = e.rest[min(1, len(e.rest)):]
	if e.at = open.At; open.Name == "(" {
		return alternatives
	}
	return [][]grammar.Symbol{e.postfix("?*"[i-1:i], alternatives)}
}

func (e *Expander) postfix(operator string, alternatives [][]grammar.Symbol) []grammar.Symbol {
	// A body that can plainly be empty would give the empty string two parses.
	var bodies [][]grammar.Symbol
	canBeEmpty := false
	for _, alternative := range alternatives {
		if inner := e.soleHelper(alternative); inner != nil && inner.construct != group {
			if canBeEmpty = true; operator == "?" || len(alternatives) == 1 && inner.construct == list {
				return e.group(alternatives)
			}
			bodies = append(bodies, e.group(inner.alternatives))
		} else if len(alternative) > 0 {
			bodies = append(bodies, alternative)
		} else {
			canBeEmpty = true
		}
	}
	switch {
	case len(bodies) == 0:
		return nil
	case operator == "?":
		return e.helper(option, bodies)
	case operator == "*" || canBeEmpty:
		return e.helper(list, bodies)
	}
	once := bodies[0]
	if len(bodies) > 1 || len(once) > 1 {
		once = e.helper(group, bodies)
	}
	return slices.Concat(once, e.helper(list, [][]grammar.Symbol{once}))
}

func (e *Expander) soleHelper(alternative []grammar.Symbol) *helper {
	if len(alternative) != 1 || alternative[0].IsTerminal() || alternative[0].Index() < len(e.Grammar.Nonterminals) {
		return nil
	}
	return &e.helpers[alternative[0].Index()-len(e.Grammar.Nonterminals)]
}

func (e *Expander) group(alternatives [][]grammar.Symbol) []grammar.Symbol {
	if len(alternatives) == 1 {
		return alternatives[0]
	}
	return e.helper(group, alternatives)
}

func (e *Expander) helper(kind construct, alternatives [][]grammar.Symbol) []grammar.Symbol {
	key := fmt.Sprint(kind, alternatives)
	symbol, found := e.known[key]
	if !found {
		if e.known == nil {
			e.known = map[string]grammar.Symbol{}
		}
		symbol = grammar.N(len(e.Grammar.Nonterminals) + len(e.helpers))
		e.known[key] = symbol
		e.helpers = append(e.helpers, helper{kind, alternatives, e.left, e.at})
	}
	return []grammar.Symbol{symbol}
}

// Finish adds the helpers that are in use to the grammar, after its own rules
// so that those keep their numbers. It returns the place of each added rule.
func (e *Expander) Finish() (places []int) {
	g, own := e.Grammar, len(e.Grammar.Nonterminals)
	final, uses := map[grammar.Symbol]grammar.Symbol{}, map[string]int{}
	taken := map[string]bool{}
	for _, name := range slices.Concat(g.Nonterminals, g.Terminals.Names()) {
		taken[name] = true
	}
	for i := 0; i < len(g.Rules); i++ { // which grows
		for at, symbol := range g.Rules[i].Right {
			if symbol.IsTerminal() || symbol.Index() < own {
				continue
			}
			if _, added := final[symbol]; !added {
				h := e.helpers[symbol.Index()-own]
				final[symbol] = grammar.N(len(g.Nonterminals))
				g.Nonterminals = append(g.Nonterminals, e.freshName(h, own, taken, uses))
				for _, right := range h.rightSides(symbol) {
					g.Rules, places = append(g.Rules, grammar.Rule{Left: final[symbol], Right: right}), append(places, h.at)
				}
			}
			g.Rules[i].Right[at] = final[symbol]
		}
	}
	return places
}

func (h helper) rightSides(self grammar.Symbol) (sides [][]grammar.Symbol) {
	for _, alternative := range h.alternatives {
		if alternative = slices.Clone(alternative); h.construct == list {
			alternative = append(alternative, self)
		}
		sides = append(sides, alternative)
	}
	if h.construct != group {
		sides = append(sides, nil)
	}
	return sides
}

// freshName names a helper after the one symbol that it holds, or else after its rule: id_list, E_opt.
func (e *Expander) freshName(h helper, own int, taken map[string]bool, uses map[string]int) string {
	stem := h.left
	if body := h.alternatives[0]; len(h.alternatives) == 1 && len(body) == 1 && (body[0].IsTerminal() || body[0].Index() < own) {
		if name := e.Grammar.Name(body[0]); IsName(name) || !body[0].IsTerminal() {
			stem = name
		}
	}
	stem = strings.TrimRight(stem, "'")
	suffix, closer := "_"+[...]string{group: "group", option: "opt", list: "list"}[h.construct], ""
	if IsBracketed(stem) {
		closer = string(lastRune(stem))
		stem, suffix = strings.TrimSuffix(stem, closer), " "+suffix[1:]
	}
	for stem += suffix; ; {
		name := stem + closer
		if uses[stem]++; uses[stem] > 1 {
			name = stem + strconv.Itoa(uses[stem]) + closer
		}
		if !taken[name] {
			taken[name] = true
			return name
		}
	}
}
