package script

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"

	"go.starlark.net/starlark"

	"example.com/workbench/formal/parse"
	"example.com/workbench/internal/engine"
)

func parseMethods() []member {
	params := methodParams(need("input", aString))
	return []member{
		method("parse", "the smallest parse, or None if the input is rejected", parseInput, params...),
		method("count", `the number of parses: 0, an int, or float("inf")`, countParses, params...),
		method("phrases", "a table of the phrases, simple phrases and handle of a sentential form", phrases, params...),
	}
}

// A parseValue is one parse of an input.
type parseValue struct {
	model  *engine.Model
	method engine.Method
	all    *engine.Parses
	tree   *parse.Tree
	listed bool       // by all, so its attributes are not run's
	shown  *shownTree // made when first asked for
}

func (p *parseValue) String() string {
	return fmt.Sprintf("parse(left = %v, right = %v)", p.left(), p.right())
}

func (p *parseValue) left() starlark.Value  { return intList(p.model.RuleNumbers(p.tree.Left())) }
func (p *parseValue) right() starlark.Value { return intList(p.model.RuleNumbers(p.tree.Right())) }

func parseInput(c *call) (starlark.Value, error) {
	parses, err := c.model().Parse(arg[string](c, "input"), c.method())
	if err != nil {
		return starlark.None, unlessRejected(err)
	}
	return c.session.object("parse", &parseValue{model: c.model(), method: c.method(), all: parses, tree: parses.First()}), nil
}

func countParses(c *call) (starlark.Value, error) {
	count, err := c.model().Count(arg[string](c, "input"), c.method())
	if err != nil {
		return starlark.MakeInt(0), unlessRejected(err)
	}
	return countValue(count), nil
}

func countValue(count *big.Int) starlark.Value {
	if count == nil {
		return starlark.Float(math.Inf(1))
	}
	return starlark.MakeBigInt(count)
}

func phrases(c *call) (starlark.Value, error) {
	t, err := c.model().Phrases(arg[string](c, "input"), c.method())
	if err != nil {
		return starlark.None, unlessRejected(err)
	}
	return c.session.newTable(t), nil
}

func parseMembers() []member {
	return []member{
		attribute("left", "the left parse, as rule numbers", (*parseValue).left),
		attribute("right", "the right parse", (*parseValue).right),
		attribute("ambiguous", "whether the input has other parses", func(p *parseValue) starlark.Value { return starlark.Bool(p.all.Ambiguous()) }),
		{name: "count", doc: "the number of the input's parses", evaluate: func(c *call) (starlark.Value, error) {
			count, err := c.self.(*parseValue).all.Count()
			return countValue(count), err
		}},
		{name: "tree", doc: "the root of the parse tree", evaluate: func(c *call) (starlark.Value, error) {
			shown, err := c.self.(*parseValue).show()
			if err != nil {
				return nil, err
			}
			return shown.root().value(c.session), nil
		}},
		method("all", "the input's parses, smallest first, up to max (100)", allParses, may("max", atLeast(1))),
		method("derivation", "a table of the left or right derivation", derivation, may("side", aWord)),
		method("render", "the tree as lines of text", renderTree),
	}
}

// show returns the tree with what its nodes need. As with parse --tree, that of an sdd or sdt is the one behind run's output.
func (p *parseValue) show() (*shownTree, error) {
	if p.shown != nil {
		return p.shown, nil
	}
	var annotation *engine.Annotation
	tree := p.tree
	if p.model.Spec.Kind.IsAttributed() && !p.listed {
		var err error
		if annotation, err = p.model.Annotate(string(p.all.Text), p.method); err != nil {
			return nil, placedIn(string(p.all.Text), err)
		}
		tree = annotation.Tree
	}
	p.shown = newShownTree(tree, p.all, annotation)
	return p.shown, nil
}

func allParses(c *call) (starlark.Value, error) {
	p, most := c.self.(*parseValue), argOr(c, "max", engine.DefaultMax)
	var list []starlark.Value
	for tree := range p.all.Trees() {
		if len(list) == most {
			c.session.warnHere(fmt.Sprintf("an input has more parses than these %d; raise max, or see count", most))
			break
		}
		if err := c.session.spend(); err != nil {
			return nil, err
		}
		other := *p
		other.tree, other.listed, other.shown = tree, p.all.Ambiguous(), nil
		list = append(list, c.session.object("parse", &other))
	}
	return starlark.NewList(list), nil
}

func derivation(c *call) (starlark.Value, error) {
	p, side := c.self.(*parseValue), argOr(c, "side", "left")
	if side != "left" && side != "right" {
		return nil, errors.New(`side must be "left" or "right"`)
	}
	t, err := p.model.Derivation(p.all, p.tree, side == "right")
	return c.session.newTable(t), err
}

func renderTree(c *call) (starlark.Value, error) {
	p := c.self.(*parseValue)
	shown, err := p.show()
	if err != nil {
		return nil, err
	}
	var note func(parse.NodeID) string
	if shown.annotation != nil {
		note = shown.annotation.Label
	}
	text, err := p.model.TreeText(p.all, shown.Tree, note)
	return starlark.String(strings.TrimSuffix(text, "\n")), err
}
