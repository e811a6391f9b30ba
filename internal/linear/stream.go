package linear

// A stream is the writer for a program whose operations all append, as those
// of a finite transducer or of a scheme for postfix do. It needs no values.
type stream struct {
	*outputs
	dst, out, text []byte
}

func (w *stream) target(dst []byte) { w.dst = dst }

func (w *stream) begin(text []byte) { w.out, w.text = w.dst, text }

func (w *stream) finish() ([]byte, bool) { return w.out, true }

func (w *stream) write(r *run, events uint) {
	for i := uint(0); i < events; i++ {
		w.out = reserve(w.out, 2*short*int(events-i))
		if i = w.writeShort(r, i, events); i < events {
			w.apply(r.effects[r.effect[i]].ops, r.span(r.token[i]))
		}
	}
}

// writeShort writes events from i on while their texts are short, and returns where it stopped.
// It copies a fixed number of bytes, and then counts only those that are wanted.
func (w *stream) writeShort(r *run, i, events uint) uint {
	out, n := w.out[:cap(w.out)], uint(len(w.out))
	text, effects := w.text[:cap(w.text)], r.effects
	for ; i < min(events, chunk); i++ {
		e := &effects[r.effect[i]]
		if e.length > short {
			break
		}
		*(*[short]byte)(out[n : n+short : n+short]) = e.text
		fixed := n + uint(e.length)
		if !w.copies {
			n = fixed
			continue
		}
		token := r.span(r.token[i])
		from, length := uint(uint32(token.start)), uint(uint32((token.end-token.start)&e.copies))
		if length > short || from+short > uint(len(text)) {
			break
		}
		*(*[short]byte)(out[fixed : fixed+short : fixed+short]) = [short]byte(text[from : from+short : from+short])
		n = fixed + length
	}
	w.out = out[:n]
	return i
}

func (w *stream) apply(ops []op, lookahead span) {
	for _, op := range ops {
		switch op.kind {
		case insertText:
			w.append(w.fixed[op.start:op.end])
		case insertToken:
			w.append(w.text[lookahead.start:lookahead.end])
		}
	}
}

func (w *stream) append(symbol []byte) {
	w.out = append(append(reserve(w.out, len(w.separator)+len(symbol)), w.separator...), symbol...)
}
