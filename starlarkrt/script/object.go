package script

// Everything that a script can call or read is declared as a member of a
// class. The one declaration serves for the call, for wb.help, for completion,
// and for the test that commands and scripts keep in step.

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"example.com/workbench/internal/lists"
)

// A class is a type of value, or a module.
type class struct {
	name    string
	members []member
}

func classes() []*class {
	return []*class{
		{"wb", slices.Concat(specMakers(), twoSpecFunctions(), fileFunctions(), otherFunctions())},
		{"spec", slices.Concat(runMethods(), parseMethods(), specMethods(), pageMethods(), specParts())},
		{"parse", parseMembers()},
		{"tree", nodeMembers()},
		{"table", tableMembers()},
		{"trace", append(tableMembers(), traceMembers()...)},
		{"marks", append(tableMembers(), marksMembers()...)},
		{"picture", pageMembers("svg, tikz, dot, png or pdf; the last two as bytes")},
		{"report", pageMembers("html or markdown")},
		{"random", randomMembers()},
		{"attempt", attemptMembers()},
		{"assert", assertMembers()},
	}
}

// A member is a method or an attribute.
type member struct {
	name, doc string
	isMethod  bool
	isForeign bool // its value was made by Starlark code
	params    []param
	evaluate  func(*call) (starlark.Value, error)
}

func method(name, doc string, evaluate func(*call) (starlark.Value, error), params ...param) member {
	return member{name: name, doc: doc, isMethod: true, params: params, evaluate: evaluate}
}

// attribute declares one that is worked out when first read, and then kept.
func attribute[T any](name, doc string, read func(T) starlark.Value) member {
	return member{name: name, doc: doc, evaluate: func(c *call) (starlark.Value, error) { return read(c.self.(T)), nil }}
}

// unfrozen has an attribute hand on values as Starlark code made them.
func (m member) unfrozen() member {
	m.isForeign = true
	return m
}

// signature writes a member as the manual does: run(input, sep=, parser=).
func (m *member) signature() string {
	if !m.isMethod {
		return m.name
	}
	return m.name + "(" + strings.Join(lists.Map(m.params, param.String), ", ") + ")"
}

func (c *class) member(name string) *member {
	if i := slices.IndexFunc(c.members, func(m member) bool { return m.name == name }); i >= 0 {
		return &c.members[i]
	}
	return nil
}

// A label is the Go side of an object that has no state.
type label string

func (l label) String() string { return string(l) }

// An object is a Go value as a script sees it.
type object struct {
	session *session
	class   *class
	self    fmt.Stringer // comparable
	kept    map[string]starlark.Value
}

func (s *session) object(class string, self fmt.Stringer) *object {
	return &object{session: s, class: s.classes[class], self: self}
}

func (o *object) String() string { return o.self.String() }
func (o *object) Type() string   { return o.class.name }
func (o *object) Freeze()        {}

// Truth is false where the object is the answer no.
func (o *object) Truth() starlark.Bool {
	switch self := o.self.(type) {
	case *outcome:
		return self.err == nil
	case *tableValue:
		return starlark.Bool(self.rejection == nil && !self.hasWrongFile)
	}
	return true
}

func (o *object) Hash() (uint32, error) {
	if n, ok := o.self.(node); ok {
		return uint32(n.id), nil
	}
	return starlark.String(fmt.Sprintf("%p", o.self)).Hash()
}

func (o *object) CompareSameType(op syntax.Token, y starlark.Value, _ int) (bool, error) {
	if op != syntax.EQL && op != syntax.NEQ {
		return false, fmt.Errorf("%s %s %[1]s not implemented", o.Type(), op)
	}
	other, ok := y.(*object)
	return (ok && o.self == other.self) == (op == syntax.EQL), nil
}

// MarshalJSON serves json.encode.
func (o *object) MarshalJSON() ([]byte, error) {
	if self, ok := o.self.(json.Marshaler); ok {
		return self.MarshalJSON()
	}
	return nil, fmt.Errorf("cannot encode a %s as JSON; encode its attributes, or str of it", o.Type())
}

func (o *object) AttrNames() []string {
	return lists.Map(o.class.members, func(m member) string { return m.name })
}

func (o *object) Attr(name string) (starlark.Value, error) {
	if value, ok := o.kept[name]; ok {
		return value, nil
	}
	switch m := o.class.member(name); {
	case m == nil:
		return nil, starlark.NoSuchAttrError(fmt.Sprintf("%s has no .%s", o.Type(), name))
	case m.isMethod:
		return &function{o, m}, nil
	default:
		value, err := o.evaluate(&call{object: o, member: m})
		if err != nil || m.isForeign {
			return value, err
		}
		// A list that is kept must not change, and only such a one is worth keeping.
		switch value.(type) {
		case *starlark.List, *starlark.Dict, *object:
			if value.Freeze(); o.kept == nil {
				o.kept = map[string]starlark.Value{}
			}
			o.kept[name] = value
		}
		return value, nil
	}
}

func (o *object) evaluate(c *call) (starlark.Value, error) {
	value, err := c.member.evaluate(c)
	if err == nil {
		return value, nil
	}
	if self, ok := o.self.(*specValue); ok {
		err = self.origin.relocate(err)
	}
	return nil, &callError{o.nameOf(c.member), err}
}

func (o *object) nameOf(m *member) string {
	if _, isModule := o.self.(label); isModule {
		return o.class.name + "." + m.name
	}
	return m.name
}

// A function is a method with its object.
type function struct {
	object *object
	member *member
}

func (f *function) Name() string          { return f.object.nameOf(f.member) }
func (f *function) String() string        { return "<" + f.object.Type() + "." + f.member.signature() + ">" }
func (f *function) Type() string          { return "method" }
func (f *function) Freeze()               {}
func (f *function) Truth() starlark.Bool  { return true }
func (f *function) Hash() (uint32, error) { return starlark.String(f.member.name).Hash() }

func (f *function) CallInternal(_ *starlark.Thread, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	c := &call{object: f.object, member: f.member}
	if err := c.bind(args, kwargs); err != nil {
		return nil, &callError{f.Name(), err}
	}
	value, err := f.object.evaluate(c)
	return cmp.Or[starlark.Value](value, starlark.None), err
}
