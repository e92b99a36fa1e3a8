// Package editor serves a page on which a scenario is drawn, changed and run.
//
// The text of the file is the only state. The page asks for changes to it by path, and is sent what the new text holds.
package editor

import (
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"sync"

	"github.com/wayfield-sim/wayfield/internal/editor/patch"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Document is a scenario that is being edited.
type Document struct {
	mutex      sync.Mutex
	file       file
	text       string
	opened     string // the first text; a new file is of no worth while it is still that
	version    int    // counts the changes
	undo, redo []string
	named      []string // the other files that may be read
	results    []result // of the last run, and of the last one of another text
}

// Open starts on a scenario file.
func Open(path string) (*Document, error) {
	d := &Document{file: file{path: path}}
	if err := d.file.read(); err != nil {
		return nil, err
	}
	d.text, d.opened, d.named = d.file.text, d.file.text, scenario.NamedFiles(path, d.file.text)
	return d, nil
}

// New starts on a text that is yet to be saved under a path.
func New(path, text string) *Document {
	return &Document{file: file{path: path}, text: text, opened: text, named: scenario.NamedFiles(path, text)}
}

// Unsaved reports whether any work would be lost.
func (d *Document) Unsaved() bool {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return d.text != d.file.text && (d.file.data != nil || d.text != d.opened)
}

// current returns the text and its version.
func (d *Document) current() (string, int) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return d.text, d.version
}

// state is what the page is told.
type state struct {
	Version int                `json:"version"`
	File    string             `json:"file"`
	Text    string             `json:"text"`
	Saved   bool               `json:"saved"`
	CanUndo bool               `json:"canUndo"`
	CanRedo bool               `json:"canRedo"`
	Tree    json.RawMessage    `json:"tree"` // null if the text cannot be parsed
	Things  []scenario.Written `json:"things"`
	Results []result           `json:"results"`
}

func (d *Document) state() state {
	s := state{
		Version: d.version, File: filepath.Base(d.file.path), Text: d.text, Saved: d.file.data != nil && d.text == d.file.text,
		CanUndo: len(d.undo) > 0, CanRedo: len(d.redo) > 0, Results: d.shownResults(),
	}
	var err error
	if s.Things, err = scenario.Read(d.file.path, d.text); err == nil { // otherwise the check gives the reason
		s.Tree, _ = patch.Tree(d.file.path, d.text)
	}
	return s
}

// request is one step of the user's. All but Do and Version depend on the step.
type request struct {
	Do      string         `json:"do"`
	Version int            `json:"version"` // that the page shows
	Changes []patch.Change `json:"changes"`
	Text    string         `json:"text"`
}

var (
	errStale   = errors.New("the plan has been changed in another window, and is shown as it now is")
	errOutside = errors.New("the editor reads only the files that the scenario on disk names")
)

// do returns the state also if the step fails.
func (d *Document) do(r request) (state, error) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	var err error
	switch {
	case r.Do == "show":
	case r.Version != d.version:
		err = errStale
	case r.Do == "change":
		err = d.change(r.Changes)
	case r.Do == "text":
		err = d.take(r.Text)
	case r.Do == "undo":
		d.step(&d.undo, &d.redo)
	case r.Do == "redo":
		d.step(&d.redo, &d.undo)
	case r.Do == "save":
		err = d.file.save(d.text)
	case r.Do == "load":
		err = d.load()
	default:
		err = fmt.Errorf("unknown step `%.20s`", r.Do)
	}
	return d.state(), err
}

func (d *Document) change(changes []patch.Change) error {
	if _, err := scenario.Read(d.file.path, d.text); err != nil { // it also bounds what the aliases stand for
		return fmt.Errorf("mend the text first: %w", err)
	}
	text, err := patch.Apply(d.file.path, d.text, changes)
	if err != nil {
		return err
	}
	return d.take(text)
}

// take makes a text the current one, as a step that can be undone.
func (d *Document) take(text string) error {
	const mostKept = 256 << 20 // bytes of earlier texts
	for _, name := range scenario.NamedFiles(d.file.path, text) {
		if !slices.Contains(d.named, name) {
			return fmt.Errorf("%w; write `%.80s` into it with a text editor", errOutside, name)
		}
	}
	if text == d.text {
		return nil
	}
	d.undo, d.redo, d.text = append(d.undo, d.text), nil, text
	d.undo = slices.Delete(d.undo, 0, max(0, len(d.undo)-max(10, mostKept/(len(text)+1))))
	d.version++
	return nil
}

func (d *Document) step(from, to *[]string) {
	if last := len(*from) - 1; last >= 0 {
		*to, d.text, *from = append(*to, d.text), (*from)[last], (*from)[:last]
		d.version++
	}
}

// load takes what is on disk. Undo brings back what was being edited.
func (d *Document) load() error {
	if err := d.file.read(); err != nil || d.file.data == nil {
		return err
	}
	d.named = append(d.named, scenario.NamedFiles(d.file.path, d.file.text)...)
	return d.take(d.file.text)
}
