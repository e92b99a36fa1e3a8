package editor

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/editor/patch"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/examples"
)

func moved(path scenario.Path, line string) request {
	return request{Do: "change", Changes: []patch.Change{{Do: "set", Path: append(path, "line"), Value: line, Lengths: true}}}
}

var moveDoor = moved(scenario.Path{"doors", 0}, "[[8, 3], [8, 3.9]]")

func TestExamplesKeepAllThatIsNotTouched(t *testing.T) {
	tried := 0
	for _, name := range examples.Names() {
		text, _ := examples.Text(name)
		c := serve(t, text)
		if c.must(request{Do: "save"}); c.onDisk() != text {
			t.Errorf("opening and saving changes %s", name)
		}
		for _, thing := range c.state.Things {
			if len(thing.Line) != 2 || thing.Section != "doors" && thing.Section != "exits" {
				continue
			}
			tried++
			a, b := thing.Line[0], thing.Line[1]
			c.must(moved(thing.Path, fmt.Sprintf("[[%v, %v], [%v, %v]]", a[0]+0.5, a[1], b[0]+0.5, b[1])))
			c.must(request{Do: "save"})
			before, after, changed := strings.Split(text, "\n"), strings.Split(c.onDisk(), "\n"), 0
			for k := range min(len(before), len(after)) {
				if before[k] != after[k] {
					changed++
				}
			}
			if changed != 1 || len(before) != len(after) {
				t.Errorf("moving %v of %s changes %d lines", thing.Path, name, changed)
			}
			c.must(request{Do: "undo"})
			if c.must(request{Do: "save"}); c.onDisk() != text {
				t.Errorf("undo does not bring %s back", name)
			}
		}
	}
	if tried < 20 {
		t.Errorf("only %d openings were moved", tried)
	}
}

func TestSavingKeepsUnitsLineEndsLinksAndPermissions(t *testing.T) {
	windows := strings.ReplaceAll(hall, "\n", "\r\n")
	c := serve(t, windows)
	target := filepath.Join(filepath.Dir(c.path), "real.yaml")
	if os.Rename(c.path, target) != nil || os.Symlink(target, c.path) != nil {
		t.Skip("no symbolic links here")
	}
	c.must(moveDoor)
	c.must(request{Do: "save"})
	if want := strings.NewReplacer("200 cm", "300 cm", "290 cm", "390 cm").Replace(windows); c.onDisk() != want || !c.state.Saved {
		t.Errorf("saved %q", c.onDisk())
	}
	entries, _ := os.ReadDir(filepath.Dir(c.path))
	info, err := os.Stat(target)
	if len(entries) != 2 || entries[0].Type() != os.ModeSymlink || err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestAChangeOnDiskIsNeverOverwritten(t *testing.T) {
	const theirs = hall + "# theirs\n"
	c := serve(t, hall)
	c.must(moveDoor)
	mine := c.state.Text
	c.write(c.path, theirs)
	if status, _ := c.step(request{Do: "save"}); status != http.StatusConflict || c.onDisk() != theirs || c.state.Text != mine {
		t.Errorf("saving gives %d, and leaves %q", status, c.onDisk())
	}
	if c.must(request{Do: "load"}); c.state.Text != theirs {
		t.Errorf("loaded %q", c.state.Text)
	}
	if c.must(request{Do: "undo"}); c.state.Text != mine {
		t.Errorf("undo gives %q", c.state.Text)
	}

	document := New(c.path, mine) // a file has appeared under the new name
	if _, err := document.do(request{Do: "save"}); err == nil || c.onDisk() != theirs {
		t.Errorf("saving a new file over another gives %v", err)
	}
}

func TestAWindowThatIsBehindChangesNothing(t *testing.T) {
	c := serve(t, hall)
	behind := *c
	c.must(moveDoor)
	status, _ := behind.step(request{Do: "change", Changes: []patch.Change{{Do: "delete", Path: []any{"doors", 0}}}})
	if status != http.StatusConflict || behind.state.Text != c.state.Text {
		t.Errorf("it gives %d, and leaves %q", status, behind.state.Text)
	}
}

func TestFaultsComeWithTheirPlaceAndTheField(t *testing.T) {
	c := serve(t, hall)
	check := func() (result checked) {
		_, text := c.ask(http.MethodGet, c.address+"check?z=0", nil)
		c.decode(text, &result)
		return result
	}
	if got := check(); len(got.Problems) > 0 || got.People != 30 || slices.Min(got.Field.Values) < 0 {
		t.Errorf("a sound plan has %v and %d people", got.Problems, got.People)
	}
	c.must(request{Do: "change", Changes: []patch.Change{{Do: "delete", Path: []any{"doors", 0}}}})
	got := check()
	if len(got.Problems) == 0 || fmt.Sprint(got.Problems[0].Path) != "[crowds 0]" || slices.Min(got.Field.Values) != -1 || strings.Contains(fmt.Sprint(got.Problems), "Inf") {
		t.Errorf("without its door it has %v", got.Problems)
	}
	c.must(request{Do: "text", Text: "rooms: [}"})
	if got := check(); len(got.Problems) != 1 || got.Problems[0].Line != 1 {
		t.Errorf("a broken text has %v", got.Problems)
	}
}

func TestARunIsShownBesideTheLast(t *testing.T) {
	c := serve(t, hall)
	run := func() (last message) {
		_, text := c.ask(http.MethodPost, c.address+"run", nil)
		lines := strings.Split(strings.TrimSpace(text), "\n")
		var first message
		if c.decode(lines[1], &first); len(first.People) != 30*6 {
			t.Errorf("the first frame has %d numbers", len(first.People))
		}
		c.decode(lines[len(lines)-1], &last)
		return last
	}
	narrow := *run().Results[0].Evacuation
	c.must(moved(scenario.Path{"doors", 0}, "[[8, 2], [8, 4]]"))
	run()
	if r := run().Results; len(r) != 2 || !r[0].Current || r[1].Current || *r[1].Evacuation != narrow || *r[0].Evacuation > 0.9*narrow {
		t.Errorf("after %v s through the narrow door the results are %+v", narrow, r)
	}
}
