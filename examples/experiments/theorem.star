# The theorem of schemes and pushdown transducers, tried on a thousand random schemes
#
# A translation is defined by a simple scheme exactly if it is defined by a
# pushdown transducer. So each scheme must agree with its machine, and with the
# scheme that is made from that machine again.
#
# Arguments: how many schemes (1000), and the seed (1).

count = int(args[0]) if len(args) > 0 else 1000
random = wb.random(int(args[1]) if len(args) > 1 else 1)

NONTERMINALS = ["S", "A", "B"]
WORDS = [""]  # every input of up to three symbols
for length in range(3):
    WORDS += [word + c for word in WORDS if len(word) == length for c in ["a", "b"]]

def random_rule(left):
    """Both sides have the same nonterminals in the same order, so the scheme is simple."""
    read, written = [], []
    for _ in range(random.randint(0, 3)):
        symbol = random.choice(NONTERMINALS + ["a", "b", "a", "b"])
        read.append(symbol)
        if symbol in NONTERMINALS:
            written.append(symbol)
        if random.random() < 0.5:
            written.append(random.choice(["x", "y"]))
    return "%s -> %s => %s" % (left, " ".join(read) or "ε", " ".join(written) or "ε")

def random_scheme():
    """Empty rules, cycles, left recursion and ambiguity all come up by chance."""
    while True:  # until the scheme accepts something
        rules = set([random_rule(left) for left in NONTERMINALS for _ in range(random.randint(1, 3))])
        scheme = wb.spec(kind = "sdts", notation = "spaced", input = "a b", rules = rules)
        if scheme.sentences(max_length = 3):
            return scheme

def translations(spec):
    """An input may have no end of outputs, so only the shortest few are taken."""
    return [spec.result(word, all = True, max = 3).outputs for word in WORDS]

tally = {"schemes": 0, "proved equal to their machine": 0, "inputs accepted": 0, "inputs with several outputs": 0}
for _ in range(count):
    scheme = random_scheme()
    machine = scheme.convert("pdt")
    expected = translations(scheme)
    assert.eq(translations(machine), expected, scheme)
    assert.eq(translations(machine.convert("sdts")), expected, scheme)

    verdict = wb.equiv(scheme, machine, max_length = 2).verdict
    assert.ne(verdict, "different", scheme)
    tally["schemes"] += 1
    tally["proved equal to their machine"] += int(verdict == "equivalent")
    tally["inputs accepted"] += len([outputs for outputs in expected if outputs])
    tally["inputs with several outputs"] += len([outputs for outputs in expected if len(outputs) > 1])

print(wb.table(
    ["what", "how many"],
    tally.items(),
    title = "Simple schemes against their pushdown transducers",
    notes = "Scheme, machine and scheme again agreed on all %d inputs of up to three symbols." % len(WORDS),
))
