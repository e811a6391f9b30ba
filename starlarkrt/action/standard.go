package action

// What a program that runs a spec's code on its own needs to know.

// Standard returns code as Starlark can parse it: with = for :=, and with
// letters for the primes and subscripts in names.
func Standard(code string) string { return respell(code) }

// Mutates reports whether some code may change a list, dict or set.
func (p *Program) Mutates() bool { return p.mutates }
