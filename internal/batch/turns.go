package batch

import (
	"errors"
	"io"
	"sync"
)

// mostParked is how many outputs may await their turn without their workers.
const mostParked = 8

// turns writes the outputs of blocks in order. A worker that is early parks its
// output and goes on, and the one whose turn it is writes that too. So a
// worker that is held up for a moment does not hold up the others.
type turns struct {
	write func(*Output) error
	done  chan error // takes the outcome, once

	mutex   sync.Mutex
	changed sync.Cond
	written int // blocks
	parked  map[int]finished
	spare   []*Output
	stopped bool
}

// finished is the output of a block, and why no block follows, if none does.
type finished struct {
	out *Output
	err error
}

func (t *turns) init(write func(*Output) error) {
	t.write, t.done, t.parked, t.changed.L = write, make(chan error, 1), map[int]finished{}, &t.mutex
}

// flush waits for the turn of a block, and writes the first part of its output.
// It reports false if the batch has stopped.
func (t *turns) flush(index int, out *Output) bool {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	for t.written < index && !t.stopped {
		t.changed.Wait()
	}
	t.writeOut(out)
	return !t.stopped
}

// finish takes over the rest of a block's output. It returns an empty one, or nil if the batch has stopped.
func (t *turns) finish(index int, block finished) *Output {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	for t.written < index && len(t.parked) >= mostParked && !t.stopped {
		t.changed.Wait()
	}
	if t.written < index {
		t.parked[index] = block
	} else {
		t.drain(block)
	}
	if t.stopped {
		return nil
	}
	last := len(t.spare) - 1
	if last < 0 {
		return &Output{}
	}
	out := t.spare[last]
	t.spare = t.spare[:last]
	return out
}

// drain writes the block whose turn it is, and those that are parked just behind it.
func (t *turns) drain(block finished) {
	for ready := true; ready && !t.stopped; delete(t.parked, t.written) {
		t.writeOut(block.out)
		if block.err != nil {
			t.stop(block.err)
		}
		t.spare = append(t.spare, block.out)
		t.written++
		t.changed.Broadcast()
		block, ready = t.parked[t.written]
	}
}

// writeOut lets go of the mutex while it writes: having the turn keeps others from writing.
func (t *turns) writeOut(out *Output) {
	if t.stopped || out.size() == 0 {
		return
	}
	t.mutex.Unlock()
	err := t.write(out)
	out.Reset()
	t.mutex.Lock()
	if err != nil {
		t.stop(err)
	}
}

func (t *turns) stop(err error) {
	if t.stopped {
		return
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	t.stopped = true
	t.changed.Broadcast()
	t.done <- err
}
