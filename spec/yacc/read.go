// Package yacc reads and writes the grammar files of yacc, Bison and goyacc.
package yacc

import (
	"strconv"

	"example.com/workbench/spec"
	"example.com/workbench/spec/internal/foreign"
)

// A rule is one alternative as it was written.
type rule struct {
	left  *symbol
	right []*symbol
	prec  *symbol
	at    spec.Position
}

// A parser reads a file's declarations and rules.
type parser struct {
	scanner
	next token

	symbols       symbolTable
	levels        []level
	rules         []rule
	start         *symbol
	noDefaultPrec bool

	actions, midRuleActions int
	firstAction             spec.Position
	glrChoice               spec.Position // of a %dprec or %merge
}

// Read reads a grammar with its precedence. Actions are dropped with one
// notice; one in the middle of a rule leaves an empty nonterminal behind,
// as in Bison, since it can cause conflicts.
func Read(source spec.Source) (*spec.Spec, error) {
	p := &parser{scanner: scanner{Log: foreign.Log{Source: source}, cursor: foreign.Cursor{Text: source.Text}, rest: source.Text}}
	p.advance()
	if p.readDeclarations() {
		p.readRules()
	}
	if p.Failed() {
		return nil, p.Err()
	}
	p.noteLosses()
	return p.Finish(p.build())
}

// advance returns the next token, and scans the one after it.
func (p *parser) advance() token {
	t := p.next
	p.next = p.scan()
	return t
}

// accept passes over the next token if it is of a kind.
func (p *parser) accept(kind tokenKind) bool {
	if p.next.kind != kind {
		return false
	}
	p.advance()
	return true
}

// unexpected reports the next token, and skips to where reading can go on.
func (p *parser) unexpected(hint, expected string) {
	if p.lost {
		return
	}
	if p.next.is("\uFFFD") {
		hint = "this byte is not UTF-8: save the file as UTF-8"
	}
	p.Fault(p.next.at, hint, "expected %s, not %v", expected, p.next)
	p.skipArguments()
}

// skipArguments skips to the next directive or rule, or the end of this one.
func (p *parser) skipArguments() {
	for !p.next.is(";") {
		switch p.next.kind {
		case endOfFile, divider, directive, leftSide, prologue:
			return
		}
		p.advance()
	}
}

// readRules stops at the second %%, since what follows need not be anything it can scan.
func (p *parser) readRules() {
	var left *symbol
	for p.next.kind != endOfFile && p.next.kind != divider {
		switch {
		case p.next.kind == leftSide:
			t := p.advance()
			left = p.symbolOf(t)
			if !left.hasRules {
				left.hasRules, left.definedAt = true, t.at
			}
			if p.start == nil {
				p.start = left
			}
			p.readAlternative(left, t.at)
		case p.next.is("|") && left != nil:
			p.readAlternative(left, p.advance().at)
		case p.next.is(";") || p.next.kind == prologue:
			p.advance()
		case p.next.kind == directive:
			p.readDeclaration()
		default:
			p.unexpected("a rule is written: name : symbols | symbols ;", "a rule")
		}
	}
	if len(p.rules) == 0 && !p.Failed() {
		p.Fault(p.next.at, "write them after the first %%", "the file has no rules")
	}
}

func (p *parser) readAlternative(left *symbol, at spec.Position) {
	r := rule{left: left, at: at}
	var pending, empty spec.Position // of the action just read, and of %empty
	for more := true; more; {
		t := p.next
		if pending.Line > 0 && (t.isSymbol() || t.kind == action) {
			r.right, pending = append(r.right, p.midRule(pending)), spec.Position{}
		}
		switch {
		case t.isSymbol():
			r.right = append(r.right, p.use(p.advance()))
		case t.kind == action:
			if pending = p.advance().at; p.actions == 0 {
				p.firstAction = pending
			}
			p.actions++
		case t.kind == reference || t.kind == tag || t.is("="): // old yacc has = before an action
			if p.advance(); t.kind != reference && p.next.kind != action {
				p.Fault(t.at, "a literal is quoted, as in '=' or '<'", "%v must be followed by an action", t)
			}
		case t.kind == directive && t.text == "%empty":
			empty = p.advance().at
		case t.kind == directive:
			more = p.readRuleDirective(&r)
		case t.kind == number || t.kind == punctuation && !t.is("|") && !t.is(";"):
			p.unexpected("a literal is quoted, as in '+'", "a symbol")
		default:
			more = false
		}
	}
	if empty.Line > 0 && len(r.right) > 0 {
		p.Fault(empty, "remove it", "%%empty stands in a rule that is not empty")
	}
	p.rules = append(p.rules, r)
}

// readRuleDirective reads a directive that belongs to a rule, if the next one does.
func (p *parser) readRuleDirective(r *rule) bool {
	switch t := p.next; t.text {
	case "%prec":
		if p.advance(); !p.next.isSymbol() {
			p.unexpected("", "a token after %prec")
			break
		}
		if r.prec != nil {
			p.Fault(t.at, "remove one", "this rule has two %%prec")
		}
		r.prec = p.symbolOf(p.advance())
		r.prec.isToken = true
	case "%dprec", "%merge", "%expect", "%expect-rr":
		if p.advance(); !p.accept(number) && !p.accept(tag) {
			p.unexpected("", "an argument of "+t.text)
		}
		if p.glrChoice.Line == 0 && (t.text == "%dprec" || t.text == "%merge") {
			p.glrChoice = t.at
		}
	default:
		return false
	}
	return true
}

// mostMidRuleActions is far past any real grammar. Two bytes make such an action, and each costs a rule and LR states.
const mostMidRuleActions = 100_000

// midRule adds the empty nonterminal of an action, named and numbered as Bison does.
func (p *parser) midRule(at spec.Position) *symbol {
	if p.midRuleActions++; p.midRuleActions > mostMidRuleActions {
		p.Exceed(at, "the file has more than %d actions in the middle of rules, which is the limit", mostMidRuleActions)
	}
	marker := &symbol{name: "$@" + strconv.Itoa(p.midRuleActions), hasRules: true}
	p.rules = append(p.rules, rule{left: marker, at: at})
	return marker
}

func (p *parser) noteLosses() {
	if p.actions > 0 {
		message := "actions are dropped: only the grammar is read"
		if p.midRuleActions > 0 {
			message += ", with an empty nonterminal for each action in the middle of a rule"
		}
		p.Note(p.firstAction, "%s", message)
	}
	if p.glrChoice.Line > 0 {
		p.Note(p.glrChoice, "%%dprec and %%merge are dropped, so every parse of an ambiguous input counts")
	}
}
