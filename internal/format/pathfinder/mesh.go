package pathfinder

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// meshNode is one of Pathfinder's rooms, doors or stairs.
type meshNode struct {
	name           string
	joins          []*meshNode // the rooms of a door
	effectiveWidth float64
	isDoor, isCar  bool
	parts          []*meshPart
	rooms, exits   []string   // as named in the scenario
	carDoor        [][]r2.Vec // of a lift's car
}

// meshPart is the floor of a node at one height, or one of its slopes.
type meshPart struct {
	node      *meshNode
	z         float64
	sloping   bool
	steps     bool
	triangles [][3]r3.Vec
}

// meshEdge is all that lies between two points.
type meshEdge struct {
	ends     [2]r3.Vec
	sides    []*meshPart
	vertices [2]int    // as the first triangle gives them
	door     *meshNode // whose edge it is, or whose floor it bounds
	wall     bool
	exit     bool
	labelled bool // in [edges], as a door or exit
}

// edgeSet keeps the edges in the order of the file.
type edgeSet struct {
	byEnds map[[2]r3.Vec]*meshEdge
	all    []*meshEdge
}

func (p *reader) edge(edges *edgeSet, a, b int) *meshEdge {
	if from, to := p.vertices[a], p.vertices[b]; cmp.Or(cmp.Compare(from.X, to.X), cmp.Compare(from.Y, to.Y), cmp.Compare(from.Z, to.Z)) > 0 {
		a, b = b, a
	}
	ends := [2]r3.Vec{p.vertices[a], p.vertices[b]}
	if edges.byEnds[ends] == nil {
		edges.byEnds[ends] = &meshEdge{ends: ends, vertices: [2]int{a, b}}
		edges.all = append(edges.all, edges.byEnds[ends])
	}
	e := edges.byEnds[ends]
	e.wall = e.wall || e.vertices != [2]int{a, b} // triangles that share no vertices only touch
	return e
}

func (p *reader) node(index string) *meshNode {
	return p.nodes[p.indexIn(index, "node", len(p.nodes))]
}

func (p *reader) vertex(index string) int { return p.indexIn(index, "vertex", len(p.vertices)) }

func (p *reader) readMesh() {
	inTurn := func(r record, count int) {
		if r.index != count {
			p.Fail("this line has the index %d where %d is next", r.index, count)
		}
	}
	for _, r := range p.take("nodes") {
		node := &meshNode{name: cmp.Or(r.fields("name")[0], "node")}
		inTurn(r, len(p.nodes))
		p.nodes = append(p.nodes, node)
	}
	for _, r := range p.take("verts") {
		f := r.fields("x y z")
		inTurn(r, len(p.vertices))
		p.vertices = append(p.vertices, r3.Vec{X: p.numberIn(f[0]), Y: p.numberIn(f[1]), Z: math.Round(p.numberIn(f[2])*1000) / 1000})
	}
	p.Line = 0
	if p.nodes == nil || p.vertices == nil || p.sections["navmesh"] == nil {
		p.Fail("Pathfinder's input file needs [nodes], [verts] and [navmesh]")
		return
	}
	for _, r := range p.take("doors") {
		f := r.fields("ixnode eff_width ixnodeA ixnodeB")
		door := p.node(f[0])
		door.isDoor = true
		door.effectiveWidth = p.numberIn(f[1])
		p.doorNodes = append(p.doorNodes, door)
		for _, room := range f[2:4] {
			if room != "-" {
				door.joins = append(door.joins, p.node(room))
			}
		}
	}
	edges := &edgeSet{byEnds: map[[2]r3.Vec]*meshEdge{}}
	lifts := p.readLifts()
	p.readTriangles(edges)
	p.readEdges(edges)
	if p.Failed() {
		return
	}
	p.Line = 0
	p.addParts()
	p.addOpenings(edges.all)
	p.addLifts(lifts)
}

// readTriangles gives the floor of a thick door to a level room beside it.
func (p *reader) readTriangles(edges *edgeSet) {
	type partKey struct {
		node      *meshNode
		z, slopeX float64
		slopeY    float64
	}
	parts := map[partKey]*meshPart{}
	records := p.take("navmesh")
	for _, ofDoors := range []bool{false, true} {
		for _, r := range records {
			f := r.fields("ixnode ttype ixverta ixvertb ixvertc")
			node := p.node(f[0])
			indices := [3]int{p.vertex(f[2]), p.vertex(f[3]), p.vertex(f[4])}
			corners := [3]r3.Vec{p.vertices[indices[0]], p.vertices[indices[1]], p.vertices[indices[2]]}
			normal := r3.Cross(r3.Sub(corners[1], corners[0]), r3.Sub(corners[2], corners[0]))
			if node.isDoor != ofDoors || math.Abs(normal.Z) < 1e-10 {
				continue
			}
			key := partKey{node: node, z: corners[0].Z}
			sloping := corners[0].Z != corners[1].Z || corners[0].Z != corners[2].Z
			uphill := plane.Unit(r2.Scale(-1/normal.Z, plane.Flat(normal)))
			if sloping { // flights of one node differ in their direction, or are apart
				key.z = 0
				key.slopeX = math.Round(uphill.X)
				key.slopeY = math.Round(uphill.Y)
			}
			for _, room := range node.joins {
				if beside := (partKey{node: room, z: key.z}); !sloping && parts[beside] != nil && !room.isCar {
					key = beside
					break
				}
			}
			if parts[key] == nil {
				parts[key] = &meshPart{node: key.node, z: key.z, sloping: sloping, steps: f[1] == "stair"}
				key.node.parts = append(key.node.parts, parts[key])
			}
			parts[key].triangles = append(parts[key].triangles, corners)
			if f[1] != "open" && (f[1] != "stair" || !sloping) {
				p.Skip("the terrain `%.40s`, unless it is a stair that slopes", f[1])
			}
			for i := range indices {
				e := p.edge(edges, indices[i], indices[(i+1)%3])
				e.sides = append(e.sides, parts[key])
				if node.isDoor {
					e.door = node
				}
			}
		}
	}
}

func (p *reader) readEdges(edges *edgeSet) {
	for _, r := range p.take("edges") {
		var e *meshEdge
		switch kind := r.fields("etype…")[0]; kind {
		case "boundary":
			f := r.fields("boundary ixverta ixvertb")
			e = p.edge(edges, p.vertex(f[1]), p.vertex(f[2]))
			e.wall = true
		case "door", "exit_door":
			f := r.fields(kind + " ixnode ixverta ixvertb")
			e = p.edge(edges, p.vertex(f[2]), p.vertex(f[3]))
			e.door = p.node(f[1])
			e.exit = kind == "exit_door"
			e.labelled = true
		default:
			p.Skip("an edge of the type `%.40s`", kind)
			continue
		}
		if e.sides == nil {
			p.Fail("this is no edge of a triangle in [navmesh]")
		}
	}
}

func (part *meshPart) region() (region plane.Region) {
	for _, t := range part.triangles {
		region = append(region, []plane.Ring{{plane.Flat(t[0]), plane.Flat(t[1]), plane.Flat(t[2])}})
	}
	return region
}

// flights returns the corners of each run of triangles that share some.
func (part *meshPart) flights() (runs [][]r3.Vec) {
	at := map[r3.Vec][]int{}
	taken := make([]bool, len(part.triangles))
	for i, t := range part.triangles {
		for _, corner := range t {
			at[corner] = append(at[corner], i)
		}
	}
	for i, t := range part.triangles {
		if taken[i] {
			continue
		}
		run := t[:]
		for k := 0; k < len(run); k++ {
			for _, next := range at[run[k]] {
				if !taken[next] {
					taken[next] = true
					run = append(run, part.triangles[next][:]...)
				}
			}
			delete(at, run[k])
		}
		runs = append(runs, run)
	}
	return runs
}

func (p *reader) addParts() {
	for _, node := range p.nodes {
		for _, part := range node.parts {
			switch {
			case node.isCar:
			case !part.sloping:
				room := p.Named(node.name, part.z).With("shape", p.Union(part.region()))
				p.Add("rooms", room)
				node.rooms = append(node.rooms, room.Name())
				p.floors = append(p.floors, part.z)
			default:
				for _, corners := range part.flights() {
					if !p.AddFlight(corners, node.name, draft.Item{}.Unless("stair", "kind", map[bool]string{true: "stair", false: "ramp"}[part.steps])) {
						p.Fail("`%.60s` slopes, but is no straight flight with a level edge at its foot and at its head; only those and level floors can be modelled", node.name)
					}
				}
			}
		}
	}
	slices.Sort(p.floors)
	p.floors = slices.Compact(p.floors)
}
