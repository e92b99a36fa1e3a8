package route

// NewStatic returns the router that follows the distance field, whoever else is on the way.
func NewStatic(b Brief) Router {
	return eachStep(b.shortestWays(&b.Heading))
}

// NewSteered is NewStatic, after which steer may change the headings of the walkers, whose indices it is given.
func NewSteered(b Brief, steer func(walkers []int)) Router {
	static := NewStatic(b)
	var walkers []int
	return eachStep(func() {
		static.Route()
		walkers = walkers[:0]
		for i := range b.Len() {
			if b.steers(i) && !b.Driven[i] {
				walkers = append(walkers, i)
			}
		}
		steer(walkers)
	})
}
