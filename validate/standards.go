package validate

import (
	"regexp"
	"slices"
	"strings"
)

// cited finds the standard tests that a title names.
var cited = regexp.MustCompile(`(RiMEA|NIST|IMO) (\d+(?:\.\d+)?)`)

// standardCases are tagged by their titles: with each standard, and each test, as in nist and nist-2.5.
func standardCases() []definition {
	short := []string{quick}
	withSFPE := []string{"sfpe", "static", "dynamic"} // left out where a test is about bodies: their size, or the length of a queue
	cases := []definition{
		{"walking-speed", "Speed in a corridor, at any angle to the lattice (RiMEA 1, NIST 2.1, IMO 1)", short, withSFPE, checkWalkingSpeed,
			breaks("^40 m at 1.33", "crowds.0.speed=1")},
		{"stair-speed", "A set speed up and down stairs (RiMEA 2, RiMEA 3, NIST 2.2, IMO 2, IMO 3)", short, withSFPE, checkStairSpeed,
			breaks("up", "crowds.walker.speed_up=0.95")},
		{"pre-movement", "Starting at the assigned time (RiMEA 5, NIST 1.1, IMO 5)", short, withSFPE, checkPreMovement,
			slices.Concat(breaks("^normal: Kol", "crowds.0.delay={normal: [70, 12]}"), breaks("^normal: seen", "settings.social_force.relaxation=2"))},
		{"left-turn", "Round a corner without entering a wall (RiMEA 6, NIST 2.3, IMO 6)", short, withSFPE, checkLeftTurn,
			slices.Concat(breaks("get round", "settings.max_time=15"), breaks("into a wall", "rooms.0.shape=[[0, 0], [12, 0], [12, 12], [10, 12], [10, 3], [9, 2], [0, 2]]"))},
		{"demographics", "Speeds follow their distribution (RiMEA 7, NIST 2.4, IMO 7)", nil, withSFPE, checkDemographics,
			breaks("", "crowds.0.speed={uniform: [1.1, 1.75]}")},
		{"flow-cap", "The flow at an exit can be limited (NIST 5.2, IMO 4)", short, bothFields, checkFlowCap(1.33),
			breaks("", "exits.out.max_flow=2")},
		{"sfpe-flow-cap", "The same below SFPE's own flow (NIST 5.2, IMO 4)", short, []string{"sfpe"}, checkFlowCap(0.7),
			breaks("", "exits.out.max_flow=0.8")},
		{"fundamental-diagram", "Flow against density (RiMEA 4, IMO 12)", nil, withSFPE, checkFundamentalDiagram,
			[]control{{rows: "over that at 2", edit: withoutBodies}}},
		{"single-file", "Speed against density in single file (RiMEA 16)", short, bothFields, checkSingleFile,
			breaks("", "settings.social_force.time_gap=3")},
		{"parameter-study", "Slower people take longer from three storeys (RiMEA 8)", nil, withSFPE, checkParameterStudy,
			breaks("over", "profiles.people.speed=1")},
		{"counterflow", "Counterflow between two rooms (NIST 2.8, IMO 8)", nil, withSFPE, checkCounterflow,
			[]control{{rows: "over", edit: withoutBodies}}},
		{"large-room", "Half the exits, twice the time (RiMEA 9, IMO 9)", nil, withSFPE, checkLargeRoom,
			breaks("two exits", "crowds.0.count=40")},
		{"two-rooms", "Place, length, number and width of bottlenecks (RiMEA 12)", nil, withSFPE, checkTwoRooms,
			breaks("one of 0.8", "crowds.0.count=4")},
		{"stair-queue", "Queues at a door and at a stair (NIST 5.1, IMO 11)", nil, bothFields, checkStairQueue,
			breaks("before the", "crowds.people.count=10", "crowds.people.delay={uniform: [3, 20]}")},
		{"stair-diagram", "Speed against density on a stair (RiMEA 13)", nil, withSFPE, checkStairDiagram,
			breaks("over", "crowds.people.speed_up=0.6", "crowds.people.speed_down=0.6")},
		{"wide-corner", "A crowd round a wide corner (RiMEA 15)", nil, withSFPE, checkWideCorner,
			breaks("round the corner", "settings.g=0")},
		{"assigned-exits", "Everybody takes their own exit (RiMEA 10, NIST 3.1, IMO 10)", short, withSFPE, checkAssignedExits,
			breaks("were given", "crowds.4.goal=main")},
		{"exit-choice", "Some avoid the queue at the nearer exit (RiMEA 11)", nil, []string{"sfpe", "dynamic"}, checkExitChoice,
			breaks("", "exits.farther.closed=true")},
		{"across-storeys", "A short way over two stairs, or a long one on the level (RiMEA 14)", short, withSFPE, checkAcrossStoreys,
			breaks("short way", "crowds.people.uses_stairs=false")},
		{"social-influence", "People follow others to an exit (NIST 3.2)", short, withSFPE, checkSocialInfluence,
			breaks("follows", "crowds.chooser.follows=0")},
		{"affiliation", "People prefer an exit that they know (NIST 3.3)", short, withSFPE, checkAffiliation,
			breaks("familiar", "crowds.chooser.familiar={first: 0.6}")},
		{"exit-closes", "An exit that closes is not used (NIST 4.1)", short, withSFPE, checkExitCloses,
			breaks("that closes", "events=[]")},
		{"smoke-speed", "Smoke slows people (NIST 2.5)", nil, withSFPE, checkSmokeSpeed,
			breaks("at 1.25", "hazards.0.extinction=1.2")},
		{"dose", "The time to incapacitation (NIST 2.6)", short, []string{"sfpe", "static"}, checkDose,
			breaks("", "crowds.0.dose_limit=1.05")},
		{"lift", "A lift fetches somebody (NIST 2.7)", short, withSFPE, checkLift,
			breaks("^gets", "lifts.lift.door_time=3.5")},
		{"party", "A party keeps together (NIST 2.9)", short, []string{"sfpe", "dynamic", "static"}, checkParty,
			breaks("of the party", "crowds.slow.party=another")},
		{"wheelchair", "A wheelchair on a ramp holds others up (NIST 2.10)", nil, bothFields, checkWheelchair,
			breaks("", "crowds.first={name: first, at: [[4.2, 2]], speed: 1.25}")},
	}
	for i := range cases {
		tags := slices.Concat(cases[i].tags, []string{"standards"})
		for _, test := range cited.FindAllStringSubmatch(cases[i].title, -1) {
			standard := strings.ToLower(test[1])
			tags = append(tags, standard, standard+"-"+test[2])
		}
		slices.Sort(tags)
		cases[i].tags = slices.Compact(tags)
	}
	return cases
}
