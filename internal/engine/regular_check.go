package engine

import (
	"errors"
	"fmt"
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
	"example.com/workbench/formal/fst"
	"example.com/workbench/formal/lex"
	"example.com/workbench/spec"
)

// quickStates bounds the DFA that loading a spec may build, since every run waits for it.
const quickStates = 1000

const idleTokenHint = "the longest match wins, and then the earlier token: move it up"

func (m *Model) warnOfIdleTokens() {
	idle, err := m.idleTokens(quickStates)
	m.regular.tokensUnchecked = err != nil
	for _, token := range idle {
		m.warn(m.Spec.Places.Tokens[token.name], idleTokenHint, "%s", token.why)
	}
}

type idleToken struct{ name, why string }

// idleTokens returns the tokens that match only what earlier ones do.
func (m *Model) idleTokens(maxStates int) (idle []idleToken, err error) {
	tokens := slices.DeleteFunc(slices.Clone(m.Spec.Terminals()), func(t alphabet.Terminal) bool { return !t.IsToken() })
	if len(tokens) < 2 {
		return nil, nil
	}
	lexicon, err := lex.New(tokens, new(""))
	if err != nil {
		return nil, err
	}
	d, err := lexicon.NFA().Determinize(maxStates)
	if err != nil {
		return nil, err
	}
	wins := make([]bool, len(tokens))
	for s := range automaton.State(d.Len()) {
		if t := lexicon.Matched(d.Accept[s]); t != lex.None {
			wins[t] = true
		}
	}
	for t, token := range tokens {
		if wins[t] {
			continue
		}
		why := "it matches no text"
		if alone, err := lex.New(tokens[t:t+1], new("")); err != nil {
			return nil, err
		} else if text, ok := alone.Spell([]int32{0}); ok {
			winner, _ := lexicon.NewScanner().Next([]byte(text), 0)
			why = fmt.Sprintf("earlier tokens match all that it does, as %s does %s", tokens[winner].Name, quote(text))
		}
		idle = append(idle, idleToken{token.Name, fmt.Sprintf("token %s can never win: %s", token.Name, why)})
	}
	return idle, nil
}

func (m *Model) checkRegular(c *Check) {
	if m.regular.tokensUnchecked {
		idle, err := m.idleTokens(min(m.Limits.States, 200*quickStates))
		for _, token := range idle {
			c.Remarks = append(c.Remarks, token.why)
		}
		if err != nil {
			c.Remarks = append(c.Remarks, "the patterns are too large to tell whether every token can win")
		}
	}
	if m.Spec.Kind == spec.FST {
		m.checkFunctional(c)
	}
}

func (m *Model) checkFunctional(c *Check) {
	switch w, err := fst.Functional(m.Spec.Machine, m.Spec.Skip, m.Spec.JoinedBy(), m.Limits.States); {
	case errors.Is(err, fst.ErrUndecided):
		c.add("functional", nil, "an input has several runs, and whether they agree depends on actions or on the text of tokens")
	case err != nil:
		c.add("functional", nil, err.Error())
	case w == nil:
		c.add("functional", true, "")
	case !w.Spelt:
		c.add("functional", nil, "a string of terminals has several outputs, but no text was found that scans as it")
	default:
		c.add("functional", false, m.twoOutputs(w.Text))
	}
}

// twoOutputs says what an input that has several outputs gives.
func (m *Model) twoOutputs(text string) string {
	if plan, err := m.Plan(RunOptions{All: true, Max: 2}); err == nil {
		if outputs := plan.NewRunner().Run([]byte(text)).Outputs; len(outputs) == 2 {
			return fmt.Sprintf("the input %s gives both %s and %s", quote(text), quote(outputs[0]), quote(outputs[1]))
		}
	}
	return fmt.Sprintf("the input %s has several outputs", quote(text))
}
