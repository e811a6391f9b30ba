kind: sdts
name: Prefix to infix, as the expr command does it
description: An operand gets brackets only where it binds more loosely than its place asks.
notation: spaced
tokens:
  name: '[\pL_][\pL\pN_]*'
  number: '[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?'
rules: |
  # The places of an operand, from the least demanding to the most.
  Any     -> Sum  |  Product  |  Power  |  Atom
  Term    -> Sum => ( Sum )  |  Product  |  Power  |  Atom
  Factor  -> Sum => ( Sum )  |  Product => ( Product )  |  Power  |  Atom
  Base    -> Sum => ( Sum )  |  Product => ( Product )  |  Power => ( Power )  |  Atom
  # The kinds of expression, by their outermost operator.
  Sum     -> + Any Term => Any + Term
           | - Any Term => Any - Term
  Product -> * Term Factor => Term * Factor
           | / Term Factor => Term / Factor
           | % Term Factor => Term % Factor
  Power   -> ^ Base Factor => Base ^ Factor
           | neg Factor => - Factor
  Atom    -> name  |  number
tests:
  - {input: '* + a b + c d', output: '( a + b ) * ( c + d )'}
  - {input: '- - x1 - 2.5 y z', output: 'x1 - ( 2.5 - y ) - z'}
  - {input: '% neg ^ a neg b c', output: '- a ^ - b % c'}
  - {input: '/ ^ neg a ^ b c neg * d e', output: '( - a ) ^ b ^ c / - ( d * e )'}
  - {input: '+ a', reject: true}
