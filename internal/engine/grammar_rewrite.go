package engine

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/pdt"
	"example.com/workbench/formal/rewrite"
	"example.com/workbench/formal/sdts"
	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/markup"
	"example.com/workbench/internal/table"
	"example.com/workbench/spec"
)

// A rewriting is a target of convert that turns a grammar or a scheme into another.
type rewriting struct {
	name, title string
	apply       func(*sdts.Scheme, rewrite.Options) (*rewrite.Result, error)
}

func rewritingTargets() []target {
	noUseless := func(s *sdts.Scheme, options rewrite.Options) (*rewrite.Result, error) {
		return rewrite.NoUseless(s, options), nil
	}
	var list []target
	for _, r := range []rewriting{
		{"no-left-recursion", "Removing left recursion", rewrite.NoLeftRecursion},
		{"left-factored", "Left factoring", rewrite.LeftFactored},
		{"no-epsilon", "Removing empty rules", rewrite.NoEpsilon},
		{"no-unit", "Removing unit rules", rewrite.NoUnit},
		{"no-useless", "Removing useless symbols", noUseless},
		{"cnf", "Chomsky normal form", rewrite.CNF},
		{"gnf", "Greibach normal form", rewrite.GNF},
	} {
		list = append(list, target{r.name, []spec.Kind{spec.Grammar, spec.SDTS}, r.convert})
		if r.name != "no-left-recursion" { // which has a construction for attributes
			list = append(list, target{r.name, []spec.Kind{spec.SDD, spec.SDT}, r.refuseAttributes})
		}
	}
	return append(list, target{"bnf", []spec.Kind{spec.Grammar, spec.SDTS, spec.SDD, spec.SDT}, (*Model).toBNF})
}

func (r rewriting) refuseAttributes(m *Model, _ ConvertOptions) (*Conversion, error) {
	return nil, m.refuseAt(spec.Position{}, inputGrammarHint, "%s cannot carry the attributes and actions of an %s along", r.name, m.Spec.Kind)
}

const inputGrammarHint = "convert --to grammar gives the input grammar, which can be rewritten"

func (r rewriting) convert(m *Model, options ConvertOptions) (*Conversion, error) {
	scheme, ruleOf, notice, err := m.toRewrite(r.name != "no-useless")
	if err != nil {
		return nil, err
	}
	result, err := r.apply(m.withActionsShared(scheme), rewrite.Options{MaxSymbols: m.Limits.States, Steps: options.Steps})
	if refusal, ok := errors.AsType[*rewrite.Refusal](err); ok {
		rule := refusal.Rule
		if ruleOf != nil {
			rule = ruleOf[rule]
		}
		return nil, m.refuseAt(m.Spec.Places.Rule(max(rule, 0)), inputGrammarHint, "%s cannot keep the translation: %s", r.name, refusal.Reason)
	} else if err != nil {
		return nil, err
	}
	c := &Conversion{Spec: m.Spec.Derive(m.Spec.Kind)}
	c.Spec.Grammar, c.Spec.Tests = result.Grammar, m.Spec.Tests
	if m.Spec.Kind == spec.SDTS {
		c.Spec.Outputs = result.Outputs
	}
	if len(result.Rules) == 0 {
		c.Spec.Description = "The language is empty."
	}
	for _, notice := range []string{notice, m.uselessNotice(r.name, result.Scheme), m.orderNotice(result.Scheme)} {
		if notice != "" {
			c.Notices = append(c.Notices, m.Spec.Source.Diagnose(spec.Notice, spec.Position{}, notice, ""))
		}
	}
	if options.Steps {
		c.Steps = []*table.Table{rewritingSteps(r.title, result.Steps)}
	}
	return c, nil
}

// toRewrite returns the spec's scheme. Precedence belongs to the rules as they
// stand, so if those are to change, it is first written into them. Then ruleOf
// leads back to the spec's rules.
func (m *Model) toRewrite(changesRules bool) (scheme *sdts.Scheme, ruleOf []int, notice string, err error) {
	if len(m.Spec.Grammar.Precedence) == 0 || !changesRules {
		return m.Spec.Scheme(), nil, "", nil
	}
	if t, err := m.lrTable("lalr"); err != nil || t.Settled == 0 {
		return m.Spec.Scheme(), nil, "precedence is left out, since it settles no conflict", err
	}
	scheme, ruleOf, err = pdt.WithoutPrecedence(m.Spec.Scheme(), m.Limits.States)
	return scheme, ruleOf, "precedence was first written into the rules, with a nonterminal for each case that it tells apart", err
}

// withActionsShared gives one number to the actions with the same code, so that a rewriting sees that they are alike.
func (m *Model) withActionsShared(scheme *sdts.Scheme) *sdts.Scheme {
	first := map[[2]string]int{}
	for i, action := range slices.Backward(m.Spec.Actions) {
		first[codeOf(action)] = i
	}
	shared := *scheme
	shared.Outputs = lists.Map(scheme.Outputs, slices.Clone)
	for _, output := range shared.Outputs {
		for i, item := range output {
			if item.Kind == alphabet.ActionItem {
				output[i].Action = first[codeOf(m.Spec.Actions[item.Action])]
			}
		}
	}
	return &shared
}

func codeOf(action spec.Action) [2]string {
	return [2]string{action.Text, strings.Join(action.Params, " ")}
}

func (m *Model) orderNotice(result *sdts.Scheme) string {
	_, permuted := m.Spec.Scheme().NotSimple()
	if rule, permutes := result.NotSimple(); permutes && !permuted {
		return "the translation is the same, but the scheme is no longer simple: see " + result.RuleString(rule)
	}
	return ""
}

func (m *Model) uselessNotice(target string, result *sdts.Scheme) string {
	reduced, _ := m.Spec.Grammar.Reduced()
	switch useless := len(m.Spec.Grammar.Rules) - len(reduced.Rules); {
	case len(result.Rules) == 0:
		return fmt.Sprintf("the language is empty: %s derives no string of terminals, so no rule is left", reduced.Name(reduced.Start))
	case useless > 0 && target != "no-useless":
		return "left out " + counted(useless, "rule") + " that no sentence uses"
	}
	return ""
}

func rewritingSteps(title string, steps []rewrite.Step) *table.Table {
	t := &table.Table{Title: title, Columns: []string{"step", "what is done", "rules"}}
	for i, step := range steps {
		rules := lists.Map(step.Rules, func(line string) string { return folded(line, " | ", "\n  | ", 60) })
		t.Rows = append(t.Rows, []table.Cell{table.Text(strconv.Itoa(i + 1)), table.Text(folded(step.Text, " ", "\n", 36)), table.Set(table.Stacked, rules...)})
	}
	if len(steps) == 0 {
		t.Notes = []string{"There is nothing to do: the grammar has this form already."}
	}
	return t
}

// folded keeps lines short, by putting a fold in place of some joints.
func folded(text, joint, fold string, width int) string {
	var b strings.Builder
	used := 0
	for part := range strings.SplitSeq(text, joint) {
		size := len(joint) + markup.Width(part)
		if used > 0 && used+size > width {
			b.WriteString(fold)
			used = 0
		} else if used > 0 {
			b.WriteString(joint)
		}
		b.WriteString(part)
		used += size
	}
	return b.String()
}

// toBNF has nothing to rewrite, since EBNF becomes plain rules as it is read.
func (m *Model) toBNF(options ConvertOptions) (*Conversion, error) {
	c := &Conversion{Spec: m.Spec}
	if options.Steps {
		rules, err := m.Table("rules", TableOptions{})
		if err != nil {
			return nil, err
		}
		rules.Title = "The plain rules"
		rules.Notes = []string{"Each repetition, option and group of EBNF has become a nonterminal of its own."}
		c.Steps = []*table.Table{rules}
	}
	return c, nil
}
