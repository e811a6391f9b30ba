kind: sdd
notation: spaced
tokens: {id: '[a-z]'}
separator: ' '
rules: |
  D -> L : T     { L.in = T.type; print("done", newtemp()) }
  T -> 1         { T.type = newtemp(); emit("type") }
     | 2 D       { T.type = "record" }
  L -> L1 ',' id { L1.in = L.in; emit(id, L.in); emit(newtemp()) }
     | L1 !      { L1.in = L.in + newlabel(); require(L.in != "t3", "no") }
     | id        { emit("first", newtemp()); emit(id, L.in) }
