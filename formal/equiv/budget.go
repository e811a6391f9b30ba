package equiv

import (
	"context"

	"example.com/workbench/internal/limit"
)

// A budget is an amount of work, in a Judge's units.
type budget struct {
	ctx       context.Context
	left      int
	unchecked int // spent since the context was last looked at
}

// What each stage may spend: so much in any case, and so much more for each unit of effort.
type grant struct{ fixed, perEffort int }

var (
	glanceGrant     = grant{20_000, 0}
	eachRuleGrant   = grant{30_000, 20_000}
	finiteGrant     = grant{50_000, 100_000}
	derivationGrant = grant{30_000, 20_000} // for each direction and pair of forms
	simulationGrant = grant{300_000, 150_000}
	longGrant       = grant{10_000, 30_000} // for each way to make long inputs
	shrinkGrant     = grant{50_000, 20_000}
	allInputsGrant  = grant{0, 120_000}
)

const unlimited = 1 << 60

// budget grants more to specs that are larger than a course's.
func (c *comparison) budget(g grant) *budget {
	const courseSize = 1000
	return &budget{ctx: c.ctx, left: (g.fixed + g.perEffort*c.options.Effort) * min(1+c.size/courseSize, 4)}
}

// spend reports whether the work may go on.
func (b *budget) spend(units int) bool {
	b.left -= units
	if b.unchecked += units; b.unchecked > 1000 {
		if b.unchecked = 0; b.ctx.Err() != nil || limit.Check() != nil {
			b.left = -1
		}
	}
	return b.left >= 0
}

func (b *budget) isSpent() bool { return b.left < 0 }
