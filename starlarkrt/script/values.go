package script

import (
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"example.com/workbench/internal/lists"
	"example.com/workbench/starlarkrt"
)

func listOf[S ~[]E, E any, V starlark.Value](items S, f func(E) V) *starlark.List {
	return starlark.NewList(lists.Map(items, func(item E) starlark.Value { return f(item) }))
}

func stringList(texts []string) *starlark.List {
	return listOf(texts, func(text string) starlark.String { return starlark.String(text) })
}

func intList(numbers []int) *starlark.List { return listOf(numbers, starlark.MakeInt) }

// orNone returns value if it applies.
func orNone(applies bool, value starlark.Value) starlark.Value {
	if applies {
		return value
	}
	return starlark.None
}

// A field is a named part of a record or dict.
type field struct {
	name  string
	value starlark.Value
}

func dictOf(fields ...field) *starlark.Dict {
	dict := starlark.NewDict(len(fields))
	for _, f := range fields {
		_ = dict.SetKey(starlark.String(f.name), f.value) // a new dict takes any string
	}
	return dict
}

// A record is a result with named fields. In a condition it is true only if
// the answer is yes, so that if wb.equiv(a, b) means what it seems to.
type record struct {
	kind   string
	truth  bool
	fields []field
}

func newRecord(kind string, truth bool, fields ...field) *record {
	for _, f := range fields {
		f.value.Freeze()
	}
	return &record{kind, truth, fields}
}

func (r *record) Type() string          { return r.kind }
func (r *record) Freeze()               {}
func (r *record) Truth() starlark.Bool  { return starlark.Bool(r.truth) }
func (r *record) Hash() (uint32, error) { return starlark.String(r.String()).Hash() }

func (r *record) String() string {
	const most = 1 << 20
	parts := lists.Map(r.fields, func(f field) string { return f.name + " = " + starlarkrt.Brief(f.value, most) })
	return r.kind + "(" + strings.Join(parts, ", ") + ")"
}

func (r *record) AttrNames() []string {
	return lists.Map(r.fields, func(f field) string { return f.name })
}

func (r *record) Attr(name string) (starlark.Value, error) {
	if i := slices.IndexFunc(r.fields, func(f field) bool { return f.name == name }); i >= 0 {
		return r.fields[i].value, nil
	}
	return nil, starlark.NoSuchAttrError(fmt.Sprintf("%s has no .%s; it has %s", r.kind, name, strings.Join(r.AttrNames(), ", ")))
}

func (r *record) CompareSameType(op syntax.Token, y starlark.Value, depth int) (bool, error) {
	values := func(r *record) starlark.Tuple {
		return lists.Map(r.fields, func(f field) starlark.Value { return f.value })
	}
	return starlark.CompareDepth(op, values(r), values(y.(*record)), depth)
}
