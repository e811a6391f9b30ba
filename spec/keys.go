package spec

import (
	"slices"
	"strings"

	"golang.org/x/text/width"

	"example.com/workbench/internal/suggest"
	"example.com/workbench/spec/internal/document"
	"example.com/workbench/spec/internal/notation"
	"example.com/workbench/spec/internal/problem"
)

func kinds() []Kind { return []Kind{Grammar, SDTS, SDD, SDT, Regex, FA, FST, PDA, PDT, Lexer} }

func (k Kind) hasGrammar() bool { return k == Grammar || k == SDTS || k.IsAttributed() }
func (k Kind) hasMachine() bool { return k == FA || k == FST || k.hasStack() }
func (k Kind) hasStack() bool   { return k == PDA || k == PDT }
func (k Kind) hasOutputs() bool { return k == SDTS || k == FST || k == PDT }

// keys returns the keys that a spec of this kind may have.
func (k Kind) keys() []string {
	keys := []string{"kind", "version", "name", "description", "notation", "tokens", "skip", "separator", "prelude", "tests"}
	add := func(applies bool, more ...string) {
		if applies {
			keys = append(keys, more...)
		}
	}
	add(k != Lexer, "input", "terminals")
	add(k.hasGrammar(), "nonterminals", "start", "rules", "precedence")
	add(k.IsAttributed(), "initial", "result")
	add(k == Regex, "pattern", "plus")
	add(k.hasMachine(), "states", "start", "final", "transitions")
	add(k.hasStack(), "stack", "stack_start", "accept")
	add(k.hasOutputs(), "output")
	return keys
}

// An entry is a key with its value.
type entry struct {
	key   string // in lower case
	at    int
	value document.Node
}

// entries returns the entries of a mapping, and reports a key that comes twice.
func (r *reader) entries(mapping document.Node, canonical func(key string) string) []entry {
	var entries []entry
	first := map[string]int{}
	for key, value := range mapping.Entries() {
		text, ok := key.Scalar("a key")
		if !ok {
			continue
		}
		e := entry{canonical(text.Value), key.At(), value}
		if at, seen := first[e.key]; seen {
			r.log.Fault(e.at, "keep one of the two", "%s is given twice, first on line %d", problem.Show(e.key), r.position(at).Line)
			continue
		}
		first[e.key] = e.at
		entries = append(entries, e)
	}
	return entries
}

func lowerKey(key string) string {
	return strings.ToLower(strings.TrimSpace(width.Fold.String(notation.Fold(key))))
}

// readKeys finds the kind and the top-level keys, and reports whether the kind is known.
func (r *reader) readKeys(root document.Node) bool {
	if !root.IsMapping() {
		r.log.Fault(root.At(), "start with kind: grammar, then rules: | and the rules indented below it; each key needs a colon and a space",
			"a spec is a YAML mapping of keys to values, and this is none")
		return false
	}
	entries := r.entries(root, func(key string) string {
		if key = lowerKey(key); key == "terminals" {
			return "input"
		}
		return key
	})
	for _, e := range entries {
		r.values[e.key], r.keys[e.key] = e.value, e.at
	}
	known := r.readKind(root)
	allowed := r.spec.Kind.keys()
	for _, kind := range kinds() {
		if !known {
			allowed = append(allowed, kind.keys()...)
		}
	}
	for _, e := range entries {
		if slices.Contains(allowed, e.key) {
			r.spec.Places.Keys[e.key] = r.position(e.at)
			continue
		}
		delete(r.values, e.key)
		delete(r.keys, e.key)
		r.unknownKey(e, allowed)
	}
	return known
}

func (r *reader) unknownKey(e entry, allowed []string) {
	var owners []string
	for _, kind := range kinds() {
		if slices.Contains(kind.keys(), e.key) {
			owners = append(owners, string(kind))
		}
	}
	meant, found := synonym(e.key, allowed)
	switch {
	case found && owners != nil:
		r.log.Fault(e.at, "did you mean "+meant+"?", "a spec of kind %s has no key %s", r.spec.Kind, e.key)
	case owners != nil:
		r.log.Fault(e.at, "it belongs to "+strings.Join(owners, ", "), "a spec of kind %s has no key %s", r.spec.Kind, e.key)
	case found:
		r.log.Fault(e.at, "did you mean "+meant+"?", "there is no key %s", problem.Show(e.key))
	case strings.Contains(e.key, "->") || strings.Contains(e.key, "→"):
		r.log.Fault(e.at, "indent it under rules: | or transitions: |", "this line is not indented, so YAML takes it for a key")
	default:
		r.log.Fault(e.at, "the keys are "+strings.Join(allowed, ", "), "there is no key %s", problem.Show(e.key))
	}
	r.misspelt[meant] = true
}

// synonym returns the key that another word for it, or a slip, stands for.
func synonym(word string, allowed []string) (key string, ok bool) {
	for _, names := range []string{
		"kind type", "rules productions grammar transitions", "transitions moves delta δ rules", "input alphabet sigma σ input_alphabet",
		"nonterminals variables", "start initial start_state initial_state start_symbol", "final finals final_states accept accepting accept_states",
		"stack gamma γ stack_alphabet", "stack_start start_stack initial_stack bottom z0", "output output_alphabet outputs", "pattern regex expression",
		"name title", "separator sep", "skip ignore",
	} {
		if words := strings.Fields(names); slices.Contains(words[1:], word) && slices.Contains(allowed, words[0]) {
			return words[0], true
		}
	}
	return suggest.Nearest(word, allowed)
}

func (r *reader) readKind(root document.Node) bool {
	var names []string
	for _, kind := range kinds() {
		names = append(names, string(kind))
	}
	if !r.values["kind"].Exists() {
		hint := "add a line such as kind: grammar; the kinds are " + strings.Join(names, ", ")
		r.log.Fault(root.At(), hint, "the spec does not say its kind")
		return false
	}
	name, ok := r.choice("kind", names, map[string]string{
		"cfg": "grammar", "bnf": "grammar", "ebnf": "grammar", "scheme": "sdts", "dfa": "fa", "nfa": "fa", "fsa": "fa", "automaton": "fa", "mealy": "fst",
		"transducer": "fst", "dpda": "pda", "npda": "pda", "dpdt": "pdt", "re": "regex", "scanner": "lexer",
	})
	r.spec.Kind = Kind(name)
	return ok
}

// choice reads a key that takes one of some words, in any letter case. It
// returns "" if the key is absent. Aliases only serve to word the hint.
func (r *reader) choice(key string, choices []string, aliases map[string]string) (word string, ok bool) {
	node := r.values[key]
	text, ok := node.Scalar(key)
	if !ok || !node.Exists() {
		return "", ok
	}
	word = strings.NewReplacer(" ", "-", "_", "-").Replace(lowerKey(text.Value))
	if slices.Contains(choices, word) {
		return word, true
	}
	hint := problem.Meant(word, choices, "write one of "+strings.Join(choices, ", "))
	if meant, found := aliases[word]; found {
		hint = "did you mean " + meant + "?"
	}
	r.log.Fault(node.At(), hint, "%s cannot be %s", key, problem.Show(text.Value))
	return "", false
}

// required reports a key that is missing, unless a misspelt key has been taken for it.
func (r *reader) required(key, example string) bool {
	if !r.values[key].Exists() && !r.misspelt[key] {
		r.log.Fault(r.keys["kind"], "add "+example, "a spec of kind %s needs the key %s", r.spec.Kind, key)
	}
	return r.values[key].Exists()
}
