package engine

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/workbench/formal/equiv"
)

func TestEquivRefutes(t *testing.T) {
	var nested []string
	for depth := range 19 {
		nested = append(nested, fmt.Sprintf("N%dx -> ( N%dx ) N%[1]dx | ε", depth, depth+1))
	}
	const many = "sdts: S -> O S => O S | [ S1 ? S2 : S3 ! S4 ] => S1 S2 %s | a | b ; O -> + | - | * | / | ~ | &"
	for _, test := range []struct {
		name, a, b, witness string
		shortest            bool
	}{
		{"associativity", postfixScheme, strings.Replace(postfixScheme, "E + T => E T +", "T + E => T E +", 1), "a+a+a", true},
		{"the empty input", "grammar: S -> a S | ε", "grammar: S -> a S | a", "", true},
		{"precedence", "sdts: E -> E1 - E2 => E1 E2 - | a @ precedence: [left -]", "sdts: E -> E1 - E2 => E1 E2 - | a", "a-a-a", true},
		{"nonassoc", "grammar: E -> E < E | a @ precedence: [nonassoc <]", "grammar: E -> E < E | a", "a<a<a", true},
		{"which token is copied", "sdts: S -> id1 = id2 => id1" + anID, "sdts: S -> id1 = id2 => id2" + anID, "a=b", true},
		{"a copy and its first sample", "sdts: S -> id" + anID, "sdts: S -> id => a" + anID, "b", true},
		{"a copy among fixed symbols", "sdts: S -> id => a | id => b" + anID, "sdts: S -> id => a | id => b | id" + anID, "c", true},
		{"a token's last text", "grammar: S -> ( S ) | t @ tokens: {t: 'ab|cd|ef'} @ skip: ''", "grammar: S -> ( S ) | a b | c d @ skip: ''", "ef", true},
		{"one name, two patterns", "grammar: S -> id" + anID, "grammar: S -> id @ tokens: {id: '[a-z]{1,8}'}", "aaaaaaaaa", true},
		{"a keyword on one side", "grammar: S -> ( S ) | id" + anID, "grammar: S -> ( S ) | id ; U -> while" + anID, "while", true},
		{"an unused terminal", "grammar: S -> ( S ) | a b", "grammar: S -> ( S ) | a b ; U -> ab", "ab", true},
		{"one symbol or two", "grammar: S -> ( S ) | ab", "grammar: S -> ( S ) | a b", "a b", false},
		{"a space that is needed", "regex: [a-z]+", "grammar: S -> id | id id" + anID, "a aa", false},
		{"classes", "fa: p, [a-z] -> q @ final: q", "fa: p, [a-y] -> q @ final: q", "z", true},
		{"token names", "lexer: {n: '[0-9]+'}", "lexer: {num: '[0-9]+'}", "1", true},
		{"output after acceptance", "fst: p, a -> f => x ; f, ε -> g => y @ final: f g", "sdts: S -> a => x y", "a", true},
		{"endless outputs with a gap", "sdts: S -> S => x S | a => ε", "sdts: S -> S => x x S | a => ε", "a", true},
		{"Starlark", "sdts: S -> n => { n.lexval * 2 } @ tokens: {n: '[0-9]'}", "sdts: S -> n => { n.lexval * n.lexval } @ tokens: {n: '[0-9]'}", "1", true},
		{"an action that fails", "sdts: S -> n => { 0 } @ tokens: {n: '[0-9]'}", "sdts: S -> n => { 0 // (n.lexval - 7) } @ tokens: {n: '[0-9]'}", "7", true},
		{"forty symbols", "sdts: S -> a S b => x S | c S => S y | ε", "sdts: S -> a S b => x S | c S => S y | ε | " + strings.Repeat("a b ", 20) + "=> z", strings.Repeat("ab", 20), false},
		{"twenty deep", "grammar: S -> ( S ) S | ε", "grammar: " + strings.Join(nested, " ; ") + " ; N19x -> ε", strings.Repeat("(", 20) + strings.Repeat(")", 20), false},
		{"nine symbols of a dozen", fmt.Sprintf(many, "S3 S4"), fmt.Sprintf(many, "S4 S3"), "[a?a:a!b]", false},
	} {
		t.Run(test.name, func(t *testing.T) {
			a, b := shortSpec(t, test.a), shortSpec(t, test.b)
			for _, c := range []*Comparison{compared(t, a, b, 1), compared(t, b, a, 1)} {
				if c.Verdict != equiv.Different || c.Input != test.witness || test.shortest && !c.Shortest {
					t.Errorf("got %s on %q, shortest %v: %s", c.Verdict, c.Input, c.Shortest, c.Reason)
				}
			}
		})
	}
}

func TestEquivStaysUnknown(t *testing.T) {
	const number = " @ tokens: {n: '[0-9]+'}"
	for _, test := range []struct{ name, a, b, reason string }{
		{"true, but beyond the methods", "grammar: S -> a S b | a S | ε", "grammar: S -> A T ; A -> a A | ε ; T -> a T b | ε", "no proof"},
		{"Starlark", "sdts: S -> a S => { 1 } S | ε", "sdts: S -> a S => 1 S | ε", "Starlark"},
		{"separators that Starlark writes", "sdt: S -> n1 + n2 { emit(n1.text + ' ' + n2.text) }" + number, "sdts: S -> n1 + n2 => n1 n2" + number, "up to 2 symbols"},
		{"one output symbol or two", "sdts: S -> ( S ) => xy S | ε", "sdts: S -> ( S ) => x y S | ε", "same characters"},
		{"one input symbol or two", "grammar: S -> ( S ) | id", "grammar: S -> ( S ) | i d @ skip: ''", `only one of them reads "id"`},
		{"nothing that both skip", "sdts: S -> id1 id2 => { id1.text } @ skip: _" + anID, "sdts: S -> id1 id2 => id1" + anID, "Starlark"},
		{"in transducers too", "fst: p, a -> p => xy @ final: p", "fst: p, a -> p => x y @ final: p", "same characters"},
	} {
		t.Run(test.name, func(t *testing.T) {
			if c := compared(t, shortSpec(t, test.a), shortSpec(t, test.b), 1); c.Verdict != equiv.Unknown || !strings.Contains(c.Reason, test.reason) {
				t.Errorf("got %s on %q: %s", c.Verdict, c.Input, c.Reason)
			}
		})
	}
}

func TestEquivRefutesWhereNothingIsSkippedByBoth(t *testing.T) {
	a, b := shortSpec(t, "sdts: S -> id1 id2 => id1 @ skip: _"+anID), shortSpec(t, "sdts: S -> id1 id2 => id2"+anID)
	if c := compared(t, a, b, 1); c.Verdict != equiv.Different || c.Input != "a_b" {
		t.Errorf("got %s on %q: %s", c.Verdict, c.Input, c.Reason)
	}
}

// The texts 0 and 00 give the same output in either order, and the 16 samples have no other.
func TestEquivCountsOnlyTextsThatTellCopiesApart(t *testing.T) {
	const zeros = " @ tokens: {n: '0+|0{20}1'}"
	a, b := shortSpec(t, "sdts: S -> n1 n2 => n1 n2"+zeros), shortSpec(t, "sdts: S -> n1 n2 => n2 n1"+zeros)
	if c := compared(t, a, b, 1); c.Verdict == equiv.Equivalent || c.CheckedLength != 1 {
		t.Errorf("got %s, with %d symbols checked; want 1", c.Verdict, c.CheckedLength)
	}
}

func TestEquivKeepsToItsOptions(t *testing.T) {
	a, b := shortSpec(t, "sdts: S -> a S => { 1 } S | b S => S | ε"), shortSpec(t, "sdts: S -> a S => 1 S | b S => S | ε")
	if c, err := Equiv(a, b, EquivOptions{MaxLength: new(7), Timeout: time.Hour}); err != nil || c.CheckedLength != 7 {
		t.Errorf("got %+v, %v; want 7 symbols checked", c, err)
	}
	if c, err := Equiv(a, b, EquivOptions{MaxLength: new(90), Timeout: 50 * time.Millisecond}); err != nil || !strings.Contains(c.Reason, "--timeout") {
		t.Errorf("got %+v, %v; want a timeout", c, err)
	}
}

func TestInverseReadsWhatTheSpecPrints(t *testing.T) {
	for _, test := range []struct{ name, spec, input string }{
		{"not simple", "sdts: A -> B1 a A B2 => B2 A a B1 | c ; B -> b | d", "bacd"},
		{"a separator", "sdts: S -> id1 = id2 => id2 id1 @ separator: ', '" + anID, "x = y"},
		{"symbols that run together", "sdts: S -> 1 S => a S | 2 S => b S | 3 S => ab S | ε @ separator: ''", "12"},
		{"a fixed symbol that the token matches", "sdts: S -> - S => S neg | id" + anID, "- neg"},
		{"precedence", "sdts: E -> E1 - E2 => E1 E2 - | a @ precedence: [left -]", "a-a-a"},
		{"a class with the separator in it", "fst: p, [^*] -> p => [^*] ; p, * -> p => star @ final: p", "x*y"},
		{"nothing skipped", "fst: p, [a-z] -> p => [a-z] ! @ final: p @ skip: ''", "xy"},
		{"a stack", "pdt: p, id, ε -> p, A => id ; p, ., A -> p, ε => end" + anID, "x y . ."},
	} {
		t.Run(test.name, func(t *testing.T) {
			m := shortSpec(t, test.spec)
			inverse := convertedThroughFile(t, m, "inverse")
			printed, _ := allOutputs(t, m, test.input)
			back, _ := allOutputs(t, inverse, printed[0])
			if !slices.Contains(back, test.input) {
				t.Errorf("the inverse gives %q\n%s", back, yamlOf(t, inverse.Spec))
			}
		})
	}
}

func BenchmarkEquivShuntingYard(b *testing.B) {
	table := operatorTable{[]string{"+-", "*/"}, ".", "id"}
	for b.Loop() {
		compared(b, shortSpec(b, table.scheme()), shortSpec(b, table.shuntingYard("final: done")), fullEffort)
	}
}
