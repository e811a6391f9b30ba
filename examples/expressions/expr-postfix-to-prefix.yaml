kind: sdts
name: Postfix to prefix, as the expr command does it
description: Each operator moves before its operands.
notation: spaced
tokens:
  name: '[\pL_][\pL\pN_]*'
  number: '[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?'
rules: |
  E -> E E + => + E E
     | E E - => - E E
     | E E * => * E E
     | E E / => / E E
     | E E % => % E E
     | E E ^ => ^ E E
     | E neg => neg E
     | name
     | number
tests:
  - {input: 'a b + c d + *', output: '* + a b + c d'}
  - {input: 'x1 2.5 y - - z -', output: '- - x1 - 2.5 y z'}
  - {input: 'a b neg ^ neg c %', output: '% neg ^ a neg b c'}
  - {input: 'a neg b c ^ ^ d e * neg /', output: '/ ^ neg a ^ b c neg * d e'}
  - {input: 'a b', reject: true}
