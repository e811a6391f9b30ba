package batch

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"
	"time"
)

func numbering() Worker {
	return func(out *Output, number int, line []byte) {
		if len(line) == 0 {
			out.Say(number, "blank")
		}
		out.Results = fmt.Appendf(out.Results, "%d:%s\n", number, line)
	}
}

// into returns a writer of outputs that puts each message in its place.
func into(b *bytes.Buffer) func(*Output) error {
	return func(out *Output) error {
		at := 0
		for _, message := range out.Messages {
			fmt.Fprintf(b, "%s%s %d\n", out.Results[at:message.At], message.Text, message.Topic)
			at = message.At
		}
		b.Write(out.Results[at:])
		return nil
	}
}

// A raggedReader returns pieces of random sizes.
type raggedReader struct {
	io.Reader
	random *rand.Rand
}

func (r raggedReader) Read(p []byte) (int, error) {
	return r.Reader.Read(p[:min(len(p), 1+r.random.IntN(1<<r.random.IntN(19)))])
}

func TestResultsComeInOrderWhateverTheJobsAndReads(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for round := range 60 {
		var in, want strings.Builder
		for number := range random.IntN(1 << random.IntN(15)) {
			line := strings.Repeat("x", random.IntN(30))
			if random.IntN(3000) == 0 {
				line = strings.Repeat("y", random.IntN(5*blockBytes))
			}
			if line == "" {
				fmt.Fprintf(&want, "blank %d\n", number+1)
			}
			fmt.Fprintf(&want, "%d:%s\n", number+1, line)
			in.WriteString(line + "\n")
		}
		text := in.String()
		if round%2 == 0 && strings.HasSuffix(text, "x\n") {
			text = text[:len(text)-1]
		}
		for _, reader := range []io.Reader{
			strings.NewReader(text), iotest.DataErrReader(strings.NewReader(text)), raggedReader{strings.NewReader(text), random},
		} {
			var got bytes.Buffer
			if err := Run(reader, 1+round%5, numbering, into(&got)); err != nil || got.String() != want.String() {
				t.Fatalf("round %d, %T: error %v, and %d bytes for %d", round, reader, err, got.Len(), want.Len())
			}
		}
	}
}

func TestAResultDoesNotWaitForMoreInput(t *testing.T) {
	in, typist := io.Pipe()
	results, done := make(chan string), make(chan error)
	go func() {
		done <- Run(in, 3, numbering, func(out *Output) error { results <- string(out.Results); return nil })
	}()
	for i, typed := range []string{"a\nb", "c\n"} {
		_, _ = io.WriteString(typist, typed)
		if got, want := <-results, []string{"1:a\n", "2:bc\n"}[i]; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	_ = typist.Close()
	if err := <-done; err != nil {
		t.Error(err)
	}
}

func TestLargeOutputIsNotHeld(t *testing.T) {
	page, total, largest := make([]byte, 10_000), 0, 0
	verbose := func() Worker {
		return func(out *Output, _ int, _ []byte) { out.Results = append(out.Results, page...) }
	}
	err := Run(strings.NewReader(strings.Repeat("\n", 5000)), 4, verbose, func(out *Output) error {
		total, largest = total+len(out.Results), max(largest, len(out.Results))
		return nil
	})
	if err != nil || total != 5000*len(page) || largest > heldBytes+len(page) {
		t.Errorf("error %v, %d bytes in all, %d at once", err, total, largest)
	}
}

func TestErrorsEndTheBatch(t *testing.T) {
	failure := errors.New("failure")
	var got bytes.Buffer
	in := io.MultiReader(strings.NewReader("a\nb\ncut sho"), iotest.ErrReader(failure))
	if err := Run(in, 2, numbering, into(&got)); !errors.Is(err, failure) || got.String() != "1:a\n2:b\n" {
		t.Errorf("a failed read: error %v after %q", err, got.String())
	}

	endless, typist := io.Pipe()
	defer typist.Close()
	go func() { _, _ = io.WriteString(typist, "a\nb\nc\n") }()
	writes := 0
	if err := Run(endless, 2, numbering, func(*Output) error { writes++; return failure }); !errors.Is(err, failure) || writes != 1 {
		t.Errorf("a failed write: error %v after %d writes", err, writes)
	}
}

func TestProgress(t *testing.T) {
	if got, want := progressLine(25e6, 100e6, 2*time.Second), "[#####               ] 25% of 100.0 MB, 6s left"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	var terminal bytes.Buffer
	p := ShowProgress(&terminal, strings.NewReader("abcd"), 4)
	_, _ = p.Read(make([]byte, 2))
	p.draw()
	p.Stop()
	shown := strings.Split(terminal.String(), "\r")
	if last := shown[len(shown)-2]; !strings.Contains(terminal.String(), "50%") || last != strings.Repeat(" ", len(shown[len(shown)-4])) {
		t.Errorf("the line should be drawn and then blanked: %q", terminal.String())
	}
}

func BenchmarkCopyingLines(b *testing.B) {
	text := bytes.Repeat([]byte("(alpha+beta)*gamma+delta\n"), 400_000)
	copying := func() Worker {
		return func(out *Output, _ int, line []byte) { out.Results = append(append(out.Results, line...), '\n') }
	}
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if err := Run(bytes.NewReader(text), 1, copying, func(*Output) error { return nil }); err != nil {
			b.Fatal(err)
		}
	}
}
