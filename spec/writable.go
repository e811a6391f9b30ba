package spec

import (
	"cmp"
	"iter"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/lists"
	"example.com/workbench/spec/internal/notation"
)

// writable returns a spec that behaves as s does, and that the notation can
// hold. Literals and output symbols are what the user sees, and quotes can
// hold any of them; everything else gives way.
func writable(s *Spec) *Spec {
	w := *s
	r := &renamer{spec: &w, taken: map[string]bool{}, tried: map[string]int{}, newName: map[string]string{}}
	switch {
	case s.Machine != nil:
		r.prepareMachine()
	case s.Grammar != nil:
		r.prepareGrammar()
	case s.Kind == Lexer:
		w.Input = slices.Clone(s.Input)
		makeTokens(w.Input, func(int) bool { return true })
	}
	return &w
}

type renamer struct {
	spec    *Spec
	taken   map[string]bool
	tried   map[string]int    // by stem, the last number given to it
	newName map[string]string // of the terminals that were renamed
}

func (r *renamer) prepareMachine() {
	m := *r.spec.Machine
	r.spec.Machine = &m
	needy := r.spec.needTokens()
	// Classes may overlap, and tokens may not, so they all change or none does.
	if hasClass := slices.ContainsFunc(m.Input, alphabet.Terminal.IsClass); hasClass && (r.spec.Kind.hasStack() || len(needy) > 0) {
		disjoint, _ := m.Disjoint()
		m = *disjoint
		needy = r.spec.needTokens()
		markClasses(m.Input, needy)
	}
	m.Input = r.renameTerminals(m.Input, needy)
	m.States, m.Stack = distinct(m.States, "q"), distinct(m.Stack, "Z")
	if len(m.States) == 0 {
		m.States, m.Final = []string{"q"}, []bool{false}
	}
}

func markClasses(terminals alphabet.Alphabet, marked map[grammar.Symbol]bool) {
	for i, t := range terminals {
		if t.IsClass() {
			marked[grammar.T(i)] = true
		}
	}
}

// distinct returns names of which none is empty or comes twice.
func distinct(names []string, stem string) []string {
	r := renamer{taken: make(map[string]bool, len(names)), tried: map[string]int{}}
	var clashes []int
	for i, name := range names {
		if name == "" || r.taken[name] {
			clashes = append(clashes, i)
		}
		r.taken[name] = true
	}
	if clashes != nil {
		names = slices.Clone(names)
	}
	for _, i := range clashes {
		names[i] = r.fresh(names[i], stem)
	}
	return names
}

// needTokens returns the terminals that must become tokens, or tokens of
// another name, for code and output sides to refer to just the ones they mean.
func (s *Spec) needTokens() map[grammar.Symbol]bool {
	terminals, needy := s.Terminals(), map[grammar.Symbol]bool{}
	refersTo := func(side []grammar.Symbol, at int) {
		if t := side[at]; t.IsTerminal() && !terminals[t].IsToken() &&
			(!isVariable(terminals[t].Name) || endsInNumber(terminals[t].Name) || slices.Index(side, t) < at) {
			needy[t] = true
		}
	}
	for side, output := range s.sides() {
		for t := range unpaired(side, output) {
			if t.IsTerminal() && terminals[t].IsClass() {
				needy[t] = true
			}
		}
		for _, item := range output {
			if item.Kind != alphabet.ActionItem {
				continue
			}
			for _, at := range item.Args {
				refersTo(side, at)
			}
			free := freeVariables(s.Actions[item.Action].Text, s.Actions[item.Action].Params)
			for _, t := range side {
				if t.IsTerminal() && slices.Contains(free, terminals[t].Name) {
					needy[t] = true
				}
			}
		}
	}
	for i, code := range s.Code {
		side := s.Grammar.Rules[i].Right
		for _, block := range code.Blocks {
			for _, name := range variablesIn(block.Text) {
				if at := slices.Index(code.Names, name) - 1; at >= 0 && at < len(side) && side[at].IsTerminal() && name != terminals[side[at]].Name && !terminals[side[at]].IsToken() {
					needy[side[at]] = true
				} else if at >= 0 && at < len(side) {
					refersTo(side, at)
				}
			}
		}
	}
	return needy
}

func freeVariables(code string, bound []string) []string {
	return slices.DeleteFunc(variablesIn(code), func(name string) bool { return slices.Contains(bound, name) })
}

// otherNames yields the names in a spec that are not a nonterminal's or a
// token's: of literals, outputs, precedences, and the variables of its code.
func (s *Spec) otherNames() iter.Seq[string] {
	names := slices.Clone(s.OutputAlphabet)
	for _, t := range s.Terminals() {
		if t.IsLiteral() {
			names = append(names, t.Name)
		}
	}
	if s.OutputAlphabet != nil {
		names = append(names, completeOutputAlphabet(s)...)
	}
	if s.Grammar != nil {
		for _, level := range s.Grammar.Precedence {
			names = append(names, level.Names...)
		}
	}
	for _, action := range s.Actions {
		names = append(names, freeVariables(action.Text, action.Params)...)
	}
	for _, code := range s.Code {
		for _, block := range code.Blocks {
			names = append(names, freeVariables(block.Text, code.Names)...)
		}
	}
	return slices.Values(names)
}

// makeTokens turns some literals and classes into tokens. As before, a literal
// wins every tie and a class loses it.
func makeTokens(terminals alphabet.Alphabet, chosen func(i int) bool) {
	for i, t := range terminals {
		switch {
		case t.IsToken() || !chosen(i):
		case t.IsClass():
			terminals[i] = alphabet.Terminal{Name: t.Name, Pattern: t.Class.String(), Rank: math.MaxInt}
		default:
			terminals[i] = alphabet.Terminal{Name: t.Name, Pattern: regexp.QuoteMeta(t.Name), Rank: math.MinInt}
		}
	}
}

func (r *renamer) renameTerminals(old alphabet.Alphabet, needy map[grammar.Symbol]bool) alphabet.Alphabet {
	terminals := slices.Clone(old)
	makeTokens(terminals, func(i int) bool { return needy[grammar.T(i)] })
	for _, t := range terminals {
		if t.IsLiteral() {
			r.taken[t.Name] = true
		}
	}
	var unfit []int
	for i, t := range terminals {
		if t.IsToken() && (needy[grammar.T(i)] || r.taken[t.Name] || !notation.IsName(t.Name) || !canName(t.Name, r.spec.HasStarlark())) {
			unfit = append(unfit, i)
		} else if t.IsToken() {
			r.taken[t.Name] = true
		}
	}
	kept := maps.Clone(r.taken)
	r.reserve(r.spec.otherNames())
	if g := r.spec.Grammar; g != nil {
		r.reserve(slices.Values(g.Nonterminals))
	}
	for _, i := range unfit {
		name := terminals[i].Name
		if old[i].IsClass() {
			name = ""
		}
		if terminals[i].Name = r.fresh(name, "char"); !kept[old[i].Name] && r.newName[old[i].Name] == "" {
			r.newName[old[i].Name] = terminals[i].Name
		}
	}
	return terminals
}

func (r *renamer) reserve(names iter.Seq[string]) {
	for name := range names {
		r.taken[name] = true
	}
}

func (r *renamer) prepareGrammar() {
	s, old := r.spec, r.spec.Grammar
	needy := s.needTokens()
	markClasses(old.Terminals, needy)
	g := *old
	g.Terminals = r.renameTerminals(old.Terminals, needy)
	r.renamePrecedence(&g)
	g.Nonterminals = r.renameNonterminals(&g)
	s.Grammar = &g
	if s.Kind.IsAttributed() {
		names := map[string]string{old.Name(old.Start): g.Name(g.Start)}
		s.Initial.Text, s.Result.Text = renamed(s.Initial.Text, names), renamed(s.Result.Text, names)
	}
}

func (r *renamer) renamePrecedence(g *grammar.Grammar) {
	if len(r.newName) == 0 {
		return
	}
	rename := func(name string) string { return cmp.Or(r.newName[name], name) }
	g.Precedence, g.Rules = slices.Clone(g.Precedence), slices.Clone(g.Rules)
	for i, level := range g.Precedence {
		g.Precedence[i].Names = lists.Map(level.Names, rename)
	}
	for i, rule := range g.Rules {
		g.Rules[i].Prec = rename(rule.Prec)
	}
}

func (r *renamer) renameNonterminals(g *grammar.Grammar) []string {
	names, used := slices.Clone(g.Nonterminals), map[string]bool{}
	for _, t := range g.Terminals {
		used[t.Name] = true
	}
	for i, name := range names {
		fits := canName(name, r.spec.Kind.IsAttributed()) || r.spec.Kind == Grammar && isCompound(name)
		if !fits || used[name] {
			names[i] = r.fresh(name, "N")
		}
		used[names[i]] = true
	}
	// Only its prime says that a first rule is the augmentation.
	if g.Augmented != looksAugmented(g, names) {
		first := g.Rules[0]
		stem := strings.TrimRight(names[first.Left.Index()], "'")
		if g.Augmented {
			stem = strings.TrimRight(g.Name(first.Right[0]), "'") + "'"
		}
		names[first.Left.Index()] = r.fresh(stem, "S")
	}
	return names
}
