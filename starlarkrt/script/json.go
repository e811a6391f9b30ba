package script

import (
	"encoding/json"
	"fmt"
	"iter"
	"maps"
	"slices"

	starlarkjson "go.starlark.net/lib/json"
	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"

	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/lists"
)

// deepestValue bounds the values that go to Starlark's own json and comparisons, which recurse.
const deepestValue = 10_000

// jsonModule returns Starlark's json, guarded against values too deep for Go's stack.
func jsonModule() *starlarkstruct.Module {
	members := maps.Clone(starlarkjson.Module.Members)
	guard := func(name string, tooDeep func(starlark.Value) bool) {
		plain := members[name].(*starlark.Builtin)
		members[name] = starlark.NewBuiltin(plain.Name(), func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
			if len(args) > 0 && tooDeep(args[0]) {
				return nil, &limit.Error{Message: fmt.Sprintf("%s takes values nested at most %d deep", plain.Name(), deepestValue)}
			}
			return plain.CallInternal(thread, args, kwargs)
		})
	}
	guard("encode", valueIsTooDeep)
	guard("encode_indent", valueIsTooDeep)
	guard("decode", textIsTooDeep)
	return &starlarkstruct.Module{Name: "json", Members: members}
}

// valueIsTooDeep leaves a cycle for json to report.
func valueIsTooDeep(v starlark.Value) bool {
	inside := map[starlark.Value]bool{}
	var exceeds func(v starlark.Value, room int) bool
	exceeds = func(v starlark.Value, room int) bool {
		var parts iter.Seq[starlark.Value]
		switch v := v.(type) {
		case starlark.Tuple, *starlark.List, *starlark.Set:
			parts = starlark.Elements(v.(starlark.Iterable))
		case *starlark.Dict:
			parts = slices.Values(lists.Map(v.Items(), func(item starlark.Tuple) starlark.Value { return item[1] }))
		case interface {
			Parts() (string, []starlark.Value, string)
		}: // a node that actions built
			_, inner, _ := v.Parts()
			parts = slices.Values(inner)
		default:
			return false
		}
		if _, isTuple := v.(starlark.Tuple); !isTuple {
			if inside[v] {
				return false
			}
			inside[v] = true
			defer delete(inside, v)
		}
		for part := range parts {
			if room == 0 || exceeds(part, room-1) {
				return true
			}
		}
		return false
	}
	return exceeds(v, deepestValue)
}

func textIsTooDeep(v starlark.Value) bool {
	text, _ := starlark.AsString(v)
	depth, inString := 0, false
	for i := 0; i < len(text) && depth <= deepestValue; i++ {
		switch c := text[i]; {
		case c == '"':
			inString = !inString
		case inString && c == '\\':
			i++
		case inString:
		case c == '[' || c == '{':
			depth++
		case c == ']' || c == '}':
			depth--
		}
	}
	return depth > deepestValue
}

// fromJSON returns a result of the engine with the very keys that its command prints.
func fromJSON(s *session, result any) (*starlark.Dict, error) {
	text, err := json.Marshal(result)
	if err != nil {
		return nil, err
	}
	value, err := starlark.Call(s.sandbox.Thread, starlarkjson.Module.Members["decode"], starlark.Tuple{starlark.String(text)}, nil)
	if err != nil {
		return nil, err
	}
	return value.(*starlark.Dict), nil
}
