package fdsdeck

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
)

func TestATower(t *testing.T) {
	source := read(t, sample(t, "tower.fds"))
	drafttest.Contains(t, source,
		// A left-handed stair that starts westwards has its core on the right, to the north.
		"from: [[-1.2, 2, 0], [-1.2, 3.2, 0]], to: [[-4.2, 2, 1.5], [-4.2, 3.2, 1.5]]",
		"from: [[-4.2, 3.4, 4.5], [-4.2, 4.6, 4.5]], to: [[-1.2, 3.4, 6], [-1.2, 4.6, 6]]",
		"max_flow: 0.5", // 16 people for 16 m at 0.5 m/s
		"CORR `escape` 16.0 × 1.00 m",
		"{name: side, line: [[2, 0], [3, 0]], closed: true}", "{at: 5, open: side}", "{at: 20, close: side}",
		"{name: middle, line: [[6, 0], [6, 6]]}",
		`{weight: 0.75, itinerary: [{goto: "beyond d2"}, {goto: main}]}, {weight: 0.25, itinerary: [{goto: main}]}`,
		"count: 5, shape: [[3, 1], [7, 1], [7, 5], [3, 5]], profile: staff, delay: 9}",
		"staff: {speed: 1, delay: {uniform: [3, 5]}, speed_up: 0.4, speed_down: 0.6, speed_ramp: 0.5}")
	const landing = 1.2 * 2.6
	// The corridor turns once, half way down, on a landing 2.1 m wide and 1 m deep.
	checkFloors(t, source, map[float64]float64{0: 47 + landing, 1.5: landing, 3: 46 + landing, 3.01: 2.1, 4.5: landing, 6: 47 + landing})
	evacuate(t, source, 13)
}

// The walk is 3 m to the door, 0.5 m of landing, hypot(4.5, 2) m at half speed, and 7 m. Setting off takes about 0.5 s.
func TestAnInclineIsAFlightAtItsOwnSpeed(t *testing.T) {
	source := read(t, sample(t, "inclines.fds"))
	drafttest.Contains(t, source, "from: [[7, 0, 0], [7, 1.2, 0]], to: [[11.5, 0, 2], [11.5, 1.2, 2]]", "radius: {uniform: [0.1687, 0.2224]}")
	drafttest.Near(t, evacuate(t, source, 1), 3+0.5+2*math.Hypot(4.5, 2)+7+0.5, 1)
}

// hall is 20 × 10 m with an exit in its west side.
const hall = `&MESH ID='hall', IJK=100,50,1, XB=0,20,0,10,0.4,1.6, EVACUATION=T, EVAC_HUMANS=T /
&EXIT ID='out', IOR=-1, XB=0,0,4,6,0.4,1.6 /
`

const somebody = "&EVAC XB=1,3,1,3,1,1, NUMBER_INITIAL_PERSONS=2, PERS_ID='p' /\n"

func TestAStandIsALevelAreaOfSlowWalking(t *testing.T) {
	source := read(t, hall+`&EVSS ID='stand', XB=12,20,0,10,1,1, IOR=-1, HEIGHT=6, FAC_V0_UP=0.5, FAC_V0_DOWN=0.8 /
&EVAC XB=12,20,0,10,1,1, NUMBER_INITIAL_PERSONS=30 /`)
	checkFloors(t, source, map[float64]float64{0: 200})
	drafttest.Contains(t, source, "since people start on them", "speed_factor: 0.4}") // 0.5 × 8 / 10
}

// Whichever way its two ends face, and wherever they lie, a corridor takes its time.
func TestACorridorTakesItsTime(t *testing.T) {
	const deck = `&MESH ID='low', IJK=40,40,1, XB=0,8,0,8,0.9,1.1, EVACUATION=T, EVAC_HUMANS=T /
&MESH ID='high', IJK=40,40,1, XB=0,8,0,8,3.9,4.1, EVACUATION=T, EVAC_HUMANS=T /
&DOOR IOR=1, XB=4,4,3,4.2,4,4, TO_NODE='c' /
&CORR ID='c', EFF_LENGTH=20, FAC_SPEED=0.5, TO_NODE='in' /
&ENTR ID='in', IOR=%d, XB=%s,1,1 /
&EXIT IOR=%[1]d, XB=%[3]s,1,1 /
&PERS ID='p', VEL_MEAN=1, PRE_MEAN=0 /
&EVAC XB=3,3,3.6,3.6,4,4, NUMBER_INITIAL_PERSONS=1, PERS_ID='p' /`
	for _, c := range []struct {
		ior         int
		entry, exit string
	}{
		{-1, "4,4,3,4.2", "2,2,3,4.2"}, {-1, "8,8,6,7.2", "6,6,6,7.2"}, {1, "4,4,3,4.2", "6,6,3,4.2"},
		{1, "0,0,1,2.2", "2,2,1,2.2"}, {2, "5,6.2,0,0", "5,6.2,2,2"}, {-2, "1,2.2,5,5", "1,2.2,3,3"},
	} {
		t.Run(fmt.Sprint(c.ior, " at ", c.entry), func(t *testing.T) {
			const want = 1 + 20/0.5 + 2
			drafttest.Near(t, evacuate(t, read(t, fmt.Sprintf(deck, c.ior, c.entry, c.exit)), 1), want, 0.1*want)
		})
	}
}

func TestCorridorsMayShareAnEntry(t *testing.T) {
	text := hall + "&ENTR ID='in', IOR=-1, XB=20,20,4,5,1,1 /\n"
	for k := 1; k <= 2; k++ {
		text += fmt.Sprintf(`&MESH IJK=20,20,1, XB=16,20,0,4,%[1]d,%[1]d.2, EVACUATION=T, EVAC_HUMANS=T /
&DOOR IOR=1, XB=20,20,1,2,%[1]d,%[1]d, TO_NODE='c%[1]d' /
&CORR ID='c%[1]d', EFF_LENGTH=%[2]d, TO_NODE='in' /
&EVAC XB=16,19,0,4,%[1]d,%[1]d, NUMBER_INITIAL_PERSONS=3 /
`, 1+3*k, 9*k)
	}
	evacuate(t, read(t, text), 6)
}

func TestDoorsBetweenMeshesAtOneHeight(t *testing.T) {
	const annex = hall + `&MESH IJK=20,20,1, XB=20,24,0,4,0.4,1.6, EVACUATION=T, EVAC_HUMANS=T /
&DOOR ID='a', IOR=-1, XB=20,20,1,2,1,1, TO_NODE='b' /
&EVAC XB=21,23,1,3,1,1, NUMBER_INITIAL_PERSONS=3 /
`
	oneWay := read(t, annex+"&ENTR ID='b', IOR=-1, XB=20,20,1,2,1,1 /")
	drafttest.Contains(t, oneWay, "{name: a, line: [[20, 1], [20, 2]], one_way: [19, 1.5]}")
	evacuate(t, oneWay, 3)
	drafttest.Contains(t, read(t, annex+"&DOOR ID='b', IOR=1, XB=20,20,1,2,1,1, TO_NODE='a' /"), "doors:\n  - {name: a, line: [[20, 1], [20, 2]]}\nexits:")
}

func TestEntriesBringPeopleIn(t *testing.T) {
	const entry = hall + "&TIME T_END=8 /\n&RAMP ID='r', T=2, F=0 /\n&RAMP ID='r', T=6, F=2 /\n&RAMP ID='r', T=7, F=5 /\n&ENTR IOR=2, XB=2,4,0,0,1,1, "
	for keys, people := range map[string]int{"MAX_FLOW=2, MAX_HUMANS=7": 7, "MAX_FLOW=1, TIME_START=2, TIME_STOP=6": 4, "MAX_FLOW=0.5": 4, "MAX_HUMANS_RAMP='r'": 5} {
		t.Run(keys, func(t *testing.T) { evacuate(t, read(t, entry+keys+" /"), people) })
	}
}

// The values are worked out from the densities in the FDS+Evac guide, and must be met to 1 %.
func TestDelays(t *testing.T) {
	const z90 = 1.28155                            // the normal distribution's
	for keys, want := range map[string][2]float64{ // the median, and the 90th percentile
		"DET_MEAN=5": {15, 15},
		"DET_EVAC_DIST=1, DET_LOW=5, DET_HIGH=15, PRE_EVAC_DIST=1, PRE_LOW=5, PRE_HIGH=15":   {20, 30 - math.Sqrt(20)},
		"DET_MEAN=10, PRE_EVAC_DIST=2, PRE_MEAN=60, PRE_PARA=10, PRE_LOW=60":                 {70 + 6.745, 70 + 16.449},
		"PRE_EVAC_DIST=3, PRE_PARA=2, PRE_PARA2=10":                                          {16.783, 38.897},
		"DET_EVAC_DIST=4, DET_MEAN=40, DET_PARA=3, PRE_EVAC_DIST=4, PRE_MEAN=60, PRE_PARA=4": {100, 100 + 5*z90},
		"PRE_EVAC_DIST=5, PRE_MEAN=4, PRE_PARA=0.5, PRE_PARA2=20":                            {20 + math.Exp(4), 20 + math.Exp(4+0.5*z90)},
		"PRE_EVAC_DIST=6, PRE_PARA=2, PRE_PARA2=1":                                           {math.Sqrt(0.5), math.Sqrt(0.9)},
		"PRE_EVAC_DIST=7, PRE_LOW=0, PRE_MEAN=0, PRE_HIGH=100":                               {100 - 100*math.Sqrt(0.5), 100 - 100*math.Sqrt(0.1)},
		"PRE_EVAC_DIST=8, PRE_PARA=1, PRE_PARA2=0.02":                                        {50 * math.Ln2, 50 * math.Ln10},
		"PRE_EVAC_DIST=9, PRE_PARA=0.1":                                                      {3.665, 22.504},
	} {
		t.Run(keys, func(t *testing.T) {
			delay := drafttest.Parse(t, read(t, hall+somebody+"&PERS ID='p', "+keys+" /")).Profiles["p"].Delay
			drafttest.Near(t, delay.Quantile(0.5), want[0], 0.01*want[0])
			drafttest.Near(t, delay.Quantile(0.9), want[1], 0.01*want[1])
		})
	}
}

func TestWallsOfAnEvacuationMesh(t *testing.T) {
	source := read(t, hall+`&OBST XB=0,20,0,10,-0.2,0 / a floor
&OBST XB=0,20,0,10,1.6,2 / a ceiling
&OBST XB=9.95,10.25,0,10,0,3 / on the grid, from 10 to 10.2
&HOLE XB=9.9,10.3,1,2,0,2 /
&HOLE ID='window', XB=9.9,10.3,4,6,0.9,2 /
&OBST XB=16,16.2,0,10,0,3 /
&EVAC ID='all', XB=0,20,0,10,1,1, NUMBER_INITIAL_PERSONS=9 /`)
	checkFloors(t, source, map[float64]float64{0: 160 - 1.8})
	drafttest.Contains(t, source, "HOLE `window`", "EVAC `all` by 38.0 m²", "count: 9")
}

func TestBadEvacuationsAreRefused(t *testing.T) {
	const door = "&DOOR ID='d', IOR=1, XB=20,20,1,2,1,1, "
	for text, want := range map[string]string{
		somebody: ":3: &EVAC: PERS_ID is `p`",
		somebody + "&PERS ID='p', DEFAULT_PROPERTIES='Giant' /":           ":4: &PERS: DEFAULT_PROPERTIES is `Giant`",
		somebody + "&PERS ID='p', PRE_EVAC_DIST=1, PRE_LOW=5 /":           "PRE_EVAC_DIST=1 needs PRE_LOW and a PRE_HIGH",
		somebody + "&PERS ID='p', PRE_EVAC_DIST=12 /":                     "must be from 0 to 9",
		"&EVAC XB=1,3,1,3,5,5, NUMBER_INITIAL_PERSONS=2 /":                "in no evacuation mesh",
		somebody + "&EVHO XB=0,5,0,5,1,1 /":                               "no floor to stand on",
		somebody + "&OBST XB=0,20,3.4,3.6,0,3 /":                          "has no &EXIT or &DOOR",
		"&OBST XB=0,0.2,0,10,0,3 /\n&EXIT IOR=1, XB=20,20,1,2,1,1 /":      ":2: &EXIT: `out` has no floor before it",
		"&EXIT IOR=2, XB=20,20,1,2,1,1 /":                                 "it needs an IOR",
		door + "TO_NODE='x' /":                                            "TO_NODE is `x`",
		door + "TO_NODE='c' /\n&CORR ID='c', TO_NODE='out' /":             "it needs an EFF_LENGTH",
		door + "TO_NODE='c' /\n&CORR ID='c', EFF_LENGTH=1, TO_NODE='c' /": "round in a circle",
	} {
		format.Refuses(t, "deck.fds", hall+text, want)
	}
	format.Refuses(t, "deck.fds", strings.Replace(sample(t, "tower.fds"), "N_LANDINGS=5", "N_LANDINGS=3", 1), "no landing of `stairs`")
}

func TestTwoDoorsMayHaveACorridorEachWay(t *testing.T) {
	evacuate(t, read(t, hall+`&MESH IJK=20,20,1, XB=16,20,0,4,4,4.2, EVACUATION=T, EVAC_HUMANS=T /
&DOOR ID='top', IOR=1, XB=20,20,1,2,4,4, TO_NODE='down' /
&CORR ID='down', EFF_LENGTH=9, TO_NODE='foot' /
&DOOR ID='foot', IOR=1, XB=20,20,1,2,1,1, TO_NODE='up' /
&CORR ID='up', EFF_LENGTH=12, TO_NODE='top' /
&EVAC XB=16,19,0,4,4,4, NUMBER_INITIAL_PERSONS=3 /`), 3)
}

// Each flight of this dog-leg is a corridor, and the landing between them is a level incline of the upper mesh.
func TestCorridorsThatFitTheirFlightsAreStraight(t *testing.T) {
	source := read(t, `&MESH IJK=10,28,1, XB=0,2.5,0,7,0,0.2, EVAC_Z_OFFSET=0.1, EVACUATION=T, EVAC_HUMANS=T /
&MESH IJK=10,28,1, XB=0,2.5,0,7,3,3.2, EVAC_Z_OFFSET=0.1, EVACUATION=T, EVAC_HUMANS=T /
&OBST XB=1,1.5,1.25,4.25,0,6 /
&DOOR IOR=-2, XB=0,1,4.25,4.25,3,3.2, TO_NODE='upper' /
&CORR ID='upper', EFF_LENGTH=3.4, TO_NODE='landing' /
&ENTR ID='landing', IOR=-2, XB=0,1,1.25,1.25,3,3.2 /
&EVSS XB=0,2.5,0,1.25,3,3.2, HEIGHT=-1.5, HEIGHT0=-1.5 /
&OBST XB=1.5,2.5,4,4.25,3,3.2 /
&DOOR IOR=2, XB=1.5,2.5,1.25,1.25,3,3.2, TO_NODE='lower' /
&CORR ID='lower', EFF_LENGTH=3.4, TO_NODE='ground' /
&ENTR ID='ground', IOR=2, XB=1.5,2.5,4.25,4.25,0,0.2 /
&OBST XB=0,1,4,4.25,0,0.2 /
&EXIT IOR=2, XB=0,1,7,7,0,0.2 /
&EVAC XB=0,2.5,5,7,3,3.2, NUMBER_INITIAL_PERSONS=4 /`)
	checkFloors(t, source, map[float64]float64{0: 2.5 * 2.75, 1.5: 2.5 * 1.25, 3: 2.5 * 2.75})
	evacuate(t, source, 4)
}
