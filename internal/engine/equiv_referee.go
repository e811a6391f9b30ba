package engine

// The referee runs two specs on the inputs that package equiv comes up with,
// just as run does, and says whether they differ beyond doubt.

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"example.com/workbench/formal/equiv"
	"example.com/workbench/formal/parse/lr"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/lists"
	"example.com/workbench/spec"
)

// mostCompared is how many outputs of one input are compared.
const mostCompared = 32

type referee struct {
	models     [2]*Model
	inputsOnly bool
	// mustTranslate holds it against the second that it only accepts.
	mustTranslate bool

	bare, plain [2]*Runner // without separators, and as run --all prints
	growth      [2]int     // see growthOf; 0 until it is needed
	witnesses   map[string][2]Result
	stuck       error // the limit that an input reached
	unfit       error // why a spec cannot be run at all
	buffer      []byte
}

func newReferee(a, b *Model) *referee {
	return &referee{
		models: [2]*Model{a, b}, witnesses: map[string][2]Result{},
		inputsOnly: a.Spec.Kind.IsAcceptor() || b.Spec.Kind.IsAcceptor(),
	}
}

// prepare makes runners when they are first needed, since a proof needs none.
func (r *referee) prepare(runners *[2]*Runner, options RunOptions) bool {
	for i, m := range r.models {
		if runners[i] == nil && r.unfit == nil {
			var plan *Plan
			if plan, r.unfit = m.Plan(options); r.unfit == nil {
				runners[i] = plan.NewRunner()
			}
		}
	}
	return r.unfit == nil
}

func (r *referee) judge(texts [2]string, symbols, allowance int) (ruling equiv.Ruling, cost int) {
	if !r.prepare(&r.bare, RunOptions{All: !r.inputsOnly, Max: mostCompared, Separator: new("")}) {
		return equiv.Stuck, 0
	}
	var results [2]Result
	for i, runner := range r.bare {
		input := []byte(texts[i])
		var quick bool
		if r.buffer, quick = runner.Append(r.buffer[:0], input); quick {
			results[i], cost = Result{Accepted: true, Outputs: []string{string(r.buffer)}}, cost+5+len(input)/2
			continue
		}
		if r.growth[i] == 0 {
			r.growth[i] = growthOf(runner)
		}
		if r.growth[i] > 1 && symbols*symbols/4 > allowance {
			return equiv.Unsure, cost + symbols
		}
		results[i] = runner.RunSlowly(input)
		if cost += slowCost(r.models[i].Spec, r.growth[i], symbols, results[i]); limit.Reached(results[i].Err) {
			r.stuck = fmt.Errorf("on %q, %s", shorten(texts[i], 60), firstLine(results[i].Err.Error()))
			return equiv.Stuck, cost
		}
	}
	if ruling = r.rule(results); ruling != equiv.Differ || texts[0] != texts[1] {
		return ruling, cost
	}
	return r.confirm([]byte(texts[0])), 2 * cost
}

// growthOf returns 1 if runs are known to take about linear time, and otherwise 3, for cubic.
func growthOf(runner *Runner) int {
	const mostStates = 2000
	m := runner.plan.Model
	if kind := m.Spec.Kind; runner.quick != nil || kind == spec.Regex || kind == spec.Lexer || kind == spec.FA || kind == spec.FST {
		return 1
	}
	if form, err := m.generalForm(); err == nil {
		if table, err := lr.Build(form.Grammar, lr.LALR, mostStates); err == nil && len(table.Conflicts) == 0 {
			return 1
		}
	}
	return 3
}

// slowCost estimates the work of a run off the fast path, without looking at a clock.
func slowCost(s *spec.Spec, growth, symbols int, result Result) int {
	size, n := len(s.Input), min(symbols, 1<<16)+1
	if s.Grammar != nil {
		size = len(s.Grammar.Rules)
	} else if s.Machine != nil {
		size = len(s.Machine.Moves)
	}
	cost := 20 + n*(5+min(size, 200))
	if s.HasStarlark() {
		cost += 100 + 20*n
	}
	switch cube := n * n * n; {
	case growth == 1:
		return cost + n*len(result.Outputs)*10
	case s.Kind.IsAcceptor() || !result.Accepted:
		return cost + cube/16
	case result.Ambiguous:
		return cost + cube*(2+len(result.Outputs))
	default:
		return cost + cube/2
	}
}

// confirm runs both as a user would, and keeps the results if those differ too.
func (r *referee) confirm(input []byte) equiv.Ruling {
	if !r.prepare(&r.plain, RunOptions{All: true}) {
		return equiv.Stuck
	}
	a, b := r.plain[0].Run(input), r.plain[1].Run(input)
	if limit.Reached(a.Err) || limit.Reached(b.Err) || !r.mustTranslate && a.Accepted == b.Accepted && slices.Equal(a.Outputs, b.Outputs) {
		return equiv.Unsure
	}
	r.witnesses[string(input)] = [2]Result{a, b}
	return equiv.Differ
}

func (r *referee) rule(results [2]Result) equiv.Ruling {
	a, b := results[0], results[1]
	switch {
	case a.Accepted != b.Accepted || a.Accepted && r.mustTranslate:
		return equiv.Differ // an action that fails gives no output, where the other side gives one
	case !a.Accepted && (!IsRejection(a.Err) || !IsRejection(b.Err)):
		return equiv.Unsure
	case !a.Accepted || r.inputsOnly:
		return equiv.Agree
	}
	hasCode := r.models[0].Spec.HasStarlark() || r.models[1].Spec.HasStarlark()
	if hasCode {
		a.Outputs, b.Outputs = lists.Map(a.Outputs, r.withoutSeparators), lists.Map(b.Outputs, r.withoutSeparators)
	}
	switch {
	case hasOutputThatLacks(a, b, !hasCode) || hasOutputThatLacks(b, a, !hasCode):
		return equiv.Differ
	case a.Truncated || b.Truncated:
		return equiv.Unsure
	}
	return equiv.Agree
}

// withoutSeparators serves for Starlark, which may write by itself what the other side has for a separator.
func (r *referee) withoutSeparators(output string) string {
	for _, m := range r.models {
		if separator := m.Spec.JoinedBy(); separator != "" {
			output = strings.ReplaceAll(output, separator, "")
		}
	}
	return output
}

// hasOutputThatLacks reports whether one result has an output that the other is
// sure to lack. A truncated list tells that only if it holds the very shortest
// outputs, and only of one that is shorter than its last.
func hasOutputThatLacks(one, other Result, shortestFirst bool) bool {
	last := utf8.RuneCountInString(other.Outputs[len(other.Outputs)-1])
	return slices.ContainsFunc(one.Outputs, func(output string) bool {
		return !slices.Contains(other.Outputs, output) && (!other.Truncated || shortestFirst && utf8.RuneCountInString(output) < last)
	})
}
