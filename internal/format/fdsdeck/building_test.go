package fdsdeck

import (
	"fmt"
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
)

func TestAHouseInTheOpenAir(t *testing.T) {
	source := format.MustImport(t, "house.fds", drafttest.Sample(t, "house.fds"), draft.Options{Occupancy: 10})
	// Ground: 60 and the door's reveal, less the table, the landing, the lower flight and the two lowest steps of the upper.
	ground := 60 + 0.24 - 2 - 1.2*2.4 - 2.24*1.15 - 2*0.28*1.15
	checkFloors(t, source, map[float64]float64{0: ground, 1.5: 1.2 * 2.4, 3: 60 - 3 - 3.44*2.4})
	drafttest.Contains(t, source, "from: [[6.56, 3.6, 0], [6.56, 4.75, 0]], to: [[8.8, 3.6, 1.5], [8.8, 4.75, 1.5]], riser: 0.167, tread: 0.28",
		"from: [[8.8, 4.85, 1.5], [8.8, 6, 1.5]], to: [[6.56, 4.85, 3], [6.56, 6, 3]]", "exits:\n  - {name: exit, line: [[-0.2, 1], [-0.2, 2.2]]} # 1.20 m\ncrowds:")
	evacuate(t, source, 10)
}

func TestFloors(t *testing.T) {
	const wall = "&OBST XB=5,5.2,0,5,0,3 /\n"
	for name, c := range map[string]struct {
		text string
		area float64
		note string
	}{
		"an array with a gap":  {"&MULT ID='m', DX=2, DY=2, DX0=1, I_UPPER=2, J_UPPER=1, I_LOWER_SKIP=1, I_UPPER_SKIP=1, J_UPPER_SKIP=0 /\n&OBST XB=1,1.5,1,1.5,0,3, MULT_ID='m' /", 50 - 5*0.25, ""},
		"a thin wall":          {"&OBST XB=5,5,0,5,0,3 /\n&HOLE XB=5,5.2,1,2,0,2 /", 50 - 4*0.02, ""},
		"a hole short of it":   {wall + "&HOLE XB=5.04,5.16,1,2,0,2 /", 49.2, ""},
		"a hole not permitted": {"&OBST XB=5,5.2,0,5,0,3, PERMIT_HOLE=F /\n&HOLE XB=4,6,1,2,0,2 /", 49, "no way out"},
		"a hatch":              {wall + "&HOLE XB=4,6,1,2,0,1.6 /", 49, "no way out"},
		"a low beam":           {"&OBST XB=2,3,0,1,1.7,2 /\n&OBST XB=4,5,0,5,1.8,2 /", 49, ""},
		"a threshold":          {wall + "&HOLE XB=4,6,1,2,0.1,2.1 /", 49.2, "walk over"},
		"a stack":              {"&OBST XB=5,9,1,4,0,1 /", 38, "obstacles or roofs: 12 m²"},
		"a door that opens":    {"&OBST XB=5,5.2,0,4,0,3 /\n&DEVC ID='t', QUANTITY='TIME' /\n&OBST ID='leaf', XB=5,5.2,4,5,0,2, DEVC_ID='t' /", 49.2, "can open at any time: OBST `leaf`"},
		"glass that breaks":    {wall + "&DEVC ID='t', QUANTITY='TEMPERATURE' /\n&HOLE ID='pane', XB=4.9,5.3,1,2,0,2, DEVC_ID='t' /", 49, "shut throughout: HOLE `pane`"},
		"a curtain":            {"&CTRL ID='c' /\n&OBST ID='curtain', XB=5,5.2,0,4,0,3, CTRL_ID='c' /", 49.2, "standing throughout: OBST `curtain`"},
		"a shut door":          {"&OBST XB=5,5.2,0,4,0,3 /\n&OBST ID='leaf', XB=5,5.2,4,5,0,2 /", 49, "may be shut doors"},
		"an open bottom":       {"&VENT XB=8,10,0,5,0,0, SURF_ID='OPEN' /", 40, "there is no floor"},
		"a vent in the roof":   {"&VENT XB=4,6,1,3,3,3, SURF_ID='OPEN' /", 50, ""},
		"a mesh beside it":     {"&MESH XB=10.001,12,0,2,0,3 /", 54, ""},
	} {
		t.Run(name, func(t *testing.T) {
			source := read(t, room+c.text)
			checkFloors(t, source, map[float64]float64{0: c.area})
			drafttest.Contains(t, source, c.note)
			if c.area > 49 {
				lacks(t, source, "no way out", "room-2")
			}
		})
	}
}

func TestOnlyVentsThatPeopleFitAreExits(t *testing.T) {
	source := read(t, room+`&VENT ID='window', XB=2,4,0,0,0.9,2.9, SURF_ID='OPEN' /
&VENT ID='low', XB=5,6,0,0,0,1.5, SURF_ID='OPEN' /
&VENT ID='slit', XB=7,7.4,0,0,0,3, SURF_ID='OPEN' /
&VENT ID='fan', XB=8,9,0,0,0,2, SURF_ID='SUPPLY' /
&VENT ID='blocked', XB=1,2,5,5,0,2, SURF_ID='OPEN' /
&OBST XB=0,3,5,5,0,3 /
&VENT XB=10.04,10.04,1,3,0,1, SURF_ID='OPEN' /
&VENT XB=10,10,1.5,3,1,2, SURF_ID='OPEN' /`)
	if exits := plan(t, source).Exits; len(exits) != 2 {
		t.Errorf("%d exits in\n%s", len(exits), source.Text)
	}
	drafttest.Contains(t, source, "{name: door, line: [[0, 2], [0, 3]]}", "line: [[10, 1.5], [10, 3]]", "VENT `window`, VENT `low`, VENT `slit`, VENT `blocked`")
}

func TestATunnelIsIndoors(t *testing.T) {
	source := read(t, "&MESH XB=0,50,0,8,0,5 /\n&VENT MB='XMIN', SURF_ID='OPEN' /\n&VENT MB='XMAX', SURF_ID='OPEN' /")
	checkFloors(t, source, map[float64]float64{0: 400})
	drafttest.Contains(t, source, "[[0, 0], [0, 8]]", "[[50, 0], [50, 8]]", "exits over 6 m wide")
}

func TestAMarginUnderAClosedTopIsOutdoors(t *testing.T) {
	source := read(t, `&MESH XB=0,6,0,4,0,2.4 /
&OBST XB=4,4.2,0,4,0,2.4 /
&HOLE XB=3.9,4.3,1,2,0,2 /
&VENT MB='XMAX', SURF_ID='OPEN' /
&VENT XB=4.2,6,0,0,0,2.4, SURF_ID='OPEN' /`)
	checkFloors(t, source, map[float64]float64{0: 16.2})
	drafttest.Contains(t, source, "line: [[4.2, 1], [4.2, 2]]")
}

// twoStoreys has a floor at 3 m over the half of 12 × 4 m that is east of x = 6.
const twoStoreys = `&MESH IJK=24,8,12, XB=0,12,0,4,0,6 /
&VENT XB=0,0,2,3,0,2, SURF_ID='OPEN' /
&OBST XB=6,12,0,4,3,3 /
`

func TestAnOpeningUpstairsIsClosed(t *testing.T) {
	source := read(t, twoStoreys+"&VENT ID='french', XB=12,12,1,2,3,5, SURF_ID='OPEN' /")
	checkFloors(t, source, map[float64]float64{0: 48, 3: 24})
	drafttest.Contains(t, source, "{name: french, z: 3, line: [[12, 1], [12, 2]], closed: true}", "rooms with no way out")
}

func TestACoarseStairIsAFlight(t *testing.T) {
	source := read(t, twoStoreys+"&MULT ID='m', DXB=0.5,0.5,0,0,0,0.5, N_UPPER=4 /\n&OBST XB=3.5,4,0,1,0,0.5, MULT_ID='m' /")
	drafttest.Contains(t, source, "from: [[3.5, 0, 0], [3.5, 1, 0]], to: [[6, 0, 3], [6, 1, 3]]} # 6 risers")
	evacuate(t, source, 5)
}

func TestStepsToNowhereAreReported(t *testing.T) {
	source := read(t, twoStoreys+"&MULT ID='m', DXB=0.3,0.3,0,0,0,0.2, N_UPPER=5 /\n&OBST XB=2,2.3,0,1,0,0.2, MULT_ID='m' /")
	drafttest.Contains(t, source, "steps that are taken as obstacles")
	lacks(t, source, "stairs:")
}

func TestADoorwayThatCutsTheSlabIsStillAWay(t *testing.T) {
	source := read(t, twoStoreys+"&OBST XB=9,9.2,0,4,3,6 /\n&HOLE XB=8.9,9.3,0,1,2.9,5 /")
	checkFloors(t, source, map[float64]float64{0: 48, 3: 24 - 0.6})
	lacks(t, source, "room-3")
}

func TestStepsOutsideEndAtAnExit(t *testing.T) {
	var text strings.Builder
	text.WriteString(`&MESH IJK=60,40,25, XB=0,12,0,8,0,5 /
&VENT MB='ZMAX', SURF_ID='OPEN' /
&OBST XB=0,6,0,8,0,4 /
&HOLE XB=0.2,5.8,0.2,7.8,0.8,3.6 /
&HOLE XB=5.7,6.1,3,4.2,0.8,2.8 /
&OBST XB=6,7.2,3,4.2,0,0.8 /
`)
	for k := range 3 {
		fmt.Fprintf(&text, "&OBST XB=7.2,%g,3,4.2,0,%g /\n", 8.1-0.3*float64(k), 0.2*float64(k+1))
	}
	source := read(t, text.String())
	checkFloors(t, source, map[float64]float64{0: 0.72, 0.8: 5.6*7.6 + 1.4*1.2})
	drafttest.Contains(t, source, "line: [[8.7, 3], [8.7, 4.2]]")
	evacuate(t, source, 3)
}

func TestStepsUpFromACellarEndAtAnExit(t *testing.T) {
	source := read(t, `&MESH IJK=60,40,25, XB=0,12,0,8,-2.4,2.6 /
&VENT MB='ZMAX', SURF_ID='OPEN' /
&OBST XB=0,12,0,8,-2.4,0 /
&HOLE XB=1,5,1,7,-2.4,-0.2 /
&MULT ID='m', DXB=0.3,0.3,0,0,0.2,0, N_UPPER=11 /
&HOLE XB=5,5.3,3,4,-2.4,0.1, MULT_ID='m' /`)
	drafttest.Contains(t, source, "from: [[5.3, 3, -2.4], [5.3, 4, -2.4]], to: [[8.6, 3, 0], [8.6, 4, 0]], riser: 0.2, tread: 0.3}", "line: [[9.2, 3], [9.2, 4]]}")
	evacuate(t, source, 2)
}

func TestARoomWithADoorAndNoCeilingIsIndoors(t *testing.T) {
	source := read(t, room+"&VENT MB='ZMAX', SURF_ID='OPEN' /\n&OBST XB=5,5.2,0,5,0,3 /\n&HOLE XB=4.9,5.3,1,2,0,2 /")
	checkFloors(t, source, map[float64]float64{0: 49.2})
	drafttest.Contains(t, source, "exits:\n  - {name: door, line: [[0, 2], [0, 3]]} # 1.00 m\ncrowds:")
}

func TestADoorwayAskewToTheGridIsReported(t *testing.T) {
	source := read(t, room+`&VENT MB='ZMAX', SURF_ID='OPEN' /
&VENT MB='XMAX', SURF_ID='OPEN' /
&MULT ID='m', DXB=0,0.2,0.2,0.2,0,0, N_UPPER=24 /
&OBST XB=0,3,0,0.2,2.5,3, MULT_ID='m' /`)
	drafttest.Contains(t, source, "askew to the grid, and are no exits; add them under `exits`: 6.9 m") // hypot(4.8, 5)
}
