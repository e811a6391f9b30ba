package action

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"example.com/workbench/starlarkrt"
)

func randomArithmetic(r *rand.Rand, depth int) string {
	part := func() string { return randomArithmetic(r, depth-1) }
	switch choice := r.IntN(10); {
	case depth == 0 || choice == 0:
		return []string{"a", "b", "a", "b", "0", "1", "7", "1000003", "9223372036854775807"}[r.IntN(9)]
	case choice == 1:
		return "-" + part()
	case choice == 2:
		return fmt.Sprintf("(%s if %s %s %s else %s)", part(), part(), []string{"<", "<=", "==", "!=", ">", ">=", "-"}[r.IntN(7)], part(), part())
	}
	return fmt.Sprintf("(%s %s %s)", part(), []string{"+", "-", "*", "//", "%"}[r.IntN(5)], part())
}

func TestClosuresAgreeWithStarlark(t *testing.T) {
	operands := []starlark.Value{starlark.Float(1.5), starlark.String("s"), starlark.True, starlark.MakeUint64(1 << 63)}
	for _, n := range []int64{0, 1, 2, 7, 1 << 31, 1 << 32, 3037000500, 1 << 62, 1<<63 - 1} {
		operands = append(operands, starlark.MakeInt64(n), starlark.MakeInt64(-n), starlark.MakeInt64(-n-1))
	}
	r, answered := rand.New(rand.NewPCG(1, 1)), 0
	for range 30_000 {
		statement := "a " + []string{"=", "=", "+=", "-=", "*=", "//=", "%="}[r.IntN(7)] + " " + randomArithmetic(r, r.IntN(4))
		file, err := starlarkrt.Options().Parse("", statement, 0)
		if err != nil {
			t.Fatal(err)
		}
		a, b := operands[r.IntN(len(operands))], operands[r.IntN(len(operands))]
		got, ok := compileAssignment(file.Stmts[0].(*syntax.AssignStmt), []string{"a", "b"})(nil, []starlark.Value{a, b})
		if !ok {
			continue // Starlark itself answers
		}
		answered++
		want, err := starlark.ExecFileOptions(starlarkrt.Options(), &starlark.Thread{}, "", fmt.Sprintf("a, b = %v, %v\n%s", a, b, statement), nil)
		if err != nil || want["a"].String() != fmt.Sprint(got) {
			t.Fatalf("%s with a = %v, b = %v: got %d, want %v, %v", statement, a, b, got, want["a"], err)
		}
	}
	if answered < 10_000 {
		t.Errorf("the closures answered only %d times", answered)
	}
}
