package yacc

import (
	"strings"
	"unicode"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/suggest"
	"example.com/workbench/spec"
	"example.com/workbench/spec/internal/foreign"
)

// A symbol is one spelling: to yacc, a, 'a' and "a" are three symbols.
type symbol struct {
	name string
	kind tokenKind

	isToken, isNonterminal bool // as declared
	isEnd                  bool // the token with the number 0
	hasRules, hasAlias     bool
	aliasOf                *symbol

	usedAt, definedAt, rankedAt spec.Position
}

// meaning returns the symbol that s is a spelling of.
func (s *symbol) meaning() *symbol {
	if s.aliasOf != nil {
		return s.aliasOf
	}
	return s
}

type spelling struct {
	name string
	kind tokenKind
}

type symbolTable struct {
	all        []*symbol
	bySpelling map[spelling]*symbol
}

// symbolOf returns the symbol that a token spells.
func (p *parser) symbolOf(t token) *symbol {
	key := spelling{t.text, t.kind}
	if t.kind == leftSide {
		key.kind = identifier
	}
	if key == (spelling{"YYerror", identifier}) {
		key.name = "error"
	}
	s := p.symbols.bySpelling[key]
	if s == nil {
		s = &symbol{name: key.name, kind: key.kind, isEnd: key == spelling{"YYEOF", identifier}}
		s.isToken = key.kind != identifier || s.isEnd || s.name == "error" || s.name == "YYUNDEF"
		if p.symbols.bySpelling == nil {
			p.symbols.bySpelling = map[spelling]*symbol{}
		}
		p.symbols.bySpelling[key], p.symbols.all = s, append(p.symbols.all, s)
	}
	return s
}

// use is symbolOf for a symbol that must then be a token or have rules.
func (p *parser) use(t token) *symbol {
	s := p.symbolOf(t)
	if s.usedAt.Line == 0 {
		s.usedAt = t.at
	}
	return s
}

func (p *parser) checkSymbols() {
	var defined []string
	for _, s := range p.symbols.all {
		if s.kind == identifier && (s.isToken || s.hasRules) {
			defined = append(defined, s.name)
		}
	}
	for _, s := range p.symbols.all {
		switch {
		case p.Full():
		case s.isToken && s.hasRules:
			p.Fault(s.definedAt, "rename one of the two", "%s is a token, so it cannot have rules", s.name)
		case s.usedAt.Line == 0:
		case s == p.start && !s.hasRules:
			p.Fault(s.usedAt, "", "the start symbol %s has no rules", s.name)
		case !s.isToken && !s.hasRules && !s.isNonterminal:
			hint := "if it is a token, declare it: %token " + s.name
			if nearest, ok := suggest.Nearest(s.name, defined); ok && len(s.name) > 2 {
				hint = "did you mean " + nearest + "?"
			}
			p.Fault(s.usedAt, hint, "%s is not a token, and has no rules", s.name)
		case s.aliasOf == nil && s.name == "":
			p.Fault(s.usedAt, "an empty rule is written %empty", "this literal is empty")
		case s.aliasOf == nil && strings.Contains(s.name, "\uFFFD"):
			p.Fault(s.usedAt, "save the file as UTF-8", "this literal has a byte that is not UTF-8")
		case s.meaning().isEnd:
			p.Warn(s.usedAt, "type it at the end of each input", "%s is the end of the input to Bison, but an ordinary terminal here", s.name)
		}
	}
}

// A builder turns symbols into those of a grammar.
type builder struct {
	*parser
	g       *grammar.Grammar
	numbers map[*symbol]grammar.Symbol
	names   map[*symbol]string // of the tokens, by their meanings
	taken   foreign.Numbering  // those names
	ranked  map[*symbol]bool   // the tokens that have a precedence
}

func (p *parser) build() *spec.Spec {
	if p.checkSymbols(); p.Failed() {
		return nil
	}
	b := &builder{
		parser: p, g: &grammar.Grammar{Rules: make([]grammar.Rule, 0, len(p.rules))},
		numbers: map[*symbol]grammar.Symbol{}, names: map[*symbol]string{}, ranked: map[*symbol]bool{},
	}
	s := &spec.Spec{Kind: spec.Grammar, Grammar: b.g}
	b.nameTokens()
	b.addLevels()
	for _, r := range p.rules {
		b.number(r.left)
	}
	for _, r := range p.rules {
		if p.Full() {
			return nil
		}
		right := make([]grammar.Symbol, len(r.right))
		for i, written := range r.right {
			right[i] = b.number(written)
		}
		b.g.Rules = append(b.g.Rules, grammar.Rule{Left: b.number(r.left), Right: right, Prec: b.precOf(r)})
		s.Places.Rules = append(s.Places.Rules, r.at)
	}
	b.g.Start = b.number(p.start)
	return s
}

// nameTokens names each token as the rules first spell it, since that is what
// a user will type. Characters come first: they have no other spelling.
func (b *builder) nameTokens() {
	for _, s := range b.symbols.all {
		if s.kind == character && s.name != "" {
			b.name(s)
		}
	}
	for _, r := range b.rules {
		for _, s := range r.right {
			if s.isToken {
				b.name(s)
			}
		}
	}
}

func (b *builder) name(s *symbol) string {
	if name, named := b.names[s.meaning()]; named {
		return name
	}
	if s.aliasOf != nil && (s.name == "" || b.taken.Has(s.name) || strings.ContainsFunc(s.name, isNotTyped)) {
		s = s.aliasOf // an alias such as "end of line" describes its token
	}
	name := s.name
	if name == "" {
		name = "EMPTY"
	}
	if name = b.taken.Fresh(name); name != s.name && s.usedAt.Line > 0 {
		b.Warn(s.usedAt, "", "two different tokens are spelt %s, so this one is called %s", s.name, name)
	}
	b.names[s.meaning()] = name
	return name
}

func isNotTyped(r rune) bool { return unicode.IsSpace(r) || r == unicode.ReplacementChar }

func (b *builder) number(s *symbol) grammar.Symbol {
	s = s.meaning()
	n, known := b.numbers[s]
	switch {
	case known:
		return n
	case s.isToken:
		n = grammar.T(len(b.g.Terminals))
		b.g.Terminals = append(b.g.Terminals, alphabet.Literal(b.name(s)))
	default:
		n = grammar.N(len(b.g.Nonterminals))
		b.g.Nonterminals = append(b.g.Nonterminals, s.name)
	}
	b.numbers[s] = n
	return n
}

func (b *builder) addLevels() {
	for _, l := range b.levels {
		added := grammar.Level{Associativity: l.associativity}
		for _, s := range l.symbols {
			if b.ranked[s.meaning()] {
				b.Fault(s.rankedAt, "keep one of the two", "%s has a precedence already", s.name)
			}
			b.ranked[s.meaning()] = true
			added.Names = append(added.Names, b.name(s))
		}
		b.g.Precedence = append(b.g.Precedence, added)
	}
}

// precOf returns what a rule needs after %prec. Where yacc gives it no
// precedence although its last terminal has one, that is a terminal without.
func (b *builder) precOf(r rule) string {
	if r.prec != nil && b.ranked[r.prec.meaning()] {
		return b.name(r.prec)
	}
	lastIsRanked := false
	for _, s := range r.right {
		if s.isToken {
			lastIsRanked = b.ranked[s.meaning()]
		}
	}
	switch {
	case !lastIsRanked || r.prec == nil && !b.noDefaultPrec:
		return ""
	case r.prec == nil:
		r.prec = b.symbolOf(token{kind: identifier, text: "%none"})
		r.prec.name, r.prec.isToken = "NO_PRECEDENCE", true
	}
	return b.g.Name(b.number(r.prec))
}
