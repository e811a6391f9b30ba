package engine

import (
	"slices"
	"strconv"
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/parse"
	"example.com/workbench/formal/sdts"
	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/table"
	"example.com/workbench/spec"
)

// traceDerivation shows the leftmost derivation: a grammar's sentential forms, or a scheme's pairs of them.
func (m *Model) traceDerivation(text, parser string) (*Trace, error) {
	run, err := m.chooseRun(text, parser)
	if err != nil {
		return nil, err
	}
	d := derivation{model: m, parses: run.Parses, tree: run.tree, paired: m.Spec.Kind == spec.SDTS}
	switch {
	case run.rejected == nil:
		err = d.evaluate(run.writer)
	case run.Parses != nil: // it has parses, and require discarded them
		d.tree = run.First()
	default:
		err = d.furthest(text, run.rejected)
	}
	if err != nil {
		return nil, err
	}
	t, err := d.trace(false)
	if err == nil {
		t.Rejected, t.Notes = run.rejected, run.notes
	}
	return t, err
}

// Derivation returns the sentential forms that lead to one of the trees of
// parses, with the rule of each step. Like a parse, it leaves out rule 0.
func (m *Model) Derivation(parses *Parses, tree *parse.Tree, rightmost bool) (*table.Table, error) {
	t, err := (&derivation{model: m, parses: parses, tree: tree, skipsAugmentation: m.Spec.Grammar.Augmented}).trace(rightmost)
	if err != nil {
		return nil, err
	}
	return t.Table, nil
}

// A derivation writes the forms that lead to a tree, which may be only the start of one.
type derivation struct {
	model             *Model
	parses            *Parses // the tokens that were read
	tree              *parse.Tree
	paired            bool // with output forms
	skipsAugmentation bool
	values            map[written]string // of the actions that were run
}

// A written is a symbol of an output form: a node, or an item of the node's rule.
type written struct {
	node parse.NodeID
	item *alphabet.Item
}

// furthest derives as much of a rejected text as can be.
func (d *derivation) furthest(text string, rejected *Rejection) error {
	parser, err := d.model.generalParser()
	if err != nil {
		return err
	}
	s, err := d.model.scanText(text)
	if err != nil {
		return err
	}
	left, err := parser.NewChart().Furthest(s.symbols, d.model.mostRules())
	d.tree, d.parses = parse.FromLeft(d.model.Spec.Grammar, left), &Parses{Text: s.text}
	for _, token := range s.tokens {
		if int(token.End) <= rejected.Offset {
			d.parses.Tokens = append(d.parses.Tokens, token)
		}
	}
	return err
}

// evaluate runs the actions, in the order of the output.
func (d *derivation) evaluate(w *outputWriter) error {
	d.values = map[written]string{}
	for node, piece := range w.scheme.OutputByNode(d.tree) {
		if piece.Kind == alphabet.ActionItem {
			value, _, err := w.appendPiece(nil, d.parses, piece)
			if err != nil {
				return err
			}
			d.values[written{node, piece.Item}] = string(value)
		}
	}
	return nil
}

func (d *derivation) trace(rightmost bool) (*Trace, error) {
	t := &Trace{Table: &table.Table{Title: "Leftmost derivation", Columns: []string{"step", "sentential form", "rule"}}}
	if rightmost {
		t.Title = "Rightmost derivation"
	}
	if d.paired {
		t.Columns = []string{"step", "input form", "output form", "rule"}
	}
	scheme, outputs := d.model.Spec.Scheme(), []written{{node: parse.Root}}
	_, permutes := scheme.NotSimple()
	add := func(form []parse.NodeID, step Step, rule string) error {
		name := d.namer(form, permutes && d.paired)
		cells := []table.Cell{table.Text(strconv.Itoa(len(t.Rows))), table.Text(joinSymbols(lists.Map(form, name), " "))}
		if d.paired {
			cells = append(cells, table.Text(d.outputForm(outputs, name)))
		}
		return d.model.addStep(t, step, append(cells, table.Text(rule))...)
	}
	if !d.skipsAugmentation {
		if err := add([]parse.NodeID{parse.Root}, Step{}, ""); err != nil {
			return nil, err
		}
	}
	for node, form := range d.tree.Derivation(rightmost) {
		rule := int(d.tree.Nodes[node].Rule)
		label := d.model.numberedRule(rule, d.paired)
		if d.paired {
			at := slices.Index(outputs, written{node: node})
			outputs = slices.Replace(outputs, at, at+1, d.expand(scheme, node)...)
		} else if len(t.Rows) == 0 {
			label = ""
		}
		if err := add(form, Step{Rules: []int{rule}}, label); err != nil {
			return nil, err
		}
	}
	return t, nil
}

func (d *derivation) expand(scheme *sdts.Scheme, id parse.NodeID) []written {
	node := d.tree.Nodes[id]
	side := make([]written, len(scheme.Outputs[node.Rule]))
	for i := range side {
		if item := &scheme.Outputs[node.Rule][i]; item.Kind == alphabet.CopyItem {
			side[i] = written{node: node.Child(item.At)}
		} else {
			side[i] = written{id, item}
		}
	}
	return side
}

// namer names the nodes of a form. If numbered, a nonterminal that stands in
// it several times gets subscripts, which show how the two forms pair up.
func (d *derivation) namer(form []parse.NodeID, numbered bool) func(parse.NodeID) string {
	subscripts := map[parse.NodeID]int{}
	counts := make(map[string]int)
	for _, id := range form {
		if symbol := d.tree.Nodes[id].Symbol; numbered && !symbol.IsTerminal() {
			counts[d.tree.Grammar.Name(symbol)]++
			subscripts[id] = counts[d.tree.Grammar.Name(symbol)]
		}
	}
	return func(id parse.NodeID) string {
		node := d.tree.Nodes[id]
		name := d.tree.Grammar.Name(node.Symbol)
		switch {
		case subscripts[id] > 0 && counts[name] > 1:
			return name + strings.Map(func(digit rune) rune { return digit - '0' + '₀' }, strconv.Itoa(subscripts[id]))
		case d.paired && node.Symbol.IsTerminal() && d.tree.Grammar.Terminals[node.Symbol].IsToken() && int(node.Token) < len(d.parses.Tokens):
			return d.parses.TokenText(node.Token)
		}
		return name
	}
}

func (d *derivation) outputForm(form []written, name func(parse.NodeID) string) string {
	symbols := lists.Map(form, func(w written) string {
		switch {
		case w.item == nil:
			return name(w.node)
		case w.item.Kind == alphabet.TextItem:
			return w.item.Text
		case d.values == nil:
			return d.model.actionText(w.item.Action)
		}
		return d.values[w]
	})
	return joinSymbols(slices.DeleteFunc(symbols, func(s string) bool { return s == "" }), " ")
}
