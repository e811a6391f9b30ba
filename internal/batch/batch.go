// Package batch works through the lines of a stream on several goroutines,
// and writes the results in the order of the lines.
//
// Each worker takes a block of whole lines and fills an Output of its own,
// which is written as soon as the blocks before it have been. Nothing is held
// back while more input is awaited, and a worker whose Output grows large waits
// for its turn and writes early, so memory does not depend on the number of lines.
package batch

import (
	"bytes"
	"io"
	"sync"
	"time"
)

const (
	// blockBytes is the most that a block of several lines holds. A block and
	// its output should fit in a core's own cache.
	blockBytes = 128 << 10
	// heldBytes is how much output a worker may hold before it must write.
	heldBytes = 4 * blockBytes
	// keptBytes is the largest buffer that outlives the long line it grew for.
	keptBytes = 4 * heldBytes
	// blockTime is how long a block should take at most. Slow lines are shared
	// out in small blocks, so that all workers get some and results keep coming.
	blockTime = 20 * time.Millisecond
)

// A Worker adds the result for a line, which has no line ending, to out.
// Lines count from 1. It serves one goroutine, and must not keep the line.
type Worker func(out *Output, number int, line []byte)

// A pipeline is the state that workers share.
type pipeline struct {
	newWorker func() Worker
	turns

	reading sync.Mutex
	source  source
	taken   int // blocks handed out
	idle    int // workers that may yet be started
}

// Run gives each line of in to one of at most jobs workers, and their outputs
// to write, one at a time and in order. It returns at the end of the input, or
// at the first error from write, or after the last whole line before an error
// from in.
func Run(in io.Reader, jobs int, newWorker func() Worker, write func(*Output) error) error {
	p := &pipeline{newWorker: newWorker, source: source{in: in}, idle: jobs - 1}
	p.init(write)
	go p.work()
	return <-p.done
}

// A block is a run of whole lines.
type block struct {
	text   []byte
	index  int   // among the blocks
	number int   // of the line before its first
	err    error // why no block follows: io.EOF at the end of the input
}

func (p *pipeline) work() {
	var b block
	worker, out := p.newWorker(), &Output{}
	for size := 1; out != nil && p.take(&b, size); {
		began := time.Now()
		if !p.process(worker, &b, out) {
			return
		}
		if time.Since(began) < blockTime/2 {
			size = min(2*max(size, len(b.text)), blockBytes)
		} else {
			size = max(size/4, 1)
		}
		out = p.finish(b.index, finished{out, b.err})
	}
}

// take fills b with about size bytes of lines. It reports false if the last block has been taken.
func (p *pipeline) take(b *block, size int) bool {
	p.reading.Lock()
	defer p.reading.Unlock()
	if p.source.exhausted() {
		return false
	}
	if cap(b.text) > keptBytes {
		b.text = nil
	}
	b.index, b.number = p.taken, p.source.lines
	b.text, b.err = p.source.next(b.text[:0], size)
	p.taken++
	if p.idle > 0 && len(p.source.ahead) > 0 {
		p.idle--
		go p.work()
	}
	return true
}

// process runs the worker on each line of b. It reports false if the batch has stopped.
func (p *pipeline) process(worker Worker, b *block, out *Output) bool {
	for text, number := b.text, b.number+1; len(text) > 0; number++ {
		line := text
		if end := bytes.IndexByte(text, '\n'); end >= 0 {
			line, text = text[:end], text[end+1:]
		} else {
			text = nil
		}
		worker(out, number, line)
		if out.size() > heldBytes && !p.flush(b.index, out) {
			return false
		}
	}
	return true
}
