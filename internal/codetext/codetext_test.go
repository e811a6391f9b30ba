package codetext

import (
	"strings"
	"testing"
)

func TestNames(t *testing.T) {
	for code, want := range map[string]string{
		"E'1.inh = 'x' + r'y' # z":               "E'1,inh",
		"<noun phrase>.n = <数>₁.v<<if-part>_2.e": "<noun phrase>,n,<数>₁,v,<if-part>_2,e",
		"a<b and c>1.e5 or a<b or c>.5":          "a,b,and,c,or,a,b,or,c",
		"a<b or c>d.e":                           "a,b,or,c,d,e",
	} {
		var names []string
		for piece := range Pieces(code) {
			if piece.Kind == Name {
				names = append(names, piece.Text)
			}
		}
		if got := strings.Join(names, ","); got != want {
			t.Errorf("%s: got %s", code, got)
		}
	}
}

func TestFold(t *testing.T) {
	for code, want := range map[string]string{
		"f（E’.v，\u00a0“a，b”）": `f(E'.v, "a，b")`,
		`"（" # （`:             `"（" # （`,
		`“a\"b”＋‘c’`:          `"a\"b"+'c'`,
		"“open\n”":            "“open\n”",
	} {
		if got := Fold(code); got != want {
			t.Errorf("%s: got %s", code, got)
		}
	}
}
