package main

import (
	"fmt"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/wayfield-sim/wayfield/internal/sim"
)

const redrawInterval = 100 * time.Millisecond

// progress is a bar that shows only if the errors go to a terminal. A broken terminal is no reason to end a run.
type progress struct {
	bar   *progressbar.ProgressBar
	shown time.Time
}

func newBar(total int, options ...progressbar.Option) *progress {
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		return &progress{}
	}
	return &progress{bar: progressbar.NewOptions(max(1, total), append(options, progressbar.OptionSetWriter(os.Stderr),
		progressbar.OptionShowCount(), progressbar.OptionSetWidth(30), progressbar.OptionClearOnFinish())...)}
}

// newProgress shows how many people of one run are through.
func newProgress(s *sim.Simulation) *progress {
	return newBar(s.Counts().Expected, progressbar.OptionSetPredictTime(false))
}

// newTally shows how many runs or checks are done, and the time left.
func newTally(what string, count int) *progress {
	return newBar(count, progressbar.OptionSetDescription(what), progressbar.OptionThrottle(redrawInterval), progressbar.OptionSetRenderBlankState(true))
}

func (p *progress) observe(s *sim.Simulation) error {
	if p.bar == nil || time.Since(p.shown) < redrawInterval {
		return nil
	}
	c := s.Counts()
	p.shown = time.Now()
	p.bar.Describe(fmt.Sprintf("%6.0f s", s.Time()))
	_ = p.bar.Set(min(c.Exited+c.Arrived, p.bar.GetMax()-1))
	return nil
}

// add counts one run. Any thread may call it.
func (p *progress) add() {
	if p.bar != nil {
		_ = p.bar.Add(1)
	}
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
