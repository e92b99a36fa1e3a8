package sim

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/base/memory"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/model/route"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/building"
)

// FixedBytes is what a process takes whatever it runs: the program, the page, its maps and pictures.
const FixedBytes = 64e6

// What a run takes, in bytes, measured on large runs.
const (
	bytesPerNode   = 4.6 // a float32, and its share of the tables of tiles and solvers
	bytesPerPerson = 1750
	// A recording has five positions a second of each person, up to a fixed number, and is copied as the page is packed.
	bytesPerPosition, positionsPerSecond, mostPositions = 16, 5, 7.6e6
)

// memoryNeed is an estimate of the most that a run holds at once.
type memoryNeed struct {
	lattice, people float64 // bytes
	goals           int
}

func (n memoryNeed) total() float64 { return FixedBytes + n.lattice + n.people }

// MemoryNeed estimates the bytes that a run on one thread takes beyond FixedBytes, with its outputs. It refuses one that cannot have them.
func MemoryNeed(sc *scenario.Scenario) (float64, error) {
	mesh, _, err := building.Mesh(sc)
	if err != nil {
		return 0, err
	}
	var problems scenario.Problems
	need := estimateMemory(sc, mesh, peopleOf(sc, mesh, &problems), 1)
	need.refuse(sc, &problems)
	return need.lattice + need.people, problems.Err()
}

func estimateMemory(sc *scenario.Scenario, mesh *surface.Mesh, people float64, threads int) memoryNeed {
	goals, terrains := countGoals(sc, mesh)
	solvers := min(threads, goals)
	nodes, byWalls, sheets := countNodes(mesh, sc.Settings.Spacing)
	tileCount := nodes / tiles.TileNodes
	arrays := float64(1+terrains)*byWalls/nodes + float64(goals) // the floor and its cost to each kind of body, where those are not plain; the distances
	if tileCount >= route.LeastForParts {                        // a goal of a few people keeps about a quarter of its field, but each thread first solves the whole
		arrays += float64(solvers) - 0.75*max(0, float64(goals)-math.Ceil(people/route.PointsInAPart))
		arrays -= 0.25 // the first such part takes its memory from that solve
	}
	solving := map[string]bool{}
	for _, g := range sc.Groups() {
		if strategy := cmp.Or(g.Strategy, sc.Settings.Strategy); strategy == "dynamic" || strategy == "kretz" {
			solving[strategy] = true
		}
	}
	if goals < 3*threads { // the threads share one solve
		solvers = 1
	}
	const tilesPerPerson = 100                                                              // that they stamp on their way
	arrays += float64(solvers*len(solving)) * (1 + min(1, people*tilesPerPerson/tileCount)) // the times, and the cost under the crowd
	if sc.Settings.Solver == "fmm" {
		arrays += float64(min(threads, goals) + solvers*len(solving)) // the index of each heap
	}
	if sc.Hazards != nil || sc.FDS != nil {
		arrays += float64(1 + terrains) // the smoke, and the cost in it
	}
	positions := min(mostPositions, people*positionsPerSecond*sc.Settings.MaxTime)
	return memoryNeed{bytesPerNode * (nodes*arrays + sheets), bytesPerPerson*people + bytesPerPosition*positions, goals}
}

// countNodes estimates the nodes of all tiles with floor, of those among them that are not plain floor all over, and the entries of the tables that find those.
func countNodes(mesh *surface.Mesh, spacing float64) (nodes, byWalls, entries float64) {
	side := tiles.TileSide * spacing
	for _, level := range mesh.Levels {
		area, size := level.Area(), level.Bounds.Size()
		for _, wall := range level.Walls {
			byWalls += (wall.Length() + side) * side * 4 / math.Pi / spacing / spacing
			if !wall.TwoSided {
				area += wall.Length() * side * 2 / math.Pi // how far tiles reach past a wall, on average over its angle
			}
		}
		nodes += min(area+side*side, (size.X+2*side)*(size.Y+2*side)) / spacing / spacing
		entries += level.Bounds.Max.X * level.Bounds.Max.Y / side / side
	}
	for _, area := range mesh.Areas {
		size := area.Bounds.Size()
		byWalls += size.X * size.Y / spacing / spacing
	}
	return nodes, min(byWalls, nodes), entries
}

// countGoals estimates the fields and terrains that a run makes. People share them as goals.Book says.
func countGoals(sc *scenario.Scenario, mesh *surface.Mesh) (goals, terrains int) {
	type terrain struct {
		gaps int    // that are too narrow
		pace string // on flights
	}
	destinations := map[terrain]map[string]bool{}
	gapsFor := map[int]int{} // by radius in cm
	for _, g := range sc.Groups() {
		for _, k := range sc.Kinds(g) {
			pace := ""
			if len(mesh.Flights) > 0 {
				pace = fmt.Sprintf("%v %.1f %.1f", usesStairs(&k), paceShare(k.SpeedUp, k.Speed), paceShare(k.SpeedDown, k.Speed))
			}
			wanted := destinationsOf(g.Legs())
			for _, exit := range sc.Exits {
				if len(sc.Exits) > 1 && (k.Familiar[exit.Name] > 0 || k.Follows != nil || inParties(sc, g)) {
					wanted = append(wanted, exit.Name)
				}
			}
			for cm := int(math.Ceil(100*k.Radius.Quantile(0.001) - 1e-6)); float64(cm-1) < 100*k.Radius.Quantile(0.999)-1e-6; cm++ {
				if _, known := gapsFor[cm]; !known {
					for _, level := range mesh.Levels {
						gapsFor[cm] += len(level.TooNarrow(float64(cm) / 100))
					}
				}
				key := terrain{gapsFor[cm], pace}
				if destinations[key] == nil {
					destinations[key] = map[string]bool{}
				}
				for _, destination := range wanted {
					destinations[key][destination] = true
				}
			}
		}
	}
	for _, own := range destinations {
		goals += len(own)
	}
	return max(1, goals), max(1, len(destinations))
}

// paceShare returns a typical speed on stairs over that on the level, or 0 if the one follows from the other.
func paceShare(onStairs, level *scenario.Distribution) float64 {
	if onStairs == nil {
		return 0
	}
	return onStairs.Quantile(0.5) / level.Quantile(0.5)
}

func inParties(sc *scenario.Scenario, g *scenario.Group) bool {
	for i := range sc.Crowds {
		if c := &sc.Crowds[i]; &c.Group == g {
			return c.Together != nil || c.Party != ""
		}
	}
	return false
}

// destinationsOf returns a key for each set of places that some legs lead to.
func destinationsOf(legs []scenario.Leg) (keys []string) {
	for _, leg := range legs {
		switch {
		case leg.Choose != nil:
			for _, choice := range leg.Choose {
				keys = append(keys, destinationsOf(choice.Itinerary)...)
			}
		case leg.Sweep != nil:
			keys = append(keys, leg.Sweep...)
		case leg.Lift != nil: // to any of them, and to each car
			keys = append(keys, fmt.Sprint(leg.Lift))
			keys = append(keys, leg.Lift...)
		case len(leg.Goto) == 1:
			keys = append(keys, leg.Goto[0])
		case leg.Wait == nil && leg.WaitUntil == nil && leg.Tag == "" && !leg.Release:
			keys = append(keys, fmt.Sprint(slices.Sorted(slices.Values(leg.Goto)), leg.Assist, leg.HelpedBy))
		}
	}
	return keys
}

// refuse adds a problem if the memory is not to be had.
func (n memoryNeed) refuse(sc *scenario.Scenario, problems *scenario.Problems) {
	if n.total() < 1.25*FixedBytes { // looking up the limits would take as long as such a run
		return
	}
	limit, _ := memory.Available() // a faulty variable is no limit; the command reports it
	if n.total() <= limit.Bytes {
		if n.total() > limit.Bytes/4 {
			runtime.GC() // an earlier run's fields must go before these are made
		}
		return
	}
	advice := "simulate fewer people"
	if n.lattice > n.people {
		advice = "raise `spacing` (twice as much takes a quarter)"
		if n.goals > 1 {
			advice += fmt.Sprintf(", or use fewer goals, which take %d fields", n.goals)
		}
	}
	problems.Add(sc.Origin, "", "this run needs about %s of memory, beyond the limit of %s (%s); %s",
		memory.Text(n.total()), memory.Text(limit.Bytes), limit.Cause, advice)
}
