package linear

// The writer for a program in which every output side has its nonterminals
// first and in order, as all machines have. A token waits on a stack until its
// rule is complete, and what the rule then writes is final. So only the nesting
// of the input takes memory, and actions can run as their rules are met: on a
// second run over the text, once the first has accepted it.

import (
	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/lex"
)

type postfix struct {
	stream
	actions Actions
	failed  bool   // an action has
	values  []span // only those of tokens mean anything
	args    []lex.Token
}

func (w *postfix) begin(text []byte) {
	w.stream.begin(text)
	w.values, w.failed = w.values[:0], w.actions != nil && w.actions.Begin(text) != nil
}

func (w *postfix) finish() ([]byte, bool) { return w.out, !w.failed }

func (w *postfix) write(r *run, events uint) {
	for i := range min(events, chunk) {
		w.apply(r.effects[r.effect[i]].ops, r.span(r.token[i]))
	}
}

func (w *postfix) apply(ops []op, lookahead span) {
	for i := 0; i < len(ops) && !w.failed; i++ {
		op := &ops[i]
		switch {
		case op.kind == rearrange:
			w.complete(&w.arrangements[op.start])
		case op.delta == 0: // of a move that needs no values
			w.stream.apply(ops[i:i+1], lookahead)
		}
		if op.delta > 0 {
			w.values = append(reserve(w.values, 1), lookahead)
		} else {
			w.values = w.values[:len(w.values)+int(op.delta)]
		}
	}
}

// complete writes what follows the nonterminals of an output side.
func (w *postfix) complete(a *arrangement) {
	values := w.values[len(w.values)-len(a.values):]
	for i := 0; i < len(a.items) && !w.failed; i++ {
		switch item := &a.items[i]; {
		case item.Kind == alphabet.TextItem:
			w.append(w.fixed[item.text.start:item.text.end])
		case item.Kind == alphabet.ActionItem:
			w.args = w.args[:0]
			for _, at := range item.Args {
				w.args = append(w.args, lex.Token{Terminal: a.values[at].terminal, Start: values[at].start, End: values[at].end})
			}
			w.out, w.failed = w.call(w.out, w.actions, item.Action, w.args)
		case a.values[item.At].terminal != lex.None:
			w.append(w.text[values[item.At].start:values[item.At].end])
		}
	}
}

// call appends the separator and the value of an action, if it has one.
func (o *outputs) call(dst []byte, actions Actions, action int, args []lex.Token) (out []byte, failed bool) {
	out, wrote, err := actions.Call(append(reserve(dst, 2*short), o.separator...), action, args)
	if err != nil || !wrote {
		return dst, err != nil
	}
	return out, false
}
