package validate

import (
	"regexp"
	"slices"
	"strings"
)

// cited finds the standard tests that a title names.
var cited = regexp.MustCompile(`(RiMEA|NIST|IMO) (\d+(?:\.\d+)?)`)

// standardCases are tagged by their titles: with each standard, and each test, as in nist and nist-2.5.
func standardCases() []Case {
	quick := []string{"quick"}
	cases := []Case{
		{"walking-speed", "Speed in a corridor, at any angle to the lattice (RiMEA 1, NIST 2.1, IMO 1)", quick, bothFields, checkWalkingSpeed},
		{"stair-speed", "A set speed up and down stairs (RiMEA 2, RiMEA 3, NIST 2.2, IMO 2, IMO 3)", quick, bothFields, checkStairSpeed},
		{"pre-movement", "Starting at the assigned time (RiMEA 5, NIST 1.1, IMO 5)", quick, bothFields, checkPreMovement},
		{"left-turn", "Round a corner without entering a wall (RiMEA 6, NIST 2.3, IMO 6)", quick, bothFields, checkLeftTurn},
		{"demographics", "Speeds follow their distribution (RiMEA 7, NIST 2.4, IMO 7)", nil, bothFields, checkDemographics},
		{"flow-cap", "The flow at an exit can be limited (NIST 5.2, IMO 4)", quick, bothFields, checkFlowCap(1.33)},
		{"fundamental-diagram", "Flow against density (RiMEA 4, IMO 12)", nil, bothFields, checkFundamentalDiagram},
		{"single-file", "Speed against density in single file (RiMEA 16)", quick, bothFields, checkSingleFile},
		{"parameter-study", "Slower people take longer from three storeys (RiMEA 8)", nil, bothFields, checkParameterStudy},
		{"counterflow", "Counterflow between two rooms (NIST 2.8, IMO 8)", nil, bothFields, checkCounterflow},
		{"large-room", "Half the exits, twice the time (RiMEA 9, IMO 9)", nil, bothFields, checkLargeRoom},
		{"two-rooms", "Place, length, number and width of bottlenecks (RiMEA 12)", nil, bothFields, checkTwoRooms},
		{"stair-queue", "Queues at a door and at a stair (NIST 5.1, IMO 11)", nil, bothFields, checkStairQueue},
		{"stair-diagram", "Speed against density on a stair (RiMEA 13)", nil, bothFields, checkStairDiagram},
		{"wide-corner", "A crowd round a wide corner (RiMEA 15)", nil, bothFields, checkWideCorner},
		{"assigned-exits", "Everybody takes their own exit (RiMEA 10, NIST 3.1, IMO 10)", quick, bothFields, checkAssignedExits},
		{"exit-choice", "Some avoid the queue at the nearer exit (RiMEA 11)", nil, []string{"dynamic"}, checkExitChoice},
		{"across-storeys", "A short way over two stairs, or a long one on the level (RiMEA 14)", quick, bothFields, checkAcrossStoreys},
		{"social-influence", "People follow others to an exit (NIST 3.2)", quick, bothFields, checkSocialInfluence},
		{"affiliation", "People prefer an exit that they know (NIST 3.3)", quick, bothFields, checkAffiliation},
		{"exit-closes", "An exit that closes is not used (NIST 4.1)", quick, bothFields, checkExitCloses},
		{"smoke-speed", "Smoke slows people (NIST 2.5)", nil, bothFields, checkSmokeSpeed},
		{"dose", "The time to incapacitation (NIST 2.6)", quick, []string{"static"}, checkDose},
		{"lift", "A lift fetches somebody (NIST 2.7)", quick, bothFields, checkLift},
		{"party", "A party keeps together (NIST 2.9)", quick, bothFields, checkParty},
		{"wheelchair", "A wheelchair on a ramp holds others up (NIST 2.10)", nil, bothFields, checkWheelchair},
	}
	for i := range cases {
		tags := slices.Concat(cases[i].Tags, []string{"standards"})
		for _, test := range cited.FindAllStringSubmatch(cases[i].Title, -1) {
			standard := strings.ToLower(test[1])
			tags = append(tags, standard, standard+"-"+test[2])
		}
		slices.Sort(tags)
		cases[i].Tags = slices.Compact(tags)
	}
	return cases
}
