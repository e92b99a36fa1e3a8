package gis

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
)

// WGS 84.
const equatorRadius, flattening = 6378137, 1 / 298.257223563

// projection lays longitude and latitude on the plane that touches the ellipsoid at a centre, with x to the east.
func projection(d *draft.Draft, centre r2.Vec) func(r2.Vec) r2.Vec {
	centre = r2.Vec{X: math.Round(centre.X*1e5) / 1e5, Y: math.Round(centre.Y*1e5) / 1e5}
	d.Note("longitude and latitude are projected to metres east and north of %g°, %g°", centre.X, centre.Y)
	inSpace := func(p r2.Vec) r3.Vec {
		const eccentricitySquared = flattening * (2 - flattening)
		sinLon, cosLon := math.Sincos((p.X - centre.X) * math.Pi / 180)
		sinLat, cosLat := math.Sincos(p.Y * math.Pi / 180)
		normal := equatorRadius / math.Sqrt(1-eccentricitySquared*sinLat*sinLat)
		return r3.Vec{X: normal * cosLat * cosLon, Y: normal * cosLat * sinLon, Z: normal * (1 - eccentricitySquared) * sinLat}
	}
	sin, cos := math.Sincos(centre.Y * math.Pi / 180)
	origin := inSpace(centre)
	return func(p r2.Vec) r2.Vec {
		way := r3.Sub(inSpace(p), origin)
		return r2.Vec{X: way.Y, Y: cos*way.Z - sin*way.X}
	}
}

func fromMercator(p r2.Vec) r2.Vec {
	return r2.Scale(180/math.Pi, r2.Vec{X: p.X / equatorRadius, Y: math.Atan(math.Sinh(p.Y / equatorRadius))})
}
