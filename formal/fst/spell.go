package fst

// Where one machine's tokens are not the other's, as when a name is read a
// letter at a time, the two meet only in characters. A machine is spelt out by
// running its scanner inside each move that reads. It then reads characters,
// skips nothing, and copies a token a character at a time.

import (
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/graph"
	"example.com/workbench/internal/limit"
)

// A side is one of the two machines of a composition, with the way that it reads and writes text.
type side struct {
	*draft
	skip      *string
	separator string
}

// clone returns a side that may be cut and refined without changing s.
func (s side) clone() side {
	d := *s.draft
	d.steps, d.Final, d.inside, d.pairs = slices.Clone(d.steps), slices.Clip(d.Final), slices.Clip(d.inside), slices.Clip(d.pairs)
	s.draft = &d
	return s
}

// spelt returns the side over characters. It has no draft if a move runs an
// action, or repeats or reorders its copies.
func (s side) spelt(maxStates int) (side, error) {
	s = s.clone()
	s.cut(func(a, b step) bool { return len(a.Read)+len(b.Read) <= 1 })
	w, separator := speller{whole: s.draft, from: s.stepsByState()}, s.separator
	for _, one := range s.steps {
		before, copied, after := aroundCopy(one.Output)
		if len(one.Read) > 1 || one.Output.HasAction() || slices.ContainsFunc(slices.Concat(before, after), isCopyItem) {
			return side{}, nil
		} else if copied && s.Input[one.Read[0]].IsToken() {
			w.separator, separator = s.separator, ""
		}
	}
	lexicon, err := lex.New(s.Input, s.skip)
	if err != nil {
		return side{}, err
	}
	if w.cuts, err = lexicon.Cuts(maxStates); err != nil {
		return side{}, err
	}
	w.result = s.blank()
	w.result.Input = w.cuts.Alphabet
	w.places.Number(spot{state: s.Start, step: betweenSteps})
	for i := 0; i < len(w.places.Keys); i++ {
		w.visit(w.places.Keys[i])
		if err := limit.Within("the composition", len(w.places.Keys), maxStates); err != nil {
			return side{}, err
		}
	}
	w.result.trim()
	w.result.contract()
	return side{w.result, new(""), separator}, nil
}

func isCopyItem(item alphabet.Item) bool { return item.Kind == alphabet.CopyItem }

// aroundCopy cuts an output at its first copy. With none, all of it comes after.
func aroundCopy(output alphabet.Output) (before alphabet.Output, copied bool, after alphabet.Output) {
	at := slices.IndexFunc(output, isCopyItem)
	return output[:max(at, 0)], at >= 0, output[at+1:]
}

type speller struct {
	whole, result *draft
	from          [][]step // the steps of whole, by state
	cuts          *lex.Cuts
	separator     string // written out, if the characters of a copied token must not be parted by it
	places        graph.Numbering[spot]
}

// A spot is a state of a machine that is spelt out.
type spot struct {
	state   machine.State
	step    int // the one out of state whose terminal is being read, after what is skipped
	cut     automaton.State
	started bool // whether a separator is due before the next symbol
}

// A spot may also be in no step.
const (
	betweenSteps = -1
	afterSteps   = -2 // the machine has accepted, and only what is skipped may follow
)

func (w *speller) add(from machine.State, s step, to spot) {
	s.From, s.To = from, machine.State(w.places.Number(to))
	w.result.steps = append(w.result.steps, s)
}

// write returns fixed symbols with their separators, and notes in p that they were written.
func (w *speller) write(p *spot, symbols alphabet.Output) (written alphabet.Output) {
	for _, item := range symbols {
		written = append(append(written, w.begin(p)...), item)
	}
	return written
}

// begin returns what stands before the next symbol.
func (w *speller) begin(p *spot) alphabet.Output {
	if p.started {
		return alphabet.Output{alphabet.Text(w.separator)}
	}
	p.started = w.separator != ""
	return nil
}

func (w *speller) visit(p spot) {
	if p.step != betweenSteps {
		w.visitInside(p)
		return
	}
	here := w.result.addState(w.whole.pairs[p.state], false, false)
	if w.whole.Final[p.state] {
		w.add(here, step{}, spot{step: afterSteps, cut: p.cut})
	}
	for i, s := range w.from[p.state] {
		next := p
		if len(s.Read) == 0 {
			next.state = s.To
			s.Output = w.write(&next, s.Output)
		} else {
			next.step, s.Read, s.Output = i, nil, nil
		}
		w.add(here, s, next)
	}
}

// visitInside follows the scanner through what is skipped, and through the terminal of p's step.
func (w *speller) visitInside(p spot) {
	matching, wanted, name := w.cuts.Matching[p.cut], lex.Skip, [2]string{"end"}
	var s step
	if p.step != afterSteps {
		s, name = w.from[p.state][p.step], w.whole.pairs[p.state]
		wanted = s.Read[0]
	}
	final := p.step == afterSteps && matching == lex.None
	here := w.result.addState(name, final, !final)
	before, copied, after := aroundCopy(s.Output)
	for _, arc := range w.cuts.Arcs[p.cut] {
		next, move := p, step{}
		next.cut = arc.To
		switch entered := w.cuts.Matching[arc.To]; {
		case arc.On != automaton.Epsilon:
			if move.Read = []int32{arc.On}; copied && matching != lex.Skip {
				move.Output = alphabet.Output{alphabet.Echo(w.cuts.Alphabet[arc.On], 0)}
			}
		case matching == lex.Skip || entered == lex.Skip:
		case entered == lex.None:
			next.state, next.step = s.To, betweenSteps
			move.Output = w.write(&next, after)
		case entered != wanted:
			continue
		case copied:
			move.Output = append(w.write(&next, before), w.begin(&next)...)
		}
		w.add(here, move, next)
	}
}
