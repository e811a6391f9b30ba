package action

import (
	"fmt"
	"slices"
	"strconv"

	"go.starlark.net/starlark"
)

// effects are what the built-in functions have done for the input so far.
type effects struct {
	output        []byte
	midLine       bool // the next output needs a separator before it
	temps, labels int
	nodes         []*tree        // those of dag
	shared        map[uint64]int // their numbers from 1, by hash or the next free key
	spare         *tree          // for the next call of dag
	postponed     error
	fingerprinted []starlark.Value // kept so that no other value gets the address of one
}

func (e *effects) forget() { *e = effects{output: e.output[:0]} }

func (e *effects) hadNoEffect() bool {
	return len(e.output) == 0 && e.temps == 0 && e.labels == 0 && e.shared == nil
}

func builtinNames() []string {
	return []string{"emit", "require", "newtemp", "newlabel", "node", "dag"}
}

func isBuiltin(name string) bool { return slices.Contains(builtinNames(), name) }

func (r *Runner) addBuiltins() {
	add := func(name string, least, most int, f func(args starlark.Tuple) (starlark.Value, error)) {
		r.builtins[name] = starlark.NewBuiltin(name, func(_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
			switch {
			case len(kwargs) > 0:
				return nil, fmt.Errorf("%s takes no named arguments", name)
			case len(args) < least:
				return nil, fmt.Errorf("%s needs a label", name)
			case len(args) > most:
				return nil, fmt.Errorf("%s takes no arguments", name)
			}
			return f(args)
		})
	}
	const many = 1<<31 - 1
	add("emit", 0, many, func(args starlark.Tuple) (starlark.Value, error) { return starlark.None, r.emit(args...) })
	add("newtemp", 0, 0, func(starlark.Tuple) (starlark.Value, error) { return numbered("t", &r.temps), nil })
	add("newlabel", 0, 0, func(starlark.Tuple) (starlark.Value, error) { return numbered("L", &r.labels), nil })
	add("node", 1, many, func(args starlark.Tuple) (starlark.Value, error) { return new(tree).set(args), nil })
	add("dag", 1, many, func(args starlark.Tuple) (starlark.Value, error) { return r.share(args) })
	r.builtins["require"] = starlark.NewBuiltin("require", r.require)
}

func numbered(prefix string, counter *int) starlark.Value {
	*counter++
	return starlark.String(prefix + strconv.Itoa(*counter))
}

// emit appends values to the output. None and the empty string are no symbols, and get no separator.
func (r *Runner) emit(values ...starlark.Value) (err error) {
	for _, v := range values {
		if s, isString := v.(starlark.String); v == starlark.None || isString && s == "" {
			continue
		}
		r.separate()
		if r.output, err = r.sandbox.Append(r.output, v); err != nil {
			return err
		}
		r.midLine = true
	}
	return nil
}

func (r *Runner) print(line string) {
	if line != "" {
		r.separate()
	}
	r.output, r.midLine = append(append(r.output, line...), '\n'), false
}

func (r *Runner) separate() {
	if r.midLine {
		r.output = append(r.output, r.Separator...)
	}
}

func (r *Runner) require(_ *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	var condition starlark.Value
	var message starlark.Value = starlark.String("a condition of require is false")
	if err := starlark.UnpackArgs(b.Name(), args, kwargs, "condition", &condition, "message?", &message); err != nil {
		return nil, err
	}
	if condition.Truth() {
		return starlark.None, nil
	}
	text, err := r.sandbox.Append(nil, message)
	if err != nil {
		return nil, err
	}
	return nil, &Discard{Message: string(text)}
}
