package recast

// Left recursion is removed as from a grammar, with the code carried along:
//
//	A -> A1 α { A.v = f(A1.v) } | β { A.v = g() }
//
// becomes
//
//	A  -> β { A'.inh = g() } A' { A.v = A'.syn }
//	A' -> α { A'1.inh = f(A'.inh) } A'1 { A'.syn = A'1.syn } | ε { A'.syn = A'.inh }
//
// All code runs in the order that it did. Recursion by way of other nonterminals
// is made direct first, by substituting their rules, whose attributes become locals.

import (
	"fmt"
	"slices"
	"strings"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/graph"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/lists"
	"example.com/workbench/spec"
	"example.com/workbench/starlarkrt/action"
)

// maxRules bounds the substitution, which may be exponential.
const maxRules = 20_000

// NoLeftRecursion removes the left recursion of a spec that needs one pass, and drops its precedence.
func NoLeftRecursion(s *spec.Spec, program *action.Program) (*Result, error) {
	reduced, from := s.Grammar.Reduced()
	if rules := reduced.Cycle(); rules != nil {
		return nil, &Refusal{s.Places.Rule(from[rules[0]]), "the grammar has a cycle, through " + reduced.RuleString(rules[0]), "a nonterminal must not derive just itself"}
	}
	if rules := reduced.HiddenLeftRecursion(); rules != nil {
		return nil, &Refusal{s.Places.Rule(from[rules[0]]), "left recursion hides behind a symbol that derives ε, through " + reduced.RuleString(rules[0]),
			"that symbol's actions would have to run before it is known how often; write its cases out"}
	}
	d := fromDefinition(s, program)
	d.grammar.Precedence = nil
	rulesOf := make([][]*rule, len(s.Grammar.Nonterminals))
	for _, i := range from {
		d.rules[i].prec = ""
		rulesOf[d.rules[i].left.symbol.Index()] = append(rulesOf[d.rules[i].left.symbol.Index()], d.rules[i])
	}
	u := &unwinder{draft: d, rulesOf: rulesOf, tails: make([][]*rule, len(rulesOf)), readAbove: d.attributesReadAbove()}
	for _, group := range u.groups() {
		for i, a := range group {
			if err := u.substitute(a, group[:i]); err != nil {
				return nil, err
			}
			if err := u.removeDirect(a); err != nil {
				return nil, err
			}
		}
	}
	d.rules = nil
	for a := range rulesOf {
		d.rules = append(append(d.rules, rulesOf[a]...), u.tails[a]...)
	}
	result, err := d.finish()
	if err == nil && result.Spec.Grammar.LeftRecursion() != nil {
		return nil, &Refusal{Reason: "left recursion remains behind a symbol that derives ε", Hint: "write the cases of the empty rules out"}
	}
	return result, err
}

type unwinder struct {
	*draft
	rulesOf, tails [][]*rule // by nonterminal: its rules, and those of its A'
	readAbove      map[attributeName]bool
	made           int
}

type attributeName struct {
	symbol grammar.Symbol
	name   string
}

func (d *draft) attributesReadAbove() map[attributeName]bool {
	read := map[attributeName]bool{}
	for _, r := range append(slices.Clip(d.rules), d.root) {
		for _, l := range slices.Concat(r.code...) {
			for _, v := range l.reads {
				if v.local == "" && v.owner != r.left {
					read[attributeName{v.symbol, v.name}] = true
				}
			}
		}
	}
	return read
}

// startsWith returns the first symbol of a rule if that is a nonterminal of the source.
func (u *unwinder) startsWith(r *rule) (nonterminal int32, ok bool) {
	if len(r.right) == 0 || r.right[0].symbol.IsTerminal() || u.isNew(r.right[0]) {
		return 0, false
	}
	return int32(r.right[0].symbol.Index()), true
}

// groups returns the nonterminals that can start with each other.
func (u *unwinder) groups() (groups [][]int32) {
	for group := range graph.Components(len(u.rulesOf), func(dst []int32, a int32) []int32 {
		for _, r := range u.rulesOf[a] {
			if b, ok := u.startsWith(r); ok {
				dst = append(dst, b)
			}
		}
		return dst
	}) {
		groups = append(groups, slices.Sorted(slices.Values(group)))
	}
	return groups
}

// substitute expands the first symbol of a's rules until it is none of the earlier nonterminals.
func (u *unwinder) substitute(a int32, earlier []int32) error {
	for i := 0; i < len(u.rulesOf[a]); {
		outer := u.rulesOf[a][i]
		b, ok := u.startsWith(outer)
		if !ok || !slices.Contains(earlier, b) {
			i++
			continue
		}
		if u.made += len(u.rulesOf[b]); u.made > maxRules {
			return &limit.Error{Message: fmt.Sprintf("removing the left recursion takes more than %d rules", maxRules)}
		}
		u.note(u.form(outer), "substitute the rules of "+u.grammar.Nonterminals[b]+", whose attributes become locals")
		u.rulesOf[a] = slices.Replace(u.rulesOf[a], i, i+1, lists.Map(u.rulesOf[b], func(inner *rule) *rule { return u.inline(outer, inner) })...)
	}
	return nil
}

// inline returns outer with inner in place of its first symbol.
func (u *unwinder) inline(outer, inner *rule) *rule {
	// One inner rule may be inlined twice into a rule, so it gets owners of its own.
	owners := map[*owner]*owner{}
	own := func(o *owner) *owner {
		if owners[o] == nil {
			owners[o] = new(*o)
		}
		return owners[o]
	}
	asLocal := u.localsFor(inner.left.symbol)
	innerCode := renamedCode(inner.code, func(v variable) variable {
		if v.owner == inner.left {
			return asLocal(v.name)
		}
		return variable{own(v.owner), v.name}
	})
	outerCode := renamedCode(outer.code, func(v variable) variable {
		if v.owner == outer.right[0] {
			return asLocal(v.name)
		}
		return v
	})
	last := len(innerCode) - 1
	innerCode[0] = slices.Concat(outerCode[0], innerCode[0])
	innerCode[last] = slices.Concat(innerCode[last], outerCode[1])
	return &rule{left: outer.left, right: slices.Concat(lists.Map(inner.right, own), outer.right[1:]), code: append(innerCode, outerCode[2:]...)}
}

// localsFor returns a function that gives one local, such as E_val, for each attribute of an occurrence.
func (u *unwinder) localsFor(s grammar.Symbol) func(attribute string) variable {
	locals, plain := map[string]variable{}, strings.NewReplacer("'", "", "<", "", ">", "", " ", "_", "-", "_")
	return func(attribute string) variable {
		if _, known := locals[attribute]; !known {
			locals[attribute] = newLocal(plain.Replace(u.grammar.Name(s) + "_" + attribute))
		}
		return locals[attribute]
	}
}

// A tail is the A' that takes the place of a left recursion.
type tail struct {
	symbol    grammar.Symbol
	inherited []string          // A's, which A' inherits unchanged
	carried   []string          // A's synthesized attributes that are read above
	down, up  map[string]string // for each of those, the attributes of A' that take it down and bring it back
}

func (u *unwinder) removeDirect(a int32) error {
	isRecursive := func(r *rule) bool { b, ok := u.startsWith(r); return ok && b == a }
	if !slices.ContainsFunc(u.rulesOf[a], isRecursive) {
		return nil
	}
	t, err := u.newTail(grammar.N(int(a)))
	if err != nil {
		return err
	}
	var rules []*rule
	for _, r := range u.rulesOf[a] {
		var made *rule
		if isRecursive(r) {
			if err := u.checkStart(r, t); err != nil {
				return err
			}
			made = u.recursiveRule(r, t)
			u.tails[a] = append(u.tails[a], made)
		} else {
			made = u.baseRule(r, t)
			rules = append(rules, made)
		}
		u.note(u.form(r), "becomes "+u.form(made))
	}
	end := newRule(grammar.Rule{Left: t.symbol})
	for _, name := range t.carried {
		end.code[0] = append(end.code[0], copyLine(variable{end.left, t.up[name]}, variable{end.left, t.down[name]}))
	}
	u.note(u.grammar.Nonterminals[a], "ends with "+u.form(end))
	u.rulesOf[a], u.tails[a] = rules, append(u.tails[a], end)
	return nil
}

func (u *unwinder) newTail(a grammar.Symbol) (*tail, error) {
	name := u.grammar.Name(a) + "'"
	for u.isSymbol(name) {
		name += "'"
	}
	t := &tail{symbol: grammar.N(len(u.grammar.Nonterminals)), down: map[string]string{}, up: map[string]string{}}
	u.grammar.Nonterminals = append(u.grammar.Nonterminals, name)
	names := naming{taken: map[string]bool{}}
	for _, at := range u.program.Definition().Attributes(a) {
		switch {
		case at.Inherited && at.Synthesized:
			return nil, &Refusal{Reason: fmt.Sprintf("%s.%s is both inherited and synthesized", u.grammar.Name(a), at.Name), Hint: "use two attributes"}
		case at.Inherited && at.UsedWithin:
			t.inherited, names.taken[at.Name] = append(t.inherited, at.Name), true
		case at.Synthesized && u.readAbove[attributeName{a, at.Name}]:
			t.carried = append(t.carried, at.Name)
		}
	}
	for _, name := range t.carried {
		down, up := "inh", "syn"
		if len(t.carried) > 1 {
			down, up = name+"_inh", name+"_syn"
		}
		never := func(string) bool { return false }
		t.down[name], t.up[name] = names.fresh(down, never), names.fresh(up, never)
	}
	return t, nil
}

// checkStart refuses any code before the recursive symbol but copies of what the left side inherits.
func (u *unwinder) checkStart(r *rule, t *tail) error {
	const hint = "a top-down parser would have to run it before it knows how deep the recursion goes"
	for _, l := range r.code[0] {
		if !l.isCopy || l.reads[0].owner != r.left || l.defines[0] != (variable{r.right[0], l.reads[0].name}) {
			return &Refusal{l.at, fmt.Sprintf("in %s, %s stands before the left recursion", u.form(r), u.name(r).spell(l)), hint}
		}
	}
	for _, name := range t.inherited {
		if !slices.Contains(definedBy(r.code[0]), variable{r.right[0], name}) {
			return &Refusal{Reason: fmt.Sprintf("%s does not pass on the inherited attribute %s", u.form(r), name), Hint: "add the copy rule"}
		}
	}
	return nil
}

// baseRule turns A -> β into A -> β A'.
func (u *unwinder) baseRule(r *rule, t *tail) *rule {
	next := &owner{symbol: t.symbol}
	made := &rule{left: r.left, right: append(slices.Clip(r.right), next)}
	made.code = renamedCode(r.code, func(v variable) variable {
		if v.owner == r.left && t.down[v.name] != "" {
			return variable{next, t.down[v.name]}
		}
		return v
	})
	t.link(made, next, func(name string) string { return name })
	return made
}

// recursiveRule turns A -> A α into A' -> α A'.
func (u *unwinder) recursiveRule(r *rule, t *tail) *rule {
	left, next := &owner{symbol: t.symbol}, &owner{symbol: t.symbol}
	made := &rule{left: left, right: append(slices.Clone(r.right[1:]), next)}
	locals := map[*owner]func(string) variable{r.left: u.localsFor(r.left.symbol), r.right[0]: u.localsFor(r.left.symbol)}
	made.code = renamedCode(r.code[1:], func(v variable) variable {
		switch {
		case v.owner != r.left && v.owner != r.right[0]:
			return v
		case slices.Contains(t.inherited, v.name):
			return variable{left, v.name}
		case t.down[v.name] == "":
			return locals[v.owner](v.name)
		case v.owner == r.left:
			return variable{next, t.down[v.name]}
		}
		return variable{left, t.down[v.name]}
	})
	t.link(made, next, func(name string) string { return t.up[name] })
	return made
}

// link adds the copies around the A' that ends a rule. The left side's results have the given names.
func (t *tail) link(r *rule, next *owner, result func(name string) string) {
	last := len(r.code) - 1
	for _, name := range t.inherited {
		r.code[last] = append(r.code[last], copyLine(variable{next, name}, variable{r.left, name}))
	}
	r.code = append(r.code, lists.Map(t.carried, func(name string) line {
		return copyLine(variable{r.left, result(name)}, variable{next, t.up[name]})
	}))
}
