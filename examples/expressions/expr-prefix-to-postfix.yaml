kind: sdts
name: Prefix to postfix, as the expr command does it
description: Each operator moves behind its operands.
notation: spaced
tokens:
  name: '[\pL_][\pL\pN_]*'
  number: '[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?'
rules: |
  E -> + E E => E E +
     | - E E => E E -
     | * E E => E E *
     | / E E => E E /
     | % E E => E E %
     | ^ E E => E E ^
     | neg E => E neg
     | name
     | number
tests:
  - {input: '* + a b + c d', output: 'a b + c d + *'}
  - {input: '- - x1 - 2.5 y z', output: 'x1 2.5 y - - z -'}
  - {input: '% neg ^ a neg b c', output: 'a b neg ^ neg c %'}
  - {input: '/ ^ neg a ^ b c neg * d e', output: 'a neg b c ^ ^ d e * neg /'}
  - {input: '+ a', reject: true}
