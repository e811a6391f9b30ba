package action

// What attribute.Sift needs in order to evaluate many parses at once.

import (
	"encoding/binary"
	"fmt"
	"slices"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"example.com/workbench/formal/attribute"
)

// Suspend implements [attribute.Speculator].
func (r *Runner) Suspend() (state uint64, output string) {
	state, output = uint64(r.temps)<<32|uint64(r.labels)<<1, string(r.output)
	if r.output = r.output[:0]; r.midLine {
		state |= 1
	}
	return state, output
}

// Resume implements [attribute.Speculator].
func (r *Runner) Resume(state uint64) {
	r.temps, r.labels, r.midLine, r.output = int(state>>32), int(uint32(state)>>1), state&1 == 1, r.output[:0]
}

// Fingerprint implements [attribute.Speculator].
func (r *Runner) Fingerprint(dst []byte, v starlark.Value) []byte {
	const mostParts = 256 // past which a value is taken to be like no other
	for pending, parts := []starlark.Value{v}, 0; len(pending) > 0; parts++ {
		v, pending = pending[len(pending)-1], pending[:len(pending)-1]
		switch v := v.(type) {
		case nil:
			dst = append(dst, '-')
		case starlark.String:
			dst = append(binary.AppendUvarint(append(dst, 's'), uint64(len(v))), v...)
		case starlark.Int:
			dst, _ = r.sandbox.Append(append(dst, 'i'), v)
			dst = append(dst, ';')
		case starlark.NoneType, starlark.Bool, starlark.Float, starlark.Bytes:
			dst = append(append(append(dst, 'c'), v.String()...), ';')
		case *token:
			dst = binary.AppendUvarint(append(dst, 't'), uint64(v.offset))
		case *tree, *starlark.Function, *starlark.Builtin, *starlark.Dict, *starlark.Set:
			dst = fmt.Appendf(dst, "p%p;", v)
			r.fingerprinted = append(r.fingerprinted, v)
		default:
			elements, isSequence := v.(starlark.Indexable)
			if !isSequence || v.Type() == "range" || parts+len(pending)+elements.Len() > mostParts {
				r.fingerprinted = append(r.fingerprinted, v)
				dst = binary.AppendUvarint(append(dst, 'u'), uint64(len(r.fingerprinted)))
				break
			}
			dst = binary.AppendUvarint(append(append(dst, 'l'), v.Type()...), uint64(elements.Len()))
			for i := range elements.Len() {
				pending = append(pending, elements.Index(i))
			}
		}
	}
	return dst
}

// Siftable says which equations [attribute.Sift] may run: all of them, if only
// is nil. Where code changes values, it may run those that keep to numbers and
// strings, and that is worth while only if one of them is a require.
func (p *Program) Siftable() (only func(action int) bool, ok bool) {
	d := p.definition
	if d.NotOnePass() != nil || !p.mutates {
		return nil, d.NotOnePass() == nil
	}
	type variable struct {
		rule int // of a local
		key
	}
	identify := func(rule int, v attribute.Variable) variable {
		if v.At == attribute.Local {
			return variable{rule, key{index: v.Index}}
		}
		return variable{-1, key{d.Symbol(rule, v.At), v.Index}}
	}
	skipped, unknown := map[int]bool{}, map[variable]bool{}
	for changed := true; changed; {
		changed, ok = false, false
		for rule := range d.Rules {
			for _, e := range d.Rules[rule].Equations {
				if skipped[e.Action] {
					continue
				}
				plain, requires := p.isPlain(p.Statement(e).syntax)
				if plain && !slices.ContainsFunc(e.Reads, func(v attribute.Variable) bool { return unknown[identify(rule, v)] }) {
					ok = ok || requires
					continue
				}
				skipped[e.Action], changed = true, true
				for _, v := range e.Defines {
					unknown[identify(rule, v)] = true
				}
			}
		}
	}
	return func(action int) bool { return !skipped[action] }, ok
}

// isPlain reports whether a statement makes nothing that can change, and depends
// on nothing but its operands; and whether it has a require.
func (p *Program) isPlain(stmt syntax.Stmt) (plain, requires bool) {
	plain = true
	syntax.Walk(stmt, func(node syntax.Node) bool {
		switch node := node.(type) {
		case *syntax.ListExpr, *syntax.DictExpr, *syntax.Comprehension, *syntax.LambdaExpr, *syntax.DefStmt:
			plain = false
		case *syntax.Ident:
			plain = plain && !p.globals[node.Name]
		case *syntax.CallExpr:
			f, _ := node.Fn.(*syntax.Ident)
			plain = plain && f != nil && isGiven(f) &&
				slices.Contains([]string{"require", "abs", "bool", "float", "int", "len", "max", "min", "str"}, f.Name)
			requires = requires || plain && f.Name == "require"
		}
		return plain
	})
	return plain, requires
}

// isGiven reports whether a name in a rule is none of the rule's own.
func isGiven(id *syntax.Ident) bool {
	binding, ok := id.Binding.(*resolve.Binding)
	return ok && binding.Scope == resolve.Predeclared
}
