kind: sdt
name: Short-circuit booleans by backpatching
description: >
  Jumping code in one pass. A jump whose target is not yet known goes on a list,
  and is patched later. The marker M notes the number of the next instruction.
tokens: {id: '[a-z][a-z0-9]*', num: '[0-9]+', relop: '[<>]=?|[=!]='}
precedence: [left or, left and, right not]
prelude: |
  FIRST = 100
  code = []

  def nextinstr():
      return FIRST + len(code)

  def gen(*words):
      code.append(list(words))

  def backpatch(jumps, target):
      for jump in jumps:
          code[jump - FIRST][-1] = str(target)

  def listing():
      return "\n".join(["%d: %s" % (FIRST + i, " ".join(words)) for i, words in enumerate(code)])
result: listing()
rules: |
  P -> S { backpatch(S.nextlist, nextinstr()); gen("halt") }
  S -> if B then M1 S1 N else M2 S2 {
         backpatch(B.truelist, M1.instr)
         backpatch(B.falselist, M2.instr)
         S.nextlist = S1.nextlist + N.nextlist + S2.nextlist
       }
     | while M1 B do M2 S1 {
         backpatch(B.truelist, M2.instr)
         backpatch(S1.nextlist, M1.instr)
         gen("goto", str(M1.instr))
         S.nextlist = B.falselist
       }
     | id = E { gen(id.text, "=", E.addr); S.nextlist = [] }
  B -> B1 or M B2 {
         backpatch(B1.falselist, M.instr)
         B.truelist = B1.truelist + B2.truelist
         B.falselist = B2.falselist
       }
     | B1 and M B2 {
         backpatch(B1.truelist, M.instr)
         B.truelist = B2.truelist
         B.falselist = B1.falselist + B2.falselist
       }
     | not B1 { B.truelist = B1.falselist; B.falselist = B1.truelist }
     | ( B1 ) { B.truelist = B1.truelist; B.falselist = B1.falselist }
     | E1 relop E2 {
         B.truelist = [nextinstr()]
         B.falselist = [nextinstr() + 1]
         gen("if", E1.addr, relop.text, E2.addr, "goto", "_")
         gen("goto", "_")
       }
     | true  { B.truelist = [nextinstr()]; B.falselist = []; gen("goto", "_") }
     | false { B.truelist = []; B.falselist = [nextinstr()]; gen("goto", "_") }
  E -> id  { E.addr = id.text }
     | num { E.addr = num.text }
  M -> ε { M.instr = nextinstr() }
  N -> ε { N.nextlist = [nextinstr()]; gen("goto", "_") }
tests:
  - input: if x < 100 or x > 200 and x != y then x = 0 else x = 1
    output: |-
      100: if x < 100 goto 106
      101: goto 102
      102: if x > 200 goto 104
      103: goto 108
      104: if x != y goto 106
      105: goto 108
      106: x = 0
      107: goto 109
      108: x = 1
      109: halt
  - input: while not a < b and true do a = b
    output: |-
      100: if a < b goto 105
      101: goto 102
      102: goto 103
      103: a = b
      104: goto 100
      105: halt
  - input: while (false or a < b) do if c < d then x = 1 else x = 2
    output: |-
      100: goto 101
      101: if a < b goto 103
      102: goto 109
      103: if c < d goto 105
      104: goto 107
      105: x = 1
      106: goto 100
      107: x = 2
      108: goto 100
      109: halt
  - {input: if a then x = 1 else x = 2, reject: true}
