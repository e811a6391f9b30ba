# An exercise sheet with its answer key
#
# Each seed gives another sheet, so every student can have their own. The key is
# worked out from the very specs that the questions print.
#
# Arguments: the seed (1), and a folder for sheet.md and key.md. With no folder
# both are printed.

seed = int(args[0]) if len(args) > 0 else 1
random = wb.random(seed)
sheet, key = ["# Exercise sheet %d" % seed], ["# Answers to sheet %d" % seed]

def exercise(question, answer):
    heading = "## Exercise %d" % (len([part for part in sheet if part.startswith("## ")]) + 1)
    sheet.extend([heading] + question)
    key.extend([heading] + answer)

def listing(lines):
    return "```\n%s\n```" % "\n".join(lines)

def numbered(spec):
    return listing(["(%d) %s" % (rule.number, rule.text) for rule in spec.rules])

def sentence(spec, shortest, longest):
    """A random sentence that is long enough to be worth asking."""
    drawn = spec.sentences(random = 50, seed = random.randint(0, 1000000), max_length = longest)
    return [text for text in drawn if len(text.replace(" ", "")) >= shortest][0]

def translation():
    low, high = random.choice(["+", "-"]), random.choice(["*", "/"])
    outputs = random.choice([("E T %s", "T F %s"), ("%s E T", "%s T F")])
    scheme = wb.spec(kind = "sdts", notation = "spaced", separator = " ", rules = [
        "E -> E %s T => %s | T" % (low, outputs[0] % low),
        "T -> T %s F => %s | F" % (high, outputs[1] % high),
        "F -> ( E ) => E | a | b | c",
    ])
    text = sentence(scheme, 5, 7)
    exercise(
        ["Give the left parse of `%s` under this scheme, and its translation." % text, numbered(scheme)],
        [
            "The left parse is %s, and the translation `%s`." % (" ".join([str(n) for n in scheme.parse(text).left]), scheme.run(text)),
            scheme.trace(text).render("markdown"),
        ],
    )

def prediction():
    while True:  # until the grammar is LL(1)
        t = [random.choice(["a", "b", "c", "d"]) for _ in range(5)]
        g = wb.spec(kind = "grammar", notation = "spaced", rules = "S -> A B %s | %s S\nA -> %s A | ε\nB -> %s B %s | ε" % tuple(t))
        if g.check()["ll1"]:
            break
    exercise(
        ["Find FIRST and FOLLOW of each nonterminal, and build the LL(1) table.", numbered(g)],
        [g.table("first-follow").render("markdown"), g.table("ll1").render("markdown")],
    )

def subsets():
    ending = "".join([random.choice(["a", "b"]) for _ in range(3)])
    moves = ["q0, a -> q0", "q0, b -> q0"] + ["q%d, %s -> q%d" % (i, ending[i], i + 1) for i in range(3)]
    nfa = wb.spec(kind = "fa", final = "q3", transitions = moves)
    pattern = "(a|b)*" + ending
    assert.true(wb.equiv(nfa, wb.spec(kind = "regex", pattern = pattern)))
    exercise(
        ["This NFA starts in q0 and accepts in q3. Describe its language, and make it deterministic.", listing(moves)],
        ["The language is `%s`." % pattern, nfa.table("subset").render("markdown")],
    )

translation()
prediction()
subsets()

for name, parts in [("sheet.md", sheet), ("key.md", key)]:
    if len(args) > 1:
        wb.write(args[1] + "/" + name, "\n\n".join(parts) + "\n")
    else:
        print("\n\n".join(parts) + "\n")
