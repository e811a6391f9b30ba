package engine

// The table of conflicts. A conflict either goes away under a stronger method,
// or comes from ambiguity, or neither can be shown.

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse"
	"example.com/workbench/formal/parse/lr"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/markup"
	"example.com/workbench/internal/table"
)

// ambiguitySearch returns a search for each of so many conflicts. They share one
// budget of steps, never of time, so that the table is the same on every machine.
func ambiguitySearch(explainer *lr.Explainer, conflicts int) func(lr.Conflict) lr.Ambiguity {
	const total, most = 1_000_000, 100_000
	left, least := total, 4_000
	return func(c lr.Conflict) lr.Ambiguity {
		effort := min(max(left/conflicts, least), most, left)
		if left == total {
			effort = most
		}
		a := explainer.Ambiguity(c, effort)
		if left == total && a.Found {
			// The first search shows what a sentence costs in this grammar. With less, the others would all fail.
			least = min(max(least, 3*a.Spent), total/40)
		}
		left, conflicts = left-a.Spent, conflicts-1
		return a
	}
}

// A conflictReport is the table of conflicts while it is being made.
type conflictReport struct {
	*table.Table
	model     *Model
	names     namer
	ambiguous bool
}

func (m *Model) conflictsTable(n namer, method string) (*table.Table, error) {
	r := &conflictReport{Table: &table.Table{}, model: m, names: n}
	class, fill := "LL(1)", r.fillLL
	if method != "ll1" {
		class, fill = methodTitle(method), func() error { return r.fillLR(method) }
	}
	if err := fill(); err != nil {
		return nil, err
	}
	r.Title = "Conflicts of the " + class + " table"
	conclusion, hint := r.conclusion(method)
	r.Hint = cmp.Or(r.Hint, hint)
	r.Notes = slices.Concat([]string{conclusion}, r.Notes, n.uselessNotes(), n.quotingNotes())
	return r.Table, nil
}

// conclusion says what can be done about the conflicts, and what to type for that.
func (r *conflictReport) conclusion(method string) (conclusion, hint string) {
	const asItIs = "--parser auto runs the grammar as it is"
	switch {
	case len(r.Rows) == 0 && method == "lalr":
		return "There are none.", "--parser shows the conflicts of another method"
	case len(r.Rows) == 0:
		return "There are none.", ""
	case r.ambiguous:
		return "The grammar is ambiguous, so no method is enough. It needs rewriting or precedence.", asItIs
	}
	enough, err := r.model.weakestMethod()
	switch {
	case err != nil:
		return "Whether a stronger method is enough is open, since a limit was reached.", err.Error()
	case enough == "":
		return "No method with one symbol of lookahead is enough.", asItIs
	}
	conclusion = "The grammar only needs a stronger method"
	if method == "ll1" {
		conclusion = "The grammar needs another method, or rewriting"
	}
	return fmt.Sprintf("%s: %s is enough.", conclusion, methodTitle(enough)), "--parser " + enough + " chooses that method"
}

func methodTitle(method string) string { return lr.Method(slices.Index(lrMethods, method)).String() }

// weakestMethod returns the first LR method under which the grammar has no conflict, if there is one.
func (m *Model) weakestMethod() (string, error) {
	var t *lr.Table
	var err error
	for _, method := range lrMethods[:lr.LR1] {
		if t, err = m.lrTable(method); err != nil || len(t.Conflicts) == 0 {
			return method, err
		}
	}
	if _, found, err := m.conflictInLR1(t); err != nil || found {
		return "", err
	}
	return "lr1", nil
}

func (r *conflictReport) fillLR(method string) error {
	t, err := r.model.lrTable(method)
	if err != nil {
		return err
	}
	r.Columns = []string{"state", "on", "items", "input", "sentence", "cause"}
	r.Notes = precedenceNotes(t)
	remedies, open := r.remedies(t)
	explainer := t.NewExplainer()
	search := ambiguitySearch(explainer, open)
	for i, c := range t.Conflicts {
		var items []string
		for _, item := range t.Rivals(c) {
			items = append(items, verbOf(t.Augmented(), item)+t.FormatItem(item, r.names.visible))
		}
		sentence, cause := "", remedies[i]+" settles it"
		if remedies[i] == "" {
			sentence, cause = r.describe(search(c))
		}
		r.add(strconv.Itoa(int(c.State)), c.On, items, r.text(explainer.Reach(c)), sentence, cause)
		if err := limit.Check(); err != nil {
			return err
		}
	}
	return nil
}

// verbOf says what an item calls for.
func verbOf(augmented *grammar.Grammar, item lr.Item) string {
	switch rule := augmented.Rules[item.Rule]; {
	case int(item.Dot) < len(rule.Right):
		return "shift  "
	case rule.Left == augmented.Start:
		return "accept "
	}
	return "reduce "
}

func (r *conflictReport) add(where string, on grammar.Symbol, rivals []string, input, sentence, cause string) {
	r.Rows = append(r.Rows, []table.Cell{
		table.Text(where), table.Text(r.names.symbol(on)), table.Set(table.Stacked, rivals...),
		table.Text(input), table.Text(sentence), table.Text(cause),
	})
}

// remedies names, for each conflict, the weakest method that does not have it, and counts those without one.
func (r *conflictReport) remedies(t *lr.Table) (remedies []string, open int) {
	remedies, open = make([]string, len(t.Conflicts)), len(t.Conflicts)
	for method := t.Method + 1; method <= lr.LR1 && open > 0; method++ {
		var places []int
		var conflicts []lr.Conflict
		for i, c := range t.Conflicts {
			if remedies[i] == "" {
				places, conflicts = append(places, i), append(conflicts, c)
			}
		}
		remains, err := r.model.remainUnder(method, conflicts)
		if err != nil {
			break // the conclusion says that it is open
		}
		for k, i := range places {
			if !remains[k] {
				remedies[i] = method.String()
				open--
			}
		}
	}
	return remedies, open
}

// remainUnder reports which conflicts of a weaker method a stronger one has too.
// The methods short of LR(1) number their states alike.
func (m *Model) remainUnder(method lr.Method, conflicts []lr.Conflict) ([]bool, error) {
	t, err := m.lrTable(lrMethods[min(method, lr.LALR)])
	switch {
	case err != nil:
		return nil, err
	case method == lr.LR1:
		return t.InLR1(conflicts, m.Limits.States)
	}
	return lists.Map(conflicts, func(c lr.Conflict) bool { return len(t.Actions(nil, c.State, c.On)) > 1 }), nil
}

// describe words the outcome of a search for ambiguity.
func (r *conflictReport) describe(a lr.Ambiguity) (sentence, cause string) {
	switch {
	case a.Never:
		return "", "not ambiguity: no sentence of any\nlength has trees that part here"
	case !a.Found:
		return "", fmt.Sprintf("no ambiguity found here, in\nsentences up to length %d", max(a.Bound-1, 0))
	}
	r.ambiguous = true
	lines := []string{"ambiguous, with the trees"}
	for _, rules := range a.Parses {
		lines = append(lines, r.names.bracketed(parse.FromRight(r.names.g, rules)))
	}
	return r.text(a.Sentence, true), strings.Join(lines, "\n")
}

// text writes terminals so that run reads them, with a sample for each token.
func (r *conflictReport) text(input []grammar.Symbol, ok bool) string {
	if !ok {
		return "(too long to show)"
	}
	terminals := make([]int32, len(input))
	plain := r.model.Spec.Skip == nil
	for i, a := range input {
		terminals[i], plain = int32(a), plain && r.names.g.Terminals[a].IsLiteral()
	}
	if !plain && len(input) > 0 {
		if lexicon, err := r.model.lexicon(); err == nil {
			if text, ok := lexicon.Spell(terminals); ok {
				return markup.Visible(text)
			}
		}
	}
	return r.names.form(input)
}

// bracketed writes a tree in one line, as [S a [S b]].
func (n namer) bracketed(tree *parse.Tree) string {
	var b strings.Builder
	for v := range tree.Walk() {
		symbol := tree.Nodes[v.Node].Symbol
		switch name := n.visible(symbol); {
		case n.g.Augmented && v.Node == parse.Root:
			continue
		case symbol.IsTerminal() && strings.ContainsAny(name, "[]"):
			b.WriteString(" '" + name + "'")
		case symbol.IsTerminal():
			b.WriteString(" " + name)
		case tree.Arity(v.Node) == 0:
			b.WriteString(" [" + name + " ε]")
		case v.Done == 0:
			b.WriteString(" [" + name)
		case v.Done == tree.Arity(v.Node):
			b.WriteString("]")
		}
	}
	return strings.TrimPrefix(b.String(), " ")
}
