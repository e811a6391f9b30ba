package spec_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/workbench/spec"
)

// A reading is some lines with " ; " between them, under some keys, and how
// they print once read. It ends in " !" if it comes with a warning.
type reading struct{ head, lines, want string }

func (r reading) text() string {
	kind, keys, _ := strings.Cut(r.head, " ; ")
	body := "rules"
	if slices.Contains([]string{"fa", "fst", "pda", "pdt"}, kind) {
		body = "final: []\ntransitions"
	}
	if kind[0] == 'p' && !strings.Contains(keys, "stack_start") {
		keys += " ; stack_start: Z"
	}
	return fmt.Sprintf("kind: %s\n%s\n%s: |\n  %s\n", kind, strings.ReplaceAll(keys, " ; ", "\n"), body, strings.ReplaceAll(r.lines, " ; ", "\n  "))
}

func printed(s *spec.Spec) string {
	p := spec.NewPrinter(s)
	var lines []string
	for i := range s.Places.Rules {
		if s.Grammar != nil {
			lines = append(lines, p.Rule(i))
		} else {
			lines = append(lines, p.Move(i))
		}
	}
	if len(s.Warnings) > 0 {
		return strings.Join(lines, " ; ") + " !"
	}
	return strings.Join(lines, " ; ")
}

func checkReadings(t *testing.T, readings []reading) {
	t.Helper()
	for _, r := range readings {
		s, err := spec.Read(spec.Source{Text: r.text()})
		if err != nil {
			t.Errorf("%s\n%v", r.lines, err)
		} else if got := printed(s); got != r.want {
			t.Errorf("%s\n got %s\nwant %s\n%v", r.lines, got, r.want, spec.Diagnostics(s.Warnings))
		} else {
			roundTrip(t, s)
		}
	}
}

const (
	spaced  = " ; notation: spaced"
	compact = " ; notation: compact"
	withID  = " ; tokens: {id: '[a-z]+'}"
)

func TestSpacedNotation(t *testing.T) {
	checkReadings(t, []reading{
		{"grammar" + spaced, "E->E+T|(E)|x:=E;y ; T --> a<=b ; T ::= [a,b] ; T → -T", "E -> E + T ; E -> ( E ) ; E -> x := E ; y ; T -> a <= b ; T -> [ a , b ] ; T -> - T"},
		{"grammar" + spaced, "S -> ε | ϵ | λ | eps | epsilon | %empty | '' | ; S -> a ε b", strings.Repeat("S -> ε ; ", 8) + "S -> a b"},
		{"grammar" + spaced, `S -> '|' ',' "=>" '\n' '\'' "'" '\\' '\' ' ' 'eps' 'S' '\x41\u00e9'`, `S -> '|' , '=>' '\n' "'" "'" \ \ ' ' 'eps' 'S' Aé`},
		{"grammar" + spaced, "# one ; S -> a # ; // two ;   | b // ; -> c", "S -> a '#' ; S -> b '//' ; S -> c"},
		{"grammar" + spaced, "E -> E'T''+E1 E_2 E₃ E'1 ; E' -> a' ; T'' -> E'|'a'", "E -> E' T'' + E E E E' ; E' -> a' ; T'' -> E' ; T'' -> a"},
		{"grammar" + spaced, "S -> S1 S2 ; S1 -> S11", "S -> S1 S ; S1 -> S1"},
		{"grammar" + spaced, "L -> L','a", "L -> L , a"},
		{"grammar" + spaced, "<a b> ::= <c><a b>+<c> | a < b ; <c> -> if-stmt ; if-stmt -> [p X q] ; [p X q] -> x", "<a b> -> <c> <a b> + <c> ; <a b> -> a < b ; <c> -> if-stmt ; if-stmt -> [p X q] ; [p X q] -> x"},
		{"grammar" + spaced + " ; input: c++ () + λ x", "S -> c++ + () | λ x", "S -> 'c++' + '()' ; S -> 'λ' x"},
		{"grammar" + spaced + " ; precedence: [left - '||', right NEG]", "E -> E - E | - E %prec NEG | E '||' E %prec '||'", "E -> E - E ; E -> - E %prec NEG ; E -> E '||' E %prec '||'"},
		{"grammar", "(1) S -> a T ; 2. T -> b ; 3) T -> c ; ④ T -> d ; （5）T -> e ; 6、T -> f", "S -> a T ; T -> b ; T -> c ; T -> d ; T -> e ; T -> f"},
		{"grammar", "• S -> a T   (1) ; • T -> b (2) ;   | c(3) (3)", "S -> a T ; T -> b ; T -> c ( 3 )"},
		{"grammar", "E －＞ （ E’ ） ｜ ‘（’ ∣ “+” ; E′ —> a\u00a0，\u3000E″ ; E’’ ⟶ ɛ", "E -> ( E' ) ; E -> '（' ; E -> + ; E' -> a , E'' ; E'' -> ε"},
	})
}

func TestCompactNotation(t *testing.T) {
	checkReadings(t, []reading{
		{"grammar" + compact, "E -> TE' ; E' -> +TE' | eps ; T -> id | 0T1 | :=", "E -> T E' ; E' -> + T E' ; E' -> ε ; T -> i d ; T -> 0 T 1 ; T -> : ="},
		{"grammar" + compact + " ; input: id := + ( ) '|'", "S -> id:=Expr ; Expr -> Expr+id | (Expr'|'id)", "S -> id := Expr ; Expr -> Expr + id ; Expr -> ( Expr '|' id )"},
		{"sdts" + compact, "S -> S_10S₂ => S_2S₁1 | S1 => 1S", "S -> S1 0 S2 => S2 S1 1 ; S -> S 1 => 1 S"},
		{"sdts" + compact + withID, "E -> E(1)*E(2) => E(2)E(1)* | id(E) => Eid", "E -> E1 * E2 => E2 E1 * ; E -> id ( E ) => E id"},
		{"pda" + compact + " ; stack_start: Z0", "q0, ab, Z0 -> q1, AAZ0", "q0, a b, Z0 -> q1, A A Z0"},
	})
}

func TestGuess(t *testing.T) {
	checkReadings(t, []reading{
		{"grammar", "S -> bBS | b ; B -> SaB | ab", "S -> b B S ; S -> b ; B -> S a B ; B -> a b"},
		{"grammar", "S -> 0S1 | 01", "S -> 0 S 1 ; S -> 0 1"},
		{"grammar", "S -> S0 | S1 | ε", "S -> S 0 ; S -> S 1 ; S -> ε"},
		{"grammar", "S -> A1 | 1 ; A -> 0", "S -> A 1 ; S -> 1 ; A -> 0"},
		{"grammar", "S -> iEtS | iEtSeS | a ; E -> b", "S -> i E t S ; S -> i E t S e S ; S -> a ; E -> b"},
		{"grammar", "S -> SS | (S) | ()", "S -> S S ; S -> ( S ) ; S -> ( )"},
		{"grammar", "S -> SS+ | SS* | a", "S -> S S + ; S -> S S * ; S -> a"},
		{"grammar", "S -> aSb | abc | cd", "S -> a S b ; S -> a b c ; S -> c d"},
		{"grammar", "E -> E+T | T ; T -> (E) | i", "E -> E + T ; E -> T ; T -> ( E ) ; T -> i"},
		{"grammar", "E -> E+T | T ; T -> (E) | id", "E -> E + T ; E -> T ; T -> ( E ) ; T -> id !"},
		{"grammar", "E -> E + T | T ; T -> (E) | id", "E -> E + T ; E -> T ; T -> ( E ) ; T -> id"},
		{"grammar", "E -> E1 + T | T ; T -> num", "E -> E + T ; E -> T ; T -> num"},
		{"grammar", "S -> ifEthenS | id:=E ; E -> b", "S -> if E then S ; S -> id := E ; E -> b !"},
		{"grammar" + withID, "E -> idR ; R -> +idR | ε", "E -> id R ; R -> + id R ; R -> ε"},
		{"grammar ; input: i d", "S -> id | dSi", "S -> i d ; S -> d S i"},
		{"grammar", "S -> IF E THEN S ELSE S | Else ; E -> NUM", "S -> IF E THEN S ELSE S ; S -> Else ; E -> NUM"},
		{"grammar", "e -> e + t | let ; t -> item", "e -> e + t ; e -> let ; t -> item"},
		{"grammar", "Expr -> Expr+Term | Term ; Term -> number | IntTerm", "Expr -> Expr + Term ; Expr -> Term ; Term -> number ; Term -> IntTerm"},
		{"grammar", "S -> a S b | ab", "S -> a S b ; S -> a b !"},
		{"grammar", "S -> aS | ∈", "S -> a S ; S -> ∈ !"},
		{"grammar", "S -> ab | ba", "S -> a b ; S -> b a !"},
		{"grammar", "句子 -> 主语谓语 ; 主语 -> 我们 ; 谓语 -> 学习主语", "句子 -> 主语 谓语 ; 主语 -> 我们 ; 谓语 -> 学 习 主语"},
		{"grammar", "式 -> 数 加 数 ; 数 -> 整数", "式 -> 数 加 数 ; 数 -> 整数"},
		{"sdts", "E -> E+T => ET+ | T ; T -> a", "E -> E + T => E T + ; E -> T ; T -> a"},
		{"sdts", "E -> +EE => EE+ | a", "E -> + E E => E E + ; E -> a"},
		{"sdts", "E -> E1-E2 => E2E1- | a", "E -> E1 - E2 => E2 E1 - ; E -> a"},
		{"sdts", "A -> B1aB2 => B2B1 ; B -> b", "A -> B1 a B2 => B2 B1 ; B -> b"},
		{"sdts", "S -> 0S => S0 | 1S => S1 | ε", "S -> 0 S => S 0 ; S -> 1 S => S 1 ; S -> ε"},
		{"sdts", "S -> 0S1 => S1 | ε", "S -> 0 S 1 => S 1 ; S -> ε"},
		{"sdts", "S -> aS1 => xS1 | ε", "S -> a S => x S ; S -> ε !"},
		{"sdts", "S -> aS => xyS | b => yy", "S -> a S => x y S ; S -> b => y y"},
		{"sdts", "D -> 0 => zero | 1 => one | 2 => 25", "D -> 0 => zero ; D -> 1 => one ; D -> 2 => 25"},
		{"sdd", "E -> E1+T { E.v = E1.v } | T ; T -> a", "E -> E1 + T { E.v = E1.v } ; E -> T ; T -> a"},
		{"sdt", "S -> 0S1 { emit(1) } | S1 | ε", "S -> 0 S 1 { emit(1) } ; S -> S 1 ; S -> ε"},
		{"pda ; stack_start: Z", "p, a, Z -> p, aZ ; p, a, a -> p, aa", "p, a, Z -> p, a Z ; p, a, a -> p, a a"},
		{"pda ; stack_start: Z0", "q0, 0, Z0 -> q0, 0Z0 ; q0, 0, 0 -> q0, 00", "q0, 0, Z0 -> q0, 0 Z0 ; q0, 0, 0 -> q0, 0 0"},
		{"pda ; stack_start: Z₀", "p, a, Z₀ -> p, XZ₀ ; p, b, XZ₀ -> p, ε", "p, a, Z₀ -> p, X Z₀ ; p, b, X Z₀ -> p, ε"},
		{"pda ; stack_start: bottom", "p, open, bottom -> p, mark bottom ; p, close, mark -> p, ε", "p, open, bottom -> p, mark bottom ; p, close, mark -> p, ε"},
		{"pda ; stack_start: E", "q, ε, E -> q, TE' ; q, ε, E' -> q, +TE' ; q, id, T -> q, ε", "q, ε, E -> q, T E' ; q, ε, E' -> q, + T E' ; q, id, T -> q, ε !"},
		{"pda ; stack_start: Z", "p, 0, Z -> p, AZ ; p, 1, A -> p, 1A ; p, ε, A1 -> p, ε", "p, 0, Z -> p, A Z ; p, 1, A -> p, 1 A ; p, ε, A 1 -> p, ε !"},
		{"pda ; stack_start: Z", "p, a, Z -> p, 1Z ; p, b, 11 -> p, 11", "p, a, Z -> p, 1 Z ; p, b, 1 1 -> p, 1 1 !"},
		{"pda ; stack_start: Z", "p, a, Z -> p, +Z ; p, b, ++ -> p, ++", "p, a, Z -> p, + Z ; p, b, + + -> p, + +"},
		{"pda ; stack_start: Z", "p, a, Z -> p, AZ ; p, b, Z -> p, 1Z ; p, c, Z -> p, A1 ; p, d, A1 -> p, ε", "p, a, Z -> p, A Z ; p, b, Z -> p, 1 Z ; p, c, Z -> p, A1 ; p, d, A1 -> p, ε !"},
		{"pda ; stack_start: Z", "p, a, Z -> p, A1Z ; p, b, A1 -> p, A2A1 ; p, c, A2 -> p, ε", "p, a, Z -> p, A1 Z ; p, b, A1 -> p, A2 A1 ; p, c, A2 -> p, ε"},
		{"pda", "p, a, Z -> p, aZ ; p, b, aa -> p, ε", "p, a, Z -> p, a Z ; p, b, a a -> p, ε"},
		{"pda", "p, a, ε -> p, aa ; p, b, aa -> p, a", "p, a, ε -> p, a a ; p, b, a a -> p, a"},
		{"pda", "p, a, Z -> p, AZ ; p, b, ε -> p, BZ ; p, c, BA -> p, ε", "p, a, Z -> p, A Z ; p, b, ε -> p, B Z ; p, c, B A -> p, ε"},
		{"pda", "p, ε, Z -> p, NP VP ; p, n, NP -> p, ε ; p, v, VP -> p, ε", "p, ε, Z -> p, NP VP ; p, n, NP -> p, ε ; p, v, VP -> p, ε"},
		{"pda", "p, +, Z -> p, + ; p, +, + -> p, ++", "p, +, Z -> p, + ; p, +, + -> p, + +"},
		{"pda", "p, +, + -> p, ε ; p, ++, ++ -> p, ε ; p, ε, Z -> p, a ++", "p, +, + -> p, ε ; p, ++, ++ -> p, ε ; p, ε, Z -> p, a ++"},
		{"pda ; stack_start: 0", "p, a, 0 -> p, 1 0 ; p, a, 1 -> p, 10 1 ; p, b, 10 -> p, 10", "p, a, 0 -> p, 1 0 ; p, a, 1 -> p, 10 1 ; p, b, 10 -> p, 10"},
		{"grammar", "S -> L LT T ; L -> a ; T -> b", "S -> L L T T ; L -> a ; T -> b !"},
		{"grammar", "Stmt -> If E Then Stmt | St ; E -> Eq", "Stmt -> If E Then Stmt ; Stmt -> St ; E -> E q !"},
		{"fa", "p, 5 -> q ; p, 10 -> q ; p, 25 -> q", "p, 5 -> q ; p, 10 -> q ; p, 25 -> q"},
		{"sdts", "S -> S+ => +S | + => ++", "S -> S + => + S ; S -> + => ++ !"},
		{"fst", "p, coin -> q => open ; q, a -> p => q0", "p, coin -> q => open ; q, a -> p => q0"},
		{"fst", "p, a -> p => aa", "p, a -> p => a a !"},
	})
}

func TestSchemes(t *testing.T) {
	checkReadings(t, []reading{
		{"sdts", "A -> B1 a A B2 => B2 A B1 | B B => B x B | b => ; B -> b", "A -> B1 a A B2 => B2 A B1 ; A -> B B => B x B ; A -> b => ε ; B -> b"},
		{"sdts" + withID, "S -> id1 = id2 => id2 'id' | id id => id id | id => id id | id", "S -> id1 = id2 => id2 'id' ; S -> id id => id id ; S -> id => id id ; S -> id"},
		{"sdts" + withID, "S -> id₁ = id_2 => { id_1.text + id2.text + '}|' }", "S -> id1 = id2 => { id1.text + id2.text + '}|' }"},
		{"sdts", "A -> aA, Aa | b, b | ε, x", "A -> a A => A a ; A -> b ; A -> ε => x"},
		{"sdts", "L -> L ',' a, a L | a", "L -> L ',' a => a L ; L -> a"},
		{"sdts", "E -> E(1)*E(2), E(2)E(1)* ; E -> a, a", "E -> E1 * E2 => E2 E1 * ; E -> a"},
		{"sdts", "E -> E(1) => E 1 | a", "E -> E ( 1 ) => E 1 ; E -> a"},
		{"sdts", "S -> a S ;   => S a ;  | b", "S -> a S => S a ; S -> b"},
		{"sdd", "E -> E(1) + E(2) ｛ E.v = E(1).v ＋ f（E₂.v，“，”） ｝ | a", `E -> E1 + E2 { E.v = E1.v + f(E2.v,"，") } ; E -> a`},
		{"sdd", "<a b> -> <a b>₁ x { <a b>.n = <a b>_1.n + 1 } | x", "<a b> -> <a b>1 x { <a b>.n = <a b>1.n + 1 } ; <a b> -> x"},
		{"sdt", "E -> T { E’.i = 1 } ;      E' { x = {1: '|'} } ; E' -> ε { } ; T -> a", "E -> T { E'.i = 1 } E' { x = {1: '|'} } ; E' -> ε {  } ; T -> a"},
	})
}

func TestMoves(t *testing.T) {
	checkReadings(t, []reading{
		{"fa", "p, , -> q ; p, | -> q ; p, ( -> q ; p, # -> q ; p, -> q ; p,-->q ; p, [ -> q", "p, ',' -> q ; p, '|' -> q ; p, ( -> q ; p, '#' -> q ; p, ε -> q ; p, - -> q ; p, '[' -> q"},
		{"fa", "1. p, a -> q | r ;   | s ; 1, b -> 2", "p, a -> q ; p, a -> r ; p, a -> s ; 1, b -> 2"},
		{"fa", "p, a -> {p, q} ; p, b -> {q} | r ; q, a -> {}", "p, a -> p ; p, a -> q ; p, b -> q ; p, b -> r"},
		{"fa", "p, a -> '{p,q}'", "p, a -> '{p,q}'"},
		{"fa", "{p,q}, a -> [r, s] ; (p,q), ) -> 'a b'", "{p,q}, a -> '[r, s]' ; (p,q), ) -> 'a b'"},
		{"fa", `p, [a-cA] -> p ; p, [^|,'\]] -> p ; p, [aA] -> p ; p, [\d] -> p ; p, [a] -> p ; p, [ ] -> p`, `p, [Aa-c] -> p ; p, [^',\]|] -> p ; p, [Aa] -> p ; p, [0-9] -> p ; p, a -> p ; p, ' ' -> p`},
		{"fa ; input: a b c", "p, [^a] -> q ; p, [^ab] -> q", "p, [bc] -> q ; p, c -> q"},
		{"fst", "p, [^'{] -> p => < [^'{] > ; p, [ab] -> p => [ba] ; p, [ -> p => [ x ] ; p, a -> p => | ; p, { -> p => ,", "p, [^'{] -> p => < [^'{] > ; p, [ab] -> p => [ab] ; p, '[' -> p => '[' x ']' ; p, a -> p => '|' ; p, '{' -> p => ','"},
		{"pda", "p, ,, Z -> q, , Z ; p, a, , -> q, ; p, ,, , -> q, | ; p, , Z -> q, ε", "p, ',', Z -> q, ',' Z ; p, a, ',' -> q, ε ; p, ',', ',' -> q, '|' ; p, ε, Z -> q, ε"},
		{"fa", "δ(p, a) = {q, r} ; δ(p, ε) = q ; δ(q, )) = ∅ ; f(q, [ab]) = {} ; δ(q, ,) = {p},", "p, a -> q ; p, a -> r ; p, ε -> q ; q, ',' -> p"},
		{"fst" + withID, "δ(p, a) = {(q, x), (r, ε)} ; δ(p, id) = (q, { id.text }) ; δ(p, () = {(q, ))}", "p, a -> q => x ; p, a -> r ; p, id -> q => { id.text } ; p, ( -> q => )"},
		{"pda ; stack_start: Z", "δ(q, (, Z) = {(q, (Z), (p, ε)} ; δ(q, ), () = {(q, ε), ;   (p, ))}", "q, (, Z -> q, ( Z ; q, (, Z -> p, ε ; q, ), ( -> q, ε ; q, ), ( -> p, )"},
		{"pdt ; stack_start: E", "δ(q, +, E) = {(q, EE+, ε)} ; δ（q，ε，+）＝｛（q，ε，+）｝ ; δ(q, ,, E) = {(q, ,, ,), (q, ), ()}", "q, +, E -> q, E E + ; q, ε, + -> q, ε => + ; q, ',', E -> q, ',' => ',' ; q, ',', E -> q, ) => ("},
		{"pdt", "(p, a, Z) -> (q, A Z) => x ; δ(p, b, Z) -> q, Z", "p, a, Z -> q, A Z => x ; p, b, Z -> q, Z"},
	})
}

func TestEBNF(t *testing.T) {
	const ebnf = "grammar ; notation: ebnf"
	checkReadings(t, []reading{
		{ebnf, "E -> T { '+' T } ; T -> [ - ] a", "E -> T E_list ; T -> T_opt a ; E_list -> + T E_list ; E_list -> ε ; T_opt -> - ; T_opt -> ε"},
		{ebnf, "S -> id+ (a | b ;   | ε) (c d) id*", "S -> id id_list S_group c d id_list ; id_list -> id id_list ; id_list -> ε ; S_group -> a ; S_group -> b ; S_group -> ε"},
		{ebnf, "S -> { [a] } (a*)? (a?)+ | (a | ε)*", "S -> a_list a_list a_list ; S -> a_list ; a_list -> a a_list ; a_list -> ε"},
		{ebnf, "<a b> -> a_opt a? (a a)? ; a_opt -> b", "<a b> -> a_opt a_opt2 <a b opt> ; a_opt -> b ; a_opt2 -> a ; a_opt2 -> ε ; <a b opt> -> a a ; <a b opt> -> ε"},
	})
}

func TestAugmentation(t *testing.T) {
	for lines, want := range map[string]bool{
		"S' -> S ; S -> a": true, "S' -> S | ε ; S -> a": false, "S' -> S ; S -> a S'": false, "Z -> S ; S -> a": false, "S' -> a": false,
	} {
		if got := mustRead(t, reading{head: "grammar", lines: lines}.text()).Grammar.Augmented; got != want {
			t.Errorf("%s: augmented is %v", lines, got)
		}
	}
}

func TestStackStart(t *testing.T) {
	for head, want := range map[string]string{
		"Z0": "Z0", "Z0" + compact: "Z0", "S$": "S $", "S$" + spaced: "S $", "S$" + compact: "S $", "S Z0": "S Z0", "SZ" + spaced: "SZ", `"'S$'"`: "S$", "ε": "",
	} {
		m := mustRead(t, reading{head: "pda ; stack_start: " + head, lines: "p, a, S -> p, ε"}.text()).Machine
		if got := strings.Join(m.Stack[:len(m.StackStart)], " "); got != want {
			t.Errorf("%s: got %s", head, got)
		}
	}
}

func TestSets(t *testing.T) {
	for _, set := range []string{"0101 no null", "[0101, no, null]", "{0101, no, null}", "0101, no, null", "0101,no,null", `"'0101' no null ε"`, "\n- 0101\n- 'no'\n- null", "［0101，no，null］"} {
		s := mustRead(t, "kind: grammar\nrules: S -> no\ninput: "+set)
		if got := s.Terminals().Names(); !slices.Equal(got, []string{"0101", "no", "null"}) {
			t.Errorf("%s: got %q", set, got)
		}
	}
}

func TestFilesAsPeopleTypeThem(t *testing.T) {
	const clean = "kind: sdts\nseparator: ' '\ntokens: {id: '[a-z]+', n: '[0-9]+'}\nprelude: |\n  def f(x, y):\n      return x + \"(\"\n" +
		"rules: |\n  E -> ( E ) => E | id => { f(id.text, 1) }\ntests:\n  - {input: a, output: (a)}\n"
	want := meaning(mustRead(t, clean))
	for name, replacer := range map[string]*strings.Replacer{
		"trailing spaces":     strings.NewReplacer(":\n", ":\n", "\n", "  \n"),
		"non-breaking spaces": strings.NewReplacer(" ", "\u00a0"),
		"wide indentation":    strings.NewReplacer("\n  ", "\n\u3000"),
		"full-width":          strings.NewReplacer(`"("`, `"("`, ": ", "：", ":", "：", ", ", "， ", "(", "（", ")", "）", "{", "｛", "}", "｝", "|", "｜"),
		"curly quotes":        strings.NewReplacer(" '", " ‘", "'", "’", ` "`, " “", `"`, "”"),
		"blank lines":         strings.NewReplacer("|\n", "|\n\t\n      \n"),
		"a fence":             strings.NewReplacer("kind", "```yaml\nkind", "(a)}\n", "(a)}\n```\n"),
		"capitals":            strings.NewReplacer("kind: sdts", "Kind: SDTS", "rules", "RULES", "input", "Input"),
	} {
		s, err := spec.Read(spec.Source{Text: replacer.Replace(clean)})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := meaning(s); got != want {
			t.Errorf("%s: got\n%s\nwant\n%s", name, got, want)
		}
	}
}

func TestCodeKeepsItsPlace(t *testing.T) {
	for _, text := range []string{
		"kind: sdt\nrules: |\n  式 -> a { x = 1\n           if x:\n               HERE }\n",
		"kind: sdt\nrules: |\n  S -> a { if x:\n             HERE }\n",
		"kind: sdt\nrules: |\n  S -> a {\n\n      HERE\n    }\n",
		"kind: sdt\nrules: [S -> a, 'S -> b { f(''x''); y = 1\n\n  HERE }']\n",
		"kind: sdt\nrules: \"S -> a {\\n  if x:\\n    HERE }\"\n",
		"kind：sdt\nrules：S -> a ｛ f（HERE） ｝\n",
	} {
		blocks := slices.Concat(mustRead(t, text).Code[0].Blocks, mustRead(t, text).Code[len(mustRead(t, text).Code)-1].Blocks)
		code := blocks[len(blocks)-1].Code
		if got, want := code.Locate(placeOf("HERE", code.Text)), placeOf("HERE", text); got != want {
			t.Errorf("%q: got %v, want %v in %q", text, got, want, code.Text)
		}
	}
}

func placeOf(word, text string) spec.Position {
	before, _, _ := strings.Cut(text, word)
	return spec.Position{Line: strings.Count(before, "\n") + 1, Col: len([]rune(before[strings.LastIndex(before, "\n")+1:])) + 1}
}

func TestCodeIsDedented(t *testing.T) {
	for typed, want := range map[string]string{
		"{ a = 1 ;       b = 2 }":                     "a = 1\nb = 2",
		"{ if a: ;           b ;         c }":         "if a:\n  b\nc",
		"{ if a: # why ;           b ;           c }": "if a: # why\n    b\n    c",
		"{ ;     if a: ;       b ; }":                 "if a:\n  b",
	} {
		if got := mustRead(t, reading{head: "sdt", lines: "S -> a " + typed}.text()).Code[0].Blocks[0].Text; got != want {
			t.Errorf("%s: got %q", typed, got)
		}
	}
}

func TestPlainRules(t *testing.T) {
	for text, want := range map[string]string{
		"L -> L , a\n   | { a }\n":   "grammar L -> L , a ; L -> { a }",
		"A → aA ⇒ Aa\n\tA → b ⇒ {1}": "sdts A -> a A => A a ; A -> b => { 1 }",
		"S -> '=>'":                  "grammar S -> '=>'",
		"A -> aA, Aa\nA -> b, b":     "grammar A -> a A , A a ; A -> b , b !",
	} {
		s, err := spec.ReadRules(spec.Source{Text: text})
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := string(s.Kind) + " " + printed(s); got != want {
			t.Errorf("%q: got %s", text, got)
		}
	}
}
