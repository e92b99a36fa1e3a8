package validate

import "slices"

// Figure is a chart of results, with the measured data drawn in.
type Figure struct {
	Title  string   `json:"title"`
	X      string   `json:"x"`
	Y      string   `json:"y"`
	Series []Series `json:"series"`
}

// Series is one set of points in a figure.
type Series struct {
	Name     string       `json:"name"`
	Measured bool         `json:"measured"` // on real people, or known exactly
	Joined   bool         `json:"joined"`
	Points   [][2]float64 `json:"points"`
}

func (s *Series) add(x, y float64) {
	if finite(x) != nil && finite(y) != nil {
		s.Points = append(s.Points, [2]float64{x, y})
	}
}

func (b *bench) figure(title, x, y string, series ...Series) {
	b.figures = append(b.figures, Figure{title, x, y, series})
}

// mergeFigures joins figures of the same title, such as those of two strategies.
func mergeFigures(figures, more []Figure) []Figure {
	for _, f := range more {
		at := slices.IndexFunc(figures, func(other Figure) bool { return other.Title == f.Title })
		if at < 0 {
			figures = append(figures, f)
			continue
		}
		for _, s := range f.Series {
			if !slices.ContainsFunc(figures[at].Series, func(other Series) bool { return other.Name == s.Name }) {
				figures[at].Series = append(figures[at].Series, s)
			}
		}
	}
	return figures
}
