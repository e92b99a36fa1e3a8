package editor

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/results/digest"
	"github.com/wayfield-sim/wayfield/internal/results/places"
	"github.com/wayfield-sim/wayfield/internal/results/tenability"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// result is how a run ended.
type result struct {
	Status     sim.Status `json:"status"`
	Evacuation *float64   `json:"evacuation"` // s
	Findings   []string   `json:"findings"`
	Current    bool       `json:"current"` // it is of the text as that now is

	text string
}

// shownResults needs the lock.
func (d *Document) shownResults() []result {
	shown := slices.Clone(d.results)
	for k := range shown {
		shown[k].Current = shown[k].text == d.text
	}
	return shown
}

func (d *Document) noteResult(r result) []result {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	others := slices.DeleteFunc(d.results, func(other result) bool { return other.text == r.text })
	d.results = append([]result{r}, others[:min(1, len(others))]...)
	return d.shownResults()
}

// message is one line of a run: first its origin, then frames, and then the results.
type message struct {
	Origin  *[2]float64 `json:"origin,omitempty"`
	Time    float64     `json:"time"`
	People  []int32     `json:"people,omitempty"` // for each, in order of id: id; x, y, z and radius in cm; speed in cm/s
	Results []result    `json:"results,omitempty"`
}

// run makes one with the scenario's seed, and sends it as it is computed. Frames grow rarer as they add up, so that the page can keep them all.
func (d *Document) run(ctx context.Context, send func(message) error) error {
	const positionsAtAStride, peopleAtFullRate = 1_000_000, 2000
	text, _ := d.current()
	sc, err := scenario.Parse(d.file.path, text)
	if err != nil {
		return err
	}
	s, err := sim.New(sc, sim.Options{})
	if err != nil {
		return err
	}
	defer s.Close()
	origin, ledger := s.World().Mesh.World(r2.Vec{}), places.NewLedger(s, tenability.Of(s))
	if err := send(message{Origin: &[2]float64{origin.X, origin.Y}}); err != nil {
		return err
	}
	stride, positions := 2*(1+s.Counts().Total/peopleAtFullRate), 0
	err = s.Run(ctx, ledger.Observe, func(s *sim.Simulation) error {
		if frame, ok := s.Frame(); (!ok || frame%stride != 0) && s.Status() == sim.Running {
			return nil
		}
		m := frameOf(s)
		if positions += 10 + len(m.People)/6; positions > positionsAtAStride {
			stride, positions = 2*stride, 0
		}
		return send(m)
	})
	if err != nil || s.Status() == sim.Interrupted {
		return err
	}
	r := result{Status: s.Status(), Findings: digest.Finish(s, ledger).Finding().Sentences, text: text}
	if seconds, ok := s.EvacuationTime(); ok {
		r.Evacuation = &seconds
	}
	for _, warning := range s.Warnings() {
		r.Findings = append(r.Findings, "Warning: "+warning.Message)
	}
	return send(message{Time: s.Time(), Results: d.noteResult(r)})
}

func frameOf(s *sim.Simulation) message {
	m := message{Time: math.Round(s.Time()*100) / 100}
	centimetres := func(metres float64) int32 { return int32(math.Round(100 * metres)) }
	people := s.People()
	for _, p := range slices.SortedFunc(s.Inside(), func(a, b sim.Sighting) int { return a.ID - b.ID }) {
		m.People = append(m.People, int32(p.ID), centimetres(p.Position.X), centimetres(p.Position.Y), centimetres(p.Z),
			centimetres(people[p.ID-1].Radius), centimetres(plane.Length(p.Velocity)))
	}
	return m
}
