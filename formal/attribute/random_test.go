package attribute

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/parse"
	"example.com/workbench/internal/randomspec"
)

// shape says which variables a random equation may read.
type shape int

const (
	anyOperands shape = iota
	leftOperands
	scheme // any that exist where it stands; it may assign again
)

// randomDefinition gives each nonterminal two inherited attributes and two synthesized ones.
func randomDefinition(r *rand.Rand, s shape) *Definition {
	g := randomspec.Grammar(r)
	d := Definition{Grammar: g, Sequential: s == scheme, Rules: make([]Rule, len(g.Rules)+1)}
	for range g.Terminals {
		d.Terminals = append(d.Terminals, []Attribute{{Name: "text", Lexical: true}})
	}
	for range g.Nonterminals {
		d.Nonterminals = append(d.Nonterminals, []Attribute{{Name: "i"}, {Name: "j"}, {Name: "s"}, {Name: "t"}})
	}
	action := 0
	for i := range d.Rules {
		rule := &d.Rules[i]
		var known, all []Variable
		if i != d.Root() {
			known = []Variable{{0, 0}, {0, 1}}
		}
		add := func(place int, defines ...Variable) {
			if r.IntN(8) == 0 {
				return
			}
			action++
			e := Equation{Place: place, Action: action, Defines: defines}
			for n := r.IntN(3); n > 0 && len(known) > 0; n-- {
				e.Reads = append(e.Reads, known[r.IntN(len(known))])
			}
			if len(defines) == 1 && defines[0].At > 0 && i != d.Root() && r.IntN(2) == 0 {
				e.Reads = []Variable{{0, defines[0].Index}}
			}
			e.Copy = len(e.Reads) == 1 && len(defines) == 1 && r.IntN(4) > 0
			rule.Equations, known = append(rule.Equations, e), append(known, defines...)
		}
		for place := range len(d.Right(i)) + 1 {
			if r.IntN(4) == 0 {
				rule.Locals = append(rule.Locals, "x")
				add(place, Variable{Local, len(rule.Locals) - 1})
			}
			if r.IntN(6) == 0 && (s == scheme || place == len(d.Right(i))) {
				add(place)
			}
			if s == scheme && len(known) > 0 && r.IntN(6) == 0 {
				if again := known[r.IntN(len(known))]; again.At <= 0 || !d.Symbol(i, again.At).IsTerminal() {
					add(place, again)
				}
			}
			switch at := place + 1; {
			case at > len(d.Right(i)):
			case d.Symbol(i, at).IsTerminal():
				known = append(known, Variable{at, 0})
			default:
				add(place, Variable{at, 0})
				add(place, Variable{at, 1})
				known = append(known, Variable{at, 2}, Variable{at, 3})
			}
		}
		if i != d.Root() {
			add(len(d.Right(i)), Variable{0, 2})
			add(len(d.Right(i)), Variable{0, 3})
		} else {
			action++
			rule.Equations = append(rule.Equations, Equation{Place: 1, Action: action, Reads: []Variable{{1, 2}, {1, 3}}})
		}
		if all = known; s != scheme && i != d.Root() {
			r.Shuffle(len(rule.Equations), func(a, b int) { rule.Equations[a], rule.Equations[b] = rule.Equations[b], rule.Equations[a] })
		}
		for j := 0; s == anyOperands && j < len(rule.Equations); j++ {
			if e := &rule.Equations[j]; len(e.Reads) > 0 && r.IntN(5) == 0 {
				e.Reads[0] = all[r.IntN(len(all))]
			}
		}
	}
	return New(d)
}

// trees returns the left parses of a symbol, up to a height and a number.
func trees(g *grammar.Grammar, s grammar.Symbol, height, most int) (parses [][]int32) {
	if s.IsTerminal() {
		return [][]int32{nil}
	}
	for i, rule := range g.Rules {
		if rule.Left != s || height == 0 {
			continue
		}
		partial := [][]int32{{int32(i)}}
		for _, child := range rule.Right {
			var longer [][]int32
			for _, below := range trees(g, child, height-1, most) {
				for _, p := range partial[:min(len(partial), max(most-len(longer), 0))] {
					longer = append(longer, slices.Concat(p, below))
				}
			}
			partial = longer
		}
		parses = append(parses, partial...)
	}
	return parses
}

// tokensOf returns a tree's tokens, each starting at its own index.
func tokensOf(tree *parse.Tree) (tokens []lex.Token) {
	for v := range tree.Walk() {
		if s := tree.Nodes[v.Node].Symbol; s.IsTerminal() {
			tokens = append(tokens, lex.Token{Terminal: int32(s), Start: int32(len(tokens))})
		}
	}
	return tokens
}

// A logger computes hashes, and writes down each equation that it runs.
type logger struct {
	log     []string
	modulus int // of the values; small ones make trees alike
	picky   bool
}

var errDiscarded = errors.New("discarded")

func (l *logger) Lexical(t lex.Token, _ string) int { return int(t.Start)%l.modulus + 1 }

func (l *logger) Run(action int, reads, defines []int) error {
	hash := action
	for _, v := range reads {
		hash = (hash*31 + v) % 1_000_003
	}
	for i := range defines {
		defines[i] = hash%l.modulus + 1
	}
	if !l.picky || len(defines) == 0 {
		l.log = append(l.log, fmt.Sprint(action, reads))
	}
	if l.picky && hash%11 == 0 {
		return errDiscarded
	}
	return nil
}
