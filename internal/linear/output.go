package linear

// Output sides, compiled to operations on a stack of values.
//
// A value is the output of one symbol of a rule's input side. The values lie
// end to end in one list of pieces of text, in the order of the input. So a
// rule that keeps that order has only to insert its fixed symbols, and one
// whose fixed symbols all come last has only to append them.

import (
	"encoding/binary"
	"slices"

	"example.com/workbench/formal/alphabet"
)

type opKind int32

const (
	insertText  opKind = iota // the fixed text at op.span
	insertToken               // the text of the lookahead
	insertNothing
	rearrange // the top values, as outputs.arrangements[op.start] says
)

// A span is a range of bytes.
type span struct{ start, end int32 }

// An op changes the list of pieces, and then the number of values that it is cut into.
type op struct {
	kind opKind
	span
	depth int32 // how many values come after the place of an insertion
	delta int32 // 1 makes what was appended a new value; -n joins the top n+1
}

var pushToken = op{kind: insertToken, delta: 1}

func (o op) appendKey(key []byte) []byte {
	for _, n := range [...]int32{int32(o.kind), o.start, o.end, o.depth, o.delta} {
		key = binary.LittleEndian.AppendUint32(key, uint32(n))
	}
	return key
}

// A value is the output of a nonterminal, or the text of a token.
type value struct {
	at       int   // its position on the input side
	terminal int32 // lex.None for a nonterminal
}

// An arrangement is an output side that does more than insert.
type arrangement struct {
	values []value
	items  []item
}

// An item is an alphabet.Item whose positions count values.
type item struct {
	alphabet.Item
	text  span  // of a TextItem
	call  int32 // of an ActionItem, in outputs.calls
	again bool  // the token has been copied before
}

// A call is an action, with the terminals that it is given.
type call struct {
	action    int
	terminals []int32
}

// A style says which writer a program needs. Each is slower than the one before.
type style uint8

const (
	streamStyle style = iota
	postfixStyle
	linkedStyle
)

// outputs holds what the operations of one program refer to.
type outputs struct {
	separator    string
	fixed        []byte // the fixed texts
	spans        map[string]span
	arrangements []arrangement
	calls        []call
	style        style
	copies       bool // some operation copies a token
}

func newOutputs(separator string, style style) *outputs {
	return &outputs{separator: separator, spans: map[string]span{}, style: style}
}

const (
	// short is the length up to which texts are copied whole, with what lies behind them, in one instruction.
	short = 16
	// few is how many insertions the writer of linked pieces keeps room for, for each event.
	few = 3
)

// An effect is the operations of one step.
type effect struct {
	// If they all append, and come to a short text and then perhaps the
	// lookahead, they are here in that form. If not, length is more than short.
	text   [short]byte
	length int32
	copies int32 // all ones if the lookahead follows, else 0

	ops []op
	few bool // they are few, and all insert something
}

func (o *outputs) newEffect(ops []op) effect {
	e := effect{ops: slices.Clone(ops), length: short + 1}
	e.few = len(ops) <= few && !slices.ContainsFunc(ops, func(o op) bool { return o.kind != insertText && o.kind != insertToken })
	if o.style != streamStyle {
		return e
	}
	var text []byte
	for _, op := range ops {
		if e.copies != 0 || len(text) > short {
			return e
		}
		if text = append(text, o.separator...); op.kind == insertToken {
			e.copies = -1
		} else {
			text = append(text, o.fixed[op.start:op.end]...)
		}
	}
	copy(e.text[:], text)
	e.length = int32(len(text))
	return e
}
