kind: sdts
notation: spaced
tokens: {num: '[0-9]', id: '[a-z]'}
prelude: |
  total = [0]
  def add(n):
      total[0] += n
      return total[0]
rules: |
  L -> I L => I L { print("end") } | ε => { None } '\n'
  I -> num => num { add(num.lexval) } { emit("", 1, None, 2) }
     | / num => { 6 // num.lexval }
     | ? id => { require(id.text != "b", "not b") } { id, id.col }
