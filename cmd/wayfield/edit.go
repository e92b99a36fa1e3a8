package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/pkg/browser"
	"github.com/urfave/cli/v2"

	"github.com/wayfield-sim/wayfield/internal/editor"
	"github.com/wayfield-sim/wayfield/internal/model/flow"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/examples"
)

func editCommand() *cli.Command {
	return &cli.Command{
		Name: "edit", Usage: "draw, change and try a plan in the browser", ArgsUsage: "FILE", Action: edit,
		Description: "FILE is a scenario, a file that can be imported, an example or a new name.",
		Flags: append([]cli.Flag{
			&cli.IntFlag{Name: "port", Usage: "listen on port `N` of this machine", DefaultText: "any that is free"},
			&cli.BoolFlag{Name: "no-browser", Usage: "only print the address", DisableDefaultText: true},
		}, drawingFlags()...),
	}
}

// freeName returns a name for a scenario that no file has yet.
func freeName(stem string) string {
	name := stem + ".yaml"
	for k := 2; exists(name); k++ {
		name = fmt.Sprintf("%s-%d.yaml", stem, k)
	}
	return name
}

// openDocument also returns where it will be saved. What is imported is never written to.
func openDocument(c *cli.Context) (*editor.Document, string, error) {
	if c.NArg() != 1 {
		return nil, "", inputError("`edit` takes one file: a scenario, something to import, an example or a new name")
	}
	name := c.Args().First()
	extension := strings.ToLower(filepath.Ext(name))
	_, isExample := examples.Text(name)
	if _, err := os.Stat(name); errors.Is(err, fs.ErrNotExist) && extension == "" && exists(name+".yaml") {
		document, err := editor.Open(name + ".yaml")
		return document, name + ".yaml", err
	} else if errors.Is(err, fs.ErrNotExist) && !isExample && slices.Contains([]string{"", ".yaml", ".yml", ".json"}, extension) {
		return newDocument(name, extension)
	}
	source, err := readScenario(c)
	if err != nil {
		return nil, "", err
	}
	printNotes(source.Notes)
	if info, _ := os.Stat(name); source.Imported || info == nil || info.IsDir() { // the last two are examples
		path := freeName(strings.TrimSuffix(filepath.Clean(name), filepath.Ext(filepath.Clean(name))))
		return editor.New(path, source.Text), path, nil
	}
	document, err := editor.Open(name)
	return document, name, err
}

func newDocument(path, extension string) (*editor.Document, string, error) {
	if !exists(filepath.Dir(path)) {
		return nil, "", inputError("there is no folder %s to save the plan in", filepath.Dir(path))
	}
	text := fmt.Sprintf("version: %d\nname: %s\n", scenario.FormatVersion, flow.Text(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))))
	switch extension {
	case "":
		path += ".yaml"
	case ".json":
		text = fmt.Sprintf("{\n  \"version\": %d\n}\n", scenario.FormatVersion)
	}
	return editor.New(path, text), path, nil
}

func edit(c *cli.Context) error {
	if port := c.Int("port"); port < 0 || port > 65535 {
		return inputError("--port must lie between 1 and 65535")
	}
	document, path, err := openDocument(c)
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	server, err := editor.Listen(ctx, document, schemas()["scenario"], c.Int("port"))
	if err != nil {
		return inputError("cannot listen on port %d (%v); leave out --port to take a free one", c.Int("port"), errors.Unwrap(err))
	}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	fmt.Printf("%s\nSave writes %s. Ctrl-C stops the editor.\n", server.Address(), printable(path))
	go func() {
		if <-signals == os.Interrupt && document.Unsaved() {
			warn("there are changes that are not saved; save them on the page, or press Ctrl-C again to drop them")
			<-signals
		}
		stop()
	}()
	if !c.Bool("no-browser") {
		go func() {
			browser.Stdout, browser.Stderr = io.Discard, io.Discard
			if browser.OpenURL(server.Address()) != nil {
				warn("no browser could be started; open the address above")
			}
		}()
	}
	return server.Serve(ctx)
}
