package validate

// expectedMisses are the rows that are known to miss. `wayfield validate --expected` fails if this list is wrong either way.
var expectedMisses = []expectedMiss{
	{"corridor", []string{"static"}, []string{"uo-180-180-070 speed (m/s)", "uo-180-180-070 flow (1/s)"}, denseQueue},
	{"corridor", []string{"static"}, []string{"uo-180-180-180 flow (1/s)", "speed at 2.06 people/m² (m/s)"},
		"The constants are fitted under `dynamic`. Under `static` a full corridor moves too fast, which is the unsafe side."},
	{"corridor", []string{"dynamic"}, []string{"uo-180-180-180 flow (1/s)"},
		"A full corridor carries 9 to 10 % too much, which is the unsafe side. That is at the limit: the mean of 30 seeds is 3.14."},
	{"right-angle", []string{"static"}, []string{"time round the corner (s)", "speed before it (m/s)"}, innerCorner},
	{"circle", []string{"static", "kretz"}, []string{
		"5 m, 16 people: trip (s)", "5 m, 64 people: trip (s)", "10 m, 64 people: nearest approach to the centre (m)",
	}, noForesight},
	{"circle", []string{"static"}, []string{"5 m, 64 people: nearest approach to the centre (m)", "10 m, 64 people: trip (s)"}, noForesight},
	{"diagonal", []string{"static"}, []string{"distance from the inner corner, on its diagonal (m)"}, innerCorner},
	{"pillar", []string{"static"}, []string{
		"12 people in the window: on the detour, without the fence", "16 people in the window: on the detour, without the fence",
	}, fewDetours},
	{"pillar", []string{"static", "kretz"}, []string{"20 people in the window: on the detour, without the fence"}, fewDetours},
	{"office-stair", []string{"static"}, []string{"flow from the 50th to the last of those (1/s)"}, innerCorner},
	{"library", []string{"static", "kretz", "dynamic"}, []string{"share by the north door (%)", "evacuation time (s)"},
		"Real people queued at the north door while the west one stood idle. Every strategy is far quicker, which is the unsafe side."},
	{"hall-jams", kemlohsFour, []string{
		"mean jam at the 0.9 m exit, over the paper's", "mean jam at the 1.2 m exit, over the paper's",
		"mean jam at the 2.4 m exit, over the paper's", "mean jam at the 5 m exit, over the paper's",
	}, "The paper's bodies are larger ellipses, and its doors are slower. `gcfm-hall` runs its own movement model."},
	{"turnstiles", []string{"locally-quickest"}, []string{"the second over the first"},
		"On the shortest path the queue already spills into five turnstiles, and door choice raises that to nine."},
	{"room-in-room", []string{"locally-quickest"}, []string{"people who go through the small room"}, "In the worst of 30 runs, one person of 200 does."},
	{"exit-choice", []string{"dynamic"}, []string{"share by the farther exit (%)"},
		"The quickest way loads two equal exits equally. Real people prefer the nearer one more."},
	{"arena", []string{"lsq", "gsq"}, []string{"two exits closed: evacuation time over that on the shortest path"}, "The gain is just under a tenth."},
	{"arena", []string{"lsq"}, []string{"one block: evacuation time over that on the shortest path"},
		"The gain is under a tenth. With exits as slow as the paper's, in the next rows, it is large."},
	{"stair-capacity", bothFields, []string{"flow down 1.00 m (1/s)"},
		"A stair of 1 m carries too much, which is the unsafe side."},
	{"office-tower", []string{"sfpe", "dynamic"}, []string{"mean descent speed (m/s)"},
		"People descend too fast. The cause is not known; the floor plan is not the drill's."},
	{"fundamental-diagram", []string{"static"}, []string{"speed at 3 people/m², against Hermes (m/s)"},
		"A dense crowd in a wide corridor walks too fast, which is the unsafe side."},
	{"fundamental-diagram", []string{"sfpe"}, []string{"speed at 2 people/m², against Hermes (m/s)"},
		"SFPE's speeds scale with the desired one, which is above the Handbook's 1.19 m/s here."},
	{"parameter-study", []string{"sfpe"}, []string{"time with speeds of 0.5 to 1 m/s, over that at 0.75"}, noBodies},
	{"counterflow", []string{"sfpe"}, []string{"against 10, over the time before"}, noBodies},
	{"two-rooms", []string{"sfpe"}, []string{"the same with a passage of 5 m, over that"}, noBodies},
	{"two-rooms", bothFields, []string{"the same with a passage of 5 m, over that"},
		"A long passage carries nearly as much as a door, as it did in the laboratories."},
	{"wide-corner", []string{"static"}, []string{"round the corner, over the longer straight"}, innerCorner},
}

const (
	denseQueue  = "The queue before a narrow exit moves a fifth slower than the measured one: the exit carries less, and the queue stands denser."
	noForesight = "Real people go round a jam before it forms, which only `dynamic` does."
	fewDetours  = "Real people take the detour more readily than these strategies do."
	noBodies    = "The effect has the right sign but is under a tenth: under SFPE, people are never in each other's way."
	innerCorner = "People crowd the inner corner, and hold each other up there."
)
