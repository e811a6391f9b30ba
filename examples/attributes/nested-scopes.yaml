kind: sdt
name: Nested scopes with a symbol table
description: >
  Drops the declarations, and prints each use of a name with its type. Each block has
  a table of its own, chained to that of the block around it, and hands it down as env.
tokens: {type: 'int|char|bool', id: '[a-z][a-z0-9]*'}
separator: ' '
prelude: |
  def new_env(outer):
      return {"names": {}, "outer": outer}

  def put(env, name, type):
      require(name not in env["names"], name + " is declared twice in one block")
      env["names"][name] = type

  def get(env, name):
      require(env != None, name + " is not declared")
      if name in env["names"]:
          return env["names"][name]
      return get(env["outer"], name)
initial: Block.outer = None
rules: |
  Block -> '{' { env = new_env(Block.outer); emit("{") }
             { Decls.env = env } Decls { Stmts.env = env } Stmts '}' { emit("}") }
  Decls -> type id ; { put(Decls.env, id.text, type.text); Decls1.env = Decls.env } Decls1
         | ε
  Stmts -> { Stmt.env = Stmts.env } Stmt { Stmts1.env = Stmts.env } Stmts1
         | ε
  Stmt  -> { Block.outer = Stmt.env } Block
         | id ; { emit("%s:%s;" % (id.text, get(Stmt.env, id.text))) }
tests:
  - input: '{ int x; char y; { bool y; x; y; } x; y; }'
    output: '{ { x:int; y:bool; } x:int; y:char; }'
  - input: '{ int x; { char x; { x; } } { x; } }'
    output: '{ { { x:char; } } { x:int; } }'
  - {input: '{ }', output: '{ }'}
  - {input: '{ { int x; } x; }', reject: true}
  - {input: '{ int x; char x; }', reject: true}
