package spec_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"example.com/workbench/spec"
)

func manyRules(count int) string {
	var b strings.Builder
	b.WriteString("kind: sdts\nrules: |\n")
	for i := range count {
		fmt.Fprintf(&b, "  N%d -> word%d ( N%d + N%d ) => N%[4]d N%[3]d out\n", i, i%100, (i+1)%count, i/2)
	}
	return b.String()
}

func manyMoves(count int) string {
	var b strings.Builder
	b.WriteString("kind: fa\nfinal: 1\ntransitions: |\n")
	for i := range count {
		fmt.Fprintf(&b, "  %x,%c->%x\n", i/2, 'a'+i%2, i%(count/2))
	}
	return b.String()
}

func BenchmarkRead(b *testing.B) {
	for name, text := range map[string]string{"3,000 rules": manyRules(3000), "a million moves": manyMoves(1_000_000)} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				mustRead(b, text)
			}
		})
	}
}

func BenchmarkWrite(b *testing.B) {
	for name, text := range map[string]string{"3,000 rules": manyRules(3000), "a million moves": manyMoves(1_000_000)} {
		b.Run(name, func(b *testing.B) {
			s := mustRead(b, text)
			for b.Loop() {
				if err := spec.Write(io.Discard, s); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
