package starlarkrt

import (
	"strings"
	"testing"

	"go.starlark.net/starlark"

	"example.com/workbench/internal/limit"
)

// run returns the value that a program gives to x.
func run(t *testing.T, s *Sandbox, source string) (starlark.Value, error) {
	t.Helper()
	file, err := Options().Parse("test.star", source, 0)
	if err != nil {
		t.Fatal(err)
	}
	program, err := Compile(file, func(string) bool { return false })
	if err != nil {
		t.Fatal(err)
	}
	s.Reset()
	globals, err := program.Init(s.Thread, s.Builtins())
	if err != nil {
		_, err = s.Cause(err)
	}
	return globals["x"], err
}

func TestGuardsChangeNoResult(t *testing.T) {
	for _, source := range []string{
		"x = 6 * 7, 'ab' * 2, 2 * [1], 1.5 * 2, (1 << 100) * (1 << 100), () * 5, 'a' * -1",
		"y = [1]\nz = y\nz += y + y\nx = y, 'a' + str(y) + 'b' + 'c', 1 + len(y)", "y = 'a'\nx = 1 + y",
		"x = [1]\nx *= 3", "x = 'a' * 'b'", "x = None * 2", "x = 7\ny = 4\nx %= y",
		"x = '%s %r' % ([1, 'a'], 'b')", "x = '{} {a}'.format(1, a = [2])",
		"x = ','.join(['a', 'b']).replace(',', '--')", "x = ','.join(1)", "x = 'a'.replace()",
		"x = str([1, 'a', (2,), (), {'k': set([3, 4]), 5: None}, b'z', len, 1e100]), repr('a'), str(b'z')",
		"y = [1]\ny.append(y)\nz = {}\nz[1] = [z, y, y]\nx = str(z)",
		"x = str()", "x = sorted(range(3), reverse = True), max(1, 2), dict(a = 1)", "fail('no', [1], sep = '-')",
	} {
		got, err := run(t, New(0, 1<<30), source)
		plain, plainErr := starlark.ExecFileOptions(Options(), &starlark.Thread{}, "test.star", source, nil)
		switch {
		case err != nil || plainErr != nil:
			if err == nil || plainErr == nil || err.Error() != plainErr.Error() {
				t.Errorf("%s: fails with %v, want %v", source, err, plainErr)
			}
		case got.String() != plain["x"].String():
			t.Errorf("%s: got %v, want %v", source, got, plain["x"])
		}
	}
}

func TestLimits(t *testing.T) {
	s := New(1_000_000, 64<<20)
	for source, want := range map[string]string{
		"while True: pass":                              "--max-steps",
		"x = 3\nfor _ in range(40): x = x * x":          "--max-steps",
		"x = 1\nfor _ in range(99): x = (x, x)\nstr(x)": "--max-steps",
		"x = int('9' * 1000000)":                        "--max-steps",
		"x = 'x'\nwhile True: x += x":                   "--max-memory",
		"x = [0]\nx += range(1 << 40)":                  "--max-memory",
		"x = max(range(2000000))":                       "--max-steps",
		"x = list(range(1 << 40))":                      "--max-memory",
		"[].extend(range(1 << 40))":                     "--max-memory",
		"x = [0] * 500000000":                           "--max-memory",
		"x = 1000000000 * 'abc'":                        "--max-memory",
		"x = ('x' * 100000).join(['y'] * 100000)":       "--max-memory",
		"x = 'x' * 100000\nx.replace('x', x)":           "--max-memory",
		"def f(): f()\nf()":                             "nested",
		"x = 1\nfor _ in range(20000): x = [x]\n'%s'%x": "nested",
	} {
		if _, err := run(t, s, source); !limit.Reached(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want a limit that mentions %s", source, err, want)
		}
		if x, err := run(t, s, "x = 1"); err != nil || x.String() != "1" {
			t.Errorf("after %s the sandbox gives %v, %v", source, x, err)
		}
	}
}

func TestDeepValuesPrint(t *testing.T) {
	x, err := run(t, New(0, 0), "x = 1\nfor _ in range(300000): x = [x]\nx = len(str(x))")
	if err != nil || x.String() != "600001" {
		t.Errorf("got %v, %v", x, err)
	}
}

func TestBrief(t *testing.T) {
	for want, v := range map[string]starlark.Value{
		`"ab"`:      starlark.String("ab"),
		`"abcdefg…`: starlark.String(strings.Repeat("abcdefgh", 9)),
		`"1234567…`: starlark.String("123456789"),
		`(None, T…`: starlark.Tuple{starlark.None, starlark.True, starlark.False},
	} {
		if got := Brief(v, 8); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
