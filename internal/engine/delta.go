package engine

import (
	"fmt"
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/lists"
	"example.com/workbench/spec"
)

// delta writes a machine's moves as the books do, a line for each argument
// of the transition function: δ(q, +, E) = {(q, EE+, ε)}.
func (m *Model) delta() []string {
	a, kind := m.Spec.Machine, m.Spec.Kind
	readJoint, stackJoint, outputJoint := jointOf(a.Input.Names()), jointOf(a.Stack), jointOf(m.outputAlphabet())
	spell := func(symbols []string, joint string) string {
		text := joinSymbols(symbols, joint)
		if strings.Contains(text, ",") || text == "ε" && len(symbols) > 0 {
			return "'" + text + "'"
		}
		return text
	}
	var arguments []string
	values := map[string][]string{}
	for i := range a.Moves {
		move := &a.Moves[i]
		argument, value := a.States[move.From]+", "+spell(m.readBy(move), readJoint), a.States[move.To]
		if kind == spec.PDA || kind == spec.PDT {
			argument += ", " + spell(m.stackNames(move.Pop), stackJoint)
			value += ", " + spell(m.stackNames(move.Push), stackJoint)
		}
		if !kind.IsAcceptor() {
			value += ", " + spell(m.writtenBy(move), outputJoint)
		}
		if kind != spec.FA {
			value = "(" + value + ")"
		}
		if values[argument] == nil {
			arguments = append(arguments, argument)
		}
		values[argument] = append(values[argument], value)
	}
	return lists.Map(arguments, func(argument string) string {
		return fmt.Sprintf("δ(%s) = {%s}", argument, strings.Join(values[argument], ", "))
	})
}

func (m *Model) readBy(move *machine.Move) []string {
	return lists.Map(move.Read, func(t int32) string { return m.Spec.Machine.Input[t].Name })
}

func (m *Model) stackNames(symbols []machine.StackSymbol) []string {
	return lists.Map(symbols, func(s machine.StackSymbol) string { return m.Spec.Machine.Stack[s] })
}

func (m *Model) writtenBy(move *machine.Move) []string {
	return lists.Map(move.Output, func(item alphabet.Item) string {
		switch item.Kind {
		case alphabet.CopyItem:
			return m.Spec.Machine.Input[move.Read[item.At]].Name
		case alphabet.ActionItem:
			return m.actionText(item.Action)
		}
		return item.Text
	})
}
