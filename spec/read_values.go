package spec

import (
	"slices"
	"strings"
	"unicode"

	"example.com/workbench/spec/internal/document"
	"example.com/workbench/spec/internal/notation"
	"example.com/workbench/spec/internal/problem"
)

// This file reads the shapes that values come in: text, lines and sets.

// text returns the scalar under a top-level key, which is empty if there is none.
func (r *reader) text(key string) document.Text {
	text, _ := r.values[key].Scalar(key)
	return text
}

// prose returns a scalar that is only for people to read.
func (r *reader) prose(key string) string {
	text := r.text(key).Value
	if node := r.values[key]; node.IsPlain() || node.IsBlock() {
		text = strings.ReplaceAll(text, "\u00a0", " ")
	}
	return strings.TrimSpace(text)
}

// symbolText returns a scalar in which any character may matter.
func (r *reader) symbolText(what string, node document.Node) string {
	r.checkComment(node)
	text, _ := node.Scalar(what)
	if node.IsPlain() {
		return strings.TrimSpace(strings.ReplaceAll(text.Value, "\u00a0", " "))
	}
	return text.Value
}

// checkComment reports a # after a value that looks more like a symbol than like a comment.
func (r *reader) checkComment(node document.Node) {
	comment, at := node.Comment()
	if comment == "" {
		return
	}
	isProse := strings.Trim(comment, "#() .0123456789") == "" && strings.ContainsAny(comment, "0123456789") && strings.HasPrefix(comment, "# ")
	for word := range strings.FieldsFuncSeq(comment, func(c rune) bool { return !unicode.IsLetter(c) }) {
		isProse = isProse || len(word) > 2 && strings.ToLower(word[1:]) == word[1:]
	}
	const hint, message = "if it is a symbol, put the whole value in single quotes", "YAML takes this # for the start of a comment"
	switch {
	case isProse:
	case node.IsEmpty():
		r.log.Fault(at, hint, message)
	default:
		r.log.Warn(at, hint, message)
	}
}

// lines returns a value that is a block of lines or a list of them.
func (r *reader) lines(key string) document.Text {
	node := r.values[key]
	if !node.IsList() {
		if node.IsMapping() && !node.InBrackets() {
			r.log.Fault(r.keys[key], "write "+key+": | and keep the lines indented below it", "the lines of %s need a | after the key, or YAML takes their colons for its own", key)
			return document.Text{}
		}
		if !node.IsEmpty() {
			r.checkComment(node)
		}
		return r.text(key)
	}
	var lines document.Lines
	for item := range node.Items() {
		r.checkComment(item)
		if text, ok := item.Scalar("a line of " + key); ok {
			lines.Add(text)
		}
	}
	return lines.Text()
}

// A set is the members of a key such as input or final, with their places in the file.
type set struct {
	members []notation.Word
	given   bool
}

// symbols reads an alphabet. Books often list ε in one, though it is no symbol.
func (r *reader) symbols(key string) set {
	s := r.set(key, false)
	s.members = slices.DeleteFunc(s.members, func(w notation.Word) bool { return !w.Quoted && notation.IsEpsilon(w.Text) })
	return s
}

// names reads a set of states or nonterminals.
func (r *reader) names(key string) set {
	s := r.set(key, true)
	if len(s.members) == 1 && s.members[0] == (notation.Word{Text: "∅", At: s.members[0].At}) {
		s.members = nil
	}
	return s
}

func (r *reader) set(key string, names bool) set {
	node, faults := r.values[key], r.log.Faults()
	var members []notation.Word
	switch {
	case node.IsList():
		for item := range node.Items() {
			members = append(members, r.member(key, item, names)...)
		}
	case node.IsMapping() && node.InBrackets(): // {a, b}, as in the books
		for item, value := range node.Entries() {
			if !value.IsEmpty() {
				r.log.Fault(item.At(), "put the member in single quotes", "%s is a set, and YAML takes this for a key because of its colon", key)
			}
			members = append(members, r.member(key, item, names)...)
		}
	default:
		r.checkComment(node)
		members = wordsOf(r.text(key), names)
	}
	// A set that could not be read is not enforced, which would only bury its fault.
	return set{members, !node.IsEmpty() && r.log.Faults() == faults}
}

func wordsOf(text document.Text, names bool) []notation.Word {
	words := notation.Words(text.Value, names)
	for i := range words {
		words[i].At = text.InFile(words[i].At)
	}
	return words
}

// member reads an item of a list. Unquoted, it may still be several with spaces between.
func (r *reader) member(key string, item document.Node, names bool) []notation.Word {
	r.checkComment(item)
	text, ok := item.Scalar("a member of " + key)
	switch {
	case !ok || text.Value == "":
		return nil
	case item.IsPlain():
		return wordsOf(text, names)
	}
	return []notation.Word{{Text: text.Value, Quoted: !notation.IsClass(text.Value), At: item.At()}}
}

// start reads the key start, which is absent if ok is false.
func (r *reader) start(isKnown func(name string) bool) (start notation.Word, ok bool) {
	node := r.values["start"]
	if node.IsScalar() {
		if whole := r.text("start").Value; strings.Contains(whole, " ") && !strings.ContainsAny(whole[:1], `'"`) && isKnown(whole) {
			return notation.Word{Text: whole, At: node.At()}, true
		}
	}
	members := r.names("start").members
	if len(members) == 0 {
		return start, false
	}
	if len(members) > 1 {
		r.log.Fault(members[1].At, "add a new start that leads to each of these, reading nothing", "start takes one name")
	}
	return members[0], true
}

// A nameList numbers names in the order of their first appearance.
type nameList struct {
	names    []string
	index    map[string]int
	key      string // the key that declared them, and so forbids others; or ""
	reported map[string]bool
}

func newNameList(key string, declared set) *nameList {
	l := &nameList{index: map[string]int{}, reported: map[string]bool{}}
	for _, w := range declared.members {
		l.add(w.Text)
	}
	if declared.given {
		l.key = key
	}
	return l
}

func (l *nameList) has(name string) bool {
	_, found := l.index[name]
	return found
}

func (l *nameList) add(name string) int {
	i, found := l.index[name]
	if !found {
		i = len(l.names)
		l.index[name], l.names = i, append(l.names, name)
	}
	return i
}

// use returns the number of a name, and reports one that should have been declared.
func (l *nameList) use(log problem.Log, name string, at int) int {
	if l.key == "" {
		return l.add(name)
	}
	i, found := l.index[name]
	if !found && !l.reported[name] && !log.Full() {
		l.reported[name] = true
		log.Fault(at, problem.Meant(name, l.names, "add it to "+l.key+", or leave that key out to have it inferred"), "%s is not declared in %s", problem.Show(name), l.key)
	}
	return i
}
