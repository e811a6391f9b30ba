package alphabet

import "slices"

// ItemKind tells the three kinds of output item apart.
type ItemKind uint8

// The kinds of output item.
const (
	TextItem   ItemKind = iota // a fixed output symbol
	CopyItem                   // what an input symbol stands for
	ActionItem                 // the value of an action
)

// An Item is one symbol of an output side. Positions count from 0 along the
// input side of its rule, or along what its move reads.
type Item struct {
	Kind ItemKind
	// Text is the symbol that a TextItem writes. It is never empty.
	Text string
	// At is the position that a CopyItem copies: a nonterminal's translation,
	// or the text that a token or class matched. A literal is never copied;
	// it is written as a TextItem.
	At int
	// Action is the number of an ActionItem's code, and Args are the positions
	// of the terminals that the code reads, one for each of its parameters.
	Action int
	Args   []int
}

// Text returns the item that writes a fixed symbol.
func Text(symbol string) Item { return Item{Kind: TextItem, Text: symbol} }

// Copy returns the item that copies the input symbol at a position.
func Copy(at int) Item { return Item{Kind: CopyItem, At: at} }

// Echo returns the item that writes what t, standing at a position, matched.
func Echo(t Terminal, at int) Item {
	if t.IsLiteral() {
		return Text(t.Name)
	}
	return Copy(at)
}

// Positions returns the positions on the input side that the item uses.
func (item Item) Positions() []int {
	if item.Kind == CopyItem {
		return []int{item.At}
	}
	return item.Args
}

// An Output is the output side of a rule or move.
type Output []Item

// HasAction reports whether any item runs code.
func (o Output) HasAction() bool {
	return slices.ContainsFunc(o, func(item Item) bool { return item.Kind == ActionItem })
}

// CopiesInOrder reports whether o copies input symbols in their order, each at most once.
func (o Output) CopiesInOrder() bool {
	last := -1
	for _, item := range o {
		if item.Kind == CopyItem {
			if item.At <= last {
				return false
			}
			last = item.At
		}
	}
	return true
}

// Equal reports whether two outputs have the same items.
func (o Output) Equal(other Output) bool {
	return slices.EqualFunc(o, other, func(a, b Item) bool {
		return a.Kind == b.Kind && a.Text == b.Text && a.At == b.At && a.Action == b.Action && slices.Equal(a.Args, b.Args)
	})
}

// Moved returns a copy of o for an input side whose symbols have moved.
func (o Output) Moved(position func(old int) int) Output {
	moved := slices.Clone(o)
	for i := range moved {
		switch item := &moved[i]; item.Kind {
		case CopyItem:
			item.At = position(item.At)
		case ActionItem:
			item.Args = slices.Clone(item.Args)
			for j, at := range item.Args {
				item.Args[j] = position(at)
			}
		}
	}
	return moved
}
