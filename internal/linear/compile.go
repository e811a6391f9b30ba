package linear

// From output sides to operations.

import (
	"iter"
	"slices"
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/lex"
)

// positionsUsed yields the positions that an output side copies or gives to actions.
func positionsUsed(output alphabet.Output) iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, item := range output {
			for _, at := range item.Positions() {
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

// A side is an output side whose positions count the values of its input side.
type side struct {
	values []value
	output alphabet.Output
}

func newSide(values []value, output alphabet.Output) side {
	return side{values, output.Moved(func(at int) int {
		i, _ := slices.BinarySearchFunc(values, at, func(v value, at int) int { return v.at - at })
		return i
	})}
}

// opensWith returns the rest of the output side, if that starts with a copy of
// each value that is wanted, in order.
func (s side) opensWith(wanted func(value) bool) (rest alphabet.Output, ok bool) {
	rest = s.output
	for i, v := range s.values {
		if !wanted(v) {
			continue
		}
		if len(rest) == 0 || rest[0].Kind != alphabet.CopyItem || rest[0].At != i {
			return nil, false
		}
		rest = rest[1:]
	}
	return rest, true
}

// styleOf returns the fastest style that suits all the rules of a scheme.
func styleOf(sides []side) style {
	streams, postfix := true, true
	for _, s := range sides {
		rest, ok := s.opensWith(func(value) bool { return true })
		streams = streams && ok && !slices.ContainsFunc(rest, func(item alphabet.Item) bool { return item.Kind != alphabet.TextItem })
		_, ok = s.opensWith(func(v value) bool { return v.terminal == lex.None })
		postfix = postfix && ok
	}
	switch {
	case streams:
		return streamStyle
	case postfix:
		return postfixStyle
	}
	return linkedStyle
}

// combine returns the operations that turn the top values into the one value of an output side.
func (o *outputs) combine(s side) []op {
	values, items := s.values, o.items(s.output)
	ops, simple := insertions(items, len(values))
	isUnit := simple && len(ops) == 0 && len(values) == 1 && values[0].terminal == lex.None
	if !simple || o.style == postfixStyle && !isUnit {
		ops = []op{o.arrange(values, items)}
	}
	if len(ops) == 0 {
		if len(values) == 1 {
			return nil
		}
		ops = []op{{kind: insertNothing}}
	}
	ops[len(ops)-1].delta = int32(1 - len(values))
	return ops
}

func (o *outputs) arrange(values []value, items []item) op {
	copied := make([]bool, len(values))
	for i, item := range items {
		switch item.Kind {
		case alphabet.CopyItem:
			items[i].again, copied[item.At] = copied[item.At], true
		case alphabet.ActionItem:
			c := call{action: item.Action}
			for _, at := range item.Args {
				c.terminals = append(c.terminals, values[at].terminal)
			}
			items[i].call, o.calls = int32(len(o.calls)), append(o.calls, c)
		}
	}
	o.arrangements = append(o.arrangements, arrangement{values, items})
	return op{kind: rearrange, span: span{start: int32(len(o.arrangements) - 1)}}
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
// values already. It is as a rule that leaves no value.
func (o *outputs) fromValues(read []int32, output alphabet.Output) []op {
	var ops []op
	values := make([]value, len(read))
	for at, terminal := range read {
		values[at], ops = value{at, terminal}, []op{pushToken}
	}
	ops = append(ops, o.combine(side{values, output})...)
	ops[len(ops)-1].delta--
	return ops
}
