package equiv

// Two translations are equal if each is included in the other. This file says
// which methods are tried for an inclusion, on which forms, and in what order.

import (
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/internal/draft"
	"example.com/workbench/formal/rewrite"
)

func (c *comparison) tryInclusions() {
	if !c.provable || !c.haveSchemes() {
		return
	}
	// The second is tried even if the first fails, for the inputs at which it does.
	there, provedThere := c.include(c.sides[0], c.sides[1])
	back, provedBack := c.include(c.sides[1], c.sides[0])
	if provedThere && provedBack {
		c.proved(slices.Compact([]Method{there, back})...)
	}
}

func (c *comparison) include(small, large *side) (Method, bool) {
	for _, try := range []struct {
		Method
		proves func(small, large *side) bool
	}{
		{derivation, c.byDerivation},
		{homomorphisms, c.byHomomorphisms},
		{simulation, c.bySimulation},
	} {
		if c.witness == nil && try.proves(small, large) {
			return try.Method, true
		}
	}
	return Method{}, false
}

// formPairs returns the two schemes in forms that may suit a proof by derivation.
func (c *comparison) formPairs(small, large *side) [][2]*draft.Scheme {
	a, b := small.scheme(), large.scheme()
	pairs := [][2]*draft.Scheme{{a, b}}
	add := func(a, b *draft.Scheme) {
		// Each form changes the size, if it changes anything.
		if !slices.ContainsFunc(pairs, func(p [2]*draft.Scheme) bool { return p[0].Size() == a.Size() && p[1].Size() == b.Size() }) {
			pairs = append(pairs, [2]*draft.Scheme{a, b})
		}
	}
	loopedA, loopedB := withLoops(a), withLoops(b)
	add(loopedA, loopedB)
	add(small.tidy(), large.tidy())
	add(rewritten(a, rewrite.NoEpsilon), b)
	add(rewritten(loopedA, rewrite.NoEpsilon), loopedB)
	add(withLoops(small.tidy()), withLoops(large.tidy()))
	return pairs
}

func (c *comparison) byDerivation(small, large *side) bool {
	return slices.ContainsFunc(c.formPairs(small, large), func(pair [2]*draft.Scheme) bool {
		_, proved := newDeriver(pair[0], pair[1], false, c.budget(derivationGrant)).prove()
		return proved
	})
}

func (c *comparison) byHomomorphisms(small, large *side) bool {
	if c.options.InputsOnly {
		return false
	}
	for _, pair := range c.formPairs(small, large) {
		b := c.budget(derivationGrant)
		d := newDeriver(pair[0], pair[1], true, b)
		limit, paired := d.prove()
		if !paired {
			continue
		}
		rules := d.pairRules(limit)
		agree, input := agreeOnAllTrees(rules, len(d.parser.texts.Keys), c.letters, b)
		if !agree && !b.isSpent() {
			c.try(input, small, c.budget(eachRuleGrant))
		}
		return agree
	}
	return false
}

// An attempt is a contest with a timing. It is made within ever wider bounds.
type attempt struct {
	*contest
	mirror
	timing
}

func (c *comparison) attempts(small, large *side) (attempts []attempt) {
	var contests []attempt
	if large.machine != nil {
		contests = append(contests, attempt{contest: newContest(small.tidy(), large.machine)})
	}
	for _, m := range []mirror{{}, {input: true, output: true}, {output: true}, {input: true}} {
		if image := m.scheme(large.tidy()); isSimple(image) {
			contests = append(contests, attempt{contest: newContest(m.scheme(small.tidy()), predictive(forPrediction(image))), mirror: m})
		}
	}
	for _, when := range []timing{inStep, early, lagging} {
		for _, a := range contests {
			// Guessing serves only to write sooner.
			if a.timing = when; a.contest != nil && (when != early || !c.options.InputsOnly) {
				attempts = append(attempts, a)
			}
		}
	}
	return attempts
}

func (c *comparison) bySimulation(small, large *side) bool {
	total := c.budget(simulationGrant)
	share := total.left / 3
	attempts, hints := c.attempts(small, large), c.budget(eachRuleGrant)
	longest := max(longestOutput(small.tidy()), longestOutput(large.tidy()))
	for _, within := range []bounds{{1, 1, 1}, {1, 2, 3}, {2, 3, 4}, {3, 4, 6}, {4, 6, 8}, {6, 8, 8 + longest}, {10, 16, 16 + longest}, {16, 64, 64 + longest}} {
		for i := 0; i < len(attempts); i++ {
			a := attempts[i]
			b := &budget{ctx: c.ctx, left: min(share, total.left)}
			granted := b.left
			proved, input := a.simulate(within, a.timing, b)
			switch {
			case proved:
				return true
			case b.isSpent(): // wider bounds would only cost more
				attempts, i = slices.Delete(attempts, i, i+1), i-1
			case len(input) > c.result.Sampled && !hints.isSpent():
				c.try(a.sentence(input), small, hints)
			}
			if !total.spend(100+granted-b.left) || c.witness != nil {
				return false
			}
		}
	}
	return false
}

func longestOutput(s *draft.Scheme) (longest int) {
	for _, rules := range s.Rules {
		for _, rule := range rules {
			longest = max(longest, len(rule.Output))
		}
	}
	return longest
}

// explainFailure looks for the one common reason why there is neither a proof
// nor a witness: outputs that are the same text, cut into different symbols.
func (c *comparison) explainFailure() {
	if !c.provable || !c.haveSchemes() {
		return
	}
	var cut [2]*side
	var long [2][]string // each side's output symbols of several characters
	for i, s := range c.sides {
		scheme := s.scheme().Map(func(rule draft.Rule) draft.Rule {
			for _, item := range rule.Output {
				if item.Kind == alphabet.TextItem && len([]rune(item.Text)) > 1 {
					long[i] = append(long[i], item.Text)
				}
			}
			rule.Output = byCharacters(rule.Output)
			return rule
		})
		slices.Sort(long[i])
		cut[i] = &side{Side: s.Side, index: i, scanner: s.scanner, scheme: func() *draft.Scheme { return scheme }, tidy: scheme.Tidied}
	}
	if !slices.Equal(slices.Compact(long[0]), slices.Compact(long[1])) && c.byDerivation(cut[0], cut[1]) && c.byDerivation(cut[1], cut[0]) {
		c.result.Obstacle = sameCharacters
	}
}

const sameCharacters = "they write the same characters, but not as the same symbols, so only separators could tell them apart"
