package spec

import (
	"slices"
	"strings"
	"unicode"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/spec/internal/document"
	"example.com/workbench/spec/internal/notation"
	"example.com/workbench/spec/internal/problem"
)

// associativities returns the word for each grammar.Associativity.
func associativities() []string {
	return []string{grammar.Left: "left", grammar.Right: "right", grammar.NonAssoc: "nonassoc", grammar.PrecedenceOnly: "precedence"}
}

// A level is a line of precedence, with the places of its names.
type level struct {
	associativity grammar.Associativity
	names         []notation.Word
}

func (r *reader) readLevels() []level {
	node := r.values["precedence"]
	items := []document.Node{node}
	if node.IsList() {
		items = slices.Collect(node.Items())
	}
	var levels []level
	for _, item := range items {
		if item.IsMapping() && node.IsList() { // - left: + -
			for key, value := range item.Entries() {
				word, _ := key.Scalar("an associativity")
				names, _ := value.Scalar("the symbols of a level")
				levels = r.addLevel(levels, notation.Word{Text: word.Value, At: key.At()}, wordsOf(names, false))
			}
			continue
		}
		r.checkComment(item)
		text, _ := item.Scalar("a level of precedence")
		at := 0
		for line := range strings.Lines(text.Value) {
			if fields := strings.Fields(line); len(fields) > 0 && !strings.HasPrefix(fields[0], "#") {
				start := len(line) - len(strings.TrimLeftFunc(line, unicode.IsSpace))
				names := notation.Words(line[start+len(fields[0]):], false)
				for i := range names {
					names[i].At = text.InFile(at + start + len(fields[0]) + names[i].At)
				}
				levels = r.addLevel(levels, notation.Word{Text: fields[0], At: text.InFile(at + start)}, names)
			}
			at += len(line)
		}
	}
	return levels
}

func (r *reader) addLevel(levels []level, word notation.Word, names []notation.Word) []level {
	key := strings.TrimPrefix(lowerKey(word.Text), "%")
	i := slices.Index(associativities(), key)
	switch {
	case i < 0:
		r.log.Fault(word.At, problem.Meant(key, associativities(), "write a list such as [left + -, right ^], with spaces between the symbols of a level"),
			"a level of precedence starts with left, right, nonassoc or precedence, not with %s", problem.Show(word.Text))
	case len(names) == 0:
		r.log.Fault(word.At, "write its symbols after it; if one is a comma or a bracket, put the whole level in quotes", "this level has no symbols")
	default:
		levels = append(levels, level{grammar.Associativity(i), names})
	}
	return levels
}

// setPrecedence gives the grammar its levels, once its terminals are known.
func (b *grammarReader) setPrecedence(levels []level, alternatives []notation.Alternative) {
	isTerminal := func(name string) bool {
		_, found := b.terminals.named[name]
		return found
	}
	afterPrec, hasLevel := map[string]bool{}, map[string]bool{}
	for _, a := range alternatives {
		if a.Prec != nil {
			afterPrec[a.Prec.Text] = true
		}
	}
	var all []string
	for _, l := range levels {
		first := len(all)
		for _, w := range l.names {
			switch name := problem.Show(w.Text); {
			case hasLevel[w.Text]:
				b.log.Fault(w.At, "keep it in one level; for a second use, such as unary minus, add a name and write %prec", "%s has a precedence already", name)
			case isTerminal(w.Text) || afterPrec[w.Text] || w.Quoted || b.log.Faults() > 0 || b.log.Quiet():
			case b.nonterminals.has(w.Text):
				b.log.Fault(w.At, "name the terminals that it stands for, in rules of their own", "%s is a nonterminal, and cannot have a precedence", name)
			case slices.Contains(associativities(), w.Text):
				b.log.Fault(w.At, "write the levels as a list, such as [left + -, right ^]", "%s starts a new level", name)
			default:
				b.log.Warn(w.At, problem.Meant(w.Text, b.g.Terminals.Names(), "put spaces between the symbols of a level"), "%s has a precedence, but no rule uses it", name)
			}
			hasLevel[w.Text], all = true, append(all, w.Text)
		}
		b.g.Precedence = append(b.g.Precedence, grammar.Level{Associativity: l.associativity, Names: slices.Clone(all[first:])})
	}
	for _, a := range alternatives {
		if a.Prec != nil && !hasLevel[a.Prec.Text] && !isTerminal(a.Prec.Text) && !b.log.Full() {
			b.sheet.Log.Fault(a.Prec.At, problem.Meant(a.Prec.Text, all, "add it to a level of precedence"), "%s has no precedence", problem.Show(a.Prec.Text))
		}
	}
}
