// Package lr builds LR(0), SLR(1), LALR(1) and canonical LR(1) tables, parses
// with them, and explains their conflicts.
//
// As in yacc, a table leaves out the rules that no sentence uses. Rules keep
// the indices that they have in the grammar.
package lr

import (
	"slices"
	"sync"

	"example.com/workbench/formal/grammar"
)

// A Method is a way to choose the lookaheads on which a state reduces.
type Method uint8

// The methods, weakest first.
const (
	LR0 Method = iota
	SLR
	LALR
	LR1
)

func (m Method) String() string { return [...]string{"LR(0)", "SLR(1)", "LALR(1)", "LR(1)"}[m] }

// A State is numbered as the books do: breadth first from 0, taking symbols in
// the order in which they follow the dot.
type State int32

// A Transition is a shift, or a goto if its symbol is a nonterminal.
type Transition struct {
	On grammar.Symbol
	To State
}

// A Reduction is a rule and the lookaheads on which a state reduces by it.
type Reduction struct {
	Rule int32
	On   grammar.TerminalSet
}

// Kind tells the kinds of action apart.
type Kind uint8

// The kinds of action.
const (
	Error Kind = iota
	Shift
	Reduce
	Accept // if the grammar came augmented, this stands for reducing by its first rule
)

// An Action is an entry of a table. The zero Action is the empty entry.
type Action struct {
	Kind Kind
	To   State // of a Shift
	Rule int32 // of a Reduce
}

// A Table is the ACTION and GOTO table of a grammar, with its precedence
// applied. It is not changed once it has been built, and neither may the
// slices be that its methods return.
type Table struct {
	Grammar *grammar.Grammar
	Method  Method
	// Conflicts are those that precedence leaves, by state and then by terminal.
	Conflicts []Conflict
	// Settled counts the entries from which precedence took an action. If that
	// is 0 in the LALR(1) table, precedence has no bearing on the grammar's trees.
	Settled int
	// MayLoop says that a parser could reduce for ever, although the table
	// has no conflict. Only precedence brings that about. A Parser notices it.
	MayLoop bool

	items     *items
	states    []state
	accepting State
	lost      verdicts
	// kernels gives the kernel of a state, with its lookaheads where the method has them.
	kernels func(state) []entry

	closing       sync.Mutex // guards these two, and the lookaheads in items
	closure, bare *closure   // with the method's lookaheads, and with none
}

// Build makes the table of g. It fails only at a limit: if that has more than
// maxStates states, or if they hold a hundred million items and more than 20 times maxStates.
func Build(g *grammar.Grammar, method Method, maxStates int) (*Table, error) {
	t, err := build(newItems(g), method == LR1, maxStates)
	if err != nil || method >= LALR {
		return t, err
	}
	return t.Weakened(method), nil
}

// build makes the LALR(1) table, or the canonical one.
func build(it *items, canonical bool, maxStates int) (*Table, error) {
	cores, err := collect(it, nil, maxStates)
	if err != nil {
		return nil, err
	}
	t := &Table{Grammar: it.given, Method: LALR, items: it, states: cores}
	if !canonical || len(it.Precedence) > 0 {
		t.kernels = findLookaheads(it, cores).kernels()
		t.lost = judge(it, cores)
	}
	if canonical {
		t.Method, t.kernels = LR1, plainKernel
		if t.states, err = collect(it, cores, maxStates); err != nil {
			return nil, err
		}
	}
	t.enforce()
	t.accepting, _ = t.Goto(0, it.Rules[it.startRule].Right[0])
	t.findConflicts()
	if t.Settled > 0 {
		reduced, _ := t.Grammar.Reduced()
		t.MayLoop = reduced.Cycle() != nil || reduced.HiddenLeftRecursion() != nil
	}
	return t, nil
}

func plainKernel(s state) []entry { return s.kernel }

// Weakened turns an LALR(1) table into that of LR0 or SLR, which have the same
// states. SLR(1) reduces to A on FOLLOW(A), and LR(0) on everything.
func (t *Table) Weakened(method Method) *Table {
	weak := &Table{
		Grammar: t.Grammar, Method: method, Settled: t.Settled, MayLoop: t.MayLoop,
		items: t.items, states: slices.Clone(t.states), accepting: t.accepting, kernels: plainKernel,
	}
	everything := t.Grammar.NewSet()
	for a := range t.Grammar.End() + 1 {
		everything.Add(a)
	}
	for q := range weak.states {
		s := &weak.states[q]
		s.reductions = slices.Clone(s.reductions)
		for i, r := range s.reductions {
			s.reductions[i].On = everything
			if method == SLR {
				s.reductions[i].On = t.items.sets().Follow[t.Grammar.Rules[r.Rule].Left.Index()]
			}
		}
		for _, v := range t.lost[s.core] {
			s.obey(v)
		}
	}
	weak.findConflicts()
	return weak
}

// States returns the number of states.
func (t *Table) States() int { return len(t.states) }

// Symbol returns the symbol on which any state but the first is entered.
func (t *Table) Symbol(s State) grammar.Symbol { return t.items.next[t.states[s].kernel[0].item-1] }

// Transitions returns the gotos of a state and then its shifts, by rising Symbol value.
func (t *Table) Transitions(s State) []Transition { return t.states[s].transitions }

// Reductions returns the reductions of a state, by rule. Accepting is not one of them.
func (t *Table) Reductions(s State) []Reduction { return t.states[s].reductions }

// Accepting returns the state that accepts on the end marker.
func (t *Table) Accepting() State { return t.accepting }

// Goto returns the state that s goes to on a nonterminal, or shifts to on a terminal.
func (t *Table) Goto(s State, on grammar.Symbol) (State, bool) {
	if i, found := t.states[s].find(on); found {
		return t.states[s].transitions[i].To, true
	}
	return 0, false
}

// Reduces reports whether s may reduce by a rule on the lookahead a.
func (t *Table) Reduces(s State, rule int32, a grammar.Symbol) bool {
	reductions := t.states[s].reductions
	i, found := slices.BinarySearchFunc(reductions, rule, func(r Reduction, rule int32) int { return int(r.Rule - rule) })
	return found && reductions[i].On.Has(a)
}

// Actions appends the entry for a state and a terminal or the end marker: a
// shift first, then reductions by rule. More than one is a conflict.
func (t *Table) Actions(dst []Action, s State, a grammar.Symbol) []Action {
	if to, found := t.Goto(s, a); found {
		dst = append(dst, Action{Kind: Shift, To: to})
	} else if s == t.accepting && a == t.Grammar.End() {
		dst = append(dst, Action{Kind: Accept})
	}
	for _, r := range t.states[s].reductions {
		if r.On.Has(a) {
			dst = append(dst, Action{Kind: Reduce, Rule: r.Rule})
		}
	}
	return dst
}

// Action returns the first of the Actions, or the zero Action.
func (t *Table) Action(s State, a grammar.Symbol) Action {
	var entry [2]Action
	return append(t.Actions(entry[:0], s, a), Action{})[0]
}

// shiftable adds to dst the terminals that s shifts, and the end marker if it accepts.
func (t *Table) shiftable(dst grammar.TerminalSet, s State) grammar.TerminalSet {
	for _, shift := range t.states[s].shifts() {
		dst.Add(shift.On)
	}
	if s == t.accepting {
		dst.Add(t.Grammar.End())
	}
	return dst
}
