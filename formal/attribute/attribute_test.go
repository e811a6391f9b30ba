package attribute

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/parse"
	"example.com/workbench/formal/parse/general"
)

// naive runs the earliest equation that is ready, looking through all of them
// each time. It returns its log, and whether it was left with a cycle.
func naive(d *Definition, tree *parse.Tree) (log []string, cyclic bool) {
	type cell struct {
		node  parse.NodeID
		local bool
		index int
	}
	type job struct {
		Equation
		cellOf func(Variable) cell
	}
	l, values, tokens := &logger{modulus: 1000}, map[cell]int{}, tokensOf(tree)
	var jobs []job
	var visit func(node parse.NodeID, rule int, first parse.NodeID)
	visit = func(node parse.NodeID, rule int, first parse.NodeID) {
		cellOf := func(v Variable) cell {
			if v.At <= 0 {
				return cell{node, v.At == Local, v.Index}
			}
			return cell{first + parse.NodeID(v.At-1), false, v.Index}
		}
		for place := range len(d.Right(rule)) + 1 {
			for _, e := range d.Rules[rule].Equations {
				if e.Place == place {
					jobs = append(jobs, job{e, cellOf})
				}
			}
			if id := first + parse.NodeID(place); place == len(d.Right(rule)) {
				break
			} else if child := tree.Nodes[id]; child.Symbol.IsTerminal() {
				values[cell{node: id}] = l.Lexical(tokens[child.Token], "")
			} else {
				visit(id, int(child.Rule), child.First)
			}
		}
	}
	visit(AboveRoot, d.Root(), parse.Root)

	for len(jobs) > 0 {
		awaited := map[cell]bool{}
		for _, j := range jobs {
			for _, v := range j.Defines {
				awaited[j.cellOf(v)] = !d.Sequential
			}
		}
		i := slices.IndexFunc(jobs, func(j job) bool {
			return !slices.ContainsFunc(j.Reads, func(v Variable) bool { return awaited[j.cellOf(v)] })
		})
		if i < 0 {
			return l.log, true
		}
		j := jobs[i]
		reads, defines := make([]int, len(j.Reads)), make([]int, len(j.Defines))
		for k, v := range j.Reads {
			reads[k] = values[j.cellOf(v)]
		}
		if j.Copy {
			defines = reads
		} else {
			_ = l.Run(j.Action, reads, defines)
		}
		for k, v := range j.Defines {
			values[j.cellOf(v)] = defines[k]
		}
		jobs = slices.Delete(jobs, i, i+1)
	}
	return l.log, false
}

// onStack makes the moves of a bottom-up parse of a tree, whether or not an LR parser could find them.
func onStack(m *Marking, s Semantics[int], tree *parse.Tree) error {
	stack, tokens := NewStack(m, s), tokensOf(tree)
	errs := []error{stack.Start()}
	for v := range tree.Walk() {
		node := tree.Nodes[v.Node]
		if node.Symbol.IsTerminal() {
			stack.Shift(tokens[node.Token])
			continue
		}
		for i, r := range m.Reductions {
			if r.Rule == int(node.Rule) && r.Place == v.Done && (i > 0 || !m.Grammar.Augmented) {
				errs = append(errs, stack.Reduce(int32(i)))
			}
		}
	}
	errs = append(errs, stack.Accept())
	if slices.ContainsFunc(stack.values.top[len(stack.values.top):cap(stack.values.top)], func(v int) bool { return v != 0 }) {
		l := s.(*logger)
		l.log = append(l.log, "a popped value is kept")
	}
	return errors.Join(errs...)
}

func TestMethodsAgreeWithNaiveEvaluation(t *testing.T) {
	ran := map[string]int{}
	for seed := range uint64(1500) {
		d := randomDefinition(rand.New(rand.NewPCG(seed, 1)), shape(seed%3))
		methods := map[string]func(Semantics[int], *parse.Tree) error{
			"graph": func(s Semantics[int], tree *parse.Tree) error {
				return NewDecoration(d, s, tree, tokensOf(tree)).Graph()
			},
			"walk": func(s Semantics[int], tree *parse.Tree) error {
				return NewDecoration(d, s, tree, tokensOf(tree)).Walk()
			},
			"transient walk": func(s Semantics[int], tree *parse.Tree) error {
				c := NewDecoration(d, s, tree, tokensOf(tree)).Transient()
				err := c.Walk()
				if err == nil && slices.ContainsFunc(c.readers, func(left int32) bool { return left != 0 }) {
					t.Fatalf("seed %d: values are still kept for %v readers", seed, c.readers)
				}
				return err
			},
		}
		if d.NotOnePass() == nil {
			marking := d.Mark()
			methods["stack"] = func(s Semantics[int], tree *parse.Tree) error { return onStack(marking, s, tree) }
			methods["descent"] = func(s Semantics[int], tree *parse.Tree) error {
				descent := NewDescent(d, s)
				descent.Start()
				return descent.Run(tree.Left(), tokensOf(tree))
			}
		} else if shape(seed%3) != anyOperands {
			t.Fatalf("seed %d: reads only from the left, yet has the obstacle %v", seed, d.NotOnePass())
		}
		for _, left := range trees(d.Grammar, d.Grammar.Start, 3, 3) {
			tree := parse.FromLeft(d.Grammar, left)
			want, cyclic := naive(d, tree)
			for name, evaluate := range methods {
				l := &logger{modulus: 1000}
				if _, isCycle := errors.AsType[*Cycle](evaluate(l, tree)); isCycle != cyclic || !slices.Equal(l.log, want) {
					t.Fatalf("seed %d, %s on %v: got %v (cycle: %v), want %v (%v)", seed, name, left, l.log, isCycle, want, cyclic)
				}
				ran[name]++
			}
		}
	}
	if ran["stack"] < 1000 || ran["walk"]-ran["stack"] < 100 {
		t.Errorf("too few cases: %v", ran)
	}
}

func TestCircularAgreesWithTryingTrees(t *testing.T) {
	verdicts := map[bool]int{}
	for seed := range uint64(1200) {
		d := randomDefinition(rand.New(rand.NewPCG(seed, 2)), anyOperands)
		witness, err := d.Circular(1_000_000)
		if err != nil {
			t.Fatal(err)
		}
		if d.NotOnePass() == nil {
			continue
		}
		if verdicts[witness != nil]++; witness != nil {
			if _, cyclic := naive(d, witness.Tree); !cyclic || witness.Cycle == nil {
				t.Fatalf("seed %d: the witness %v has no cycle", seed, witness.Tree.Left())
			}
			continue
		}
		for _, left := range trees(d.Grammar, d.Grammar.Start, 4, 12) {
			if _, cycle := d.layoutOf(parse.FromLeft(d.Grammar, left)).sort(); cycle != nil {
				t.Fatalf("seed %d: said not to be circular, but %v is", seed, left)
			}
		}
	}
	if verdicts[true] < 50 || verdicts[false] < 50 {
		t.Errorf("too few cases: %v", verdicts)
	}
}

func (l *logger) Fingerprint(dst []byte, v int) []byte { return fmt.Append(dst, v, ",") }
func (l *logger) Resume(uint64)                        { l.log = nil }
func (l *logger) Spend(uint64) error                   { return nil }
func (l *logger) Suspend() (uint64, string)            { return 0, strings.Join(l.log, "") }

func TestSiftingLosesNoResult(t *testing.T) {
	spared, endless := 0, 0
	for seed := range uint64(1500) {
		d := randomDefinition(rand.New(rand.NewPCG(seed, 3)), leftOperands+shape(seed%2))
		some := trees(d.Grammar, d.Grammar.Start, 3, 2)
		if len(some) == 0 {
			continue
		}
		tokens := tokensOf(parse.FromLeft(d.Grammar, some[len(some)-1]))
		forest := forestOf(t, d.Grammar, tokens)
		count, _ := forest.Count()
		if count != nil && count.BitLen() > 7 {
			continue
		}
		results := func(parses [][]int32) []string {
			set := map[string]bool{}
			for _, left := range parses {
				l := &logger{modulus: 2, picky: true}
				if NewDecoration(d, l, parse.FromLeft(d.Grammar, left), tokens).Walk() == nil {
					set[strings.Join(l.log, "")] = true
				}
			}
			return slices.Sorted(maps.Keys(set))
		}
		var all [][]int32
		for left := range forest.LeftParses() {
			if all = append(all, slices.Clone(left)); count == nil && len(all) == 20 {
				break
			}
		}
		sifted, complete, err := Sift(d, &logger{modulus: 2, picky: true}, forest, tokens, SiftOptions{Most: 200, Budget: 50_000, Dropped: func(error) {}})
		if err != nil || !complete {
			continue
		}
		got := results(sifted)
		for _, want := range results(all) {
			if !slices.Contains(got, want) {
				t.Fatalf("seed %d: got %v, which lacks %v", seed, got, want)
			}
		}
		if count == nil {
			endless++
		}
		spared += len(all) - len(sifted)
	}
	if spared < 500 || endless < 20 {
		t.Errorf("sifting spared only %d trees, and finished only %d endless forests", spared, endless)
	}
}

func forestOf(t *testing.T, g *grammar.Grammar, tokens []lex.Token) *parse.Forest {
	t.Helper()
	var input []grammar.Symbol
	for _, token := range tokens {
		input = append(input, grammar.Symbol(token.Terminal))
	}
	forest, err := general.New(g, nil).NewChart().Parse(input)
	if err != nil {
		t.Fatal(err)
	}
	return forest
}
