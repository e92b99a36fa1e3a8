package editor

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/wayfield-sim/wayfield/internal/format/textfile"
)

// file is the scenario on disk.
type file struct {
	path string
	data []byte // as it was last read or written; nil while there is no file
	text string // the same, decoded
}

var errChanged = errors.New("the file has changed on disk, so nothing was saved")

// onDisk returns nil if there is no file.
func (f *file) onDisk() ([]byte, error) {
	data, err := textfile.Bytes(f.path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return data, err
}

// hasChanged reports whether saving would replace something that has not been read.
func (f *file) hasChanged() bool {
	data, err := f.onDisk()
	return err != nil || data != nil && (f.data == nil || !bytes.Equal(data, f.data))
}

func (f *file) read() error {
	data, err := f.onDisk()
	if err != nil {
		return err
	}
	text, err := textfile.Decode(data, "")
	if err == nil {
		f.data, f.text = data, text.Body
	}
	return err
}

// save writes the text whole or not at all. It keeps the file's form and permissions, and any symbolic link to it.
func (f *file) save(text string) error {
	if f.hasChanged() {
		return errChanged
	}
	target, mode := f.path, fs.FileMode(0o644)
	info, absent := os.Stat(target)
	if absent == nil {
		if text == f.text {
			return nil
		}
		if mode = info.Mode().Perm(); mode&0o200 == 0 {
			return errors.New("the file is read-only")
		}
		if linked, err := filepath.EvalSymlinks(target); err == nil {
			target = linked
		}
	}
	data := textfile.Rewrite(f.data, text)
	scratch, err := os.CreateTemp(filepath.Dir(target), ".wayfield-*")
	if err != nil {
		return fmt.Errorf("cannot write beside the file: %w", errors.Unwrap(err))
	}
	defer func() { _ = os.Remove(scratch.Name()) }() // it is gone if all went well
	_, err = scratch.Write(data)
	if err = errors.Join(err, scratch.Sync(), scratch.Close(), os.Chmod(scratch.Name(), mode)); err != nil {
		return err
	}
	if f.hasChanged() { // writing took a moment
		return errChanged
	}
	if err := os.Rename(scratch.Name(), target); err != nil {
		return err
	}
	f.data, f.text = data, text
	return nil
}
