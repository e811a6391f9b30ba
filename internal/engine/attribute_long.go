package engine

// A fast path gives no reason when it declines a text, so the text is run
// again. With Starlark that costs too much for a long one, which is therefore
// run just once, by a translator that keeps the failure.

import (
	"example.com/workbench/formal/lex"
	"example.com/workbench/starlarkrt/action"
)

// longestRerun is the length in bytes up to which a text's actions may run a second time, to explain a failure.
const longestRerun = 1 << 20

// runLongTextsOnce changes a plan that takes the linear path of a scheme or machine with actions.
func (m *Model) runLongTextsOnce(plan *Plan, separator string) {
	newAppender, newTranslator := plan.newAppender, plan.newTranslator
	plan.newAppender = func() appender {
		quick := newAppender()
		return func(dst, text []byte) ([]byte, bool) {
			if len(text) > longestRerun {
				return dst, false
			}
			return quick(dst, text)
		}
	}
	plan.newTranslator = func() translator {
		translate := newTranslator()
		return func(text []byte) Result {
			if len(text) <= longestRerun {
				return translate(text)
			}
			actions := &watchedActions{Runner: m.newActionRunner()}
			actions.Separator = separator
			switch out, ok := m.linearProgram(separator).NewTranslator(actions).Append(nil, text); {
			case ok:
				return Result{Accepted: true, Outputs: []string{string(out)}}
			case actions.failure != nil:
				return Result{Err: discardedAsRejection(actions.failure)}
			}
			return translate(text)
		}
	}
}

// rejectLongText explains the rejection of a long text by an sdd or sdt, without the tokens that a parser would keep.
// It returns nil if the parser should say.
func (m *Model) rejectLongText(text []byte, parser string) *Rejection {
	if len(text) <= longestRerun || parser != "" || !m.isDeterministicGrammar() {
		return nil
	}
	explain := m.linearRejections()()
	return explain(text)
}

// watchedActions keep the failure at which a linear translator stops. It runs actions only on a text that it has accepted.
type watchedActions struct {
	*action.Runner
	failure error
}

func (a *watchedActions) Begin(text []byte) error {
	a.failure = a.Runner.Begin(text)
	return a.failure
}

func (a *watchedActions) Call(dst []byte, action int, args []lex.Token) (out []byte, wrote bool, err error) {
	out, wrote, a.failure = a.Runner.Call(dst, action, args)
	return out, wrote, a.failure
}
