package attribute

// Knuth's exact test for circularity.
//
// What a subtree shows to the rule above it is a summary: which attributes of
// its root depend on which others. A nonterminal has finitely many summaries, and
// the test finds them all, from the leaves up, by trying each rule with each
// choice of summaries for its children. That is exponential at worst, as any
// exact test must be. So the test is first run with each nonterminal's summaries
// merged into one, which is polynomial and clears nearly all definitions.

import (
	"fmt"
	"math/big"
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse"
	"example.com/workbench/internal/graph"
	"example.com/workbench/internal/limit"
)

// maxWitness bounds the rules in a tree that shows a cycle, since the smallest may be exponential.
const maxWitness = 10_000

// A Witness is a tree that has a cycle. Both are nil if it is too large to build.
type Witness struct {
	Tree  *parse.Tree
	Cycle *Cycle
}

// Circular returns a tree with a cycle, or nil if no tree has one. It gives
// up with an error after building dependency graphs of maxVertices vertices in all.
func (d *Definition) Circular(maxVertices int) (*Witness, error) {
	if d.NotOnePass() == nil {
		return nil, nil
	}
	var found *subtree
	for _, merge := range []bool{true, false} {
		t := knuth{Definition: d, merge: merge, budget: maxVertices, summaries: make([][]*subtree, len(d.Nonterminals))}
		if found = t.search(); t.budget < 0 {
			return nil, &limit.Error{Message: fmt.Sprintf("the graphs of the circularity test have more than %d vertices", maxVertices), Flag: "--max-states"}
		}
		if found == nil {
			return nil, nil
		}
	}
	left, ok := d.complete(found)
	if !ok {
		return &Witness{}, nil
	}
	tree := parse.FromLeft(d.Grammar, left)
	_, cycle := d.layoutOf(tree).sort()
	return &Witness{tree, cycle}, nil
}

// A subtree is a rule with a subtree for each nonterminal on its right, and their summary.
type subtree struct {
	rule     int
	children []*subtree // by symbol; nil for a terminal, or where any will do
	summary  big.Int    // bit i*n+j: of the n attributes, j depends on i
	round    int        // in which it was found
}

type knuth struct {
	*Definition
	merge     bool
	budget    int
	summaries [][]*subtree // by nonterminal; none is contained in another
	round     int
	grown     bool
}

// search returns a subtree with a cycle at its top rule, if there is one.
func (k *knuth) search() *subtree {
	useful := append(k.Grammar.UsefulRules(), true)
	for k.grown = true; k.grown && k.budget >= 0; k.round++ {
		k.grown = false
		for r := range slices.Backward(k.Rules) { // grammars are written from the top down
			if !useful[r] {
				continue
			}
			if found := k.combine(r); found != nil {
				return found
			}
		}
	}
	return nil
}

// combine tries a rule with each choice of subtrees that it has not met.
func (k *knuth) combine(r int) *subtree {
	right := k.Right(r)
	choices := make([][]*subtree, len(right))
	for i, s := range right {
		if choices[i] = []*subtree{nil}; !s.IsTerminal() {
			choices[i] = slices.Clone(k.summaries[s.Index()])
		}
		if len(choices[i]) == 0 {
			return nil
		}
	}
	for picks, more := make([]int, len(right)), true; more && k.budget >= 0; more = advance(picks, choices) {
		t, isNew := &subtree{rule: r, children: make([]*subtree, len(right)), round: k.round}, k.round == 0
		for i, pick := range picks {
			t.children[i] = choices[i][pick]
			isNew = isNew || t.children[i] != nil && t.children[i].round >= k.round-1
		}
		if k.budget--; !isNew {
			continue
		}
		if cyclic := k.summarise(t); cyclic {
			return t
		}
		if r != k.Root() {
			k.add(t)
		}
	}
	return nil
}

// advance counts through the choices like an odometer, and returns false after the last.
func advance(picks []int, choices [][]*subtree) bool {
	for i := range picks {
		if picks[i]++; picks[i] < len(choices[i]) {
			return true
		}
		picks[i] = 0
	}
	return false
}

// summarise joins the rule's dependencies with its children's summaries.
func (k *knuth) summarise(t *subtree) (cyclic bool) {
	rule := &k.Rules[t.rule]
	k.budget -= rule.frameSize()
	operands := make([][]int32, rule.frameSize())
	for _, e := range rule.Equations {
		for _, result := range e.Defines {
			for _, v := range e.Reads {
				operands[rule.slot(result)] = append(operands[rule.slot(result)], int32(rule.slot(v)))
			}
		}
	}
	for i, child := range t.children {
		start, n := rule.starts[i+1], rule.starts[i+2]-rule.starts[i+1]
		for bit := 0; child != nil && bit < child.summary.BitLen(); bit++ {
			if child.summary.Bit(bit) == 1 {
				operands[start+bit%n] = append(operands[start+bit%n], int32(start+bit/n))
			}
		}
	}

	n := rule.starts[1]
	needs := make([]big.Int, len(operands)) // by slot: the left side's attributes that it depends on
	for component := range graph.Components(len(operands), func(dst []int32, v int32) []int32 { return append(dst, operands[v]...) }) {
		slot := component[0]
		if len(component) > 1 || slices.Contains(operands[slot], slot) {
			return true
		}
		for _, operand := range operands[slot] {
			needs[slot].Or(&needs[slot], &needs[operand])
			if int(operand) < n && k.AttributesAt(t.rule, 0)[operand].Inherited {
				needs[slot].SetBit(&needs[slot], int(operand), 1)
			}
		}
	}
	for j := range n {
		for i := range needs[j].BitLen() {
			t.summary.SetBit(&t.summary, i*n+j, needs[j].Bit(i))
		}
	}
	return false
}

// add keeps a subtree unless another has all its dependencies, and so can close any cycle that it can.
func (k *knuth) add(t *subtree) {
	known := &k.summaries[k.Symbol(t.rule, 0).Index()]
	var rest big.Int
	within := func(a, b *subtree) bool { return rest.AndNot(&a.summary, &b.summary).Sign() == 0 }
	k.budget -= len(*known)
	if slices.ContainsFunc(*known, func(old *subtree) bool { return within(t, old) }) {
		return
	}
	if k.merge && len(*known) > 0 {
		t.summary.Or(&t.summary, &(*known)[0].summary)
	}
	*known = append(slices.DeleteFunc(*known, func(old *subtree) bool { return within(old, t) }), t)
	k.grown = true
}

// complete returns the left parse of a whole tree that contains t, unless that is too large.
func (d *Definition) complete(t *subtree) (left []int32, ok bool) {
	// above[A] is a place where A is used, on a shortest way down from the root.
	type place struct{ rule, at int }
	above := map[grammar.Symbol]place{d.Grammar.Start: {d.Root(), 0}}
	useful, rulesOf := d.Grammar.UsefulRules(), d.Grammar.RulesOf()
	for queue := []grammar.Symbol{d.Grammar.Start}; len(queue) > 0; queue = queue[1:] {
		for _, r := range rulesOf[queue[0].Index()] {
			for at, s := range d.Right(r) {
				if _, seen := above[s]; useful[r] && !seen && !s.IsTerminal() {
					above[s], queue = place{r, at}, append(queue, s)
				}
			}
		}
	}
	for t.rule != d.Root() {
		p := above[d.Symbol(t.rule, 0)]
		parent := &subtree{rule: p.rule, children: make([]*subtree, len(d.Right(p.rule)))}
		parent.children[p.at], t = t, parent
	}

	shortest := d.Grammar.Shortest()
	for pending := []*subtree{t.children[0]}; len(pending) > 0; {
		t, pending = pending[len(pending)-1], pending[:len(pending)-1]
		if left = append(left, int32(t.rule)); len(left) > maxWitness {
			return nil, false
		}
		for at, s := range slices.Backward(d.Right(t.rule)) {
			switch {
			case s.IsTerminal():
			case t.children != nil && t.children[at] != nil:
				pending = append(pending, t.children[at])
			default:
				pending = append(pending, &subtree{rule: shortest.Of[s.Index()].Rule})
			}
		}
	}
	return left, true
}
