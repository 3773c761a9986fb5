package terminal

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
	"gonum.org/v1/gonum/floats"
)

const (
	redrawEvery = 300 * time.Millisecond // so quick work never shows a bar
	barWidth    = 30
)

// Progress is a bar for several files together.
type Progress struct {
	w      io.Writer
	start  time.Time
	closed chan struct{}

	mu     sync.Mutex
	shares []float64
	drawn  int // characters on the line
}

// NewProgress returns a bar that shows only on a terminal, and only once the work has taken a moment.
func NewProgress(w io.Writer, files int, quiet bool) *Progress {
	p := &Progress{w: w, start: time.Now(), closed: make(chan struct{}), shares: make([]float64, files)}
	if f, ok := w.(*os.File); ok && !quiet && term.IsTerminal(int(f.Fd())) {
		go func() {
			for {
				select {
				case <-p.closed:
					return
				case now := <-time.After(redrawEvery):
					p.draw(now)
				}
			}
		}()
	}
	return p
}

// Set records the share of a file's work that is done.
func (p *Progress) Set(file int, share float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.shares[file] = share
}

// Pause takes the bar away while something else is printed.
func (p *Progress) Pause(during func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.drawn > 0 {
		fmt.Fprintf(p.w, "\r%s\r", strings.Repeat(" ", p.drawn))
		p.drawn = 0
	}
	during()
}

// Close takes the bar away for good.
func (p *Progress) Close() { p.Pause(func() { close(p.closed) }) }

func (p *Progress) draw(now time.Time) {
	p.mu.Lock()
	defer p.mu.Unlock()
	select {
	case <-p.closed:
		return
	default:
	}
	share := floats.Sum(p.shares) / float64(len(p.shares))
	p.drawn, _ = fmt.Fprintf(p.w, "\r[%-*s] %3.0f%%  %.0f s", barWidth, strings.Repeat("=", int(share*barWidth)),
		100*share, now.Sub(p.start).Seconds())
}
