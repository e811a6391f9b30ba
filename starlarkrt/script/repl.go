package script

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/signal"
	"slices"
	"strings"
	"time"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
	"golang.org/x/term"

	"example.com/workbench/internal/codetext"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/safefile"
	"example.com/workbench/internal/textio"
	"example.com/workbench/starlarkrt"
)

const replName = "<repl>"

// errAbandoned says that Ctrl-C was pressed at the prompt.
var errAbandoned = errors.New("the statement was abandoned")

// A repl reads statements, runs them, and prints their values.
type repl struct {
	*session
	module      *module // all that was typed
	lines       int     // in the module
	globals     starlark.StringDict
	interactive bool
	readLine    func(prompt string) (string, error)
	next        *string // a line that ended a block, and starts the next statement
}

// REPL runs statements from Stdin until it ends, and prints the value of each
// expression. An error goes to report, and the session goes on. If Stdin and
// Stderr are a terminal there are prompts, completion, and a history, which is
// kept in the file at historyPath unless that is empty.
func REPL(options Options, historyPath string, report func(error)) error {
	r := newREPL(options)
	in, _ := options.Stdin.(*os.File)
	screen, _ := options.Stderr.(*os.File)
	if r.interactive = in != nil && screen != nil && term.IsTerminal(int(in.Fd())) && term.IsTerminal(int(screen.Fd())); r.interactive {
		safefile.LeaveSignals()
		r.readLine = newEditor(in, screen, historyPath, r.complete).readLine
		r.say("Starlark, with the module wb. wb.help() lists it, Tab completes, and Ctrl-D leaves.")
	}
	for {
		text, err := r.readStatement()
		switch word := strings.TrimSuffix(strings.TrimSpace(text), "()"); {
		case errors.Is(err, errAbandoned):
			continue
		case errors.Is(err, io.EOF), (word == "exit" || word == "quit") && !r.globals.Has(word):
			return nil
		case err != nil:
			return err
		}
		err = r.interruptibly(func() error { return r.execute(text) })
		if flushErr := r.out.flush(); flushErr != nil {
			return flushErr
		}
		if err != nil {
			report(r.explain(err))
		}
	}
}

func newREPL(options Options) *repl {
	lines := bufio.NewReader(textio.NewReader(cmp.Or[io.Reader](options.Stdin, strings.NewReader(""))))
	options.Stdin = nil // it holds the statements
	r := &repl{session: newSession(options), module: &module{}}
	r.module.Name, r.modules[replName], r.globals = replName, r.module, maps.Clone(r.predeclared)
	r.readLine = func(string) (string, error) {
		line, err := lines.ReadString('\n')
		if line != "" {
			return strings.TrimSuffix(line, "\n"), nil
		}
		return "", err
	}
	return r
}

// readStatement reads lines until they make a statement. A block ends before a
// line that is not indented, and at a terminal also with an empty one.
func (r *repl) readStatement() (string, error) {
	text, prompt, inBlock := "", ">>> ", false
	for ; ; prompt = "... " {
		line, err := r.nextLine(prompt)
		if err != nil {
			if text != "" && errors.Is(err, io.EOF) {
				return text, nil
			}
			return "", err
		}
		if inBlock && r.endsBlock(line) {
			r.next = &line
			if line == "" {
				r.next = nil
			}
			return text, nil
		}
		text += line + "\n"
		file, err := parseCode(starlarkrt.Options(), replName, text, 1)
		if inBlock = err == nil && len(file.Stmts) > 0 && isBlock(file.Stmts[0]); inBlock || isUnfinished(err) {
			continue
		}
		// The rest of a faulty block must not run as statements of its own.
		if inBlock = err != nil && !r.interactive && strings.Count(text, "\n") > 1; !inBlock {
			return text, nil
		}
	}
}

func (r *repl) nextLine(prompt string) (string, error) {
	if line := r.next; line != nil {
		r.next = nil
		return *line, nil
	}
	return r.readLine(prompt)
}

func (r *repl) endsBlock(line string) bool {
	line = codetext.Fold(line)
	if strings.TrimSpace(line) == "" {
		return r.interactive
	}
	word := line[:strings.IndexAny(line+" ", " \t:(#")]
	return word != "else" && word != "elif" && (word != "" || line[0] == '(')
}

func isBlock(statement syntax.Stmt) bool {
	switch statement.(type) {
	case *syntax.DefStmt, *syntax.IfStmt, *syntax.ForStmt, *syntax.WhileStmt:
		return true
	}
	return false
}

func isUnfinished(err error) bool {
	e, ok := errors.AsType[syntax.Error](err)
	return ok && (strings.HasPrefix(e.Msg, "got end of file") || strings.HasPrefix(e.Msg, "got outdent") || strings.Contains(e.Msg, "unexpected EOF"))
}

// execute runs a statement as a program whose predeclared names are the
// session's globals. Those are looked up when they are used, so a function
// sees later assignments and may call one that is defined after it.
func (r *repl) execute(text string) error {
	r.module.Text += text
	firstLine := r.lines + 1
	r.lines += strings.Count(text, "\n")
	program, err := r.compile(text, firstLine)
	if err != nil {
		return r.syntaxFaults(err)
	}
	r.sandbox.Reset()
	assigned, err := program.Init(r.sandbox.Thread, r.globals)
	value := cmp.Or[starlark.Value](assigned[valueName], starlark.None)
	delete(assigned, valueName)
	maps.Copy(r.globals, assigned)
	maps.DeleteFunc(r.globals, func(name string, _ starlark.Value) bool { return strings.HasSuffix(name, "$") })
	if err != nil || value == starlark.None {
		return err
	}
	r.globals["_"] = value
	shown, err := starlark.Call(r.sandbox.Thread, r.predeclared["repr"], starlark.Tuple{value}, nil)
	if err == nil {
		_, err = fmt.Fprintln(r.out, string(shown.(starlark.String)))
	}
	return err
}

// valueName is assigned the value of an expression. No source text can spell it.
const valueName = "$value"

func (r *repl) compile(text string, firstLine int) (*starlark.Program, error) {
	options := starlarkrt.Options()
	options.LoadBindsGlobally = true
	isPredeclared := func(name string) bool { return r.globals.Has(name) || !starlark.Universe.Has(name) }
	// Resolving changes a file, so one copy is spent on finding the names that the statement assigns.
	probe, err := parseCode(options, replName, text, firstLine)
	if err == nil {
		err = resolve.File(probe, isPredeclared, starlark.Universe.Has)
	}
	if err != nil {
		return nil, err
	}
	file, _ := parseCode(options, replName, text, firstLine)
	at := syntax.MakePosition(&file.Path, int32(firstLine), 1)
	assign := func(name string, value syntax.Expr) syntax.Stmt {
		return &syntax.AssignStmt{OpPos: at, Op: syntax.EQ, LHS: &syntax.Ident{NamePos: at, Name: name}, RHS: value}
	}
	if last := len(file.Stmts) - 1; last >= 0 {
		if expression, ok := file.Stmts[last].(*syntax.ExprStmt); ok {
			file.Stmts[last] = assign(valueName, expression.X)
		}
	}
	for _, name := range globalsOf(probe) { // each starts with the value that it had
		if r.globals.Has(name) {
			r.globals[name+"$"] = r.globals[name]
			file.Stmts = slices.Insert(file.Stmts, 0, assign(name, &syntax.Ident{NamePos: at, Name: name + "$"}))
		}
	}
	return starlarkrt.Compile(file, isPredeclared)
}

// interruptibly does work that Ctrl-C may stop. If some work does not heed that, a second Ctrl-C ends the program.
func (r *repl) interruptibly(work func() error) error {
	if !r.interactive {
		return work()
	}
	signals, done, interrupted := make(chan os.Signal, 1), make(chan struct{}), make(chan bool)
	signal.Notify(signals, os.Interrupt)
	defer signal.Stop(signals)
	go func() {
		select {
		case <-done:
			interrupted <- false
		case <-signals:
			_, _ = fmt.Fprintln(r.Stderr)
			slow := time.AfterFunc(2*time.Second, func() {
				_, _ = fmt.Fprintln(r.Stderr, "this step cannot be cut short; wait, or press Ctrl-C again to leave")
				signal.Stop(signals)
			})
			limit.Interrupt(done)
			slow.Stop()
			interrupted <- true
		}
	}()
	err := work()
	if close(done); <-interrupted {
		r.interrupts++
		clear(r.expressions)
	}
	return err
}
