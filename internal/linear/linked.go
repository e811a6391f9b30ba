package linear

// The writer for any program. The output is a linked list of spans, joined
// once at the end, so prefix form and permutations cost a constant for each
// symbol, however deep the input nests. An action is a piece of that list too,
// and runs when the joining gets to it.

import (
	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/lex"
)

// A piece is a span of linked.source. If its end is negative, it is the call of
// outputs.calls[^end], whose arguments are listed in linked.args from start on.
type piece struct {
	span
	next int32
}

type linked struct {
	*outputs
	actions   Actions
	dst, text []byte
	source    []byte  // the fixed texts, and then the text
	pieces    []piece // the first is the head of the list, and has no text
	// lasts holds the last piece of each value, after that of what comes before
	// them all. A value that is empty has the same as the one below.
	lasts  []int32
	firsts []int32 // of the values that are being rearranged
	args   []int32 // the pieces that actions are called on
	tokens []lex.Token
}

func newLinked(o *outputs, actions Actions) *linked {
	return &linked{outputs: o, actions: actions, source: append([]byte(nil), o.fixed...)}
}

func (w *linked) target(dst []byte) { w.dst = dst }

func (w *linked) begin(text []byte) {
	w.text = text
	w.pieces, w.lasts, w.args = append(w.pieces[:0], piece{}), append(w.lasts[:0], 0), w.args[:0]
}

func (w *linked) write(r *run, events uint) {
	for i := uint(0); i < events; i++ {
		w.reserve(few*int(events-i), int(r.span(r.token[i]).end))
		if i = w.writeFew(r, i, events); i < events {
			w.apply(r.effects[r.effect[i]].ops, r.span(r.token[i]))
		}
	}
}

// writeFew is apply for the events from i on, while they make few insertions
// and nothing else. It returns where it stopped.
func (w *linked) writeFew(r *run, i, events uint) uint {
	pieces, added := w.pieces[:cap(w.pieces)], int32(len(w.pieces))
	lasts, top := w.lasts[:cap(w.lasts)], int32(len(w.lasts)-1)
	effects, offset := r.effects, int32(len(w.fixed))
	for ; i < min(events, chunk); i++ {
		e := &effects[r.effect[i]]
		if !e.few {
			break
		}
		token := r.span(r.token[i])
		for k := range e.ops {
			op := &e.ops[k]
			after, tail := lasts[top-op.depth], lasts[top]
			copies := -int32(op.kind) // all ones for insertToken, whose own span is zero
			before := &pieces[after]
			pieces[added] = piece{span{op.start | (offset+token.start)&copies, op.end | (offset+token.end)&copies}, before.next}
			before.next = added
			if after == tail {
				tail = added
			}
			added, top = added+1, top+op.delta
			lasts[top] = tail
		}
	}
	w.pieces, w.lasts = pieces[:added], lasts[:top+1]
	return i
}

func (w *linked) apply(ops []op, token span) {
	w.reserve(len(ops), int(token.end))
	for _, op := range ops {
		top := len(w.lasts) - 1
		tail := w.lasts[top]
		switch op.kind {
		case insertText, insertToken:
			if offset := int32(len(w.fixed)); op.kind == insertToken {
				op.span = span{offset + token.start, offset + token.end}
			}
			after, added := w.lasts[top-int(op.depth)], int32(len(w.pieces))
			w.pieces = append(w.pieces, piece{op.span, w.pieces[after].next})
			if w.pieces[after].next = added; after == tail {
				tail = added
			}
		case rearrange:
			tail = w.rearrange(&w.arrangements[op.start])
		}
		top += int(op.delta)
		w.lasts = append(w.lasts[:top], tail)
	}
}

// reserve makes room for n more operations. For a long text it guesses from the part
// that has been read how many pieces the whole will need, and so leaves less garbage.
func (w *linked) reserve(n, read int) {
	w.lasts = reserve(w.lasts, n)
	if len(w.pieces)+n <= cap(w.pieces) {
		return
	}
	if len(w.pieces) > 1<<16 {
		whole := float64(len(w.pieces)) * float64(len(w.text)) / float64(read+1)
		n = max(n, min(int(1.05*whole)-len(w.pieces), 2*(len(w.text)-read)))
	}
	w.pieces = reserve(w.pieces, n)
}

// rearrange relinks the top values, and returns the new last piece.
func (w *linked) rearrange(a *arrangement) (tail int32) {
	lasts := w.lasts[len(w.lasts)-len(a.values)-1:]
	w.firsts = w.firsts[:0]
	for _, before := range lasts[:len(a.values)] {
		w.firsts = append(w.firsts, w.pieces[before].next)
	}
	tail = lasts[0]
	for i := range a.items {
		item := &a.items[i]
		text := item.text
		switch {
		case item.Kind == alphabet.ActionItem:
			text = span{int32(len(w.args)), ^item.call}
			for _, at := range item.Args {
				w.args = append(reserve(w.args, 1), lasts[at+1])
			}
		case item.again:
			text = w.pieces[lasts[item.At+1]].span
		case item.Kind == alphabet.CopyItem:
			if last := lasts[item.At+1]; last != lasts[item.At] {
				w.pieces[tail].next, tail = w.firsts[item.At], last
			}
			continue
		}
		added := int32(len(w.pieces))
		w.pieces = append(reserve(w.pieces, 1), piece{span: text})
		w.pieces[tail].next, tail = added, added
	}
	return tail
}

func (w *linked) finish() ([]byte, bool) {
	if w.actions != nil && w.actions.Begin(w.text) != nil {
		return nil, false
	}
	w.source = append(reserve(w.source[:len(w.fixed)], len(w.text)+short), w.text...)
	out, tail, failed := w.dst, w.lasts[len(w.lasts)-1], false
	for at := int32(0); at != tail; {
		if out, at = w.joinShort(reserve(out, 2*short), at, tail); at == tail {
			break
		}
		at = w.pieces[at].next
		if p := w.pieces[at]; p.end >= 0 {
			out = append(append(out, w.separator...), w.source[p.start:p.end]...)
		} else if out, failed = w.callAt(out, w.calls[^p.end], w.args[p.start:]); failed {
			return nil, false
		}
	}
	return out, true
}

func (w *linked) callAt(dst []byte, c call, args []int32) (out []byte, failed bool) {
	w.tokens = w.tokens[:0]
	for i, terminal := range c.terminals {
		text, offset := w.pieces[args[i]], int32(len(w.fixed))
		w.tokens = append(w.tokens, lex.Token{Terminal: terminal, Start: text.start - offset, End: text.end - offset})
	}
	return w.call(dst, w.actions, c.action, w.tokens)
}

// joinShort appends the pieces after at while they are short texts and there
// is room. It returns the last that it has appended.
func (w *linked) joinShort(dst []byte, at, tail int32) ([]byte, int32) {
	var separator [short]byte
	gap := uint(len(w.separator))
	if gap > short {
		return dst, at
	}
	copy(separator[:], w.separator)
	out, n := dst[:cap(dst)], len(dst)
	source, pieces := w.source[:cap(w.source)], w.pieces
	for next := pieces[at].next; at != tail && n+2*short <= len(out); {
		p := &pieces[next]
		length, from := uint(p.end-p.start), int(p.start)
		if length > short {
			break
		}
		room := (*[2 * short]byte)(out[n : n+2*short])
		*(*[short]byte)(room[:]) = separator
		*(*[short]byte)(room[gap:]) = [short]byte(source[from : from+short])
		n += int(gap + length)
		at, next = next, p.next
	}
	return out[:n], at
}
