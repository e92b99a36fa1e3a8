//go:build browser

package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/wayfield-sim/wayfield/internal/results/maps"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
)

const hostile = `</script><b>x</b>`

const twoFloors = `
name: "` + hostile + `"
rooms:
  - {name: "` + hostile + `", shape: [[0, 0], [12, 0], [12, 8], [0, 8]]}
  - {name: lobby, shape: [[12, 0], [18, 0], [18, 8], [12, 8]]}
  - {name: upstairs, shape: [[0, 0], [10, 0], [10, 6], [0, 6]], z: 3}
doors: [{name: "=1+1", line: [[12, 1], [12, 2]]}]
exits: [{name: "` + hostile + `", line: [[18, 5], [18, 7]]}, {name: roof, line: [[0, 2], [0, 3]], z: 3}]
crowds: [{name: "` + hostile + `", at: [[2, 6]], delay: 5}, {shape: [[4, 0], [12, 0], [12, 8], [4, 8]], count: 70}, {in: upstairs, count: 9}]`

func TestBrowserPlaysARun(t *testing.T) {
	p := openReport(t, twoFloors, "run")
	p.expect("names stay text", `document.querySelector("h1").textContent === `+"`"+hostile+"`"+` && !document.querySelector("h1 b, #charts b")`)
	p.expect("everybody is drawn", `player.stages[0].walkers.length === 71 && $("charts").querySelectorAll("figure > svg").length >= 6`)

	at := eval[[2]float64](p, `const { canvas, camera } = player.stages[0]; canvas.scrollIntoView();
		const box = canvas.getBoundingClientRect(), [x, y] = camera.toScreen(canvas, 2, 6); return [box.left + x, box.top + y]`)
	p.do(chromedp.MouseClickXY(at[0], at[1]))
	p.expect("a click shows a person", `$("person").textContent.startsWith("Person 1 of </script>") && $("person").textContent.includes("set off at 5.0 s")`)

	p.do(chromedp.KeyEvent(kb.ArrowRight + kb.ArrowRight + kb.ArrowRight + kb.ArrowLeft + "+d"))
	p.expect("keys move the clock and the camera", `player.time === 2 && $("scrub").value === "2" && player.camera.zoom > 1 && player.camera.x > 9`)
	p.do(chromedp.KeyEvent("0f"))
	p.expect("the other floor shows", `player.camera.zoom === 1 && player.stages[0].walkers.every((w) => w.person.id > 71) && player.stages[0].walkers.length > 0`)
	p.do(chromedp.KeyEvent("f "), chromedp.Poll[chromedp.Void](`document.getElementById("scrub").value > 3`), chromedp.KeyEvent(" "))
	p.expect("space plays and pauses", `!player.playing && player.time > 3`)

	pictures := eval[[]string](p, `player.seek(12); const seen = [];
		const look = (id, value) => { choose(id, value); seen.push(player.stages[0].canvas.toDataURL()); };
		for (const by of ["speed", "crowd", "none"]) look("colour", by);
		look("field", "");
		for (const { key } of player.maps) look("map", key);
		choose("map", "density"); look("filter", "mean 10"); look("filter", "max 10");
		return [...new Set(seen)].map(() => "")`)
	if want := 6 + len(maps.Kinds); len(pictures) != want {
		t.Errorf("%d settings give %d different pictures", want, len(pictures))
	}
	eval[bool](p, `choose("map", ""); choose("colour", "speed"); choose("field", "any exit"); $("trails").click(); return true`)
	p.screenshot("run")
	p.do(chromedp.KeyEvent(kb.End))
	p.expect("the floor is empty at the end", `player.stages[0].walkers.length === 0`)

	p.do(chromedp.EmulateViewport(360, 740))
	p.expect("a narrow screen needs no scrolling sideways", `document.documentElement.scrollWidth <= 360`)
	p.screenshot("narrow")
	if _, err := chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"}); err != nil {
		t.Fatal(err)
	}
	p.expect("print has no controls", `$("play").offsetParent === null && player.stages[0].canvas.offsetParent !== null`)
}

func TestBrowserMapsAreThoseOfThePictures(t *testing.T) {
	p := openReport(t, twoFloors, "run")
	stored, err := os.ReadFile(filepath.Join(p.folder, "report.data"))
	if err != nil {
		t.Fatal(err)
	}
	d, err := recording.Decode(stored)
	if err != nil {
		t.Fatal(err)
	}
	painter := maps.NewPainter(d.Plan, d.Runs[0].Play(), 0)
	for _, quantity := range []string{"density", "speed", "normalised", "usage", "exit"} {
		integral, mean, maximum := painter.Over(quantity)
		for call, want := range map[string][]float64{
			`"now", 0, 7.3`: painter.At(quantity, 7.3), `"integral", Infinity, 1e9`: integral, `"mean", Infinity, 1e9`: mean, `"max", Infinity, 1e9`: maximum,
		} {
			got := eval[[]float64](p, fmt.Sprintf(`choose("map", "usage"); return [...player.stages[0].painters[0].over(%q, %s)]`, quantity, call))
			var difference, sum float64
			for i := range want {
				difference, sum = difference+math.Abs(got[i]-want[i]), sum+want[i]
			}
			if !(difference < 1e-3*sum) {
				t.Errorf("%s, %s: differs by %g in %g", quantity, call, difference, sum)
			}
		}
	}
}

func TestBrowserShowsStrategiesOnOneClock(t *testing.T) {
	p := openReport(t, twoFloors, "compare", "--runs", "3", "--strategies", "static,dynamic,sfpe")
	p.expect("the table has intervals", `$("overview").rows.length === 4 && $("overview").textContent.includes("±")`)
	counts := eval[[]int](p, `player.seek(45); player.draw(); return player.stages.map((stage) => stage.walkers.length)`)
	if len(counts) != 3 || counts[2] <= counts[0] {
		t.Errorf("at 45 s the strategies have %v people; SFPE should be the slowest", counts)
	}
	eval[bool](p, `player.seek(15); choose("map", "queue"); return true`)
	p.screenshot("compare")
}

func TestBrowserShowsEachFloorAndItsSmoke(t *testing.T) {
	building, err := os.ReadFile("testdata/building.yaml")
	if err != nil {
		t.Fatal(err)
	}
	p := openReport(t, string(building), "run")
	counts := eval[[]int](p, `player.seek(0); return [...$("level").options].map(({ value }) => { choose("level", value); return player.stages[0].walkers.length; })`)
	if fmt.Sprint(counts) != "[33 33 33]" {
		t.Errorf("the floors show %v people", counts)
	}
	p.expect("the smoke thickens", `(() => {
		choose("level", "1");
		const { canvas, camera } = player.stages[0], [x, y] = camera.toScreen(canvas, 11, 3.4); // from the plan's corner
		const light = (time) => { player.seek(time); player.draw(); return canvas.getContext("2d").getImageData(x, y, 1, 1).data[1]; };
		return light(100) < light(0) - 20;
	})()`)
	eval[bool](p, `player.seek(30); choose("colour", "dose"); return true`)
	p.screenshot("building")
}
