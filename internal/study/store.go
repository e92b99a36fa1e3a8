package study

import (
	"bufio"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/wayfield-sim/wayfield/internal/results/output"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// A study's folder relies only on what NFS guarantees: link and rename are atomic, and a closed file is whole.
// No two processes ever write to one file, and nothing is locked. A run gives the same row wherever it is made,
// so one that two processes both make does no harm.
const (
	identityFile   = "study.json"
	journalFolder  = "journal"
	scratchPrefix  = ".partial-"
	syncInterval   = 5 * time.Second // what a power cut can lose; a killed process loses nothing
	checksumLength = 9               // eight hexadecimal digits and a space
)

// entry is one line of a journal.
type entry struct {
	Combination int `json:"combination"`
	Run         int `json:"run"` // from 0
	Row
}

// place is where a run's line is, with the one figure needed to decide on more runs. The zero value is no run.
type place struct {
	offset     int64
	evacuation float64 // NaN unless it finished
	length     int32
	journal    int32
}

// Store is the runs of a study that are done. It keeps their rows on disk.
type Store struct {
	Path string

	mutex    sync.Mutex
	journals []string
	places   [][]place // by combination and run
	own      *os.File
	ownIndex int32
	written  int64
	synced   time.Time
}

// Started reports whether a folder holds runs of this plan. It refuses one that holds anything else.
func Started(path string, p *Plan) (bool, error) {
	wanted, err := p.identity()
	if err != nil {
		return false, err
	}
	refuse := func(why string) (bool, error) {
		return false, scenario.Problems{{File: path, Message: why + "; choose another folder with -o"}}
	}
	entries, err := os.ReadDir(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return refuse(fmt.Sprintf("cannot be used as the output folder (%v)", errors.Unwrap(err)))
	}
	var found identity
	data, err := os.ReadFile(filepath.Join(path, identityFile))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		if at := slices.IndexFunc(entries, func(e fs.DirEntry) bool {
			return !strings.HasPrefix(e.Name(), scratchPrefix) && !output.LeftByFileManager(e.Name())
		}); at >= 0 {
			return refuse(fmt.Sprintf("the output folder holds `%s`, and no study", entries[at].Name()))
		}
		return false, nil
	case err != nil || json.Unmarshal(data, &found) != nil || found.Inputs == "":
		return refuse(identityFile + " is not that of a study")
	case found.Program != wanted.Program || found.Build != wanted.Build:
		return refuse("the runs here were made by another build of the program (" + found.Program + ")")
	case found != wanted:
		return refuse("the study, a scenario or a file that one names has changed since the runs here were made")
	}
	return true, nil
}

// OpenStore claims a folder for a plan, if it is not its already, and reads the journals.
func OpenStore(path string, p *Plan, started bool) (*Store, error) {
	if !started {
		if err := claim(path, p); err != nil {
			return nil, err
		}
	}
	s := &Store{Path: path, places: make([][]place, p.Combinations())}
	if err := os.MkdirAll(filepath.Join(path, journalFolder), 0o777); err != nil {
		return nil, err
	}
	return s, s.Refresh()
}

// claim writes the identity whole or not at all. Of two processes one wins, and both then check what is there.
func claim(path string, p *Plan) error {
	wanted, err := p.identity()
	if err != nil {
		return err
	}
	data, _ := json.MarshalIndent(wanted, "", "  ") // of plain fields
	scratch, final := filepath.Join(path, scratchPrefix+rand.Text()), filepath.Join(path, identityFile)
	if err := errors.Join(os.MkdirAll(path, 0o777), os.WriteFile(scratch, append(data, '\n'), 0o666)); err != nil {
		return scenario.Problems{{File: path, Message: fmt.Sprintf("cannot write to the output folder (%v)", err)}}
	}
	if err := os.Link(scratch, final); err != nil {
		if _, absent := os.Stat(final); absent != nil { // a file system without links
			_ = os.Rename(scratch, final)
		}
	}
	_ = os.Remove(scratch)
	started, err := Started(path, p)
	if err == nil && !started {
		return fmt.Errorf("cannot create %s", final)
	}
	return err
}

// Refresh reads what all processes have finished.
func (s *Store) Refresh() error {
	names, err := os.ReadDir(filepath.Join(s.Path, journalFolder))
	for _, name := range names {
		path := filepath.Join(s.Path, journalFolder, name.Name())
		if !slices.Contains(s.journals, path) {
			s.journals = append(s.journals, path)
		}
		if s.own == nil || path != s.own.Name() {
			err = errors.Join(err, s.scan(int32(slices.Index(s.journals, path))))
		}
	}
	return err
}

// scan skips lines that were cut short or damaged: their runs are made again.
func (s *Store) scan(journal int32) error {
	file, err := os.Open(s.journals[journal])
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // it is only read
	for lines, offset := bufio.NewReader(file), int64(0); ; {
		line, err := lines.ReadBytes('\n')
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if e, ok := decodeEntry(line); ok && e.Combination < len(s.places) {
			s.note(e, place{offset: offset, length: int32(len(line)), journal: journal})
		}
		offset += int64(len(line))
	}
}

func checksum(data []byte) string { return fmt.Sprintf("%08x ", crc32.ChecksumIEEE(data)) }

func decodeEntry(line []byte) (e entry, ok bool) {
	ok = len(line) > checksumLength && string(line[:checksumLength]) == checksum(line[checksumLength:]) && json.Unmarshal(line[checksumLength:], &e) == nil
	return e, ok && e.Combination >= 0 && e.Run >= 0
}

func (s *Store) note(e entry, at place) {
	places := &s.places[e.Combination]
	if e.Run >= len(*places) {
		*places = append(*places, make([]place, e.Run+1-len(*places))...)
	}
	at.evacuation = orNaN(e.EvacuationTime)
	(*places)[e.Run] = at
}

// Has reports whether a run is done.
func (s *Store) Has(combination, run int) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return run < len(s.places[combination]) && s.places[combination][run].length > 0
}

// times returns the evacuation times of a combination's first runs, or nil unless all of them are done.
func (s *Store) times(combination, runs int) []float64 {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if runs > len(s.places[combination]) {
		return nil
	}
	times := make([]float64, runs)
	for run, at := range s.places[combination][:runs] {
		times[run] = at.evacuation
		if at.length == 0 {
			return nil
		}
	}
	return times
}

// add appends a run to this process's own journal.
func (s *Store) add(e entry) error {
	data, err := json.Marshal(e)
	if err != nil {
		return err
	}
	data = append(data, '\n')
	line := append([]byte(checksum(data)), data...)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.own == nil {
		path := filepath.Join(s.Path, journalFolder, strings.ToLower(rand.Text())+".txt")
		if s.own, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
			return err
		}
		s.ownIndex, s.journals, s.written, s.synced = int32(len(s.journals)), append(s.journals, path), 0, time.Now()
	}
	if _, err := s.own.Write(line); err != nil {
		return err
	}
	s.note(e, place{offset: s.written, length: int32(len(line)), journal: s.ownIndex})
	s.written += int64(len(line))
	if time.Since(s.synced) < syncInterval {
		return nil
	}
	s.synced = time.Now()
	return s.own.Sync()
}

// Close ends this process's journal, which makes it whole for other machines.
func (s *Store) Close() error {
	if s.own == nil {
		return nil
	}
	own := s.own
	s.own = nil
	return errors.Join(own.Sync(), own.Close())
}

// reader fetches rows, keeping a bounded number of journals open.
type reader struct {
	*Store
	open map[int32]*os.File
}

func (r *reader) row(combination, run int) (Row, error) {
	const mostOpen = 200
	at := r.places[combination][run]
	if r.open[at.journal] == nil {
		for other, file := range r.open {
			if len(r.open) >= mostOpen {
				_ = file.Close() // it was only read
				delete(r.open, other)
			}
		}
		file, err := os.Open(r.journals[at.journal])
		if err != nil {
			return Row{}, err
		}
		r.open[at.journal] = file
	}
	line := make([]byte, at.length)
	_, err := r.open[at.journal].ReadAt(line, at.offset)
	e, ok := decodeEntry(line)
	if !ok {
		return Row{}, errors.Join(fmt.Errorf("%s has changed while it was read", r.journals[at.journal]), err)
	}
	return e.Row, nil
}

func (r *reader) close() {
	for _, file := range r.open {
		_ = file.Close() // it was only read
	}
}
