// Package alphabet holds what grammars and machines have in common: the
// terminals that they read and the output that they write.
package alphabet

// A Terminal is an input symbol, with the texts that it matches. It is a
// literal, which matches its own name, a token, which matches a pattern, or
// a class, which matches any one of a set of characters.
type Terminal struct {
	Name    string
	Pattern string // a token's pattern, in the syntax of Go's regexp
	Rank    int    // a token's place in its spec: of two that tie, the lower wins
	Class   Class  // a class's characters
}

// Literal returns the terminal that matches just text.
func Literal(text string) Terminal { return Terminal{Name: text} }

// OfClass returns the terminal that matches any one character of c, which
// must not be empty. If there is only one, that is a literal.
func OfClass(c Class) Terminal {
	if c.Size() == 1 {
		return Literal(string(c[0].Lo))
	}
	return Terminal{Name: c.String(), Class: c}
}

// IsToken reports whether t matches a pattern.
func (t Terminal) IsToken() bool { return t.Pattern != "" }

// IsClass reports whether t matches any character of a class.
func (t Terminal) IsClass() bool { return len(t.Class) > 0 }

// IsLiteral reports whether t matches its name and nothing else.
func (t Terminal) IsLiteral() bool { return !t.IsToken() && !t.IsClass() }

// An Alphabet is a list of terminals, which are known elsewhere by their
// index. Terminals that nothing reads belong to it too, since they take
// part in cutting the input.
type Alphabet []Terminal

// Names returns the terminals' names, in order.
func (a Alphabet) Names() []string {
	names := make([]string, len(a))
	for i, t := range a {
		names[i] = t.Name
	}
	return names
}
