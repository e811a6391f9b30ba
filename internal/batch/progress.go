package batch

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

const progressInterval = 200 * time.Millisecond

// A Progress keeps one line of a terminal up to date with how much of a file
// has been read. A batch that ends quickly shows nothing.
type Progress struct {
	file     io.Reader
	size     int64
	read     atomic.Int64
	terminal io.Writer
	began    time.Time

	mutex sync.Mutex
	timer *time.Timer // nil once stopped
	shown int         // the length of the line on the terminal
}

// ShowProgress starts the clock for a file of the given size, which must then be read through the result.
func ShowProgress(terminal io.Writer, file io.Reader, size int64) *Progress {
	p := &Progress{file: file, size: size, terminal: terminal, began: time.Now()}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.timer = time.AfterFunc(progressInterval, p.draw)
	return p
}

func (p *Progress) Read(buffer []byte) (int, error) {
	n, err := p.file.Read(buffer)
	p.read.Add(int64(n))
	return n, err
}

// Aside takes the line off the terminal while write uses it.
func (p *Progress) Aside(write func() error) error {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.show("")
	return write()
}

// Stop takes the line off the terminal for good.
func (p *Progress) Stop() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.timer.Stop()
	p.timer = nil
	p.show("")
}

func (p *Progress) draw() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.timer != nil {
		p.show(progressLine(p.read.Load(), p.size, time.Since(p.began)))
		p.timer.Reset(progressInterval)
	}
}

// show overwrites the line. It needs no escape sequence, so any terminal will do.
func (p *Progress) show(line string) {
	if p.shown > 0 || line != "" {
		_, _ = fmt.Fprintf(p.terminal, "\r%-*s\r", p.shown, line) // progress is not worth failing for
	}
	p.shown = len(line)
}

func progressLine(done, size int64, elapsed time.Duration) string {
	const width = 20
	part := min(float64(done)/float64(max(size, 1)), 1)
	line := fmt.Sprintf("[%-*s] %2d%% of %.1f MB", width, strings.Repeat("#", int(part*width)), int(part*100), float64(size)/1e6)
	if left := time.Duration(float64(elapsed) * (1 - part) / max(part, 1e-6)); done > 0 && left >= time.Second {
		line += fmt.Sprintf(", %v left", left.Round(time.Second))
	}
	return line
}
