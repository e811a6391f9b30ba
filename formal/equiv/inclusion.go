package equiv

// Two translations are equal if each is included in the other. This file says
// which methods are tried for an inclusion, on which forms, and in what order.

import (
	"slices"
	"sync"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/internal/draft"
	"example.com/workbench/formal/parse/lr"
	"example.com/workbench/formal/sdts"
)

// A prover is a method of proving an inclusion, with the function that tries it.
type prover struct {
	Method
	proves func(small, large *side) bool
}

func (c *comparison) deriver(forms []formPair) prover {
	return prover{derivation, func(small, large *side) bool { return c.byDerivation(small, large, forms) }}
}

func (c *comparison) tryInclusions() {
	if !c.provable || !c.haveSchemes() {
		return
	}
	// A hand-made machine follows a scheme more easily than the other way round.
	sides := c.sides
	if sides[0].machine != nil {
		sides[0], sides[1] = sides[1], sides[0]
	}
	var triedInputs [2]bool
	for round, p := range []prover{c.deriver(usualForms), {homomorphisms, c.byHomomorphisms}, {simulation, c.bySimulation}, c.deriver(rareForms)} {
		for i, small := range sides {
			large, proof := sides[1-i], &c.proofs[small.index]
			if *proof == nil && round > 1 && c.proofs[large.index] != nil && !triedInputs[i] {
				*proof, triedInputs[i] = c.byInputs(small, large), true
			}
			if *proof == nil && c.witness == nil && p.proves(small, large) {
				*proof = &p.Method
			}
		}
	}
	if c.proofs[0] != nil && c.proofs[1] != nil {
		c.proved(slices.Compact([]Method{*c.proofs[sides[0].index], *c.proofs[sides[1].index]})...)
	}
}

// byInputs proves that small is included in large, given the converse: it is
// enough that small has one output for each input, and no input that large lacks.
func (c *comparison) byInputs(small, large *side) *Method {
	if c.options.InputsOnly || c.witness != nil || !isUnambiguous(small.tidy()) {
		return nil
	}
	small, large = small.silent(), large.silent()
	for _, p := range []prover{c.deriver(usualForms), {simulation, c.bySimulation}} {
		if c.witness == nil && p.proves(small, large) {
			return &Method{p.Name, "one has a single output for each input, so it is enough that " + p.Name + " shows the other to accept those inputs"}
		}
	}
	return nil
}

func isUnambiguous(s *draft.Scheme) bool {
	const mostStates = 5000
	return slices.ContainsFunc([]lr.Method{lr.LALR, lr.LR1}, func(method lr.Method) bool {
		table, err := lr.Build(s.Grammar(), method, mostStates)
		return err == nil && len(table.Conflicts) == 0
	})
}

func (s *side) silent() *side {
	silent := s.changed(func(d *draft.Scheme) *draft.Scheme { return draft.Of(sdts.Silent(d.Grammar())).WithoutConstants() })
	if s.machine != nil {
		silent.machine = s.machine.Silent()
	}
	return silent
}

// changed returns a side that is known only by what has been made of its scheme, and by no machine.
func (s *side) changed(change func(*draft.Scheme) *draft.Scheme) *side {
	changed, scheme := *s, change(s.scheme())
	changed.scheme, changed.tidy = func() *draft.Scheme { return scheme }, sync.OnceValue(scheme.Tidied)
	changed.machine, changed.forms = nil, nil
	return &changed
}

// eachPair tries a proof on pairs of forms. None gets more than two thirds of what is left of the budget.
func (c *comparison) eachPair(small, large *side, forms []formPair, try func(a, b *draft.Scheme, within *budget) (proved, final bool)) bool {
	total := c.budget(derivationGrant)
	seen := map[[2]int]bool{} // a form that changes anything all but always changes the size
	for _, pair := range forms {
		a, b := small.in(pair.small), large.in(pair.large)
		sizes := [2]int{a.Size(), b.Size()}
		if seen[sizes] {
			continue
		}
		seen[sizes] = true
		share := total.part(total.left * 2 / 3)
		if proved, final := try(a, b, share); proved || final {
			return proved
		}
		if !total.takeBack(share) {
			break
		}
	}
	return false
}

func (c *comparison) byDerivation(small, large *side, forms []formPair) bool {
	return c.eachPair(small, large, forms, func(a, b *draft.Scheme, within *budget) (proved, final bool) {
		_, proved = newDeriver(a, b, false, within).prove()
		return proved, false
	})
}

func (c *comparison) byHomomorphisms(small, large *side) bool {
	return !c.options.InputsOnly && c.eachPair(small, large, usualForms, func(a, b *draft.Scheme, within *budget) (proved, final bool) {
		d := newDeriver(a, b, true, within)
		limit, paired := d.prove()
		if !paired {
			return false, false
		}
		rules := d.pairRules(limit)
		agree, input := agreeOnAllTrees(rules, len(d.parser.texts.Keys), c.letters, within)
		if !agree && !within.isSpent() {
			c.try(input, small, c.budget(eachRuleGrant))
		}
		return agree, true
	})
}

// An attempt is a contest with a timing. It is made within ever wider bounds.
type attempt struct {
	contest func() *contest // made when its turn first comes; nil if it cannot be held
	mirror
	timing
	level int // of the bounds that are to be tried next
}

func attemptsFor(small, large *side) (attempts []attempt) {
	var contests []attempt
	if large.machine != nil {
		contests = append(contests, attempt{contest: sync.OnceValue(func() *contest { return newContest(small.tidy(), predictor{Machine: large.machine}) })})
	}
	writes := longestText(small.tidy()) > 0
	for _, m := range []mirror{{}, {input: true, output: true}, {output: true}, {input: true}} {
		if a, b := m.scheme(small.tidy()), m.scheme(large.tidy()); isSimple(a) && isSimple(b) && (writes || m.input == m.output) {
			contests = append(contests, attempt{contest: sync.OnceValue(func() *contest { return newContest(a, newPredictor(b)) }), mirror: m})
		}
	}
	for _, when := range []timing{inStep, early, lagging} {
		for _, a := range contests {
			if a.timing = when; when != early || writes {
				attempts = append(attempts, a)
			}
		}
	}
	return attempts
}

// bySimulation gives each attempt a share in turn, and larger shares in each round,
// so that one which is hopeless cannot use up what another needs.
func (c *comparison) bySimulation(small, large *side) bool {
	total, hints := c.budget(simulationGrant), c.budget(eachRuleGrant)
	longest := max(longestText(small.tidy()), longestText(large.tidy()))
	levels := []bounds{{1, 1, 1}, {1, 2, 3}, {1, 4, 6}, {2, 4, 6}, {3, 6, 8}, {4, 8, 8 + longest}, {7, 12, 12 + longest}, {16, 64, 64 + longest}}
	attempts := attemptsFor(small, large)
	for size := 10_000; len(attempts) > 0; size *= 4 {
		for i := range attempts {
			a, units := &attempts[i], size
			if a.contest() == nil {
				a.level = len(levels)
			}
			if a.mirror != (mirror{}) || a.timing == lagging { // these are seldom the ones that succeed
				units /= 4
			}
			share := total.part(units)
			for ; a.level < len(levels); a.level++ {
				proved, input := a.contest().simulate(levels[a.level], a.timing, share)
				if proved {
					return true
				}
				if share.isSpent() {
					break
				}
				if len(input) > c.result.Sampled && !hints.isSpent() && c.try(a.sentence(input), small, hints) == Differ {
					return false
				}
			}
			if !total.takeBack(share) {
				return false
			}
		}
		attempts = slices.DeleteFunc(attempts, func(a attempt) bool { return a.level == len(levels) })
	}
	return false
}

// longestText returns the most symbols that one rule writes by itself.
func longestText(s *draft.Scheme) (longest int) {
	for _, rules := range s.Rules {
		for _, rule := range rules {
			length := 0
			for _, item := range rule.Output {
				if item.Kind != alphabet.CopyItem || rule.Right[item.At].IsTerminal() {
					length++
				}
			}
			longest = max(longest, length)
		}
	}
	return longest
}
