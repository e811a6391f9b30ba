package draft

// Precedence takes actions out of the LALR(1) table, and so rules out the trees
// whose parse needs one of them. Whether a node does depends only on the state
// in which the parser begins it and on the terminal that follows it. So each
// nonterminal is split by those two, and by the terminal that it begins with
// where that follows another nonterminal. Most of the parts then merge again.

import (
	"fmt"
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse/lr"
	"example.com/workbench/formal/sdts"
	"example.com/workbench/internal/limit"
)

// WithoutPrecedence returns a scheme that has just the trees of s that its
// precedence allows. Each rule is From one rule of s and has its output, or is a Unit from none.
func WithoutPrecedence(s *sdts.Scheme, maxStates int) (*Scheme, error) {
	if len(s.Precedence) == 0 {
		return Of(s), nil
	}
	table, err := lr.Build(s.Grammar, lr.LALR, maxStates)
	if err != nil {
		return nil, err
	}
	if table.Settled == 0 {
		return Of(s), nil
	}
	r := &refiner{
		source: s, table: table, sets: s.Sets(), refined: &Scheme{Terminals: s.Terminals},
		symbols: map[variant]grammar.Symbol{}, left: maxStates,
	}
	if err := r.findLostReductions(maxStates); err != nil {
		return nil, err
	}
	r.symbol(variant{0, s.Start, anyTerminal, r.kind[s.End()]})
	rulesOf := s.RulesOf()
	for n := 0; n < len(r.variants); n++ {
		for _, rule := range rulesOf[r.variants[n].symbol.Index()] {
			r.refine(n, rule)
		}
		if r.left < 0 {
			return nil, limit.States("the grammar without its precedence", maxStates)
		}
	}
	return r.refined.Trimmed().merged().layered().Named(), nil
}

// layered gives a nonterminal that has all the rules of another a unit rule in
// their place, which brings out the books' levels: E -> E + T | T.
func (s *Scheme) layered() *Scheme {
	const most = 500 // every two nonterminals are compared
	if len(s.Names) > most {
		return s
	}
	keys := make([]map[string]bool, len(s.Names))
	for n, rules := range s.Rules {
		keys[n] = map[string]bool{}
		for _, rule := range rules {
			keys[n][rule.Key(nil)] = true
		}
	}
	d := s.Blank()
	for n, rules := range s.Rules {
		lower, size := -1, 0
		for m, theirs := range s.Rules {
			if size < len(theirs) && len(theirs) < len(rules) && !slices.ContainsFunc(theirs, func(r Rule) bool { return !keys[n][r.Key(nil)] }) {
				lower, size = m, len(theirs)
			}
		}
		if d.Rules[n] = rules; lower >= 0 {
			own := slices.DeleteFunc(slices.Clone(rules), func(r Rule) bool { return keys[lower][r.Key(nil)] })
			d.Rules[n] = append(own, Unit(grammar.N(lower)))
		}
	}
	return d
}

// A variant is a nonterminal with the state in which it begins, and the
// lookaheads at its beginning and at its end.
type variant struct {
	state         lr.State
	symbol        grammar.Symbol
	before, after grammar.Symbol
}

const anyTerminal grammar.Symbol = -1

type reduction struct {
	state lr.State
	rule  int32
	on    grammar.Symbol
}

type refiner struct {
	source *sdts.Scheme
	table  *lr.Table
	sets   *grammar.Sets
	lost   map[reduction]bool
	// kind gives, for each terminal, the first that loses the same reductions. Only those serve as lookaheads.
	kind     []grammar.Symbol
	refined  *Scheme
	variants []variant
	symbols  map[variant]grammar.Symbol
	left     int // the rules that may yet be made
}

// findLostReductions walks the table beside the one that has no precedence.
func (r *refiner) findLostReductions(maxStates int) error {
	g := *r.source.Grammar
	g.Precedence = nil
	plain, err := lr.Build(&g, lr.LALR, maxStates)
	if err != nil {
		return err
	}
	r.lost = map[reduction]bool{}
	losses := make([][]byte, g.End()+1)
	twin := map[lr.State]lr.State{0: 0}
	for queue := []lr.State{0}; len(queue) > 0; queue = queue[1:] {
		state := queue[0]
		for _, move := range r.table.Transitions(state) {
			if _, seen := twin[move.To]; !seen {
				twin[move.To], _ = plain.Goto(twin[state], move.On)
				queue = append(queue, move.To)
			}
		}
		for _, possible := range plain.Reductions(twin[state]) {
			for a := range possible.On.All() {
				if !r.table.Reduces(state, possible.Rule, a) {
					r.lost[reduction{state, possible.Rule, a}] = true
					losses[a] = fmt.Appendln(losses[a], state, possible.Rule)
				}
			}
		}
	}
	first := map[string]grammar.Symbol{}
	for a, loss := range losses {
		if _, known := first[string(loss)]; !known {
			first[string(loss)] = grammar.T(a)
		}
		r.kind = append(r.kind, first[string(loss)])
	}
	return nil
}

func (r *refiner) symbol(v variant) grammar.Symbol {
	if _, known := r.symbols[v]; !known {
		r.symbols[v], r.variants = r.refined.Add(r.source.Name(v.symbol)), append(r.variants, v)
	}
	return r.symbols[v]
}

// refine gives a variant its versions of one rule.
func (r *refiner) refine(n, rule int) {
	v, right := r.variants[n], r.source.Rules[rule].Right
	states := []lr.State{v.state}
	for at, symbol := range right {
		next, allowed := r.table.Goto(states[at], symbol)
		if !allowed {
			return
		}
		states = append(states, next)
	}
	if r.lost[reduction{states[len(right)], int32(rule), v.after}] {
		return
	}
	// Choose the lookaheads between the symbols, from right to left.
	type tail struct {
		reversed []grammar.Symbol
		before   grammar.Symbol
	}
	tails := []tail{{nil, v.after}}
	for at, symbol := range slices.Backward(right) {
		matters := at == 0 && v.before != anyTerminal || at > 0 && !right[at-1].IsTerminal()
		var longer []tail
		for _, t := range tails {
			for _, before := range r.lookaheads(symbol, t.before, matters) {
				part := symbol
				if !symbol.IsTerminal() {
					part = r.symbol(variant{states[at], symbol, before, t.before})
				}
				longer = append(longer, tail{append(slices.Clip(t.reversed), part), before})
			}
		}
		if tails, r.left = longer, r.left-len(longer); r.left < 0 {
			return
		}
	}
	for _, t := range tails {
		if v.before == anyTerminal || v.before == t.before {
			slices.Reverse(t.reversed)
			r.refined.Rules[n] = append(r.refined.Rules[n], Rule{t.reversed, r.source.Outputs[rule], []int{rule}})
		}
	}
}

// lookaheads returns those that the parser may have as it begins a symbol.
func (r *refiner) lookaheads(symbol, after grammar.Symbol, matters bool) []grammar.Symbol {
	switch {
	case symbol.IsTerminal():
		return []grammar.Symbol{r.kind[symbol]}
	case !matters:
		return []grammar.Symbol{anyTerminal}
	}
	var kinds []grammar.Symbol
	for a := range r.sets.First[symbol.Index()].All() {
		kinds = append(kinds, r.kind[a])
	}
	if r.sets.Nullable[symbol.Index()] {
		kinds = append(kinds, after)
	}
	slices.Sort(kinds)
	return slices.Compact(kinds)
}
