package engine

// The outputs of an sdd or sdt on an input with several parses. The first few
// trees are simply tried. If there are more, the forest is sifted for those
// worth trying, and where it cannot be, they are tried one after another.

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"example.com/workbench/formal/attribute"
	"example.com/workbench/formal/parse"
	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
)

// The work, in steps, that goes into finding more outputs once there is one.
// Before that, only --max-steps ends the search.
const (
	stepsPerNode   = 4
	firstTreeSteps = 100_000
	anotherSteps   = 3_000_000 // to tell whether there is a second output, or shorter ones than a full list has
	allSteps       = 20_000_000
)

type search struct {
	*evaluator
	parses    *Parses
	wanted    int
	found     []output
	seen      map[string]bool
	spent     uint64
	discarded error // the first failed require
	failure   error // the first other error of a parse
	stopped   error // a limit
}

// outputs returns the first distinct outputs: one more than may be listed, if
// there are as many. It may be unsure whether there are others. An action
// that fails is the input's error, unless require discards the parse that it is on.
func (v *evaluator) outputs(p *Parses) (outputs []output, unsure bool, err error) {
	if err := v.actions.Begin(p.Text); err != nil {
		return nil, false, discardedAsRejection(err)
	}
	if !p.Ambiguous() {
		tree := p.First()
		if err := v.onTree(tree, p); err != nil {
			return nil, false, discardedAsRejection(err)
		}
		return []output{{string(v.actions.Output()), func() *parse.Tree { return tree }}}, false, nil
	}
	s := &search{evaluator: v, parses: p, wanted: v.options.listed() + 1, seen: map[string]bool{}}
	v.actions.Postpone = true
	complete := s.enumerate(func() bool { return s.spent > firstTreeSteps }) || s.sift() || s.enumerate(s.isOver)
	if v.actions.Postpone = false; len(s.found) == 0 || s.failure != nil {
		return nil, false, cmp.Or(onOneParse(s.failure), s.stopped, discardedAsRejection(s.discarded))
	}
	slices.SortFunc(s.found, func(a, b output) int { return compareOutputs(a.text, b.text) })
	return s.found, !complete || s.stopped != nil, nil
}

// onOneParse explains the failure of an action on an ambiguous input.
func onOneParse(err error) error {
	if d, ok := errors.AsType[spec.Diagnostic](err); ok {
		d.Hint = strings.TrimSpace(d.Hint + "\nthe input has several parses; require discards those that should not count")
		return d
	}
	return err
}

// budget returns how many more steps the search is worth.
func (s *search) budget() uint64 {
	most := uint64(anotherSteps)
	switch {
	case s.stopped != nil || s.failure != nil || len(s.found) >= s.wanted && !s.options.All:
		return 0
	case len(s.found) == 0:
		return math.MaxUint64
	case len(s.found) < s.wanted && s.options.All:
		most = allSteps
	}
	return most - min(most, s.spent)
}

func (s *search) isOver() bool { return s.budget() == 0 }

// enumerate tries the trees in order, and reports whether that was all of them.
func (s *search) enumerate(enough func() bool) bool {
	if enough() {
		return false
	}
	smallest := 0
	for tree := range s.parses.Trees() {
		if s.stopped != nil || s.failure != nil || enough() {
			return false
		}
		// To come to a larger tree, the enumeration passes over the smaller ones again.
		smallest = cmp.Or(smallest, len(tree.Nodes))
		s.try(tree, uint64(max(len(tree.Nodes)-smallest, 0)*len(tree.Nodes)))
	}
	return true
}

// sift tries the trees that sifting finds, keeping ever more at each node, and reports whether they stood for all.
func (s *search) sift() bool {
	only, ok := s.model.code.program.Siftable()
	for most := s.wanted; ok && !s.isOver(); most *= 8 {
		s.note(s.actions.Again())
		options := attribute.SiftOptions{Most: most, Budget: s.budget(), Only: only, Dropped: s.note}
		before := s.actions.Steps()
		lefts, complete, err := attribute.Sift(s.model.definition(), s.actions, s.parses.forest, s.parses.Tokens, options)
		if s.spent += s.actions.Steps() - before; errors.Is(err, attribute.ErrUnsiftable) {
			return false
		}
		s.note(err)
		for _, left := range lefts {
			if s.stopped != nil || s.failure != nil {
				return false
			}
			s.try(parse.FromLeft(s.model.Spec.Grammar, left), 0)
		}
		if complete {
			return true
		}
	}
	return false
}

// try evaluates a tree, and also pays for the steps of finding it.
func (s *search) try(tree *parse.Tree, finding uint64) {
	before := s.actions.Steps()
	err := s.actions.Spend(uint64(stepsPerNode*len(tree.Nodes)) + finding)
	if err == nil {
		err = s.actions.Again()
	}
	if err == nil {
		err = s.onTree(tree, s.parses)
	}
	if err == nil {
		err = s.actions.Postponed()
	}
	s.spent += s.actions.Steps() - before
	if s.note(err); err == nil && !s.seen[string(s.actions.Output())] {
		text := string(s.actions.Output())
		s.seen[text] = true
		s.found = append(s.found, output{text, func() *parse.Tree { return tree }})
	}
}

func (s *search) note(err error) {
	switch {
	case err == nil:
	case isDiscarded(err):
		s.discarded = cmp.Or(s.discarded, err)
	case limit.Reached(err):
		s.stopped = cmp.Or(s.stopped, err)
	default:
		s.failure = cmp.Or(s.failure, err)
	}
}
