package starlarkrt

// Values are printed as Starlark prints them, but with a stack of our own,
// since a translation can nest a value as deep as its input.

import (
	"fmt"
	"slices"
	"strconv"
	"unicode/utf8"

	"go.starlark.net/starlark"

	"example.com/workbench/internal/limit"
)

// formatDepth bounds the values that go to % and format, which recurse.
const formatDepth = 10_000

// A Composite is a value that prints as the str of each of its parts, with
// spaces between them. Its String method should call [String].
type Composite interface {
	starlark.Value
	Parts() (before string, parts []starlark.Value, after string)
}

// String returns str(v), at whatever cost.
func String(v starlark.Value) string {
	text, _, _ := appendValue(nil, v, false, nil)
	return string(text)
}

// Append appends str(v) to dst. Each part of a nested value costs a step.
func (s *Sandbox) Append(dst []byte, v starlark.Value) ([]byte, error) {
	switch v := v.(type) {
	case starlark.String:
		return append(dst, v...), nil
	case starlark.Int:
		if n, ok := v.Int64(); ok {
			return strconv.AppendInt(dst, n, 10), nil
		}
	}
	dst, _, err := appendValue(dst, v, false, s)
	return dst, err
}

// Brief returns repr(v), cut short with an ellipsis after about most bytes.
func Brief(v starlark.Value, most int) string {
	if s, ok := v.(starlark.String); ok && len(s) > most {
		v = s[:min(len(s), most+utf8.UTFMax)]
	}
	p := printer{}
	p.push(v, true)
	for len(p.open) > 0 && len(p.text) <= most {
		p.step()
	}
	for at := range string(p.text) {
		if at >= most {
			return string(p.text[:at]) + "…"
		}
	}
	if len(p.open) > 0 {
		return string(p.text) + "…"
	}
	return string(p.text)
}

func (s *Sandbox) str(v starlark.Value) (starlark.Value, error) {
	switch v.(type) {
	case starlark.String:
		return v, nil
	case starlark.Bytes:
		return starlark.Call(s.Thread, starlark.Universe["str"], starlark.Tuple{v}, nil)
	}
	text, err := s.Append(nil, v)
	return starlark.String(text), err
}

// printing returns the twin of print or fail, which turns its arguments into strings first.
func (s *Sandbox) printing(name string) *starlark.Builtin {
	original := starlark.Universe[name].(*starlark.Builtin)
	return starlark.NewBuiltin(name, func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (_ starlark.Value, err error) {
		texts := make(starlark.Tuple, len(args))
		for i, arg := range args {
			if texts[i], err = s.str(arg); err != nil {
				return nil, err
			}
		}
		return original.CallInternal(thread, texts, kwargs)
	})
}

// checkPrintable refuses a value that Starlark's own printer could not finish.
func (s *Sandbox) checkPrintable(v starlark.Value) error {
	if tuple, ok := v.(starlark.Tuple); !isNested(v) || ok && !slices.ContainsFunc(tuple, isNested) {
		return nil
	}
	_, depth, err := appendValue(nil, v, true, s)
	if err == nil && depth > formatDepth {
		return &limit.Error{Message: fmt.Sprintf("%% and format take values nested at most %d deep; str takes any", formatDepth)}
	}
	return err
}

func isNested(v starlark.Value) bool {
	switch v.(type) {
	case starlark.Tuple, *starlark.List, *starlark.Dict, *starlark.Set, Composite:
		return true
	}
	return false
}

// appendValue appends repr(v) if quote is set, and otherwise str(v). It also
// returns how deep Starlark's printer would recurse. The payer may be nil.
func appendValue(dst []byte, v starlark.Value, quote bool, payer *Sandbox) (text []byte, depth int, err error) {
	p := printer{text: dst}
	p.push(v, quote)
	for len(p.open) > 0 {
		p.step()
		if payer == nil {
			continue
		}
		if err := payer.Spend(1); err != nil {
			return dst, 0, err
		}
		if err := limit.Check(); err != nil {
			return dst, 0, err
		}
	}
	return p.text, p.depth, nil
}

type printer struct {
	text       []byte
	open       []bracket
	inside     map[starlark.Value]bool // the open lists and dicts, which may hold themselves
	composites int                     // how many of the open values are composite
	depth      int
}

// A bracket is a value whose parts are being printed.
type bracket struct {
	value starlark.Value
	parts []starlark.Value // of a dict: key, value, key, value
	done  int
	after string
}

// step prints the next part of the innermost open value, or closes it.
func (p *printer) step() {
	top := &p.open[len(p.open)-1]
	_, isComposite := top.value.(Composite)
	if top.done == len(top.parts) {
		p.text = append(p.text, top.after...)
		if isComposite {
			p.composites--
		} else if isMutable(top.value) {
			delete(p.inside, top.value)
		}
		p.open = p.open[:len(p.open)-1]
		return
	}
	switch _, isDict := top.value.(*starlark.Dict); {
	case top.done == 0:
	case isComposite:
		p.text = append(p.text, ' ')
	case isDict && top.done%2 == 1:
		p.text = append(p.text, ": "...)
	default:
		p.text = append(p.text, ", "...)
	}
	top.done++
	p.push(top.parts[top.done-1], !isComposite)
}

// push prints a simple value, or opens a nested one.
func (p *printer) push(v starlark.Value, quote bool) {
	if !isNested(v) {
		if s, ok := v.(starlark.String); ok && !quote {
			p.text = append(p.text, s...)
		} else {
			p.text = append(p.text, v.String()...)
		}
		return
	}
	before, parts, after := partsOf(v)
	if _, isComposite := v.(Composite); isComposite {
		p.composites++
	} else if isMutable(v) {
		if p.inside[v] {
			p.text = append(p.text, before+"..."+after...)
			return
		}
		if p.inside == nil {
			p.inside = map[starlark.Value]bool{}
		}
		p.inside[v] = true
	}
	p.text = append(p.text, before...)
	p.open = append(p.open, bracket{value: v, parts: parts, after: after})
	if p.composites == 0 {
		p.depth = max(p.depth, len(p.open))
	}
}

func isMutable(v starlark.Value) bool {
	switch v.(type) {
	case *starlark.List, *starlark.Dict:
		return true
	}
	return false
}

func partsOf(v starlark.Value) (before string, parts []starlark.Value, after string) {
	switch v := v.(type) {
	case starlark.Tuple:
		if len(v) == 1 {
			return "(", v, ",)"
		}
		return "(", v, ")"
	case *starlark.List:
		return "[", slices.Collect(v.Elements()), "]"
	case *starlark.Set:
		return "set([", slices.Collect(v.Elements()), "])"
	case *starlark.Dict:
		for key, value := range v.Entries() {
			parts = append(parts, key, value)
		}
		return "{", parts, "}"
	}
	return v.(Composite).Parts()
}
