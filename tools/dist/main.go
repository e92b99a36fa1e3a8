// Command dist builds the release archives into the folder dist. Run it from the root of the repository.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/wayfield-sim/wayfield/internal/base/build"
)

func main() {
	var sums bytes.Buffer
	if err := os.MkdirAll("dist", 0o777); err != nil {
		log.Fatal(err)
	}
	for _, system := range []string{"linux", "darwin", "windows"} {
		for _, processor := range []string{"amd64", "arm64"} {
			name, data, err := release(system, processor)
			if err == nil {
				err = os.WriteFile(filepath.Join("dist", name), data, 0o666)
			}
			if err != nil {
				log.Fatalf("%s/%s: %v", system, processor, err)
			}
			fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(data), name)
			fmt.Println(filepath.Join("dist", name))
		}
	}
	if err := os.WriteFile(filepath.Join("dist", "SHA256SUMS"), sums.Bytes(), 0o666); err != nil {
		log.Fatal(err)
	}
}

// release returns an archive of one folder, with the program, its manual and its licence.
func release(system, processor string) (name string, data []byte, err error) {
	stage, err := os.MkdirTemp("", "wayfield-dist")
	if err != nil {
		return "", nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(stage)) }()
	name = fmt.Sprintf("wayfield-%s-%s-%s", build.Version, system, processor)
	folder := filepath.Join(stage, name)
	if err := os.CopyFS(filepath.Join(folder, "docs"), os.DirFS("docs")); err != nil {
		return "", nil, err
	}
	for _, file := range []string{"README.md", "LICENSE"} {
		text, err := os.ReadFile(file)
		if err := errors.Join(err, os.WriteFile(filepath.Join(folder, file), text, 0o666)); err != nil {
			return "", nil, err
		}
	}
	compile := exec.Command("go", "build", "-trimpath", "-ldflags=-s -w", "-o", folder+string(filepath.Separator), "./cmd/wayfield")
	compile.Env, compile.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor), os.Stderr
	if err := compile.Run(); err != nil {
		return "", nil, err
	}
	return pack(name, os.DirFS(stage), system == "windows")
}

func pack(name string, files fs.FS, asZip bool) (string, []byte, error) {
	var out bytes.Buffer
	if asZip {
		archive := zip.NewWriter(&out)
		err := errors.Join(archive.AddFS(files), archive.Close())
		return name + ".zip", out.Bytes(), err
	}
	packed := gzip.NewWriter(&out)
	archive := tar.NewWriter(packed)
	err := errors.Join(archive.AddFS(files), archive.Close(), packed.Close())
	return name + ".tar.gz", out.Bytes(), err
}
