package scenario

// SFPE holds the constants of the movement model `sfpe`.
type SFPE struct {
	BoundaryLayer   float64 `key:"boundary_layer" unit:"m" range:"0,0.5"` // unused along each wall and jamb, m
	MaxDensity      float64 `key:"max_density" unit:"/m2" range:"0.1,20"` // beyond which nobody enters a room, people/m²
	LeastSpeed      float64 `key:"least_speed" range:"0.01,1"`            // as a share of the desired one
	MaxSpecificFlow bool    `key:"max_specific_flow"`                     // doors carry their peak flow at any density
}

// Helbing holds the constants of the movement model `helbing`.
type Helbing struct {
	Relaxation   float64 `key:"relaxation" unit:"s" range:"0.05,2"`      // τ, s
	Strength     float64 `key:"strength" unit:"m/s2" range:"0,50"`       // A = V⁰/σ, m/s²
	Range        float64 `key:"range" unit:"m" range:"0.05,4"`           // B = σ, m
	Foresight    float64 `key:"foresight" unit:"s" range:"0,4"`          // Δt of the ellipse, s
	Behind       float64 `key:"behind" range:"0,1"`                      // λ: the weight of somebody straight behind
	WallStrength float64 `key:"wall_strength" unit:"m/s2" range:"0,100"` // U⁰/R, m/s²
	WallRange    float64 `key:"wall_range" unit:"m" range:"0.02,0.5"`    // R, m
}

// Steering holds the constants of the movement model `steering`.
type Steering struct {
	Interval         float64 `key:"interval" unit:"s" range:"0.001,1"`          // between two choices of direction, s
	AccelerationTime float64 `key:"acceleration_time" unit:"s" range:"0.05,10"` // from rest to the desired speed, s
	Comfort          float64 `key:"comfort" unit:"m" range:"0,1"`               // gap kept to others, m
	ResponseTime     float64 `key:"response_time" unit:"s" range:"0.1,3"`       // before a collision, s
	SlowFactor       float64 `key:"slow_factor" range:"0,1"`                    // share of the speed below which people may turn any way
	BoundaryLayer    float64 `key:"boundary_layer" unit:"m" range:"0.01,0.5"`   // gap kept to walls, m
	PersistTime      float64 `key:"persist_time" unit:"s" range:"0.1,30"`       // for which a raised priority lasts, s
	Reduction        float64 `key:"reduction" range:"0.3,1"`                    // of the radius, when squeezing past
	LeastSpeed       float64 `key:"least_speed" range:"0.01,1"`                 // that density leaves, as a share of the desired one
	SpacingRatio     float64 `key:"spacing_ratio" range:"0.5,5"`                // of the spacing ahead to that at the side, at one density
	SpacingArea      float64 `key:"spacing_area" range:"1,10"`                  // that one person has, over the product of those two spacings
}

// GCFM holds the constants of the movement model `gcfm`.
type GCFM struct {
	Relaxation   float64 `key:"relaxation" unit:"s" range:"0.05,2"` // τ, s
	Strength     float64 `key:"strength" range:"0,2"`               // η, of people
	WallStrength float64 `key:"wall_strength" range:"0,2"`          // η, of walls
	Depth        float64 `key:"depth" range:"0.5,2"`                // a_min: the semi-axis along the way at rest, in radii
	Stride       float64 `key:"stride" unit:"s" range:"0,1"`        // τ_a: its growth with speed, s
	Closest      float64 `key:"closest" unit:"m" range:"0,0.8"`     // l̃: the gap between ellipses about which repulsion reaches its ceiling, m
	Sway         float64 `key:"sway" range:"1,2"`                   // b_max: the semi-axis across the way at rest, in radii
	Range        float64 `key:"range" unit:"m" range:"1,3"`         // r_c: the gap between ellipses at which repulsion ends, m
}

// PEDFLOW holds the constants of the movement model `pedflow`.
type PEDFLOW struct {
	Relaxation float64 `key:"relaxation" unit:"s" range:"0.05,2"` // t_r, s
	Comfort    float64 `key:"comfort" unit:"m" range:"0,1"`       // the privacy radius, m
	Pushiness  float64 `key:"pushiness" range:"0,0.8"`            // each person's is uniform from 0 to this
	MaxChange  float64 `key:"max_change" range:"0.01,0.5"`        // of the velocity in one step, as a share of the desired speed
}
