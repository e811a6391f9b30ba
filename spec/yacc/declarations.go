package yacc

import (
	"slices"
	"strconv"
	"strings"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/suggest"
)

// A level is one precedence declaration.
type level struct {
	associativity grammar.Associativity
	symbols       []*symbol
}

// associativities names each grammar.Associativity.
var associativities = [...]string{
	grammar.Left: "%left", grammar.Right: "%right", grammar.NonAssoc: "%nonassoc", grammar.PrecedenceOnly: "%precedence",
}

// The directives that shape the grammar, and those of Bison, Berkeley yacc
// and goyacc that only shape the generated code.
const (
	grammarDirectives = "%token %left %right %nonassoc %precedence %start %nterm %define %prec %empty"
	codeDirectives    = `%type %union %code %debug %defines %destructor %error %error-verbose %expect %expect-rr
		%file-prefix %fixed-output-files %glr-parser %header %ident %initial-action %language %lex-param %locations
		%name-prefix %no-lines %nondeterministic-parser %output %param %parse-param %printer %pure-parser %require
		%skeleton %token-table %verbose %yacc`
)

// readDeclarations reads up to the first %%, and reports whether it came.
func (p *parser) readDeclarations() bool {
	for !p.accept(divider) {
		switch {
		case p.lost:
			return false
		case p.next.kind == leftSide || p.next.kind == endOfFile:
			p.Fault(p.next.at, "a yacc file is: declarations, %%, rules", "the %%%% before the rules is missing")
			return false
		case p.next.kind == directive:
			p.readDeclaration()
		case p.next.kind == prologue || p.next.is(";"):
			p.advance()
		default:
			p.unexpected("code stands between %{ and %}", "a declaration such as %token")
		}
	}
	return true
}

func (p *parser) readDeclaration() {
	t := p.advance()
	if t.text == "%binary" {
		t.text = "%nonassoc"
	}
	if i := slices.Index(associativities[:], t.text); i >= 0 {
		p.readLevel(grammar.Associativity(i))
		return
	}
	switch t.text {
	case "%token", "%term":
		p.readSymbols(p.declareToken)
	case "%nterm":
		p.readSymbols(func(s *symbol, _ token) { s.isNonterminal = true })
	case "%start":
		p.readStart(t)
	case "%default-prec", "%no-default-prec":
		p.noDefaultPrec = t.text == "%no-default-prec"
	case "%define":
		p.readDefine(t)
	case "%prec", "%empty":
		p.Fault(t.at, "", "%s belongs inside a rule", t.text)
		p.skipArguments()
	default:
		if known := strings.Fields(codeDirectives); !slices.Contains(known, t.text) {
			hint := ""
			if nearest, ok := suggest.Nearest(t.text, append(strings.Fields(grammarDirectives), known...)); ok {
				hint = "did you mean " + nearest + "?"
			}
			p.Fault(t.at, hint, "yacc and Bison have no directive %v", t)
		}
		p.skipArguments()
	}
}

// readSymbols reads a list of symbols, passing over their types and numbers.
func (p *parser) readSymbols(declare func(*symbol, token)) {
	for {
		switch {
		case p.accept(tag):
		case p.next.isSymbol():
			t := p.advance()
			s := p.symbolOf(t)
			if p.next.kind == number {
				code, err := strconv.ParseUint(p.advance().text, 0, 32)
				s.isEnd = err == nil && code == 0
			}
			declare(s, t)
		default:
			return
		}
	}
}

func (p *parser) declareToken(s *symbol, t token) {
	s.isToken = true
	if t.kind != stringLiteral && p.next.kind == stringLiteral {
		// Like Bison, keep the first pairing of a name or an alias.
		if alias := p.symbolOf(p.advance()); alias.aliasOf == nil && !s.hasAlias {
			alias.aliasOf, s.hasAlias = s, true
		}
	}
}

func (p *parser) readLevel(associativity grammar.Associativity) {
	l := level{associativity: associativity}
	p.readSymbols(func(s *symbol, t token) {
		s.isToken, s.rankedAt = true, t.at
		l.symbols = append(l.symbols, s)
	})
	if len(l.symbols) == 0 {
		p.unexpected("", "a token after "+associativities[associativity])
	}
	p.levels = append(p.levels, l)
}

func (p *parser) readStart(t token) {
	if p.next.kind != identifier {
		p.unexpected("", "a nonterminal after %start")
		return
	}
	if p.start = p.use(p.advance()); p.next.kind == identifier {
		p.Warn(t.at, "", "a grammar has one start symbol, so only %s is taken", p.start.name)
		p.skipArguments()
	}
}

// readDefine notes the settings under which Bison's counts are not those of the LALR(1) table.
func (p *parser) readDefine(t token) {
	if name := p.next; p.accept(identifier) {
		value := strings.Trim(p.next.text, "{ }")
		switch {
		case name.text == "lr.type" && (value == "ielr" || value == "canonical-lr"):
			p.Note(t.at, "lr.type %s is not followed: precedence settles the LALR(1) table, and `table lr1` gives the canonical one", value)
		case strings.HasPrefix(strings.ReplaceAll(name.text, "_", "-"), "lr.keep-unreachable-state") && value != "false":
			p.Note(t.at, "%s is not followed: states that precedence makes unreachable are dropped", name.text)
		}
	}
	p.skipArguments()
}
