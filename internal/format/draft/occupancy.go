package draft

import (
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/building"
)

// Tenancy is what a file says of the people in a room.
type Tenancy struct {
	Use        string   // any words for it
	People     *float64 // the file's own number
	LoadFactor float64  // or its own m² for each; else 0
}

// Let says who is in the room of some name.
func (d *Draft) Let(room string, t Tenancy) { d.tenancies[room] = t }

// fillRooms adds a crowd for each room. Counts are rounded in turn, so that their sum is right although rooms are small.
func (d *Draft) fillRooms(sc *scenario.Scenario, mesh *surface.Mesh) {
	const pocket = 1.0 // m², beyond which people are kept off the part that is cut off
	if d.Has("crowds") {
		d.Warn("--occupancy adds people to those that the file or the tables hold")
	}
	owed, total := 0.5, 0
	floors, err := building.SurveyRooms(sc, mesh, true)
	d.Check(err)
	for index, floor := range floors {
		room := sc.Rooms[index]
		tenancy := d.tenancies[room.Name]
		people, why := d.occupantLoad(tenancy, floor.Area)
		switch {
		case people == 0 || floor.Standing == 0 || floor.HasNoWayOut() && floor.Standing < pocket:
			continue
		case floor.HasNoWayOut():
			d.List(Serious, "rooms with no way out, which get nobody", "`%.60s`", room.Name)
			continue
		}
		owed += people
		count := int(min(owed, 2e6))
		owed, total = owed-float64(count), total+count
		crowd := Item{}.With("name", room.Name).With("in", room.Name)
		if floor.CutOff > min(pocket, floor.Standing/4) {
			crowd = Item{}.With("name", room.Name).Unless(0.0, "z", room.Z).With("shape", d.Joined(floor.Joined))
			d.List(Serious, "rooms of which a part has no way out, so that their people start in the rest", "`%.60s`", room.Name)
		}
		d.Add("crowds", crowd.With("count", count).Commented("%.1f m², %s", floor.Area, why))
	}
	how := "by the file's own figures, or else by each room's use (International Building Code, table 1004.5); --occupancy sets one figure for all"
	if d.Occupancy > 0 {
		how = "one for each " + Format(d.Occupancy) + " m²"
	}
	d.Note("%d people are placed, %s. Shafts, stairs and roofs get nobody, and all set off at once", total, how)
}

func (d *Draft) occupantLoad(t Tenancy, area float64) (people float64, why string) {
	switch u := useOf(t.Use); {
	case d.Occupancy == 0 && t.People != nil:
		return *t.People, "the file's own number"
	case u.loadFactor == 0:
		return 0, ""
	case d.Occupancy > 0:
		return area / d.Occupancy, Format(d.Occupancy) + " each"
	case t.LoadFactor > 0:
		return area / t.LoadFactor, Format(t.LoadFactor) + " each, as the file says"
	default:
		return area / u.loadFactor, Format(u.loadFactor) + " each: " + u.name
	}
}
