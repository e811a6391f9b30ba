package attribute

// An ambiguous input may have exponentially many trees, of which conditions
// discard nearly all, or which nearly all give one result. Sifting evaluates the
// forest instead: a shared node is evaluated once for each context in which it
// is used, and keeps only those of its subtrees that survive and differ.
// Where few do, that takes time polynomial in the input. A forest with a cycle
// is evaluated in rounds, until one finds nothing new.

import (
	"cmp"
	"encoding/binary"
	"errors"
	"slices"

	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/parse"
	"example.com/workbench/internal/limit"
)

// A Speculator can evaluate several trees at once, since none of its values ever changes.
type Speculator[V any] interface {
	Semantics[V]
	// Fingerprint appends bytes to dst that only values that behave alike share.
	Fingerprint(dst []byte, v V) []byte
	// Suspend returns the state of the side effects, and takes away the output so far.
	Suspend() (state uint64, output string)
	// Resume goes back to such a state.
	Resume(state uint64)
	// Spend pays for work, or returns a limit.
	Spend(steps uint64) error
}

// SiftOptions bound the work of [Sift].
type SiftOptions struct {
	Most   int    // subtrees that a node keeps for one context
	Budget uint64 // of steps, past which it gives up
	// Only, if set, says which actions to run. Subtrees are then kept however alike they seem.
	Only func(action int) bool
	// Dropped is told each error that discards a subtree.
	Dropped func(error)
}

// ErrUnsiftable says that a forest is too deep, or needs more than the budget.
var ErrUnsiftable = errors.New("the forest cannot be sifted")

// maxSiftDepth bounds the recursion.
const maxSiftDepth = 100_000

// Sift returns the left parses of trees on which no equation fails. If complete,
// any other such tree has the results of one of them. The definition must need one pass.
func Sift[V any](d *Definition, s Speculator[V], forest *parse.Forest, tokens []lex.Token, options SiftOptions) (parses [][]int32, complete bool, err error) {
	sf := &sifter[V]{
		Definition: d, SiftOptions: options, Speculator: s, caller: caller[V]{semantics: s}, forest: forest, tokens: tokens,
	}
	start, _ := s.Suspend()
	var found outcomes[V]
	for round := 0; round == 0 || sf.growing && sf.err == nil; round++ {
		if round > 2*options.Most+8 {
			sf.truncated = true
			break
		}
		sf.before, sf.memo, sf.growing, found = sf.memo, map[context]*solution[V]{}, false, outcomes[V]{}
		root := outcome[V]{values: make([]V, d.Rules[d.Root()].frameSize()), state: start}
		if root, ok := sf.run(d.Root(), 0, root); ok {
			sf.extend(&found, d.Root(), parse.Pack{Dot: 1, Last: 0}, root)
		}
	}
	for _, o := range found.list {
		parses = append(parses, o.trail.leftParse())
	}
	return parses, !sf.truncated, sf.err
}

type sifter[V any] struct {
	*Definition
	SiftOptions
	Speculator[V]
	caller[V]
	forest       *parse.Forest
	tokens       []lex.Token
	memo, before map[context]*solution[V] // in this round, and in the last
	growing      bool                     // a cycle has given more than in the last round
	depth        int
	truncated    bool
	wrote        bool // some equation has had output
	err          error
}

// A context is a node with what it inherits and the state before it.
type context struct {
	node      int32
	inherited string
}

// An outcome is one way to derive a node. Its values are a nonterminal's
// attributes, or for the first few symbols of a rule, that rule's frame.
type outcome[V any] struct {
	values []V
	state  uint64
	trail  *trail
}

// A trail is a stretch of a left parse with its output: that of before, then its own, then that of after.
type trail struct {
	before, after *trail
	rule          int32 // or none
	output        string
}

func (t *trail) each(visit func(*trail)) {
	var pending []*trail
	for t != nil || len(pending) > 0 {
		for ; t != nil; t = t.before {
			pending = append(pending, t)
		}
		t, pending = pending[len(pending)-1], pending[:len(pending)-1]
		visit(t)
		t = t.after
	}
}

func (t *trail) leftParse() (rules []int32) {
	t.each(func(t *trail) {
		if t.rule != none {
			rules = append(rules, t.rule)
		}
	})
	return rules
}

// A solution is the outcomes of a context: while it is being solved, those of the last round.
type solution[V any] struct {
	list    []outcome[V]
	onCycle bool
}

type outcomes[V any] struct {
	list []outcome[V]
	seen map[string]bool // made when a second outcome arrives
}

// solve returns the outcomes of a node, given the attributes that its left side inherits.
func (s *sifter[V]) solve(node int32, given outcome[V]) []outcome[V] {
	key := context{node, s.fingerprint(outcome[V]{values: given.values, state: given.state})}
	if known := s.memo[key]; known != nil {
		known.onCycle = true // which matters only while it is being solved
		return known.list
	}
	if s.depth == maxSiftDepth {
		s.err = cmp.Or(s.err, ErrUnsiftable)
		return nil
	}
	solved := &solution[V]{}
	if last := s.before[key]; last != nil {
		solved.list = last.list
	}
	s.memo[key] = solved
	s.depth++
	var found outcomes[V]
	for _, pack := range s.forest.PacksOf(node) {
		if s.isFull(&found) {
			break
		}
		for _, prefix := range s.prefixes(pack, given) {
			s.extend(&found, int(pack.Rule), pack, prefix)
		}
	}
	s.depth--
	s.growing = s.growing || solved.onCycle && len(found.list) > len(solved.list)
	solved.list = found.list
	return found.list
}

// prefixes returns the frames with which a pack comes to its last symbol.
func (s *sifter[V]) prefixes(pack parse.Pack, given outcome[V]) []outcome[V] {
	if pack.Prefix != parse.None {
		return s.solve(pack.Prefix, given)
	}
	start := outcome[V]{make([]V, s.Rules[pack.Rule].frameSize()), given.state, &trail{rule: pack.Rule}}
	copy(start.values, given.values)
	if start, ok := s.run(int(pack.Rule), 0, start); ok {
		return []outcome[V]{start}
	}
	return nil
}

// extend takes a frame over the last symbol of a pack, in each way that there is.
func (s *sifter[V]) extend(found *outcomes[V], r int, pack parse.Pack, prefix outcome[V]) {
	if pack.Dot == 0 {
		s.keep(found, r, 0, prefix)
		return
	}
	dot := int(pack.Dot)
	from, to := s.Rules[r].starts[dot], s.Rules[r].starts[dot+1]
	last := []outcome[V]{{state: prefix.state}}
	if pack.Last != parse.None {
		last = s.solve(pack.Last, outcome[V]{values: prefix.values[from:to], state: prefix.state})
	}
	for _, child := range last {
		if s.isFull(found) {
			return
		}
		o := outcome[V]{slices.Clone(prefix.values), child.state, &trail{before: prefix.trail, after: child.trail, rule: none}}
		if copy(o.values[from:to], child.values); pack.Last == parse.None {
			s.scan(o.values[from:to], s.AttributesAt(r, dot), s.tokens[pack.Token])
		}
		if o, ok := s.run(r, dot, o); ok {
			s.keep(found, r, dot, o)
		}
	}
}

func (s *sifter[V]) isFull(found *outcomes[V]) bool {
	s.truncated = s.truncated || len(found.list) >= s.Most
	return len(found.list) >= s.Most || s.err != nil
}

// run runs the equations at a place on an outcome's frame, and reports whether it survives.
func (s *sifter[V]) run(r, place int, o outcome[V]) (outcome[V], bool) {
	s.spend(16 + len(o.values))
	s.Resume(o.state)
	equations := s.Rules[r].at(place)
	for i := 0; i < len(equations) && s.err == nil; i++ {
		if s.Only != nil && !s.Only(equations[i].Action) {
			continue
		}
		if err := s.runAll(&s.Rules[r], equations[i:i+1], o.values); limit.Reached(err) {
			s.err = err
		} else if err != nil {
			s.Dropped(err)
			return o, false
		}
	}
	var output string
	if o.state, output = s.Suspend(); output != "" {
		o.trail, s.wrote = &trail{before: o.trail, rule: none, output: output}, true
	}
	return o, s.err == nil
}

// keep adds an outcome, unless one like it is there.
func (s *sifter[V]) keep(found *outcomes[V], r, dot int, o outcome[V]) {
	if dot == len(s.Right(r)) {
		o.values = o.values[:s.Rules[r].starts[1]]
	}
	if s.Only == nil && len(found.list) > 0 {
		if found.seen == nil {
			found.seen = map[string]bool{s.fingerprint(found.list[0]): true}
		}
		key := s.fingerprint(o)
		if found.seen[key] {
			return
		}
		found.seen[key] = true
	}
	found.list = append(found.list, o)
}

func (s *sifter[V]) fingerprint(o outcome[V]) string {
	key := binary.AppendUvarint(nil, o.state)
	for _, v := range o.values {
		key = s.Fingerprint(key, v)
	}
	if s.wrote {
		o.trail.each(func(t *trail) {
			key = append(key, t.output...)
			s.spend(1)
		})
	}
	s.spend(len(key) / 16)
	return string(key)
}

func (s *sifter[V]) spend(steps int) {
	switch {
	case s.err != nil:
	case uint64(steps) > s.Budget:
		s.err = ErrUnsiftable
	default:
		s.Budget -= uint64(steps)
		s.err = cmp.Or(s.Spend(uint64(steps)), limit.Check())
	}
}
