package linear

// A stream is the writer for a program whose operations all append, as those
// of a finite transducer or of a scheme for postfix do. It needs no values.
type stream struct {
	*outputs
	out, text []byte
}

func (w *stream) begin(dst, text []byte) { w.out, w.text = dst, text }

func (w *stream) finish() ([]byte, bool) { return w.out, true }

func (w *stream) write(events []event, effects []effect) {
	for len(events) > 0 {
		w.out = reserve(w.out, 2*short)
		if events = events[w.writeShort(events, effects):]; len(events) > 0 {
			w.writeAny(events[0], &effects[events[0].effect])
			events = events[1:]
		}
	}
}

// writeShort writes events while their texts are short and there is room, and returns how many.
// It copies a fixed number of bytes, and then counts only those that are wanted.
func (w *stream) writeShort(events []event, effects []effect) int {
	out, n := w.out[:cap(w.out)], len(w.out)
	text := w.text[:cap(w.text)]
	i := 0
	for ; i < len(events); i++ {
		ev := &events[i]
		e := &effects[ev.effect]
		fixed, token, from := uint(e.length), uint((ev.end-ev.start)&e.copies), int(ev.start&e.copies)
		if fixed > short || token > short || n+2*short > len(out) || from+short > len(text) {
			break
		}
		room := (*[2 * short]byte)(out[n : n+2*short])
		*(*[short]byte)(room[:]) = e.text
		*(*[short]byte)(room[fixed:]) = [short]byte(text[from : from+short])
		n += int(fixed + token)
	}
	w.out = out[:n]
	return i
}

func (w *stream) writeAny(ev event, e *effect) {
	for _, op := range e.ops {
		var piece []byte
		switch op.kind {
		case insertText:
			piece = w.fixed[op.start:op.end]
		case insertToken:
			piece = w.text[ev.start:ev.end]
		default:
			continue
		}
		w.out = append(append(reserve(w.out, len(w.separator)+len(piece)), w.separator...), piece...)
	}
}
