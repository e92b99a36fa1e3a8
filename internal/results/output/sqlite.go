package output

import (
	"database/sql"
	"errors"
	"fmt"
	"hash/fnv"
	"net/url"
	"path/filepath"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	_ "modernc.org/sqlite" // the driver

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// schema is version 2 of JuPedSim's trajectory database, the only one that both it and PedPy read in full.
const schema = `
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
CREATE TABLE trajectory_data (frame INTEGER NOT NULL, id INTEGER NOT NULL, pos_x REAL NOT NULL, pos_y REAL NOT NULL, ori_x REAL NOT NULL, ori_y REAL NOT NULL);
CREATE TABLE metadata (key TEXT NOT NULL UNIQUE PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE geometry (hash INTEGER NOT NULL, wkt TEXT NOT NULL);
CREATE TABLE frame_data (frame INTEGER NOT NULL, geometry_hash INTEGER NOT NULL);
CREATE INDEX frame_id_idx ON trajectory_data (frame, id);
CREATE UNIQUE INDEX geometry_hash ON geometry (hash);
BEGIN;`

const columnsPerRow, rowsPerInsert = 6, 8

type database struct {
	db     *sql.DB
	path   string
	insert *sql.Stmt // of rowsPerInsert rows
	hash   int64
	parts  int // of the floor
	values []any
}

func insertRows(count int) string {
	return "INSERT INTO trajectory_data VALUES (?, ?, ?, ?, ?, ?)" + strings.Repeat(", (?, ?, ?, ?, ?, ?)", count-1)
}

func newDatabase(f *Folder, s *sim.Simulation) (stream, error) {
	file, err := f.Create("trajectories.sqlite")
	if err != nil {
		return nil, err
	}
	path, err := filepath.Abs(file.Name())
	if err = errors.Join(err, file.Close()); err != nil {
		return nil, err
	}
	d := &database{path: file.Name()}
	if d.db, err = sql.Open("sqlite", (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()); err != nil {
		return nil, d.failure(err)
	}
	d.db.SetMaxOpenConns(1) // the transaction belongs to one connection
	if err := d.start(s.World()); err != nil {
		return nil, errors.Join(d.failure(err), d.db.Close())
	}
	return d, nil
}

func (d *database) failure(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("write %s: %w", d.path, err)
}

func (d *database) start(w *crowd.World) error {
	floor, err := outline(w)
	if err != nil {
		return err
	}
	d.parts = len(floor.Dump())
	if _, err := d.db.Exec(schema); err != nil {
		return err
	}
	digest, wkt := fnv.New64a(), floor.AsText()
	_, _ = digest.Write([]byte(wkt)) // never fails
	d.hash = int64(digest.Sum64() >> 1)
	low, high, _ := floor.Envelope().MinMaxXYs()
	text := func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
	if _, err := d.db.Exec("INSERT INTO geometry VALUES (?, ?)", d.hash, wkt); err != nil {
		return err
	}
	if _, err := d.db.Exec("INSERT INTO metadata VALUES ('version', '2'), ('fps', '10'), ('xmin', ?), ('xmax', ?), ('ymin', ?), ('ymax', ?)",
		text(low.X), text(high.X), text(low.Y), text(high.Y)); err != nil {
		return err
	}
	d.insert, err = d.db.Prepare(insertRows(rowsPerInsert))
	return err
}

func (d *database) warnings() []string {
	if d.parts < 2 {
		return nil
	}
	return []string{fmt.Sprintf("the floor in trajectories.sqlite is in %d parts that no door joins, and PedPy refuses such a walkable area; "+
		"its trajectories still load, so give PedPy one part as a polygon", d.parts)}
}

func (d *database) frame(s *sim.Simulation, frame int) error {
	for person := range s.Inside() {
		p, facing := s.World().Mesh.World(person.Position), plane.Unit(person.Velocity)
		if plane.Length(person.Velocity) < 0.05 {
			facing = plane.Unit(person.Heading)
		}
		if facing == (r2.Vec{}) {
			facing.X = 1
		}
		d.values = append(d.values, frame, person.ID, p.X, p.Y, facing.X, facing.Y)
		if len(d.values) == columnsPerRow*rowsPerInsert {
			if _, err := d.insert.Exec(d.values...); err != nil {
				return d.failure(err)
			}
			d.values = d.values[:0]
		}
	}
	_, err := d.db.Exec("INSERT INTO frame_data VALUES (?, ?)", frame, d.hash)
	return d.failure(err)
}

func (d *database) close() (err error) {
	if len(d.values) > 0 {
		_, err = d.db.Exec(insertRows(len(d.values)/columnsPerRow), d.values...)
	}
	if err == nil {
		_, err = d.db.Exec("COMMIT")
	}
	return d.failure(errors.Join(err, d.insert.Close(), d.db.Close()))
}
