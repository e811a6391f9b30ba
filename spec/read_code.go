package spec

import (
	"slices"
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/internal/codetext"
	"example.com/workbench/spec/internal/document"
	"example.com/workbench/spec/internal/notation"
	"example.com/workbench/spec/internal/problem"
)

// program reads a key whose value is Starlark.
func (r *reader) program(key string) Code {
	var text document.Text
	if node := r.values[key]; node.IsList() && !node.InBrackets() {
		text = r.lines(key)
	} else {
		text = r.text(key)
	}
	if len(text.Joins) > 0 && key != "result" && (r.values[key].IsPlain() || r.values[key].IsBlock()) {
		r.log.Fault(text.InFile(text.Joins[0]), "write "+key+": | and keep the lines indented below it", "YAML has joined this line to the one above, since %s has no | after it", key)
		return Code{}
	}
	return r.code(text, text.Value, 0, false)
}

// code returns the Starlark that stands at an offset in a text.
func (r *reader) code(text document.Text, typed string, at int, afterBrace bool) Code {
	var code Code
	var lines []string
	for _, line := range notation.CodeLines(typed, afterBrace) {
		start := r.position(text.InFile(at + line.At))
		start.Col -= notation.Indentation(line.Text)
		lines, code.Lines = append(lines, line.Text), append(code.Lines, start)
	}
	code.Text = strings.Join(lines, "\n")
	return code
}

// A spelling gives each occurrence of a rule the one name that its code knows it by.
type spelling struct {
	*notation.Vocabulary
	names     map[occurrence]string
	terminals map[string][]int // the positions of the terminals, by those names
}

func (b *sideReader) spellingOf(symbols []notation.Symbol) spelling {
	sp := spelling{b.in.Vocabulary, map[occurrence]string{}, map[string][]int{}}
	for at, s := range symbols {
		if s.Kind == notation.Code {
			continue
		}
		if sp.of(s) == "" {
			sp.names[occurrence{s.Name, s.Number}] = s.Spelling
		}
		if !b.isNonterminal(s) {
			sp.terminals[sp.of(s)] = append(sp.terminals[sp.of(s)], at)
		}
	}
	return sp
}

func (sp spelling) of(s notation.Symbol) string { return sp.names[occurrence{s.Name, s.Number}] }

// block reads code in braces, in which E1, E_1, E₁ and E(1).val all become what the rule spells.
func (b *sideReader) block(s notation.Symbol, sp spelling) Code {
	typed, at := s.Code()
	code := b.code(b.source, typed, at, true)
	code.Text = codetext.Rename(sp.withoutParentheses(code.Text), func(word string) string {
		if name, number := sp.Occurrence(word); number != "" && sp.names[occurrence{name, number}] != "" {
			return sp.names[occurrence{name, number}]
		}
		return word
	})
	return code
}

// withoutParentheses writes E(1).val as E1.val.
func (sp spelling) withoutParentheses(code string) string {
	if !strings.Contains(code, ").") {
		return code
	}
	var b strings.Builder
	done := 0
	for piece := range codetext.Pieces(code) {
		end := piece.Offset + len(piece.Text)
		rest, isCall := strings.CutPrefix(code[end:min(end+12, len(code))], "(")
		number, _, found := strings.Cut(rest, ").")
		if name := sp.names[occurrence{piece.Text, number}]; piece.Kind == codetext.Name && isCall && found && number != "" && name != "" {
			b.WriteString(code[done:piece.Offset] + name)
			done = end + len("()") + len(number)
		}
	}
	return b.String() + code[done:]
}

// ruleCode returns the names and the code of a rule of an sdd or sdt.
func (b *sideReader) ruleCode(left notation.Symbol, symbols []notation.Symbol) RuleCode {
	sp := b.spellingOf(slices.Concat([]notation.Symbol{left}, symbols))
	code := RuleCode{Names: []string{sp.of(left)}}
	for _, s := range symbols {
		if s.Kind == notation.Code {
			code.Blocks = append(code.Blocks, Block{b.block(s, sp), len(code.Names) - 1})
		} else {
			code.Names = append(code.Names, sp.of(s))
		}
	}
	return code
}

// action reads an expression on an output side. Its parameters are the
// terminals of the input side that it names.
func (b *sideReader) action(s notation.Symbol, in []notation.Symbol, sp spelling) alphabet.Item {
	action := Action{Code: b.block(s, sp)}
	item := alphabet.Item{Kind: alphabet.ActionItem, Action: len(b.spec.Actions)}
	if action.Text == "" {
		b.sheet.Log.Fault(s.At, "write an expression between them; braces that are symbols are written '{' and '}'", "these braces hold no Starlark")
		return item
	}
	for _, name := range variablesIn(action.Text) {
		positions := sp.terminals[name]
		if len(positions) == 0 {
			continue
		}
		at := positions[0]
		if b.isCopied(in[at]) && len(positions) > 1 {
			b.sheet.Log.Fault(s.At, numberThem(name), "the input side has %s more than once, and it is not clear which this code means", problem.Show(name))
		}
		action.Params, item.Args = append(action.Params, name), append(item.Args, at)
	}
	b.spec.Actions = append(b.spec.Actions, action)
	return item
}

// variablesIn returns the names that code reads or binds, each once: all but
// keywords, attributes and the functions that it calls.
func variablesIn(code string) []string {
	var names []string
	seen, afterDot := map[string]bool{}, false
	for piece := range codetext.Pieces(code) {
		if name := piece.Text; piece.Kind == codetext.Name && !afterDot && !seen[name] && !isKeyword(name) &&
			!strings.HasPrefix(strings.TrimLeft(code[piece.Offset+len(name):], " "), "(") {
			names, seen[name] = append(names, name), true
		}
		if strings.TrimSpace(piece.Text) != "" {
			afterDot = piece.Text == "."
		}
	}
	return names
}

func isKeyword(name string) bool {
	return codetext.IsKeyword(name) || slices.Contains([]string{"None", "True", "False", "assert"}, name)
}
