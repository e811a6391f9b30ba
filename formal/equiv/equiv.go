// Package equiv compares two translations. That is undecidable in general, so
// it tries a few methods of proof, a file for each, and searches for an input
// that tells the two apart. It never runs a translation itself: every input is
// put to a judge, so a witness is one on which the two really differ.
//
// All work is counted against budgets, never against the clock, so the result
// is the same every time unless the context ends first.
package equiv

import (
	"context"

	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/machine"
	"example.com/workbench/formal/sdts"
)

// A Side is one of the two translations: a scheme, or a machine with disjoint classes.
type Side struct {
	Scheme  *sdts.Scheme
	Machine *machine.Machine
	Skip    *string      // as lex.New takes it
	Lexicon *lex.Lexicon // of its terminals and Skip
	// HasCode says that results depend on actions. Then nothing can be proved,
	// and the rules or moves only say which inputs are worth trying.
	HasCode bool
}

// A Ruling is what a judge makes of one input.
type Ruling uint8

// The rulings.
const (
	Agree  Ruling = iota
	Differ        // for certain
	Unsure        // they agree as far as could be seen
	Stuck         // a side reached a limit, and more inputs would fare no better
)

// A Judge runs each side on its text of so many symbols, and says what that cost.
// The texts are the same but for what is skipped, and in a witness just the same.
// It may decline, with Unsure, what would cost more than allowance.
// Costs are in units of about a tenth of a microsecond.
type Judge func(texts [2]string, symbols, allowance int) (ruling Ruling, cost int)

// Options say how far to go.
type Options struct {
	InputsOnly bool // compare what is accepted, and not what is written
	// MaxLength, if not nil, has all inputs up to that length compared whatever it costs, and no further.
	MaxLength *int
	Effort    int // multiplies the budgets; at 1 they come to some hundredths of a second
	MaxStates int
	Progress  func(Result) // if not nil, is told each result that could be given so far
}

// A Verdict is one of the three honest answers.
type Verdict string

// The verdicts.
const (
	Equivalent Verdict = "equivalent"
	Different  Verdict = "different"
	Unknown    Verdict = "unknown"
)

// A Method is a way to prove equivalence, or one side's inclusion in the other.
type Method struct{ Name, Explanation string }

// A Result is the outcome of a comparison. Lengths count input symbols.
type Result struct {
	Verdict Verdict
	Methods []Method // that proved it
	Witness string
	// Shortest says that there is no witness with fewer symbols.
	Shortest bool
	// Checked is the length up to which all inputs agree, or -1. Up to Sampled they
	// were all run, but perhaps with only some of their texts or outputs.
	Checked, Sampled int
	Obstacle         string // what is known to have stood in the way of a proof
}

// Compare compares two translations, until it is done or ctx is.
func Compare(ctx context.Context, a, b Side, judge Judge, options Options) (Result, error) {
	c := &comparison{ctx: ctx, judge: judge, options: options, result: Result{Verdict: Unknown, Checked: -1, Sampled: -1}}
	if err := c.prepare(a, b); err != nil {
		return c.result, err
	}
	defer c.stopEnumerating()
	// Cheap things first, whether they would prove or refute.
	c.run(1, c.tryFiniteMachines, c.tryMatching, c.glance)
	c.run(options.Effort, c.tryRegularSchemes, c.tryEachRule)
	c.run(1, c.tryInclusions, c.tryLongInputs)
	if options.Effort > 1 {
		c.run(options.Effort, c.tryLongInputs, c.tryInclusions)
	}
	c.run(options.Effort, c.tryAllInputs, c.explainFailure)
	if c.result.Verdict == Unknown && c.doubtful != nil {
		c.refute(*c.doubtful)
	}
	if c.result.Verdict == Different && !c.result.Shortest {
		c.shrink()
		c.tryAllInputs()
	}
	return c.result, nil
}

type comparison struct {
	ctx     context.Context
	judge   Judge
	options Options
	result  Result

	sides   [2]*side
	effort  int        // of the current stage
	proofs  [2]*Method // that each side is included in the other
	letters *letters
	size    int // of both sides, by which budgets grow
	// provable is false once it is known that no proof over letters can succeed, or would count.
	provable bool
	// cutAlike says that what a side reads as a string of letters, the other cuts up in the same way.
	cutAlike func() bool

	witness, doubtful *witness
	stuck             bool
	enumeration       *enumeration
}

// run goes through stages until there is a verdict.
func (c *comparison) run(effort int, stages ...func()) {
	c.effort = effort
	for _, stage := range stages {
		if c.result.Verdict == Unknown && c.ctx.Err() == nil {
			stage()
		}
	}
}

func (c *comparison) report() {
	if c.witness != nil {
		c.result.Shortest = c.result.Checked >= len(c.witness.sentence)-1
	}
	if c.options.Progress != nil {
		c.options.Progress(c.result)
	}
}

// proved records a proof that both sides treat every string of letters alike.
func (c *comparison) proved(methods ...Method) {
	if !c.cutAlike() {
		c.provable = false
		c.result.Obstacle = "their rules agree, but a terminal that only one of them has may cut some text differently"
		return
	}
	c.result.Verdict, c.result.Methods, c.result.Obstacle = Equivalent, methods, ""
}

func (c *comparison) refute(w witness) {
	if c.witness == nil || len(w.sentence) < len(c.witness.sentence) {
		c.witness, c.result.Verdict, c.result.Witness, c.result.Obstacle = &w, Different, w.text, ""
		c.result.Checked, c.result.Sampled = min(c.result.Checked, len(w.sentence)-1), min(c.result.Sampled, len(w.sentence)-1)
		c.report()
	}
}
