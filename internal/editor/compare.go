package editor

import (
	"fmt"
	"html"
	"io"
	"net/http"
	"slices"
	"strconv"
	"sync"

	"github.com/wayfield-sim/wayfield/internal/results/report"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
	"github.com/wayfield-sim/wayfield/internal/study"
)

// compare shows its progress in a window of its own, which then turns into the report. Closing the window stops it.
func (s *Server) compare(w http.ResponseWriter, r *http.Request) {
	const mostRuns = 1000
	strategies := slices.DeleteFunc(sim.Strategies(), func(name string) bool { return !slices.Contains(r.URL.Query()["strategy"], name) })
	runs, err := strconv.Atoi(r.URL.Query().Get("runs"))
	if len(strategies) == 0 || err != nil || runs < 1 || runs > mostRuns {
		http.Error(w, fmt.Sprintf("Choose at least one strategy, and 1 to %d runs.", mostRuns), http.StatusBadRequest)
		return
	}
	text, _ := s.document.current()
	comparison := &study.Comparison{Strategies: strategies, Runs: runs, Precision: scenario.DefaultPrecision}
	if comparison.Scenario, err = scenario.Parse(s.document.file.path, text); err == nil {
		err = comparison.SetUp(0)
	}
	if err != nil {
		http.Error(w, "Before it can run:\n"+err.Error(), http.StatusUnprocessableEntity)
		return
	}
	var mutex sync.Mutex
	say := func(markup string) {
		mutex.Lock()
		defer mutex.Unlock()
		_, _ = io.WriteString(w, markup) // if the window is gone, the context ends the runs
		_ = http.NewResponseController(w).Flush()
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	say(fmt.Sprintf(`<!doctype html><html lang="en"><title>Comparing</title><link rel="icon" href="data:,"><p>Making %d runs. The report follows.<p>`, runs*len(strategies)))
	comparison.Run(r.Context(), 0, study.Progress{Expect: func(int) {}, Done: func() { say("● ") }})
	if r.Context().Err() != nil {
		return
	}
	document := comparison.Document()
	stored, err := document.Encode()
	if err == nil {
		stored, err = report.Page(document, stored)
	}
	if err != nil {
		say("<p>" + html.EscapeString(err.Error()))
		return
	}
	s.report.Store(&stored)
	say(`<meta http-equiv="refresh" content="0; url=report.html">`)
}

func (s *Server) serveReport(w http.ResponseWriter, r *http.Request) {
	page := s.report.Load()
	if page == nil {
		http.NotFound(w, r)
		return
	}
	// The report is one file, whose scripts are inline. It may fetch nothing.
	w.Header().Set("Content-Security-Policy", "default-src 'none'; script-src 'unsafe-inline' data:; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'")
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	_, _ = w.Write(*page) // nobody is left to tell
}
