package engine

// Marking one file: it is loaded, held to the requirements, and then tested or compared.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/workbench/formal/equiv"
	"example.com/workbench/spec"
)

type grader struct {
	reference    *Model
	options      GradeOptions
	requirements []requirement
}

func newGrader(reference *Model, options GradeOptions) (*grader, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	if options.Jobs < 0 {
		return nil, fmt.Errorf("--jobs cannot be negative")
	}
	if options.Tests && len(reference.Spec.Tests) == 0 {
		return nil, reference.refuseAt(spec.Position{}, "add some under the key tests, or leave out --tests", "the reference has no tests to mark by")
	}
	g := &grader{reference: reference, options: options}
	for _, text := range strings.Split(strings.Join(options.Require, ","), ",") {
		if strings.TrimSpace(text) == "" {
			continue
		}
		r, err := parseRequirement(text)
		if err != nil {
			return nil, fmt.Errorf("--require %s: %w", text, err)
		}
		g.requirements = append(g.requirements, r)
	}
	return g, nil
}

// mark calls loaded once the file has loaded. The timeout is for all of it.
func (g *grader) mark(file specFile, effort int, loaded func()) Mark {
	deadline := time.Now().Add(g.options.timeout())
	m, err := within(time.Until(deadline), func() (*Model, error) {
		return Load(file.Name, file.Data, OpenOptions{Limits: g.reference.Limits, Accept: g.options.Accept})
	})
	if isLate(err) {
		err = lateError(g.options.timeout())
	}
	if err != nil {
		return unloadable(err)
	}
	loaded()
	mark, err := within(time.Until(deadline), func() (Mark, error) {
		if unmet := g.unmet(m); len(unmet) > 0 {
			return Mark{Verdict: Unmet, Reason: strings.Join(unmet, "; "), Final: true}, nil
		}
		if g.options.Tests {
			return g.test(m), nil
		}
		return Mark{}, nil
	})
	switch {
	case err != nil:
		return g.options.unfinished(lateError(g.options.timeout()).Error())
	case mark.Final:
		return mark
	}
	return g.compare(m, effort, deadline)
}

func unloadable(err error) Mark {
	reason := firstLine(err.Error())
	faults := slices.DeleteFunc(diagnosticsIn(err), func(d spec.Diagnostic) bool { return d.Severity != spec.Fault })
	if len(faults) > 0 {
		// The row names the file already.
		if reason = faults[0].Message; faults[0].Line > 0 {
			reason = fmt.Sprintf("line %d: %s", faults[0].Line, reason)
		}
		if len(faults) > 1 {
			reason += fmt.Sprintf(" (and %d more)", len(faults)-1)
		}
	}
	return Mark{Verdict: Unloadable, Reason: shorten(firstLine(reason), 300), Final: true, Spent: isLate(err)}
}

// unfinished is the mark of a file that loaded, and then gave no answer.
func (o GradeOptions) unfinished(reason string) Mark {
	if o.Tests {
		return Mark{Verdict: Failed, Reason: reason, Final: true, Spent: true}
	}
	return Mark{Verdict: equiv.Unknown, Reason: reason, Final: true, Spent: true}
}

const onlyAccepts = "it only accepts or rejects, and the reference translates"

func (g *grader) lacksOutput(m *Model) bool {
	return m.Spec.Kind.IsAcceptor() && !g.reference.Spec.Kind.IsAcceptor()
}

func (g *grader) test(m *Model) Mark {
	tests := g.reference.Spec.Tests
	if g.lacksOutput(m) {
		return Mark{Verdict: Failed, Reason: onlyAccepts, Final: true}
	}
	results, err := m.RunTests(tests)
	if err != nil {
		return Mark{Verdict: Failed, Reason: unloadable(err).Reason, Final: true}
	}
	failed := slices.DeleteFunc(results, func(r TestResult) bool { return r.Failure == "" })
	if len(failed) == 0 {
		return Mark{Verdict: Passed, Reason: fmt.Sprintf("%d of %[1]d tests pass", len(tests)), Final: true}
	}
	reason := fmt.Sprintf("%d of %d tests pass; %s%s", len(tests)-len(failed), len(tests), onEmptyInput(failed[0].Input), firstLine(failed[0].Failure))
	return Mark{Verdict: Failed, Input: &failed[0].Input, Reason: shorten(reason, 600), Final: true}
}

func onEmptyInput(input string) string {
	if input == "" {
		return "on the empty input "
	}
	return ""
}

func (g *grader) compare(m *Model, effort int, deadline time.Time) Mark {
	r := newReferee(g.reference, m)
	r.mustTranslate = g.lacksOutput(m)
	c, err := r.compare(g.options.EquivOptions, effort, deadline)
	if err != nil {
		return unloadable(err)
	}
	mark := Mark{Verdict: c.Verdict, Reason: c.Reason, Final: c.Verdict != equiv.Unknown || c.cutShort, Spent: c.cutShort, HasCode: m.Spec.HasStarlark()}
	switch c.Verdict {
	case equiv.Equivalent:
		mark.Reason = "proved by " + c.Method
	case equiv.Different:
		mark.Input = &c.Input
		mark.Reason = fmt.Sprintf("%sthe file %s; the reference %s", onEmptyInput(c.Input), m.Describe(c.Right), g.reference.Describe(c.Left))
	}
	if r.mustTranslate {
		mark.Verdict, mark.Reason, mark.Final = equiv.Different, onlyAccepts, true
	}
	return mark
}

// A requirement is a condition on the kind of a file, or on a property that check lists.
type requirement struct {
	text, name, relation string
	values               []string // any of which will do
}

func parseRequirement(text string) (requirement, error) {
	text = strings.ToLower(strings.ReplaceAll(text, " ", ""))
	r := requirement{text: text, name: text, relation: "=", values: []string{"true"}}
	if at := strings.IndexAny(text, "<>="); at >= 0 {
		value := strings.TrimLeft(text[at:], "<>=")
		r.name, r.relation, r.values = text[:at], text[at:len(text)-len(value)], strings.Split(value, "|")
	} else if name, negated := strings.CutPrefix(text, "!"); negated {
		r.name, r.values = name, []string{"false"}
	}
	r.name = strings.ReplaceAll(r.name, "-", "_")
	names := "kind states simple deterministic functional ll1 lr0 slr lalr lr1 left_recursive s_attributed l_attributed circular"
	if err := oneOf("property", r.name, strings.Fields(names)); err != nil {
		return r, err
	}
	if r.name == "states" {
		if _, err := strconv.Atoi(r.values[0]); err != nil || len(r.values) > 1 || !slices.Contains([]string{"=", "<", "<=", ">", ">="}, r.relation) {
			return r, fmt.Errorf("compare states with a number, as in states=4 or states<=4")
		}
		return r, nil
	}
	allowed := []string{"true", "false"}
	if r.name == "kind" {
		allowed = strings.Fields("grammar sdts sdd sdt regex fa fst pda pdt lexer")
	}
	if r.relation != "=" || slices.ContainsFunc(r.values, func(value string) bool { return !slices.Contains(allowed, value) }) {
		return r, fmt.Errorf("write %s= and one of %s", r.name, strings.Join(allowed, ", "))
	}
	return r, nil
}

func (r requirement) holdsOf(value string) bool {
	if r.name != "states" {
		return slices.Contains(r.values, value)
	}
	have, err := strconv.Atoi(value)
	want, _ := strconv.Atoi(r.values[0])
	return err == nil && (have < want && r.relation[0] == '<' || have > want && r.relation[0] == '>' || have == want && strings.HasSuffix(r.relation, "="))
}

// unmet says how a file falls short of each requirement that it does not meet.
func (g *grader) unmet(m *Model) (reasons []string) {
	var check *Check
	for _, r := range g.requirements {
		if r.name == "kind" {
			if !r.holdsOf(string(m.Spec.Kind)) {
				// The other properties are of little interest then, and some are costly.
				return []string{fmt.Sprintf("its kind is %s, not %s", m.Spec.Kind, strings.Join(r.values, " or "))}
			}
			continue
		}
		if check == nil {
			check = m.Summary()
		}
		switch i := slices.IndexFunc(check.Properties, func(p Property) bool { return p.Name == r.name }); {
		case i < 0:
			reasons = append(reasons, fmt.Sprintf("%s does not apply to its kind, %s", r.name, m.Spec.Kind))
		case !r.holdsOf(fmt.Sprint(check.Properties[i].Value)):
			p := check.Properties[i]
			reason := fmt.Sprintf("%s is required, but %s: %s", r.text, p.Name, p.Answer())
			if p.Reason != "" {
				reason += " (" + shorten(firstLine(p.Reason), 200) + ")"
			}
			reasons = append(reasons, reason)
		}
	}
	return reasons
}
