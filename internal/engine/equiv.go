package engine

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/equiv"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/lists"
	"example.com/workbench/spec"
)

// DefaultTimeout is how long a comparison may take unless more is allowed.
const DefaultTimeout = 5 * time.Second

// fullEffort sizes the budgets so that a pair that stays unknown takes about a second.
const fullEffort = 32

// EquivOptions say how far a comparison goes.
type EquivOptions struct {
	// MaxLength, if not nil, has every input up to that many symbols compared,
	// and no more. Otherwise that search goes as far as a fixed amount of work takes it.
	MaxLength *int
	Timeout   time.Duration // 0 for DefaultTimeout
}

func (o EquivOptions) timeout() time.Duration { return cmp.Or(o.Timeout, DefaultTimeout) }

func (o EquivOptions) validate() error {
	if o.MaxLength != nil && *o.MaxLength < 0 || o.Timeout < 0 {
		return fmt.Errorf("--max-length and --timeout cannot be negative")
	}
	return nil
}

// A Comparison is the answer to whether two specs mean the same.
type Comparison struct {
	Verdict equiv.Verdict
	Method  string // the name of the proof; search if there is none
	Reason  string // a sentence: why the proof holds, what differs, or what was compared

	// Of a difference: the input, whether none is shorter, and what each side makes of it.
	Input       string
	Shortest    bool
	Left, Right Result

	// CheckedLength is the length up to which every input was compared in full and agreed, or -1.
	CheckedLength int
	// cutShort says that the time or another limit ended it, so more effort would not help.
	cutShort bool
}

// MarshalJSON writes null for what does not apply to the verdict.
func (c *Comparison) MarshalJSON() ([]byte, error) {
	line := struct {
		Verdict       equiv.Verdict `json:"verdict"`
		Method        string        `json:"method"`
		Input         *string       `json:"input"`
		Shortest      bool          `json:"shortest"`
		Left          []string      `json:"left"`
		Right         []string      `json:"right"`
		CheckedLength *int          `json:"checked_length"`
		Reason        string        `json:"reason"`
	}{c.Verdict, c.Method, nil, c.Shortest, append([]string{}, c.Left.Outputs...), append([]string{}, c.Right.Outputs...), nil, c.Reason}
	if c.Verdict == equiv.Different {
		line.Input = &c.Input
	}
	if c.Verdict != equiv.Equivalent {
		line.CheckedLength = &c.CheckedLength
	}
	var b strings.Builder
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(line)
	return []byte(b.String()), err
}

// Equiv compares two specs. A limit is no error: it leaves the verdict unknown.
func Equiv(a, b *Model, options EquivOptions) (*Comparison, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	return newReferee(a, b).compare(options, fullEffort, time.Now().Add(options.timeout()))
}

// compare keeps to the timeout even where one step, such as a long run, does not
// look at the clock: that step is left to end by itself, and the latest result stands.
func (r *referee) compare(options EquivOptions, effort int, deadline time.Time) (*Comparison, error) {
	ctx, cancel := context.WithDeadline(context.Background(), deadline)
	defer cancel()
	var latest atomic.Pointer[Comparison]
	latest.Store(r.comparison(equiv.Result{Verdict: equiv.Unknown, Checked: -1, Sampled: -1}))
	done := make(chan error, 1)
	go func() {
		done <- r.search(ctx, equiv.Options{
			InputsOnly: r.inputsOnly, MaxLength: options.MaxLength, Effort: effort, MaxStates: r.models[0].Limits.States,
			Progress: func(result equiv.Result) { latest.Store(r.comparison(result)) },
		})
	}()
	var err error
	select {
	case err = <-done:
	case <-ctx.Done():
	}
	c := *latest.Load()
	if err == nil && ctx.Err() != nil {
		err = &limit.Error{Message: fmt.Sprintf("the time of %v ran out", options.timeout()), Flag: "--timeout"}
	}
	if err != nil && !limit.Reached(err) {
		return nil, err
	}
	if c.cutShort = c.cutShort || err != nil; err != nil && c.Verdict == equiv.Unknown {
		c.Reason += "; " + firstLine(err.Error())
	}
	return &c, nil
}

func (r *referee) search(ctx context.Context, options equiv.Options) error {
	var sides [2]equiv.Side
	for i, m := range r.models {
		var err error
		if sides[i], err = m.side(); err != nil {
			return err
		}
		sides[i].HasCode = sides[i].HasCode || r.mustTranslate // no proof about inputs would count
	}
	result, err := equiv.Compare(ctx, sides[0], sides[1], r.judge, options)
	options.Progress(result)
	return cmp.Or(err, r.unfit)
}

// side returns the rules or moves that say what the spec does.
func (m *Model) side() (side equiv.Side, err error) {
	if m.Spec.Kind == spec.Regex {
		if m, err = m.withParser(); err != nil {
			return side, err
		}
	}
	side = equiv.Side{Scheme: m.Spec.Scheme(), Skip: m.Spec.Skip, HasCode: m.Spec.HasStarlark()}
	switch {
	case m.Spec.Kind == spec.Lexer:
		side.Machine = lexerMachine(m.Spec.Input)
	case m.Spec.Machine != nil:
		side.Machine, _ = m.disjoint()
	}
	side.Lexicon, err = m.lexicon()
	return side, err
}

// lexerMachine returns the transducer that writes each token's name and text.
func lexerMachine(tokens alphabet.Alphabet) *machine.Machine {
	m := &machine.Machine{States: []string{"S"}, Final: []bool{true}, Input: tokens}
	for i, t := range tokens {
		m.Moves = append(m.Moves, machine.Move{Read: []int32{int32(i)}, Output: alphabet.Output{alphabet.Text(t.Name + ":"), alphabet.Echo(t, 0)}})
	}
	return m
}

// comparison puts a result into words.
func (r *referee) comparison(result equiv.Result) *Comparison {
	c := &Comparison{Verdict: result.Verdict, Method: "search", CheckedLength: result.Checked}
	switch result.Verdict {
	case equiv.Equivalent:
		c.Method = strings.Join(slices.Compact(lists.Map(result.Methods, func(m equiv.Method) string { return m.Name })), " and ")
		c.Reason = result.Methods[0].Explanation
		if len(result.Methods) > 1 {
			c.Reason = c.Reason + "; conversely, " + result.Methods[1].Explanation
		}
		if r.models[0].Spec.Kind.IsAcceptor() != r.models[1].Spec.Kind.IsAcceptor() {
			c.Reason += " (one only accepts, so outputs were not compared)"
		}
	case equiv.Different:
		shown := r.witnesses[result.Witness]
		c.Input, c.Shortest, c.Left, c.Right = result.Witness, result.Shortest, shown[0], shown[1]
		c.Reason = fmt.Sprintf("the first %s, and the second %s", r.models[0].Describe(c.Left), r.models[1].Describe(c.Right))
	default:
		c.Reason, c.cutShort = r.extent(result), r.stuck != nil
	}
	return c
}

// extent says how far two specs are known to agree.
func (r *referee) extent(result equiv.Result) string {
	clauses := []string{"no input was compared in full"}
	if result.Checked == 0 {
		clauses[0] = "they agree on the empty input"
	} else if result.Checked > 0 {
		clauses[0] = "they agree on every input of up to " + symbolCount(result.Checked)
	}
	if result.Sampled > result.Checked {
		clauses = append(clauses, fmt.Sprintf("up to %s they agree on the texts and outputs that were tried", symbolCount(result.Sampled)))
	}
	if r.stuck != nil {
		result.Obstacle = r.stuck.Error()
	}
	return strings.Join(append(clauses, cmp.Or(result.Obstacle, "no proof was found")), "; ")
}

func symbolCount(n int) string {
	if n == 1 {
		return "1 symbol"
	}
	return fmt.Sprint(n, " symbols")
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

// Describe says in a few words what the spec made of an input: accepts, rejects, gives "x", fails.
func (m *Model) Describe(result Result) string {
	const mostShown, longest = 5, 200
	switch {
	case IsRejection(result.Err):
		return "rejects it"
	case result.Err != nil:
		return "fails: " + shorten(firstLine(result.Err.Error()), longest)
	case m.Spec.Kind.IsAcceptor():
		return "accepts it"
	}
	shown := lists.Map(result.Outputs[:min(len(result.Outputs), mostShown)], func(output string) string { return shorten(output, longest) })
	if len(result.Outputs) == 1 && !result.Truncated {
		return fmt.Sprintf("gives %q", shown[0])
	}
	return "gives " + quoteAll(shown, result.Truncated || len(shown) < len(result.Outputs))
}
