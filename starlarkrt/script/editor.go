package script

// The REPL's line editor. That of x/term gives every character one column, and so garbles Chinese.

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"

	"example.com/workbench/internal/markup"
)

// An editor reads lines from a terminal, which is in raw mode only while it does.
type editor struct {
	in, screen *os.File
	keys       *bufio.Reader
	lastKey    rune
	history    history
	complete   func(before string) (typed string, candidates []string)

	before, after string // the line, on either side of the cursor
	shown         string // the prompt and the line as they are on the screen
	shownAt       int    // the cursor's offset in that
}

func newEditor(in, screen *os.File, historyPath string, complete func(string) (string, []string)) *editor {
	return &editor{in: in, screen: screen, keys: bufio.NewReader(in), history: readHistory(historyPath), complete: complete}
}

func (e *editor) readLine(prompt string) (line string, err error) {
	cooked, err := term.MakeRaw(int(e.in.Fd()))
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, term.Restore(int(e.in.Fd()), cooked)) }()
	return e.edit(prompt)
}

// edit obeys keys until one ends the line.
func (e *editor) edit(prompt string) (string, error) {
	e.before, e.after = "", ""
	lines, current := append(slices.Clone(e.history.lines), ""), len(e.history.lines)
	recall := func(i int) {
		if 0 <= i && i < len(lines) {
			lines[current] = e.before + e.after
			current, e.before, e.after = i, lines[i], ""
		}
	}
	for {
		if e.keys.Buffered() == 0 { // what is pasted is drawn once
			e.show(prompt+e.before, e.after)
		}
		key, err := e.readKey()
		switch line := e.before + e.after; {
		case err != nil, key == "^D" && line == "":
			e.leave(prompt + line)
			return "", io.EOF
		case key == "^C":
			e.leave(prompt + line + key)
			return "", errAbandoned
		case key == "^M", key == "^J":
			e.leave(prompt + line)
			e.history.add(line)
			return line, nil
		case key == "[A", key == "^P":
			recall(current - 1)
		case key == "[B", key == "^N":
			recall(current + 1)
		case key == "^I":
			e.tab(prompt)
		default:
			e.obey(key)
		}
	}
}

// readKey returns a character, a control key as ^A, or an escape sequence without its ESC, such as [D or Alt-b.
func (e *editor) readKey() (string, error) {
	const escape, del = 0x1b, 0x7f
	c, _, err := e.keys.ReadRune()
	endsCRLF := e.lastKey == '\r' && c == '\n'
	switch e.lastKey = c; {
	case err != nil || endsCRLF:
		return "", err
	case c != escape && (c < ' ' || c == del):
		return "^" + string(c^0x40), nil
	case c != escape:
		return string(c), nil
	}
	if c, _, err = e.keys.ReadRune(); c != '[' && c != 'O' {
		return "Alt-" + string(c), err
	}
	for key := "["; ; {
		c, _, err = e.keys.ReadRune()
		if key += string(c); err != nil || c < ' ' || c >= '@' {
			return key, err
		}
	}
}

// obey moves, deletes or inserts.
func (e *editor) obey(key string) {
	_, left := utf8.DecodeLastRuneInString(e.before)
	_, right := utf8.DecodeRuneInString(e.after)
	inWord := func(c rune) bool { return c == '_' || unicode.IsLetter(c) || unicode.IsDigit(c) }
	outside := func(c rune) bool { return !inWord(c) }
	wordLeft := len(e.before) - len(strings.TrimRightFunc(strings.TrimRightFunc(e.before, outside), inWord))
	wordRight := len(e.after) - len(strings.TrimLeftFunc(strings.TrimLeftFunc(e.after, outside), inWord))
	move := func(by int) {
		line, at := e.before+e.after, len(e.before)+by
		e.before, e.after = line[:at], line[at:]
	}
	switch key {
	case "[D", "^B":
		move(-left)
	case "[C", "^F":
		move(right)
	case "[1;5D", "[1;3D", "Alt-b":
		move(-wordLeft)
	case "[1;5C", "[1;3C", "Alt-f":
		move(wordRight)
	case "[H", "[1~", "[7~", "^A":
		move(-len(e.before))
	case "[F", "[4~", "[8~", "^E":
		move(len(e.after))
	case "^?", "^H":
		e.before = e.before[:len(e.before)-left]
	case "^W":
		e.before = e.before[:len(e.before)-wordLeft]
	case "^U":
		e.before = ""
	case "[3~", "^D":
		e.after = e.after[right:]
	case "^K":
		e.after = ""
	case "^L":
		e.write("\x1b[H\x1b[2J")
		e.shown, e.shownAt = "", 0
	default:
		if utf8.RuneCountInString(key) == 1 {
			e.before += key
		}
	}
}

// tab indents where there is nothing to complete, extends the word as far as it can, or lists the choices.
func (e *editor) tab(prompt string) {
	if strings.TrimSpace(e.before) == "" {
		e.before += "    "
		return
	}
	typed, candidates := e.complete(e.before)
	rest := strings.TrimPrefix(sharedPrefix(candidates), typed)
	if e.before += rest; rest == "" && len(candidates) > 1 {
		e.leave(prompt + e.before + e.after)
		e.write(strings.ReplaceAll(wrapped(strings.Join(candidates, " "), e.width())+"\n", "\n", "\r\n"))
	}
}

func sharedPrefix(words []string) string {
	if len(words) == 0 {
		return ""
	}
	prefix := words[0]
	for _, word := range words {
		for !strings.HasPrefix(word, prefix) {
			_, size := utf8.DecodeLastRuneInString(prefix)
			prefix = prefix[:len(prefix)-size]
		}
	}
	return prefix
}

// show draws a line with the cursor between its two parts.
func (e *editor) show(before, after string) {
	line, width := before+after, e.width()
	added, onlyGrew := strings.CutPrefix(line, e.shown)
	var out strings.Builder
	if !onlyGrew || e.shownAt < len(e.shown) {
		row, _ := cellOf(e.shown, e.shownAt, width)
		out.WriteString(strings.Repeat("\x1b[A", row) + "\r\x1b[J")
		added = line
	}
	out.WriteString(added)
	lastRow, lastColumn := cellOf(line, len(line), width)
	if added != "" && lastColumn == 0 { // a terminal wraps only when the next character comes
		out.WriteString("\r\n")
	}
	if row, column := cellOf(line, len(before), width); after != "" {
		fmt.Fprintf(&out, "%s\x1b[%dG", strings.Repeat("\x1b[A", lastRow-row), column+1)
	}
	e.write(out.String())
	e.shown, e.shownAt = line, len(before)
}

// leave draws a line for the last time, and goes to the row below.
func (e *editor) leave(line string) {
	e.show(line, "")
	if _, column := cellOf(line, len(line), e.width()); column > 0 {
		e.write("\r\n")
	}
	e.shown, e.shownAt = "", 0
}

// cellOf returns where an offset of a line is on the screen. A wide character is not split between rows.
func cellOf(line string, offset, width int) (row, column int) {
	for at, c := range line {
		size := markup.Width(string(c))
		if column+size > width {
			row, column = row+1, 0
		}
		if at == offset {
			break
		}
		column += size
	}
	return row + column/width, column % width
}

func (e *editor) width() int {
	if width, _, err := term.GetSize(int(e.screen.Fd())); err == nil && width > 0 {
		return width
	}
	return 80
}

// write ignores failure: if the screen is gone, reading says so.
func (e *editor) write(text string) { _, _ = e.screen.WriteString(text) }
