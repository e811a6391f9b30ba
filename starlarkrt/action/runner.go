package action

import (
	"errors"
	"fmt"
	"maps"
	"strings"

	"go.starlark.net/starlark"

	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
	"example.com/workbench/starlarkrt"
)

// A Runner runs a program's code on one input after another. It serves one goroutine.
//
// Its errors are a [*Discard], a limit, or a [spec.Diagnostic] placed in the spec.
type Runner struct {
	// Separator stands between the values that are emitted.
	Separator string
	// Postpone keeps an equation's failure for [Runner.Postponed], and lets the
	// others go on without its results: a require may yet discard the parse.
	Postpone bool

	program   *Program
	sandbox   *starlarkrt.Sandbox
	builtins  starlark.StringDict // what the prelude sees
	names     starlark.StringDict // what the functions see: those, and the prelude's
	functions []starlark.Value

	preludeKept  bool // the prelude has run, and need not run again
	preludeSteps uint64

	input input
	effects
	args    starlark.Tuple
	results results
}

// A Discard is the error of a require whose condition was false: the parse is to be dropped.
type Discard struct {
	Message string
	Offset  int // in the input, if the caller knows what the condition was about
}

func (d *Discard) Error() string { return d.Message }

// NewRunner returns a runner that allows each input maxSteps steps, and values up to maxMemory bytes.
func (p *Program) NewRunner(maxSteps uint64, maxMemory int64) *Runner {
	r := &Runner{Separator: p.spec.JoinedBy(), program: p, sandbox: starlarkrt.New(maxSteps, maxMemory)}
	r.sandbox.Thread.Print = func(_ *starlark.Thread, line string) { r.print(line) }
	r.input.payer, r.builtins = r.sandbox, r.sandbox.Builtins()
	r.addBuiltins()
	r.names = maps.Clone(r.builtins)
	r.names[resultsName] = &r.results
	// Nothing but definitions runs here, so it cannot fail, and it costs the user no steps.
	defined, _ := p.module.Init(&starlark.Thread{}, r.names)
	for i := range p.functions {
		r.functions = append(r.functions, defined[functionName(i)])
	}
	return r
}

// Begin starts on an input, with a fresh prelude and count of steps.
func (r *Runner) Begin(text []byte) error {
	r.sandbox.Reset()
	r.input.reset(text)
	return r.Again()
}

// Again starts on another parse of the same input: the prelude is fresh, and the count of steps goes on.
func (r *Runner) Again() error {
	r.forget()
	if r.program.prelude == nil {
		return nil
	}
	if r.preludeKept && r.Spend(r.preludeSteps) == nil {
		return nil
	}
	before := r.sandbox.Thread.Steps
	globals, err := r.program.prelude.Init(r.sandbox.Thread, r.builtins)
	if err != nil {
		return r.failure(err, function{where: func() string { return "the prelude" }})
	}
	maps.Copy(r.names, globals)
	r.preludeSteps = r.sandbox.Thread.Steps - before
	r.preludeKept = r.hadNoEffect() && (!r.program.mutates || areConstant(globals))
	return nil
}

// Postponed returns the first failure that this parse has gone on from.
func (r *Runner) Postponed() error { return r.postponed }

// Spend counts work on the input against its limit of steps.
func (r *Runner) Spend(steps uint64) error { return r.sandbox.Spend(steps) }

// Steps returns how many steps the input has taken.
func (r *Runner) Steps() uint64 { return r.sandbox.Thread.Steps }

func (r *Runner) call(number int, args starlark.Tuple) (starlark.Value, error) {
	v, err := starlark.Call(r.sandbox.Thread, r.functions[number], args, nil)
	if err != nil {
		return nil, r.failure(err, r.program.functions[number])
	}
	return v, nil
}

// failure places an error of f in the spec.
func (r *Runner) failure(err error, f function) error {
	calls, cause := r.sandbox.Cause(err)
	if discard, ok := errors.AsType[*Discard](cause); ok {
		return discard
	}
	if len(calls) == 0 {
		calls = []starlark.CallFrame{{Pos: f.start()}}
	}
	source, at := r.program.spec.Source, r.program.locate(calls[0].Pos)
	if reached, ok := errors.AsType[*limit.Error](cause); ok {
		r.drop()
		place := spec.Diagnostic{File: source.Name, Position: at, Message: reached.Message + " in " + f.where()}
		return &limit.Error{Message: place.Error(), Flag: reached.Flag}
	}
	message, hint := reword(cause.Error())
	if outer := r.program.locate(calls[len(calls)-1].Pos); outer.Line != at.Line {
		hint = strings.TrimSpace(fmt.Sprintf("%s\ncalled from line %d", hint, outer.Line))
	}
	return source.Diagnose(spec.Fault, at, message+", in "+f.where(), hint)
}

// drop lets go of the input's values, which may be what filled the memory.
func (r *Runner) drop() {
	r.effects, r.results, r.preludeKept = effects{}, results{}, false
	clear(r.args[:cap(r.args)])
	for name := range r.program.globals {
		delete(r.names, name)
	}
}

// reword puts Starlark's messages about its variables in the terms of a spec.
func reword(message string) (reworded, hint string) {
	if rest, ok := strings.CutSuffix(message, " referenced before assignment"); ok {
		name := rest[strings.LastIndexByte(rest, ' ')+1:]
		if strings.Contains(name, ".") {
			return name + " has no value", "the rule that was used, or the branch that was taken, does not define it"
		}
		return name + " is read before it is assigned", hintForState
	}
	if name, ok := strings.CutPrefix(message, "internal error: predeclared variable "); ok {
		return "the prelude did not assign " + strings.TrimSuffix(name, " is uninitialized"), ""
	}
	return message, ""
}
