package script

import (
	"cmp"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/lists"
	"example.com/workbench/spec"
)

// specParts are the attributes of a spec, named as its keys are. One that its kind lacks is None.
func specParts() []member {
	return []member{
		part("kind", "grammar, sdts, fst and so on", func(s *spec.Spec) starlark.Value { return starlark.String(s.Kind) }),
		part("name", "its name, or an empty string", func(s *spec.Spec) starlark.Value { return starlark.String(s.Name) }),
		part("description", "its description, or an empty string", func(s *spec.Spec) starlark.Value { return starlark.String(s.Description) }),
		{name: "text", doc: "a file that loads again: YAML, or what it was converted to", evaluate: specText},
		attribute("tuple", "the lines in which check shows how it was read", func(v *specValue) starlark.Value { return stringList(v.current().Check().Tuple) }),
		attribute("steps", "the tables of its construction, if it was made with steps=True", steps),
		part("terminals", "the names of its input symbols", func(s *spec.Spec) starlark.Value { return stringList(s.Terminals().Names()) }),
		part("tokens", "a dict of its tokens' patterns", tokens),
		part("separator", "what stands between its output symbols", func(s *spec.Spec) starlark.Value { return starlark.String(s.JoinedBy()) }),
		part("start", "its start symbol or state", start),
		part("pattern", "a regex's pattern", func(s *spec.Spec) starlark.Value {
			return orNone(s.Kind == spec.Regex, starlark.String(s.Pattern.Text))
		}),
		grammarPart("nonterminals", "their names", func(s *spec.Spec) starlark.Value { return stringList(s.Grammar.Nonterminals) }),
		grammarPart("rules", "each with .number, .left, .right, .output and .text", rules),
		grammarPart("precedence", "its levels as the key takes them, loosest first", precedence),
		machinePart("states", "their names", func(s *spec.Spec) starlark.Value { return stringList(s.Machine.States) }),
		machinePart("final", "the names of its final states", finalStates),
		machinePart("transitions", "each with .number, .source, .read, .pop, .target, .push, .output and .text", transitions),
		machinePart("stack", "its stack symbols", func(s *spec.Spec) starlark.Value { return stringList(s.Machine.Stack) }),
		machinePart("stack_start", "its stack at the start, top first", func(s *spec.Spec) starlark.Value { return stackString(s.Machine, s.Machine.StackStart) }),
		machinePart("accept", "final-state or empty-stack", func(s *spec.Spec) starlark.Value {
			return [...]starlark.String{machine.FinalState: "final-state", machine.EmptyStack: "empty-stack"}[s.Machine.Accept]
		}),
		part("tests", "dicts, as the key takes them", func(s *spec.Spec) starlark.Value { return listOf(s.Tests, testEntry) }),
	}
}

func part(name, doc string, read func(*spec.Spec) starlark.Value) member {
	return attribute(name, doc, func(v *specValue) starlark.Value { return read(v.model.Spec) })
}

func grammarPart(name, doc string, read func(*spec.Spec) starlark.Value) member {
	return part(name, doc, func(s *spec.Spec) starlark.Value {
		if s.Grammar == nil {
			return starlark.None
		}
		return read(s)
	})
}

func machinePart(name, doc string, read func(*spec.Spec) starlark.Value) member {
	return part(name, doc, func(s *spec.Spec) starlark.Value {
		if s.Machine == nil {
			return starlark.None
		}
		return read(s)
	})
}

func specText(c *call) (starlark.Value, error) {
	var text strings.Builder
	err := c.self.(*specValue).write(&text)
	return starlark.String(text.String()), err
}

func steps(v *specValue) starlark.Value {
	if v.conversion == nil {
		return starlark.NewList(nil)
	}
	return listOf(v.conversion.Steps, v.session.newTable)
}

func tokens(s *spec.Spec) starlark.Value {
	var fields []field
	for _, t := range slices.SortedStableFunc(slices.Values(s.Terminals()), func(a, b alphabet.Terminal) int { return cmp.Compare(a.Rank, b.Rank) }) {
		if t.IsToken() {
			fields = append(fields, field{t.Name, starlark.String(t.Pattern)})
		}
	}
	return dictOf(fields...)
}

func start(s *spec.Spec) starlark.Value {
	switch {
	case s.Grammar != nil:
		return starlark.String(s.Grammar.Name(s.Grammar.Start))
	case s.Machine != nil:
		return starlark.String(s.Machine.States[s.Machine.Start])
	}
	return starlark.None
}

func rules(s *spec.Spec) starlark.Value {
	g, printer := s.Grammar, spec.NewPrinter(s)
	list := make([]starlark.Value, len(g.Rules))
	for i, rule := range g.Rules {
		right, output := lists.Map(rule.Right, g.Name), starlark.Value(starlark.None)
		if s.Kind == spec.SDTS {
			output = outputSide(s, s.Outputs[i], right)
		}
		list[i] = newRecord("rule", true, field{"number", starlark.MakeInt(g.Number(i))}, field{"left", starlark.String(g.Name(rule.Left))},
			field{"right", stringList(right)}, field{"output", output}, field{"text", starlark.String(printer.Rule(i))})
	}
	return starlark.NewList(list)
}

func transitions(s *spec.Spec) starlark.Value {
	m, printer := s.Machine, spec.NewPrinter(s)
	list := make([]starlark.Value, len(m.Moves))
	for i, move := range m.Moves {
		read := lists.Map(move.Read, func(t int32) string { return m.Input[t].Name })
		list[i] = newRecord("transition", true, field{"number", starlark.MakeInt(i + 1)},
			field{"source", starlark.String(m.States[move.From])}, field{"read", stringList(read)}, field{"pop", stackString(m, move.Pop)},
			field{"target", starlark.String(m.States[move.To])}, field{"push", stackString(m, move.Push)},
			field{"output", orNone(!s.Kind.IsAcceptor(), outputSide(s, move.Output, read))}, field{"text", starlark.String(printer.Move(i))})
	}
	return starlark.NewList(list)
}

// outputSide names the items of an output: a copy as the input side does, and an action by its code.
func outputSide(s *spec.Spec, output alphabet.Output, input []string) starlark.Value {
	return stringList(lists.Map(output, func(item alphabet.Item) string {
		switch item.Kind {
		case alphabet.CopyItem:
			return input[item.At]
		case alphabet.ActionItem:
			return "{ " + s.Actions[item.Action].Text + " }"
		default:
			return item.Text
		}
	}))
}

func stackString(m *machine.Machine, symbols []machine.StackSymbol) starlark.Value {
	return stringList(lists.Map(symbols, func(s machine.StackSymbol) string { return m.Stack[s] }))
}

func finalStates(s *spec.Spec) starlark.Value {
	var names []string
	for state, isFinal := range s.Machine.Final {
		if isFinal {
			names = append(names, s.Machine.States[state])
		}
	}
	return stringList(names)
}

func precedence(s *spec.Spec) starlark.Value {
	words := [...]string{grammar.Left: "left", grammar.Right: "right", grammar.NonAssoc: "nonassoc", grammar.PrecedenceOnly: "precedence"}
	return stringList(lists.Map(s.Grammar.Precedence, func(level grammar.Level) string {
		return words[level.Associativity] + " " + strings.Join(level.Names, " ")
	}))
}

func testEntry(test spec.Test) *starlark.Dict {
	fields := []field{{"input", starlark.String(test.Input)}}
	switch {
	case test.Output != nil:
		fields = append(fields, field{"output", starlark.String(*test.Output)})
	case test.Outputs != nil:
		fields = append(fields, field{"outputs", stringList(test.Outputs)})
	case test.Reject:
		fields = append(fields, field{"reject", starlark.True})
	}
	return dictOf(fields...)
}
