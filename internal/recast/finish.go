package recast

// From a draft to a spec: names are chosen, and the code is checked.

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/codetext"
	"example.com/workbench/internal/lists"
	"example.com/workbench/spec"
	"example.com/workbench/starlarkrt/action"
)

func (d *draft) finish() (*Result, error) {
	s := d.source.Derive(spec.SDT)
	g := d.grammar
	s.Grammar, s.Actions, s.Tests, g.Rules = &g, nil, d.source.Tests, nil
	for _, r := range d.rules {
		n := d.name(r)
		code := spec.RuleCode{Names: []string{n.names[r.left]}}
		made := grammar.Rule{Left: r.left.symbol, Prec: r.prec}
		for place, lines := range r.code {
			if len(lines) > 0 {
				code.Blocks = append(code.Blocks, spec.Block{Code: n.block(lines), After: place})
			}
			if place < len(r.right) {
				made.Right, code.Names = append(made.Right, r.right[place].symbol), append(code.Names, n.names[r.right[place]])
			}
		}
		g.Rules, s.Code = append(g.Rules, made), append(s.Code, code)
	}
	g.Augmented = g.Augmented && len(g.Rules) > 0 && g.Rules[0].Left == g.Start && len(g.Rules[0].Right) == 1

	n := d.name(d.root)
	n.names[d.root.right[0]] = g.Name(g.Start)
	if last := d.root.code[1]; len(last) > 1 || len(last) == 1 && strings.TrimSpace(d.source.Result.Text) == "" && d.source.Kind.IsAttributed() {
		return nil, &Refusal{last[0].at, "initial reads a value that exists only at the end", "move this statement to result"}
	}
	s.Initial, s.Result = n.block(d.root.code[0]), n.block(d.root.code[1])

	if _, _, err := action.Compile(s); err != nil {
		faults, _ := errors.AsType[spec.Diagnostics](err)
		return nil, &Refusal{Reason: "the code cannot be carried over, since in the new rules " + faults[0].Message}
	}
	return &Result{s, d.steps}, nil
}

// A naming holds the names of one rule's occurrences and locals.
type naming struct {
	names map[*owner]string
	taken map[string]bool
}

func (d *draft) name(r *rule) naming {
	n := naming{map[*owner]string{}, map[string]bool{}}
	occurrences := append([]*owner{r.left}, r.right...)
	if r == d.root {
		occurrences = r.right
	}
	uses, numbered := map[grammar.Symbol]int{}, map[grammar.Symbol]int{}
	for _, o := range occurrences {
		uses[o.symbol]++
	}
	for _, o := range occurrences {
		name := d.grammar.Name(o.symbol)
		if isLiteral := o.symbol.IsTerminal() && d.grammar.Terminals[o.symbol].IsLiteral(); o != r.left && uses[o.symbol] > 1 && !isLiteral {
			name = d.nextOccurrence(o.symbol, numbered)
		}
		n.names[o] = name
	}

	// A local must not hide a name that the code uses for something else.
	lines := slices.Concat(r.code...)
	for _, l := range lines {
		afterDot := false
		for piece := range codetext.Pieces(strings.Join(l.texts, "0")) {
			n.taken[piece.Text] = n.taken[piece.Text] || piece.Kind == codetext.Name && !afterDot
			afterDot = piece.Text == "."
		}
	}
	for _, name := range n.names {
		n.taken[name] = true
	}
	for _, l := range lines {
		for _, v := range l.variables {
			if v.local != "" && n.names[v.owner] == "" {
				n.names[v.owner] = n.fresh(v.local, d.readsAsOccurrence)
			}
		}
	}
	return n
}

// nextOccurrence returns E1, then E2, passing over the names of other symbols.
func (d *draft) nextOccurrence(s grammar.Symbol, numbered map[grammar.Symbol]int) string {
	stem := d.grammar.Name(s)
	if last, _ := utf8.DecodeLastRuneInString(stem); unicode.IsNumber(last) {
		stem += "_"
	}
	for {
		numbered[s]++
		if name := stem + strconv.Itoa(numbered[s]); !d.isSymbol(name) {
			return name
		}
	}
}

func (d *draft) isSymbol(name string) bool {
	return slices.Contains(d.grammar.Nonterminals, name) || slices.Contains(d.grammar.Terminals.Names(), name)
}

// readsAsOccurrence reports whether a name such as n_2 would be taken for a numbered symbol.
func (d *draft) readsAsOccurrence(name string) bool {
	stem := strings.TrimRight(name, "0123456789")
	return stem != name && d.isSymbol(strings.TrimSuffix(stem, "_"))
}

func (n naming) fresh(wanted string, isBad func(string) bool) string {
	name := wanted
	for number := 2; n.taken[name] || isBad(name); number++ {
		if name = wanted + "_" + strconv.Itoa(number); isBad(name) {
			name = wanted + "_v" + strconv.Itoa(number)
		}
	}
	n.taken[name] = true
	return name
}

func (n naming) spell(l line) string {
	var b strings.Builder
	for i, v := range l.variables {
		b.WriteString(l.texts[i] + strings.TrimSuffix(n.names[v.owner]+"."+v.name, "."))
	}
	return b.String() + l.texts[len(l.variables)]
}

// block joins lines, with semicolons if they are few and simple.
func (n naming) block(lines []line) spec.Code {
	const width = 72
	texts := lists.Map(lines, n.spell)
	joined := strings.Join(texts, "; ")
	if len(joined) > width || slices.ContainsFunc(texts, isCompound) {
		joined = strings.Join(texts, "\n")
	}
	return spec.Code{Text: joined}
}

func isCompound(statement string) bool {
	for piece := range codetext.Pieces(statement) {
		return slices.Contains([]string{"if", "for", "while", "def"}, piece.Text) || strings.Contains(statement, "\n")
	}
	return false
}
