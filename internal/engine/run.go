package engine

import (
	"cmp"
	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
)

// DefaultMax is how many outputs or parses are listed unless more are asked for.
const DefaultMax = 100

// A Method forces a way of parsing and evaluating. An empty name means auto.
type Method struct {
	Parser    string // ll1, lr0, slr, lalr, lr1 or general
	Eval      string // graph, walk, descent or stack
	EndMarker string // as traces and conflicts print it; empty for $
}

// Parsers returns the names that Method.Parser takes.
func Parsers() []string { return []string{"ll1", "lr0", "slr", "lalr", "lr1", "general"} }

// Evaluators returns the names that Method.Eval takes.
func Evaluators() []string { return []string{"graph", "walk", "descent", "stack"} }

// checkMethod refuses a method that is unknown, or that the kind of spec has no use for.
func (m *Model) checkMethod(method Method) error {
	if err := CheckEndMarker(cmp.Or(method.EndMarker, "$")); err != nil {
		return err
	}
	if method.Parser != "" {
		if err := oneOf("parser", method.Parser, Parsers()); err != nil {
			return err
		}
		if method.Parser != "general" && m.Spec.Grammar == nil {
			return m.refuse("--parser %s needs a grammar, and a spec of kind %s has none; convert --to grammar makes one", method.Parser, m.Spec.Kind)
		}
	}
	if method.Eval == "" {
		return nil
	}
	if !m.Spec.Kind.IsAttributed() {
		return m.refuse("--eval applies to an sdd or sdt, and this spec is of kind %s", m.Spec.Kind)
	}
	return oneOf("evaluation method", method.Eval, Evaluators())
}

// RunOptions say what a run is to find.
type RunOptions struct {
	Method
	All       bool    // every distinct output, not just the first
	Max       int     // the most that All lists; 0 for DefaultMax
	Separator *string // in place of the spec's
}

// listed returns how many outputs a result may hold.
func (o RunOptions) listed() int {
	switch {
	case !o.All:
		return 1
	case o.Max <= 0:
		return DefaultMax
	}
	return min(o.Max, 1<<30)
}

// A translator answers for any input. It may reuse its memory from one input
// to the next, so it serves one goroutine.
type translator func(text []byte) Result

// An appender is a fast path. If the input is accepted and has just one output,
// it appends that to dst. Otherwise, or whenever it is unsure, it returns
// false and dst at its old length, and a translator is asked.
type appender func(dst, text []byte) ([]byte, bool)

// A Plan is the method chosen to run a spec. It is safe for use by several
// goroutines, each with a Runner of its own.
type Plan struct {
	Model         *Model
	newTranslator func() translator
	newAppender   func() appender // nil if there is no fast path
}

// Plan chooses how to run the spec, or says why the method asked for does not apply.
func (m *Model) Plan(options RunOptions) (*Plan, error) {
	if err := cmp.Or(m.checkMethod(options.Method), m.needParser(options.Method)); err != nil {
		return nil, err
	}
	if options.Separator == nil {
		options.Separator = new(m.Spec.JoinedBy())
	}
	switch kind := m.Spec.Kind; {
	case kind.IsAttributed():
		return m.planAttributes(options)
	case kind == spec.Regex || kind == spec.Lexer || kind == spec.FA:
		return m.planRegular(options)
	}
	return m.planTranslation(options)
}

// A Runner runs one input after another.
type Runner struct {
	plan      *Plan
	translate translator
	quick     appender
	buffer    []byte
}

// translator returns a translator for which another input's hunger for memory is no failure.
func (p *Plan) translator() translator {
	translate := p.newTranslator()
	return func(text []byte) (result Result) {
		limit.Retrying(func() error {
			result = translate(text)
			return result.Err
		})
		return result
	}
}

// NewRunner returns a runner for one goroutine.
func (p *Plan) NewRunner() *Runner {
	r := &Runner{plan: p}
	if p.newAppender != nil {
		r.quick = p.newAppender()
	}
	return r
}

// Append appends the output to dst if the fast path can give it: the input is
// accepted and has no other output. If it returns false, ask Run.
func (r *Runner) Append(dst, text []byte) ([]byte, bool) {
	if r.quick == nil {
		return dst, false
	}
	return r.quick(dst, text)
}

// Run returns the result for one input.
func (r *Runner) Run(text []byte) Result {
	var ok bool
	if r.buffer, ok = r.Append(r.buffer[:0], text); ok {
		return Result{Accepted: true, Outputs: []string{string(r.buffer)}}
	}
	return r.RunSlowly(text)
}
