package equiv

// Proof by matching. Both schemes are tidied and laid side by side, and their
// nonterminals are merged wherever their rules are alike. If the two start
// symbols merge, the schemes are the same but for names. It takes about linear
// time, and undoes all that the conversions to and from machines add.

import "example.com/workbench/formal/internal/draft"

var matching = Method{"matching", "once useless symbols are dropped and nonterminals with one rule are written out, " +
	"the two have the same rules up to renaming (a machine's rules are its triples)"}

func (c *comparison) tryMatching() {
	if !c.provable || !c.haveSchemes() {
		return
	}
	if a, b := c.sides[0], c.sides[1]; match(a.scheme(), b.scheme()) || match(a.tidy(), b.tidy()) {
		c.proved(matching)
	}
}

func match(a, b *draft.Scheme) bool {
	both := a.Blank()
	copy(both.Rules, a.Rules)
	for n, rules := range b.Renumbered(func(n int) int { return len(a.Names) + n }).Rules {
		both.Add(b.Names[n], rules...)
	}
	classes := both.Classes()
	return classes[a.Start] == classes[len(a.Names)+b.Start]
}
