package engine

import (
	"slices"
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
	"example.com/workbench/internal/table"
	"example.com/workbench/spec"
)

// toRegex eliminates the states of the spec's automaton and of smaller ones, and takes the simplest result.
func (m *Model) toRegex(options ConvertOptions) (*Conversion, error) {
	n, err := m.nfa()
	if err != nil {
		return nil, err
	}
	c, subject := &Conversion{Spec: m.Spec.Derive(spec.Regex)}, "the automaton"
	switch skip := m.skip(); {
	case !automaton.ReadsCharacters(n.Alphabet):
		if n, err = m.overCharacters(); err != nil {
			return nil, err
		}
		c.Spec.Skip, subject = nil, "the automaton over characters"
		m.notify(c, "a regex reads characters, so it spells out the longer terminals and what may be skipped between them")
	case skip == nil:
		m.notify(c, "this spec skips white space in its input, but a regex skips nothing")
	case *skip == "":
		c.Spec.Skip = nil
	}
	if m.declaresInput() && automaton.ReadsCharacters(m.Spec.Terminals()) && !slices.ContainsFunc(m.Spec.Terminals(), alphabet.Terminal.IsClass) {
		c.Spec.Input = m.Spec.Terminals()
	}
	best, failure := eliminateStates(n, subject, options.Steps)
	for _, other := range m.smallerAutomata(n) {
		if found, err := eliminateStates(other.namedNFA, other.subject, options.Steps); err == nil && (failure != nil || found.effort() < best.effort()) {
			best, failure = found, nil
		}
	}
	if failure != nil {
		return nil, failure
	}
	c.Spec.Pattern.Text, c.Steps = best.pattern, best.steps
	return c, nil
}

type describedNFA struct {
	*namedNFA
	subject string
}

// smallerAutomata returns the minimal DFAs that read the language forwards and
// backwards, where those are quickly found. For what ends in abb the second
// gives (a|b)*abb, and it may be exponentially the smaller.
func (m *Model) smallerAutomata(n *namedNFA) (list []describedNFA) {
	most := min(m.Limits.States, 4*len(n.Arcs)+100)
	if subsets, err := n.subsets(most); err == nil {
		d, _ := subsets.withOwnNames()
		d = d.keeping(d.Minimize())
		list = append(list, describedNFA{&namedNFA{NFA: d.NFA(), states: d.states}, "the minimal DFA"})
	}
	if d, err := n.Reversed().LeastDFA(min(most, 10*followable)); err == nil {
		list = append(list, describedNFA{&namedNFA{NFA: d.NFA().Reversed()}, "the minimal DFA of the reversed language, turned round"})
	}
	return list
}

// overCharacters returns the automaton of the very texts that the spec accepts.
func (m *Model) overCharacters() (*namedNFA, error) {
	n, err := m.nfa()
	if err != nil {
		return nil, err
	}
	texts, err := m.textsOf(n.NFA, m.skip())
	return &namedNFA{NFA: texts}, err
}

type eliminated struct {
	pattern string
	steps   []*table.Table
}

// effort says how hard a pattern is to read: its length, with loops counted thrice.
func (e eliminated) effort() int {
	return len(e.pattern) + 2*(strings.Count(e.pattern, "*")+strings.Count(e.pattern, "+"))
}

func eliminateStates(n *namedNFA, subject string, steps bool) (eliminated, error) {
	e, changes, err := n.Expr(steps)
	if err != nil {
		return eliminated{}, err
	} else if !steps {
		return eliminated{pattern: e.String()}, nil
	}
	fresh := newNameSource(n.states)
	added := map[automaton.State]string{automaton.NewStart: fresh.unused("begin"), automaton.NewFinal: fresh.unused("end"), automaton.Dead: ""}
	name := func(s automaton.State) string {
		if s < 0 {
			return added[s]
		}
		return n.name(s)
	}
	t := &table.Table{
		Title: "State elimination on " + subject, Columns: []string{"removed", "from", "to", "expression"},
		Notes: []string{"The first rows are the arcs at the outset. Removing k adds R(p,k) R(k,k)* R(k,q) to each arc from p to q."},
	}
	for _, change := range changes {
		t.Add(name(change.Removed), name(change.From), name(change.To), shorten(change.Expr.String(), 400))
	}
	return eliminated{e.String(), []*table.Table{t}}, nil
}
