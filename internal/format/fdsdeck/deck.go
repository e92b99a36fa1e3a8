package fdsdeck

import (
	"errors"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/textfile"
)

var (
	readGroups = strings.Fields("HEAD TIME MISC REAC SPEC SURF MESH MULT OBST HOLE VENT DEVC CTRL RAMP CATF EVAC EVHO PERS EXIT DOOR ENTR CORR EVSS STRS EDEV GEOM")
	// These neither block nor carry people.
	otherGroups = strings.Fields("BACK BNDE BNDF CLIP COMB CSVF DUMP HVAC INIT ISOF MATL MOVE PART PL3D PRES PROF PROP RADF RADI SLCF SM3D TABL THCP TRNX TRNY TRNZ WIND ZONE")

	recordInComment = regexp.MustCompile(`(?i)^[\s,]*&[A-Z]{4}\s`)
)

// deck is the records of an input file, and the draft that they go into.
type deck struct {
	*draft.Draft
	groups map[string][]*record
	ids    map[string]map[string]*record // by group and ID

	noted map[string]bool

	records, values, copies, work int // so far, against the limits; work is −1 once it is beyond its own
}

// noteOnce lists something that was assumed, without counting how often.
func (d *deck) noteOnce(text string) {
	if !d.noted[text] {
		d.noted[text] = true
		d.Note("%s", text)
	}
}

// all returns the records of some groups.
func (d *deck) all(groups ...string) (records []*record) {
	for _, group := range groups {
		records = append(records, d.groups[group]...)
	}
	return records
}

// merged returns the records of a group as one, in which later values count.
func (d *deck) merged(group string) *record {
	whole := &record{draft: d.Draft, group: group, source: &source{}}
	for _, r := range d.groups[group] {
		whole.fields = append(whole.fields, r.fields...)
		whole.line, whole.source = r.line, r.source
	}
	return whole
}

// find returns the first record of some groups that has an ID, or nil.
func (d *deck) find(id string, groups ...string) *record {
	for _, group := range groups {
		if d.ids[group] == nil {
			d.ids[group] = map[string]*record{}
			for _, r := range slices.Backward(d.groups[group]) {
				d.ids[group][r.id()] = r
			}
		}
		if r := d.ids[group][id]; r != nil && id != "" {
			return r
		}
	}
	return nil
}

// read adds the records of one file.
func (d *deck) read(text string, from *source) error {
	s := &scanner{text: text, line: 1, values: d.values}
	for group := s.nextGroup(); group != ""; group = s.nextGroup() {
		r := &record{draft: d.Draft, group: group, line: s.line, source: from}
		if group == "TAIL" {
			s.restOfLine()
			if next := s.nextGroup(); next != "" {
				d.Warn("the records after &TAIL are not read, starting with &%.20s on line %d", next, s.line)
			}
			break
		}
		d.records++
		if d.records > maxRecords {
			return faultAt(s.line, "the deck is beyond the limit of %d records", maxRecords)
		}
		wanted := slices.Contains(readGroups, group)
		var err error
		r.fields, err = s.fields(group, wanted)
		if err != nil {
			return err
		}
		if wanted {
			d.groups[group] = append(d.groups[group], r)
		} else if !slices.Contains(otherGroups, group) {
			d.List(draft.Serious, "records of unknown kinds, which are not read", "&%.20s", group)
		}
		if recordInComment.MatchString(s.restOfLine()) {
			d.List(draft.Serious, "records that follow another on its line, which are comments to FDS and are not read", "line %d", s.line)
		}
	}
	d.values = s.values
	return nil
}

// readIncluded adds the files that &CATF names. As in FDS, they cannot name more.
func (d *deck) readIncluded() {
	named, size, files := d.all("CATF"), 0, 0
	for _, r := range named {
		for _, name := range r.texts("OTHER_FILES", maxIncluded) {
			name = filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
			files++
			if files > maxIncluded || size > maxIncludedBytes {
				r.fail("the included files are beyond the limit of %d, or of %d MB", maxIncluded, maxIncludedBytes>>20)
				return
			}
			size += d.include(r, name)
		}
	}
	if all := d.all("CATF"); len(all) > len(named) {
		all[len(named)].fail("an included file cannot include others")
	}
}

// include returns the size of the file.
func (d *deck) include(r *record, name string) int {
	if !filepath.IsLocal(name) {
		r.fail("`%.200s` is not within the deck's folder; copy it there, or import the CHID_cat.fds that FDS writes", name)
		return 0
	}
	data, err := textfile.Bytes(filepath.Join(filepath.Dir(d.Path), name))
	if err != nil {
		r.fail("cannot read `%.200s`, which may hold walls or people: %v", name, err)
		return 0
	}
	err = d.read(d.Decode(data), &source{name, r.line})
	if at, ok := errors.AsType[textfile.LineError](err); ok {
		r.fail("%s:%d: %s", name, at.Line, at.Message)
	}
	return len(data)
}

// boxes returns a record's XB, or the copies of it that its MULT_ID asks for.
func (d *deck) boxes(r *record) (boxes []box) {
	xb, ok := r.bounds()
	if !ok {
		return nil
	}
	shifts := [][6]float64{{}}
	if id := r.text("MULT_ID"); id != "" {
		mult := d.find(id, "MULT")
		if mult == nil {
			r.fail("MULT_ID is `%.60s`, and no &MULT has that ID", id)
			return nil
		}
		shifts = d.shifts(mult)
	} else if !d.countCopies(r, 1) {
		return nil
	}
	for _, shift := range shifts {
		for k := range shift {
			shift[k] += xb[k]
		}
		b, ok := r.toBox(shift)
		if !ok {
			return nil
		}
		boxes = append(boxes, b)
	}
	return boxes
}

// countCopies reports whether some more boxes are within the limit.
func (d *deck) countCopies(r *record, count int) bool {
	if d.copies > maxBoxes {
		return false
	}
	d.copies += count
	if d.copies > maxBoxes {
		r.fail("the deck is beyond the limit of %d boxes, with the copies of &MULT", maxBoxes)
	}
	return d.copies <= maxBoxes
}

// shifts returns what a &MULT adds to XB for each copy: an array in I, J and K, or a sequence in N.
func (d *deck) shifts(mult *record) (shifts [][6]float64) {
	indices := func(letter, suffix string, lower, upper int) span {
		return span{mult.integer(letter+"_LOWER"+suffix, lower, -maxBoxes, maxBoxes), mult.integer(letter+"_UPPER"+suffix, upper, -maxBoxes, maxBoxes)}
	}
	letters := []string{"I", "J", "K"}
	sequential := indices("N", "", 0, 0) != span{}
	if sequential {
		letters = []string{"N"}
	}
	var ranges, skipped box
	skips, count := false, 1
	for axis, letter := range letters {
		ranges[axis] = indices(letter, "", 0, 0)
		skipped[axis] = indices(letter, "_SKIP", -maxBoxes, maxBoxes)
		skips = skips || mult.has(letter+"_LOWER_SKIP") || mult.has(letter+"_UPPER_SKIP")
		count = min(maxBoxes+1, count*max(0, ranges[axis].length()+1))
	}
	if count == 0 {
		mult.fail("an upper index is below its lower one")
	}
	if count == 0 || !d.countCopies(mult, count) {
		return nil
	}
	var origin, step [6]float64
	if sequential {
		mult.fill("DXB", len(step), step[:])
	}
	for k := range step {
		key := "D" + "XYZ"[k/2:k/2+1]
		origin[k] = mult.number(key+"0", 0)
		if given := mult.number(key, 0); given != 0 {
			step[k] = given
		}
	}
	across, along := ranges[0].length()+1, ranges[1].length()+1
	for n := range count {
		i, j, k := ranges[0].lo+n%across, ranges[1].lo+n/across%along, ranges[2].lo+n/across/along
		if skips && skipped.covers(box{{i, i}, {j, j}, {k, k}}) {
			continue
		}
		if sequential {
			j, k = i, i
		}
		shift := origin
		for side, index := range [6]int{i, i, j, j, k, k} {
			shift[side] += float64(index) * step[side]
		}
		shifts = append(shifts, shift)
	}
	return shifts
}
