package fst

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/graph"
)

// ErrUndecided is the error of a question that these methods leave open.
var ErrUndecided = errors.New("the question cannot be decided for these transducers")

// Functional returns nil if a finite transducer gives no input two outputs,
// and otherwise a shortest input that has two. Outputs are compared as the
// texts that the separator makes of them. The error is ErrUndecided if the
// answer depends on an action, or on more of a token than two samples show.
func Functional(m *machine.Machine, skip *string, separator string, maxStates int) (*Witness, error) {
	m, _ = m.Disjoint()
	opaque := hasAction(m)
	if opaque {
		// An input with just one run has one output, whatever the actions do.
		number := 0
		m, separator = withOutputs(m, func(*machine.Move) alphabet.Output {
			number++
			return alphabet.Output{alphabet.Text(strconv.Itoa(number))}
		}), " "
	}
	s, err := newSamples(skip, m)
	if err != nil {
		return nil, err
	}
	instance, err := s.instance(m, maxStates)
	if err != nil {
		return nil, err
	}
	if _, found, err := disagree(instance, instance, maxStates); !found {
		return nil, err
	}
	// Unlike strings of symbols may yet be one text, as x y and xy are with no separator.
	instance = byCharacters(instance, separator)
	input, found, err := disagree(instance, instance, maxStates)
	switch {
	case err != nil:
		return nil, err
	case opaque || !found && copiesToken(m):
		return nil, ErrUndecided
	case found:
		return s.witness(input), nil
	}
	return nil, nil
}

// SameDomain returns nil if two finite machines with one disjoint Input accept
// the same strings of terminals, and otherwise a shortest that just one accepts.
func SameDomain(a, b *machine.Machine, skip *string, maxStates int) (*Witness, error) {
	s, a, b, err := instances(silent(a), silent(b), skip, maxStates)
	if err != nil {
		return nil, err
	}
	return s.outsideOneDomain(a, b, maxStates)
}

// Equivalent returns nil if two finite transducers with one disjoint Input
// write the same strings of symbols for every input, and otherwise an input on
// which they do not. It decides whenever one of them is functional. If neither
// is, or one has actions, and their domains agree, the error is ErrUndecided.
func Equivalent(a, b *machine.Machine, skip *string, maxStates int) (*Witness, error) {
	s, a, b, err := instances(a, b, skip, maxStates)
	if err != nil {
		return nil, err
	}
	outside, err := s.outsideOneDomain(a, b, maxStates)
	if err != nil {
		return nil, err
	}
	if hasAction(a) || hasAction(b) {
		return outsideOr(outside, ErrUndecided)
	}
	input, found, err := disagree(a, b, maxStates)
	if err == nil && (!found || outside != nil && len(outside.Input) <= len(input)) {
		return outside, nil
	}
	// Two outputs that differ show a difference only if one is its side's only one.
	if err == nil {
		for _, m := range []*machine.Machine{a, b} {
			var twofold []int32
			if twofold, found, err = disagree(m, m, maxStates); err == nil && (!found || len(twofold) > len(input)) {
				return s.witness(input), nil
			}
		}
	}
	return outsideOr(outside, cmp.Or(err, ErrUndecided))
}

// outsideOr settles for an input that just one side accepts, if there is one.
func outsideOr(outside *Witness, err error) (*Witness, error) {
	if outside == nil {
		return nil, err
	}
	outside.Shortest = false
	return outside, nil
}

func instances(a, b *machine.Machine, skip *string, maxStates int) (s *samples, ofA, ofB *machine.Machine, err error) {
	if s, err = newSamples(skip, a, b); err != nil {
		return nil, nil, nil, err
	}
	if ofA, err = s.instance(a, maxStates); err != nil {
		return nil, nil, nil, err
	}
	ofB, err = s.instance(b, maxStates)
	return s, ofA, ofB, err
}

func (s *samples) outsideOneDomain(a, b *machine.Machine, maxStates int) (*Witness, error) {
	input, differ, err := automaton.Distinguish(automaton.FromMachine(a), automaton.FromMachine(b), maxStates)
	if !differ {
		return nil, err
	}
	return s.witness(input), nil
}

// disagree finds a shortest input for which a and b, which copy nothing, have outputs that differ.
func disagree(a, b *machine.Machine, maxStates int) (input []int32, found bool, err error) {
	var symbols graph.Numbering[string]
	left := newLetterwise(a, &symbols)
	right := left
	if a != b {
		right = newLetterwise(b, &symbols)
	}
	return newSquare(left, right).disagreement(maxStates)
}

// withOutputs returns m with each move's output changed.
func withOutputs(m *machine.Machine, change func(*machine.Move) alphabet.Output) *machine.Machine {
	changed := *m
	changed.Moves = slices.Clone(m.Moves)
	for i := range changed.Moves {
		changed.Moves[i].Output = change(&m.Moves[i])
	}
	return &changed
}

func silent(m *machine.Machine) *machine.Machine {
	return withOutputs(m, func(*machine.Move) alphabet.Output { return nil })
}

// byCharacters returns a machine that writes, for each symbol that m writes,
// its characters and then the separator's.
func byCharacters(m *machine.Machine, separator string) *machine.Machine {
	return withOutputs(m, func(move *machine.Move) (output alphabet.Output) {
		for _, item := range move.Output {
			if item.Kind != alphabet.TextItem {
				output = append(output, item)
			}
			for _, r := range item.Text + separator {
				output = append(output, alphabet.Text(string(r)))
			}
		}
		return output
	})
}

func hasAction(m *machine.Machine) bool {
	return slices.ContainsFunc(m.Moves, func(move machine.Move) bool { return move.Output.HasAction() })
}

func copiesToken(m *machine.Machine) bool {
	return slices.ContainsFunc(m.Moves, func(move machine.Move) bool {
		return slices.ContainsFunc(move.Output, func(item alphabet.Item) bool {
			return item.Kind == alphabet.CopyItem && m.Input[move.Read[item.At]].IsToken()
		})
	})
}
