kind: sdd
notation: spaced
tokens: {id: '[a-z]'}
separator: ' '
prelude: |
  seen = {}
  emit("begin")
  def looped():
      l = [1, "x"]
      l.append(node("loop", l, {"k": (l,), 2: set([3])}))
      return l
  def endless(): return endless()
result: S.v
rules: |
  S -> id S1 {
         require(id not in seen, "again: %s" % id)
         seen[id] = newtemp()
         S.v = dag("+", dag(id), S1.v, dag("a") == node("a"))
       }
     | 0 { S.v = 1 // 0 }
     | 1 { print(looped(), repr("s"), str(b"x"), sep="|"); print(); S.v = "%s %r" % (node("f", "x", ["y"]), "z") }
     | 2 {
         while True:
             pass
         S.v = 0
       }
     | 3 U { S.v = U.v }
     | 4 { S.v = endless() }
     | 5 { S.v = len(list(range(1000000000))) }
     | 6 U { S.v = [U.v] }
     | ε { S.v = node("end", *seen.values()).children }
  U -> x {
         if len(seen) > 0:
             U.v = newlabel()
       }
