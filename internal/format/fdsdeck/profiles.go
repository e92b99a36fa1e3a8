package fdsdeck

import (
	"cmp"
	"math"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
)

var (
	speedLimits  = limits{0.05, 10} // m/s
	radiusLimits = limits{0.1, 0.6} // m
	delayLimits  = limits{0, 1e6}   // s
)

// body is a built-in kind of person. Speeds (m/s) and diameters (m) are uniform.
type body struct {
	speed, diameter [2]float64
	torso           float64 // its mean depth, m
	up, down        float64 // share of the speed on stairs; 0 for that of the stair
}

var (
	male   = body{speed: [2]float64{1.15, 1.55}, diameter: [2]float64{0.50, 0.58}, torso: 0.32}
	female = body{speed: [2]float64{0.95, 1.35}, diameter: [2]float64{0.44, 0.52}, torso: 0.28}
)

func (b body) walking(low, high, up, down float64) body {
	return body{[2]float64{low, high}, b.diameter, b.torso, up, down}
}

// bodies are the DEFAULT_PROPERTIES of FDS+Evac 2.5.
var bodies = map[string]body{
	"ADULT":            {speed: [2]float64{0.95, 1.55}, diameter: [2]float64{0.44, 0.58}, torso: 0.30},
	"MALE":             male,
	"FEMALE":           female,
	"CHILD":            {speed: [2]float64{0.60, 1.20}, diameter: [2]float64{0.39, 0.45}, torso: 0.24},
	"ELDERLY":          {speed: [2]float64{0.50, 1.10}, diameter: [2]float64{0.46, 0.54}, torso: 0.30},
	"IMO_MALECREW":     male.walking(1.11, 1.85, 0.452, 0.683),
	"IMO_MALE<30":      male.walking(1.11, 1.85, 0.452, 0.683),
	"IMO_MALE30-50":    male.walking(0.97, 1.62, 0.485, 0.660),
	"IMO_MALE>50":      male.walking(0.84, 1.40, 0.454, 0.598),
	"IMO_MALE>50MI1":   male.walking(0.64, 1.06, 0.458, 0.598),
	"IMO_MALE>50MI2":   male.walking(0.55, 0.91, 0.452, 0.602),
	"IMO_FEMALECREW":   female.walking(0.93, 1.55, 0.507, 0.604),
	"IMO_FEMALE<30":    female.walking(0.93, 1.55, 0.507, 0.604),
	"IMO_FEMALE30-50":  female.walking(0.71, 1.19, 0.621, 0.685),
	"IMO_FEMALE>50":    female.walking(0.56, 0.94, 0.654, 0.800),
	"IMO_FEMALE>50MI1": female.walking(0.43, 0.71, 0.649, 0.790),
	"IMO_FEMALE>50MI2": female.walking(0.37, 0.61, 0.631, 0.790),
}

// FDS+Evac's defaults: people notice at once and react after 10 s.
var (
	usualSpeed     = law{mean: 1.25, high: 999}
	usualDetection = law{high: math.Inf(1)}
	usualReaction  = law{mean: 10, high: math.Inf(1)}
)

// profile is a PERS record.
type profile struct {
	record                     *record
	name                       string // "" until it is written
	body                       body
	speed, detection, reaction law
}

// profileOf returns the one that an EVAC or ENTR names, or FDS+Evac's defaults.
func (e *evacuation) profileOf(group *record) *profile {
	id := group.text("PERS_ID")
	r := e.find(id, "PERS")
	if r == nil && id != "" {
		group.fail("PERS_ID is `%.60s`, and no &PERS has that ID", id)
	}
	if e.profiles[r] != nil {
		return e.profiles[r]
	}
	p := &profile{record: cmp.Or(r, &record{draft: e.Draft, group: "PERS", source: &source{}})}
	e.profiles[r] = p
	r = p.record
	kind := r.text("DEFAULT_PROPERTIES")
	builtIn, known := bodies[strings.ToUpper(kind)]
	if !known && kind != "" {
		r.fail("DEFAULT_PROPERTIES is `%.60s`, and must be Adult, Male, Female, Child, Elderly or one of the IMO_ groups", kind)
	}
	p.body = builtIn
	p.speed = uniformLaw(builtIn.speed[0], builtIn.speed[1])
	if !known || r.number("VELOCITY_DIST", -1) >= 0 {
		p.speed = readLaw(r, "VELOCITY_DIST", "VEL", usualSpeed)
	} else if r.has("VEL_MEAN") || r.has("VEL_LOW") || r.has("VEL_HIGH") {
		e.List(draft.Serious, "speeds that DEFAULT_PROPERTIES overrides, as in FDS+Evac, since there is no VELOCITY_DIST", "%s", r)
	}
	p.detection = readLaw(r, "DET_EVAC_DIST", "DET", usualDetection)
	p.reaction = readLaw(r, "PRE_EVAC_DIST", "PRE", usualReaction)
	return p
}

// meanPace returns the time that the deck's people take for a level metre, s.
func (e *evacuation) meanPace() float64 {
	if e.pace > 0 {
		return e.pace
	}
	people, counts := 0.0, map[*profile]float64{}
	var order []*profile
	for _, r := range e.all("EVAC") {
		p := e.profileOf(r)
		if _, seen := counts[p]; !seen {
			order = append(order, p)
		}
		counts[p] += float64(headCount(r))
		people += float64(headCount(r))
	}
	for k := 0; k < len(order) && people > 0 && e.spend(100_000); k++ {
		for _, speed := range order[k].speed.draws() {
			e.pace += counts[order[k]] / people * speed.weight / speedLimits.clamp(speed.value)
		}
	}
	e.pace = cmp.Or(e.pace, 1/usualSpeed.mean)
	return e.pace
}

// profileName writes a profile if that has not been done, and returns its name.
func (e *evacuation) profileName(p *profile) string {
	if p.name != "" {
		return p.name
	}
	r := p.record
	if len(e.Profiles) == maxDelays {
		r.fail("the deck is beyond the limit of %d kinds of people", maxDelays)
		return ""
	}
	p.name = cmp.Or(r.id(), "unnamed PERS")
	it := draft.Item{}.With("speed", p.speed.linear(1, 0, speedLimits)).And(e.radius(p)).With("delay", e.delay(r, p.detection, p.reaction))
	for _, slope := range []struct {
		key    string
		factor float64
	}{
		{"speed_up", cmp.Or(p.body.up, max(0, r.within("FAC_V0_UP", 0, -1, 10)), e.up)},
		{"speed_down", cmp.Or(p.body.down, max(0, r.within("FAC_V0_DOWN", 0, -1, 10)), e.down)},
		{"speed_ramp", e.ramp},
	} {
		if slope.factor > 0 {
			it = it.With(slope.key, p.speed.linear(slope.factor, 0, speedLimits))
		}
	}
	e.Profiles = append(e.Profiles, draft.Entry{Key: p.name, Text: draft.Format(it)})
	return p.name
}

// radius gives a round body the area of the ellipse that is as wide as the shoulders and as deep as the torso.
func (e *evacuation) radius(p *profile) draft.Item {
	const usualTorso = 0.30 // m
	r := p.record
	diameter, torso := uniformLaw(p.body.diameter[0], p.body.diameter[1]), p.body.torso
	if torso == 0 || r.number("DIAMETER_DIST", -1) >= 0 {
		diameter = readLaw(r, "DIAMETER_DIST", "DIA", law{high: 999})
		torso = r.within("D_TORSO_MEAN", usualTorso, 0.01, 2)
	}
	middle := diameter.quantile(0.5)
	if middle <= 0 {
		return nil
	}
	e.noteOnce("a body is a circle with the area of FDS+Evac's, which is wider than it is deep: 0.196 m in radius for the mean adult")
	return draft.Item{}.With("radius", diameter.linear(math.Sqrt(min(1, torso/middle))/2, 0, radiusLimits))
}

// delay returns the time to notice and to react together.
func (e *evacuation) delay(r *record, detection, reaction law) any {
	laws := [2]law{detection, reaction}
	if e.delays[laws] == nil && len(e.delays) == maxDelays {
		r.fail("the deck is beyond the limit of %d different distributions of delay", maxDelays)
		return 0.0
	}
	if e.delays[laws] == nil {
		e.delays[laws] = sum(detection, reaction, delayLimits)
	}
	return e.delays[laws]
}
