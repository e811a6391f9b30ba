package recast

// A simple scheme is an sdt that emits each stretch of its output side just
// before the next nonterminal, or at the rule's end.

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/internal/codetext"
	"example.com/workbench/internal/lists"
	"example.com/workbench/spec"
	"example.com/workbench/starlarkrt/action"
)

// FromScheme returns the sdt of a simple sdts. Its program is nil if it has no Starlark.
func FromScheme(s *spec.Spec, program *action.Program) (*Result, error) {
	if rule, found := s.Scheme().NotSimple(); found {
		return nil, &Refusal{s.Places.Rule(rule), fmt.Sprintf("the scheme is not simple: rule %d does not keep the order of its input side", s.Grammar.Number(rule)),
			"actions emit from left to right; an sdd can build the output in an attribute"}
	}
	if program != nil && program.InPrelude("emit") {
		return nil, &Refusal{s.Places.Keys["prelude"], "the prelude defines emit, which the actions would need", "give it another name"}
	}
	if s.JoinedBy() != "" && (prints(s.Prelude) || slices.ContainsFunc(s.Actions, func(a spec.Action) bool { return prints(a.Code) })) {
		return nil, &Refusal{Reason: "its code prints lines, after which a scheme puts its separator and an sdt does not", Hint: "use emit, or set separator: ''"}
	}
	d := newDraft(s, program)
	for i, r := range d.rules {
		if err := d.emitOutput(r, s.Outputs[i]); err != nil {
			return nil, err
		}
		n := d.name(r)
		if lines := slices.Concat(r.code...); len(lines) > 0 {
			d.note(d.form(r), strings.Join(lists.Map(lines, n.spell), "; "))
		}
	}
	if mayEndLine(s) { // an sdt drops one trailing newline, so it is given one to drop
		d.root.code[1] = []line{{texts: []string{"print()"}}}
	}
	return d.finish()
}

func (d *draft) emitOutput(r *rule, output alphabet.Output) error {
	for len(output) > 0 {
		end := slices.IndexFunc(output, func(item alphabet.Item) bool {
			return item.Kind == alphabet.CopyItem && !r.right[item.At].symbol.IsTerminal()
		})
		stretch, place := output, len(r.right)
		if output = nil; end >= 0 {
			stretch, place, output = stretch[:end], stretch[end].At, stretch[end+1:]
		}
		for i, item := range stretch {
			if slices.ContainsFunc(item.Args, func(at int) bool { return at >= place }) {
				return &Refusal{d.source.Actions[item.Action].Locate(spec.Position{}),
					"in " + d.form(r) + ", this action reads a token that comes after a nonterminal whose output follows the action's",
					"an sdt cannot read a token before it is parsed; an sdd can build the output in an attribute"}
			}
			// An action may emit too, so it must not run before the items to its left are out.
			if i == 0 || item.Kind == alphabet.ActionItem {
				r.code[place] = append(r.code[place], line{texts: []string{"emit("}})
			} else {
				r.code[place][len(r.code[place])-1].write(", ")
			}
			d.writeItem(&r.code[place][len(r.code[place])-1], r, item)
		}
		for i := range r.code[place] {
			r.code[place][i].write(")")
		}
	}
	return nil
}

func (l *line) write(text string) { l.texts[len(l.texts)-1] += text }

func (l *line) mention(v variable) {
	l.variables, l.texts = append(l.variables, v), append(l.texts, "")
}

func (d *draft) writeItem(l *line, r *rule, item alphabet.Item) {
	switch item.Kind {
	case alphabet.TextItem:
		l.write(strconv.Quote(item.Text))
	case alphabet.CopyItem:
		l.mention(variable{r.right[item.At], "text"})
	case alphabet.ActionItem:
		a := d.source.Actions[item.Action]
		open, end := "", ""
		if isTuple(a.Text) {
			open, end = "(", ")"
		}
		l.write(open)
		afterDot := false
		for piece := range codetext.Pieces(a.Text) {
			if i := slices.Index(a.Params, piece.Text); i >= 0 && piece.Kind == codetext.Name && !afterDot {
				l.mention(variable{owner: r.right[item.Args[i]]})
			} else if piece.Kind != codetext.Comment {
				l.write(piece.Text)
			}
			afterDot = piece.Text == "."
		}
		l.write(end)
	}
}

func prints(code spec.Code) bool {
	for piece := range codetext.Pieces(code.Text) {
		if piece.Text == "print" {
			return true
		}
	}
	return false
}

// isTuple reports whether an expression has a comma outside all brackets.
func isTuple(code string) bool {
	depth := 0
	for piece := range codetext.Pieces(code) {
		switch piece.Text {
		case "(", "[", "{":
			depth++
		case ")", "]", "}":
			depth--
		case ",":
			if depth == 0 {
				return true
			}
		}
	}
	return false
}

// mayEndLine reports whether an output might end with a newline, erring on the side of yes.
func mayEndLine(s *spec.Spec) bool {
	inCode := regexp.MustCompile(`\\[nx0-7uU]|\b(print|chr)\b|"""|'''`)
	inPattern := regexp.MustCompile(`\n|\\[nsxDWpP0-7]|\[\^|\[:|\(\?`)
	for _, item := range slices.Concat(s.Outputs...) {
		if strings.HasSuffix(item.Text, "\n") {
			return true
		}
	}
	return inCode.MatchString(s.Prelude.Text) ||
		slices.ContainsFunc(s.Actions, func(a spec.Action) bool { return inCode.MatchString(a.Text) }) ||
		slices.ContainsFunc(s.Grammar.Terminals, func(t alphabet.Terminal) bool { return inPattern.MatchString(t.Pattern) })
}
