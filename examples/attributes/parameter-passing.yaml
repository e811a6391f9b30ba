kind: sdd
name: Call by value, reference, copy-restore and name
description: >
  An interpreter for a procedure of one parameter and a main program, which it runs once in
  each way of passing that parameter. Variables and the elements of arrays start at 0.
tokens: {id: '[a-z][a-z0-9]*', num: '[0-9]+'}
prelude: |
  # The rules build a syntax tree. The store maps a location, a name or a pair of a
  # name and an index, to its value. In the procedure, env maps the parameter to a
  # function that gives its location.

  def location(variable, env, store):
      if variable.label == "index":
          array, index = variable.children
          return (array, evaluate(index, env, store))
      name = variable.children[0]
      return env[name]() if name in env else name

  def evaluate(e, env, store):
      if e.label == "num":
          return e.children[0]
      if e.label == "+":
          return evaluate(e.children[0], env, store) + evaluate(e.children[1], env, store)
      return store.get(location(e, env, store), 0)

  def interpret(parameter, body, main, mode):
      store, printed = {}, []

      def call(argument):
          locate = lambda: location(argument, {}, store)
          actual, copy = locate(), "the parameter"
          store[copy] = store.get(actual, 0)
          execute(body, {parameter: {
              "value": lambda: copy,
              "reference": lambda: actual,
              "copy-restore": lambda: copy,
              "name": locate,  # the argument is worked out again at each use
          }[mode]})
          if mode == "copy-restore":
              store[actual] = store[copy]

      def execute(statements, env):
          for s in statements:
              if s.label == ":=":
                  variable, e = s.children
                  store[location(variable, env, store)] = evaluate(e, env, store)
              elif s.label == "print":
                  printed.append(evaluate(s.children[0], env, store))
              else:
                  require(not env, "only the main program may call the procedure")
                  call(s.children[0])

      execute(main, {})
      return printed
rules: |
  P -> proc ( id ) L1 end L2 {
         for mode in ["value", "reference", "copy-restore", "name"]:
             print(mode + ":", *interpret(id.text, L1.list, L2.list, mode))
       }
  L -> L1 ; S        { L.list = L1.list + [S.node] }
     | S             { L.list = [S.node] }
  S -> V := E        { S.node = node(":=", V.node, E.node) }
     | print E       { S.node = node("print", E.node) }
     | call ( V )    { S.node = node("call", V.node) }
  E -> E1 + T        { E.node = node("+", E1.node, T.node) }
     | T             { E.node = T.node }
  T -> V             { T.node = V.node }
     | num           { T.node = node("num", num.lexval) }
  V -> id [ E ]      { V.node = node("index", id.text, E.node) }
     | id            { V.node = node("name", id.text) }
tests:
  - input: >-
      proc (x) a[1] := 5; i := 2; x := x + 10 end
      i := 1; a[1] := 1; a[2] := 2; call (a[i]); print a[1]; print a[2]
    output: |-
      value: 5 2
      reference: 15 2
      copy-restore: 11 2
      name: 5 12
  - input: 'proc (x) x := 2; a := 0 end a := 1; call (a); print a'
    output: |-
      value: 0
      reference: 0
      copy-restore: 2
      name: 0
  - input: 'proc (x) n := n + 1; print x end n := 1; call (n)'
    output: |-
      value: 1
      reference: 2
      copy-restore: 1
      name: 2
  - {input: 'proc (x) call (x) end call (a)', reject: true}
