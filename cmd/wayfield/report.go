package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/wayfield-sim/wayfield/internal/results/digest"
	"github.com/wayfield-sim/wayfield/internal/results/output"
	"github.com/wayfield-sim/wayfield/internal/results/picture"
	"github.com/wayfield-sim/wayfield/internal/results/places"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/internal/results/report"
	"github.com/wayfield-sim/wayfield/internal/results/tenability"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

func reportCommand() *cli.Command {
	return &cli.Command{
		Name: "report", Usage: "build the page of an output folder again, and draw its figures as files", ArgsUsage: "DIR", Action: rebuildReport,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "pictures", Usage: "also write the figures in these `FORMATS`: png, svg, gif"},
			&cli.Float64Flag{Name: "from", Usage: "start the GIF at `SECONDS`"},
			&cli.Float64Flag{Name: "to", Usage: "end the GIF at `SECONDS`", DefaultText: "the end"},
			&cli.Float64Flag{Name: "z", Usage: "show the floor at `HEIGHT` in the GIF", DefaultText: "the lowest"},
		},
	}
}

func rebuildReport(c *cli.Context) error {
	if c.NArg() != 1 {
		return inputError("`report` takes one output folder")
	}
	formats := strings.FieldsFunc(c.String("pictures"), func(r rune) bool { return r == ',' || r == ' ' })
	for _, format := range formats {
		if known := append(picture.Formats(), "gif"); !slices.Contains(known, format) {
			return inputError("--pictures: unknown format `%s`%s", format, scenario.Suggest(format, known))
		}
	}
	folder, err := output.OpenFolder(c.Args().First())
	if err != nil {
		return err
	}
	document, stored, err := readReport(folder)
	if err != nil {
		return err
	}
	if at := slices.Index(formats, "gif"); at >= 0 {
		formats = slices.DeleteFunc(formats, func(format string) bool { return format == "gif" })
		if err := writeFilm(c, folder, document); err != nil {
			return err
		}
	}
	if err := report.WritePage(folder, document, stored); err != nil {
		return err
	}
	fmt.Println(folder.PathOf(report.PageFile))
	if len(formats) > 0 {
		count, err := report.WritePictures(folder, document, formats)
		if err != nil {
			return err
		}
		fmt.Printf("%d pictures in %s\n", count, folder.Path)
	}
	return nil
}

func readReport(folder *output.Folder) (*recording.Document, []byte, error) {
	path := folder.PathOf(report.StoredFile)
	stored, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		if stored, err = recordAgain(folder); err == nil {
			err = folder.Write(report.StoredFile, stored)
		}
	}
	if err != nil {
		return nil, nil, err
	}
	document, err := recording.Decode(stored)
	if err != nil {
		return nil, nil, scenario.Problems{{File: path, Message: err.Error()}}
	}
	return document, stored, nil
}

// recordAgain repeats a run that was made with --no-report, and reports that if it comes out as it did. Otherwise it reports what the files hold.
func recordAgain(folder *output.Folder) ([]byte, error) {
	var then output.Summary
	if data, err := os.ReadFile(folder.PathOf("summary.json")); err != nil || json.Unmarshal(data, &then) != nil {
		return nil, scenario.Problems{{File: folder.Path, Message: "there is neither " + report.StoredFile + " nor a whole summary.json here; did the run end?"}}
	}
	sc, err := scenario.Load(filepath.Join(folder.Path, "scenario.yaml"))
	if err != nil {
		return nil, err
	}
	s, err := sim.New(sc, sim.Options{})
	if err != nil {
		return nil, err
	}
	defer s.Close()
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	recorder, ledger, bar := recording.NewRecorder(1), places.NewLedger(s, tenability.Of(s)), newProgress(s)
	err = s.Run(ctx, recorder.Observe, ledger.Observe, bar.observe, func(*sim.Simulation) error {
		if s.Time() > then.SimulatedTime-1e-4 {
			stop()
		}
		return nil
	})
	bar.clear()
	if err != nil {
		return nil, err
	}
	now := output.Summarise(s)
	now.Program, now.LostTime, now.PreMovement, now.Findings, now.Warnings = then.Program, then.LostTime, then.PreMovement, then.Findings, then.Warnings
	if reflect.DeepEqual(now, then) {
		return report.OfRun(s, report.Finish(s, recorder, digest.Finish(s, ledger))).Encode()
	}
	document, err := report.OfFiles(folder, then, s)
	if err != nil {
		return nil, err
	}
	warn("%s", document.Alerts[0])
	return document.Encode()
}

func writeFilm(c *cli.Context, folder *output.Folder, d *recording.Document) error {
	if len(d.Runs) == 0 {
		return inputError("%s holds no playback to make a GIF of", folder.Path)
	}
	film := picture.Film{From: c.Float64("from"), To: c.Float64("to")}
	for _, run := range d.Runs {
		if !c.IsSet("to") {
			film.To = max(film.To, run.Duration)
		}
	}
	if c.IsSet("z") {
		film.Level = slices.IndexFunc(d.Plan.Levels, func(level recording.Level) bool { return level.Z == c.Float64("z") })
	}
	switch {
	case film.Level < 0:
		return inputError("--z: there is no floor at z = %g", c.Float64("z"))
	case !(film.From >= 0 && film.From < film.To && film.To < 1e7):
		return inputError("--from must be 0 or more, and before --to")
	}
	data, err := picture.GIF(d.Plan, d.Runs, film)
	if err != nil {
		return err
	}
	fmt.Println(folder.PathOf("animation.gif"))
	return folder.Write("animation.gif", data)
}
