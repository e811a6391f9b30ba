package action

// The statements of a rule, and the attributes and locals that each mentions.

import (
	"slices"
	"strings"
	"unicode/utf8"

	"go.starlark.net/syntax"

	"example.com/workbench/formal/attribute"
	"example.com/workbench/internal/codetext"
	"example.com/workbench/spec"
)

// A Statement is the source of an equation.
type Statement struct {
	Text string        // as written, but with = for :=
	At   spec.Position // of its first character
	// IsResult says that it is the expression of the result key, whose value is emitted.
	IsResult bool
	// Carried pairs what the statement reads with what it defines, for each
	// variable that it changes or may leave alone. The second starts as the first.
	Carried [][2]attribute.Variable

	piece    int
	start    syntax.Position
	syntax   syntax.Stmt
	place    int
	mentions []*mention // in the order of the text
	flow
}

// A mention is a stretch of a statement that names an attribute, a token or a local.
type mention struct {
	from, to int // in the statement's text
	at       syntax.Position
	name     string             // E1.val, id or x
	variable attribute.Variable // if the statement both reads and defines the name, the one that it defines
}

// Rewrite returns the text with each variable spelt as name says. If those are
// identifiers, it is plain Starlark.
func (s *Statement) Rewrite(name func(attribute.Variable) string) string {
	return s.replace(func(m *mention) string {
		if m.variable == private {
			return m.name
		}
		return name(m.variable)
	})
}

// Split cuts the text at its variables. There is one more text than variables.
func (s *Statement) Split() (texts []string, variables []attribute.Variable) {
	done := 0
	for _, m := range s.mentions {
		if m.variable != private {
			texts, variables, done = append(texts, s.Text[done:m.from]), append(variables, m.variable), m.to
		}
	}
	return append(texts, s.Text[done:]), variables
}

func (s *Statement) replace(spell func(*mention) string) string {
	var b strings.Builder
	done := 0
	for _, m := range s.mentions {
		b.WriteString(s.Text[done:m.from])
		b.WriteString(spell(m))
		done = m.to
	}
	return b.String() + s.Text[done:]
}

// closeGaps takes out the space that stands for the colon of each :=. The text
// then no longer has the columns of the source, so it must have been compiled.
func (s *Statement) closeGaps() {
	var b strings.Builder
	moved := 0 // mentions
	for piece := range codetext.Pieces(s.Text) {
		for ; moved < len(s.mentions) && s.mentions[moved].from <= piece.Offset; moved++ {
			m, gone := s.mentions[moved], piece.Offset-b.Len()
			m.from, m.to = m.from-gone, m.to-gone
		}
		value, beforeEquals := strings.CutPrefix(s.Text[piece.Offset:], " =")
		isGap := strings.HasPrefix(s.Text[piece.Offset:], "  =") || beforeEquals && strings.IndexAny(value, " =") != 0
		if !isGap {
			b.WriteString(piece.Text)
		}
	}
	s.Text = b.String()
}

// first returns the first mention of a name.
func (s *Statement) first(name string) *mention {
	return s.mentions[slices.IndexFunc(s.mentions, func(m *mention) bool { return m.name == name })]
}

// A text is code with the means to find a Starlark position in it.
type text struct {
	string
	lines []int // the offset of each line
	// The last answer, from which the next on the same line is found quickly.
	line, col int32
	offset    int
}

func newText(code string) *text {
	t := &text{string: code, lines: []int{0}}
	for i, b := range []byte(code) {
		if b == '\n' {
			t.lines = append(t.lines, i+1)
		}
	}
	return t
}

func (t *text) offsetOf(at syntax.Position) int {
	if at.Line != t.line || at.Col < t.col {
		t.line, t.col, t.offset = at.Line, 1, t.lines[at.Line-1]
	}
	for ; t.col < at.Col; t.col++ {
		_, size := utf8.DecodeRuneInString(t.string[t.offset:])
		t.offset += size
	}
	return t.offset
}

// statements parses a block of code that stands at a place. It returns false if it cannot.
func (c *compiler) statements(code spec.Code, place int) (list []*Statement, ok bool) {
	piece := c.addPiece(code)
	file := c.parse(piece, respell(code.Text))
	if file == nil {
		return nil, false
	}
	t := newText(plain(code.Text))
	for i, stmt := range file.Stmts {
		start := syntax.Start(stmt)
		from, to := t.offsetOf(start), len(t.string)
		if i+1 < len(file.Stmts) {
			to = t.offsetOf(syntax.Start(file.Stmts[i+1]))
		}
		list = append(list, &Statement{Text: trimTail(t.string[from:to]), At: c.locate(start), piece: piece, start: start, syntax: stmt, place: place})
	}
	return list, true
}

// result parses the expression of the result key.
func (c *compiler) result(code spec.Code) (list []*Statement, ok bool) {
	if trimTail(code.Text) == "" {
		return nil, true
	}
	piece := c.addPiece(code)
	expr := c.parseExpression(piece, respell(code.Text))
	if expr == nil {
		return nil, false
	}
	start := positionIn(piece)
	return []*Statement{{
		Text: trimTail(plain(code.Text)), At: c.locate(start), IsResult: true,
		piece: piece, start: start, syntax: &syntax.ExprStmt{X: expr}, place: 1,
	}}, true
}

// trimTail drops the white space, semicolons and comments at the end of code.
func trimTail(code string) string {
	end := 0
	for piece := range codetext.Pieces(code) {
		if piece.Kind != codetext.Comment && strings.Trim(piece.Text, "; \t\r\n") != "" {
			end = piece.Offset + len(piece.Text)
		}
	}
	return code[:end]
}

// nameAt returns the name that starts at a position of the statement, as it is
// written, and where it starts in the text. It needs that text as t.
func (s *Statement) nameAt(t *text, at syntax.Position) (name string, offset int) {
	if at.Line == s.start.Line {
		at.Col -= s.start.Col - 1
	}
	at.Line -= s.start.Line - 1
	offset = t.offsetOf(at)
	for piece := range codetext.Pieces(s.Text[offset:]) {
		return piece.Text, offset
	}
	return "", offset
}
