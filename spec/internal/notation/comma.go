package notation

import "slices"

// SplitAtCommas reads the textbook's spelling A -> aA, Aa in each alternative
// that has a comma and no =>.
func (s *Sheet) SplitAtCommas(alternatives []Alternative, commaIsDeclared bool) {
	isComma := func(t token) bool { return t.is(',') }
	isTerminal, sawGives := commaIsDeclared, false
	for _, a := range alternatives {
		sawGives = sawGives || a.HasOutput
		isTerminal = isTerminal || (a.HasOutput || len(a.Input) == 1) && slices.ContainsFunc(a.Input, isComma)
	}
	for k := range alternatives {
		a := &alternatives[k]
		i := slices.IndexFunc(a.Input, isComma)
		if a.HasOutput || i < 0 || len(a.Input) == 1 || IsBracketed(Fold(s.typed(a.Input))) {
			continue
		}
		switch comma := a.Input[i].at(); {
		case isTerminal || slices.ContainsFunc(a.Input[i+1:], isComma):
			s.Log.Fault(comma, "write => between the input side and the output side", "this alternative has no =>, and its comma may be a terminal or may start the output side")
			a.Broken = true
		case sawGives:
			s.Log.Warn(comma, "write => here; or if the comma is a terminal, add => and an output side", "this comma is read as =>")
		}
		a.Input, a.Output, a.HasOutput = a.Input[:i], a.Input[i+1:], true
	}
}

// HasOutputs reports whether any alternative has =>.
func HasOutputs(alternatives []Alternative) bool {
	return slices.ContainsFunc(alternatives, func(a Alternative) bool { return a.HasOutput })
}

// AllHaveOneComma reports whether there are several alternatives, and each has one comma.
func AllHaveOneComma(alternatives []Alternative) bool {
	for _, a := range alternatives {
		if len(commas(a.Input)) != 1 {
			return false
		}
	}
	return len(alternatives) > 1
}

func commas(side Side) (indices []int) {
	for i, t := range side {
		if t.is(',') {
			indices = append(indices, i)
		}
	}
	return indices
}
