// Package textfile reads users' text files in the encodings that editors save them in.
package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxBytes is far above any real plan, and stops a wrong path from filling the memory.
const maxBytes = 64 << 20

// Read returns the file's text as Decode gives it. Errors leave out the path, which the caller knows.
func Read(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", withoutPath(err)
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, maxBytes+1))
	if err != nil {
		return "", withoutPath(err)
	}
	if len(data) > maxBytes {
		return "", fmt.Errorf("the file is larger than the limit of %d MB", maxBytes>>20)
	}
	return Decode(data)
}

func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

// decoderFor tells the encoding from the first two bytes of a text.
func decoderFor(start []byte) transform.Transformer {
	var unmarked transform.Transformer = transform.Nop
	switch {
	case len(start) >= 2 && start[0] != 0 && start[1] == 0:
		unmarked = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder()
	case len(start) >= 2 && start[0] == 0 && start[1] != 0:
		unmarked = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
	}
	return unicode.BOMOverride(unmarked)
}

// Lines calls visit with each line of a file of any size, in the encodings and with the line ends that Decode takes.
func Lines(path string, visit func(number int, line string) error) error {
	file, err := os.Open(path)
	if err != nil {
		return withoutPath(err)
	}
	defer func() { _ = file.Close() }()
	in := bufio.NewReader(file)
	start, _ := in.Peek(2) // a failure shows again on reading
	lines, number := bufio.NewScanner(transform.NewReader(in, decoderFor(start))), 0
	for lines.Buffer(nil, maxBytes); lines.Scan(); {
		for line := range strings.SplitSeq(lines.Text(), "\r") {
			if number++; strings.IndexByte(line, 0) >= 0 {
				return errNotText
			}
			if err := visit(number, line); err != nil {
				return err
			}
		}
	}
	return withoutPath(lines.Err())
}

var errNotText = errors.New("this is not a text file")

// Decode turns UTF-8 or UTF-16, with or without a byte-order mark, into UTF-8 with "\n" line ends.
// A legacy code page cannot be told from another, so it is refused rather than guessed.
func Decode(data []byte) (string, error) {
	data, _, err := transform.Bytes(decoderFor(data), data)
	if err != nil {
		return "", fmt.Errorf("the text cannot be decoded: %w", err)
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return "", errNotText
	}
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(data))
	if bad := strings.IndexRune(text, utf8.RuneError); bad >= 0 {
		line := 1 + strings.Count(text[:bad], "\n")
		return "", fmt.Errorf("line %d has a character that is not UTF-8; save the file as UTF-8", line)
	}
	return text, nil
}
