package script

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"sync"
	"time"

	"go.starlark.net/lib/math"
	"go.starlark.net/starlark"

	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
	"example.com/workbench/starlarkrt"
)

// A session is one run of a script with all that it loads, or one sitting at the REPL.
type session struct {
	Options
	limits      limit.Limits // of the specs
	sandbox     *starlarkrt.Sandbox
	predeclared starlark.StringDict
	classes     map[string]*class
	out         *output
	files       files

	modules     map[string]*module // by the name in positions
	loading     []*module          // those whose top level is running, outermost first
	warned      map[site]map[string]bool
	expressions map[exprKey]func([]byte) engine.Result
	interrupts  int // how often Ctrl-C has cut work short
}

func newSession(options Options) *session {
	defaults := limit.Default()
	options.Stdout, options.Stderr = cmp.Or(options.Stdout, io.Discard), cmp.Or(options.Stderr, io.Discard)
	s := &session{
		Options: options,
		limits: limit.Limits{
			States: cmp.Or(options.MaxStates, defaults.States),
			Steps:  cmp.Or(options.MaxSteps, defaults.Steps),
			Memory: cmp.Or(options.MaxMemory, defaults.Memory),
		},
		out:     &output{buffer: bufio.NewWriterSize(options.Stdout, 1<<16)},
		files:   newFiles(options.Args),
		classes: map[string]*class{}, modules: map[string]*module{}, warned: map[site]map[string]bool{},
		expressions: map[exprKey]func([]byte) engine.Result{},
	}
	for _, c := range classes() {
		s.classes[c.name] = c
	}
	s.sandbox = starlarkrt.New(options.MaxSteps, s.limits.Memory)
	s.sandbox.Thread.Load = s.load
	s.predeclared = s.sandbox.Builtins()
	s.predeclared["print"] = s.checkedPrint(s.predeclared["print"].(*starlark.Builtin))
	s.predeclared["fail"] = asAssertion(s.predeclared["fail"].(*starlark.Builtin))
	s.predeclared["wb"] = s.object("wb", label("<module wb>"))
	s.predeclared["assert"] = assertModule{s.object("assert", label("<module assert>"))}
	s.predeclared["args"] = stringList(options.Args)
	s.predeclared["json"], s.predeclared["math"] = jsonModule(), math.Module
	return s
}

// checkedPrint returns a print that fails if its line cannot be written.
func (s *session) checkedPrint(plain *starlark.Builtin) *starlark.Builtin {
	var failed error
	s.sandbox.Thread.Print = func(_ *starlark.Thread, line string) { _, failed = io.WriteString(s.out, line+"\n") }
	return starlark.NewBuiltin("print", func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		_, err := plain.CallInternal(thread, args, kwargs)
		return starlark.None, cmp.Or(err, failed)
	})
}

// finish writes what is left of the output, and gives an error its place.
func (s *session) finish(err error) error {
	if flushErr := s.out.flush(); flushErr != nil {
		return flushErr
	}
	return s.explain(err)
}

// say writes a line to standard error, after what was printed before it.
func (s *session) say(message any) {
	_ = s.out.flush() // the buffer keeps its error for finish
	_, _ = fmt.Fprintln(s.Stderr, message)
}

// A site is the place of a call in a script.
type site struct {
	file string
	spec.Position
}

// caller returns the place of the call that is in progress.
func (s *session) caller() site {
	thread := s.sandbox.Thread
	for depth := range thread.CallStackDepth() {
		if at := thread.CallFrame(depth).Pos; s.modules[at.Filename()] != nil {
			return siteOf(at)
		}
	}
	return site{}
}

// warn reports the diagnostics of the call in progress. One in a loop says each thing once, and only so many things.
func (s *session) warn(diagnostics ...spec.Diagnostic) {
	const most = 20
	for _, d := range diagnostics {
		at := s.caller()
		if s.warned[at] == nil {
			s.warned[at] = map[string]bool{}
		}
		said, key := s.warned[at], d.File+d.Message
		if said[key] || len(said) > most {
			continue
		}
		if said[key] = true; len(said) > most {
			d = s.diagnose(spec.Notice, at, "further warnings of this call are left out", "")
		} else if d.File == "" {
			d = s.diagnose(d.Severity, at, d.Message, d.Hint)
		}
		s.say(d)
	}
}

func (s *session) warnHere(message string) {
	s.warn(spec.Diagnostic{Severity: spec.Warning, Message: message})
}

// An output gathers printed lines, and passes them on within a moment: a
// million lines are quick, and the progress of a slow script still shows.
type output struct {
	mutex   sync.Mutex
	buffer  *bufio.Writer
	pending bool
}

func (o *output) Write(text []byte) (int, error) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	if !o.pending {
		o.pending = true
		time.AfterFunc(20*time.Millisecond, func() { _ = o.flush() }) // the buffer keeps its error
	}
	return o.buffer.Write(text)
}

func (o *output) flush() error {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	o.pending = false
	return o.buffer.Flush()
}
