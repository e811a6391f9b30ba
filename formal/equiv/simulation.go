package equiv

// Proof by simulation, that a simple scheme's translation is included in a machine's.
//
// The machine follows all derivations of the scheme at once. It enters a
// nonterminal with a set of stances, whose stacks are cut down to a window, and
// the proof collects the sets with which it can leave, up to a fixed point. With
// windows and delays bounded there are finitely many. If no set is ever empty, and
// each that leaves the start symbol has a stance that accepts, the inclusion holds.
//
// It is exponential at worst, and quick where the machine is nearly deterministic.

import (
	"encoding/binary"
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/internal/draft"
	"example.com/workbench/internal/graph"
)

var simulation = Method{"simulation", "a pushdown machine for one follows every derivation of the other " +
	"and writes the same, never more than a few symbols sooner or later"}

// bounds keep a simulation finite. They count symbols.
type bounds struct{ window, growth, delay int }

// A thread is a stance, and the one in which it entered the current nonterminal.
type thread struct{ origin, stance int32 }

// An entry is a nonterminal with the stances in which the follower enters it.
type entry struct {
	callers []int32 // items that wait for it
	exits   []int32 // items that have finished it; none has threads that include an earlier one's
}

// An item is a place in a rule, with the follower's threads there.
type item struct {
	entry, rule, dot int32
	threads          word
}

// A trail says how an item was first reached: from which, and over which exit if any.
type trail struct{ previous, exit int32 }

type simulator struct {
	follower
	bounds
	rules   [][]event
	rulesOf [][]int32

	entryKeys graph.Numbering[entryKey]
	entries   []entry
	items     graph.Numbering[item]
	threads   [][]thread // by item, in order
	trails    []trail    // by item
}

type entryKey struct {
	nonterminal int32
	stances     word
}

// A contest is a scheme and a machine, ready for simulations within any bounds.
type contest struct {
	scheme  *draft.Scheme
	program *program
	rules   [][]event // the last is for the start
	rulesOf [][]int32
}

// newContest returns nil if either is not simple.
func newContest(s *draft.Scheme, m predictor) *contest {
	var texts graph.Numbering[string]
	c := &contest{scheme: s, program: newProgram(m, &texts), rulesOf: make([][]int32, len(s.Rules))}
	if c.program == nil || !isSimple(s) {
		return nil
	}
	for n, rules := range s.Rules {
		for _, rule := range rules {
			c.rulesOf[n], c.rules = append(c.rulesOf[n], int32(len(c.rules))), append(c.rules, events(rule, &texts))
		}
	}
	c.rules = append(c.rules, []event{{none, "", int32(s.Start)}})
	return c
}

// simulate reports whether the machine keeps up. If it was seen not to, the input is one on which it did not.
func (c *contest) simulate(within bounds, when timing, b *budget) (proved bool, input []grammar.Symbol) {
	s := &simulator{
		follower: follower{program: c.program, timing: when, budget: b, after: map[stanceEvent][]int32{}},
		bounds:   within, rules: c.rules, rulesOf: c.rulesOf, entries: []entry{{}},
	}
	s.entryKeys.Number(entryKey{nonterminal: none})
	start := stance{state: s.Start, stack: wordOf(s.StackStart...) + s.bottom, unread: none, guessed: none}
	s.add(item{rule: int32(len(c.rules) - 1)}, []thread{{0, s.stances.Number(start)}}, trail{none, none})
	for i := int32(0); int(i) < len(s.trails); i++ {
		keptUp := s.advance(i)
		if b.isSpent() {
			return false, nil
		}
		if !keptUp {
			return false, s.inputThrough(i, c.scheme.Grammar().Shortest())
		}
	}
	return true, nil
}

func (s *simulator) add(at item, threads []thread, how trail) {
	slices.SortFunc(threads, compareThreads)
	threads = slices.Compact(threads)
	numbers := make([]int32, 0, 2*len(threads))
	for _, t := range threads {
		numbers = append(numbers, t.origin, t.stance)
	}
	s.budget.spend(6 + len(threads))
	if at.threads = wordOf(numbers...); int(s.items.Number(at)) == len(s.trails) {
		s.threads, s.trails = append(s.threads, threads), append(s.trails, how)
	}
}

func compareThreads(a, b thread) int {
	if a.origin != b.origin {
		return int(a.origin - b.origin)
	}
	return int(a.stance - b.stance)
}

// advance takes one item a step further, and reports whether the follower is still there.
func (s *simulator) advance(i int32) bool {
	at, threads := s.items.Keys[i], s.threads[i]
	rule := s.rules[at.rule]
	switch {
	case len(threads) == 0:
		return false
	case int(at.dot) == len(rule) && at.entry == 0:
		return slices.ContainsFunc(threads, func(t thread) bool { return s.canFinish(t.stance) })
	case int(at.dot) == len(rule):
		return s.leave(i)
	case rule[at.dot].call != none:
		s.enter(i, rule[at.dot].call)
		return true
	}
	var next []thread
	for _, t := range threads {
		for _, to := range s.follow(t.stance, rule[at.dot]) {
			next = append(next, thread{t.origin, to})
		}
	}
	at.dot++
	s.add(at, next, trail{i, none})
	return true
}

func (s *simulator) isLate(of stance) bool { return len(of.owed)+len(of.extra) > width*s.delay }

// windowed returns the stance that a nonterminal sees, or none, and the stack that it does not.
func (s *simulator) windowed(id int32) (seen int32, hidden word) {
	of := s.stances.Keys[id]
	if s.budget.spend(2); s.isLate(of) {
		return none, ""
	}
	cut := s.windowSize(of.stack)
	of.stack, hidden = of.stack[:cut], of.stack[cut:]
	return s.stances.Number(of), hidden
}

// windowSize measures the part of a stack that is in the window. A nonterminal
// may have to get past what is optional, so the first of each such symbol is free.
func (s *simulator) windowSize(stack word) (size int) {
	var free []uint32
	for room := s.window; room > 0 && size < len(stack); size += width {
		symbol := binary.BigEndian.Uint32([]byte(stack[size : size+width]))
		if int(symbol) < len(s.optional) && s.optional[symbol] && !slices.Contains(free, symbol) {
			free = append(free, symbol)
		} else {
			room--
		}
	}
	return size
}

// entering returns, in order, the stances in which an item enters its next nonterminal.
func (s *simulator) entering(i int32) (stances []int32) {
	for _, t := range s.threads[i] {
		if seen, _ := s.windowed(t.stance); seen != none {
			stances = append(stances, seen)
		}
	}
	slices.Sort(stances)
	return slices.Compact(stances)
}

func (s *simulator) enter(caller, nonterminal int32) {
	stances := s.entering(caller)
	id := s.entryKeys.Number(entryKey{nonterminal, wordOf(stances...)})
	if int(id) == len(s.entries) {
		s.entries = append(s.entries, entry{})
		for _, rule := range s.rulesOf[nonterminal] {
			threads := make([]thread, len(stances))
			for i, stance := range stances {
				threads[i] = thread{stance, stance}
			}
			s.add(item{entry: id, rule: rule}, threads, trail{none, none})
		}
	}
	s.entries[id].callers = append(s.entries[id].callers, caller)
	for _, exit := range s.entries[id].exits {
		s.resume(caller, exit)
	}
}

func (s *simulator) leave(exit int32) bool {
	threads := slices.DeleteFunc(s.threads[exit], func(t thread) bool {
		of := s.stances.Keys[t.stance]
		return s.isLate(of) || len(of.stack) > len(s.stances.Keys[t.origin].stack)+width*s.growth
	})
	if s.threads[exit] = threads; len(threads) == 0 {
		return false
	}
	e := &s.entries[s.items.Keys[exit].entry]
	for _, earlier := range e.exits {
		// Whatever could be done after the earlier exit can be done after this one.
		if s.budget.spend(1); !slices.ContainsFunc(s.threads[earlier], func(t thread) bool {
			_, found := slices.BinarySearchFunc(threads, t, compareThreads)
			return !found
		}) {
			return true
		}
	}
	e.exits = append(e.exits, exit)
	for _, caller := range e.callers {
		s.resume(caller, exit)
	}
	return true
}

// resume puts the hidden stacks back under the stances of an exit.
func (s *simulator) resume(caller, exit int32) {
	var next []thread
	for _, before := range s.threads[caller] {
		seen, hidden := s.windowed(before.stance)
		first, _ := slices.BinarySearchFunc(s.threads[exit], thread{seen, 0}, compareThreads)
		for _, inner := range s.threads[exit][first:] {
			if inner.origin != seen || !s.budget.spend(3) {
				break
			}
			after := s.stances.Keys[inner.stance]
			after.stack += hidden
			if after, alive := s.coast(after); alive {
				next = append(next, thread{before.origin, s.stances.Number(after)})
			}
		}
	}
	at := s.items.Keys[caller]
	at.dot++
	s.add(at, next, trail{caller, exit})
}

// inputThrough returns a sentence whose derivation passes through an item, or nil if it is very long.
func (s *simulator) inputThrough(i int32, shortest grammar.Shortest) []grammar.Symbol {
	var before, after []grammar.Symbol // before is built backwards
	for steps, skip := 0, int32(0); ; skip = 1 {
		at := s.items.Keys[i]
		for _, e := range s.rules[at.rule][at.dot+skip:] {
			if e.read != none {
				after = append(after, grammar.Symbol(e.read/2))
			} else if e.call != none {
				after = append(after, grammar.N(int(e.call)))
			}
		}
		for pending := []int32{i}; len(pending) > 0; steps++ {
			how := s.trails[pending[len(pending)-1]]
			if pending = pending[:len(pending)-1]; steps > 8*longestInput {
				return nil
			}
			if how.previous == none {
				continue
			}
			pending = append(pending, how.previous)
			if previous := s.items.Keys[how.previous]; how.exit != none {
				pending = append(pending, how.exit)
			} else if read := s.rules[previous.rule][previous.dot].read; read != none {
				before = append(before, grammar.Symbol(read/2))
			}
		}
		if at.entry == 0 {
			break
		}
		i = s.entries[at.entry].callers[0]
	}
	if length, _ := shortest.Length(after...); length > longestInput {
		return nil
	}
	slices.Reverse(before)
	return shortest.Append(before, after...)
}
