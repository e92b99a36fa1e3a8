// Package archive opens ZIP archives and folders for the importers, within limits.
package archive

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/textfile"
)

// Folder is the files of an archive or a folder, or of the only folder in it.
type Folder struct {
	files   fs.FS
	folder  string
	entries []fs.DirEntry
}

// Unzip opens an archive.
func Unzip(data []byte) (*Folder, error) {
	const mostMembers = 1000
	if bytes.Count(data, []byte("PK\x01\x02")) > mostMembers {
		return nil, fmt.Errorf("the archive is beyond the limit of %d files", mostMembers)
	}
	files, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("the archive cannot be read: %w", err)
	}
	return Open(files), nil
}

// Open lists a folder. What cannot be listed is missing, and is reported as that.
func Open(files fs.FS) *Folder {
	f := &Folder{files: files, folder: "."}
	if f.list(); len(f.entries) == 1 && f.entries[0].IsDir() {
		f.folder = f.entries[0].Name()
		f.list()
	}
	return f
}

func (f *Folder) list() {
	entries, _ := fs.ReadDir(f.files, f.folder)
	f.entries = slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return strings.HasPrefix(e.Name(), ".") || e.Name() == "__MACOSX" })
}

// Names returns those of the files with an extension, or of all if it is empty.
func (f *Folder) Names(extension string) (names []string) {
	for _, e := range f.entries {
		if extension == "" || strings.EqualFold(path.Ext(e.Name()), extension) {
			names = append(names, e.Name())
		}
	}
	return names
}

// Read returns one of the files.
func (f *Folder) Read(name string) ([]byte, error) {
	file, err := f.files.Open(path.Join(f.folder, name))
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err == nil && uint64(info.Size()) > textfile.MaxBytes { // an archive's reader holds a file to its stated size
		return nil, fmt.Errorf("%.60s is larger than the limit of %d MB", name, textfile.MaxBytes>>20)
	}
	return io.ReadAll(io.LimitReader(file, textfile.MaxBytes))
}
