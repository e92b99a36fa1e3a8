package importer

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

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

func flat(p r3.Vec) r2.Vec { return r2.Vec{X: p.X, Y: p.Y} }

func (p *pathfinder) edge(edges *edgeSet, a, b int) *meshEdge {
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

func (p *pathfinder) node(index string) *meshNode {
	return p.nodes[p.indexIn(index, "node", len(p.nodes))]
}

func (p *pathfinder) vertex(index string) int { return p.indexIn(index, "vertex", len(p.vertices)) }

func (p *pathfinder) readMesh() {
	inTurn := func(r record, count int) {
		if r.index != count {
			p.fail("this line has the index %d where %d is next", r.index, count)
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
	p.line = 0
	if p.nodes == nil || p.vertices == nil || p.sections["navmesh"] == nil {
		p.fail("Pathfinder's input file needs [nodes], [verts] and [navmesh]")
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
	if p.failed() {
		return
	}
	p.line = 0
	p.addParts()
	p.addOpenings(edges.all)
	p.addLifts(lifts)
}

// readTriangles gives the floor of a thick door to a level room beside it.
func (p *pathfinder) readTriangles(edges *edgeSet) {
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
			uphill := plane.Unit(r2.Scale(-1/normal.Z, flat(normal)))
			if sloping { // flights of one node differ in their direction, or are apart
				key.z, key.slopeX, key.slopeY = 0, math.Round(uphill.X), math.Round(uphill.Y)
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
				p.skip("the terrain `%.40s`, unless it is a stair that slopes", f[1])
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

func (p *pathfinder) readEdges(edges *edgeSet) {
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
			p.skip("an edge of the type `%.40s`", kind)
			continue
		}
		if e.sides == nil {
			p.fail("this is no edge of a triangle in [navmesh]")
		}
	}
}

func (part *meshPart) region() (region plane.Region) {
	for _, t := range part.triangles {
		region = append(region, []plane.Ring{{flat(t[0]), flat(t[1]), flat(t[2])}})
	}
	return region
}

// flights returns the corners of each run of triangles that share some.
func (part *meshPart) flights() (runs [][]r3.Vec) {
	at, taken := map[r3.Vec][]int{}, make([]bool, len(part.triangles))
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

func (p *pathfinder) addParts() {
	for _, node := range p.nodes {
		for _, part := range node.parts {
			switch {
			case node.isCar:
			case !part.sloping:
				room := p.named(node.name, part.z).with("shape", p.union(part.region()))
				p.add("rooms", room)
				node.rooms = append(node.rooms, room.name())
				p.floors = append(p.floors, part.z)
			default:
				for _, corners := range part.flights() {
					if !p.addFlight(corners, node.name, item{}.unless("stair", "kind", map[bool]string{true: "stair", false: "ramp"}[part.steps])) {
						p.fail("`%.60s` slopes, but is no straight flight with a level edge at its foot and at its head; only those and level floors can be modelled", node.name)
					}
				}
			}
		}
	}
	slices.Sort(p.floors)
	p.floors = slices.Compact(p.floors)
}

// opening is the edges of one door or exit, or of the open border between two rooms.
type opening struct {
	door    *meshNode
	between [2]*meshPart
	z       float64
	exit    bool
	slope   *meshPart // that an exit ends
}

func (p *pathfinder) addOpenings(edges []*meshEdge) {
	var order []opening
	lines, divides := map[opening][][]r2.Vec{}, map[*meshNode]bool{}
	for _, e := range edges {
		divides[e.door] = divides[e.door] || len(e.sides) > 1 && e.sides[0] != e.sides[1] && (!e.wall || e.labelled)
	}
	for _, e := range edges {
		a := e.sides[0]
		b := e.sides[len(e.sides)-1]
		line := []r2.Vec{flat(e.ends[0]), flat(e.ends[1])}
		o := opening{door: e.door, z: e.ends[0].Z, exit: e.exit}
		switch {
		case e.exit && a.sloping && b.sloping:
			o.slope = a
		case e.exit:
		case e.wall && !e.labelled:
			if len(e.sides) > 1 && a == b && !a.sloping && !a.node.isCar {
				p.add("obstacles", item{}.unless(0.0, "z", a.z).with("line", line))
			}
			continue
		case a.sloping || b.sloping: // a flight has doors of its own
			continue
		case a.node.isCar != b.node.isCar:
			a.node.carDoor = append(a.node.carDoor, line)
			b.node.carDoor = append(b.node.carDoor, line)
			continue
		case a.node.isCar || a == b && (!e.labelled || divides[e.door]):
			continue
		case e.door == nil:
			o.between = [2]*meshPart{a, b}
			if a.node.name > b.node.name {
				o.between = [2]*meshPart{b, a}
			}
		}
		lines[o] = append(lines[o], line)
		if len(lines[o]) == 1 {
			order = append(order, o)
		}
	}
	for _, o := range order {
		p.addOpening(o, joined(lines[o]))
	}
}

// addOpening makes a door or exit of each straight piece.
func (p *pathfinder) addOpening(o opening, chains [][]r2.Vec) {
	const boundaryLayers = 0.3 // m
	width, pieces := 0.0, 0
	for _, chain := range chains {
		for i := 1; i < len(chain); i++ {
			line, section, name := plane.Segment{A: chain[i-1], B: chain[i]}, "doors", ""
			width, pieces = width+line.Length(), pieces+1
			if o.door != nil {
				name = o.door.name
			} else {
				name = fmt.Sprint(o.between[0].node.name, "-", o.between[1].node.name)
			}
			if o.slope != nil {
				line = p.addLanding(o, line)
			}
			it := p.named(name, o.z).with("line", []r2.Vec{line.A, line.B})
			if o.exit {
				section = "exits"
				o.door.exits = append(o.door.exits, it.name())
			}
			p.add(section, it)
		}
	}
	if o.door == nil {
		return
	}
	if pieces > 1 {
		p.note("`%.60s` is not one straight line, and becomes %d doors or exits", o.door.name, pieces)
	}
	if given := o.door.effectiveWidth; o.door.isDoor && math.Abs(given-width) > 0.02 && math.Abs(given+boundaryLayers-width) > 0.02 {
		p.skip("an `eff_width` that is not that of the door's edges; the edges count")
	}
}

// addLanding gives an exit at the end of a flight the floor that it needs, and returns the landing's far side.
func (p *pathfinder) addLanding(o opening, line plane.Segment) plane.Segment {
	const depth = 0.6 // m
	t, outwards := o.slope.triangles[0], r2.Scale(depth, plane.Left(line.Direction()))
	if line.Side(flat(r3.Scale(1.0/3, r3.Add(t[0], r3.Add(t[1], t[2]))))) > 0 {
		outwards = r2.Scale(-1, outwards)
	}
	far := plane.Segment{A: r2.Add(line.A, outwards), B: r2.Add(line.B, outwards)}
	p.add("rooms", p.named(o.door.name+"-landing", o.z).with("shape", []r2.Vec{line.A, line.B, far.B, far.A}))
	p.note("an exit at the end of a flight is given a landing of %g m", depth)
	return far
}
