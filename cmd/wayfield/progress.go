package main

import (
	"fmt"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/wayfield-sim/wayfield/sim"
)

// progress shows how many people are through, if the errors go to a terminal.
type progress struct {
	bar   *progressbar.ProgressBar
	shown time.Time
}

func newProgress(s *sim.Simulation) *progress {
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		return &progress{}
	}
	return &progress{bar: progressbar.NewOptions(max(1, s.Counts().Expected),
		progressbar.OptionSetWriter(os.Stderr), progressbar.OptionShowCount(), progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetWidth(30), progressbar.OptionClearOnFinish())}
}

func (p *progress) observe(s *sim.Simulation) error {
	if p.bar == nil || time.Since(p.shown) < 100*time.Millisecond {
		return nil
	}
	c := s.Counts()
	p.shown = time.Now()
	p.bar.Describe(fmt.Sprintf("%6.0f s", s.Time()))
	_ = p.bar.Set(min(c.Exited+c.Arrived, p.bar.GetMax()-1)) // a broken terminal is no reason to end a run
	return nil
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
