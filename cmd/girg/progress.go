package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"girg/core/job"
)

const (
	barDelay    = 300 * time.Millisecond // quicker work shows no bar
	barInterval = 100 * time.Millisecond
	barWidth    = 24
)

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// withBar does some work under a progress bar, if standard error is a terminal.
func withBar[T any](ctx context.Context, a *app, label string, work func(context.Context) (T, error)) (T, error) {
	if a.quiet || label == "" || !isTerminal(a.stderr) {
		return work(ctx)
	}
	b := &bar{out: a.stderr, label: label, start: time.Now()}
	defer b.erase()
	return work(job.WithProgress(ctx, func(fraction float64) { b.draw(fraction, time.Now()) }))
}

type bar struct {
	sync.Mutex
	out          io.Writer
	label        string
	start, drawn time.Time
	width        int // of the text on the screen
}

func (b *bar) draw(fraction float64, now time.Time) {
	b.Lock()
	defer b.Unlock()
	elapsed := now.Sub(b.start)
	if elapsed < barDelay || now.Sub(b.drawn) < barInterval {
		return
	}
	fraction = min(max(fraction, 0), 1)
	line := fmt.Sprintf("%s [%-*s] %3.0f%%", b.label, barWidth, strings.Repeat("=", int(fraction*barWidth)), 100*fraction)
	if fraction > 0.01 {
		line += fmt.Sprintf(" %v left", time.Duration(float64(elapsed)*(1/fraction-1)).Round(time.Second))
	}
	b.width, b.drawn = max(b.width, len(line)), now
	fmt.Fprintf(b.out, "\r%-*s", b.width, line)
}

func (b *bar) erase() {
	b.Lock()
	defer b.Unlock()
	if b.width > 0 {
		fmt.Fprintf(b.out, "\r%*s\r", b.width, "")
	}
}
