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
	glanceGrant     = grant{15_000, 0}
	eachRuleGrant   = grant{25_000, 10_000}
	finiteGrant     = grant{50_000, 100_000}
	derivationGrant = grant{20_000, 20_000} // for each direction, as is the next
	simulationGrant = grant{60_000, 100_000}
	longGrant       = grant{0, 20_000} // for each way to make long inputs
	shrinkGrant     = grant{50_000, 10_000}
	allInputsGrant  = grant{0, 70_000}
)

const unlimited = 1 << 60

// budget grants more to specs that are larger than a course's.
func (c *comparison) budget(g grant) *budget {
	const courseSize = 1000
	return &budget{ctx: c.ctx, left: (g.fixed + g.perEffort*c.effort) * min(1+c.size/courseSize, 4)}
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

// part sets up to so many units aside, as a budget of their own.
func (b *budget) part(units int) *budget {
	units = min(units, b.left)
	b.left -= units
	return &budget{ctx: b.ctx, left: units}
}

// takeBack takes what is left of a part, and reports whether the work may go on.
func (b *budget) takeBack(part *budget) bool {
	b.left += max(part.left, 0)
	return b.spend(1001) // which has the context looked at
}

func (b *budget) isSpent() bool { return b.left < 0 }
