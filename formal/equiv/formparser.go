package equiv

// A parser for pairs of sentential forms. Its input is a rule of one scheme, or
// what has been made of one, and it finds the nonterminals of the other scheme
// that derive both sides at once. A nonterminal in the form may pass for any of
// the other scheme's that are taken to include it.
//
// It fills a chart from right to left. An item holds its output, which must
// occur in the form's; that keeps them few, even where there are cycles.

import (
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/internal/draft"
	"example.com/workbench/internal/graph"
)

// A mark is one symbol of an output: a fixed one, or a copy of a position in the form.
type mark struct {
	text int32 // its number, or none for a copy
	at   int32
	as   int32 // if outputs are ignored: the nonterminal that the one copied passed for
}

const none = -1

type formItem struct {
	end    int
	output []mark
}

type formParser struct {
	scheme *draft.Scheme
	// ignoreOutputs has only the input side parsed. An item then holds the output of its first derivation.
	ignoreOutputs bool
	texts         graph.Numbering[string]
	budget        *budget

	input    []grammar.Symbol
	target   []mark
	chart    [][][]formItem // by start, and then by nonterminal
	parts    [][]mark       // the outputs of the symbols matched so far in a rule
	scratch  []mark
	progress bool
}

func (p *formParser) marks(output alphabet.Output) []mark {
	marks := make([]mark, len(output))
	for i, item := range output {
		if marks[i] = (mark{text: none, at: int32(item.At)}); item.Kind == alphabet.TextItem {
			marks[i] = mark{text: p.texts.Number(item.Text)}
		}
	}
	return marks
}

// parse fills the chart. passesFor lists, for each nonterminal of the form's scheme, those of the parser's.
func (p *formParser) parse(form draft.Rule, passesFor [][]int32) {
	p.input, p.target = form.Right, p.marks(form.Output)
	for len(p.chart) <= len(p.input) {
		p.chart = append(p.chart, make([][]formItem, len(p.scheme.Names)))
	}
	for start := len(p.input); start >= 0; start-- {
		for n := range p.chart[start] {
			p.chart[start][n] = p.chart[start][n][:0]
		}
		if start < len(p.input) && !p.input[start].IsTerminal() {
			for _, n := range passesFor[p.input[start].Index()] {
				copied := mark{text: none, at: int32(start)}
				if p.ignoreOutputs {
					copied.as = n
				}
				p.chart[start][n] = append(p.chart[start][n], formItem{start + 1, []mark{copied}})
			}
		}
		for p.progress = true; p.progress && p.budget.spend(1+len(p.scheme.Names)/8); {
			p.progress = false
			for n, rules := range slices.Backward(p.scheme.Rules) {
				for i := range rules {
					p.parts = p.parts[:0]
					p.match(n, &rules[i], start, start)
				}
			}
		}
	}
}

// match goes on with a rule whose first len(p.parts) symbols reach from start to at.
// It recurses no deeper than the rule is long, which its callers bound.
func (p *formParser) match(n int, rule *draft.Rule, start, at int) {
	done := len(p.parts)
	switch {
	case done == len(rule.Right):
		p.complete(n, rule, start, at)
	case rule.Right[done].IsTerminal():
		if at < len(p.input) && p.input[at] == rule.Right[done] {
			p.parts = append(p.parts, []mark{{text: none, at: int32(at)}})
			p.match(n, rule, start, at+1)
		}
	default:
		for _, item := range p.chart[at][rule.Right[done].Index()] {
			if p.parts = append(p.parts[:done], item.output); p.budget.spend(1) {
				p.match(n, rule, start, item.end)
			}
		}
	}
}

func (p *formParser) complete(n int, rule *draft.Rule, start, end int) {
	output := p.scratch[:0]
	for _, item := range rule.Output {
		if item.Kind == alphabet.TextItem {
			output = append(output, mark{text: p.texts.Number(item.Text)})
		} else {
			output = append(output, p.parts[item.At]...)
		}
	}
	p.scratch = output
	p.budget.spend(1 + len(output)/4 + len(p.chart[start][n])/4)
	for _, item := range p.chart[start][n] {
		if item.end == end && (p.ignoreOutputs || slices.Equal(item.output, output)) {
			return
		}
	}
	if p.ignoreOutputs {
		output = slices.Clone(output)
	} else if output = p.inTarget(output); output == nil {
		return
	}
	p.chart[start][n], p.progress = append(p.chart[start][n], formItem{end, output}), true
}

// inTarget returns a stretch of the target that equals output, or nil.
func (p *formParser) inTarget(output []mark) []mark {
	for at := 0; at+len(output) <= len(p.target); at++ {
		if stretch := p.target[at : at+len(output)]; slices.Equal(stretch, output) {
			return stretch
		}
	}
	return nil
}

// derives reports whether a nonterminal derives all of the latest form, and with what output.
func (p *formParser) derives(n int32) (output []mark, found bool) {
	for _, item := range p.chart[0][n] {
		if item.end == len(p.input) && (p.ignoreOutputs || len(item.output) == len(p.target)) {
			return item.output, true
		}
	}
	return nil, false
}
