package dxf

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"time"

	"github.com/wayfield-sim/wayfield/internal/format/textfile"
)

const binarySentinel = "AutoCAD Binary DXF\r\n\x1a\x00"

var startsAsDWG = regexp.MustCompile(`^AC10\d\d\x00`)

// IsBinary reports whether a file starts as DWG or binary DXF.
func IsBinary(data []byte) bool {
	return bytes.HasPrefix(data, []byte(binarySentinel)) || startsAsDWG.Match(data[:min(len(data), 7)])
}

// asText returns a drawing as text DXF.
func asText(data []byte) ([]byte, error) {
	if rest, ok := bytes.CutPrefix(data, []byte(binarySentinel)); ok {
		return fromBinary(rest)
	} else if IsBinary(data) {
		return fromDWG(data)
	}
	return data, nil
}

// The kinds of value in binary DXF, other than whole numbers, which go by their size in bytes.
const text, chunk, double = 0, -1, -8

// valueKinds gives the kind for the group codes up to each limit (Autodesk's DXF reference, "Group Code Value Types").
var valueKinds = [][2]int{
	{9, text}, {59, double}, {79, 2}, {99, 4}, {109, text}, {149, double}, {169, 8}, {179, 2}, {239, double}, {289, 2}, {299, 1}, {309, text}, {319, chunk},
	{369, text}, {389, 2}, {399, text}, {409, 2}, {419, text}, {429, 4}, {439, text}, {459, 4}, {469, double}, {1003, text}, {1004, chunk}, {1009, text},
	{1059, double}, {1070, 2}, {1071, 4},
}

func kindOf(code int) int {
	for _, kind := range valueKinds {
		if code <= kind[0] {
			return kind[1]
		}
	}
	return text
}

func fromBinary(data []byte) (out []byte, err error) {
	wideCodes := len(data) > 1 && data[1] == 0 // release 12 has one byte for a code
	take := func(count int) []byte {
		if count < 0 || count > len(data) {
			data, err = nil, errors.New("the binary DXF ends within a value; it has been cut short")
			return make([]byte, 8)
		}
		taken := data[:count]
		data = data[count:]
		return taken
	}
	for len(data) > 0 && !bytes.HasSuffix(out, []byte("\n0\nEOF\n")) {
		code := 255
		if !wideCodes {
			code = int(take(1)[0])
		}
		if code == 255 {
			code = int(binary.LittleEndian.Uint16(take(2)))
		}
		out = append(strconv.AppendInt(out, int64(code), 10), '\n')
		switch kind := kindOf(code); kind {
		case text:
			out = append(out, bytes.ReplaceAll(take(bytes.IndexByte(data, 0)), []byte("\n"), []byte(" "))...)
			take(1)
		case chunk:
			take(int(take(1)[0]))
		case double:
			out = strconv.AppendFloat(out, math.Float64frombits(binary.LittleEndian.Uint64(take(8))), 'g', -1, 64)
		default:
			var whole [8]byte
			copy(whole[8-kind:], take(kind))
			out = strconv.AppendInt(out, int64(binary.LittleEndian.Uint64(whole[:]))>>(64-8*kind), 10)
		}
		out = append(out, '\n')
	}
	return out, err
}

// fromDWG has LibreDWG convert a copy of the file.
func fromDWG(data []byte) ([]byte, error) {
	const patience = 2 * time.Minute
	program, err := exec.LookPath("dwg2dxf")
	if err != nil {
		return nil, errors.New("DWG is read by LibreDWG's `dwg2dxf`, which is not on the path; get it with `conda install -c conda-forge libredwg`, or save the drawing as ASCII DXF")
	}
	folder, err := os.MkdirTemp("", "wayfield-dwg")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	in, out := filepath.Join(folder, "plan.dwg"), filepath.Join(folder, "plan.dxf")
	if err := os.WriteFile(in, data, 0o600); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	if err := exec.CommandContext(ctx, program, "-y", "-o", out, in).Run(); ctx.Err() != nil {
		return nil, fmt.Errorf("`dwg2dxf` took longer than the limit of %v; save the drawing as ASCII DXF", patience)
	} else if err != nil {
		return nil, fmt.Errorf("`dwg2dxf` cannot read this DWG (%w); save the drawing as ASCII DXF", err)
	}
	return textfile.Bytes(out)
}
