package engine

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/workbench/formal/equiv"
	"example.com/workbench/internal/limit"
)

// shortSpec loads "kind: line ; line", with further keys after " @ ".
func shortSpec(t testing.TB, short string) *Model {
	t.Helper()
	parts := strings.Split(short, " @ ")
	kind, body, _ := strings.Cut(parts[0], ": ")
	text := "kind: " + kind + "\n" + strings.Join(parts[1:], "\n") + "\n"
	switch lines := "|\n  " + strings.ReplaceAll(body, " ; ", "\n  "); kind {
	case "regex":
		text += "pattern: '" + body + "'"
	case "lexer":
		text += "tokens: " + body
	case "fa", "fst", "pda", "pdt":
		text += "notation: spaced\ntransitions: " + lines
	default:
		text += "notation: spaced\nrules: " + lines
	}
	m, err := Load("test.yaml", []byte(text+"\n"), OpenOptions{Limits: limit.Default()})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// compared is Equiv with a given effort, and with no timeout to speak of.
func compared(t testing.TB, a, b *Model, effort int) *Comparison {
	t.Helper()
	c, err := newReferee(a, b).compare(EquivOptions{}, effort, time.Now().Add(time.Hour))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// An operatorTable has a level in each string, loosest first. A level that begins with R groups to the right.
type operatorTable struct {
	levels       []string
	end, operand string
}

func (o operatorTable) operators() (all []string, level map[string]int) {
	level = map[string]int{}
	for i, text := range o.levels {
		for _, op := range strings.Split(strings.TrimPrefix(text, "R"), "") {
			all, level[op] = append(all, op), i
		}
	}
	return all, level
}

func (o operatorTable) scheme() string {
	rules := []string{"S -> EA " + o.end + " => EA"}
	name := func(level int) string { return fmt.Sprintf("E%c", 'A'+level) }
	all, level := o.operators()
	for _, op := range all {
		left, right := name(level[op]), name(level[op]+1)
		if o.levels[level[op]][0] == 'R' {
			left, right = right, left
		}
		rules = append(rules, fmt.Sprintf("%s -> %s %s %s => %[2]s %[4]s %[3]s", name(level[op]), left, op, right))
	}
	for i := range o.levels {
		rules = append(rules, name(i)+" -> "+name(i+1))
	}
	return "sdts: " + strings.Join(append(rules, name(len(o.levels))+" -> ( EA ) => EA | "+o.operand), " ; ") + " @ tokens: {id: '[b-z]+'}"
}

func (o operatorTable) byPrecedence() string {
	rules, levels := []string{"S -> E " + o.end + " => E", "E -> ( E ) => E | " + o.operand}, []string{}
	all, _ := o.operators()
	for _, op := range all {
		rules = append(rules, fmt.Sprintf("E -> E1 %s E2 => E1 E2 %[1]s", op))
	}
	for _, text := range o.levels {
		operators, right := strings.CutPrefix(text, "R")
		levels = append(levels, map[bool]string{false: "left ", true: "right "}[right]+strings.Join(strings.Split(operators, ""), " "))
	}
	return "sdts: " + strings.Join(rules, " ; ") + " @ tokens: {id: '[b-z]+'} @ precedence: [" + strings.Join(levels, ", ") + "]"
}

func (o operatorTable) shuntingYard(accept string) string {
	moves := []string{
		"operand, " + o.operand + ", ε -> operator, ε => " + o.operand, "operand, (, ε -> operand, (", "operator, ), ε -> close, ε",
		"close, ε, ( -> operator, ε", "operator, " + o.end + ", ε -> end, ε", "end, ε, Z -> done, ε",
	}
	all, level := o.operators()
	for i, op := range all {
		state := fmt.Sprintf("saw%c", 'A'+i)
		moves = append(moves, fmt.Sprintf("operator, %s, ε -> %s, ε ; close, ε, %[1]s -> close, ε => %[1]s ; end, ε, %[1]s -> end, ε => %[1]s", op, state))
		for _, top := range append(slices.Clone(all), "(", "Z") {
			if l, isOperator := level[top]; isOperator && (l > level[op] || l == level[op] && o.levels[l][0] != 'R') {
				moves = append(moves, fmt.Sprintf("%s, ε, %s -> %[1]s, ε => %[2]s", state, top))
			} else {
				moves = append(moves, fmt.Sprintf("%s, ε, %s -> operand, %s %[2]s", state, top, op))
			}
		}
	}
	return "pdt: " + strings.Join(moves, " ; ") + " @ tokens: {id: '[b-z]+'} @ stack_start: Z @ " + accept
}

const (
	postfixScheme = "sdts: E -> E + T => E T + | T ; T -> T * F => T F * | F ; F -> ( E ) => E | a"
	anID          = " @ tokens: {id: '[a-z]+'}"
)

func equivalentPairs() map[string][2]string {
	pairs := map[string][2]string{
		"left and right reversal": {"sdts: A -> a A => A a | b A => A b | ε", "sdts: A -> A a => a A | A b => b A | ε"},
		"reversal by final state": {"sdts: A -> a A => A a | b A => A b | ε",
			"pdt: p, a, ε -> p, a ; p, b, ε -> p, b ; p, ε, ε -> q, ε ; q, ε, a -> q, ε => a ; q, ε, b -> q, ε => b ; q, ε, Z -> f, ε @ stack_start: Z @ final: f"},
		"reversal with a marker": {"sdts: S -> A . => A ; A -> a A => A a | b A => A b | ε",
			"pdt: p, a, ε -> p, a ; p, b, ε -> p, b ; p, ., ε -> q, ε ; q, ε, a -> q, ε => a ; q, ε, b -> q, ε => b ; q, ε, Z -> q, ε @ stack_start: Z"},
		"left-recursive reversal and a machine": {"sdts: A -> A a => a A | A b => b A | ε",
			"pdt: p, a, ε -> p, a ; p, b, ε -> p, b ; p, ε, ε -> q, ε ; q, ε, a -> q, ε => a ; q, ε, b -> q, ε => b ; q, ε, Z -> q, ε @ stack_start: Z"},
		"prefix to postfix by counting operands": {"sdts: E -> + E E => E E + | * E E => E E * | a",
			"pdt: p, +, ε -> p, P ; p, *, ε -> p, M ; p, a, ε -> q, ε => a ; q, ε, P -> p, + ; q, ε, M -> p, * ; " +
				"q, ε, + -> q, ε => + ; q, ε, * -> q, ε => * ; q, ε, Z -> f, ε @ stack_start: Z @ final: f"},
		"postfix evaluated on a stack": {"sdts: E -> E E + => E E p | a => x",
			"pdt: p, a, ε -> p, V => x ; p, +, V V -> p, V => p ; p, ε, V Z -> f, ε @ stack_start: Z @ final: f"},
		"palindromes": {"grammar: S -> a S a | b S b | a | b | ε",
			"pda: p, a, ε -> p, a ; p, b, ε -> p, b ; p, ε, ε -> q, ε ; p, a, ε -> q, ε ; p, b, ε -> q, ε ; q, a, a -> q, ε ; q, b, b -> q, ε ; q, ε, Z -> f, ε @ stack_start: Z @ final: f"},
		"brackets":               {"grammar: S -> ( S ) S | ε", "grammar: S -> S S | ( S ) | ε"},
		"brackets from the left": {"grammar: S -> ( S ) S | ε", "grammar: S -> S ( S ) | ε"},
		"brackets and a counter": {"grammar: S -> S S | ( S ) | ε", "pda: p, (, ε -> p, X ; p, ), X -> p, ε"},
		"twice as many":          {"grammar: S -> a S b b | ε", "pda: p, a, ε -> p, X X ; p, ε, ε -> q, ε ; q, b, X -> q, ε"},
		"counted in another way": {"grammar: S -> a S b | a b", "grammar: S -> a T b ; T -> a T b | ε"},
		"ambiguous expressions":  {"grammar: E -> E + E | E * E | ( E ) | a", "grammar: E -> E + T | T ; T -> T * F | F ; F -> ( E ) | a"},
		"dangling else":          {"grammar: S -> i S | i S e S | a", "grammar: S -> i S T | a ; T -> e S | ε"},
		"lists":                  {"grammar: S -> ( L ) | a ; L -> L , S | S", "grammar: S -> ( L ) | a ; L -> S , L | S"},
		"lists that are copied":  {"sdts: S -> ( L ) => [ L ] | id ; L -> L , S => L S | S" + anID, "sdts: S -> ( L ) => [ L ] | id ; L -> S , L => S L | S" + anID},
		"recursion without ε":    {postfixScheme, "sdts: E -> T | T R => T R ; R -> + T => T + | + T R => T + R ; T -> F | F Q => F Q ; Q -> * F => F * | * F Q => F * Q ; F -> ( E ) => E | a"},
		"recursion without ε, beside an empty rule": {"sdts: S -> a | b S => S x | S S c d => S S | S A => S x A ; A -> a | ε | c S => S | a b => a x",
			"sdts: S -> a | a R => a R | b S => S x | b S R => S x R ; R -> S c d => S | S c d R => S R | A => x A | A R => x A R ; A -> a | ε | c S => S | a b => a x"},
		"recursion by way of a unit rule": {"grammar: S -> a | S a b d | A | S a S S S ; A -> a | S b | d b | ε",
			"grammar: S -> a R | d b R | R ; R -> a b d R | b R | a S S S R | ε"},
		"inlined, then recursion without ε": {"grammar: S -> c | S c | A S c ; A -> b | A d A b",
			"grammar: S -> c | c R | A c c | A c c R | A S c c | A S c c R | A A S c c | A A S c c R ; R -> c | c R ; A -> b | b Q ; Q -> d A b | d A b Q"},
		"factored, then no unit rules": {"grammar: S -> c | c A ; A -> b | A b | S A | S A a A",
			"grammar: S -> c N ; A -> b | A b | S M ; N -> b | A b | S M | ε ; M -> b | A b | S M | A a A"},
		"indirect left recursion": {"grammar: S -> A a | b ; A -> S c | ( S )", "grammar: S -> b R | ( S ) a R ; R -> c a R | ε"},
		"prefix, inlined": {"sdts: E -> E + T => + E T | T ; T -> T * F => * T F | F ; F -> ( E ) => E | a",
			"sdts: E -> E + T => + E T | T * F => * T F | F ; T -> T * F => * T F | a | ( E ) => E ; F -> ( E ) => E | a"},
		"prefix by precedence": {"sdts: E -> E + T => + E T | T ; T -> T * F => * T F | F ; F -> ( E ) => E | a",
			"sdts: E -> E1 + E2 => + E1 E2 | E1 * E2 => * E1 E2 | ( E ) => E | a @ precedence: [left +, left *]"},
		"permuting, inlined": {"sdts: A -> B1 a A B2 => B2 A a B1 | c ; B -> b | d",
			"sdts: X -> b a X Y => Y X a b | d a X Y => Y X a d | c ; Y -> Z ; Z -> b | d"},
		"assignment, factored": {"sdts: S -> id = E => E id | id = E ! => E id ! ; E -> E + id => E id + | id" + anID,
			"sdts: S -> name = E R => E name R ; R -> ! | ε ; E -> name | E + name => E name + @ tokens: {name: '[a-m]+|[a-z]+'}"},
		"permuting, output moved":    {"sdts: S -> a S1 S2 => x S2 S1 | b => ε", "sdts: S -> a S1 S2 => S2 x S1 | b => ε"},
		"a token and its characters": {"sdts: S -> ( S ) => S | d @ tokens: {d: '[01]'}", "sdts: S -> ( S ) => S | 0 | 1"},
		"an idle token":              {postfixScheme, postfixScheme + " @ tokens: {id: '[a-z]+'}"},
		"different skips":            {"grammar: S -> id id | ( S )" + anID, "grammar: S -> id id | ( S ) @ skip: '_'" + anID},
		"a regex and a grammar":      {"regex: (ab)*a", "grammar: S -> S b a | a"},
		"a regex and long labels":    {"regex: (ab|cd)*", "fa: p, ab -> p ; p, cd -> p @ final: p"},
		"a regex and a token":        {"regex: [a-z]+=[a-z]+", "grammar: S -> id = id" + anID},
		"lexers":                     {"lexer: {n: '[0-9]+', w: '[a-z]+'}", "lexer: {w: '[a-z][a-z]*', n: '\\d+'}"},
		"classes":                    {"fst: p, [a-z] -> p => [a-z] @ final: p", "fst: p, [a-m] -> p => [a-m] ; p, [n-y] -> p => [n-y] ; p, z -> p => z @ final: p"},
		"a transducer and a scheme":  {"fst: p, a -> q ; q, a -> p => x x ; q, ε -> f => x @ final: p f", "sdts: S -> S a => S x | ε"},
		"endless outputs":            {"sdts: S -> S => x S | a => ε", "sdts: S -> S => x x S | a => ε | a => x"},
		"an acceptor":                {postfixScheme, "grammar: E -> E + E | E * E | ( E ) | a"},
		"separators":                 {postfixScheme, postfixScheme + " @ separator: ', '"},
	}
	for _, o := range []operatorTable{
		{[]string{"+", "*"}, ".", "a"}, {[]string{"+", "*"}, "", "a"}, {[]string{"+-", "*/"}, ".", "id"}, {[]string{"+-", "*/"}, "", "id"},
		{[]string{"+", "*", "R^"}, ".", "a"}, {[]string{"+-", "*/", "R^"}, ".", "id"}, {[]string{"+-", "*/", "R^"}, "", "a"}, {[]string{"R=", "<", "+-", "*/"}, ".", "a"},
	} {
		pairs[fmt.Sprint("shunting yard ", o)] = [2]string{o.scheme(), o.shuntingYard("accept: empty-stack")}
		pairs[fmt.Sprint("shunting yard with precedence ", o)] = [2]string{o.byPrecedence(), o.shuntingYard("final: done")}
		pairs[fmt.Sprint("precedence ", o)] = [2]string{o.scheme(), o.byPrecedence()}
	}
	return pairs
}

func TestEquivProves(t *testing.T) {
	for name, pair := range equivalentPairs() {
		t.Run(name, func(t *testing.T) {
			if c := compared(t, shortSpec(t, pair[0]), shortSpec(t, pair[1]), 4); c.Verdict != equiv.Equivalent {
				t.Errorf("%s on %q: %s", c.Verdict, c.Input, c.Reason)
			}
		})
	}
}
