kind: sdd
name: Quadruples and triples
description: >
  Three-address code for an assignment, in both forms. A quadruple puts its result
  in a temporary. A triple has no result field: others refer to it by its number.
tokens: {id: '[a-z][a-z0-9]*', num: '[0-9]+'}
prelude: |
  quadruples, triples = [], []

  def quadruple(op, arg1, arg2, result):
      quadruples.append("(%s, %s, %s, %s)" % (op, arg1, arg2, result))
      return result

  def triple(op, arg1, arg2):
      number = "(%d)" % len(triples)
      triples.append("%s (%s, %s, %s)" % (number, op, arg1, arg2))
      return number
result: '"\n".join(quadruples + triples)'
rules: |
  # addr is where the quadruples find a value, and ref is where the triples do.
  S -> id = E {
         quadruple("=", E.addr, "_", id.text)
         triple("=", id.text, E.ref)
       }
  E -> E1 + T {
         E.addr = quadruple("+", E1.addr, T.addr, newtemp())
         E.ref = triple("+", E1.ref, T.ref)
       }
     | T { E.addr = T.addr; E.ref = T.ref }
  T -> T1 * F {
         T.addr = quadruple("*", T1.addr, F.addr, newtemp())
         T.ref = triple("*", T1.ref, F.ref)
       }
     | F { T.addr = F.addr; T.ref = F.ref }
  F -> - F1 {
         F.addr = quadruple("minus", F1.addr, "_", newtemp())
         F.ref = triple("minus", F1.ref, "_")
       }
     | ( E ) { F.addr = E.addr; F.ref = E.ref }
     | id    { F.addr = id.text; F.ref = id.text }
     | num   { F.addr = num.text; F.ref = num.text }
tests:
  - input: a = b * -c + b * -c
    output: |-
      (minus, c, _, t1)
      (*, b, t1, t2)
      (minus, c, _, t3)
      (*, b, t3, t4)
      (+, t2, t4, t5)
      (=, t5, _, a)
      (0) (minus, c, _)
      (1) (*, b, (0))
      (2) (minus, c, _)
      (3) (*, b, (2))
      (4) (+, (1), (3))
      (5) (=, a, (4))
  - input: x = (y + 1) * z
    output: |-
      (+, y, 1, t1)
      (*, t1, z, t2)
      (=, t2, _, x)
      (0) (+, y, 1)
      (1) (*, (0), z)
      (2) (=, x, (1))
  - input: x = y
    output: |-
      (=, y, _, x)
      (0) (=, x, y)
  - {input: x = y +, reject: true}
