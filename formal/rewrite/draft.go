package rewrite

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/sdts"
	"example.com/workbench/internal/graph"
	"example.com/workbench/internal/limit"
)

// A draft is a scheme that is being rewritten. Its first failure sticks: from
// then on no rule is made, so that the loops of a rewriting run dry.
type draft struct {
	terminals    alphabet.Alphabet
	nonterminals []nonterminal
	start        grammar.Symbol
	taken        map[string]bool // the names of all symbols
	numbered     map[string]int  // the last number given to each stem of a name

	options Options
	room    int // for how many more symbols
	steps   []Step
	err     error
}

type nonterminal struct {
	name   string
	rules  []rule // replaced as a whole, never changed in place
	family int    // nonterminals are listed by family, so that E' follows E
}

// The families of nonterminals that come from no other.
const (
	atTheTop    = -1
	atTheBottom = math.MaxInt
)

func newDraft(s *sdts.Scheme, options Options) *draft {
	d := &draft{
		terminals: s.Terminals, start: s.Start, options: options, room: options.maxSymbols(),
		taken: map[string]bool{}, numbered: map[string]int{},
	}
	for _, name := range slices.Concat(s.Nonterminals, s.Terminals.Names()) {
		d.taken[name] = true
	}
	for i, indices := range s.RulesOf() {
		a := nonterminal{name: s.Nonterminals[i], family: len(s.Rules)}
		for _, j := range indices {
			a.rules = append(a.rules, rule{s.Rules[j].Left, s.Rules[j].Right, s.Outputs[j], j})
			a.family = min(a.family, j)
		}
		d.nonterminals = append(d.nonterminals, a)
	}
	return d
}

func (d *draft) clone() *draft {
	c := *d
	c.nonterminals, c.steps = slices.Clone(d.nonterminals), slices.Clone(d.steps)
	c.taken, c.numbered = maps.Clone(d.taken), maps.Clone(d.numbered)
	return &c
}

func (d *draft) name(s grammar.Symbol) string {
	if s.IsTerminal() {
		return d.terminals[s].Name
	}
	return d.nonterminals[s.Index()].name
}

func (d *draft) rules(a grammar.Symbol) []rule { return d.nonterminals[a.Index()].rules }

// order returns the nonterminals as they are listed.
func (d *draft) order() []grammar.Symbol {
	order := make([]grammar.Symbol, len(d.nonterminals))
	for i := range order {
		order[i] = grammar.N(i)
	}
	d.sort(order)
	return order
}

func (d *draft) sort(nonterminals []grammar.Symbol) {
	slices.SortFunc(nonterminals, func(a, b grammar.Symbol) int {
		return cmp.Or(cmp.Compare(d.nonterminals[a.Index()].family, d.nonterminals[b.Index()].family), a.Index()-b.Index())
	})
}

// all returns the rules as they are listed.
func (d *draft) all() []rule {
	var rules []rule
	for _, a := range d.order() {
		rules = append(rules, d.rules(a)...)
	}
	return rules
}

// grammar returns the input grammar, for analysis: its symbols are the draft's, but nameless.
func (d *draft) grammar() *grammar.Grammar {
	g := &grammar.Grammar{Terminals: d.terminals, Nonterminals: make([]string, len(d.nonterminals)), Start: d.start}
	for _, r := range d.all() {
		g.Rules = append(g.Rules, grammar.Rule{Left: r.left, Right: r.right})
	}
	return g
}

// A group is a set of nonterminals that all lead to one another.
type group struct {
	members []grammar.Symbol // as they are listed
	place   map[grammar.Symbol]int
}

func newGroup(members []grammar.Symbol) group {
	g := group{members, make(map[grammar.Symbol]int, len(members))}
	for i, a := range members {
		g.place[a] = i
	}
	return g
}

func (g group) has(s grammar.Symbol) bool {
	_, found := g.place[s]
	return found
}

// groups returns the strongly connected components of the graph that leads
// from a rule's left side to its targets, each after those that it leads to.
func (d *draft) groups(targets func(rule) []grammar.Symbol) []group {
	edges := make(graph.Lists, len(d.nonterminals))
	for _, r := range d.all() {
		for _, x := range targets(r) {
			if !x.IsTerminal() {
				edges.Add(r.left.Index(), x.Index())
			}
		}
	}
	var groups []group
	for component := range edges.Components() {
		members := make([]grammar.Symbol, len(component))
		for i, v := range component {
			members[i] = grammar.N(int(v))
		}
		d.sort(members)
		groups = append(groups, newGroup(members))
	}
	return groups
}

// set gives a nonterminal its rules, without any that repeats another.
func (d *draft) set(a grammar.Symbol, rules []rule) {
	rules = distinct(rules)
	for i := range rules {
		rules[i].left = a
	}
	d.nonterminals[a.Index()].rules = rules
}

// push appends a rule that has just been made, if there is room for it.
func (d *draft) push(rules []rule, r rule) []rule {
	if d.room -= 1 + len(r.right) + len(r.output)/2; d.room < 0 && d.err == nil {
		d.err = &limit.Error{Message: fmt.Sprintf("the rewriting makes rules of more than %d symbols in all", d.options.maxSymbols()), Flag: "--max-states"}
	}
	if d.err == nil {
		d.err = limit.Check()
	}
	if d.err != nil {
		return rules
	}
	return append(rules, r)
}

// refuse fails with a reason, in which the first %s is the rule.
func (d *draft) refuse(r rule, format string, args ...any) {
	if d.err == nil {
		d.err = &Refusal{r.origin, fmt.Sprintf(format, append([]any{d.name(r.left) + " -> " + d.alternative(r)}, args...)...)}
	}
}

// add adds a nonterminal under a name that no symbol has.
func (d *draft) add(name string, family int) grammar.Symbol {
	d.taken[name] = true
	d.nonterminals = append(d.nonterminals, nonterminal{name: name, family: family})
	return grammar.N(len(d.nonterminals) - 1)
}

// primed adds a nonterminal that is named after a, and listed after it.
func (d *draft) primed(a grammar.Symbol) grammar.Symbol {
	return d.add(d.primedName(d.name(a)), d.nonterminals[a.Index()].family)
}

// primedName returns the first free name with up to three primes, and after those of E_1, E_2 and so on.
func (d *draft) primedName(name string) string {
	closer := ""
	if strings.HasPrefix(name, "<") && strings.HasSuffix(name, ">") {
		name, closer = strings.TrimSuffix(name, ">"), ">"
	}
	for primed := name + "'"; !strings.HasSuffix(primed, "''''"); primed += "'" {
		if !d.taken[primed+closer] {
			return primed + closer
		}
	}
	return d.numberedName(strings.TrimRight(name, "'")+"_", closer)
}

func (d *draft) numberedName(stem, closer string) string {
	for {
		d.numbered[stem]++
		if name := stem + strconv.Itoa(d.numbered[stem]) + closer; !d.taken[name] {
			return name
		}
	}
}
