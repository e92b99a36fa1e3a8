package output

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"os"

	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// vtkSeries writes the people as a ParaView collection: trajectories.pvd lists a file for each frame in vtk/.
type vtkSeries struct {
	folder *Folder
	file   *os.File
	index  *bufio.Writer
}

// polyData is one file of VTK's XML PolyData.
type polyData struct{ bytes.Buffer }

func (p *polyData) open(points int, cells string, count int) {
	fmt.Fprintf(&p.Buffer, `<?xml version="1.0"?>
<VTKFile type="PolyData" version="1.0" byte_order="LittleEndian" header_type="UInt32">
<PolyData><Piece NumberOfPoints="%d" NumberOf%s="%d">
`, points, cells, count)
}

// array writes a slice of int32 or float64 values.
func (p *polyData) array(name, kind string, components int, values any) {
	data, _ := binary.Append(binary.LittleEndian.AppendUint32(nil, uint32(binary.Size(values))), binary.LittleEndian, values) // of fixed size
	fmt.Fprintf(&p.Buffer, "<DataArray Name=%q type=%q NumberOfComponents=\"%d\" format=\"binary\">%s</DataArray>\n", name, kind, components, base64.StdEncoding.EncodeToString(data))
}

// finish writes the points, taken so many at a time as cells.
func (p *polyData) finish(points []float64, cells string, corners int) []byte {
	connectivity, offsets := make([]int32, len(points)/3), make([]int32, len(points)/3/corners)
	for i := range connectivity {
		connectivity[i], offsets[i/corners] = int32(i), int32(i+1)
	}
	p.WriteString("<Points>")
	p.array("points", "Float64", 3, points)
	p.WriteString("</Points><" + cells + ">")
	p.array("connectivity", "Int32", 1, connectivity)
	p.array("offsets", "Int32", 1, offsets)
	p.WriteString("</" + cells + "></Piece></PolyData></VTKFile>\n")
	return p.Bytes()
}

func newVTK(f *Folder, s *sim.Simulation) (stream, error) {
	var points []float64
	mesh := s.World().Mesh
	for _, level := range mesh.Levels {
		for _, t := range level.Triangles {
			for _, corner := range t.Corners {
				points = append(points, mesh.World(corner).X, mesh.World(corner).Y, level.HeightAt(corner))
			}
		}
	}
	var plan polyData
	plan.open(len(points)/3, "Polys", len(points)/9)
	if err := errors.Join(f.Write("plan.vtp", plan.finish(points, "Polys", 3)), f.Subfolder("vtk", "frame-*.vtp")); err != nil {
		return nil, err
	}
	file, err := f.Create("trajectories.pvd")
	if err != nil {
		return nil, err
	}
	v := &vtkSeries{f, file, bufio.NewWriter(file)}
	_, err = v.index.WriteString("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\"><Collection>\n")
	return v, err
}

func (v *vtkSeries) frame(s *sim.Simulation, frame int) error {
	var points, velocities, radii []float64
	var ids, groups []int32
	for seen := range s.Inside() {
		p, person := s.World().Mesh.World(seen.Position), &s.People()[seen.ID-1]
		points, velocities = append(points, p.X, p.Y, seen.Z), append(velocities, seen.Velocity.X, seen.Velocity.Y, 0)
		ids, groups, radii = append(ids, int32(seen.ID)), append(groups, int32(person.Group)), append(radii, person.Radius)
	}
	var people polyData
	people.open(len(ids), "Verts", len(ids))
	people.WriteString("<PointData>")
	people.array("id", "Int32", 1, ids)
	people.array("crowd", "Int32", 1, groups)
	people.array("radius", "Float64", 1, radii)
	people.array("velocity", "Float64", 3, velocities)
	people.WriteString("</PointData>")
	name := fmt.Sprintf("vtk/frame-%06d.vtp", frame)
	if err := os.WriteFile(v.folder.PathOf(name), people.finish(points, "Verts", 1), 0o666); err != nil {
		return err
	}
	_, err := fmt.Fprintf(v.index, "<DataSet timestep=\"%.1f\" file=%q/>\n", float64(frame)*scenario.FrameInterval, name)
	return err
}

func (v *vtkSeries) close() error {
	_, err := v.index.WriteString("</Collection></VTKFile>\n")
	return errors.Join(err, v.index.Flush(), v.file.Close())
}
