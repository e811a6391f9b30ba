package engine

import (
	"strconv"
	"strings"

	"example.com/workbench/formal/parse"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/markup"
)

// RuleNumbers returns a left or right parse as users know it: by the rules'
// numbers, and without rule 0.
func (m *Model) RuleNumbers(rules []int32) []int {
	numbers := make([]int, 0, len(rules))
	for _, rule := range rules {
		if number := m.Spec.Grammar.Number(int(rule)); number > 0 {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

// SpacedNumbers writes numbers with spaces between.
func SpacedNumbers(numbers []int) string { return strings.Join(lists.Map(numbers, strconv.Itoa), " ") }

// TreeText draws a tree in lines of text, a node to a line, with the text of
// each token. If note is not nil, it gives what to write beside a node.
func (m *Model) TreeText(p *Parses, tree *parse.Tree, note func(parse.NodeID) string) (string, error) {
	var b strings.Builder
	var rails []string // by depth: what stands below the branch to the node at that depth
	line := func(last bool, label string) {
		b.WriteString(strings.Join(rails, ""))
		branch, rail := "├─ ", "│  "
		if last {
			branch, rail = "└─ ", "   "
		}
		if rails == nil {
			branch, rail = "", ""
		}
		rails = append(rails, rail)
		b.WriteString(branch + label + "\n")
	}
	top := 0 // the depth of the first node shown: the augmentation is left out, unless it has a note
	if tree.Grammar.Augmented && (note == nil || note(parse.Root) == "") {
		top = 1
	}
	last := true
	for v := range tree.Walk() {
		node, arity := tree.Nodes[v.Node], tree.Arity(v.Node)
		if v.Done == 0 && v.Depth >= top {
			label := markup.Visible(tree.Grammar.Name(node.Symbol))
			if node.Symbol.IsTerminal() && !tree.Grammar.Terminals[node.Symbol].IsLiteral() {
				label += " " + quote(p.TokenText(node.Token))
			}
			if note != nil && note(v.Node) != "" {
				label += "  [" + markup.Printable(note(v.Node)) + "]"
			}
			rails = rails[:v.Depth-top]
			if line(last, label); arity == 0 && !node.Symbol.IsTerminal() {
				line(true, "ε")
			}
		}
		if last = v.Done == arity-1; int64(b.Len()) > m.Limits.Memory/16 {
			return "", limit.Memory("the drawing of so deep a tree", m.Limits.Memory)
		}
	}
	return b.String(), nil
}
