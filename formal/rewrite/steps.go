package rewrite

import (
	"fmt"
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
)

// note records a step, with the rules that some nonterminals now have.
func (d *draft) note(shown []grammar.Symbol, format string, args ...any) {
	if !d.options.Steps || d.err != nil {
		return
	}
	step := Step{Text: fmt.Sprintf(format, args...)}
	for _, a := range shown {
		var alternatives []string
		for _, r := range d.rules(a) {
			alternatives = append(alternatives, d.alternative(r))
		}
		if len(alternatives) > 0 {
			step.Rules = append(step.Rules, d.name(a)+" -> "+strings.Join(alternatives, " | "))
		}
	}
	d.steps = append(d.steps, step)
}

func (d *draft) names(symbols []grammar.Symbol, separator string) string {
	names := make([]string, len(symbols))
	for i, s := range symbols {
		names[i] = d.name(s)
	}
	return strings.Join(names, separator)
}

// alternative writes a right side, with its output unless that is just its nonterminals in order.
func (d *draft) alternative(r rule) string {
	text := d.names(r.right, " ")
	if text == "" {
		text = "ε"
	}
	var items []string
	plain, last := !r.prints(), -1
	for _, item := range r.output {
		switch item.Kind {
		case alphabet.TextItem:
			items = append(items, item.Text)
		case alphabet.CopyItem:
			items, plain, last = append(items, d.name(r.right[item.At])), plain && item.At > last, item.At
		case alphabet.ActionItem:
			items = append(items, "{…}")
		}
	}
	if plain {
		return text
	}
	return text + " => " + strings.Join(items, " ")
}
