# States against n in the subset construction
#
# "The n-th symbol from the end is a" has an NFA of n + 1 states. A DFA must
# remember the last n symbols, so it has 2^n, and minimising saves none. Counted
# from the start, the same language needs no more states than its NFA.
#
# Arguments: the largest n (10), and the table's format (text).

largest = int(args[0]) if len(args) > 0 else 10

def nfa(moves, n):
    return wb.spec(kind = "fa", start = "q0", final = "q%d" % n, transitions = moves)

def on_any(source, target):
    return ["q%d, %s -> q%d" % (source, symbol, target) for symbol in ["a", "b"]]

def from_the_end(n):
    return nfa(on_any(0, 0) + ["q0, a -> q1"] + [move for i in range(1, n) for move in on_any(i, i + 1)], n)

def from_the_start(n):
    return nfa([move for i in range(n - 1) for move in on_any(i, i + 1)] + ["q%d, a -> q%d" % (n - 1, n)] + on_any(n, n), n)

rows = []
for n in range(1, largest + 1):
    machine = from_the_end(n)
    minimal = machine.convert("min-dfa")
    assert.eq(len(minimal.states), 1 << n)
    assert.true(wb.equiv(minimal, wb.spec(kind = "regex", pattern = "(a|b)*a(a|b){%d}" % (n - 1))))
    rows.append([n] + [len(m.states) for m in [machine, machine.convert("dfa"), minimal, from_the_start(n).convert("dfa")]])

table = wb.table(["n", "NFA", "DFA", "minimal DFA", "DFA, from the start"], rows, title = "States for: the n-th symbol from the end is a")
print(table.render(args[1] if len(args) > 1 else "text"))
