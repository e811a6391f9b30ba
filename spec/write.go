package spec

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/lists"
	"example.com/workbench/spec/internal/document"
	"example.com/workbench/spec/internal/notation"
)

// Write writes s as YAML that reads back as a spec that behaves as s does.
// Symbols may have any names. Those that the notation cannot hold are renamed,
// and a class becomes a token where the kind has no classes.
func Write(w io.Writer, s *Spec) error {
	s = writable(s)
	out := &writer{Printer: NewPrinter(s), file: bufio.NewWriterSize(w, 64<<10)}
	out.writeHead()
	switch {
	case s.Grammar != nil:
		out.writeGrammar()
	case s.Machine != nil:
		out.writeMachine()
	case s.Kind == Regex:
		out.writePattern()
	}
	out.writeTests()
	return out.file.Flush()
}

type writer struct {
	*Printer
	file *bufio.Writer
}

// put writes text. An error stays in the file until Flush returns it.
func (w *writer) put(texts ...string) {
	for _, text := range texts {
		_, _ = w.file.WriteString(text)
	}
}

// key writes a key with a value that is YAML already.
func (w *writer) key(key, value string) { w.put(key, ": ", value, "\n") }

func (w *writer) text(key, text string) {
	if strings.Contains(text, "\n") {
		w.key(key, document.Block(text))
	} else if text != "" {
		w.key(key, document.Scalar(text, false))
	}
}

// set writes members that are in the notation already.
func (w *writer) set(key string, members []string) {
	if len(members) == 0 {
		w.key(key, "[]")
		return
	}
	w.key(key, document.Scalar(strings.Join(members, " "), false))
}

func (w *writer) writeHead() {
	s := w.spec
	w.key("kind", string(s.Kind))
	w.text("name", s.Name)
	w.text("description", s.Description)
	if s.Grammar != nil || s.Machine != nil {
		w.key("notation", "spaced")
	}
	for i, token := range tokensByRank(s.Terminals()) {
		if i == 0 {
			w.put("tokens:\n")
		}
		w.key("  "+document.Scalar(token.Name, true), document.Quoted(token.Pattern))
	}
	if s.Skip != nil {
		w.key("skip", document.Quoted(*s.Skip))
	}
	byDefault := *s
	if byDefault.Separator = nil; !s.Kind.IsAcceptor() && s.JoinedBy() != byDefault.JoinedBy() {
		w.key("separator", document.Quoted(s.JoinedBy()))
	}
	if s.Prelude.Text != "" {
		w.key("prelude", document.Block(strings.TrimRight(s.Prelude.Text, "\n")))
	}
	if s.Kind.IsAttributed() {
		w.text("initial", s.Initial.Text)
		w.text("result", s.Result.Text)
	}
}

func tokensByRank(terminals alphabet.Alphabet) alphabet.Alphabet {
	tokens := slices.DeleteFunc(slices.Clone(terminals), func(t alphabet.Terminal) bool { return !t.IsToken() })
	slices.SortStableFunc(tokens, func(a, b alphabet.Terminal) int { return cmp.Compare(a.Rank, b.Rank) })
	return tokens
}

// An inference follows a reader that numbers things as it meets them, to see
// whether it would find a list unaided.
type inference struct {
	next  int
	wrong bool
}

func (f *inference) meet(index int) {
	if f.wrong = f.wrong || index > f.next; index == f.next {
		f.next++
	}
}

func (f *inference) finds(count int) bool { return !f.wrong && f.next == count }

// writeAlphabets declares the input where the rules or moves alone would give another.
func (w *writer) writeAlphabets(read inference) {
	terminals := w.spec.Terminals()
	unread := terminals[read.next:]
	if read.wrong || !slices.EqualFunc(unread, tokensByRank(unread), func(a, b alphabet.Terminal) bool { return a.Name == b.Name }) {
		w.set("input", lists.Map(terminals, terminalInSet))
	}
	if w.spec.OutputAlphabet != nil && w.spec.Kind.hasOutputs() {
		w.set("output", lists.Map(completeOutputAlphabet(w.spec), inSet))
	}
}

func completeOutputAlphabet(s *Spec) []string {
	all := newNameList("", set{})
	for _, name := range s.OutputAlphabet {
		all.add(name)
	}
	for _, output := range s.sides() {
		for _, item := range output {
			if item.Kind == alphabet.TextItem {
				all.add(item.Text)
			}
		}
	}
	return all.names
}

func inSet(name string) string {
	if notation.IsBare(name) {
		return name
	}
	return notation.Quote(name)
}

func terminalInSet(t alphabet.Terminal) string {
	if !t.IsClass() {
		return inSet(t.Name)
	}
	var b strings.Builder
	for _, c := range t.Class.String() {
		if c == ' ' || notation.Fold(string(c)) != string(c) {
			fmt.Fprintf(&b, `\x{%X}`, c)
		} else {
			b.WriteRune(c)
		}
	}
	return b.String()
}

func (w *writer) writePattern() {
	s := w.spec
	if len(s.Input) > 0 {
		w.set("input", lists.Map(s.Input, terminalInSet))
	}
	_, wasSaid := s.Places.Keys["plus"]
	if s.Pattern.PlusIsUnion {
		w.key("plus", "union")
	} else if strings.Contains(s.Pattern.Text, "+") && (wasSaid || s.Source.Text == "") {
		w.key("plus", "repeat")
	}
	w.key("pattern", document.Scalar(s.Pattern.Text, false))
}

func (w *writer) writeGrammar() {
	g := w.spec.Grammar
	var lefts, read inference
	for _, rule := range g.Rules {
		lefts.meet(rule.Left.Index())
		for _, symbol := range rule.Right {
			if symbol.IsTerminal() {
				read.meet(symbol.Index())
			}
		}
	}
	if !lefts.finds(len(g.Nonterminals)) {
		w.set("nonterminals", g.Nonterminals)
	}
	w.writeAlphabets(read)
	if len(g.Rules) == 0 || g.Start != g.Rules[0].Left {
		w.set("start", []string{g.Name(g.Start)})
	}
	w.writePrecedence(g)
	if len(g.Rules) == 0 {
		w.key("rules", "[]")
		return
	}
	w.key("rules", document.Block(w.layOutRules()))
}

func (w *writer) writePrecedence(g *grammar.Grammar) {
	used := map[string]bool{}
	for _, t := range g.Terminals {
		used[t.Name] = true
	}
	for _, rule := range g.Rules {
		used[rule.Prec] = true
	}
	heading := "precedence:\n"
	for _, level := range g.Precedence {
		if len(level.Names) == 0 {
			continue
		}
		names := lists.Map(level.Names, func(name string) string {
			if !used[name] { // the quotes say that it is no slip
				return notation.Quote(name)
			}
			return inSet(name)
		})
		w.put(heading, "  - ", document.Scalar(associativities()[level.Associativity]+" "+strings.Join(names, " "), false), "\n")
		heading = ""
	}
}

func (w *writer) writeMachine() {
	m, hasStack := w.spec.Machine, w.spec.Kind.hasStack()
	var states, read, stack inference
	meetAll := func(symbols []machine.StackSymbol) {
		for _, symbol := range symbols {
			stack.meet(int(symbol))
		}
	}
	meetAll(m.StackStart)
	for _, move := range m.Moves {
		states.meet(int(move.From))
		states.meet(int(move.To))
		for _, t := range move.Read {
			read.meet(int(t))
		}
		meetAll(move.Pop)
		meetAll(move.Push)
	}
	if !states.finds(len(m.States)) {
		w.set("states", lists.Map(m.States, stateText))
	}
	w.writeAlphabets(read)
	if hasStack && !stack.finds(len(m.Stack)) {
		w.set("stack", lists.Map(m.Stack, inSet))
	}
	w.set("start", []string{stateText(m.States[m.Start])})
	if hasStack {
		w.set("stack_start", lists.Map(m.StackStart, func(s machine.StackSymbol) string { return inSet(m.Stack[s]) }))
	}
	w.writeAcceptance(m, hasStack)
	w.writeMoves(m)
}

func (w *writer) writeAcceptance(m *machine.Machine, hasStack bool) {
	var final []string
	for state, isFinal := range m.Final {
		if isFinal {
			final = append(final, stateText(m.States[state]))
		}
	}
	byEmptyStack := hasStack && m.Accept == machine.EmptyStack
	if len(final) > 0 || !byEmptyStack {
		w.set("final", final)
	}
	if byEmptyStack {
		w.key("accept", "empty-stack")
	} else if hasStack {
		w.key("accept", "final-state")
	}
}

// writeMoves streams the moves, of which there may be millions, unless code may need quoting.
func (w *writer) writeMoves(m *machine.Machine) {
	switch {
	case len(m.Moves) == 0:
		w.key("transitions", "[]")
	case len(w.spec.Actions) > 0:
		lines := make([]string, len(m.Moves))
		for i := range lines {
			lines[i] = w.move(i, "  ")
		}
		w.key("transitions", document.Block(strings.Join(lines, "\n")))
	case len(m.Moves) > mostSpacedMoves && w.spec.Kind == FA:
		w.key("transitions", "|")
		for i := range m.Moves {
			w.put(" ", withoutSpaces(w.move(i, "")), "\n")
		}
	default:
		w.key("transitions", "|")
		for i := range m.Moves {
			w.put("  ", w.move(i, ""), "\n")
		}
	}
}

// mostSpacedMoves is where a file is past reading, and its spaces may cost it its room under limit.SpecBytes.
const mostSpacedMoves = 500_000

// withoutSpaces closes up a move such as "p, a -> q", if it has only plain names.
func withoutSpaces(move string) string {
	from, rest, _ := strings.Cut(move, ", ")
	read, to, _ := strings.Cut(rest, " -> ")
	if strings.ContainsFunc(from+read+to, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) }) {
		return move
	}
	return from + "," + read + "->" + to
}

func (w *writer) writeTests() {
	scalar := func(text string) string { return document.Scalar(text, true) }
	for i, test := range w.spec.Tests {
		if i == 0 {
			w.put("tests:\n")
		}
		w.put("  - {input: ", scalar(test.Input))
		switch {
		case test.Reject:
			w.put(", reject: true")
		case test.Outputs != nil:
			w.put(", outputs: [", strings.Join(lists.Map(test.Outputs, scalar), ", "), "]")
		case test.Output != nil:
			w.put(", output: ", scalar(*test.Output))
		}
		w.put("}\n")
	}
}
