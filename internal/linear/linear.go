// Package linear translates in linear time with a spec that is deterministic:
// a scheme whose LALR(1) table has no conflict, or a deterministic machine.
//
// An LR parser is a deterministic pushdown transducer too, and a finite
// transducer is one that leaves its stack alone, so one method serves all
// three. A text passes, a chunk at a time, through three short loops:
//
//   - scanner.go cuts bytes into tokens, with one lookup for each byte;
//   - follow.go takes one step for each token, from a table whose entries are
//     found when first needed (table.go) by making the textbook's moves one by
//     one (parser.go, machine.go);
//   - stream.go, postfix.go or linked.go writes what those steps put out (output.go,
//     compile.go).
//
// A spec so large that its inputs seldom take the same step twice is run move
// by move, without the table (run.go).
//
// The loops compute where they could branch: which token comes next is just
// what a processor cannot predict, and a wrong guess costs more than a token.
package linear

import "example.com/workbench/formal/lex"

const (
	// chunk is how many tokens, or effects, pass from one loop to the next at
	// a time. It is a power of two, so that a mask can stand for a bounds check.
	chunk = 1 << 10
	// longestText keeps every offset, with room to spare, within an int32.
	longestText = 1 << 30
)

// A Program is a spec that is ready to run. It is safe for use by several
// goroutines, each with a Translator of its own.
type Program struct {
	automaton automaton
	outputs   *outputs
	lexicon   *lex.Lexicon
	bytes     *byteTable // nil if the lexicon has no table
	endMarker int32      // it follows the terminals
	// reach is the most stack symbols that one move looks at.
	reach int
	// mostMoves bounds the moves of one step. It grows with the spec, and only
	// runs that are exponentially long come near it.
	mostMoves int
}

func newProgram(a automaton, o *outputs, lexicon *lex.Lexicon, terminals, reach, size int) *Program {
	return &Program{a, o, lexicon, newByteTable(lexicon.Table()), int32(terminals), reach, 10_000 + 4*size}
}

// Actions runs the code on output sides.
type Actions interface {
	// Begin starts on a text that has been accepted.
	Begin(text []byte) error
	// Call appends the value of an action, if it has one.
	Call(dst []byte, action int, args []lex.Token) (out []byte, wrote bool, err error)
}

// A writer makes the output of one text from the effects of its steps.
type writer interface {
	// target sets what the output is appended to.
	target(dst []byte)
	begin(text []byte)
	// write takes the first so many events of a run.
	write(r *run, events uint)
	// apply takes the operations of one step.
	apply(ops []op, lookahead span)
	// finish returns dst with the output, in which a separator stands before every symbol.
	finish() (out []byte, ok bool)
}

// A Translator runs a program on one text after another. It serves one goroutine.
type Translator struct {
	run
	writer    writer
	separator int  // its length
	twice     bool // the writer runs actions as it goes, so a text must have been accepted first
}

// NewTranslator returns a translator. Actions may be nil if no output side has code.
func (p *Program) NewTranslator(actions Actions) *Translator {
	t := &Translator{separator: len(p.outputs.separator)}
	t.scanner = scanner{Program: p}
	t.table = newTable(p, longestWindow, tableBytes)
	switch o := p.outputs; o.style {
	case streamStyle:
		t.writer = &stream{outputs: o}
	case postfixStyle:
		t.writer, t.twice = &postfix{stream: stream{outputs: o}, actions: actions}, actions != nil
	default:
		t.writer = newLinked(o, actions)
	}
	return t
}

// Append appends the output for text to dst, if text is accepted and has just
// one. Otherwise, or if an action fails or a bound is reached, it returns dst
// as it was and false.
func (t *Translator) Append(dst, text []byte) ([]byte, bool) {
	if t.twice && t.over(text, len(text)+1, nil) != accepted {
		return dst, false
	}
	t.writer.target(dst)
	if t.over(text, len(text)+1, t.writer) != accepted {
		return dst, false
	}
	out, ok := t.writer.finish()
	if !ok {
		return dst, false
	}
	if len(out) > len(dst) && t.separator > 0 {
		out = append(out[:len(dst)], out[len(dst)+t.separator:]...)
	}
	return out, true
}
