package general

import (
	"iter"
	"math/rand/v2"
	"slices"

	"example.com/workbench/formal/grammar"
)

// Sentences yields the sentences of at most maxLength terminals, each once:
// shortest first, and within a length in the order of the alphabet. The caller
// may keep them.
//
// The parser is led through the tree of prefixes, so ambiguity costs nothing,
// and a prefix is tried only if it can be finished at just the length wanted.
func (p *Parser) Sentences(maxLength int) iter.Seq[[]grammar.Symbol] {
	return func(yield func([]grammar.Symbol) bool) {
		w := &walker{Chart: p.NewChart()}
		for length := range int(min(int64(maxLength), p.longest())) + 1 {
			for sentence := range w.walk(length, func(int) grammar.Symbol { return 0 }) {
				if !yield(sentence) {
					return
				}
			}
		}
	}
}

// A Sampler makes random sentences, the same ones for the same seed.
type Sampler struct {
	walker  *walker
	random  *rand.Rand
	lengths []int
}

// Sampler returns a source of sentences of at most maxLength terminals. Each
// length that occurs is equally likely, and then each terminal that can come next.
func (p *Parser) Sampler(seed uint64, maxLength int) *Sampler {
	s := &Sampler{walker: &walker{Chart: p.NewChart()}, random: rand.New(rand.NewPCG(seed, 0))}
	maxLength = int(min(int64(maxLength), p.longest()))
	s.walker.reach(maxLength)
	for length := range s.walker.derived.at(int32(p.start.Index())).all() {
		if length <= maxLength {
			s.lengths = append(s.lengths, length)
		}
	}
	return s
}

// Next returns a sentence, or false if there is none that short.
func (s *Sampler) Next() ([]grammar.Symbol, bool) {
	for len(s.lengths) > 0 {
		i := s.random.IntN(len(s.lengths))
		for sentence := range s.walker.walk(s.lengths[i], s.anyNext) {
			return sentence, true
		}
		s.lengths = slices.Delete(s.lengths, i, i+1) // precedence rules out all of that length
	}
	return nil, false
}

func (s *Sampler) anyNext(length int) grammar.Symbol {
	for _, terminal := range s.random.Perm(int(s.walker.end)) {
		if s.walker.leadsOn(grammar.T(terminal), length) {
			return grammar.T(terminal)
		}
	}
	return 0
}

// A walker is a chart that knows how many terminals may yet come.
type walker struct {
	*Chart
	derived, rest lengthSets // see Parser.lengths
	after         lengthSets // by call, the lengths of what may follow it
}

// reach makes the sets large enough for a length.
func (w *walker) reach(length int) {
	if length >= 64*w.rest.words {
		w.derived, w.rest = w.lengths(max(length/64+1, 2*w.rest.words))
		w.after = lengthSets{words: w.rest.words}
	}
}

// walk yields the sentences of one length. At each place it tries the terminals
// in a circle, from the one that first returns.
func (w *walker) walk(length int, first func(length int) grammar.Symbol) iter.Seq[[]grammar.Symbol] {
	type fork struct {
		set          mark
		first, tried grammar.Symbol
	}
	return func(yield func([]grammar.Symbol) bool) {
		if w.reach(length); !w.derived.at(int32(w.start.Index())).has(length) {
			return
		}
		sentence := make([]grammar.Symbol, length)
		for path := []fork{{}}; len(path) > 0; {
			place := len(path) - 1
			top := &path[place]
			w.set = top.set
			if place == length && w.build(w.end) && !yield(slices.Clone(sentence)) {
				return
			}
			if place == length || top.tried == w.end {
				path = path[:place]
				continue
			}
			if top.tried == 0 {
				top.first = first(length)
			}
			sentence[place] = (top.first + top.tried) % w.end
			top.tried++
			if w.leadsOn(sentence[place], length) {
				w.nextSet()
				path = append(path, fork{set: w.set})
			}
		}
	}
}

// leadsOn builds the current set, and reports whether a sentence of the given
// length can go on with the terminal.
func (w *walker) leadsOn(terminal grammar.Symbol, length int) bool {
	if !w.build(terminal) {
		return false
	}
	w.after.resize(int(w.set.calls), len(w.calls))
	if w.set.place == 0 {
		w.after.at(rootCall)[0] = 1
	}
	for grew := true; grew; {
		grew = false
		for call := w.set.calls; int(call) < len(w.calls); call++ {
			for id := w.calls[call].waiting; id != none; id = w.items[id].next {
				waiter := w.items[id]
				grew = w.after.at(call).addSums(w.rest.at(waiter.slot+1), w.after.at(waiter.call)) || grew
			}
		}
	}
	return slices.ContainsFunc(w.scans[w.set.scans:], func(id int32) bool {
		return hasSum(w.rest.at(w.items[id].slot), w.after.at(w.items[id].call), length-int(w.set.place))
	})
}
