// Package draft holds translation schemes in a form that is easy to rework,
// and the reworkings that conversions and proofs of equivalence share. None
// of them needs the scheme to be simple, and each returns a new scheme.
package draft

import (
	"encoding/binary"
	"slices"
	"strconv"
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/sdts"
)

// A Rule is one alternative of a nonterminal. Its slices may be shared.
type Rule struct {
	Right  []grammar.Symbol
	Output alphabet.Output
	From   []int // the rules of the original scheme that went into it, in order
}

// A Scheme is a translation scheme without precedence.
type Scheme struct {
	Terminals alphabet.Alphabet
	Names     []string // by nonterminal; they need not differ
	Rules     [][]Rule // by nonterminal
	Start     int
}

// Of returns the rules of s, and ignores its precedence.
func Of(s *sdts.Scheme) *Scheme {
	d := &Scheme{Terminals: s.Terminals, Names: slices.Clip(s.Nonterminals), Rules: make([][]Rule, len(s.Nonterminals)), Start: s.Start.Index()}
	for i, rule := range s.Rules {
		left := rule.Left.Index()
		d.Rules[left] = append(d.Rules[left], Rule{rule.Right, s.Outputs[i], []int{i}})
	}
	return d
}

// Flat returns s as an ordinary scheme, and the From of each of its rules.
func (s *Scheme) Flat() (flat *sdts.Scheme, from [][]int) {
	flat = &sdts.Scheme{Grammar: &grammar.Grammar{Terminals: s.Terminals, Nonterminals: s.Names, Start: grammar.N(s.Start)}}
	for left, rules := range s.Rules {
		for _, rule := range rules {
			flat.Rules = append(flat.Rules, grammar.Rule{Left: grammar.N(left), Right: rule.Right})
			flat.Outputs, from = append(flat.Outputs, rule.Output), append(from, rule.From)
		}
	}
	return flat, from
}

// Grammar returns the input grammar of s.
func (s *Scheme) Grammar() *grammar.Grammar {
	flat, _ := s.Flat()
	return flat.Grammar
}

// Size returns the number of rules and of the symbols in them.
func (s *Scheme) Size() int {
	size := 0
	for _, rules := range s.Rules {
		for _, rule := range rules {
			size += 1 + rule.Size()
		}
	}
	return size
}

// Size returns the number of symbols on both sides.
func (r Rule) Size() int { return len(r.Right) + len(r.Output) }

// Blank returns a scheme with the symbols of s and no rules.
func (s *Scheme) Blank() *Scheme {
	return &Scheme{Terminals: s.Terminals, Names: slices.Clip(s.Names), Rules: make([][]Rule, len(s.Names)), Start: s.Start}
}

// Add adds a nonterminal to a scheme that is being built.
func (s *Scheme) Add(name string, rules ...Rule) grammar.Symbol {
	s.Names, s.Rules = append(s.Names, name), append(s.Rules, rules)
	return grammar.N(len(s.Names) - 1)
}

// Map returns s with each rule replaced by what change makes of it.
func (s *Scheme) Map(change func(Rule) Rule) *Scheme {
	d := s.Blank()
	for left, rules := range s.Rules {
		for _, rule := range rules {
			d.Rules[left] = append(d.Rules[left], change(rule))
		}
	}
	return d
}

// Unit returns the rule that stands for a nonterminal and its translation.
func Unit(symbol grammar.Symbol) Rule {
	return Rule{Right: []grammar.Symbol{symbol}, Output: alphabet.Output{alphabet.Copy(0)}}
}

// IsUnit reports whether r is the Unit of some nonterminal.
func (r Rule) IsUnit() bool {
	return len(r.Right) == 1 && !r.Right[0].IsTerminal() && len(r.Output) == 1
}

// Expand returns r with the nonterminal at each position replaced by the rule
// that with gives for it, if that is not nil.
func (r Rule) Expand(with func(at int) *Rule) Rule {
	var expanded Rule
	inner, moved := make([]*Rule, len(r.Right)), make([]int, len(r.Right))
	from := slices.Clip(r.From)
	for at, symbol := range r.Right {
		if moved[at] = len(expanded.Right); !symbol.IsTerminal() {
			inner[at] = with(at)
		}
		if inner[at] == nil {
			expanded.Right = append(expanded.Right, symbol)
		} else {
			expanded.Right, from = append(expanded.Right, inner[at].Right...), append(from, inner[at].From...)
		}
	}
	for i, item := range r.Output.Moved(func(at int) int { return moved[at] }) {
		if at := r.Output[i].At; item.Kind == alphabet.CopyItem && inner[at] != nil {
			expanded.Output = append(expanded.Output, inner[at].Output.Moved(func(i int) int { return moved[at] + i })...)
		} else {
			expanded.Output = append(expanded.Output, item)
		}
	}
	if len(from) > len(r.From) {
		slices.Sort(from)
		from = slices.Compact(from)
	}
	expanded.From = from
	return expanded
}

// Substitute returns r with the nonterminal at one position replaced by a rule of its own.
func (r Rule) Substitute(at int, inner Rule) Rule {
	return r.Expand(func(i int) *Rule {
		if i == at {
			return &inner
		}
		return nil
	})
}

// Key returns a string that two rules share just if they are the same, once
// their nonterminals are replaced by their classes. With nil classes, each is in its own.
func (r Rule) Key(classes []int32) string {
	key := binary.AppendUvarint(make([]byte, 0, 64), uint64(len(r.Right)))
	for _, symbol := range r.Right {
		if classes != nil && !symbol.IsTerminal() {
			symbol = grammar.N(int(classes[symbol.Index()]))
		}
		key = binary.AppendVarint(key, int64(symbol))
	}
	key = binary.AppendUvarint(key, uint64(len(r.Output)))
	for _, item := range r.Output {
		key = append(key, byte(item.Kind))
		for _, n := range append([]int{item.At, item.Action, len(item.Text), len(item.Args)}, item.Args...) {
			key = binary.AppendUvarint(key, uint64(n))
		}
		key = append(key, item.Text...)
	}
	return string(key)
}

// Names gives out names that differ from one another.
type Names map[string]int

// Fresh returns name if it is free, and otherwise one like it: up to three primes, then <E 5> and so on.
func (taken Names) Fresh(name string) string {
	fresh := name
	for taken[fresh] > 0 {
		taken[name]++
		if fresh = name + strings.Repeat("'", min(taken[name]-1, 3)); taken[name] > 4 || strings.HasPrefix(name, "<") {
			fresh = "<" + strings.Trim(name, "<>") + " " + strconv.Itoa(taken[name]) + ">"
		}
	}
	taken[fresh]++
	return fresh
}

// Take marks names as being in use.
func (taken Names) Take(names ...string) {
	for _, name := range names {
		taken[name] = max(taken[name], 1)
	}
}

// Taken returns the names of the input and output symbols of s.
func (s *Scheme) Taken() Names {
	taken := Names{}
	taken.Take(s.Terminals.Names()...)
	for _, rules := range s.Rules {
		for _, rule := range rules {
			for _, item := range rule.Output {
				taken.Take(item.Text)
			}
		}
	}
	return taken
}

// Named returns s with a name of its own for every symbol.
func (s *Scheme) Named() *Scheme {
	named, taken := *s, s.Taken()
	named.Names = make([]string, len(s.Names))
	for i, name := range s.Names {
		named.Names[i] = taken.Fresh(name)
	}
	return &named
}
