// Package recording holds everything that a report shows, in a form of bounded size that can be stored.
//
// The stored form is gzip of: the length of a JSON document as four bytes, low first; that document;
// and the bytes that its spans point into. Users keep these files: read every version for ever.
package recording

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"slices"

	"github.com/klauspost/compress/gzip"
)

// Version is that of the stored form.
const Version = 1

// Document is one report.
type Document struct {
	Version  int         `json:"version"`
	Title    string      `json:"title"`
	Subtitle string      `json:"subtitle"`
	Alerts   []string    `json:"alerts"`
	Facts    [][2]string `json:"facts"` // the headline figures, each a label and a value
	Table    [][]string  `json:"table"` // headings first
	Notes    []string    `json:"notes"`
	Audit    [][2]string `json:"audit"`
	Inputs   string      `json:"inputs"`
	Charts   []Chart     `json:"charts"`
	Plan     *Plan       `json:"plan"`
	Runs     []*Run      `json:"runs"`

	Findings    []Finding `json:"findings,omitempty"`
	Sheets      []Sheet   `json:"sheets,omitempty"`
	Assumptions []string  `json:"assumptions,omitempty"`
}

// Finding is a few sentences on one run, strategy or combination.
type Finding struct {
	Heading   string   `json:"heading"`
	Sentences []string `json:"sentences"`
}

// Sheet is a table that can be sorted.
type Sheet struct {
	Key      string     `json:"key"`
	Title    string     `json:"title"`
	Note     string     `json:"note"`
	Headings []string   `json:"headings"`
	Texts    int        `json:"texts"` // how many columns, from the left, are no numbers
	Rows     []SheetRow `json:"rows"`
}

// SheetRow is the cells of a row, and the place that it is about.
type SheetRow struct {
	Cells []string `json:"cells"`
	Spot  *Spot    `json:"spot,omitempty"`
}

// Spot is a place at its worst moment.
type Spot struct {
	Run   int        `json:"run"`
	Level int        `json:"level"`
	Box   [4]float64 `json:"box"` // left, bottom, right and top
	Time  float64    `json:"time"`
}

// Chart is some series on shared axes.
type Chart struct {
	Title  string   `json:"title"`
	X      string   `json:"x"`
	Y      string   `json:"y"`
	Timed  bool     `json:"timed"` // x is the clock of the playback
	Series []Series `json:"series"`

	Categories []string `json:"categories,omitempty"` // the names of x = 1, 2 and so on, if x is no quantity
}

// Series is one set of points.
type Series struct {
	Name      string       `json:"name"`
	Points    [][2]float64 `json:"points"`
	Dots      bool         `json:"dots"`      // and no line
	Reference bool         `json:"reference"` // something to compare with
	Band      [][2]float64 `json:"band"`      // by point: the ends of its interval; or none
}

// Run is what can be played back of one run.
type Run struct {
	Label    string   `json:"label"`
	Movement string   `json:"movement"`
	Status   string   `json:"status"`
	Duration float64  `json:"duration"` // s
	Interval float64  `json:"interval"` // between frames, s
	Groups   []string `json:"groups"`
	Goals    []string `json:"goals"`
	Exits    []string `json:"exits"`
	People   []Person `json:"people"`
	Fields   []*Field `json:"fields"`

	Closures []Closure `json:"closures,omitempty"` // in order of time; all is open before
	Maps     []Map     `json:"maps,omitempty"`
}

// Closure is a door, exit, barrier or flight that closes or opens.
type Closure struct {
	Name   string  `json:"name"`
	From   float32 `json:"from"` // s
	Closed bool    `json:"closed"`
}

// Map is a quantity of the whole run, in classes.
type Map struct {
	Key     string   `json:"key"`
	Title   string   `json:"title"`
	Names   []string `json:"names"`   // of the classes
	Colours []string `json:"colours"` // as #rrggbb
	Classes [][]byte `json:"classes"` // by level and vertex, from 1; 0 for none
}

// Person is one person's record and track. Times are in seconds, and −1 for what did not happen.
type Person struct {
	ID            int     `json:"id"`
	Group         int     `json:"group"`
	Speed         float32 `json:"speed"`
	Radius        float32 `json:"radius"`
	Started       float32 `json:"started"`
	Ended         float32 `json:"ended"`
	Exit          int     `json:"exit"`
	Distance      float32 `json:"distance"`
	JamTime       float32 `json:"jamTime"`
	Dose          float32 `json:"dose"` // at the end
	Incapacitated float32 `json:"incapacitated"`
	Stages        []Stage `json:"stages"`
	First         int     `json:"first"` // frame
	Track         Span    `json:"track"` // x and y in turn, in centimetres, each as the change from the last frame

	Heights  Span     `json:"heights,omitzero"` // by frame, like the Track; none on a flat plan
	LostTime *float32 `json:"lostTime,omitempty"`

	Outline [][2]float32 `json:"outline,omitempty"` // of their vehicle, facing along x
	Facings []int16      `json:"facings,omitempty"` // by frame, degrees
}

// Stage is a person's goal and level from some time on.
type Stage struct {
	From  float32 `json:"from"`
	Goal  int     `json:"goal"`
	Level int     `json:"level"`
}

// Field is one goal's travel times, or the smoke, on one level, at every node of a coarse lattice.
type Field struct {
	Goal    int       `json:"goal"`
	Level   int       `json:"level"`
	Spacing float64   `json:"spacing"` // m
	Columns int       `json:"columns"`
	Rows    int       `json:"rows"`
	Times   []float32 `json:"times"`  // of the snapshots, s
	Values  Span      `json:"values"` // by snapshot and node, each as the change from the last snapshot
}

const (
	// FieldUnit is the step of a field's values, in metres of free walking, or for smoke in 1/m. 0 is a wall, and 1 the goal or clean air.
	FieldUnit = 0.05
	// Smoke is the Goal of a field of extinction coefficients.
	Smoke = -1
)

// Span is a run of whole numbers as zigzag varints.
type Span struct {
	Offset int `json:"offset"`
	Length int `json:"length"`
	bytes  []byte
}

func (s *Span) add(n int32) { s.bytes = binary.AppendVarint(s.bytes, int64(n)) }

// sums undoes the differences between numbers that lie stride apart.
func (s *Span) sums(stride int) []int32 {
	values := make([]int32, 0, len(s.bytes))
	for rest := s.bytes; len(rest) > 0; {
		n, size := binary.Varint(rest)
		if size <= 0 {
			break
		}
		rest = rest[size:]
		if len(values) >= stride {
			n += int64(values[len(values)-stride])
		}
		values = append(values, int32(n))
	}
	return values
}

func (d *Document) spans() (spans []*Span) {
	for _, run := range d.Runs {
		for i := range run.People {
			spans = append(spans, &run.People[i].Track)
			if heights := &run.People[i].Heights; heights.Length > 0 || heights.bytes != nil {
				spans = append(spans, heights)
			}
		}
		for _, field := range run.Fields {
			spans = append(spans, &field.Values)
		}
	}
	return spans
}

// Encode returns the stored form.
func (d *Document) Encode() ([]byte, error) {
	offset := 0
	for _, span := range d.spans() {
		span.Offset, span.Length = offset, len(span.bytes)
		offset += span.Length
	}
	d.Version = Version
	text, err := json.Marshal(d)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	zip, _ := gzip.NewWriterLevel(&out, gzip.BestSpeed) // the level is valid
	_, err = zip.Write(append(binary.LittleEndian.AppendUint32(nil, uint32(len(text))), text...))
	for _, span := range d.spans() {
		if err == nil {
			_, err = zip.Write(span.bytes)
		}
	}
	err = errors.Join(err, zip.Close())
	return out.Bytes(), err
}

// Decode reads the stored form.
func Decode(stored []byte) (*Document, error) {
	const largest = 1 << 30
	damaged := errors.New("the file is damaged or cut short")
	zip, err := gzip.NewReader(bytes.NewReader(stored))
	if err != nil {
		return nil, damaged
	}
	data, err := io.ReadAll(io.LimitReader(zip, largest))
	if err != nil || len(data) < 4 || int(binary.LittleEndian.Uint32(data)) > len(data)-4 {
		return nil, damaged
	}
	end := 4 + int(binary.LittleEndian.Uint32(data))
	d := &Document{}
	err = json.Unmarshal(data[4:end], d)
	if d.Version > Version {
		return nil, fmt.Errorf("the file has format version %d, but this Wayfield reads up to %d; install a newer one", d.Version, Version)
	} else if err != nil || !d.whole(len(data)-end) {
		return nil, damaged
	}
	for _, span := range d.spans() {
		span.bytes = data[end+span.Offset:][:span.Length]
	}
	return d, nil
}

// whole reports whether every index in the document points at something.
func (d *Document) whole(spanBytes int) bool {
	within := func(index, length int) bool { return index >= 0 && index < length }
	ok := d.Plan == nil && len(d.Runs) == 0 || d.Plan != nil && d.Plan.whole()
	for _, run := range d.Runs {
		if !ok || run == nil || run.Interval <= 0 {
			return false
		}
		for _, p := range run.People {
			ok = ok && within(p.Group, len(run.Groups)) && p.Exit < len(run.Exits) && len(p.Stages) > 0
			for _, stage := range p.Stages {
				ok = ok && within(stage.Goal, len(run.Goals)) && within(stage.Level, len(d.Plan.Levels))
			}
		}
		for _, m := range run.Maps {
			ok = ok && len(m.Names) == len(m.Colours) && len(m.Classes) == len(d.Plan.Levels) &&
				!slices.ContainsFunc(m.Classes, func(classes []byte) bool {
					return len(classes) != d.Plan.Columns*d.Plan.Rows || int(slices.Max(classes)) > len(m.Names)
				})
		}
		for _, f := range run.Fields {
			ok = ok && f != nil && within(f.Level, len(d.Plan.Levels)) && within(f.Columns-1, 1<<15) && within(f.Rows-1, 1<<15)
		}
	}
	return ok && !slices.ContainsFunc(d.spans(), func(s *Span) bool {
		return !within(s.Offset, spanBytes+1) || !within(s.Length, spanBytes-s.Offset+1)
	})
}
