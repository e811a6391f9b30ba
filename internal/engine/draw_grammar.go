package engine

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse/lr"
	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/picture"
)

// drawnItem writes an item with a dot that is large enough for a picture.
func drawnItem(g *grammar.Grammar, item lr.Item) string {
	rule := g.Rules[item.Rule]
	return g.Name(rule.Left) + " → " + strings.Join(slices.Insert(lists.Map(rule.Right, g.Name), int(item.Dot), "•"), " ")
}

func itemPanel(t *lr.Table, s lr.State, names namer) picture.Node {
	panel := picture.Node{Shape: picture.Panel, Heading: "I" + strconv.Itoa(int(s))}
	for i, item := range t.Items(s) {
		line := drawnItem(t.Augmented(), item)
		if item.Lookaheads != nil {
			line += ", " + names.lookaheads(item.Lookaheads)
		}
		if panel.Lines = append(panel.Lines, line); item.Dot > 0 || i == 0 {
			panel.Kernel++
		}
	}
	return panel
}

// drawLR draws the sets of items and the moves between them. If a method is named, its conflicts stand out.
func (m *Model) drawLR(options DrawOptions) (*picture.Picture, error) {
	if options.Parser == "general" {
		options.Parser = ""
	}
	t, err := m.lrTable(cmp.Or(options.Parser, "lr0"))
	if err != nil {
		return nil, err
	}
	if err := options.allows(picture.Across, t.States(), 0); err != nil {
		return nil, err
	}
	names := m.namer(options.EndMarker)
	d := newStateDiagram(t.Method.String() + " automaton")
	items := 0
	for s := range lr.State(t.States()) {
		d.Add(itemPanel(t, s, names))
		items += len(d.Nodes[s].Lines)
		if err := options.allowsLines(items, "items"); err != nil {
			return nil, err
		}
		moves := slices.SortedFunc(slices.Values(t.Transitions(s)), func(a, b lr.Transition) int { return cmp.Compare(a.To, b.To) })
		for _, move := range moves {
			d.arrow(int(s), int(move.To)).Label = []string{names.symbol(move.On)}
		}
	}
	if options.Parser != "" && len(t.Conflicts) > 0 {
		for _, c := range t.Conflicts {
			if panel := &d.Nodes[c.State]; panel.Tone != picture.Alarm {
				panel.Tone, panel.Heading = picture.Alarm, panel.Heading+" (conflict)"
			}
		}
	}
	d.startAt(0)
	d.Join(int(t.Accepting()), d.Add(picture.Node{Lines: []string{"accept"}}), picture.Arrow, names.end)
	return d.Picture, nil
}

// drawItems draws the NFA whose subset construction is the LR(0) automaton.
func (m *Model) drawItems(options DrawOptions) (*picture.Picture, error) {
	if options.Parser == "lalr" || options.Parser == "lr1" {
		return nil, m.refuse("the picture items is the NFA of LR(0) items; --picture lr shows the lookaheads of %s", options.Parser)
	}
	t, err := m.lrTable("lr0")
	if err != nil {
		return nil, err
	}
	g, useful := t.Augmented(), t.Augmented().UsefulRules()
	rulesOf := g.RulesOf()
	d := newStateDiagram("NFA of LR(0) items")
	var items []lr.Item
	nodes := map[[2]int]int{}
	node := func(rule, dot int) int {
		if _, known := nodes[[2]int{rule, dot}]; !known {
			item := lr.Item{Rule: int32(rule), Dot: int32(dot)}
			items, nodes[[2]int{rule, dot}] = append(items, item), d.Add(picture.Node{Shape: picture.Panel, Lines: []string{drawnItem(t.Augmented(), item)}})
		}
		return nodes[[2]int{rule, dot}]
	}
	node(rulesOf[g.Start.Index()][0], 0)
	for from := 0; from < len(items); from++ {
		if err := options.allows(picture.Across, len(items), len(d.Edges)); err != nil {
			return nil, err
		}
		rule, dot := int(items[from].Rule), int(items[from].Dot)
		if dot == len(g.Rules[rule].Right) {
			d.Nodes[from].Tone = picture.Accent
			continue
		}
		next := g.Rules[rule].Right[dot]
		d.Join(from, node(rule, dot+1), picture.Arrow, g.Name(next))
		if next.IsTerminal() {
			continue
		}
		for _, r := range rulesOf[next.Index()] {
			if useful[r] {
				closure := d.arrow(from, node(r, 0))
				closure.Label, closure.Tone = []string{"ε"}, picture.Faint
			}
		}
	}
	d.startAt(0)
	return d.Picture, nil
}

// drawDiagrams draws a transition diagram for each nonterminal, with a path for each of its rules.
func (m *Model) drawDiagrams(options DrawOptions) (*picture.Picture, error) {
	g := m.Spec.Grammar
	states := 2 * len(g.Nonterminals)
	for _, rule := range g.Rules {
		states += max(len(rule.Right)-1, 0)
	}
	if err := cmp.Or(options.allows(picture.Across, states, 0), options.allowsLines(len(g.Rules), "rules")); err != nil {
		return nil, err
	}
	d := newStateDiagram("Transition diagrams")
	count := 0
	newState := func(final bool) int {
		count++
		return d.addState(strconv.Itoa(count-1), final)
	}
	for a, rules := range g.RulesOf() {
		caption, start := d.Add(picture.Node{Shape: picture.Caption, Lines: []string{g.Nonterminals[a] + ":"}}), newState(false)
		d.Join(caption, start, picture.Arrow)
		paths := lists.Map(rules, func(rule int) []int {
			path := []int{start}
			for range len(g.Rules[rule].Right) - 1 {
				path = append(path, newState(false))
			}
			return path
		})
		if len(rules) == 0 {
			continue
		}
		final := newState(true)
		for i, path := range paths {
			d.addPath(g, g.Rules[rules[i]].Right, append(path, final))
		}
	}
	return d.Picture, nil
}

func (d stateDiagram) addPath(g *grammar.Grammar, symbols []grammar.Symbol, states []int) {
	for k := range len(states) - 1 {
		arrow := d.arrow(states[k], states[k+1])
		arrow.Label = listed(arrow.Label, g.Form(symbols[k:min(k+1, len(symbols))]))
	}
}
