package places

import (
	"cmp"
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	scales "github.com/wayfield-sim/wayfield/internal/results/maps"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
)

// Layout is the columns of a table. Their keys are a promise to users: add, never rename.
type Layout struct {
	Name    string   // of its file
	Keys    []string // the texts that tell its rows apart
	Columns []Column
	Labels  []string // more texts
}

// Column is a number in each row.
type Column struct {
	Key      string
	Whole    bool // in a single run
	Fire     bool // it is left out without one
	Complete bool // a mean needs it from every run
}

func columns(keys ...string) (list []Column) {
	for _, key := range keys {
		list = append(list, Column{
			Key: key, Whole: slices.Contains([]string{"count", "passings", "longest_queue", "peak_people", "people"}, key),
			Fire: key == "untenable" || key == "margin", Complete: key == "cleared" || key == "own_cleared",
		})
	}
	return list
}

var spaceColumns = []string{"z", "area", "peak_people", "peak_density", "cleared", "untenable", "margin"}

// The tables.
var (
	Doors = &Layout{"doors", []string{"door"},
		columns("width", "count", "first", "last", "flow", "peak_flow", "longest_queue", "mean_wait", "passings", "total_wait"), []string{"kind", "from", "to"}}
	Rooms   = &Layout{"rooms", []string{"room"}, columns(spaceColumns...), []string{"kind", "cause"}}
	Areas   = &Layout{"areas", []string{"name"}, columns(spaceColumns...), []string{"kind", "cause"}}
	Floors  = &Layout{"floors", []string{"floor"}, columns(slices.Insert(slices.Clone(spaceColumns), 5, "own_cleared")...), []string{"kind", "cause"}}
	Service = &Layout{"service", []string{"place", "scale"},
		columns("a", "b", "c", "d", "e", "f", "people_a", "people_b", "people_c", "people_d", "people_e", "people_f"), []string{"kind"}}
	Waits = &Layout{"waits", []string{"place"}, columns("people", "mean_wait", "total_wait"), nil}

	Layouts = []*Layout{Doors, Rooms, Areas, Floors, Service, Waits}
)

// Tables is the rows of one run, by the name of their layout.
type Tables map[string][]Row

// Row is one place in one run.
type Row struct {
	Texts  []string        `json:"t"` // its Keys, then its Labels
	Values Numbers         `json:"v"`
	Spot   *recording.Spot `json:"-"`
}

// Numbers are NaN, and in JSON null, for what did not happen.
type Numbers []float64

// MarshalJSON writes them to a thousandth.
func (n Numbers) MarshalJSON() ([]byte, error) {
	text := []byte{'['}
	for k, x := range n {
		if k > 0 {
			text = append(text, ',')
		}
		if math.IsNaN(x) {
			text = append(text, "null"...)
		} else {
			text = strconv.AppendFloat(text, x, 'f', -1, 64)
		}
	}
	return append(text, ']'), nil
}

// UnmarshalJSON is the reverse.
func (n *Numbers) UnmarshalJSON(text []byte) error {
	var values []*float64
	err := json.Unmarshal(text, &values)
	for _, x := range values {
		*n = append(*n, *cmp.Or(x, new(math.NaN())))
	}
	return err
}

func (t Tables) add(layout *Layout, spot *recording.Spot, texts []string, values ...float64) {
	for k, x := range values {
		if values[k] = math.Round(x*1000)/1000 + 0; math.IsInf(x, 0) {
			values[k] = math.NaN()
		}
	}
	t[layout.Name] = append(t[layout.Name], Row{texts, values, spot})
}

func (l *Ledger) spot(level int, box r2.Box, second int) *recording.Spot {
	if box.Min.X > box.Max.X {
		return nil
	}
	return &recording.Spot{Level: l.storeys.Of[level], Box: [4]float64{box.Min.X, box.Min.Y, box.Max.X, box.Max.Y}, Time: min(float64(second), l.End)}
}

// Tables returns the account of a run that has been finished.
func (l *Ledger) Tables() Tables {
	t := Tables{}
	for _, d := range l.Doors {
		l.addDoor(t, d)
	}
	for _, name := range slices.Sorted(maps.Keys(l.waits)) {
		if w := l.waits[name]; w.lost > 0 {
			t.add(Waits, nil, []string{name}, float64(w.people), w.lost/float64(w.people), w.lost)
		}
	}
	for _, s := range l.Spaces {
		l.addSpace(t, s)
	}
	return t
}

func (l *Ledger) addDoor(t Tables, d *Door) {
	passings := float64(len(d.Passings))
	if boarded := float64(d.Passings.Towards(1)); d.Kind == Lift && boarded > 0 {
		t.add(Waits, nil, []string{d.Name}, boarded, d.Lost/boarded, d.Lost)
	}
	if d.Kind == Lift || d.Kind == CountingLine {
		return
	}
	first, last := math.NaN(), math.NaN()
	longest, second := d.Queue.Peak()
	if passings > 0 {
		first, last = d.Passings[0].Time, d.Passings[len(d.Passings)-1].Time
	}
	if longest == 0 && passings > 0 {
		second = int(d.Passings[len(d.Passings)/2].Time)
	}
	kind, sides := d.Kind, [2]string{}
	if !d.Opened {
		kind = "closed " + kind
	}
	for side, room := range d.sides {
		if room != nil {
			sides[side] = room.Name
		}
	}
	if d.Net() < 0 {
		sides[0], sides[1] = sides[1], sides[0]
	}
	t.add(Doors, l.spot(d.level, d.box, second), []string{d.Name, kind, sides[0], sides[1]},
		d.Width, math.Abs(float64(d.Net())), first, last, d.Passings.WholeFlow(), d.PeakFlow(), float64(longest), d.Lost/passings, passings, d.Lost)
}

func (l *Ledger) addSpace(t Tables, s *Space) {
	peak, second := s.People.Peak()
	spot, layout, judged := l.spot(s.level, s.box, second), Rooms, []int{walkway, queue}
	values := []float64{s.Z, s.Size, float64(peak), float64(peak) / s.Size, s.Cleared(), s.untenable, s.margin(l.End)}
	switch s.Kind {
	case Flight:
		if l.world.Mesh.Levels[s.level].Flight.Tread > 0 {
			judged = []int{stair}
		}
	case Area:
		layout = Areas
	case Floor:
		layout, judged = Floors, nil
		values = slices.Insert(values, 5, s.ownCleared)
		if s.ownLeft > 0 {
			values[5] = math.NaN()
		}
	}
	t.add(layout, spot, []string{s.Name, s.Kind, s.cause}, values...)
	for _, scale := range judged {
		met := s.met[scale][:]
		if l.sim.Scenario().Settings.Movement == "sfpe" { // people queue on one spot
			met = slices.Repeat([]float64{math.NaN()}, len(met))
		}
		t.add(Service, spot, []string{s.Name, scales.Scales[scale].Key, s.Kind}, slices.Concat(s.whole[scale][:], met)...)
	}
}
