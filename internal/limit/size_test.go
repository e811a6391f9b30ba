package limit

import "testing"

func TestSizes(t *testing.T) {
	for text, want := range map[string]int64{"1048576": 1 << 20, "500M": 500 << 20, "500mb": 500 << 20, "1.5 GiB": 3 << 29, "2k": 2048} {
		if got, err := ParseSize(text); got != want || err != nil {
			t.Errorf("%s is %d, %v; want %d", text, got, err, want)
		}
		if again, err := ParseSize(FormatSize(want)); again != want || err != nil {
			t.Errorf("%s reads back as %d, %v", FormatSize(want), again, err)
		}
	}
	for _, text := range []string{"", "0", "-1G", "lots", "1e30", "NaN"} {
		if got, err := ParseSize(text); err == nil {
			t.Errorf("%q is taken for %d", text, got)
		}
	}
}
