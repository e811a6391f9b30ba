package lr

import (
	"encoding/binary"
	"math"
	"slices"
	"strings"
	"sync"

	"example.com/workbench/formal/grammar"
)

// An item is a rule with a dot in it. Items are numbered rule by rule, so
// adding 1 moves the dot.
type item = int32

// complete is what stands after the dot at the end of a rule.
const complete grammar.Symbol = math.MaxInt32

// items is an augmented grammar, laid out for making sets of items.
type items struct {
	*grammar.Grammar // S' and its rule come last, unless the given grammar had them
	given            *grammar.Grammar
	startRule        int32

	rulesOf  [][]int32        // by nonterminal: its useful rules
	first    []item           // by rule: the item with the dot at its start
	rule     []int32          // by item
	next     []grammar.Symbol // by item: the symbol after the dot
	nullable []bool           // by nonterminal
	sets     func() *grammar.Sets

	// Sets of lookaheads are stored once each and known by number. Number 0 is the empty set.
	lookaheads []grammar.TerminalSet
	numberOf   map[string]int32
	key        []byte
	// focus, if set, says which lookaheads the rules of a nonterminal keep. See Table.InLR1.
	focus []grammar.TerminalSet
}

func newItems(g *grammar.Grammar) *items {
	it := &items{Grammar: g, given: g, numberOf: map[string]int32{}}
	if !g.Augmented {
		it.Grammar, it.startRule = augment(g), int32(len(g.Rules))
	}
	it.rulesOf = make([][]int32, len(it.Nonterminals))
	for i, useful := range it.UsefulRules() {
		rule := it.Rules[i]
		if useful {
			it.rulesOf[rule.Left.Index()] = append(it.rulesOf[rule.Left.Index()], int32(i))
		}
		it.first = append(it.first, item(len(it.next)))
		it.next = append(append(it.next, rule.Right...), complete)
		for range len(rule.Right) + 1 {
			it.rule = append(it.rule, int32(i))
		}
	}
	it.nullable = it.Nullable()
	it.sets = sync.OnceValue(func() *grammar.Sets {
		reduced, _ := it.Reduced()
		return reduced.Sets()
	})
	it.number(g.NewSet())
	return it
}

// augment returns g with a new start symbol, and its rule after the others.
func augment(g *grammar.Grammar) *grammar.Grammar {
	name, terminals := g.Name(g.Start)+"'", g.Terminals.Names()
	for slices.Contains(g.Nonterminals, name) || slices.Contains(terminals, name) {
		name += "'"
	}
	augmented := *g
	augmented.Start = grammar.N(len(g.Nonterminals))
	augmented.Nonterminals = append(slices.Clip(g.Nonterminals), name)
	augmented.Rules = append(slices.Clip(g.Rules), grammar.Rule{Left: augmented.Start, Right: []grammar.Symbol{g.Start}})
	return &augmented
}

// slot numbers all the symbols from 0, in their order.
func (it *items) slot(x grammar.Symbol) int { return int(x) + len(it.Nonterminals) }

func (it *items) dot(i item) int { return int(i - it.first[it.rule[i]]) }

func (it *items) left(i item) grammar.Symbol { return it.Rules[it.rule[i]].Left }

// rest returns the symbols after the dot.
func (it *items) rest(i item) []grammar.Symbol { return it.Rules[it.rule[i]].Right[it.dot(i):] }

// number returns the number of a set of lookaheads, of which it keeps a copy.
func (it *items) number(set grammar.TerminalSet) int32 {
	it.key = it.key[:0]
	for _, word := range set {
		it.key = binary.LittleEndian.AppendUint64(it.key, word)
	}
	n, known := it.numberOf[string(it.key)]
	if !known {
		n = int32(len(it.lookaheads))
		it.numberOf[string(it.key)] = n
		it.lookaheads = append(it.lookaheads, slices.Clone(set))
	}
	return n
}

// An Item is a rule with a dot after Dot of its symbols.
type Item struct {
	Rule, Dot  int32               // Rule is an index into the rules of Table.Augmented
	Lookaheads grammar.TerminalSet // nil in LR(0) and SLR(1)
}

// Augmented returns the grammar that items refer to. If the table's grammar
// was not augmented, this one has S' and its rule after all the others.
func (t *Table) Augmented() *grammar.Grammar { return t.items.Grammar }

// Items returns the items of a state in the books' order: the kernel, then its closure.
func (t *Table) Items(s State) []Item {
	t.closing.Lock()
	defer t.closing.Unlock()
	if t.closure == nil {
		t.closure = newClosure(t.items, t.Method >= LALR)
	}
	entries := t.closure.of(t.kernels(t.states[s]))
	list := make([]Item, len(entries))
	for i, e := range entries {
		list[i] = Item{Rule: t.items.rule[e.item], Dot: int32(t.items.dot(e.item))}
		if t.Method >= LALR {
			list[i].Lookaheads = t.items.lookaheads[e.lookaheads]
		}
	}
	return list
}

// FormatItem writes an item as A -> α · β, without its lookaheads. name names
// the symbols of the right side, as Grammar.Name does.
func (t *Table) FormatItem(i Item, name func(grammar.Symbol) string) string {
	rule := t.items.Rules[i.Rule]
	words := []string{t.items.Name(rule.Left), "->"}
	for _, s := range rule.Right {
		words = append(words, name(s))
	}
	return strings.Join(slices.Insert(words, 2+int(i.Dot), "·"), " ")
}
