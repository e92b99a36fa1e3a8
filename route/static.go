package route

// NewStatic returns the router that follows the distance field, whoever else is on the way.
func NewStatic(b Brief) Router {
	return eachStep(b.forWalkers(func(_, i int) { b.Heading[i] = b.Atlas.lead(i) }))
}
