package scenario

// FrameInterval is the time between two frames of a trajectory, s.
const FrameInterval = 0.1

// Settings choose the models and their constants.
type Settings struct {
	Origin
	Strategy   string  `key:"strategy"`
	Movement   string  `key:"movement"`
	Seed       int64   `key:"seed"`
	MaxTime    float64 `key:"max_time" range:"0.1,1e6"`
	StuckAfter float64 `key:"stuck_after" range:"5,1e6"` // without anybody getting anywhere, s
	TimeStep   float64 `key:"time_step" range:"0.001,0.05"`

	// The dynamic potential of Kretz et al. 2011.
	G             float64 `key:"g" range:"0,100"`           // weight of a person in the field, eq. 5
	H             float64 `key:"h" range:"0,10"`            // weight of their velocity, eq. 5
	P             float64 `key:"p" range:"0,1"`             // share of the quickest direction, eq. 10
	TurnLimit     float64 `key:"turn_limit" range:"1,3600"` // away from the shortest direction, degrees/s
	FieldInterval float64 `key:"field_interval" range:"0.001,60"`
	Spacing       float64 `key:"spacing" range:"0.02,1"` // of the lattice, m
	Solver        string  `key:"solver"`

	SocialForce SocialForce `key:"social_force"`
}

// SocialForce holds the constants of the default movement model; docs/models.md has its equations.
type SocialForce struct {
	Relaxation float64 `key:"relaxation" range:"0.05,2"` // τ, s
	TimeGap    float64 `key:"time_gap" range:"0.1,3"`    // kept to the person ahead, s
	Lane       float64 `key:"lane" range:"0.3,2"`        // sideways reach of "ahead", in sums of radii
	Creep      float64 `key:"creep" range:"0.01,0.5"`    // least speed wanted, as a share of the desired one
	Repulsion  float64 `key:"repulsion" range:"0,10"`     // at contact, in desired speeds
	Range      float64 `key:"range" range:"0.05,1.4"`    // gap at which repulsion ends, m
	Behind     float64 `key:"behind" range:"0,1"`        // weight of somebody straight behind
	Braking    float64 `key:"braking" range:"0,3"`       // weight of repulsion along the way, against 1 across it
	Sidestep   float64 `key:"sidestep" range:"0,5"`      // from oncoming and slower people, in desired speeds
	Urge       float64 `key:"urge" range:"0,10"`
	Overtake   float64 `key:"overtake" range:"0,1"`
	Merge      float64 `key:"merge" range:"0,10"`
	Caution    float64 `key:"caution" range:"0,1"`
	Standoff   float64 `key:"standoff" range:"0,1"`
	Wall       float64 `key:"wall" range:"0,5"`          // at contact, in desired speeds
	WallRange  float64 `key:"wall_range" range:"0.01,1"` // gap at which a wall's repulsion ends, m
	Noise      float64 `key:"noise" range:"0,1"`         // sideways, in a crowd, in current speeds
}

// DefaultSettings returns the settings of a scenario that gives none.
func DefaultSettings() Settings {
	return Settings{
		Strategy: "dynamic", Movement: "social-force", Seed: 1, MaxTime: 3600, StuckAfter: 60, TimeStep: 0.05,
		G: 1.5, H: 0.7, P: 1, TurnLimit: 180, FieldInterval: 0.1, Spacing: 0.2, Solver: "fim",
		SocialForce: SocialForce{
			Relaxation: 0.15, TimeGap: 0.45, Lane: 0.9, Creep: 0.1, Repulsion: 2, Range: 0.8, Behind: 0.2,
			Braking: 0.1, Sidestep: 0.6, Wall: 0.3, WallRange: 0.2, Noise: 0.1, Urge: 1.5, Standoff: 0.12, Overtake: 0.5, Merge: 0.45, Caution: 0.08,
		},
	}
}

// defaultProfile has Weidmann's free walking speeds.
func defaultProfile() Profile {
	slowest, fastest := 0.5, 2.2
	return Profile{
		Speed:  &Distribution{Normal: []float64{1.34, 0.26}, Min: &slowest, Max: &fastest},
		Radius: Constant(0.2),
		Delay:  Constant(0),
	}
}
