// Package textfile reads users' text files and tables in the forms that editors and spreadsheets save them in.
package textfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"golang.org/x/text/transform"
)

// MaxBytes is far above any real plan, and stops a wrong path from filling the memory.
const MaxBytes = 128 << 20

var errTooLarge = fmt.Errorf("the file is larger than the limit of %d MB", MaxBytes>>20)

// Read returns a file as Decode gives it. Errors leave out the path, which the caller knows.
func Read(path string) (Text, error) {
	data, err := Bytes(path)
	if err != nil {
		return Text{}, err
	}
	return Decode(data, "")
}

// Bytes returns a file that is within MaxBytes.
func Bytes(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, withoutPath(err)
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err == nil && info.Size() > MaxBytes {
		return nil, errTooLarge
	}
	data, err := io.ReadAll(io.LimitReader(file, MaxBytes+1))
	if len(data) > MaxBytes {
		return nil, errTooLarge
	}
	return data, withoutPath(err)
}

func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

// Lines calls visit with each line of a file of numbers, of any size. It takes the line ends and Unicode forms that Decode does.
func Lines(path string, visit func(number int, line string) error) error {
	const longestLine = 16 << 20
	file, err := os.Open(path)
	if err != nil {
		return withoutPath(err)
	}
	defer func() { _ = file.Close() }()
	in := bufio.NewReader(file)
	start, _ := in.Peek(4) // a failure shows again on reading
	lines, number := bufio.NewScanner(transform.NewReader(in, unicodeForm(start))), 0
	lines.Buffer(nil, longestLine)
	for lines.Scan() {
		for line := range strings.SplitSeq(strings.TrimRight(lines.Text(), "\r"+endOfFile), "\r") {
			number++
			if strings.IndexByte(line, 0) >= 0 {
				return errNotText
			}
			if err := visit(number, line); err != nil {
				return err
			}
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("a line is longer than the limit of %d MB", longestLine>>20)
	}
	return withoutPath(lines.Err())
}
