package attribute

// Evaluation during top-down parsing, with no tree. It takes a definition that
// needs one pass, in linear time and in memory proportional to the tree's depth.
//
// The parser's stack holds, for each rule in use, the symbols still to come with
// an action record wherever equations stand, and under them a synthesize
// record, which hands the left side's attributes to the rule above.

import (
	"iter"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/lex"
)

// RecordKind tells the kinds of record apart.
type RecordKind uint8

// The kinds of record.
const (
	SymbolRecord     RecordKind = iota // to be expanded or matched
	ActionRecord                       // equations to be run
	SynthesizeRecord                   // attributes to be handed up
)

// A Record is an entry of the stack.
type Record[V any] struct {
	Kind      RecordKind
	Rule      int            // that pushed it
	Symbol    grammar.Symbol // of a symbol or synthesize record
	Values    []V            // that symbol's attributes so far
	Equations []Equation     // of an action record
}

// A Descent follows a left parse. It serves one goroutine.
type Descent[V any] struct {
	// Observe, if set, is called after each step with the record that was
	// popped, and if that was expanded, the rule.
	Observe func(popped Record[V], rule int)

	definition *Definition
	uses       []use
	frames     []V
	caller[V]
}

// A use is a rule whose records are on the stack.
type use struct {
	rule, done, ran int32 // the rule, and how many of its symbols and equations have been popped
	frame           int   // where its variables start
}

// NewDescent returns an evaluator for a definition that needs one pass.
func NewDescent[V any](d *Definition, s Semantics[V]) *Descent[V] {
	return &Descent[V]{definition: d, caller: caller[V]{semantics: s}}
}

// Start puts the start symbol on an empty stack, with the records of the root rule.
func (p *Descent[V]) Start() {
	clear(p.frames)
	p.uses, p.frames = p.uses[:0], p.frames[:0]
	p.push(p.definition.Root(), nil)
}

// Run empties the stack. A nonterminal is expanded by the next rule of the left parse.
func (p *Descent[V]) Run(left []int32, tokens []lex.Token) error {
	for len(p.uses) > 0 {
		u := &p.uses[len(p.uses)-1]
		record, rule := p.pop(u), none
		switch {
		case record.Kind == ActionRecord:
			if err := p.runAll(&p.definition.Rules[u.rule], record.Equations, p.frames[u.frame:]); err != nil {
				return err
			}
		case record.Kind == SynthesizeRecord:
			frame := u.frame
			if p.uses = p.uses[:len(p.uses)-1]; len(p.uses) == 0 {
				return nil
			}
			above := p.uses[len(p.uses)-1]
			values := p.attributes(above, int(above.done))
			copy(values, record.Values)
			record.Values = values
			clear(p.frames[frame:])
			p.frames = p.frames[:frame]
		case record.Symbol.IsTerminal():
			p.scan(record.Values, p.definition.Terminals[record.Symbol], tokens[0])
			tokens = tokens[1:]
		default:
			rule, left = int(left[0]), left[1:]
			p.push(rule, record.Values)
		}
		if p.Observe != nil {
			p.Observe(record, rule)
		}
	}
	return nil
}

// runAll runs equations on a frame of their rule.
func (c *caller[V]) runAll(rule *Rule, equations []Equation, frame []V) error {
	for i := range equations {
		if err := c.call(&equations[i], func(v Variable) *V { return &frame[rule.slot(v)] }); err != nil {
			return err
		}
	}
	return nil
}

func (p *Descent[V]) push(rule int, inherited []V) {
	u := use{rule: int32(rule), frame: len(p.frames)}
	p.uses = append(p.uses, u)
	p.frames = append(p.frames, make([]V, p.definition.Rules[rule].frameSize())...)
	copy(p.frames[u.frame:], inherited)
}

// pop takes the next record of a use. The last is its synthesize record.
func (p *Descent[V]) pop(u *use) Record[V] {
	d, r := p.definition, int(u.rule)
	equations := d.Rules[r].Equations
	first := u.ran
	for int(u.ran) < len(equations) && equations[u.ran].Place == int(u.done) {
		u.ran++
	}
	switch {
	case u.ran > first:
		return Record[V]{Kind: ActionRecord, Rule: r, Equations: equations[first:u.ran]}
	case int(u.done) == len(d.Rules[r].starts)-2:
		return Record[V]{Kind: SynthesizeRecord, Rule: r, Symbol: d.Symbol(r, 0), Values: p.attributes(*u, 0)}
	}
	u.done++
	return Record[V]{Kind: SymbolRecord, Rule: r, Symbol: d.Symbol(r, int(u.done)), Values: p.attributes(*u, int(u.done))}
}

// attributes returns the attributes of one symbol of a use.
func (p *Descent[V]) attributes(u use, at int) []V {
	starts := p.definition.Rules[u.rule].starts
	return p.frames[u.frame+starts[at] : u.frame+starts[at+1]]
}

// Records yields the stack from the top down.
func (p *Descent[V]) Records() iter.Seq[Record[V]] {
	return func(yield func(Record[V]) bool) {
		for i := len(p.uses) - 1; i >= 0; i-- {
			for u, last := p.uses[i], false; !last; {
				record := p.pop(&u)
				last = record.Kind == SynthesizeRecord
				if last && i == 0 || !yield(record) {
					return
				}
			}
		}
	}
}
