package document

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"example.com/workbench/spec/internal/problem"
)

// explain reports why the file is not valid YAML. The library stops at the
// first fault, gives no column and often names the line where the enclosing
// value began, so the file is searched for the usual causes instead.
func (d *Document) explain(err error) {
	message := strings.TrimPrefix(err.Error(), "yaml: ")
	line := 1
	if _, err := fmt.Sscanf(message, "line %d:", &line); err == nil {
		_, message, _ = strings.Cut(message, ": ")
	}
	if strings.Contains(message, "exceeded max depth") {
		d.log.Refuse(d.index.offset(line, 1), "the YAML is nested past the limit of 10,000 levels")
		return
	}
	if d.findBadCharacter() {
		return
	}
	s := search{Document: d, block: -1}
	at := 0
	for line := range strings.Lines(d.text) {
		if d.log.Full() {
			break
		}
		s.visit(strings.TrimRight(line, " \n"), at)
		at += len(line)
	}
	if d.log.Faults() == 0 {
		at := d.index.offset(line, 1)
		at += indentation(lineAt(d.text, at))
		d.log.Fault(at, "from this line on, check that lines are indented alike and that quotes and brackets are closed",
			"this is not valid YAML: %s", problem.Show(message))
	}
}

func (d *Document) findBadCharacter() bool {
	for at, c := range d.text {
		switch {
		case c == utf8.RuneError && !strings.HasPrefix(d.text[at:], "\ufffd"):
			d.log.Fault(at, "save the file as UTF-8", "the byte 0x%X is not part of any character", d.text[at])
		case c < ' ' && !isBlank(byte(c)), 0x7F <= c && c <= 0x9F && c != 0x85, c == 0xFFFE, c == 0xFFFF:
			d.log.Fault(at, fmt.Sprintf(`delete it, or write '\x{%X}' in a rule`, c), "YAML does not allow the control character %U", c)
		default:
			continue
		}
		return true
	}
	return false
}

// A search goes through a file that is not valid YAML, a line at a time.
type search struct {
	*Document
	block      int    // inside a block scalar, the column of its key; else -1
	blockStart int    // the indentation of that block's first line
	awaited    string // the key on the line before, if it needs a block and has no value yet
	awaitedAt  int
	afterValue string // a key that needs a block, if the line before gave it text
	// These faults tend to repeat on every line, and are reported once.
	sawTab, sawUnindented bool
}

func (s *search) visit(line string, at int) {
	indent := indentation(line)
	text := line[indent:]
	if strings.TrimSpace(text) == "" {
		return
	}
	inBlock := s.block >= 0 && indent > s.block
	if text[0] == '\t' && (!inBlock || s.blockStart == 0 || indent < s.blockStart) {
		if !s.sawTab {
			s.log.Fault(at+indent, "indent with spaces, here and below", "YAML does not allow a tab in indentation")
		}
		s.sawTab = true
		return
	}
	if inBlock {
		if s.blockStart == 0 {
			s.blockStart = indent
		} else if indent < s.blockStart && text[0] != '#' {
			s.log.Fault(at+indent, "no line of a block may start to the left of its first line", "this line is indented less than the first line of its block")
		}
		return
	}
	if text[0] != '#' {
		s.entry(text, at+indent, indent)
	}
}

// entry looks at a line outside blocks: "- key: value", each part optional.
func (s *search) entry(text string, at, indent int) {
	end := at + len(text)
	awaited, afterValue, afterBlock := s.awaited, s.afterValue, s.block >= 0
	s.awaited, s.afterValue, s.block, s.blockStart = "", "", -1, 0
	isItem := strings.HasPrefix(text, "- ")
	if isItem {
		text = strings.TrimLeft(text[1:], " ")
	}
	size := keySize(text)
	switch key, _, colon := strings.Cut(text, ":"); {
	case awaited != "" && !isItem && indent > 0 && !strings.ContainsAny(text[:1], `['"|`):
		s.log.Fault(s.awaitedAt, "write "+awaited+": | and keep the lines indented below it", "the lines of %s need a | after the key", awaited)
		s.block, s.blockStart = 0, 1
	case afterValue != "" && indent > 0 && size == 0:
		s.log.Fault(at, "write "+afterValue+": | and put all the lines below it, indented", "several lines of %s need a | after the key", afterValue)
		s.block, s.blockStart = 0, 1
	case size > 0:
		key, value := strings.ToLower(strings.TrimSpace(text[:size])), strings.TrimSpace(afterFirst(text[size:]))
		if key == "rules" || key == "transitions" || key == "prelude" || key == "initial" {
			if value == "" {
				s.awaited, s.awaitedAt = key, at
			} else if !strings.ContainsAny(value[:1], `['"|>`) {
				s.afterValue = key
			}
		}
		s.value(value, end-len(value), end-len(text)-at+indent)
	case isItem:
		s.value(text, end-len(text), indent)
	case indent > 0 || text == "---" || text == "..." || strings.ContainsAny(text[:1], `{}]%'"`):
	case colon && keySize(key+": ") > 0 && !strings.HasPrefix(text[len(key):], "::="):
		s.log.Fault(at+len(key), "write "+problem.Show(key)+": and then the value", "YAML needs a space after the colon of a key")
	case s.sawUnindented:
	case afterBlock || awaited != "":
		s.log.Fault(at, "indent it, and the lines like it, by two spaces", "this line is not indented, so YAML expects a key")
		s.sawUnindented = true
	default:
		s.log.Fault(at, "write key: value, or indent the line if it belongs to the key above", "YAML expects a key and a colon here")
	}
}

// value looks at the text after a key or a dash, which stands in a column.
func (s *search) value(value string, at, column int) {
	if value == "" {
		return
	}
	c := value[0]
	switch {
	case (c == '|' || c == '>') && isBlockHeader(value[1:]):
		s.block = column
	case !strings.ContainsRune(indicators, rune(c)) && !strings.Contains(value, ":"):
	case parses("key: "+value) || c == '*' && strings.Contains(s.text, "&"+value[1:]):
	case c == '|' || c == '>':
		s.log.Fault(at, "start the text on the next line, or "+quoteHint, "YAML takes %c for the start of a block, and allows nothing after it", c)
	case c == '\'' || c == '"':
		s.quotedValue(value, at)
	case c == '[' || c == '{':
		s.bracketedValue(value, at)
	case strings.ContainsRune("*&!%@`,]}-?:", rune(c)) && !parses("key: "+strings.ReplaceAll(value+" ", ": ", "x ")):
		s.log.Fault(at, quoteHint, "YAML does not allow a value to start with %c", c)
	case strings.Contains(value+" ", ": "):
		s.log.Fault(at+strings.Index(value+" ", ": "), quoteHint, "YAML takes a colon before a space for the end of a key")
	}
}

func (s *search) quotedValue(value string, at int) {
	switch closed := strings.Contains(value[1:], value[:1]); {
	case !closed && !strings.Contains(s.text[at+1:], value[:1]):
		s.log.Fault(at, "close it with "+value[:1], "this quote is never closed")
	case !closed:
	case value[0] == '"' && parses("key: "+strings.ReplaceAll(value, `\`, "x")):
		s.log.Fault(at+strings.Index(value, `\`), "use single quotes, inside which a backslash is itself", "inside double quotes YAML takes a backslash for an escape")
	default:
		s.log.Fault(at, quoteHint+", and double each single quote inside it", "YAML ends a value that starts with a quote at the next quote")
	}
}

func (s *search) bracketedValue(value string, at int) {
	closer := map[byte]string{'[': "]", '{': "}"}[value[0]]
	switch {
	case !strings.Contains(s.text[at:], closer):
		s.log.Fault(at, "close it with "+closer+", or "+quoteHint, "this %c is never closed", value[0])
	case !strings.Contains(value, closer): // it may go on below
	case !strings.HasSuffix(value, closer):
		s.log.Fault(at, quoteHint, "YAML takes a value that starts with %c for a list or mapping", value[0])
	case strings.Contains(value, `\`) && parses("key: "+strings.ReplaceAll(value, `\`, "x")):
		s.log.Fault(at+strings.Index(value, `\`), "use single quotes, inside which a backslash is itself", "inside double quotes YAML takes a backslash for an escape")
	default:
		s.log.Fault(at+oddOneOut(value), "put each value that has punctuation in single quotes", "inside %c %s YAML gives this character a meaning of its own", value[0], closer)
	}
}

// oddOneOut returns the offset of the first character in a bracketed value that needs quotes.
func oddOneOut(value string) int {
	atStart := true
	for i := 1; i < len(value)-1; i++ {
		switch c := value[i]; {
		case c == ' ':
		case atStart && (c == '\'' || c == '"'):
			i += strings.IndexByte(value[i+1:], c) + 1
			atStart = false
		case atStart && strings.ContainsRune("*&!%@`|>,:", rune(c)), atStart && strings.HasPrefix(value[i:], "- "),
			strings.ContainsRune("[]{}?", rune(c)), c == '#' && value[i-1] == ' ':
			return i
		default:
			atStart = c == ',' || c == ':'
		}
	}
	return 0
}

func parses(text string) bool {
	var node yaml.Node
	return yaml.Unmarshal([]byte(text), &node) == nil
}

func indentation(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }
