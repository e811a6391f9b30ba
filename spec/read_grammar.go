package spec

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/spec/internal/document"
	"example.com/workbench/spec/internal/notation"
	"example.com/workbench/spec/internal/problem"
)

// A grammarReader builds the grammar of a spec, with its output sides or code.
type grammarReader struct {
	*sideReader
	g            *grammar.Grammar
	nonterminals *nameList
	hasBrackets  bool // some left side is a <noun phrase>
	hasCapitals  bool // each left side is one capital
}

func (r *reader) readGrammar(text document.Text) {
	s, faults := r.spec, r.log.Faults()
	b := &grammarReader{sideReader: r.newSideReader(text), g: &grammar.Grammar{}}
	alternatives := b.sheet.Rules()
	if s.Kind == SDTS {
		b.sheet.SplitAtCommas(alternatives, b.in.Role(",") != notation.Unknown)
	}
	b.findNonterminals(alternatives)
	levels := r.readLevels()
	for _, level := range levels {
		for _, w := range level.names {
			b.in.Add(w.Text, notation.Guessed)
		}
	}
	if out := b.out; r.notation == "" {
		if s.Kind != SDTS {
			out = nil
		}
		notation.GuessRules(alternatives, b.in, out)
	}
	b.readRules(alternatives)
	b.g.Terminals = r.terminals.finish()
	b.readStart(r.log.Faults() == faults)
	b.setPrecedence(levels, alternatives)
	if s.Grammar = b.g; r.log.Faults() > faults {
		s.Grammar, s.Outputs = nil, nil
	}
}

func (b *grammarReader) findNonterminals(alternatives []notation.Alternative) {
	declared := b.names("nonterminals")
	b.nonterminals = newNameList("nonterminals", declared)
	for _, name := range b.nonterminals.names {
		b.in.Add(name, notation.Nonterminal)
	}
	b.hasCapitals = true
	for i, a := range alternatives {
		if i > 0 && a.Left == alternatives[i-1].Left {
			continue
		}
		name := a.Left.Text
		if base, _ := b.in.Occurrence(name); declared.given && b.nonterminals.has(base) {
			name = base
		}
		if b.nonterminals.use(b.sheet.Log, name, a.Left.At); !b.nonterminals.has(name) {
			b.nonterminals.add(name)
		}
		b.hasBrackets = b.hasBrackets || name[0] == '<' && notation.IsBracketed(name)
		b.hasCapitals = b.hasCapitals && isCapital(name)
	}
	if len(alternatives) == 0 {
		if start, ok := b.start(b.nonterminals.has); ok {
			b.nonterminals.use(b.log, start.Text, start.At)
		}
	}
	for _, name := range b.nonterminals.names {
		b.in.Add(name, notation.Nonterminal)
		b.out.Add(name, notation.Nonterminal)
	}
	b.g.Nonterminals = b.nonterminals.names
	b.checkNotTerminals(alternatives)
}

func isCapital(name string) bool {
	c, size := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(c) && strings.Trim(name[size:], "'") == ""
}

func (b *grammarReader) checkNotTerminals(alternatives []notation.Alternative) {
	for _, a := range alternatives {
		if b.terminals.terminal(a.Left.Text).IsToken() {
			b.sheet.Log.Fault(a.Left.At, "give it either rules or a pattern", "%s is a token, so it cannot be a left side", problem.Show(a.Left.Text))
		}
	}
	for _, w := range b.terminals.words {
		if b.nonterminals.has(w.Text) && !b.log.Full() && !strings.Contains(b.sheet.Text, notation.Quote(w.Text)) {
			b.log.Fault(w.At, "take it out of input; a terminal of that name is written "+notation.Quote(w.Text)+" in the rules", "%s is declared in input, but is a nonterminal", problem.Show(w.Text))
		}
	}
}

func (b *grammarReader) readRules(alternatives []notation.Alternative) {
	s := b.spec
	expander := notation.Expander{Cutter: b.in, Grammar: b.g, Resolve: b.resolve}
	b.g.Rules, s.Places.Rules = make([]grammar.Rule, 0, len(alternatives)), make([]Position, 0, len(alternatives))
	var symbols []notation.Symbol
	for _, a := range alternatives {
		if b.log.Full() {
			return
		}
		if a.Broken {
			continue
		}
		left, number := b.in.Occurrence(a.Left.Text)
		rule := grammar.Rule{Left: grammar.N(b.nonterminals.index[left])}
		if a.Prec != nil {
			rule.Prec = a.Prec.Text
		}
		b.in.Parenthesised = s.Kind.IsAttributed() || b.out.HasParenthesised(a.Output)
		symbols = b.in.Cut(symbols[:0], a.Input)
		if b.sheet.EBNF {
			rule.Right = expander.Expand(left, symbols)
		} else {
			rule.Right = b.rightSide(symbols)
		}
		switch {
		case s.Kind == SDTS:
			s.Outputs = append(s.Outputs, b.outputSide(a, symbols))
		case s.Kind.IsAttributed():
			s.Code = append(s.Code, b.ruleCode(notation.Symbol{Name: left, Number: number, Spelling: a.Left.Text}, symbols))
		}
		b.g.Rules, s.Places.Rules = append(b.g.Rules, rule), append(s.Places.Rules, b.place(int(a.At)))
	}
	if b.sheet.EBNF && b.log.Faults() == 0 {
		b.g.Terminals = b.terminals.finish()
		for _, at := range expander.Finish() {
			s.Places.Rules = append(s.Places.Rules, b.place(at))
		}
	}
}

func (b *grammarReader) rightSide(symbols []notation.Symbol) []grammar.Symbol {
	if len(symbols) == 0 {
		return nil
	}
	right := make([]grammar.Symbol, 0, len(symbols))
	for i, s := range symbols {
		if s.Kind != notation.Code {
			right = append(right, b.resolve(s))
		}
		if b.hasBrackets && s.Kind == notation.Bare && strings.HasSuffix(s.Name, "<") {
			b.warnOfBrackets(symbols[i:])
		}
	}
	return right
}

func (b *grammarReader) resolve(s notation.Symbol) grammar.Symbol {
	if s.Kind == notation.Bare {
		if i, found := b.nonterminals.index[s.Name]; found {
			return grammar.N(i)
		}
	}
	known := len(b.terminals.list)
	i := b.terminals.use(b.sheet.Log, s)
	if i == known && b.hasCapitals && s.Kind == notation.Bare && isCapital(s.Name) && !b.terminals.declared && b.notation != "spaced" && b.terminals.list[i].IsLiteral() {
		b.sheet.Log.Warn(s.At, "give it a rule, or write "+notation.Quote(s.Name)+" if it is a terminal", "%s has no rules, so it is read as a terminal", s.Name)
	}
	return grammar.T(i)
}

// warnOfBrackets warns of a <noun phrase> that is no left side, and so falls apart.
func (b *grammarReader) warnOfBrackets(symbols []notation.Symbol) {
	for i, s := range symbols[1:min(len(symbols), 40)] {
		if s.Kind == notation.Bare && strings.HasPrefix(s.Name, ">") && i > 0 && symbols[1].At <= symbols[0].At+len(symbols[0].Name)+2 && !b.log.Quiet() {
			typed := notation.Fold(b.sheet.Text[symbols[0].At:s.At])
			if name := typed[strings.LastIndex(typed, "<"):] + ">"; !strings.HasPrefix(name, "< ") {
				hint := problem.Meant(name, b.nonterminals.names, "give it a rule, or write '<' and '>' for the symbols")
				b.sheet.Log.Warn(symbols[0].At, hint, "%s is no left side, so its brackets are read as terminals", problem.Show(name))
			}
			return
		}
	}
}

// outputSide reads the output side of a scheme's rule, whose input side is in.
func (b *grammarReader) outputSide(a notation.Alternative, in []notation.Symbol) alphabet.Output {
	log := b.sheet.Log
	if i := slices.IndexFunc(in, func(s notation.Symbol) bool { return s.Kind == notation.Code }); i >= 0 {
		log.Fault(in[i].At, "put the code after =>, or use the kind sdt; a brace that is a symbol is written '{'", "braces hold Starlark, which an input side cannot have")
		return nil
	}
	switch {
	case a.HasOutput:
		b.out.Parenthesised = b.in.Parenthesised
		b.outBuffer = b.out.Cut(b.outBuffer[:0], a.Output)
		return b.output(in, b.outBuffer)
	case len(in) == 0:
		return nil
	case len(in) > 1:
		log.Fault(in[0].At, "add => and what it writes; only an alternative of one symbol copies itself", "this alternative has no output side")
		return nil
	case b.isCopied(in[0]) || b.terminals.terminal(in[0].Name).IsToken():
		return alphabet.Output{alphabet.Copy(0)}
	}
	return alphabet.Output{b.outputText(in[0])}
}

// readStart sets the start symbol, and sees whether the first rule is the augmentation.
func (b *grammarReader) readStart(sound bool) {
	g := b.g
	if len(g.Nonterminals) == 0 {
		if sound && b.log.Faults() == 0 {
			b.log.Fault(b.keys["rules"], "write a rule such as S -> a S | b; for the empty language, name a start symbol with start", "there are no rules")
		}
		return
	}
	if g.Start = grammar.N(0); len(g.Rules) > 0 {
		g.Start = g.Rules[0].Left
	}
	start, given := b.start(b.nonterminals.has)
	if i, found := b.nonterminals.index[start.Text]; found {
		g.Start = grammar.N(i)
	} else if given && sound {
		b.log.Fault(start.At, problem.Meant(start.Text, g.Nonterminals, "name the left side of a rule"), "the start symbol %s is no nonterminal", problem.Show(start.Text))
	}
	if sound && looksAugmented(g, g.Nonterminals) {
		g.Start, g.Augmented = g.Rules[0].Left, true
	}
}

// looksAugmented reports whether, with these names, the first rule is S' -> S.
func looksAugmented(g *grammar.Grammar, names []string) bool {
	if len(g.Rules) == 0 {
		return false
	}
	first := g.Rules[0]
	if len(first.Right) != 1 || first.Right[0].IsTerminal() || first.Right[0] == first.Left || !strings.HasSuffix(names[first.Left.Index()], "'") {
		return false
	}
	return (g.Start == first.Left || g.Start == first.Right[0]) &&
		!slices.ContainsFunc(g.Rules[1:], func(rule grammar.Rule) bool {
			return rule.Left == first.Left || slices.Contains(rule.Right, first.Left)
		})
}
