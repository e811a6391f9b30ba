package engine

import (
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/parse"
	"example.com/workbench/internal/picture"
	"example.com/workbench/spec"
)

// longestLabel is the most characters of a token or a value that a tree shows.
const longestLabel = 32

func leaf(text string, tone picture.Tone) picture.Node {
	return picture.Node{Lines: []string{shorten(text, longestLabel)}, Tone: tone}
}

// A drawnTree is a parse tree, and what else is shown in it.
type drawnTree struct {
	*parse.Tree
	parses *Parses
	root   parse.NodeID
	values [][]AttributeValue // a token that has some needs no text under it
	code   []spec.RuleCode    // actions that hang among the children
}

// addTo adds the tree to a picture, and returns the picture's node for each of the tree's.
func (t drawnTree) addTo(p *picture.Picture) []int {
	g, nodes := t.Grammar, make([]int, len(t.Nodes))
	for id := t.root; int(id) < len(t.Nodes); id++ {
		nodes[id] = p.Add(picture.Node{Lines: []string{g.Name(t.Nodes[id].Symbol)}})
	}
	for id := t.root; int(id) < len(t.Nodes); id++ {
		node := t.Nodes[id]
		hang := func(text string, stroke picture.Stroke) { p.Join(nodes[id], p.Add(leaf(text, picture.Faint)), stroke) }
		if node.Symbol.IsTerminal() {
			p.Nodes[nodes[id]].Tone = picture.Accent
			if !g.Terminals[node.Symbol].IsLiteral() && (t.values == nil || len(t.values[id]) == 0) {
				hang(t.parses.TokenText(node.Token), picture.Dotted)
			}
			continue
		}
		if t.Arity(id) == 0 {
			hang("ε", picture.Branch)
		}
		for at := 0; at <= t.Arity(id); at++ {
			for _, action := range t.actions(node.Rule, at) {
				hang(action, picture.Dotted)
			}
			if at < t.Arity(id) {
				p.Join(nodes[id], nodes[node.Child(at)], picture.Branch)
			}
		}
	}
	return nodes
}

// actions returns those that stand after the given number of a rule's symbols.
func (t drawnTree) actions(rule int32, after int) (texts []string) {
	if t.code != nil {
		for _, block := range t.code[rule].Blocks {
			if block.After == after {
				texts = append(texts, "{"+shorten(strings.Join(strings.Fields(block.Text), " "), longestLabel-5)+"}")
			}
		}
	}
	return texts
}

// drawTrees draws an input's parse tree, and for the picture trees the scheme's output tree beside it.
func (m *Model) drawTrees(options DrawOptions) (*picture.Picture, error) {
	parses, err := m.Parse(*options.Input, options.Method)
	if err != nil {
		return nil, err
	}
	tree, notes, err := m.treeToDraw(parses, options)
	if err != nil {
		return nil, err
	}
	if err := options.allows(picture.Forest, len(tree.Nodes), 0); err != nil {
		return nil, err
	}
	p := &picture.Picture{Title: "Parse tree", Arrangement: picture.Forest, Notes: notes}
	drawn := drawnTree{Tree: tree, parses: parses}
	if options.Picture == "tree" {
		if tree.Grammar.Augmented {
			drawn.root = tree.Nodes[parse.Root].Child(0)
		}
		drawn.addTo(p)
		return p, nil
	}
	p.Title = "Input tree and output tree"
	input := p.Add(picture.Node{Shape: picture.Caption, Lines: []string{"input"}})
	p.Join(input, drawn.addTo(p)[parse.Root], picture.Hidden)
	return p, m.addOutputTree(p, parses, tree)
}

// treeToDraw returns the parse that was asked for, or else the one behind what run prints.
func (m *Model) treeToDraw(parses *Parses, options DrawOptions) (tree *parse.Tree, notes []string, err error) {
	if options.Parse > 0 {
		if options.Parse > mostParsesSkipped {
			return nil, nil, m.refuse("--parse goes up to %d", mostParsesSkipped)
		}
		count := 0
		for tree := range parses.Trees() {
			if count++; count == options.Parse {
				return tree, nil, nil
			}
		}
		return nil, nil, m.refuse("there is no parse %d: the input has %d", options.Parse, count)
	}
	if parses.Ambiguous() {
		notes = []string{"The input has several parses. This is one of them; --parse N draws the others."}
	}
	if options.Picture == "tree" {
		return parses.First(), notes, nil
	}
	run, err := m.chooseRun(*options.Input, options.Parser)
	if err != nil {
		return nil, nil, err
	}
	if run.rejected != nil {
		return nil, nil, run.rejected
	}
	return run.tree, notes, nil
}

const mostParsesSkipped = 10_000

// addOutputTree adds the tree in which each nonterminal has its rule's output side for children.
func (m *Model) addOutputTree(p *picture.Picture, parses *Parses, tree *parse.Tree) error {
	d := derivation{model: m, parses: parses, tree: tree, paired: true}
	writer := m.newOutputWriter(RunOptions{Separator: new(m.Spec.JoinedBy())})
	if err := writer.begin(parses); err != nil {
		return err
	}
	if err := d.evaluate(writer); err != nil {
		return err
	}
	type pending struct {
		written
		parent int
	}
	stroke, name := picture.Hidden, d.namer(nil, false)
	queue := []pending{{written{node: parse.Root}, p.Add(picture.Node{Shape: picture.Caption, Lines: []string{"output"}})}}
	for ; len(queue) > 0; queue, stroke = queue[1:], picture.Branch {
		next := queue[0]
		text := d.outputForm([]written{next.written}, name)
		if next.item != nil || tree.Nodes[next.node].Symbol.IsTerminal() {
			tone := picture.Accent
			if next.item != nil && next.item.Kind == alphabet.ActionItem && d.values[next.written] == "" {
				tone = picture.Faint
			}
			p.Join(next.parent, p.Add(leaf(text, tone)), stroke)
			continue
		}
		node, side := p.Add(picture.Node{Lines: []string{text}}), d.expand(m.Spec.Scheme(), next.node)
		p.Join(next.parent, node, stroke)
		for _, w := range side {
			queue = append(queue, pending{w, node})
		}
		if len(side) == 0 {
			p.Join(node, p.Add(leaf("ε", picture.Faint)), picture.Branch)
		}
	}
	return nil
}
