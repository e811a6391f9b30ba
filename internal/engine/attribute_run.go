package engine

import (
	"errors"

	"example.com/workbench/formal/attribute"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/parse"
	"example.com/workbench/internal/limit"
	"example.com/workbench/starlarkrt/action"
)

// planAttributes plans the run of an sdd or sdt.
func (m *Model) planAttributes(options RunOptions) (*Plan, error) {
	e, err := m.chooseEvaluation(options.Method)
	if err != nil {
		return nil, err
	}
	lexicon, err := m.lexicon()
	if err != nil {
		return nil, err
	}
	// The value stack has a parser of its own, and needs this one only to explain a rejection.
	var parsers cached[func() textParser]
	prepare := func() (func() textParser, error) { return m.parserFor(e.parser) }
	streams := e.eval == "stack" && !e.table.MayLoop && !hasHugeEmptyTree(m.Spec.Grammar)
	if !streams || e.parser != "" {
		if _, err := parsers.get(prepare); err != nil {
			return nil, err
		}
	}
	plan := &Plan{Model: m, newTranslator: func() translator {
		v := m.newEvaluator(e, options, lexicon)
		var read textParser
		return func(text []byte) Result {
			if streams {
				err := v.stream(text)
				// Only the tree tells where a require failed.
				if !errors.Is(err, attribute.ErrSyntax) && (!isDiscarded(err) || len(text) > longestRerun) {
					return v.single(err)
				}
			}
			if rejection := m.rejectLongText(text, e.parser); rejection != nil {
				return Result{Err: rejection}
			}
			if read == nil {
				newParser, err := parsers.get(prepare)
				if err != nil {
					return Result{Err: err}
				}
				read = newParser()
			}
			p, err := read(text)
			switch {
			case err != nil:
				return Result{Err: err}
			case e.eval == "stack" && !streams:
				return v.single(v.onStack(text))
			}
			outputs, unsure, err := v.outputs(p)
			if err != nil {
				return Result{Err: err}
			}
			return options.resultOf(outputs, unsure)
		}
	}}
	// An input that the fast path declines is run again, which must not take long.
	if streams && !m.code.program.Loops() {
		plan.newAppender = func() appender {
			v := m.newEvaluator(e, options, lexicon)
			return func(dst, text []byte) ([]byte, bool) {
				if len(text) > longestRerun || v.onStack(text) != nil {
					return dst, false
				}
				return append(dst, v.actions.Output()...), true
			}
		}
	}
	return plan, nil
}

// An evaluator runs the equations of a spec by one method, for one goroutine.
type evaluator struct {
	*evaluation
	model   *Model
	options RunOptions
	actions *action.Runner

	parser  *attribute.BottomUp[action.Value]
	stack   *attribute.Stack[action.Value]
	descent *attribute.Descent[action.Value]
}

func (m *Model) newEvaluator(e *evaluation, options RunOptions, lexicon *lex.Lexicon) *evaluator {
	v := &evaluator{evaluation: e, model: m, options: options, actions: m.newActionRunner()}
	if options.Separator != nil {
		v.actions.Separator = *options.Separator
	}
	if e.eval == "stack" {
		v.parser, v.stack = attribute.NewBottomUp[action.Value](e.table, lexicon), attribute.NewStack(e.marking, v.actions)
	}
	return v
}

// stream is onStack for a text that may be rejected. Equations run only once the parse is known to succeed.
func (v *evaluator) stream(text []byte) error {
	if err := v.parser.Parse(text, nil); err != nil {
		return err
	}
	return v.onStack(text)
}

// onStack evaluates a text while it parses it.
func (v *evaluator) onStack(text []byte) error {
	err := v.actions.Begin(text)
	if err == nil {
		err = v.stack.Start()
	}
	if err == nil {
		err = v.parser.Parse(text, v.stack)
	}
	if err != nil && limit.Reached(err) {
		v.stack.Release()
	}
	return err
}

// single returns the result of an input that has one parse.
func (v *evaluator) single(err error) Result {
	if err != nil {
		return Result{Err: discardedAsRejection(err)}
	}
	return Result{Accepted: true, Outputs: []string{string(v.actions.Output())}}
}

// onTree evaluates one tree, for which the actions have been made ready.
func (v *evaluator) onTree(tree *parse.Tree, p *Parses) error {
	d := v.model.definition()
	if v.eval == "descent" {
		if err := v.descend(tree, p.Tokens); !isDiscarded(err) {
			return err
		}
		if err := v.actions.Begin(p.Text); err != nil {
			return err
		}
	}
	return v.decorate(attribute.NewDecoration(d, v.actions, tree, p.Tokens).Transient(), p)
}

func (v *evaluator) descend(tree *parse.Tree, tokens []lex.Token) error {
	if v.descent == nil {
		v.descent = attribute.NewDescent(v.model.definition(), v.actions)
	}
	v.descent.Start()
	err := v.descent.Run(tree.Left(), tokens)
	if err != nil {
		v.descent = nil // its values may be what filled the memory
	}
	return err
}

func (v *evaluator) decorate(c *attribute.Decoration[action.Value], p *Parses) error {
	evaluate := c.Walk
	if v.eval == "graph" {
		evaluate = c.Graph
	}
	err := evaluate()
	if cycle, ok := errors.AsType[*attribute.Cycle](err); ok {
		return v.model.cycleFault(cycle)
	}
	if discard, ok := errors.AsType[*action.Discard](err); ok {
		discard.Offset = len(p.Text)
		if token := c.Subject(); token < len(p.Tokens) {
			discard.Offset = int(p.Tokens[token].Start)
		}
	}
	return err
}
