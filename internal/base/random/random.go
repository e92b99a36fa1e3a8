// Package random gives each person their own streams of random numbers, so that what one person draws
// depends neither on anybody else nor on the order in which threads run.
package random

// Purpose separates a person's streams: drawing more for one purpose changes no other.
type Purpose uint64

// The values are part of every result: add at the end, never reorder.
const (
	Speed Purpose = iota + 1
	Radius
	Delay
	Place
	Itinerary
	Movement
	Arrival
	Route
	Kind
	Habits
	Choices
	Party
	Pushiness
)

// Stream is a SplitMix64 generator (Steele, Lea and Flood 2014). It is one word, so it fits in a column.
type Stream uint64

// New returns the stream for one seed, owner (usually a person's id) and purpose.
func New(seed int64, owner int, purpose Purpose) Stream {
	s := Stream(seed)
	s = Stream(s.Uint64() ^ uint64(owner))
	s = Stream(s.Uint64() ^ uint64(purpose))
	return Stream(s.Uint64())
}

// Uint64 returns the next 64 random bits.
func (s *Stream) Uint64() uint64 {
	*s += 0x9e3779b97f4a7c15
	z := uint64(*s)
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Float returns a uniform number strictly between 0 and 1.
func (s *Stream) Float() float64 { return (float64(s.Uint64()>>12) + 0.5) / (1 << 52) }

// Signed returns a uniform number strictly between −1 and 1.
func (s *Stream) Signed() float64 { return 2*s.Float() - 1 }

// Below returns a uniform integer in [0, n).
func (s *Stream) Below(n int) int { return int(s.Float() * float64(n)) }
