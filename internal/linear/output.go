package linear

// Output sides, compiled to operations on a stack of values.
//
// A value is the output of one symbol of a rule's input side. The values lie
// end to end in one list of pieces of text, in the order of the input. So a
// rule that keeps that order has only to insert its fixed symbols, and one
// whose fixed symbols all come last has only to append them.

import (
	"encoding/binary"
	"iter"
	"slices"
	"strings"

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
	text  span // of a TextItem
	again bool // the token has been copied before
}

// outputs holds what the operations of one program refer to.
type outputs struct {
	separator    string
	fixed        []byte // the fixed texts
	spans        map[string]span
	arrangements []arrangement
	inOrder      bool // every operation appends
	copies       bool // some operation copies a token
}

func newOutputs(separator string) *outputs {
	return &outputs{separator: separator, spans: map[string]span{}, inOrder: true}
}

// positionsUsed yields the positions that an output side copies or gives to actions.
func positionsUsed(output alphabet.Output) iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, item := range output {
			if item.Kind == alphabet.CopyItem && !yield(item.At) {
				return
			}
			for _, at := range item.Args {
				if !yield(at) {
					return
				}
			}
		}
	}
}

// items returns an output side with each run of fixed symbols joined into one.
func (o *outputs) items(output alphabet.Output) []item {
	var items []item
	for len(output) > 0 {
		var symbols []string
		for ; len(output) > 0 && output[0].Kind == alphabet.TextItem; output = output[1:] {
			symbols = append(symbols, output[0].Text)
		}
		if symbols != nil {
			items = append(items, item{text: o.spanOf(strings.Join(symbols, o.separator))})
		} else {
			items, output = append(items, item{Item: output[0]}), output[1:]
		}
	}
	return items
}

func (o *outputs) spanOf(text string) span {
	s, known := o.spans[text]
	if !known {
		s = span{int32(len(o.fixed)), int32(len(o.fixed) + len(text))}
		o.spans[text], o.fixed = s, append(o.fixed, text...)
	}
	return s
}

// combine returns the operations that turn the top values into the one value of an output side.
func (o *outputs) combine(values []value, output alphabet.Output) []op {
	items := o.items(output.Moved(func(at int) int {
		i, _ := slices.BinarySearchFunc(values, at, func(v value, at int) int { return v.at - at })
		return i
	}))
	ops, simple := insertions(items, len(values))
	if !simple {
		copied := make([]bool, len(values))
		for i, item := range items {
			if item.Kind == alphabet.CopyItem {
				items[i].again, copied[item.At] = copied[item.At], true
			}
		}
		ops = []op{{kind: rearrange, span: span{start: int32(len(o.arrangements))}}}
		o.arrangements = append(o.arrangements, arrangement{values, items})
	}
	if len(ops) == 0 {
		if len(values) == 1 {
			return nil
		}
		ops = []op{{kind: insertNothing}}
	}
	last := &ops[len(ops)-1]
	last.delta = int32(1 - len(values))
	o.inOrder = o.inOrder && simple && last.depth == 0
	return ops
}

// insertions returns the operations for items that copy each value once and
// in order. They go from right to left, so that none moves the place of the next.
func insertions(items []item, values int) (ops []op, simple bool) {
	depth := 0
	for _, item := range slices.Backward(items) {
		switch {
		case item.Kind == alphabet.TextItem:
			ops = append(ops, op{kind: insertText, span: item.text, depth: int32(depth)})
		case item.Kind == alphabet.CopyItem && item.At == values-1-depth:
			depth++
		default:
			return nil, false
		}
	}
	return ops, depth == values
}

// fromLookahead returns the operations of a move that has no action, and copies no token but its last.
func (o *outputs) fromLookahead(output alphabet.Output) []op {
	var ops []op
	for _, item := range o.items(output) {
		if item.Kind == alphabet.TextItem {
			ops = append(ops, op{kind: insertText, span: item.text})
		} else {
			ops, o.copies = append(ops, op{kind: insertToken}), true
		}
	}
	return ops
}

// fromValues returns the operations of any move, whose tokens but the last are
// values already. It is as a rule whose value is then joined to the output so far.
func (o *outputs) fromValues(read []int32, output alphabet.Output) []op {
	var ops []op
	values := make([]value, len(read))
	for at, terminal := range read {
		values[at], ops = value{at, terminal}, []op{pushToken}
	}
	o.inOrder = false
	ops = append(ops, o.combine(values, output)...)
	ops[len(ops)-1].delta--
	return ops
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
	if !o.inOrder {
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
