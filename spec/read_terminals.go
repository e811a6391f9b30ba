package spec

import (
	"errors"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode/utf8"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/spec/internal/document"
	"example.com/workbench/spec/internal/notation"
	"example.com/workbench/spec/internal/problem"
)

// terminals is the input alphabet while it is being found.
type terminals struct {
	list     alphabet.Alphabet
	named    map[string]int // the literals and tokens in list
	classes  map[string]int // the classes in list
	tokens   alphabet.Alphabet
	tokenOf  map[string]int
	declared bool
	words    []notation.Word // as declared
	covered  alphabet.Class  // the declared characters
}

// readTerminals reads the keys tokens and input.
func (r *reader) readTerminals() {
	t := &r.terminals
	*t = terminals{named: map[string]int{}, classes: map[string]int{}, tokenOf: map[string]int{}}
	r.readTokens()
	input := r.symbols("input")
	var characters []alphabet.Range
	for _, w := range input.members {
		terminal := t.terminal(w.Text)
		if kind := r.spec.Kind; (kind == FA || kind == FST || kind == Regex) && !w.Quoted && notation.IsClass(w.Text) {
			class, ok := readClass(r.log, w.Text, w.At)
			if !ok {
				continue
			}
			terminal, characters = alphabet.OfClass(class), append(characters, class...)
		} else if c, size := utf8.DecodeRuneInString(w.Text); size == len(w.Text) && terminal.IsLiteral() {
			characters = append(characters, alphabet.Range{Lo: c, Hi: c})
		}
		t.add(terminal)
	}
	t.declared, t.words, t.covered = input.given, input.members, alphabet.NewClass(characters...)
}

// terminal returns the token of that name, or else the literal.
func (t *terminals) terminal(name string) alphabet.Terminal {
	if i, found := t.tokenOf[name]; found {
		return t.tokens[i]
	}
	return alphabet.Literal(name)
}

func (t *terminals) add(terminal alphabet.Terminal) int {
	index := t.named
	if terminal.IsClass() {
		index = t.classes
	}
	i, found := index[terminal.Name]
	if !found {
		i = len(t.list)
		index[terminal.Name], t.list = i, append(t.list, terminal)
	}
	return i
}

// use returns the index of a terminal that a side reads.
func (t *terminals) use(log problem.Log, s notation.Symbol) int {
	if i, found := t.named[s.Name]; found && !t.list[i].IsToken() {
		return i
	}
	terminal := t.terminal(s.Name)
	c, size := utf8.DecodeRuneInString(s.Name)
	switch shown := problem.Show(s.Name); {
	case terminal.IsToken():
		if s.Kind == notation.Quoted && notation.IsBare(s.Name) && notation.IsName(s.Name) {
			log.Warn(s.At, "to read the word itself, give the token another name", "'%s' is read as the token %[1]s", shown)
		}
	case t.declared && !log.Full() && (size < len(s.Name) || !t.covered.Contains(c)):
		log.Fault(s.At, t.hintForUndeclared(s.Name), "%s is not declared in input", shown)
	}
	return t.add(terminal)
}

func (t *terminals) hintForUndeclared(name string) string {
	if !strings.ContainsFunc(name, func(c rune) bool { return !t.covered.Contains(c) }) {
		return "if it is several symbols, put spaces between them or write notation: compact"
	}
	return problem.Meant(name, t.list.Names(), "add it to input, or leave that key out to have it inferred")
}

// finish returns the alphabet, with the tokens that nothing reads at its end.
func (t *terminals) finish() alphabet.Alphabet {
	for _, token := range t.tokens {
		t.add(token)
	}
	return t.list
}

// vocabulary returns the names that are known on an input side.
func (t *terminals) vocabulary() *notation.Vocabulary {
	v := notation.NewVocabulary()
	t.declareIn(v, notation.Token)
	v.Closed = t.declared
	return v
}

func (t *terminals) declareIn(v *notation.Vocabulary, tokenRole notation.Role) {
	for _, token := range t.tokens {
		v.Add(token.Name, tokenRole)
	}
	for _, w := range t.words {
		v.Add(w.Text, notation.Declared)
	}
}

func readClass(log problem.Log, text string, at int) (alphabet.Class, bool) {
	class, err := notation.ParseClass(text)
	if parseErr, ok := errors.AsType[*syntax.Error](err); ok {
		log.Fault(at, "write a class as [a-z] or [^*], and a bracket that is a symbol as '['", "this is no class of characters: %s", parseErr.Code)
	} else if len(class) == 0 {
		log.Fault(at, "leave the move out", "this class holds no character")
	}
	return class, len(class) > 0
}

func (r *reader) readTokens() {
	node := r.values["tokens"]
	mappings := []document.Node{node}
	if node.IsList() {
		mappings = slices.Collect(node.Items())
	}
	for _, mapping := range mappings {
		if mapping.IsEmpty() {
			continue
		}
		if !mapping.IsMapping() {
			r.log.Fault(mapping.At(), "write tokens: {id: '[a-z]+'}, with a space after each colon", "tokens maps each name to a pattern")
			continue
		}
		for _, e := range r.entries(mapping, notation.Fold) {
			r.readToken(e, mapping.InBrackets())
		}
	}
}

func (r *reader) readToken(e entry, inBrackets bool) {
	t, name := &r.terminals, problem.Show(e.key)
	if _, twice := t.tokenOf[e.key]; twice {
		r.log.Fault(e.at, "join the patterns with |", "the token %s is given twice", name)
		return
	}
	if strings.TrimSpace(e.key) == "" || notation.IsEpsilon(e.key) {
		r.log.Fault(e.at, "write a name before the colon", "a token needs a name other than the empty string")
		return
	}
	pattern, re := r.pattern("the pattern of "+name, e.value)
	switch {
	case e.value.IsEmpty() && inBrackets:
		r.log.Fault(e.at, "write name: 'pattern', with a space after the colon and quotes around a pattern that has a comma", "the token %s has no pattern", name)
	case e.value.IsEmpty():
		r.log.Fault(e.at, "write one after the colon, in single quotes", "the token %s has no pattern", name)
	case re != nil && matchesEmpty(re):
		r.log.Fault(e.value.At(), "a token must have a character: write + where it has *", "the token %s matches the empty text", name)
	}
	if pattern == "" {
		pattern = "?" // keeps it a token, so that its fault brings no others
	}
	t.tokenOf[e.key] = len(t.tokens)
	t.tokens = append(t.tokens, alphabet.Terminal{Name: e.key, Pattern: pattern, Rank: len(t.tokens)})
	r.spec.Places.Tokens[e.key] = r.position(e.at)
}

func (r *reader) readSkip() {
	if node := r.values["skip"]; node.Exists() {
		pattern, _ := r.pattern("skip", node)
		r.spec.Skip = &pattern
	}
}

// pattern reads a pattern in the syntax of Go's regexp. After a fault re is nil.
func (r *reader) pattern(what string, node document.Node) (pattern string, re *syntax.Regexp) {
	r.checkComment(node)
	text, ok := node.Scalar(what)
	if pattern = text.Value; node.IsBlock() {
		pattern = strings.TrimSuffix(pattern, "\n")
	}
	if !ok {
		return pattern, nil
	}
	if node.IsPlain() {
		pattern = withTwins(pattern)
	}
	re, err := syntax.Parse(pattern, syntax.Perl)
	if parseErr, failed := errors.AsType[*syntax.Error](err); failed {
		switch at := text.InFile(max(strings.Index(pattern, parseErr.Expr), 0)); parseErr.Code {
		case syntax.ErrNestingDepth:
			r.log.Refuse(at, "%s is nested past the limit of 1,000 levels", what)
		case syntax.ErrLarge:
			r.log.Refuse(at, "%s is too large once its repeats are written out", what)
		default:
			r.log.Fault(at, `patterns have the syntax of Go's regexp; put \ before a character that is to match itself`, "%s is not valid: %s", what, parseErr.Code)
		}
		return pattern, nil
	}
	if hasPart(re, isAnchor) {
		r.log.Fault(text.InFile(0), `leave it out, since a match starts where the last one ended and is as long as it can be; \^ and \$ match those characters`,
			`%s has an anchor such as ^, $ or \b, which a scanner cannot use`, what)
		return pattern, nil
	}
	if hasPart(re, func(re *syntax.Regexp) bool {
		return re.Flags&syntax.NonGreedy != 0 && re.Op >= syntax.OpStar && re.Op <= syntax.OpRepeat
	}) {
		r.log.Warn(text.InFile(0), `say what may not come inside instead, as in "[^"]*"`, "%s has a repeat such as *? that asks for the shortest match, but a scanner takes the longest", what)
	}
	return pattern, re
}

// withTwins reads the full-width punctuation of an unquoted pattern as its
// operators, unless it is a lone character or would not be valid so.
func withTwins(pattern string) string {
	twins := strings.Map(notation.Narrow, pattern)
	if twins == pattern || utf8.RuneCountInString(pattern) == 1 {
		return pattern
	}
	if _, err := syntax.Parse(twins, syntax.Perl); err != nil {
		return pattern
	}
	return twins
}

func isAnchor(re *syntax.Regexp) bool {
	return re.Op >= syntax.OpBeginLine && re.Op <= syntax.OpNoWordBoundary
}

func hasPart(re *syntax.Regexp, test func(*syntax.Regexp) bool) bool {
	return test(re) || slices.ContainsFunc(re.Sub, func(sub *syntax.Regexp) bool { return hasPart(sub, test) })
}

func matchesEmpty(re *syntax.Regexp) bool {
	switch re.Op {
	case syntax.OpEmptyMatch, syntax.OpStar, syntax.OpQuest:
		return true
	case syntax.OpConcat:
		return !slices.ContainsFunc(re.Sub, func(sub *syntax.Regexp) bool { return !matchesEmpty(sub) })
	default:
		return re.Op == syntax.OpRepeat && re.Min == 0 || slices.ContainsFunc(re.Sub, matchesEmpty)
	}
}
