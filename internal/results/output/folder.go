// Package output writes the files of a run.
package output

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// markerName is the file that shows a folder to be ours, and lists what we wrote into it.
const markerName = ".wayfield"

// LeftByFileManager reports whether a file says nothing about who owns a folder.
func LeftByFileManager(name string) bool {
	return slices.Contains([]string{".DS_Store", "Thumbs.db", "desktop.ini"}, name)
}

// marker gives for each file the SHA-256 of its content, or "" for one that is not checked for edits.
type marker struct {
	Files   map[string]string `json:"files"`
	Folders map[string]string `json:"folders,omitempty"` // for each, the pattern of the files in it
}

// Folder is a directory that holds only what Wayfield wrote.
type Folder struct {
	Path   string
	marker marker
}

func refusal(path, format string, args ...any) error {
	return scenario.Problems{{File: path, Message: fmt.Sprintf(format, args...) + "; choose another folder with -o"}}
}

// Inspect returns the files of earlier results that NewFolder would remove, or its reason to refuse.
func Inspect(path string, inputs ...string) ([]fs.DirEntry, error) {
	entries, err := os.ReadDir(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, refusal(path, "cannot be used as the output folder (%v)", errors.Unwrap(err))
	}
	var old marker
	if data, err := os.ReadFile(filepath.Join(path, markerName)); err == nil {
		_ = json.Unmarshal(data, &old) // a damaged marker vouches for nothing
	}
	entries = slices.DeleteFunc(entries, func(e fs.DirEntry) bool {
		return LeftByFileManager(e.Name()) || e.Name() == markerName && old.Files != nil
	})
	for _, entry := range entries {
		file := filepath.Join(path, entry.Name())
		switch digest, ours := old.Files[entry.Name()]; {
		case entry.IsDir() && holdsOnly(file, old.Folders[entry.Name()]):
		case !ours || !entry.Type().IsRegular():
			return nil, refusal(path, "the output folder holds `%s`, which Wayfield did not write", entry.Name())
		case slices.ContainsFunc(inputs, func(input string) bool { return sameFile(input, file) }):
			return nil, refusal(path, "the output folder holds the input `%s`, which would be replaced", entry.Name())
		case digest != "" && digest != digestOfFile(file):
			return nil, refusal(path, "`%s` in the output folder has been edited, and would be replaced", entry.Name())
		}
	}
	return entries, nil
}

// NewFolder creates a folder, or empties one that holds earlier results and nothing else.
// It refuses any other, and one that holds an input file, with a scenario.Problems error.
func NewFolder(path string, inputs ...string) (*Folder, error) {
	entries, err := Inspect(path, inputs...)
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(path, 0o777); err != nil {
		return nil, refusal(path, "cannot create the output folder (%v)", errors.Unwrap(err))
	}
	for _, entry := range entries {
		if err := os.RemoveAll(filepath.Join(path, entry.Name())); err != nil {
			return nil, err
		}
	}
	f := &Folder{Path: path, marker: marker{Files: map[string]string{}}}
	if err := f.saveMarker(); err != nil {
		return nil, refusal(path, "cannot write to the output folder (%v)", errors.Unwrap(err))
	}
	return f, nil
}

// OpenFolder returns a folder of earlier results, to add to it.
func OpenFolder(path string) (*Folder, error) {
	f := &Folder{Path: path}
	if data, err := os.ReadFile(f.PathOf(markerName)); err == nil && json.Unmarshal(data, &f.marker) == nil && f.marker.Files != nil {
		return f, nil
	}
	// Copying with a wildcard leaves the marker behind.
	entries, _ := os.ReadDir(path)
	if !slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == "report.data" || e.Name() == "scenario.yaml" }) {
		return nil, scenario.Problems{{File: path, Message: "this is not an output folder of Wayfield"}}
	}
	f.marker = marker{Files: map[string]string{}}
	return f, nil
}

func holdsOnly(folder, pattern string) bool {
	entries, err := os.ReadDir(folder)
	return err == nil && pattern != "" && !slices.ContainsFunc(entries, func(e fs.DirEntry) bool {
		matches, _ := filepath.Match(pattern, e.Name())
		return !matches || !e.Type().IsRegular()
	})
}

// PathOf returns the path of a file in the folder.
func (f *Folder) PathOf(name string) string { return filepath.Join(f.Path, name) }

// Subfolder creates a folder for many files whose names match a pattern.
func (f *Folder) Subfolder(name, pattern string) error {
	if f.marker.Folders == nil {
		f.marker.Folders = map[string]string{}
	}
	f.marker.Folders[name] = pattern
	return errors.Join(f.saveMarker(), os.MkdirAll(f.PathOf(name), 0o777))
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

func digestOf(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

func digestOfFile(path string) string {
	data, _ := os.ReadFile(path) // an unreadable file counts as edited
	return digestOf(data)
}

func (f *Folder) saveMarker() error {
	data, err := json.Marshal(f.marker)
	if err != nil {
		return err
	}
	return os.WriteFile(f.PathOf(markerName), append(data, '\n'), 0o666)
}

// Create starts a file. The marker lists it first, so that the folder is known as ours even after a crash.
func (f *Folder) Create(name string) (*os.File, error) {
	f.marker.Files[name] = ""
	if err := f.saveMarker(); err != nil {
		return nil, err
	}
	return os.Create(f.PathOf(name))
}

// Write writes a whole file, or leaves none.
func (f *Folder) Write(name string, data []byte) error {
	file, err := f.Create(name)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Close()); err != nil {
		_ = os.Remove(file.Name()) // the first failure is the one to report
	}
	return err
}

// WriteEditable writes a file that users may well change, and which a later run must then not replace.
func (f *Folder) WriteEditable(name string, data []byte) error {
	if err := f.Write(name, data); err != nil {
		return err
	}
	f.marker.Files[name] = digestOf(data)
	return f.saveMarker()
}

// WriteJSON writes a value as an indented file.
func (f *Folder) WriteJSON(name string, value any) error {
	data, err := json.MarshalIndent(value, "", "  ")
	if err != nil {
		return err
	}
	return f.Write(name, append(data, '\n'))
}
