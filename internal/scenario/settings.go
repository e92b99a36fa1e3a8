package scenario

import "github.com/wayfield-sim/wayfield/force"

// FrameInterval is the time between two frames of a trajectory, s.
const FrameInterval = 0.1

// AutoMovement stands for the movement model that goes with the strategy.
const AutoMovement = "auto"

// The rules for speed on stairs and ramps. With AutoMovement, the rule goes with the movement model.
const (
	IsenhourStairs = "isenhour"
	SFPEStairs     = "sfpe"
)

// The flows that doors and flights carry: what the movement model makes of them, or at most SFPE's.
const (
	ObservedFlows = "observed"
	DesignFlows   = "design"
)

// Settings choose the models and their constants.
type Settings struct {
	Origin
	Strategy   string  `key:"strategy"`
	Movement   string  `key:"movement"`
	Flows      string  `key:"flows"`
	Seed       int64   `key:"seed"`
	MaxTime    float64 `key:"max_time" unit:"s" range:"0.1,1e6"`
	StuckAfter float64 `key:"stuck_after" unit:"s" range:"5,1e6"` // without anybody getting anywhere, s
	TimeStep   float64 `key:"time_step" unit:"s" range:"0.001,0.05"`

	// The dynamic potential of Kretz et al. 2011.
	G             float64  `key:"g" range:"0,100"`                          // weight of a person in the field, eq. 5
	H             float64  `key:"h" range:"0,10"`                           // weight of their velocity, eq. 5
	P             float64  `key:"p" range:"0,1"`                            // share of the quickest direction, eq. 10
	TurnLimit     float64  `key:"turn_limit" range:"1,3600"`                // away from the shortest direction, degrees/s
	FieldInterval *float64 `key:"field_interval" unit:"s" range:"0.001,60"` // nil leaves it to the strategy
	Spacing       float64  `key:"spacing" unit:"m" range:"0.02,1"`          // of the lattice, m
	Solver        string   `key:"solver"`

	FindDoorways bool `key:"find_doorways"` // split rooms where the walls leave a doorway but no door is drawn

	StairSpeed string        `key:"stair_speed"`
	Decision   DecisionModel `key:"decision"`
	Smoke      Smoke         `key:"smoke"`
	Tenability Tenability    `key:"tenability"`

	SocialForce force.Parameters `key:"social_force"`
	Helbing     Helbing          `key:"helbing"`
	Steering    Steering         `key:"steering"`
	GCFM        GCFM             `key:"gcfm"`
	PEDFLOW     PEDFLOW          `key:"pedflow"`
	DoorChoice  DoorChoice       `key:"door_choice"`
	Kemloh      Kemloh           `key:"kemloh"`
	SFPE        SFPE             `key:"sfpe"`
}

// DecisionModel holds the constants of the Evacuation Decision Model. Risk runs from 1 to 7.
type DecisionModel struct {
	InvestigateRisk float64 `key:"investigate_risk" range:"1.01,7"` // R_I
	EvacuateRisk    float64 `key:"evacuate_risk" range:"1.01,7"`    // R_E
	Radius          float64 `key:"radius" unit:"m" range:"0,7"`     // within which people see what others do, m
}

// Tenability holds the limits beyond which a place counts as untenable. They change no run.
// The defaults are those of Sweden's BBRAD 3.
type Tenability struct {
	Visibility  float64 `key:"visibility" unit:"m" range:"0.1,1000"` // the least, m
	Temperature float64 `key:"temperature" unit:"C" range:"21,2000"` // °C
	CO          float64 `key:"co" unit:"ppm" range:"1,1e6"`
	CO2         float64 `key:"co2" unit:"%" range:"0.1,100"`
	O2          float64 `key:"o2" unit:"%" range:"0,20.8"` // the least
}

// Smoke holds the constants of what hazards do to people.
type Smoke struct {
	Aversion   float64 `key:"aversion" unit:"m" range:"0,100"`    // each metre feels like 1 + this · K metres, on top of the slower walk, m
	Interval   float64 `key:"interval" unit:"s" range:"0.1,1e6"`  // between two updates of the routes, s
	HeadHeight float64 `key:"head_height" unit:"m" range:"0.1,3"` // the FDS slice nearest to this is read, m
}

// DoorChoice holds the constants of the strategies `locally-quickest` and `sfpe`.
type DoorChoice struct {
	TravelFactor     float64 `key:"travel_factor" range:"0,100"`              // weight of the time to a door
	QueueFactor      float64 `key:"queue_factor" range:"0,100"`               // of the time in its queue
	GlobalFactor     float64 `key:"global_factor" range:"0,100"`              // of the time from it to the goal
	Preference       float64 `key:"preference" range:"0,1"`                   // share of the chosen door's queue time that is overlooked
	DoublingDistance float64 `key:"doubling_distance" unit:"m" range:"1,1e6"` // walked in one room, after which walking costs double, m
	LeastFlow        float64 `key:"least_flow" range:"0.01,1"`                // that a door is believed to carry, as a share of its SFPE flow
}

// Kemloh holds the constants of the strategies `lsq` and `gsq`.
type Kemloh struct {
	Patience            float64 `key:"patience" unit:"s" range:"0,1e6"`  // in a jam before looking round, s
	FamiliarThreshold   float64 `key:"familiar_threshold" range:"0,1"`   // benefit needed to change doors, for gsq
	UnfamiliarThreshold float64 `key:"unfamiliar_threshold" range:"0,1"` // for lsq
}

// DefaultSettings returns the settings of a scenario that gives none.
func DefaultSettings() Settings {
	return Settings{
		Strategy: "dynamic", Movement: AutoMovement, Flows: ObservedFlows, Seed: 1, MaxTime: 3600, StuckAfter: 60, TimeStep: 0.05,
		G: 1.5, H: 0.7, P: 1, TurnLimit: 180, Spacing: 0.2, Solver: "fim", FindDoorways: true,
		StairSpeed: AutoMovement, Decision: DecisionModel{InvestigateRisk: 2, EvacuateRisk: 5, Radius: 2.4}, Smoke: Smoke{Aversion: 1, Interval: 5, HeadHeight: 1.6},
		Tenability:  Tenability{Visibility: 10, Temperature: 80, CO: 2000, CO2: 5, O2: 15},
		DoorChoice:  DoorChoice{TravelFactor: 1, QueueFactor: 1, GlobalFactor: 1, Preference: 0.35, DoublingDistance: 35, LeastFlow: 0.1},
		Kemloh:      Kemloh{Patience: 10, FamiliarThreshold: 0.2, UnfamiliarThreshold: 0.15},
		SFPE:        SFPE{BoundaryLayer: 0.15, MaxDensity: 1.88, LeastSpeed: 0.15},
		Helbing:     Helbing{Relaxation: 0.5, Strength: 7, Range: 0.3, Foresight: 0.5, Behind: 0.5, WallStrength: 50, WallRange: 0.2},
		Steering:    Steering{Interval: 0.1, AccelerationTime: 1.1, Comfort: 0.08, ResponseTime: 1.5, SlowFactor: 0.1, BoundaryLayer: 0.15, PersistTime: 1, Reduction: 0.7, LeastSpeed: 0.15, SpacingRatio: 1.5, SpacingArea: 5},
		GCFM:        GCFM{Relaxation: 0.5, Strength: 0.3, WallStrength: 0.1, Depth: 0.9, Stride: 0.53, Closest: 0.5, Sway: 1.5, Range: 2},
		PEDFLOW:     PEDFLOW{Relaxation: 0.5, Comfort: 0.1, Pushiness: 0.8, MaxChange: 0.1},
		SocialForce: force.Defaults(),
	}
}

// firstConstants returns what a file reads as that states the defaults of release 12616f0. Each of its runs wrote them out.
func firstConstants() force.Parameters {
	p := force.Defaults()
	p.Relaxation, p.TimeGap, p.StairGap, p.Standoff, p.Lane, p.Urge, p.Caution, p.Creep = 0.228, 0.562, 1.8, 0.0525, 0.722, 0.229, 0.0459, 0.1
	p.Repulsion, p.Range, p.Behind, p.Braking, p.Sidestep, p.Overtake, p.Wall, p.WallRange, p.Noise = 0.526, 1.14, 0.836, 0.247, 2.07, 0.0815, 0.421, 0.259, 0.166
	return p
}

// firstGCFM is the same for `gcfm`. They stay in force where that model is used.
var firstGCFM = GCFM{Relaxation: 0.5, Strength: 0.3, WallStrength: 0.2, Depth: 0.9, Stride: 0.53, Closest: 0.5, Sway: 1.25, Range: 2}

// UsualFieldInterval is the time between two travel-time fields in Kretz et al. 2011, s.
const UsualFieldInterval = 0.1

// HasDesignFlows reports whether doors and flights carry at most SFPE's flows.
func (s *Settings) HasDesignFlows() bool { return s.Flows == DesignFlows || s.Movement == "sfpe" }
