package goscanner

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
	"example.com/workbench/internal/graph"
)

// overCharacters writes the function step.
func (w *writer) overCharacters(d *automaton.DFA) {
	w.printf("// step returns the state after a character, or dead. The start is state 0.\nfunc step(state int, c rune) int {\n")
	if w.style == Switch {
		w.switches(d, "", func(symbols []int32) string {
			var ranges []alphabet.Range
			for _, symbol := range symbols {
				ranges = append(ranges, automaton.ClassOf(d.Alphabet[symbol])...)
			}
			return strings.Join(tests(alphabet.NewClass(ranges...)), ", ") + ":"
		})
		return
	}
	w.printf("if column := columnOf(c); column >= 0 {\nreturn int(steps[state][column])\n}\nreturn dead\n}\n\n")
	w.table("steps", d)
	type span struct {
		alphabet.Range
		column int
	}
	var spans []span
	for column, t := range d.Alphabet {
		for _, r := range automaton.ClassOf(t) {
			spans = append(spans, span{r, column})
		}
	}
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.Lo, b.Lo) })
	w.printf("// columns lists the characters of each column of steps, in order.\nvar columns = []struct {\nfirst, last rune\ncolumn int\n}{\n")
	for _, s := range spans {
		w.printf("{%q, %q, %d},\n", s.Lo, s.Hi, s.column)
	}
	w.printf("}\n\n")
	w.part("columns")
}

// overTerminals writes the function move.
func (w *writer) overTerminals(d *automaton.DFA, names []string) {
	w.printf("// move returns the automaton's state after a terminal, or dead. The start is state 0.\nfunc move(state, terminal int) int {\n")
	if w.style == Table {
		w.printf("return int(moves[state][terminal])\n}\n\n")
		w.table("moves", d)
		return
	}
	w.switches(d, "terminal", func(symbols []int32) string {
		var numbers, quoted []string
		for _, symbol := range symbols {
			numbers, quoted = append(numbers, strconv.Itoa(int(symbol))), append(quoted, strconv.Quote(names[symbol]))
		}
		return strings.Join(numbers, ", ") + ": // " + strings.Join(quoted, ", ")
	})
}

// switches ends a function with a case for each state, and in it one for each state that may follow.
func (w *writer) switches(d *automaton.DFA, subject string, label func(symbols []int32) string) {
	w.printf("switch state {\n")
	for s := range automaton.State(d.Len()) {
		var targets graph.Numbering[automaton.State]
		symbols := map[automaton.State][]int32{}
		for _, arc := range d.Arcs(s) {
			targets.Number(arc.To)
			symbols[arc.To] = append(symbols[arc.To], arc.On)
		}
		if len(symbols) == 0 {
			continue
		}
		w.printf("case %d:\nswitch %s {\n", s, subject)
		for _, to := range targets.Keys {
			w.printf("case %s\nreturn %d\n", label(symbols[to]), to)
		}
		w.printf("}\n")
	}
	w.printf("}\nreturn dead\n}\n\n")
}

func (w *writer) table(name string, d *automaton.DFA) {
	w.printf("// %s has a row for each state, and these columns:\n//\n", name)
	for column, t := range d.Alphabet {
		w.printf("//\t%d: %.70q\n", column, t.Name)
	}
	w.printf("var %s = [...][%d]int32{\n", name, max(len(d.Alphabet), 1))
	for s := range automaton.State(d.Len()) {
		row := slices.Repeat([]string{"dead"}, len(d.Alphabet))
		for _, arc := range d.Arcs(s) {
			row[arc.On] = strconv.Itoa(int(arc.To))
		}
		w.printf("%d: {%s},\n", s, strings.Join(row, ", "))
	}
	w.printf("}\n\n")
}

// labels writes a function that gives a value for each final state, and another for the rest.
func (w *writer) labels(doc, name, result, otherwise string, d *automaton.DFA, describe func(label int32) (value, comment string)) {
	remark := func(comment string) string {
		if comment == "" {
			return ""
		}
		return " // " + comment
	}
	w.printf("%sfunc %s(state int) %s {", doc, name, result)
	if w.style == Table {
		w.printf(" return %sByState[state] }\n\nvar %[1]sByState = [...]%s{\n", name, result)
		for s, label := range d.Accept {
			value, comment := otherwise, ""
			if label != automaton.Reject {
				value, comment = describe(label)
			}
			w.printf("%d: %s,%s\n", s, value, remark(comment))
		}
		w.printf("}\n\n")
		return
	}
	states := make([][]string, slices.Max(d.Accept)+1)
	for s, label := range d.Accept {
		if label != automaton.Reject {
			states[label] = append(states[label], strconv.Itoa(s))
		}
	}
	w.printf("\nswitch state {\n")
	for label, list := range states {
		if len(list) > 0 {
			value, comment := describe(int32(label))
			w.printf("case %s:\nreturn %s%s\n", strings.Join(list, ", "), value, remark(comment))
		}
	}
	w.printf("}\nreturn %s\n}\n\n", otherwise)
}

// tests returns conditions on c, one of which holds just for the characters of a class.
func tests(class alphabet.Class) (conditions []string) {
	if rest := class.Complement(); class.Contains(unicode.MaxRune) && len(rest) < len(class) {
		for _, r := range rest {
			if r.Lo == r.Hi {
				conditions = append(conditions, fmt.Sprintf("c != %q", r.Lo))
			} else {
				conditions = append(conditions, fmt.Sprintf("(c < %q || c > %q)", r.Lo, r.Hi))
			}
		}
		return []string{cmp.Or(strings.Join(conditions, " && "), "true")}
	}
	for i, r := range class {
		condition := fmt.Sprintf("%q <= c && c <= %q", r.Lo, r.Hi)
		if r.Lo == r.Hi {
			condition = fmt.Sprintf("c == %q", r.Lo)
		}
		const perLine = 4
		if i > 0 && i%perLine == 0 {
			condition = "\n" + condition
		}
		conditions = append(conditions, condition)
	}
	return conditions
}

func anyOf(class alphabet.Class) string { return cmp.Or(strings.Join(tests(class), " || "), "false") }
