# LL, SLR, LALR and LR(1) compared over a family of grammars
#
# First the grammars that tell the classes apart. Then expressions with n levels
# of precedence: LR(1) splits states that LALR shares, and gains nothing by it.
#
# Arguments: the most levels (6), and the tables' format (text).

most_levels = int(args[0]) if len(args) > 0 else 6
format = args[1] if len(args) > 1 else "text"

METHODS = {"ll1": "LL(1)", "lr0": "LR(0)", "slr": "SLR(1)", "lalr": "LALR(1)", "lr1": "LR(1)"}

LANDMARKS = {
    "brackets": "S -> ( S ) | a",
    "left-recursive list": "S -> S , a | a",
    "right-recursive list": "S -> a S | ε",
    "assignment": "S -> L = R | R \n L -> * R | id \n R -> L",
    "two empty prefixes": "S -> A a A b | B b B a \n A -> ε \n B -> ε",
    "merged cores": "S -> a A d | b B d | a B e | b A e \n A -> c \n B -> c",
    "dangling else": "S -> if S | if S else S | a",
}

def grammar(rules):
    return wb.spec(kind = "grammar", notation = "spaced", rules = rules)

def expressions(levels):
    rules = ["E_%s -> E_%s op_%s E_%s | E_%s" % (a, a, a, b, b) for a, b in [(letters(i), letters(i + 1)) for i in range(levels)]]
    return grammar(rules + ["E_%s -> ( E_a ) | id" % letters(levels)])

def letters(i):
    """Names a level. A number would be read as an occurrence of E."""
    return chr(ord("a") + i % 26) * (i // 26 + 1)

def verdict(g, method):
    counts = g.table(method, summary = True)
    conflicts = counts["shift_reduce"] + counts["reduce_reduce"]
    assert.eq(g.check()[method], conflicts == 0)
    return "no (%d)" % conflicts if conflicts else "yes"

rows = []
for name, rules in LANDMARKS.items():
    g = grammar(rules)
    rows.append([name] + [verdict(g, method) for method in METHODS])

    # Each class holds the one before it.
    inside = g.check()
    for smaller, larger in [("lr0", "slr"), ("slr", "lalr"), ("lalr", "lr1"), ("ll1", "lr1")]:
        assert.true(inside[larger] or not inside[smaller], name)
print(wb.table(["grammar"] + METHODS.values(), rows, title = "Classes", notes = "In brackets: the number of conflicts.").render(format))
print()

rows = []
for n in range(1, most_levels + 1):
    g = expressions(n)
    rewritten = g.convert("no-left-recursion")
    states = [g.table(method, summary = True)["states"] for method in ["slr", "lalr", "lr1"]]
    rows.append([n, verdict(g, "ll1"), verdict(rewritten, "ll1"), verdict(g, "slr")] + states)
columns = ["n", "LL(1)", "rewritten", "SLR(1)", "SLR states", "LALR states", "LR(1) states"]
print(wb.table(columns, rows, title = "Expressions with n levels", notes = "Rewritten: LL(1) once left recursion is gone.").render(format))
