package equiv

import (
	"fmt"
	"slices"

	"example.com/workbench/formal/internal/draft"
)

// explainFailure looks for the common reason why there is neither a proof nor
// a witness: inputs or outputs that are the same text, cut into different symbols.
func (c *comparison) explainFailure() {
	if c.result.Obstacle != "" || !c.haveSchemes() {
		return
	}
	if text, found := c.longestUnshared(); found {
		c.result.Obstacle = fmt.Sprintf("only one of them reads %q as a symbol, but no text was found that shows it", text)
	}
	if !c.provable || c.result.Obstacle != "" {
		return
	}
	var cut [2]*side
	var long [2][]string // each side's output symbols of several characters
	for i, s := range c.sides {
		cut[i] = s.changed(func(scheme *draft.Scheme) *draft.Scheme {
			return scheme.Map(func(rule draft.Rule) draft.Rule {
				for _, item := range rule.Output {
					if len([]rune(item.Text)) > 1 {
						long[i] = append(long[i], item.Text)
					}
				}
				rule.Output = byCharacters(rule.Output)
				return rule
			})
		})
		slices.Sort(long[i])
	}
	if !slices.Equal(slices.Compact(long[0]), slices.Compact(long[1])) && c.byDerivation(cut[0], cut[1], usualForms) && c.byDerivation(cut[1], cut[0], usualForms) {
		c.result.Obstacle = sameCharacters
	}
}

// longestUnshared returns a text that is a symbol in some sentence of one side, and no terminal of the other.
func (c *comparison) longestUnshared() (text string, found bool) {
	for _, s := range c.sides {
		for _, rule := range s.scheme().Grammar().Rules {
			for _, x := range rule.Right {
				if !x.IsTerminal() {
					continue
				}
				if l := &c.letters.all[x]; !l.isShared() && len(l.texts) > 0 && len(l.texts[0]) > len(text) {
					text = l.texts[0]
				}
			}
		}
	}
	return text, text != ""
}

const sameCharacters = "they write the same characters, but not as the same symbols, so only separators could tell them apart"
