package fst

// A copied token or class stands for many texts. But where two outputs differ
// in a copy, against a fixed symbol or against another copy, two texts for
// each are enough to show it. So questions about copies are put to a machine
// that reads two samples of each copied terminal, and writes only fixed symbols.

import (
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/limit"
)

// A Witness is an input that shows something of a machine.
type Witness struct {
	Input []int32 // its terminals
	// Text scans as those terminals, and gives its tokens texts that show the
	// same. If none was found Spelt is false: the terminals may fuse in any text.
	Text  string
	Spelt bool
	// Shortest says that no input with fewer terminals shows it.
	Shortest bool
}

// samples is an alphabet of sample texts.
type samples struct {
	lexicon   *lex.Lexicon
	input     alphabet.Alphabet
	of        [][]int32 // by terminal: its samples; none if it can never be scanned
	terminals []int32   // by sample
	texts     []string  // by sample; empty if any will do
}

// newSamples takes machines that have the same disjoint input.
func newSamples(skip *string, machines ...*machine.Machine) (*samples, error) {
	input := machines[0].Input
	lexicon, err := lex.New(input, skip)
	if err != nil {
		return nil, err
	}
	copied := make([]bool, len(input))
	for _, m := range machines {
		markCopied(copied, m)
	}
	s := &samples{lexicon: lexicon, of: make([][]int32, len(input))}
	for t, terminal := range input {
		texts := []string{""}
		if !terminal.IsLiteral() {
			if texts, err = lexicon.TwoSamples(int32(t)); err != nil {
				return nil, err
			}
		}
		if !copied[t] && len(texts) > 0 {
			texts = []string{""}
		}
		for _, text := range texts {
			s.of[t] = append(s.of[t], int32(len(s.input)))
			s.input, s.terminals, s.texts = append(s.input, terminal), append(s.terminals, int32(t)), append(s.texts, text)
		}
	}
	return s, nil
}

// markCopied marks the terminals that m copies.
func markCopied(copied []bool, m *machine.Machine) {
	for i := range m.Moves {
		for _, item := range m.Moves[i].Output {
			if item.Kind == alphabet.CopyItem {
				copied[m.Moves[i].Read[item.At]] = true
			}
		}
	}
}

// instance returns m over the samples.
func (s *samples) instance(m *machine.Machine, maxStates int) (*machine.Machine, error) {
	instance := *m
	instance.Input, instance.Moves = s.input, nil
	for _, move := range m.Moves {
		reads, err := readings(move.Read, s.of, maxStates)
		if err != nil {
			return nil, err
		}
		for _, read := range reads {
			one := move
			one.Read, one.Output = read, slices.Clone(move.Output)
			for i, item := range one.Output {
				if item.Kind == alphabet.CopyItem {
					one.Output[i] = alphabet.Text(s.texts[read[item.At]])
				}
			}
			instance.Moves = append(instance.Moves, one)
		}
	}
	return &instance, nil
}

// readings returns every string that has, for each terminal of read, one of its choices.
func readings(read []int32, choices [][]int32, most int) ([][]int32, error) {
	reads := [][]int32{nil}
	for _, t := range read {
		var longer [][]int32
		for _, prefix := range reads {
			for i, choice := range choices[t] {
				if i > 0 {
					prefix = slices.Clone(prefix)
				}
				longer = append(longer, append(prefix, choice))
			}
		}
		if err := limit.Within("the transducer", len(longer)*len(read), most); err != nil {
			return nil, err
		}
		reads = longer
	}
	return reads, nil
}

// witness spells a string of samples.
func (s *samples) witness(input []int32) *Witness {
	w, texts := &Witness{Input: make([]int32, len(input)), Shortest: true}, make([]string, len(input))
	for i, sample := range input {
		w.Input[i], texts[i] = s.terminals[sample], s.texts[sample]
	}
	w.Text, w.Spelt = s.lexicon.SpellAs(w.Input, lex.Spelling{Tight: true, Texts: texts})
	return w
}
