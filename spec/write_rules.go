package spec

import (
	"strings"

	"example.com/workbench/formal/grammar"
)

// Columns past which it is no help to line things up.
const (
	widestLeft = 12
	widestSide = 40
	widestLine = 76
)

// layOutRules writes the rules in order. Those in a row with one left side
// share it, on one line if they are short and have no output or code.
func (p *Printer) layOutRules() string {
	g := p.spec.Grammar
	leftWidth := 0
	for _, rule := range g.Rules {
		if width := columns(g.Name(rule.Left)); width <= widestLeft {
			leftWidth = max(leftWidth, width)
		}
	}
	var b strings.Builder
	for first := 0; first < len(g.Rules); {
		end := first + 1
		for end < len(g.Rules) && g.Rules[end].Left == g.Rules[first].Left {
			end++
		}
		if first > 0 {
			b.WriteByte('\n')
		}
		p.layOutGroup(&b, padded(g.Name(g.Rules[first].Left), leftWidth), g.Rules[first:end], first)
		first = end
	}
	return b.String()
}

func (p *Printer) layOutGroup(b *strings.Builder, left string, rules []grammar.Rule, first int) {
	margin := strings.Repeat(" ", min(columns(left), widestSide)+2)
	sides, tails := make([]string, len(rules)), make([]string, len(rules))
	sideWidth, lineWidth, oneLine := 0, len(margin), true
	for i := range rules {
		sides[i], tails[i] = p.alternative(first+i, margin+"  ")
		width := columns(sides[i])
		if tails[i] != "" && width <= widestSide && !strings.Contains(sides[i], "\n") {
			sideWidth = max(sideWidth, width)
		}
		lineWidth += width + len(" | ")
		oneLine = oneLine && tails[i] == "" && lineWidth <= widestLine && !strings.Contains(sides[i], "\n")
	}
	b.WriteString(left + " -> ")
	for i, side := range sides {
		if i > 0 && oneLine {
			b.WriteString(" | ")
		} else if i > 0 {
			b.WriteString("\n" + margin + "| ")
		}
		if tails[i] != "" {
			side = padded(side, sideWidth) + " " + tails[i]
		}
		b.WriteString(side)
	}
}

func padded(text string, width int) string {
	return text + strings.Repeat(" ", max(width-columns(text), 0))
}
