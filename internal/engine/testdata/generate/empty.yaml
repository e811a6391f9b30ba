kind: sdd
initial: S.i = 1
result: S.v
rules: |
  S -> a S1 { S1.i = S.i; S.v = S1.v }
