package action

import (
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"example.com/workbench/formal/lex"
	"example.com/workbench/starlarkrt"
)

// An input is the text in hand. It finds the line and column of any offset in constant time.
type input struct {
	text  []byte
	marks []place // of every stride-th byte, as far as has been asked
	payer *starlarkrt.Sandbox
}

type place struct{ line, col int }

const stride = 128

func (in *input) reset(text []byte) { in.text, in.marks = text, append(in.marks[:0], place{1, 1}) }

func (in *input) placeOf(offset int) place {
	for last := len(in.marks) - 1; last < offset/stride; last++ {
		in.marks = append(in.marks, in.marks[last].after(in.text[last*stride:][:stride]))
	}
	return in.marks[offset/stride].after(in.text[offset/stride*stride : offset])
}

func (p place) after(text []byte) place {
	for _, b := range text {
		if b == '\n' {
			p = place{p.line + 1, 1}
		} else if utf8.RuneStart(b) {
			p.col++
		}
	}
	return p
}

// A token is a terminal of the input, as code sees it. It prints as its text.
type token struct {
	text   string
	offset int
	input  *input
}

func (in *input) token(t lex.Token) *token {
	return &token{string(in.text[t.Start:t.End]), int(t.Start), in}
}

func (t *token) String() string        { return t.text }
func (t *token) Type() string          { return "token" }
func (t *token) Freeze()               {}
func (t *token) Truth() starlark.Bool  { return true }
func (t *token) Hash() (uint32, error) { return starlark.String(t.text).Hash() }
func (t *token) AttrNames() []string   { return tokenAttributes() }

// CompareSameType compares tokens by their texts.
func (t *token) CompareSameType(op syntax.Token, y starlark.Value, depth int) (bool, error) {
	return starlark.String(t.text).CompareSameType(op, starlark.String(y.(*token).text), depth)
}

func tokenAttributes() []string { return []string{"text", "lexval", "line", "col", "val", "entry"} }

func (t *token) Attr(name string) (starlark.Value, error) {
	switch name {
	case "text", "entry":
		return starlark.String(t.text), nil
	case "lexval", "val":
		return t.input.lexval([]byte(t.text)), nil
	case "line":
		return starlark.MakeInt(t.input.placeOf(t.offset).line), nil
	case "col":
		return starlark.MakeInt(t.input.placeOf(t.offset).col), nil
	}
	return nil, nil
}

// lexval returns the int or float that text reads as, or else the text.
func (in *input) lexval(text []byte) starlark.Value {
	var n int64
	for _, b := range text {
		if b < '0' || b > '9' || n >= 1e17 {
			return in.unusualLexval(string(text))
		}
		n = n*10 + int64(b-'0')
	}
	if len(text) == 0 {
		return starlark.String("")
	}
	return starlark.MakeInt64(n)
}

func (in *input) unusualLexval(text string) starlark.Value {
	digits := strings.TrimLeft(text, "+-")
	if digits == "" || strings.IndexByte("0123456789.", digits[0]) < 0 || strings.Contains(text, "_") {
		return starlark.String(text)
	}
	base := 10 // 010 is ten
	if len(digits) > 2 && digits[0] == '0' && strings.IndexByte("xXoObB", digits[1]) >= 0 {
		base = 0
	}
	if in.payer.PayForDigits(len(text)) != nil {
		return starlark.None // the steps are used up, so whatever runs next reports the limit
	}
	if n, ok := new(big.Int).SetString(text, base); ok {
		return starlark.MakeBigInt(n)
	}
	if f, err := strconv.ParseFloat(text, 64); err == nil && base == 10 {
		return starlark.Float(f)
	}
	return starlark.String(text)
}
