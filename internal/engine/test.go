package engine

import (
	"fmt"
	"slices"
	"strings"

	"example.com/workbench/internal/lists"
	"example.com/workbench/spec"
)

// A TestResult says how one test went.
type TestResult struct {
	spec.Test
	Failure string // what was expected and what came; empty if it passed
	Err     error  // set if the failure is a failed action or a limit
}

// Test runs the spec's own tests.
func (m *Model) Test() ([]TestResult, error) { return m.RunTests(m.Spec.Tests) }

// RunTests runs tests, which may be those of another spec.
func (m *Model) RunTests(tests []spec.Test) ([]TestResult, error) {
	if len(tests) == 0 {
		return nil, nil
	}
	most := 1
	for _, test := range tests {
		most = max(most, len(test.Outputs)+1)
	}
	// As with run, one output is not found by listing all: there may be no end to the search.
	runners := map[bool]*Runner{}
	for _, all := range []bool{false, true} {
		plan, err := m.Plan(RunOptions{All: all, Max: most})
		if err != nil {
			return nil, err
		}
		runners[all] = plan.NewRunner()
	}
	results := make([]TestResult, len(tests))
	for i, test := range tests {
		got := runners[test.Outputs != nil].Run([]byte(test.Input))
		results[i] = TestResult{Test: test, Failure: m.judge(test, got)}
		if !IsRejection(got.Err) {
			results[i].Err = got.Err
		}
	}
	return results, nil
}

// judge returns how a result falls short of a test.
func (m *Model) judge(test spec.Test, got Result) string {
	if m.Spec.Kind.IsAcceptor() && got.Accepted {
		got.Outputs = []string{"accept"}
	}
	wantsRejection := test.Reject || test.Outputs != nil && len(test.Outputs) == 0 ||
		m.Spec.Kind.IsAcceptor() && test.Output != nil && *test.Output == "reject"
	switch rejected := IsRejection(got.Err); {
	case rejected && wantsRejection:
		return ""
	case rejected:
		return "it is rejected: " + got.Err.Error()
	case got.Err != nil:
		return got.Err.Error()
	case wantsRejection && m.Spec.Kind.IsAcceptor():
		return "it is accepted, and should be rejected"
	case wantsRejection:
		return fmt.Sprintf("it gives %q, and should be rejected", got.Outputs[0])
	case test.Output != nil && got.Outputs[0] != *test.Output:
		failure := fmt.Sprintf("it gives %q, and should give %q", got.Outputs[0], *test.Output)
		if got.Ambiguous {
			failure += "; it has several outputs, which a test lists under outputs"
		}
		return failure
	case test.Outputs != nil:
		want := slices.Compact(slices.SortedFunc(slices.Values(test.Outputs), compareOutputs))
		if got.Truncated || !slices.Equal(slices.SortedFunc(slices.Values(got.Outputs), compareOutputs), want) {
			return fmt.Sprintf("it gives %s, and should give %s", quoteAll(got.Outputs, got.Truncated), quoteAll(want, false))
		}
	}
	return ""
}

func quoteAll(outputs []string, truncated bool) string {
	quoted := lists.Map(outputs, func(output string) string { return fmt.Sprintf("%q", output) })
	if truncated {
		quoted = append(quoted, "...")
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}
