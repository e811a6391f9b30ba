package engine

// The conversions between schemes, grammars and pushdown machines.

import (
	"errors"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/machine"
	"example.com/workbench/formal/pdt"
	"example.com/workbench/formal/sdts"
	"example.com/workbench/spec"
)

func pushdownTargets() []target {
	type kinds = []spec.Kind
	grammars, pushdown := kinds{spec.Grammar, spec.SDTS, spec.SDD, spec.SDT}, kinds{spec.PDA, spec.PDT}
	return []target{
		{"pdt", kinds{spec.SDTS}, (*Model).schemeToMachine},
		{"pdt", kinds{spec.FST, spec.PDT}, (*Model).asTransducer},
		{"sdts", kinds{spec.PDT, spec.FST}, (*Model).machineToScheme},
		{"sdts", kinds{spec.SDTS}, (*Model).asItIs},
		{"pda", grammars, (*Model).grammarToMachine},
		{"pda", kinds{spec.PDA, spec.PDT, spec.FA, spec.FST}, (*Model).asPushdownAcceptor},
		{"pda", kinds{spec.Regex}, byWayOf("nfa", "pda")},
		{"grammar", grammars, (*Model).inputGrammar},
		{"grammar", kinds{spec.PDA, spec.PDT, spec.FST, spec.Lexer}, (*Model).machineToGrammar},
		{"final-state", pushdown, toAcceptance(machine.FinalState)},
		{"final-state", kinds{spec.Grammar, spec.FA}, byWayOf("pda", "final-state")},
		{"final-state", kinds{spec.SDTS, spec.FST}, byWayOf("pdt", "final-state")},
		{"empty-stack", pushdown, toAcceptance(machine.EmptyStack)},
		{"empty-stack", kinds{spec.Grammar, spec.FA}, byWayOf("pda", "empty-stack")},
		{"empty-stack", kinds{spec.SDTS, spec.FST}, byWayOf("pdt", "empty-stack")},
		{"left-parse-sdts", grammars, toParseScheme(pdt.LeftParseScheme)},
		{"right-parse-sdts", grammars, toParseScheme(pdt.RightParseScheme)},
		{"left-parser", grammars, toParser(pdt.LeftParseScheme, pdt.LeftParser)},
		{"right-parser", grammars, toParser(pdt.RightParseScheme, pdt.RightParser)},
		{"inverse", kinds{spec.SDTS, spec.FST, spec.PDT, spec.SDD, spec.SDT}, (*Model).inverse},
	}
}

type converter = func(*Model, ConvertOptions) (*Conversion, error)

// byWayOf converts to one target, and the result to another.
func byWayOf(first, second string) converter {
	return func(m *Model, options ConvertOptions) (*Conversion, error) {
		c, err := m.Convert(first, options)
		if err != nil {
			return nil, err
		}
		between, err := New(c.Spec, m.Limits)
		if err != nil {
			return nil, err
		}
		last, err := between.Convert(second, options)
		if err != nil {
			return nil, err
		}
		last.Steps, last.Notices = append(c.Steps, last.Steps...), append(c.Notices, last.Notices...)
		return last, nil
	}
}

func (m *Model) asItIs(ConvertOptions) (*Conversion, error) { return &Conversion{Spec: m.Spec}, nil }

func (m *Model) withMachine(kind spec.Kind, made *machine.Machine) *Conversion {
	c := &Conversion{Spec: m.Spec.Derive(kind)}
	c.Spec.Machine = made
	return c
}

func (m *Model) withScheme(kind spec.Kind, made *sdts.Scheme) *Conversion {
	c := &Conversion{Spec: m.Spec.Derive(kind)}
	if c.Spec.Grammar = made.Grammar; kind == spec.SDTS {
		c.Spec.Outputs = made.Outputs
	}
	return c
}

// atRule turns a construction's complaint about a rule into a refusal at its
// place. ruleOf, unless it is nil, gives the spec's rule for each of the construction's.
func (m *Model) atRule(err error, ruleOf []int, hint string) error {
	fault, ok := errors.AsType[*pdt.RuleError](err)
	if !ok {
		return err
	}
	rule := fault.Rule
	if ruleOf != nil {
		rule = ruleOf[rule]
	}
	return m.refuseAt(m.Spec.Places.Rule(rule), hint, "%s: %s", m.numberedRule(rule, true), fault.Reason)
}

func (m *Model) schemeToMachine(options ConvertOptions) (*Conversion, error) {
	return m.topDownMachine(spec.PDT, m.Spec.Scheme(), options)
}

func (m *Model) grammarToMachine(options ConvertOptions) (*Conversion, error) {
	c, err := m.topDownMachine(spec.PDA, sdts.Silent(m.Spec.Grammar), options)
	return m.noteLostCode(c), err
}

func (m *Model) topDownMachine(kind spec.Kind, s *sdts.Scheme, options ConvertOptions) (*Conversion, error) {
	plain, ruleOf, err := pdt.WithoutPrecedence(s, m.Limits.States)
	if err != nil {
		return nil, err
	}
	made, err := pdt.FromScheme(plain)
	if err != nil {
		hint := "let the action use only tokens that stand between the same nonterminals as it does"
		if _, found := plain.NotSimple(); found {
			hint = "only a simple scheme has a pushdown transducer, which cannot keep what it has read for later"
		}
		return nil, m.atRule(err, ruleOf, hint)
	}
	c := m.withMachine(kind, made)
	if options.Steps {
		c.Steps = m.explainMoves(c.Spec, ruleOf)
	}
	return c, nil
}

// asTransducer needs no construction: a finite transducer is a pushdown one that leaves its stack alone.
func (m *Model) asTransducer(options ConvertOptions) (*Conversion, error) {
	if m.Spec.Kind == spec.PDT {
		return m.asItIs(options)
	}
	disjoint, origin := m.disjoint()
	c := m.withMachine(spec.PDT, disjoint)
	if options.Steps {
		c.Steps = m.explainChangedMoves(c.Spec, origin, "Each move stays, and neither pops nor pushes.")
	}
	return c, nil
}

func (m *Model) asPushdownAcceptor(options ConvertOptions) (*Conversion, error) {
	if m.Spec.Kind == spec.PDA {
		return m.asItIs(options)
	}
	disjoint, origin := m.disjoint()
	c := m.withMachine(spec.PDA, disjoint.Silent())
	if options.Steps {
		c.Steps = m.explainChangedMoves(c.Spec, origin, "Each move stays, and writes nothing.")
	}
	return m.noteLostCode(c), nil
}

func (m *Model) machineToScheme(options ConvertOptions) (*Conversion, error) {
	disjoint, origin := m.disjoint()
	return m.fromTriples(spec.SDTS, disjoint, origin, options)
}

func (m *Model) machineToGrammar(options ConvertOptions) (*Conversion, error) {
	if m.Spec.Kind == spec.Lexer {
		return m.fromTriples(spec.Grammar, lexerMachine(m.Spec.Input).Silent(), nil, ConvertOptions{})
	}
	disjoint, origin := m.disjoint()
	c, err := m.fromTriples(spec.Grammar, disjoint.Silent(), origin, options)
	return m.noteLostCode(c), err
}

func (m *Model) fromTriples(kind spec.Kind, source *machine.Machine, origin []int, options ConvertOptions) (*Conversion, error) {
	reading, err := pdt.ToScheme(source, m.Limits.States)
	if err != nil {
		return nil, err
	}
	c := m.withScheme(kind, reading.Scheme)
	if len(reading.Rules) == 0 {
		// A spec needs a rule, and this one derives nothing.
		start := c.Spec.Grammar.Start
		c = m.withScheme(kind, sdts.Silent(&grammar.Grammar{
			Terminals: reading.Terminals, Nonterminals: reading.Nonterminals, Start: start,
			Rules: []grammar.Rule{{Left: start, Right: []grammar.Symbol{start}}},
		}))
		m.notify(c, "the machine accepts nothing: %s", whyNothingIsAccepted(source))
	} else if options.Steps {
		c.Steps = m.explainTriples(c.Spec, reading, origin)
	}
	return c, nil
}

func whyNothingIsAccepted(m *machine.Machine) string {
	if m.Accept == machine.EmptyStack {
		return "no run empties its stack"
	}
	return "no run reaches a final state"
}

func (m *Model) inputGrammar(options ConvertOptions) (*Conversion, error) {
	if m.Spec.Kind == spec.Grammar {
		return m.asItIs(options)
	}
	c := m.withScheme(spec.Grammar, sdts.Silent(m.Spec.Grammar))
	if options.Steps {
		c.Steps = m.explainRules(c.Spec, nil, "Each rule keeps its input side.")
	}
	return m.noteLostCode(c), nil
}

// noteLostCode warns that a result without Starlark may accept more. c may be nil.
func (m *Model) noteLostCode(c *Conversion) *Conversion {
	if c != nil && m.Spec.HasStarlark() && m.mentionsRequire() {
		m.notify(c, "the Starlark is left out, so the result also accepts the inputs that require rejects")
	}
	return c
}

func toAcceptance(mode machine.Acceptance) converter {
	return func(m *Model, options ConvertOptions) (*Conversion, error) {
		var made *machine.Machine
		var err error
		switch source := m.Spec.Machine; {
		case source.Accept == mode:
			return m.asItIs(options)
		case mode == machine.EmptyStack:
			made = pdt.ByEmptyStack(source)
		default:
			if made, err = pdt.ByFinalState(source, m.Limits.States); err != nil {
				return nil, err
			}
		}
		c := m.withMachine(m.Spec.Kind, made)
		if options.Steps {
			c.Steps = m.explainAcceptance(c.Spec)
		}
		return c, nil
	}
}

// printingParses makes a conversion print spaced rule numbers, and nothing of the spec's own.
func (m *Model) printingParses(c *Conversion) *Conversion {
	c.Spec.Separator, c.Spec.Prelude, c.Spec.Actions = new(" "), spec.Code{}, nil
	return m.noteLostCode(c)
}

func toParseScheme(scheme func(*grammar.Grammar) *sdts.Scheme) converter {
	return func(m *Model, options ConvertOptions) (*Conversion, error) {
		c := m.printingParses(m.withScheme(spec.SDTS, scheme(m.Spec.Grammar)))
		if options.Steps {
			c.Steps = m.explainRules(c.Spec, nil, "Each rule writes its own number, and the parses of its nonterminals.")
		}
		return c, nil
	}
}

func toParser(scheme func(*grammar.Grammar) *sdts.Scheme, parser func(*sdts.Scheme) *machine.Machine) converter {
	return func(m *Model, options ConvertOptions) (*Conversion, error) {
		plain, ruleOf, err := pdt.WithoutPrecedence(scheme(m.Spec.Grammar), m.Limits.States)
		if err != nil {
			return nil, err
		}
		c := m.printingParses(m.withMachine(spec.PDT, parser(plain)))
		if options.Steps {
			c.Steps = m.explainMoves(c.Spec, ruleOf)
		}
		return c, nil
	}
}
