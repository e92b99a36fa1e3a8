package validate

// expectedMisses are the rows that are known to miss. `wayfield validate --expected` fails if this list is wrong either way.
var expectedMisses = []expectedMiss{
	{"bottlenecks", []string{"static"}, []string{"flow at 1.0 m, Kretz 2006 (1/s)"},
		"A short opening of 1 m carries too much, which is the unsafe side."},
	{"corridor", []string{"static"}, []string{"uo-180-180-070 density (1/m²)", "uo-180-180-070 speed (m/s)"}, denseQueue},
	{"corridor", []string{"dynamic"}, []string{"uo-180-180-120 density (1/m²)", "uo-180-180-070 speed (m/s)"}, denseQueue},
	{"corridor", []string{"static"}, []string{"speed at 0.50 people/m² (m/s)"},
		"A thin crowd walks too fast. The free speed of the people in these runs is only an estimate."},
	{"right-angle", []string{"static"}, []string{"time round the corner (s)"}, innerCorner},
	{"right-angle", bothFields, []string{"speed before it (m/s)"}, innerCorner},
	{"hall-jams", kemlohsFour, []string{
		"mean jam at the 0.9 m exit, over the paper's", "mean jam at the 1.2 m exit, over the paper's",
		"mean jam at the 2.4 m exit, over the paper's", "mean jam at the 5 m exit, over the paper's",
	}, "The paper's bodies are larger ellipses, and its doors are slower. `gcfm-hall` runs its own movement model."},
	{"arena", []string{"lsq", "gsq"}, []string{"one block: evacuation time over that on the shortest path"},
		"At laboratory flows the queues are gone before most people lose patience, so the gain is under a tenth."},
	{"wide-and-narrow", []string{"gsq"}, []string{"evacuation time over that on the shortest path"},
		"Few people in a queue can see the other exit, so the gain is just under a tenth."},
	{"stair-capacity", []string{"dynamic"}, []string{"flow down 1.00 m (1/s)"},
		"A stair of 1 m carries too much, which is the unsafe side."},
	{"office-tower", []string{"sfpe", "static", "dynamic"}, []string{"mean descent speed (m/s)"},
		"The stairs are near capacity, so the speed swings with small changes of flow; the floor plan is not the drill's."},
	{"fundamental-diagram", bothFields, []string{"speed at 2 people/m², against Hermes (m/s)", "speed at 3 people/m², against Hermes (m/s)"},
		"A dense crowd in a wide corridor walks too fast, which is the unsafe side."},
	{"two-rooms", []string{"static"}, []string{"flow of a passage of 1.2 m over one of 1.0"},
		"Both widths hold two lanes, so the flow rises in steps."},
	{"wide-corner", []string{"static"}, []string{"round the corner, over the longer straight"}, innerCorner},
	{"party", []string{"dynamic"}, []string{"first to last of the party (s)"},
		"In a few runs the party is split while it passes the slower people."},
}

const (
	denseQueue  = "The queue before a narrow exit stands denser, and so moves slower, than the measured one."
	innerCorner = "People crowd the inner corner, and hold each other up there."
)
