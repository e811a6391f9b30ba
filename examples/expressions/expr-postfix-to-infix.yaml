kind: sdts
name: Postfix to infix, as the expr command does it
description: An operand gets brackets only where it binds more loosely than its place asks.
notation: spaced
tokens:
  name: '[\pL_][\pL\pN_]*'
  number: '[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?'
rules: |
  Any     -> Sum  |  Product  |  Power  |  Atom
  # The places of a right operand.
  Term    -> Sum => ( Sum )  |  Product  |  Power  |  Atom
  Factor  -> Sum => ( Sum )  |  Product => ( Product )  |  Power  |  Atom
  # A left operand's place is not known until its operator comes. So that the
  # scheme stays deterministic, each kind of left operand has a rule of its own.
  Sum     -> Sum Term Add => Sum Add Term
           | Product Term Add => Product Add Term
           | Power Term Add => Power Add Term
           | Atom Term Add => Atom Add Term
  Product -> Sum Factor Mul => ( Sum ) Mul Factor
           | Product Factor Mul => Product Mul Factor
           | Power Factor Mul => Power Mul Factor
           | Atom Factor Mul => Atom Mul Factor
  Power   -> Sum Factor ^ => ( Sum ) ^ Factor
           | Product Factor ^ => ( Product ) ^ Factor
           | Power Factor ^ => ( Power ) ^ Factor
           | Atom Factor ^ => Atom ^ Factor
           | Factor neg => - Factor
  Atom    -> name  |  number
  Add     -> +  |  -
  Mul     -> *  |  /  |  %
tests:
  - {input: 'a b + c d + *', output: '( a + b ) * ( c + d )'}
  - {input: 'x1 2.5 y - - z -', output: 'x1 - ( 2.5 - y ) - z'}
  - {input: 'a b neg ^ neg c %', output: '- a ^ - b % c'}
  - {input: 'a neg b c ^ ^ d e * neg /', output: '( - a ) ^ b ^ c / - ( d * e )'}
  - {input: 'a b', reject: true}
