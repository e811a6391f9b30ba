kind: sdts
name: Infix to prefix, as the expr command does it
description: A nonterminal for each level of precedence. ^ groups to the right, and unary minus binds between * and ^.
notation: spaced
tokens:
  name: '[\pL_][\pL\pN_]*'
  number: '[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?'
# neg is a symbol so that it cannot be a name: in the output it means unary minus.
input: name number + - * / % ^ ( ) neg
rules: |
  E -> E + T => + E T  |  E - T => - E T  |  T
  T -> T * U => * T U  |  T / U => / T U  |  T % U => % T U  |  U
  U -> - U => neg U  |  A ^ U => ^ A U  |  A
  A -> ( E ) => E  |  name  |  number
tests:
  - {input: '( a + b ) * ( c + d )', output: '* + a b + c d'}
  - {input: 'x1 - ( 2.5 - y ) - z', output: '- - x1 - 2.5 y z'}
  - {input: '- a ^ - b % c', output: '% neg ^ a neg b c'}
  - {input: '( - a ) ^ b ^ c / - ( d * e )', output: '/ ^ neg a ^ b c neg * d e'}
  - {input: 'a +', reject: true}
