package spec

import (
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/spec/internal/document"
	"example.com/workbench/spec/internal/notation"
	"example.com/workbench/spec/internal/problem"
)

// A sideReader holds what reading rules and reading moves have in common:
// their text, and the pairing of an output side with an input side.
type sideReader struct {
	*reader
	source    document.Text
	sheet     *notation.Sheet
	in, out   *notation.Cutter
	outputs   *nameList // the output alphabet
	outBuffer []notation.Symbol
}

func (r *reader) newSideReader(text document.Text) *sideReader {
	kind := r.spec.Kind
	b := &sideReader{reader: r, source: text, sheet: &notation.Sheet{
		Text: text.Value, Joins: text.Joins, Log: r.log.Within(text.InFile),
		Outputs: kind.hasOutputs(), Actions: !kind.IsAcceptor(), Stack: kind.hasStack(), Classes: kind == FA || kind == FST,
		EBNF: r.notation == "ebnf", Spaced: r.notation == "spaced",
	}}
	b.in = b.cutter(r.terminals.vocabulary())
	declared := r.symbols("output")
	b.outputs, b.out = newNameList("output", declared), b.cutter(r.vocabularyOf(declared, notation.Token))
	for _, token := range r.terminals.tokens {
		b.out.Add(token.Name, notation.Token)
	}
	if declared.given {
		r.spec.OutputAlphabet = append([]string{}, b.outputs.names...)
	}
	return b
}

func (b *sideReader) cutter(v *notation.Vocabulary) *notation.Cutter {
	return &notation.Cutter{Sheet: b.sheet, Vocabulary: v, Compact: b.notation == "compact"}
}

// vocabularyOf returns the names of the output or stack alphabet. If that is
// not declared, the input's names are taken to be whole there too.
func (r *reader) vocabularyOf(declared set, tokenRole notation.Role) *notation.Vocabulary {
	v := notation.NewVocabulary()
	for _, w := range declared.members {
		v.Add(w.Text, notation.Declared)
	}
	if v.Closed = declared.given; !v.Closed {
		r.terminals.declareIn(v, tokenRole)
	}
	return v
}

// place returns the position of an offset in the sheet.
func (b *sideReader) place(at int) Position { return b.position(b.source.InFile(at)) }

// isCopied reports whether a symbol, on an output side, stands for its twin on the input side.
func (b *sideReader) isCopied(s notation.Symbol) bool {
	return s.Kind == notation.Class || s.Kind == notation.Bare && b.in.Role(s.Name) >= notation.Token
}

func (b *sideReader) isNonterminal(s notation.Symbol) bool {
	return s.Kind == notation.Bare && b.in.Role(s.Name) == notation.Nonterminal
}

func (b *sideReader) outputText(s notation.Symbol) alphabet.Item {
	if b.outputs.key != "" {
		b.outputs.use(b.sheet.Log, s.Name, s.At)
	}
	return alphabet.Text(s.Name)
}

// An occurrence is a name with its number, if it has one.
type occurrence struct{ name, number string }

// A pairing gives the occurrences of an output side those of the input side, from left to right.
type pairing struct {
	positions  []int // on the input side
	used, uses int   // on the output side: so far, and in all
}

// output reads an output side. A class must have been given a name that equal classes share.
func (b *sideReader) output(in, out []notation.Symbol) alphabet.Output {
	pairings := map[occurrence]*pairing{}
	for at, s := range in {
		if b.isCopied(s) || s.Kind == notation.Quoted && b.in.Role(s.Name) == notation.Token {
			key := occurrence{s.Name, s.Number}
			if pairings[key] == nil {
				pairings[key] = &pairing{}
			} else if s.Number != "" {
				b.sheet.Log.Fault(s.At, "give each occurrence a number of its own", "%s stands twice on the input side", problem.Show(s.Spelling))
				return nil
			}
			pairings[key].positions = append(pairings[key].positions, at)
		}
	}
	for _, s := range out {
		if p := pairings[occurrence{s.Name, s.Number}]; p != nil && b.isCopied(s) {
			p.uses++
		}
	}
	var output alphabet.Output
	var sp spelling
	faults := b.log.Faults()
	for _, s := range out {
		switch p := pairings[occurrence{s.Name, s.Number}]; {
		case s.Kind == notation.Code:
			if sp.names == nil {
				sp = b.spellingOf(in)
			}
			output = append(output, b.action(s, in, sp))
		case !b.isCopied(s):
			output = append(output, b.outputText(s))
		case p == nil:
			b.notOnInputSide(s, in, pairings)
		default:
			output = append(output, alphabet.Copy(b.pair(s, p)))
		}
	}
	for _, s := range in {
		if p := pairings[occurrence{s.Name, s.Number}]; b.isNonterminal(s) && b.log.Faults() == faults {
			if p.used--; p.used < 0 {
				b.sheet.Log.Fault(s.At, "each nonterminal of the input side must stand once after =>", "the output side lacks this %s", problem.Show(s.Spelling))
			}
		}
	}
	return output
}

// pair returns the position that the next use of an occurrence copies.
func (b *sideReader) pair(s notation.Symbol, p *pairing) int {
	name := problem.Show(s.Spelling)
	switch p.used++; {
	case b.isNonterminal(s) && p.used > len(p.positions):
		b.sheet.Log.Fault(s.At, "each nonterminal of the input side must stand once after =>", "the output side has %s more often than the input side", name)
	case s.Kind == notation.Class && len(p.positions) > 1 && p.uses != len(p.positions):
		b.sheet.Log.Fault(s.At, "read the characters in moves of their own", "the move reads %s %d times, and it is not clear which is meant", name, len(p.positions))
	case !b.isNonterminal(s) && len(p.positions) > 1 && p.uses != len(p.positions) && p.used == 1:
		b.sheet.Log.Fault(s.At, numberThem(s.Name), "the input side has %s %d times, and it is not clear which is meant", name, len(p.positions))
	}
	return p.positions[min(p.used, len(p.positions))-1]
}

func numberThem(name string) string {
	name = problem.Show(name)
	return "number them, as " + name + "_1 and " + name + "_2"
}

func (b *sideReader) notOnInputSide(s notation.Symbol, in []notation.Symbol, pairings map[occurrence]*pairing) {
	if b.log.Full() {
		return
	}
	hint := "to write the name itself, quote it: " + notation.Quote(problem.Show(s.Spelling))
	if s.Kind == notation.Class {
		hint = "a class after => copies the character that the same class read; brackets that are symbols are written '[' and ']'"
	}
	unused := func(other notation.Symbol) bool {
		p := pairings[occurrence{other.Name, other.Number}]
		return p != nil && p.uses < len(p.positions)
	}
	i := slices.IndexFunc(in, func(other notation.Symbol) bool { return other.Name == s.Name && unused(other) })
	if i < 0 {
		i = slices.IndexFunc(in, func(other notation.Symbol) bool { return b.isNonterminal(other) == b.isNonterminal(s) && unused(other) })
	}
	if i >= 0 {
		hint = "did you mean " + problem.Show(in[i].Spelling) + "?"
		if in[i].Name == s.Name && in[i].Number == "" {
			hint = "number the occurrences on the input side too"
		}
	}
	b.sheet.Log.Fault(s.At, hint, "the output side uses %s, which the input side lacks", problem.Show(s.Spelling))
}
