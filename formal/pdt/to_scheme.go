package pdt

import (
	"slices"
	"strings"
	"unicode"

	"example.com/workbench/formal/internal/draft"
	"example.com/workbench/formal/machine"
	"example.com/workbench/formal/sdts"
)

// A Reading is the scheme of a machine, with how it came about.
type Reading struct {
	*sdts.Scheme
	Moves   [][]int  // by rule, the moves that went into it
	Triples []string // by nonterminal, the triple that it stands for

	Raw       *sdts.Scheme // the triple construction, before it was tidied
	RawMoveOf []int        // as Triples returns it
}

// ToScheme returns a scheme with the machine's translation, for people to read.
// A finite machine gives a right-linear scheme with a nonterminal for each state.
func ToScheme(m *machine.Machine, maxStates int) (*Reading, error) {
	w, err := writeTriples(m, maxStates)
	if err != nil {
		return nil, err
	}
	d := draft.Of(w.scheme)
	if len(m.Stack) > 0 {
		d = d.Tidied()
	} else {
		if len(d.Rules[0]) > 0 {
			d.Start = d.Rules[0][0].Right[0].Index()
		}
		d = d.Trimmed()
	}
	r := &Reading{Triples: d.Names, Raw: w.scheme, RawMoveOf: w.moveOf}
	d.Names = w.shortNames(d)
	var from [][]int
	r.Scheme, from = d.Named().Flat()
	r.Moves = make([][]int, len(from))
	for rule, raws := range from {
		for _, raw := range raws {
			if move := w.moveOf[raw]; move != none {
				r.Moves[rule] = append(r.Moves[rule], move)
			}
		}
		slices.Sort(r.Moves[rule])
		r.Moves[rule] = slices.Compact(r.Moves[rule])
	}
	return r, nil
}

// shortNames calls a triple by its stack symbol alone, or by its first state if
// it has none, wherever that leaves no doubt.
func (w *tripleWriter) shortNames(d *draft.Scheme) []string {
	short := map[string]string{}
	for n, triple := range w.tripleAt {
		if triple == none || !w.isOneSymbol(triple) {
			continue
		}
		task := w.tasks[w.triples[triple].task]
		if top := w.cells[task.word].top; top == w.bottom {
			short[w.scheme.Nonterminals[n]] = w.states[task.from]
		} else {
			short[w.scheme.Nonterminals[n]] = w.m.Stack[top]
		}
	}
	uses := d.Taken()
	for _, name := range d.Names {
		uses[short[name]]++
	}
	names := slices.Clone(d.Names)
	for n, name := range d.Names {
		if uses[short[name]] == 1 && isName(short[name]) {
			names[n] = short[name]
		}
	}
	return names
}

func isName(text string) bool {
	return strings.IndexFunc(text, unicode.IsLetter) == 0 &&
		!strings.ContainsFunc(strings.TrimRight(text, "'"), func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsNumber(r) })
}

// WithoutPrecedence returns a scheme that needs no precedence, and has just the
// trees that the precedence of s allows. ruleOf gives the rule of s that each of
// its rules is a version of, or -1 for a unit rule between two levels.
func WithoutPrecedence(s *sdts.Scheme, maxStates int) (plain *sdts.Scheme, ruleOf []int, err error) {
	if len(s.Precedence) == 0 {
		for rule := range s.Rules {
			ruleOf = append(ruleOf, rule)
		}
		return s, ruleOf, nil
	}
	d, err := draft.WithoutPrecedence(s, maxStates)
	if err != nil {
		return nil, nil, err
	}
	plain, from := d.Flat()
	for _, rules := range from {
		ruleOf = append(ruleOf, append(rules, none)[0])
	}
	return plain, ruleOf, nil
}
