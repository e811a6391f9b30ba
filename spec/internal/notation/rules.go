package notation

import (
	"slices"
	"strings"

	"example.com/workbench/internal/limit"
)

// An Alternative is one rule, not yet cut into symbols.
type Alternative struct {
	Left          *Word
	Input, Output Side
	Prec          *Word // the name after %prec, if any
	At            int32 // of its left side if it is the first, else of its own start
	HasOutput     bool
	Broken        bool // it has had a fault, and is only here for its left side
}

// Rules finds the alternatives of a sheet.
func (s *Sheet) Rules() []Alternative {
	tokens, lines := s.scan()
	tokens = s.withoutTrailingNumbers(tokens, lines)
	most := len(lines)
	for _, t := range tokens {
		if t.kind != bar {
			continue
		}
		if most++; most > limit.DefaultStates {
			s.Log.Refuse(t.at(), "the rules are past the limit of 5,000,000 alternatives")
			return nil
		}
	}
	r := ruleReader{Sheet: s, alternatives: make([]Alternative, 0, most)}
	for i := 0; i < len(lines) && !s.Log.Full(); {
		first := lines[i]
		whole := first
		for i++; i < len(lines) && s.continues(tokens[whole.from:whole.to], tokens[lines[i].from:lines[i].to], lines[i].indent > first.indent); i++ {
			whole.to, whole.broken = lines[i].to, whole.broken || lines[i].broken
		}
		r.rule(tokens[whole.from:whole.to], whole)
	}
	r.warnOfHabits()
	return r.alternatives
}

// continues reports whether a line belongs to the rule above it.
func (s *Sheet) continues(above, line Side, indented bool) bool {
	switch {
	case len(above) == 0 || len(line) == 0:
		return false
	case line[0].kind == bar || line[0].kind == code:
		return true
	case line.index(arrow) >= 0:
		return false
	}
	return line[0].kind == gives || indented && (s.EBNF || above.last().kind == code && !s.Outputs)
}

type ruleReader struct {
	*Sheet
	alternatives []Alternative
	left         *Word

	habits
}

func (r *ruleReader) rule(rule Side, l line) {
	i := rule.index(arrow)
	switch {
	case i < 0:
		if !l.broken {
			r.noArrow(rule)
		}
		return
	case i == 0 && r.left == nil:
		r.Log.Fault(rule[0].at(), "write a nonterminal before the arrow", "this rule has no left side")
		return
	case i > 0:
		if r.left = r.leftSide(rule[:i]); r.left == nil {
			return
		}
	}
	right := rule[i+1:]
	if j := right.index(arrow); j >= 0 && !l.broken {
		if l.broken = true; !r.joined(rule) {
			r.Log.Fault(right[j].at(), "start each rule on a line of its own; as a symbol, the arrow is written "+Quote(r.typed(right[j:j+1])), "this rule has a second arrow")
		}
	}
	if l.broken {
		r.alternatives = append(r.alternatives, Alternative{Left: r.left, At: rule[0].start, Broken: true})
		return
	}
	r.noteHabits(rule, i, l)
	at := rule[0].start
	for {
		size := r.alternativeSize(right)
		r.alternative(right[:size], at)
		if size == len(right) {
			return
		}
		r.sawBar, at = true, right[size].start
		if right = right[size+1:]; len(right) > 0 && right[0].kind != bar {
			at = right[0].start
		} else if len(right) > 0 && right[0].start == at+1 {
			r.Log.Warn(int(at), "write '||' for the symbol, or | ε | for the empty alternative", "|| is read as two bars with an empty alternative between")
		}
	}
}

// alternativeSize measures up to the next bar that no bracket of EBNF encloses.
func (r *ruleReader) alternativeSize(right Side) int {
	depth := 0
	for i, t := range right {
		switch {
		case t.kind == bar && depth <= 0:
			return i
		case r.EBNF:
			depth += nesting(t)
		}
	}
	return len(right)
}

// nesting is 1 for an opening bracket, and -1 for a closing one.
func nesting(t token) int {
	switch {
	case t.is('(') || t.is('[') || t.is('{'):
		return 1
	case t.is(')') || t.is(']') || t.is('}'):
		return -1
	}
	return 0
}

func (r *ruleReader) noArrow(rule Side) {
	hint := "write a rule as A -> α; a line that adds an alternative to the rule above starts with |"
	switch {
	case rule[0].kind == bar:
		r.Log.Fault(rule[0].at(), "write a left side and an arrow in place of the |", "there is no rule above for this line to continue")
		return
	case len(r.alternatives) == 0 && rule.last().is(':') && len(rule) > 2:
		hint = "leave out a heading such as G[S]:, or put # before it; the first left side is the start symbol"
	case len(rule) > 1 && (rule[1].kind == gives || rule[1].is('=') || rule[1].is(':') || rule[1].is('>') || rule[1].is('-')):
		hint = "write -> after " + r.show(rule[:1])
		rule = rule[1:]
	}
	r.Log.Fault(rule[0].at(), hint, "this line has no arrow")
}

func (r *ruleReader) leftSide(side Side) *Word {
	text := Fold(r.typed(side))
	switch {
	case slices.ContainsFunc(side, func(t token) bool { return t.kind != name && t.kind != punct }):
		r.Log.Fault(side[0].at(), "a left side is one nonterminal, without quotes", "%s cannot be a left side", r.show(side))
	case strings.Contains(text, " ") && !IsBracketed(text):
		if !r.joined(side) {
			r.Log.Fault(side[0].at(), "only context-free rules are taken; a name of several words is written <"+r.show(side)+">", "the left side %s has more than one symbol", r.show(side))
		}
	case strings.Contains(text, ",") && !IsBracketed(text):
		r.Log.Fault(side[0].at(), "a rule is A -> α; for moves such as p, a -> q use the kind fa, fst, pda or pdt", "the left side %s has a comma", r.show(side))
	case IsEpsilon(text):
		r.Log.Fault(side[0].at(), "a left side is one nonterminal", "ε cannot be a left side")
	default:
		return &Word{Text: text, At: side[0].at()}
	}
	return nil
}

// IsBracketed reports whether a name has the form <noun phrase> or [p X q].
func IsBracketed(text string) bool {
	text = strings.TrimRight(text, "'")
	for _, pair := range [][2]string{{"<", ">"}, {"[", "]"}, {"⟨", "⟩"}, {"〈", "〉"}, {"《", "》"}} {
		if len(text) > len(pair[0]+pair[1]) && strings.HasPrefix(text, pair[0]) && strings.HasSuffix(text, pair[1]) {
			return pair[0] == "[" || !strings.Contains(text, "> <")
		}
	}
	return false
}

func (r *ruleReader) alternative(side Side, at int32) {
	a := Alternative{Left: r.left, At: at}
	if i := side.index(precMark); i >= 0 {
		side = r.prec(&a, side, i)
	}
	a.Input = side
	if i := side.index(gives); i >= 0 {
		a.Input, a.Output, a.HasOutput = side[:i], side[i+1:], true
		if j := a.Output.index(gives); !r.Outputs {
			r.Log.Fault(side[i].at(), "for a translation scheme write kind: sdts; as a symbol, it is written '=>'", "rules of this kind have no output side")
			a.Broken = true
		} else if j >= 0 {
			r.Log.Fault(a.Output[j].at(), "put | between alternatives; as a symbol, it is written '=>'", "this alternative has a second =>")
			a.Broken = true
		}
	}
	r.warnOfComment(side)
	if len(a.Input) <= len("...") && isEllipsis(r.typed(a.Input)) {
		r.Log.Warn(int(at), "write the alternatives out, or declare a token, as in tokens: {digit: '[0-9]'}", "the dots are read as a terminal, not as the alternatives that they skip")
	}
	if typed := r.typed(a.Input); looksEmpty(typed) && !r.Spaced {
		r.Log.Warn(a.Input[0].at(), "write ε for the empty string, or "+Quote(typed)+" for the symbol", "%s is read as a terminal, not as the empty string", typed)
	}
	r.alternatives = append(r.alternatives, a)
}

// prec takes %prec and its name out of a side.
func (r *ruleReader) prec(a *Alternative, side Side, i int) Side {
	end := i + 1
	for end < len(side) && (side[end].kind == name || side[end].kind == punct) && (end == i+1 || side[end].start == side[end-1].end) {
		end++
	}
	switch {
	case end > i+1:
		a.Prec = &Word{Text: Fold(r.typed(side[i+1 : end])), At: side[i+1].at()}
	case end < len(side) && side[end].kind == quoted:
		end++
		a.Prec = &Word{Text: unquote(r.typed(side[i+1 : end])), Quoted: true, At: side[i+1].at()}
	default:
		r.Log.Fault(side[i].at(), "write the terminal or name whose precedence the rule takes, as in %prec UMINUS", "%%prec has no name after it")
		a.Broken = true
	}
	for _, t := range side[end:] {
		if t.kind == gives {
			break
		}
		if t.kind != code {
			r.Log.Fault(t.at(), "move %prec and its name to the end of the input side", "a symbol follows %%prec")
			a.Broken = true
			break
		}
	}
	return slices.Concat(side[:i], side[end:])
}
