package action

// The expressions on the output sides of an sdts, fst or pdt.

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"go.starlark.net/syntax"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/lex"
	"example.com/workbench/internal/suggest"
	"example.com/workbench/spec"
)

// compileActions gives each action the function with its own number.
func (c *compiler) compileActions() {
	for number, action := range c.spec.Actions {
		piece := c.addPiece(action.Code)
		params := make([]string, len(action.Params))
		for i, name := range action.Params {
			if params[i] = identifier(name); slices.Contains(params[:i], params[i]) {
				params[i] = fmt.Sprint("$", i)
			}
		}
		expr := c.parseExpression(piece, respell(action.Text))
		if expr != nil {
			c.survey(expr)
			c.checkTokens(expr, params)
		}
		s := c.spec
		where := sync.OnceValue(func() string { return owner(s, number) })
		c.define(function{piece: piece, where: where}, params, []syntax.Stmt{&syntax.ReturnStmt{Result: expr}})
	}
}

// checkTokens reports the misuse of tokens, except where the expression binds names of its own.
func (c *compiler) checkTokens(expr syntax.Expr, tokens []string) {
	syntax.Walk(expr, func(node syntax.Node) bool {
		switch node := node.(type) {
		case *syntax.Comprehension, *syntax.LambdaExpr:
			return false
		case *syntax.BinaryExpr:
			if x, ok := node.X.(*syntax.Ident); ok && slices.Contains(tokens, x.Name) {
				c.checkComparison(node, x)
			}
		case *syntax.DotExpr:
			if x, ok := node.X.(*syntax.Ident); ok && slices.Contains(tokens, x.Name) && !slices.Contains(tokenAttributes(), node.Name.Name) {
				c.fault(node.Name.NamePos, hintForToken(node.Name.Name), "the token %s has no attribute %s", x.Name, node.Name.Name)
			}
		}
		return true
	})
}

// checkComparison reports op == "+", which Starlark would quietly find false.
func (c *compiler) checkComparison(comparison *syntax.BinaryExpr, token *syntax.Ident) {
	other := comparison.Y
	switch comparison.Op {
	case syntax.EQL, syntax.NEQ:
	case syntax.IN, syntax.NOT_IN:
		if elements := targets(other); len(elements) > 0 {
			other = elements[0]
		}
	default:
		return
	}
	if _, isLiteral := other.(*syntax.Literal); isLiteral {
		c.fault(token.NamePos, "compare "+token.Name+".text or "+token.Name+".lexval", "%s is a token, and never equal to a string or number", token.Name)
	}
}

func hintForToken(attribute string) string {
	switch attribute {
	case "lexeme", "name", "string", "place", "op":
		return "the text that a token matched is .text"
	case "value":
		return "a token's value is .lexval, or .val"
	}
	if nearest, ok := suggest.Nearest(attribute, tokenAttributes()); ok {
		return "did you mean ." + nearest + "?"
	}
	return "a token has .text, .lexval, .line and .col"
}

// owner names the first rule or move that has an action.
func owner(s *spec.Spec, action int) string {
	has := func(output alphabet.Output) bool {
		return slices.ContainsFunc(output, func(item alphabet.Item) bool { return item.Kind == alphabet.ActionItem && item.Action == action })
	}
	if rule := slices.IndexFunc(s.Outputs, has); rule >= 0 {
		return ruleName(s, rule)
	}
	if s.Machine != nil {
		for i, move := range s.Machine.Moves {
			if has(move.Output) {
				return fmt.Sprintf("transition %d", i+1)
			}
		}
	}
	return "an action"
}

func ruleName(s *spec.Spec, rule int) string {
	if rule == len(s.Grammar.Rules) {
		return "initial"
	}
	return fmt.Sprintf("rule %d (%s)", s.Grammar.Number(rule), RuleString(s, rule))
}

// RuleString writes a rule without its code, but with the occurrences that the code knows.
func RuleString(s *spec.Spec, rule int) string {
	if rule >= len(s.Code) || len(s.Code[rule].Names) < 2 {
		return s.Grammar.RuleString(rule)
	}
	return s.Code[rule].Names[0] + " -> " + strings.Join(s.Code[rule].Names[1:], " ")
}

// Call runs an action of an output side on its tokens. It appends to dst what
// the action emitted and printed, and then its value, with no separator before
// them. If there was nothing, wrote is false.
func (r *Runner) Call(dst []byte, action int, args []lex.Token) (out []byte, wrote bool, err error) {
	r.args = r.args[:0]
	for _, t := range args {
		r.args = append(r.args, r.input.token(t))
	}
	v, err := r.call(action, r.args)
	if discard, ok := errors.AsType[*Discard](err); ok && len(args) > 0 {
		discard.Offset = int(args[0].Start)
	}
	if err != nil {
		return dst, false, err
	}
	if err := r.emit(v); err != nil {
		return dst, false, r.failure(err, r.program.functions[action])
	}
	out, wrote = append(dst, r.output...), len(r.output) > 0
	r.output, r.midLine = r.output[:0], false
	return out, wrote, nil
}
