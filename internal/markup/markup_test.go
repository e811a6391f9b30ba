package markup

import "testing"

func TestEscapes(t *testing.T) {
	for _, c := range []struct {
		escape     func(string) string
		text, want string
	}{
		{Visible, " ", "' '"},
		{Visible, "\n", `'\n'`},
		{Visible, "a\tb\x1b[0m\u202e", `a\tb\x1b[0m\u202e`},
		{Visible, "句 ε\xff", "句 ε\ufffd"},
		{Markdown, "T * F", "T * F"},
		{Markdown, `*a* | <b> [c](d) $e$ &lt; \`, `\*a\* \| \<b> \[c\](d) \$e\$ \&lt; \\`},
		{MarkdownParagraph, "1. a", `1\. a`},
		{MarkdownParagraph, "    - a", `\- a`},
		{MarkdownParagraph, "1 conflict", "1 conflict"},
		{LaTeX, "E' -> ε", `E$'$ $\rightarrow$ $\varepsilon$`},
		{LaTeX, `\input{x}%`, `$\backslash$input\{x\}\%`},
		{LaTeX, "é句☃", `é句\texttt{U+2603}`},
	} {
		if got := c.escape(c.text); got != c.want {
			t.Errorf("%q gives %s, want %s", c.text, got, c.want)
		}
	}
}

func TestWidth(t *testing.T) {
	for text, want := range map[string]int{"id": 2, "句子": 4, "ε→·": 3, "e\u0301": 1, "（": 2} {
		if got := Width(text); got != want {
			t.Errorf("%q is %d wide, want %d", text, got, want)
		}
	}
}
