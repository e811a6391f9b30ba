package engine

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/parse"
	"example.com/workbench/formal/sdts"
	"example.com/workbench/internal/limit"
	"example.com/workbench/starlarkrt/action"
)

// planTranslation plans the run of a grammar, a scheme or a machine.
func (m *Model) planTranslation(options RunOptions) (*Plan, error) {
	plan := &Plan{Model: m}
	fast := m
	if options.Parser == "" && (m.Spec.Machine != nil || m.isDeterministicGrammar()) {
		if plan.newAppender = m.linearPath(*options.Separator); plan.newAppender == nil {
			if fast = m.withLookahead(); fast != nil {
				plan.newAppender = fast.linearPath(*options.Separator)
			}
		}
	}
	slowPath := sync.OnceValues(func() (func() translator, error) { return m.slowPath(options) })
	if plan.newAppender == nil {
		var err error
		plan.newTranslator, err = slowPath()
		return plan, err
	}
	// Behind a fast path, the slow one is prepared only if an input needs it.
	newRejecter := fast.linearRejections()
	plan.newTranslator = func() translator {
		explain := newRejecter()
		var translate translator
		return func(text []byte) Result {
			if rejection := explain(text); rejection != nil {
				return Result{Err: rejection}
			}
			if translate == nil {
				newTranslator, err := slowPath()
				if err != nil {
					return Result{Err: err}
				}
				translate = newTranslator()
			}
			return translate(text)
		}
	}
	if len(m.Spec.Actions) > 0 {
		fast.runLongTextsOnce(plan, *options.Separator)
	}
	return plan, nil
}

// slowPath parses first, and then finds the outputs of the tree or forest.
func (m *Model) slowPath(options RunOptions) (func() translator, error) {
	wanted := needForest
	if m.Spec.Kind.IsAcceptor() {
		wanted = needVerdict
	}
	newParser, err := m.parserThatFinds(wanted, options.Parser)
	return func() translator {
		read, writer := newParser(), m.newOutputWriter(options)
		return func(text []byte) Result {
			parses, err := read(text)
			switch {
			case err != nil:
				return Result{Err: err}
			case wanted == needVerdict:
				return Result{Accepted: true, Outputs: []string{""}}
			}
			return writer.result(parses)
		}
	}, err
}

// An outputWriter turns the parses of a scheme or machine into its outputs, for one goroutine.
type outputWriter struct {
	model   *Model
	scheme  *sdts.Scheme
	options RunOptions
	actions *action.Runner // nil if the spec has none
	used    bool           // a translation of this input has been written, so the next needs a fresh prelude
	buffer  []byte
	args    []lex.Token
}

func (m *Model) newOutputWriter(options RunOptions) *outputWriter {
	form, _ := m.generalForm() // the parser was made from it
	w := &outputWriter{model: m, scheme: form.Scheme, options: options}
	if m.Spec.HasStarlark() && !m.Spec.Kind.IsAttributed() {
		w.actions = m.newActionRunner()
		w.actions.Separator = *options.Separator
	}
	return w
}

// An output is a text, with a parse that gives it.
type output struct {
	text string
	tree func() *parse.Tree // nil if that is too large
}

func (w *outputWriter) result(p *Parses) Result {
	outputs, unsure, err := w.outputs(p)
	if err != nil {
		return Result{Err: err}
	}
	return w.options.resultOf(outputs, unsure)
}

// resultOf lists the outputs of an accepted input. If unsure, it may have others.
func (o RunOptions) resultOf(outputs []output, unsure bool) Result {
	listed := o.listed()
	result := Result{Accepted: true, Ambiguous: len(outputs) > 1, Truncated: o.All && (unsure || len(outputs) > listed)}
	for _, output := range outputs[:min(listed, len(outputs))] {
		result.Outputs = append(result.Outputs, output.text)
	}
	return result
}

// Actions may give one text for many parses, or discard a parse, and only
// running them tells. These bound how many are tried.
const (
	mostTried         = 1 << 8  // once there is an output
	mostTriedForFirst = 1 << 14 // before
)

// outputs returns the first distinct outputs: one more than may be listed, if
// there are as many. With actions it may be unsure whether there are others.
func (w *outputWriter) outputs(p *Parses) (outputs []output, unsure bool, err error) {
	if err := w.begin(p); err != nil {
		return nil, false, err
	}
	if p.tree != nil {
		text, err := w.write(p, w.scheme.Output(p.tree))
		return []output{{text, p.First}}, false, discardedAsRejection(err)
	}
	wanted, seen := w.options.listed()+1, map[string]bool{}
	var discarded error
	for tried, k := 0, wanted; ; tried, k = k, 8*k {
		translations, err := w.scheme.Shortest(p.forest, k, func(piece sdts.Piece) string { return w.spell(p, piece) })
		if err != nil {
			return nil, false, err
		}
		for _, t := range translations[tried:] {
			if t.Length() > w.model.Limits.Memory/4 {
				return nil, false, limit.Memory("the output", w.model.Limits.Memory)
			}
			switch text, err := w.write(p, t.Pieces()); {
			case isDiscarded(err):
				discarded = cmp.Or(discarded, err)
			case err != nil:
				return nil, false, err
			case !seen[text]:
				seen[text] = true
				outputs = append(outputs, output{text, func() *parse.Tree { return t.Tree(int(w.model.mostRules())) }})
			}
		}
		unsure = len(translations) == k
		switch {
		case len(outputs) >= wanted || len(outputs) > 0 && (!unsure || k >= mostTried):
			slices.SortFunc(outputs, func(a, b output) int { return compareOutputs(a.text, b.text) })
			return outputs, unsure, nil
		case !unsure:
			return nil, false, discardedAsRejection(discarded)
		case k >= mostTriedForFirst:
			return nil, false, &limit.Error{Message: fmt.Sprintf("require discarded the first %d parses, and there are more", k)}
		}
	}
}

// compareOutputs puts the shorter text first, and then goes by the dictionary.
func compareOutputs(a, b string) int {
	return cmp.Or(cmp.Compare(utf8.RuneCountInString(a), utf8.RuneCountInString(b)), strings.Compare(a, b))
}

// spell returns the text by which a piece is ranked. An action's value is not
// known before its parse is chosen, so a call stands for itself.
func (w *outputWriter) spell(p *Parses, piece sdts.Piece) string {
	switch piece.Kind {
	case alphabet.TextItem:
		return piece.Text + *w.options.Separator
	case alphabet.CopyItem:
		return p.TokenText(piece.Tokens[0]) + *w.options.Separator
	}
	return fmt.Sprint("\xff", piece.Action, piece.Tokens)
}

// write joins the pieces of one translation, and runs its actions in that order.
func (w *outputWriter) write(p *Parses, pieces iter.Seq[sdts.Piece]) (string, error) {
	if w.used && w.actions != nil {
		if err := w.actions.Again(); err != nil {
			return "", err
		}
	}
	w.used = true
	out, joint := w.buffer[:0], ""
	for piece := range pieces {
		longer, wrote, err := w.appendPiece(append(out, joint...), p, piece)
		if err != nil {
			return "", err
		}
		if wrote {
			out, joint = longer, *w.options.Separator
		}
	}
	w.buffer = out
	return string(out), nil
}

// begin starts on an input.
func (w *outputWriter) begin(p *Parses) error {
	if w.used = false; w.actions == nil {
		return nil
	}
	return w.actions.Begin(p.Text)
}

func (w *outputWriter) appendPiece(dst []byte, p *Parses, piece sdts.Piece) (out []byte, wrote bool, err error) {
	w.args = w.args[:0]
	for _, token := range piece.Tokens {
		w.args = append(w.args, p.Tokens[token])
	}
	switch piece.Kind {
	case alphabet.TextItem:
		return append(dst, piece.Text...), true, nil
	case alphabet.CopyItem:
		return append(dst, p.Text[w.args[0].Start:w.args[0].End]...), true, nil
	}
	return w.actions.Call(dst, piece.Action, w.args)
}

func isDiscarded(err error) bool {
	_, discarded := errors.AsType[*action.Discard](err)
	return discarded
}

// discardedAsRejection is for the error of an input's last parse.
func discardedAsRejection(err error) error {
	if discard, ok := errors.AsType[*action.Discard](err); ok {
		return &Rejection{discard.Offset, discard.Message}
	}
	return err
}
