package scenario

import (
	_ "embed"
	"maps"
	"reflect"
	"slices"
	"sync"
)

//go:embed populations.yaml
var populationsText string

// populations returns the built-in profiles. A test holds the file to having no faults.
var populations = sync.OnceValue(func() (profiles map[string]Profile) {
	if root, err := parseTree("populations.yaml", populationsText, true); err == nil {
		(&decoder{}).value(root, reflect.ValueOf(&profiles).Elem(), field{})
	}
	return profiles
})

// defaultProfile has Weidmann's free walking speeds.
func defaultProfile() Profile {
	slowest, fastest := 0.5, 2.2
	return Profile{
		Speed:  &Distribution{Normal: []float64{1.34, 0.26}, Min: &slowest, Max: &fastest},
		Radius: Constant(0.2),
		Delay:  Constant(0),
	}
}

// profile checks what a group's profile refers to and, unless it is a mix, writes it out in the group.
func (r *resolver) profile(g *Group) {
	before := len(r.problems)
	r.mixed = 0
	if g.ProfileName != "" {
		r.useProfile(g, g.ProfileName, nil)
	}
	r.checkProfile(g, g.Profile, nil)
	if len(r.problems) == before && g.Mix == nil && r.Profiles[g.ProfileName].Mix == nil {
		g.Profile = r.Kinds(g)[0].Profile
	}
}

// useProfile copies a built-in profile into the scenario, where an audit can see it. Within lists the mixes that led here.
func (r *resolver) useProfile(g *Group, name string, within []string) {
	const mostMixed = 1000
	p, known := r.Profiles[name]
	if !known {
		if p, known = populations()[name]; known {
			if r.Profiles == nil {
				r.Profiles = map[string]Profile{}
			}
			r.Profiles[name] = p
		}
	}
	switch r.mixed++; {
	case !known:
		names := slices.Concat(slices.Sorted(maps.Keys(r.Profiles)), slices.Sorted(maps.Keys(populations())))
		r.problems.Add(g.Origin, "profile", "unknown profile `%s`%s", name, Suggest(name, names))
	case slices.Contains(within, name):
		r.problems.Add(g.Origin, "profile", "profile `%s` is a mix of itself", name)
	case r.mixed > mostMixed:
		r.problems.Add(g.Origin, "profile", "`%s` mixes more than %d profiles", g.Name, mostMixed)
	default:
		r.checkProfile(g, p, append(slices.Clone(within), name))
	}
}

func (r *resolver) checkProfile(g *Group, p Profile, within []string) {
	if p.Vehicle != nil {
		r.useVehicle(g, *p.Vehicle)
	}
	var familiar, weight float64
	for _, exit := range slices.Sorted(maps.Keys(p.Familiar)) {
		r.known(g.Origin, "familiar", exit, "exit")
		familiar += p.Familiar[exit]
	}
	if familiar > 1+1e-9 {
		r.problems.Add(g.Origin, "familiar", "the shares in `familiar` of `%s` add up to %.4g, which is more than 1", g.Name, familiar)
	}
	for _, name := range slices.Sorted(maps.Keys(p.Mix)) {
		r.useProfile(g, name, within)
		weight += p.Mix[name]
	}
	if p.Mix != nil && weight == 0 {
		r.problems.Add(g.Origin, "mix", "a `mix` of `%s` has no weight above 0", g.Name)
	}
}

// ownConstants completes the constants of each profile from the settings.
func (r *resolver) ownConstants() {
	profiles := slices.Collect(maps.Values(r.Profiles))
	for _, g := range r.Groups() {
		profiles = append(profiles, g.Profile)
	}
	for _, p := range profiles {
		if p.DoorChoice != nil {
			complete(&p.DoorChoice.DoorChoice, p.DoorChoice.Origin, r.Settings.DoorChoice)
		}
		if p.Steering != nil {
			complete(&p.Steering.Steering, p.Steering.Origin, r.Settings.Steering)
		}
	}
}

// complete takes from usual what the file does not give for own.
func complete[T any](own *T, written Origin, usual T) {
	for _, f := range fieldsOf(reflect.TypeFor[T]()) {
		if written.node.get(f.key) == nil {
			reflect.ValueOf(own).Elem().FieldByIndex(f.index).Set(reflect.ValueOf(usual).FieldByIndex(f.index))
		}
	}
}
