package script

// wb.spec writes its keys as YAML and loads that, so it takes just what a file
// takes. It notes where each line came from, to take faults back to the script.

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"go.starlark.net/starlark"

	"example.com/workbench/internal/codetext"
	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/lists"
	"example.com/workbench/spec"
)

// An origin is the call of wb.spec that built a spec.
type origin struct {
	script spec.Source
	call   spec.Position
	name   string // of the spec's source
	lines  []builtLine
}

// A builtLine is a line of the spec's source.
type builtLine struct {
	before, text, after string // text is what the script gave
	key                 string
	number              int // among the lines of that key
}

func aSpecText(s *session, v starlark.Value) (any, error) {
	if _, ok := v.(*starlark.Dict); ok {
		return nil, errors.New("to give the keys in a dict, write wb.spec(**keys)")
	}
	return aString(s, v)
}

func buildSpec(c *call) (starlark.Value, error) {
	s, at, text := c.session, c.session.caller(), optional[string](c, "text")
	o := &origin{script: s.source(at.file), call: at.Position, name: fmt.Sprintf("<spec at %s:%d>", at.file, at.Line)}
	if (text == nil) == (c.keys == nil) {
		return nil, errors.New(`give either keys, as in wb.spec(kind="grammar", rules="S -> a S | b"), or the text of a whole file`)
	}
	if text != nil {
		for i, line := range dedent(*text) {
			o.lines = append(o.lines, builtLine{text: line, key: "text", number: i + 1})
		}
	}
	for _, pair := range c.keys {
		if err := o.addKey(string(pair[0].(starlark.String)), pair[1]); err != nil {
			return nil, err
		}
	}
	var source strings.Builder
	for _, line := range o.lines {
		source.WriteString(line.before + line.text + line.after + "\n")
	}
	m, err := engine.Load(o.name, []byte(source.String()), engine.OpenOptions{Limits: s.limits, Accept: s.Accept})
	if err != nil {
		return nil, o.relocate(err)
	}
	s.warn(lists.Map(m.Warnings, o.place)...)
	return s.newSpec(m, o, nil), nil
}

// addKey writes a key of the spec. None leaves it out.
func (o *origin) addKey(key string, value starlark.Value) error {
	if value == starlark.None {
		return nil
	}
	first := len(o.lines)
	o.lines = append(o.lines, builtLine{text: key, after: ":"})
	if lines, ok := blockOf(key, value); ok {
		o.lines[first].after = ": |"
		for _, line := range lines {
			o.lines = append(o.lines, builtLine{before: "  ", text: line})
		}
	} else if err := o.addValue(value, "  "); err != nil {
		return fmt.Errorf("%s %w", key, err)
	}
	for i := range o.lines[first:] {
		o.lines[first+i].key, o.lines[first+i].number = key, max(i, 1)
	}
	return nil
}

// blockOf returns the lines of a value that is best written under a |.
func blockOf(key string, value starlark.Value) (lines []string, ok bool) {
	text, isString := value.(starlark.String)
	if !isString || !slices.Contains([]string{"rules", "transitions", "prelude", "initial"}, key) {
		return nil, false
	}
	lines = dedent(string(text))
	unfit := func(c rune) bool { return c != '\n' && c != '\t' && !unicode.IsPrint(c) }
	return lines, len(lines) > 0 && strings.TrimLeft(lines[0], " \t") == lines[0] && !strings.ContainsFunc(string(text), unfit)
}

// addValue writes a value with each scalar on a line of its own.
func (o *origin) addValue(value starlark.Value, indent string) error {
	const deepest = 4 // the outputs of a test are three deep
	if len(indent) > 2*deepest {
		return errors.New("is nested more deeply than any key of a spec")
	}
	switch value := value.(type) {
	case starlark.String:
		o.lines = append(o.lines, quoted(indent, string(value), ""))
	case *record:
		line, _ := value.Attr("text") // of a rule or transition
		if line == nil {
			return fmt.Errorf("cannot take a %s", value.kind)
		}
		return o.addValue(line, indent)
	case starlark.Int, starlark.Float, starlark.Bool:
		o.lines = append(o.lines, builtLine{before: indent, text: strings.ToLower(value.String())})
	case *starlark.Dict:
		for name, inner := range value.Entries() {
			text, ok := name.(starlark.String)
			if !ok {
				return fmt.Errorf("has the key %s, which is not a string", brief(name))
			}
			if inner == starlark.None {
				continue
			}
			o.lines = append(o.lines, quoted(indent, string(text), ":"))
			if err := o.addValue(inner, indent+"  "); err != nil {
				return err
			}
		}
	case *starlark.List, starlark.Tuple, *starlark.Set:
		if starlark.Len(value) == 0 {
			o.lines = append(o.lines, builtLine{before: indent, text: "[]"})
		}
		for item := range starlark.Elements(value.(starlark.Iterable)) {
			first := len(o.lines)
			if err := o.addValue(item, indent+"  "); err != nil {
				return err
			}
			if first < len(o.lines) {
				o.lines[first].before = indent + "- " + o.lines[first].before[len(indent)+2:]
			}
			if err := limit.Check(); err != nil {
				return err
			}
		}
	default:
		return fmt.Errorf("takes strings, and lists and dicts of them, not %s", brief(value))
	}
	return nil
}

// quoted returns the line that holds text as a quoted scalar. YAML has all of Go's escapes.
func quoted(indent, text, after string) builtLine {
	if !strings.ContainsFunc(text, func(c rune) bool { return c == '\'' || !unicode.IsPrint(c) }) {
		return builtLine{before: indent + "'", text: text, after: "'" + after}
	}
	escaped := strconv.Quote(text)
	return builtLine{before: indent + `"`, text: escaped[1 : len(escaped)-1], after: `"` + after}
}

// dedent returns the lines of text from the first that is not blank, without the indentation that they share.
func dedent(text string) []string {
	lines := strings.Split(text, "\n")
	for len(lines) > 0 && strings.TrimSpace(lines[0]) == "" {
		lines = lines[1:]
	}
	shared := len(text)
	for _, line := range lines {
		if rest := strings.TrimLeft(line, " \t"); rest != "" {
			shared = min(shared, len(line)-len(rest))
		}
	}
	return lists.Map(lines, func(line string) string { return line[min(shared, len(line)):] })
}

// relocate takes the faults in err back to where the script wrote them. The origin may be nil.
func (o *origin) relocate(err error) error {
	faults := faultsIn(err)
	if o == nil || faults == nil || limit.Reached(err) {
		return err
	}
	return spec.Diagnostics(lists.Map(faults, o.place))
}

// place moves a diagnostic into the script if its line stands there word for
// word. One about a computed text is placed within the value of its key.
func (o *origin) place(d spec.Diagnostic) spec.Diagnostic {
	if d.File != o.name {
		return d
	}
	if d.Line < 1 || d.Line > len(o.lines) {
		d.File, d.Position = "", spec.Position{}
		return d
	}
	line := o.lines[d.Line-1]
	d.Col = max(d.Col-utf8.RuneCountInString(line.before), 1)
	if offset := o.find(line); offset >= 0 {
		before := o.script.Text[:offset]
		column := utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
		return o.script.Diagnose(d.Severity, spec.Position{Line: strings.Count(before, "\n") + 1, Col: column + d.Col}, d.Message, d.Hint)
	}
	d.File, d.Line, d.Excerpt = "<"+line.key+">", line.number, line.text
	return d
}

// find returns the offset of a line's text in the script, or -1: in the call after its key, or else the only one in the file.
func (o *origin) find(line builtLine) int {
	if strings.TrimSpace(line.text) == "" {
		return -1
	}
	start, text := 0, o.script.Text
	for range o.call.Line - 1 {
		start += strings.IndexByte(text[start:], '\n') + 1
	}
	for range o.call.Col - 1 {
		_, size := utf8.DecodeRuneInString(text[start:])
		start += size
	}
	depth, key := 0, ""
	if line.key == "text" {
		key = line.key
	}
	for piece := range codetext.Pieces(text[start:]) {
		switch {
		case piece.Kind == codetext.Name && piece.Text == line.key:
			if key = piece.Text; line.text == key {
				return start + piece.Offset
			}
		case piece.Kind == codetext.String && key != "" && standsIn(piece.Text, line.text) >= 0:
			return start + piece.Offset + standsIn(piece.Text, line.text)
		case piece.Text == "(":
			depth++
		case piece.Text == ")":
			depth--
		}
		if depth == 0 {
			break
		}
	}
	if len(line.text) > len("S -> a") && strings.Count(text, line.text) == 1 {
		return standsIn(text, line.text)
	}
	return -1
}

// standsIn returns the offset at which line is a whole line of a string literal in code, or -1.
func standsIn(code, line string) int {
	for from := 0; ; from++ {
		i := strings.Index(code[from:], line)
		if i < 0 {
			return -1
		}
		from += i
		before, after := strings.TrimRight(code[:from], " \t"), code[from+len(line):]
		starts := strings.HasSuffix(before, `\n`) || strings.TrimRight(before, "\n'\"") != before
		if starts && (strings.HasPrefix(after, `\n`) || strings.TrimLeft(after, "\n'\"") != after) {
			return from
		}
	}
}
