package script

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"go.starlark.net/starlark"

	"example.com/workbench/internal/engine"
	"example.com/workbench/starlarkrt"
)

// A param is a parameter of a method. It is named as the flag that it stands for.
type param struct {
	name     string
	required bool
	convert  converter // nil for **keys, which takes all other keywords
}

// A converter turns an argument into the Go value that the method reads.
type converter func(s *session, v starlark.Value) (any, error)

func need(name string, convert converter) param { return param{name, true, convert} }
func may(name string, convert converter) param  { return param{name, false, convert} }

func (p param) String() string {
	if p.required || p.convert == nil {
		return p.name
	}
	return p.name + "="
}

// A call is one use of a member, with its arguments checked and converted.
type call struct {
	*object
	member *member
	values []any            // by parameter; nil where none, or None, was given
	keys   []starlark.Tuple // for **keys
}

func (c *call) index(name string) int {
	return slices.IndexFunc(c.member.params, func(p param) bool { return p.name == name })
}

// keyword returns the index of the parameter that a keyword means, or -1.
func (c *call) keyword(name string) int {
	if name == "text" && c.index(name) < 0 {
		name = "input"
	}
	return max(c.index(name), c.index(name+"_"))
}

func (c *call) bind(args starlark.Tuple, kwargs []starlark.Tuple) error {
	params, takesKeys := c.member.params, c.index("**keys") >= 0
	if takesKeys {
		params = params[:len(params)-1]
	}
	if len(args) > len(params) {
		return c.misuse("there are too many arguments")
	}
	given := append(slices.Clone(args), make(starlark.Tuple, len(params)-len(args))...)
	for _, pair := range kwargs {
		name := string(pair[0].(starlark.String))
		switch i := c.keyword(name); {
		case i >= 0 && i < len(params) && given[i] != nil:
			return c.misuse(name + " is given twice")
		case i >= 0 && i < len(params):
			given[i] = pair[1]
		case takesKeys:
			c.keys = append(c.keys, pair)
		default:
			return c.misuse("there is no parameter " + name + c.insteadOf(name))
		}
	}
	c.values = make([]any, len(params))
	for i, p := range params {
		if given[i] == nil && p.required {
			return c.misuse(p.name + " is missing")
		}
		if given[i] == nil || given[i] == starlark.None && !p.required {
			continue
		}
		var err error
		c.values[i], err = p.convert(c.session, given[i])
		if wanted, ok := errors.AsType[mustBe](err); ok {
			return c.misuse(fmt.Sprintf("%s must be %s, not %s", p.name, string(wanted), brief(given[i])))
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (c *call) misuse(problem string) error {
	return fmt.Errorf("%s\nusage: %s", problem, c.member.signature())
}

// argOr returns the named argument, or else a default.
func argOr[T any](c *call, name string, otherwise T) T {
	if value := c.values[c.index(name)]; value != nil {
		return value.(T)
	}
	return otherwise
}

// arg returns the named argument, or else the zero value.
func arg[T any](c *call, name string) T {
	var zero T
	return argOr(c, name, zero)
}

// optional returns the named argument, or else nil.
func optional[T any](c *call, name string) *T {
	if c.values[c.index(name)] == nil {
		return nil
	}
	return new(arg[T](c, name))
}

// methodParams follows some parameters with those for --parser, --eval and --end-marker.
func methodParams(first ...param) []param {
	return append(first, may("parser", aWord), may("eval", aWord), may("end_marker", anEndMarker))
}

func (c *call) method() engine.Method {
	return engine.Method{Parser: arg[string](c, "parser"), Eval: arg[string](c, "eval"), EndMarker: arg[string](c, "end_marker")}
}

// mustBe is the error of a converter: what the argument should have been.
type mustBe string

func (m mustBe) Error() string { return "it must be " + string(m) }

// brief shows a value in a message.
func brief(v starlark.Value) string {
	if o, ok := v.(*object); ok {
		return "a " + o.Type()
	}
	return starlarkrt.Brief(v, 60)
}

func aValue(_ *session, v starlark.Value) (any, error) { return v, nil }

func aString(_ *session, v starlark.Value) (any, error) {
	if text, ok := v.(starlark.String); ok {
		return string(text), nil
	}
	return nil, mustBe("a string")
}

// aWord is a choice, in any letter case and with _ for -. As with flags, auto is the empty string.
func aWord(_ *session, v starlark.Value) (any, error) {
	text, ok := v.(starlark.String)
	if !ok {
		return nil, mustBe("a string")
	}
	if word := strings.ReplaceAll(strings.ToLower(string(text)), "_", "-"); word != "auto" {
		return word, nil
	}
	return "", nil
}

func anEndMarker(s *session, v starlark.Value) (any, error) {
	marker, err := aString(s, v)
	if err != nil {
		return nil, err
	}
	return marker, engine.CheckEndMarker(marker.(string))
}

func aBool(_ *session, v starlark.Value) (any, error) {
	if truth, ok := v.(starlark.Bool); ok {
		return bool(truth), nil
	}
	return nil, mustBe("True or False")
}

func anInt(_ *session, v starlark.Value) (any, error) {
	var n int
	if starlark.AsInt(v, &n) != nil {
		return nil, mustBe("an int of at most 63 bits")
	}
	return n, nil
}

func atLeast(least int) converter {
	return func(s *session, v starlark.Value) (any, error) {
		if n, err := anInt(s, v); err == nil && n.(int) >= least {
			return n, nil
		}
		return nil, mustBe(fmt.Sprintf("an int from %d up", least))
	}
}

func aSeed(_ *session, v starlark.Value) (any, error) {
	var seed uint64
	if starlark.AsInt(v, &seed) != nil {
		return nil, mustBe("an int from 0 up, of at most 64 bits")
	}
	return seed, nil
}

func aDuration(_ *session, v starlark.Value) (any, error) {
	seconds, _ := starlark.AsFloat(v)
	if text, ok := v.(starlark.String); ok {
		duration, _ := time.ParseDuration(string(text)) // zero if it is none
		seconds = duration.Seconds()
	}
	if seconds <= 0 || math.IsNaN(seconds) {
		return nil, mustBe(`a number of seconds above zero, or a time such as "2m"`)
	}
	return max(time.Duration(min(seconds, 1e9)*float64(time.Second)), 1), nil
}

// aSequence gives the elements of a list, tuple, set, dict or range.
func aSequence(s *session, v starlark.Value) (any, error) {
	if _, ok := v.(starlark.Iterable); !ok {
		return nil, mustBe("a list")
	}
	// The sandbox's tuple refuses a range that would not fit in memory.
	elements, err := s.predeclared["tuple"].(*starlark.Builtin).CallInternal(s.sandbox.Thread, starlark.Tuple{v}, nil)
	return elements, err
}

// someStrings gives the strings of a list, or one string alone.
func someStrings(s *session, v starlark.Value) (any, error) {
	if text, ok := v.(starlark.String); ok {
		return []string{string(text)}, nil
	}
	elements, err := aSequence(s, v)
	if err != nil {
		return nil, err
	}
	texts := []string{}
	for _, element := range elements.(starlark.Tuple) {
		text, ok := element.(starlark.String)
		if !ok {
			return nil, mustBe("a list of strings")
		}
		texts = append(texts, string(text))
	}
	return texts, nil
}

func aFunction(_ *session, v starlark.Value) (any, error) {
	if _, ok := v.(starlark.Callable); !ok {
		return nil, mustBe("a function, such as lambda: f(x)")
	}
	return v, nil
}

// aSpec gives the model of a spec, or of the file at a path.
func aSpec(s *session, v starlark.Value) (any, error) {
	if path, ok := v.(starlark.String); ok {
		return s.open(string(path), s.Accept)
	}
	if self, ok := selfOf[*specValue](v); ok {
		return self.current(), nil
	}
	return nil, mustBe("a spec or its path")
}

// selfOf returns the Go side of a value, if it is an object of that type.
func selfOf[T any](v starlark.Value) (self T, ok bool) {
	if o, isObject := v.(*object); isObject {
		self, ok = o.self.(T)
	}
	return self, ok
}
