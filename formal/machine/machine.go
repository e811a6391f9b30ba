// Package machine holds the one type that serves for finite and pushdown
// automata and transducers: a finite machine is one that never uses its
// stack, and an acceptor one that never writes. Packages fst and pdt hold the
// constructions on them.
package machine

import "example.com/workbench/formal/alphabet"

// A State is an index into Machine.States.
type State int32

// A StackSymbol is an index into Machine.Stack.
type StackSymbol int32

// Acceptance says when a machine that has read its input accepts it.
type Acceptance uint8

// The two modes of acceptance.
const (
	FinalState Acceptance = iota
	EmptyStack
)

// A Move is one transition. Each of its strings may be empty or have several
// symbols. In Pop and Push the leftmost is the top, and a move that pops
// nothing may run on an empty stack.
type Move struct {
	From, To  State
	Read      []int32 // indices into Machine.Input
	Pop, Push []StackSymbol
	Output    alphabet.Output
}

// A Machine is the eight-tuple. It is not changed once it has been built.
type Machine struct {
	States     []string
	Input      alphabet.Alphabet // its classes may overlap; see Disjoint
	Stack      []string
	Moves      []Move
	Start      State
	StackStart []StackSymbol // the stack at the start, top first; may be empty
	Final      []bool        // by state
	Accept     Acceptance
}
