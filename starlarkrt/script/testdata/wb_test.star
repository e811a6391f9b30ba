postfix = wb.open("example:infix-to-postfix")
sums = wb.spec(kind = "sdts", rules = "E -> E - E => E E - | a")

def test_run():
    assert.eq(postfix.run("a+b*c"), "a b c * +")
    assert.eq(postfix.run("a+b", sep = ""), "ab+")
    assert.eq(postfix.run("a+b", parser = "general"), "a b +")
    assert.eq((postfix.run("a+"), postfix.outputs("a+"), postfix.accepts("a+")), (None, [], False))
    assert.eq(postfix.result("a++").offset, 2)
    assert.false(postfix.result("a++"))
    assert.eq(sorted(sums.outputs("a-a-a")), ["aa-a-", "aaa--"])
    assert.true(sums.result("a-a-a", all = True, max = 1).truncated)
    assert.eq(wb.open("example:expression").run("id"), "accept")
    assert.fails(lambda: postfix.run("a", parser = "ll1"), "LL")

def test_expr():
    assert.eq(wb.expr("-a^2", "infix", "postfix"), "a 2 ^ neg")
    assert.eq(wb.expr("*+abc", from_ = "prefix", to = "infix", sep = ""), "(a+b)*c")
    assert.eq(wb.expr("a+", "infix", "prefix"), None)

def test_parse():
    parse = sums.parse("a-a-a")
    assert.eq((parse.count, parse.ambiguous, sums.count("a-")), (2, True, 0))
    assert.eq(sorted([p.left for p in parse.all()]), [[1, 1, 2, 2, 2], [1, 2, 1, 2, 2]])
    assert.eq(wb.spec("S -> S | a").count("a"), float("inf"))
    assert.eq(sums.parse("a-"), None)
    assert.eq([row[1] for row in sums.parse("a-a").derivation("right").rows], ["E", "E - E", "E - a", "a - a"])
    assert.contains(str(sums.phrases("E-a")), "handle")

def test_tree():
    parse = postfix.parse("x + (y)")
    root = parse.tree
    assert.eq([(n.symbol, n.text) for n in root.children], [("E", "x"), ("+", "+"), ("T", "(y)")])
    assert.eq([n.rule for n in root.walk() if n.rule], parse.left)
    assert.eq([n.rule for n in root.walk("post") if n.rule], parse.right)
    assert.eq({root.children[0]: 1}[root.walk()[1]], 1)
    assert.eq(str(wb.spec("S -> a A b\nA -> ε").parse("ab").tree), "S(a A() b)")
    assert.eq(wb.open("example:calculator").parse("2*3").tree.attributes, {"val": 6})

def test_attributes_are_values():
    s = wb.spec(kind = "sdd", rules = "S -> a { S.long = 'x' * 500; S.list = [1, None]; S.built = node('+', node(1), node(2)) }")
    tree = s.parse(text = "a").tree
    assert.eq(tree.attributes["long"], "x" * 500)
    assert.eq(tree.attributes["list"], [1, None])
    built = tree.attributes["built"]
    assert.eq([str(built), built.label, built.children[1].label], ["(+ 1 2)", "+", 2])
    assert.ne(built, tree)

def test_rules_make_a_spec_again():
    g = wb.open("example:expression")
    sums = wb.spec(kind = "grammar", rules = [rule for rule in g.rules if "*" not in rule.right])
    assert.eq([sums.accepts("id+id"), sums.accepts("id*id")], [True, False])

def test_deep_values():
    n = 20000
    root = postfix.parse("(" * n + "a" + ")" * n).tree
    assert.eq(max([node.depth for node in root.walk()]), 3 * n + 3)
    assert.eq(str(root).count("E("), n + 1)
    deep = []
    for _ in range(n):
        deep = [deep]
    assert.eq(len(str(deep)), 2 * n + 2)
    assert.true(wb.attempt(lambda: json.encode(deep)).limit)
    assert.true(wb.attempt(lambda: json.decode(str(deep))).limit)
    deep.append(wb.attempt(lambda: deep))
    deep.append(deep)
    assert.contains(str(deep), "[...]")
    assert.fails(lambda: json.encode([deep[2:]]))

def test_every_shape_of_key():
    g = wb.spec(
        kind = "sdts",
        version = 1,
        name = "it's: #1",
        description = None,
        notation = "spaced",
        tokens = {"num": r"\d+", "str": "'[^']*'"},
        precedence = ["left +", "left *"],
        input = ["num", "str", "+", "*"],
        separator = "\t",
        skip = "[ _]",
        prelude = """
            def twice(x):
                return 2 * x
        """,
        rules = """
            E -> E + E => E E + | E * E => E E *
               | num => { twice(num.lexval) } | str
        """,
        tests = [{"input": "1+_2*'a'", "output": "2\t4\t'a'\t*\t+"}, {"input": "", "reject": True}, {"input": "1", "outputs": ["2"]}],
    )
    assert.eq((g.name, g.test().passed, g.test().failures), ("it's: #1", 3, []))
    assert.eq((g.tokens, g.precedence, g.separator), ({"num": r"\d+", "str": "'[^']*'"}, ["left +", "left *"], "\t"))
    assert.eq(wb.spec(g.text).tests, g.tests)
    assert.eq(wb.spec(kind = "regex", pattern = "[0-9]+ # x").run("12#x"), "accept")
    assert.eq(wb.spec(kind = "fa", final = [1], transitions = ["0, a -> 1"]).final, ["1"])
    assert.fails(lambda: wb.spec(kind = "grammar", rules = len), "rules takes strings")

def test_rules_and_transitions():
    rule = postfix.rules[0]
    assert.eq((rule.number, rule.left, rule.right, rule.output), (1, "E", ["E", "+", "T"], ["E", "T", "+"]))
    assert.true(wb.equiv(postfix, wb.spec(kind = "sdts", tokens = postfix.tokens, rules = [r.text for r in postfix.rules])))
    m = wb.spec(kind = "pdt", stack_start = "Z", transitions = "p, a, Z -> q, A Z => x")
    move = m.transitions[0]
    assert.eq((move.source, move.read, move.pop, move.target, move.push, move.output), ("p", ["a"], ["Z"], "q", ["A", "Z"], ["x"]))
    assert.eq((m.start, m.stack_start, m.accept, m.rules), ("p", ["Z"], "empty-stack", None))
    assert.fails(lambda: postfix.rules.append(1), "frozen")

def test_conversions():
    assert.eq(postfix.convert("pdt").convert("sdts").run("a*(b+c)"), "a b c + *")
    assert.true(postfix.convert("pdt", steps = True).steps)
    abb = wb.open("example:ends-in-abb")
    for format in ["yaml", "jflap", "att"]:
        assert.true(wb.equiv(abb, abb.convert("min-dfa").convert(format)), format)
    assert.contains(abb.convert("dfa").convert("jflap").text, "<structure>")
    assert.eq(wb.compose(abb, "example:reverse").run("aabb"), "bbaa")
    assert.eq(wb.combine("difference", abb, wb.spec(kind = "regex", pattern = "a.*")).sentences(max_length = 4), ["babb"])
    assert.eq(wb.open("example:calculator").convert("no-left-recursion").run("2*3+4"), "10")

def test_equiv():
    c = wb.equiv(sums, wb.spec("E -> E - a => E a - | a"), timeout = "1m")
    assert.false(c)
    assert.eq((c.verdict, c.shortest, len(c.left), c.right), ("different", True, 2, ["aa-a-"]))

def test_grade():
    assert.true(wb.grade(postfix, ["example:infix-to-postfix"], require = "kind=sdts"))
    marks = wb.grade(postfix.convert("pdt"), ["example:infix-to-postfix", "example:reverse", "missing.yaml"], jobs = 1)
    assert.false(marks)
    assert.eq([row[1] for row in marks.rows], ["equivalent", "different", "error"])
    marks = wb.grade(postfix, {"ann": postfix.convert("pdt"), "bo": postfix, "cy": "example:reverse"}, require = "kind=sdts")
    assert.eq([row[:2] for row in marks.rows], [["ann", "unmet"], ["bo", "equivalent"], ["cy", "different"]])
    assert.eq(wb.grade(postfix, [postfix.convert("pdt")]).rows[0][:2], [postfix.name, "equivalent"])
    assert.fails(lambda: wb.grade(postfix, [1]), "paths or specs")

def test_tables():
    g = wb.open("example:expression")
    assert.eq(g.table("slr", summary = True)["states"], 12)
    sets = g.table("first-follow")
    assert.eq(g.table("first-follow", compare = sets).rows, [])
    assert.eq(len(g.table("first-follow", compare = wb.table(sets.columns, [["E", ["id"], sets.rows[0][2]]] + sets.rows[1:])).rows), 1)
    own = wb.table(["n", "set"], [(1, set(["a"])), {"n": 2.5}])
    assert.eq(own.render("csv"), "n,set\n1,{ a }\n2.5,")
    assert.eq(json.decode(json.encode(own))["rows"], own.rows)
    assert.fails(lambda: wb.table(["a"], [[1], [1, 2]]), "row 2")
    assert.fails(lambda: own.render("pdf"), "choose from text")
    assert.eq((g.trace("id").accepted, g.trace("id+").accepted), (True, False))

def test_chance_is_seeded():
    def draw(seed):
        r = wb.random(seed)
        return r.random(), r.shuffled(range(20)), r.sample(range(9), 3), postfix.sentences(random = 5, seed = seed)

    assert.eq(draw(1), draw(1))
    assert.ne(draw(1), draw(2))
    assert.eq(sorted(draw(3)[1]), list(range(20)))
    r = wb.random()
    assert.eq(set([r.randint(-1, 1) for _ in range(100)]), set([-1, 0, 1]))
    assert.fails(lambda: r.choice([]), "nothing")

def test_assertions_can_fail():
    for wrong in [
        lambda: assert.eq(1, 2),
        lambda: assert.ne(1, 1),
        lambda: assert.lt(1, 1),
        lambda: assert.le(2, 1),
        lambda: assert.gt(1, 1),
        lambda: assert.ge(1, 2),
        lambda: assert.true([]),
        lambda: assert.false(1),
        lambda: assert(0),
        lambda: assert.contains("ab", "c"),
        lambda: assert.fails(lambda: 1),
        lambda: assert.fails(lambda: fail("a"), "b"),
    ]:
        if wb.attempt(wrong):
            fail("a wrong assertion holds")
