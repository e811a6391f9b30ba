package spec

import (
	"cmp"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/codetext"
	"example.com/workbench/internal/lists"
	"example.com/workbench/spec/internal/notation"
)

// A Printer writes single rules and moves as a spec file has them, with quotes
// and numbered occurrences where they are needed. It is safe for use by
// several goroutines.
type Printer struct {
	spec          *Spec
	numbered      *notation.Vocabulary // the nonterminals and tokens
	known         *notation.Vocabulary // those, and every other name that an occurrence must not have
	terminals     []string             // as written
	stack         []string
	bracesAreSets bool // a target such as {p,q} would be read as two, unless quoted
}

// NewPrinter returns a printer for the rules or moves of s.
func NewPrinter(s *Spec) *Printer {
	p := &Printer{spec: s, numbered: notation.NewVocabulary(), known: notation.NewVocabulary()}
	for name := range s.otherNames() {
		p.known.Add(name, notation.Declared)
	}
	declare := func(name string, role notation.Role) {
		p.numbered.Add(name, role)
		p.known.Add(name, role)
	}
	for _, t := range tokensByRank(s.Terminals()) {
		declare(t.Name, notation.Token)
	}
	if s.Grammar != nil {
		for _, name := range s.Grammar.Nonterminals {
			declare(name, notation.Nonterminal)
		}
	}
	p.terminals = lists.Map(s.Terminals(), func(t alphabet.Terminal) string {
		switch {
		case t.IsClass():
			return t.Class.String()
		case t.IsToken():
			return t.Name
		}
		return p.literal(t.Name)
	})
	if s.Machine != nil {
		p.stack = lists.Map(s.Machine.Stack, inSet)
		p.bracesAreSets = s.Kind == FA && !slices.ContainsFunc(s.Machine.Moves, func(move machine.Move) bool {
			from := s.Machine.States[move.From]
			return strings.HasPrefix(from, "{") && stateText(from) == from
		})
	}
	return p
}

// Rule writes Rules[i] of the grammar on one line, with its output side or its code.
func (p *Printer) Rule(i int) string {
	side, tail := p.alternative(i, "")
	return strings.TrimSuffix(p.spec.Grammar.Name(p.spec.Grammar.Rules[i].Left)+" -> "+side+" "+tail, " ")
}

// Move writes Moves[i] of the machine on one line.
func (p *Printer) Move(i int) string { return p.move(i, "") }

// literal writes a fixed symbol, in quotes if it could be taken for anything else.
func (p *Printer) literal(text string) string {
	kind := p.spec.Kind
	name, _ := p.numbered.Occurrence(text)
	switch {
	case p.numbered.Role(name) != notation.Unknown, (kind == FA || kind == FST) && (text == "[" || text == "]"):
	case notation.IsBare(text), text == "," && (kind == Grammar || kind.IsAttributed()), kind == Grammar && (text == "{" || text == "}"):
		return text
	}
	return notation.Quote(text)
}

// stateText writes a state, which may go unquoted if it is a name or a list of names in brackets.
func stateText(state string) string {
	isPlain := func(name string) bool {
		return notation.IsBare(name) && notation.IsName(name) && !strings.ContainsFunc(name, func(c rune) bool { return unicode.Is(unicode.No, c) && c >= '①' })
	}
	if isPlain(state) {
		return state
	}
	if n := len(state); n > 2 && n < 200 && slices.Contains([]string{"{}", "[]", "()"}, state[:1]+state[n-1:]) &&
		!slices.ContainsFunc(strings.Split(state[1:n-1], ","), func(name string) bool { return !isPlain(name) }) {
		return state
	}
	return notation.Quote(state)
}

func orEmpty(symbols []string) string { return cmp.Or(strings.Join(symbols, " "), "ε") }

// move writes a move. Code keeps its lines, behind indent, unless that is empty.
func (p *Printer) move(i int, indent string) string {
	m := p.spec.Machine
	move := m.Moves[i]
	read := readSymbols(move)
	spelt := p.spell(read, p.needNumbers(read, move.Output))
	head, target := stateText(m.States[move.From])+", "+orEmpty(spelt), stateText(m.States[move.To])
	if p.bracesAreSets && target[0] == '{' {
		target = notation.Quote(target)
	}
	if p.spec.Kind.hasStack() {
		onStack := func(s machine.StackSymbol) string { return p.stack[s] }
		head, target = head+", "+orEmpty(lists.Map(move.Pop, onStack)), target+", "+orEmpty(lists.Map(move.Push, onStack))
	}
	if len(move.Output) == 0 || !p.spec.Kind.hasOutputs() {
		return head + " -> " + target
	}
	return head + " -> " + target + " => " + p.output(move.Output, spelt, indent)
}

func readSymbols(move machine.Move) []grammar.Symbol {
	symbols := make([]grammar.Symbol, len(move.Read))
	for i, t := range move.Read {
		symbols[i] = grammar.T(int(t))
	}
	return symbols
}

// alternative writes a right side, and apart from it the output side or code that ends the rule.
func (p *Printer) alternative(i int, indent string) (side, tail string) {
	s, rule := p.spec, p.spec.Grammar.Rules[i]
	switch {
	case s.Kind == SDTS:
		spelt := p.spell(rule.Right, p.needNumbers(rule.Right, s.Outputs[i]))
		if side = orEmpty(spelt); !p.copiesItself(rule.Right, s.Outputs[i]) {
			tail = "=> " + p.output(s.Outputs[i], spelt, indent)
		}
	case s.Kind.IsAttributed() && i < len(s.Code):
		side, tail = p.withCode(rule, s.Code[i], indent)
	default:
		side = orEmpty(p.spell(rule.Right, nil))
	}
	if rule.Prec != "" {
		side += " %prec " + inSet(rule.Prec)
	}
	return side, tail
}

func (p *Printer) copiesItself(right []grammar.Symbol, output alphabet.Output) bool {
	if len(right) != 1 {
		return len(right)+len(output) == 0
	}
	echo := alphabet.Copy(0)
	if right[0].IsTerminal() {
		echo = alphabet.Echo(p.spec.Grammar.Terminals[right[0]], 0)
	}
	return output.Equal(alphabet.Output{echo})
}

func (p *Printer) symbol(s grammar.Symbol) string {
	if s.IsTerminal() {
		return p.terminals[s]
	}
	return p.spec.Grammar.Name(s)
}

func (p *Printer) takesNumber(s grammar.Symbol) bool {
	return !s.IsTerminal() || p.spec.Terminals()[s].IsToken()
}

// needNumbers returns the symbols whose occurrences would not pair up from left to right.
func (p *Printer) needNumbers(in []grammar.Symbol, output alphabet.Output) map[grammar.Symbol]bool {
	need := unpaired(in, output)
	for s := range need {
		need[s] = p.takesNumber(s)
	}
	return need
}

// unpaired returns the symbols that stand more than once on an input side, and
// that its output does not simply copy in order, or leave out.
func unpaired(in []grammar.Symbol, output alphabet.Output) map[grammar.Symbol]bool {
	if len(in) < 2 || len(output) == 0 {
		return nil
	}
	positions, copies, found := map[grammar.Symbol][]int{}, map[grammar.Symbol][]int{}, map[grammar.Symbol]bool{}
	for at, s := range in {
		positions[s] = append(positions[s], at)
	}
	for _, item := range output {
		if item.Kind == alphabet.CopyItem {
			copies[in[item.At]] = append(copies[in[item.At]], item.At)
		}
		for _, at := range item.Args {
			if len(positions[in[at]]) > 1 {
				found[in[at]] = true
			}
		}
	}
	for s, copied := range copies {
		if len(positions[s]) > 1 && !slices.Equal(copied, positions[s]) {
			found[s] = true
		}
	}
	return found
}

// spell writes the symbols of a side, those in numbered as E1, E2.
func (p *Printer) spell(side []grammar.Symbol, numbered map[grammar.Symbol]bool) []string {
	spelt := lists.Map(side, p.symbol)
	if len(numbered) == 0 {
		return spelt
	}
	last := map[grammar.Symbol]int{}
	for at, s := range side {
		for name := spelt[at]; numbered[s] && spelt[at] == name; {
			last[s]++
			number := strconv.Itoa(last[s])
			if !endsInNumber(name) && p.spells(name+number, name) {
				spelt[at] = name + number
			} else if p.spells(name+"_"+number, name) && p.known.Role(name+number) != notation.Declared {
				spelt[at] = name + "_" + number // unless code has a variable E1, which would be taken for E_1
			} else if last[s] > len(side)+100 { // only names made for the purpose take so many
				spelt[at] = name + "_0" + number
			}
		}
	}
	return spelt
}

// spells reports whether a word is read as the name or an occurrence of it.
func (p *Printer) spells(word, name string) bool {
	base, _ := p.known.Occurrence(word)
	return base == name
}

func (p *Printer) output(output alphabet.Output, spelt []string, indent string) string {
	return orEmpty(lists.Map(output, func(item alphabet.Item) string {
		switch item.Kind {
		case alphabet.CopyItem:
			return spelt[item.At]
		case alphabet.ActionItem:
			action, names := p.spec.Actions[item.Action], map[string]string{}
			for i, param := range action.Params {
				names[param] = spelt[item.Args[i]]
			}
			return braced(renamed(action.Text, names), indent)
		default:
			return p.literal(item.Text)
		}
	}))
}

func renamed(code string, names map[string]string) string {
	return codetext.Rename(code, func(name string) string {
		if isKeyword(name) {
			return name
		}
		return cmp.Or(names[name], name)
	})
}

// braced writes code in braces: on lines of its own behind indent if it has
// several or a comment, but always on one line if indent is empty.
func braced(code, indent string) string {
	hasComment := false
	var bare strings.Builder
	for piece := range codetext.Pieces(code) {
		if hasComment = hasComment || piece.Kind == codetext.Comment; piece.Kind != codetext.Comment {
			bare.WriteString(piece.Text)
		}
	}
	switch {
	case !hasComment && !strings.Contains(code, "\n"):
		return "{ " + code + " }"
	case indent != "":
		return "{\n" + indent + "  " + strings.ReplaceAll(code, "\n", "\n"+indent+"  ") + "\n" + indent + "}"
	}
	line := ""
	for text := range strings.Lines(bare.String()) {
		if text = strings.TrimSpace(text); line != "" && text != "" && !strings.ContainsAny(line[len(line)-1:], ":,([{;") && !strings.ContainsAny(text[:1], ")]}") {
			line += ";"
		}
		line = strings.TrimSpace(line + " " + text)
	}
	return "{ " + line + " }"
}

// withCode writes the right side of an sdd's or sdt's rule, and apart from it the code at its end.
func (p *Printer) withCode(rule grammar.Rule, code RuleCode, indent string) (side, tail string) {
	spelt, names := p.occurrences(rule, code)
	var parts, ending []string
	done := 0
	for _, block := range code.Blocks {
		parts, done = append(parts, spelt[done:block.After]...), block.After
		if text := braced(renamed(block.Text, names), indent); done < len(spelt) {
			parts = append(parts, text)
		} else {
			ending = append(ending, text)
		}
	}
	return orEmpty(append(parts, spelt[done:]...)), strings.Join(ending, " ")
}

// occurrences spells a right side as its code does, or else anew, with what the code's names become.
func (p *Printer) occurrences(rule grammar.Rule, code RuleCode) (spelt []string, names map[string]string) {
	spelt = p.spell(rule.Right, nil)
	if len(code.Names) != len(spelt)+1 {
		return spelt, nil
	}
	fits := code.Names[0] == p.symbol(rule.Left)
	count := map[grammar.Symbol]int{rule.Left: 1}
	for at, s := range rule.Right {
		if count[s]++; p.takesNumber(s) {
			fits = fits && p.spells(code.Names[at+1], spelt[at])
			spelt[at] = code.Names[at+1]
		}
	}
	if !fits {
		numbered := map[grammar.Symbol]bool{}
		for s, n := range count {
			numbered[s] = n > 1 && p.takesNumber(s)
		}
		spelt = p.spell(rule.Right, numbered)
	}
	names = map[string]string{}
	for at := range slices.Backward(spelt) {
		if s := rule.Right[at]; p.takesNumber(s) || isVariable(spelt[at]) {
			names[code.Names[at+1]] = spelt[at]
		}
	}
	names[code.Names[0]] = p.symbol(rule.Left)
	return spelt, names
}

// sides yields the input side of each rule or move, with its output if it has one.
func (s *Spec) sides() iter.Seq2[[]grammar.Symbol, alphabet.Output] {
	return func(yield func([]grammar.Symbol, alphabet.Output) bool) {
		for i, output := range s.Outputs {
			if !yield(s.Grammar.Rules[i].Right, output) {
				return
			}
		}
		if s.Machine == nil {
			return
		}
		for _, move := range s.Machine.Moves {
			if len(move.Output) > 0 && !yield(readSymbols(move), move.Output) {
				return
			}
		}
	}
}
