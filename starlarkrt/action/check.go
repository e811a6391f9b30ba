package action

// Faults that no input is needed to find: an attribute that is never defined,
// defined twice, or, in an sdt, read before it exists.

import (
	"fmt"
	"slices"

	"go.starlark.net/syntax"

	"example.com/workbench/formal/attribute"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/suggest"
	"example.com/workbench/spec"
)

// A key is an attribute of a symbol.
type key struct {
	symbol grammar.Symbol
	index  int
}

// A use is a mention of an attribute in a rule.
type use struct {
	rule int
	*mention
}

type checker struct {
	*definer
	// The first use of each attribute: where its symbol is on the left, and where it is on the right.
	definedWithin, definedAbove, readWithin, readAbove map[key]use

	useful []bool // by rule
}

func (d *definer) check() {
	c := checker{d, map[key]use{}, map[key]use{}, map[key]use{}, map[key]use{}, append(d.spec.Grammar.UsefulRules(), true)}
	for _, s := range d.scopes {
		for _, statement := range s.statements {
			c.note(s.rule, statement, statement.assigns, c.definedWithin, c.definedAbove)
			c.note(s.rule, statement, statement.reads, c.readWithin, c.readAbove)
		}
	}
	faults := len(c.faults)
	for _, s := range d.scopes {
		c.checkRule(s)
	}
	for rule, useful := range c.useful {
		if useful && !c.misnamed && len(c.faults) == faults {
			c.warnOfGaps(rule)
		}
	}
}

func (c *checker) keyOf(rule int, v attribute.Variable) key {
	return key{c.definition.Symbol(rule, v.At), v.Index}
}

func (c *checker) note(rule int, s *Statement, names []string, within, above map[key]use) {
	for _, m := range attributesAmong(s, names) {
		uses := above
		if m.variable.At == 0 {
			uses = within
		}
		if _, known := uses[c.keyOf(rule, m.variable)]; !known {
			uses[c.keyOf(rule, m.variable)] = use{rule, m}
		}
	}
}

func attributesAmong(s *Statement, names []string) (mentions []*mention) {
	for _, name := range names {
		if m := s.first(name); m.variable.At != attribute.Local {
			mentions = append(mentions, m)
		}
	}
	return mentions
}

func (c *checker) line(at syntax.Position) int { return c.locate(at).Line }

func (c *checker) checkRule(s *scope) {
	defined := map[attribute.Variable]*mention{}
	for _, statement := range s.statements {
		if c.draft.Sequential {
			c.checkReads(s.rule, statement, defined)
		}
		for _, m := range attributesAmong(statement, statement.assigns) {
			c.checkAssignment(s.rule, statement, m, defined[m.variable])
			defined[m.variable] = m
		}
	}
	for i := 0; !c.draft.Sequential && i < len(s.statements); i++ {
		c.checkReads(s.rule, s.statements[i], defined)
	}
}

func (c *checker) checkAssignment(rule int, s *Statement, m, earlier *mention) {
	a, k := c.definition.Attribute(rule, m.variable), c.keyOf(rule, m.variable)
	reader, isReadWithin := c.readWithin[k]
	switch {
	case c.misnamed:
	case c.draft.Sequential:
		if at := m.variable.At; at > 0 && s.place >= at && earlier == nil && isReadWithin && !a.Synthesized {
			occurrence := c.Occurrence(rule, at)
			c.fault(m.at, "move the assignment into an action just before "+occurrence,
				"%s is assigned after %s has been parsed, too late for %s, which reads %s on line %d",
				m.name, occurrence, ruleName(c.spec, reader.rule), reader.name, c.line(reader.at))
		}
	case earlier != nil:
		c.fault(m.at, "keep one equation, join the two with if and else, or make the spec an sdt, which may assign again",
			"%s is defined twice in %s", m.name, ruleName(c.spec, rule))
	case a.Inherited && a.Synthesized && c.definedAbove[k].mention == m:
		other := c.definedWithin[k]
		c.fault(m.at, "use two attributes, one to pass the value down and one to bring it up",
			"%s is defined twice: here as an inherited attribute, and as a synthesized one in %s", m.name, ruleName(c.spec, other.rule))
	}
}

// checkReads is given the variables that the rule defines: in an sdt, so far.
func (c *checker) checkReads(rule int, s *Statement, defined map[attribute.Variable]*mention) {
	for _, m := range attributesAmong(s, s.reads) {
		v := m.variable
		a, k := c.definition.Attribute(rule, v), c.keyOf(rule, v)
		_, isDefinedAbove := c.definedAbove[k]
		fromBelow := a.Synthesized || a.Lexical
		switch occurrence := c.Occurrence(rule, v.At); {
		case c.misnamed && !k.symbol.IsTerminal():
		case defined[v] != nil || isCompound(s) && slices.Contains(s.assigns, m.name):
		case !c.useful[rule] && (v.At == 0 || !isDefinedAbove && !fromBelow): // no tree has the rule, so what it needs may be missing
		case !fromBelow && !isDefinedAbove:
			c.fault(m.at, c.hintForAttribute(k, a.Name), "%s is read but never defined", m.name)
		case v.At > 0 && fromBelow:
			if c.draft.Sequential && s.place < v.At {
				c.fault(m.at, "move the action after "+occurrence, "%s is read before it exists: %s has not been parsed yet", m.name, occurrence)
			}
		case v.At == 0 && (a.Inherited || !a.Synthesized): // if it is assigned too late, that is the fault
		case c.defines(rule, v):
			c.fault(m.at, "move this statement after the one that assigns it", "%s is read before it is assigned", m.name)
		default:
			c.fault(m.at, "add an equation for it to this rule", "%s is read, but %s does not define it", m.name, c.Where(rule, nil))
		}
	}
}

func (c *checker) defines(rule int, v attribute.Variable) bool {
	return slices.ContainsFunc(c.definition.Rules[rule].Equations, func(e attribute.Equation) bool { return slices.Contains(e.Defines, v) })
}

func (c *checker) hintForAttribute(k key, name string) string {
	if k.symbol.IsTerminal() {
		return hintForToken(name)
	}
	var defined []string
	for _, a := range c.definition.Attributes(k.symbol) {
		if a.Inherited || a.Synthesized {
			defined = append(defined, a.Name)
		}
	}
	symbol := c.spec.Grammar.Name(k.symbol)
	if nearest, ok := suggest.Nearest(name, defined); ok && len(name) > 1 {
		return "did you mean ." + nearest + "?"
	}
	if _, isReadWithin := c.readWithin[k]; !isReadWithin {
		return "define it in each rule for " + symbol
	} else if k.symbol == c.spec.Grammar.Start {
		return "set it in initial, and in each rule that has " + symbol + " on its right side"
	}
	return "define it in each rule that has " + symbol + " on its right side"
}

// warnOfGaps warns where a rule leaves unset what another reads. Only a tree that has both fails.
func (c *checker) warnOfGaps(rule int) {
	for at := range len(c.definition.Right(rule)) + 1 {
		for index, a := range c.definition.AttributesAt(rule, at) {
			v := attribute.Variable{At: at, Index: index}
			readers, isOurs := c.readWithin, a.Inherited && !a.Synthesized
			if at == 0 {
				readers, isOurs = c.readAbove, a.Synthesized && !a.Inherited
			}
			reader, isRead := readers[c.keyOf(rule, v)]
			if !isOurs || !isRead || c.defines(rule, v) || len(c.warnings) == maxFaults {
				continue
			}
			place := c.spec.Places.Rule(rule)
			if rule == c.definition.Root() {
				place = c.locate(reader.at)
			}
			message := fmt.Sprintf("%s does not define %s, which line %d reads", c.Where(rule, nil), c.Name(rule, v), c.line(reader.at))
			c.warnings = append(c.warnings, c.spec.Source.Diagnose(spec.Warning, place, message, "an input fails if that value is needed"))
		}
	}
}
