kind: sdts
notation: spaced
tokens: {id: '[a-z]'}
rules: |
  S -> ( S ) id => { id.text.upper() + newtemp() } S id | ε => .
