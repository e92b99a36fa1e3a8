package validate

func standardCases() []Case {
	tags := func(names ...string) []string { return append(names, "standards") }
	return []Case{
		{"walking-speed", "Speed in a corridor, at any angle to the lattice (RiMEA 1, NIST 2.1, IMO 1)", tags("rimea", "nist", "imo", "quick"), bothFields, checkWalkingSpeed},
		{"pre-movement", "Starting at the assigned time (RiMEA 5, NIST 1.1, IMO 5)", tags("rimea", "nist", "imo", "quick"), bothFields, checkPreMovement},
		{"left-turn", "Round a corner without entering a wall (RiMEA 6, NIST 2.3, IMO 6)", tags("rimea", "nist", "imo", "quick"), bothFields, checkLeftTurn},
		{"demographics", "Speeds follow their distribution (RiMEA 7, NIST 2.4, IMO 7)", tags("rimea", "nist", "imo"), bothFields, checkDemographics},
		{"flow-cap", "The flow at an exit can be limited (NIST 5.2, IMO 4)", tags("nist", "imo", "quick"), bothFields, checkFlowCap},
		{"fundamental-diagram", "Flow against density (RiMEA 4, IMO 12)", tags("rimea", "imo"), bothFields, checkFundamentalDiagram},
		{"single-file", "Speed against density in single file (RiMEA 16)", tags("rimea", "quick"), bothFields, checkSingleFile},
		{"counterflow", "Counterflow between two rooms (NIST 2.8, IMO 8)", tags("nist", "imo"), bothFields, checkCounterflow},
		{"large-room", "Half the exits, twice the time (RiMEA 9, IMO 9)", tags("rimea", "imo"), bothFields, checkLargeRoom},
		{"two-rooms", "Place, length, number and width of bottlenecks (RiMEA 12)", tags("rimea"), bothFields, checkTwoRooms},
		{"wide-corner", "A crowd round a wide corner (RiMEA 15)", tags("rimea"), bothFields, checkWideCorner},
		{"assigned-exits", "Everybody takes their own exit (RiMEA 10, NIST 3.1, IMO 10)", tags("rimea", "nist", "imo", "quick"), bothFields, checkAssignedExits},
		{"exit-choice", "Some avoid the queue at the nearer exit (RiMEA 11)", tags("rimea"), []string{"dynamic"}, checkExitChoice},
		{"exit-closes", "An exit that closes is not used (NIST 4.1)", tags("nist", "quick"), bothFields, checkExitCloses},
	}
}
