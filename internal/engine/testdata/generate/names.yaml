kind: sdt
name: "two\nlines */ `"
notation: spaced
tokens: {type: '[a-z]+', 数: '[0-9][0-9a-zA-Z.]*'}
skip: '_+'
separator: '`'
initial: Input.in := 1
result: Input.in, Input.func
prelude: |
  E_x = "global\n`"
  def f'(x): return x * 2
rules: |
  Input -> { E'.x = Input.in; e'.x = 3 } E' e' 句子 { Input.func = (E'.x, E_x, 句子.值); Input.in += 1 }
  E' -> type { p = type; n = [type.col, type.line]; in_ = p; value = f'(E'.x); tokType = 2; go = 1 } '*/' {
          E'.x = value
          emit(in_, n, tokType, go, """a
           b`""")
        }
      | ε
  e' -> '`' { print("+build", e'.x); type = 1; _ = type; nil = _; emit(nil) } | '"' | '\\' { e'.x = e'.x } | ε
  句子 -> 数 { 句子.值 = 数.lexval; 数.kind = 2; emit(数.kind) }
       | '（' 句子₁ '）' { 句子.值 := [句子₁.值] }
       | '\t' { 句子.值 = None }
tests:
  - {input: 'ab*/`0x1F ', reject: true} # but as a line of a file it is accepted
  - {input: '__ab_*/"（（1.5e3））'}
  - {input: '\12ab'}
  - {input: '010'}
  - {input: '123456789012345678901234567890'}
