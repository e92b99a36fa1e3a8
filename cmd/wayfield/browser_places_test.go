//go:build browser

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	cdp "github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
)

func TestBrowserSortsTablesAndShowsTheirPlaces(t *testing.T) {
	p := openReport(t, twoFloors, "compare", "--runs", "3", "--strategies", "static,dynamic")
	p.expect("findings come first, as text", `$("findings").textContent.includes("before “=1+1”") && !document.querySelector("#findings b, .sheet b")`)
	p.expect("the tables have intervals", `$("doors").textContent.includes("±") && $("rooms").textContent.includes("</script><b>x</b>")`)
	column := func() []float64 {
		return eval[[]float64](p, `return [...$("doors").tBodies[0].rows].map((row) => parseFloat(row.cells[5].textContent))`)
	}
	p.click("#doors th:nth-child(6) button")
	if counts := column(); !slices.Equal(counts, []float64{71, 71, 71, 71, 9, 9}) {
		t.Errorf("sorted down, the counts are %v", counts)
	}
	p.click("#doors th:nth-child(6) button")
	if counts := column(); !slices.IsSorted(counts) {
		t.Errorf("sorted up, the counts are %v", counts)
	}
	p.click("#doors tbody tr:nth-child(2)")
	p.expect("a row shows its floor and strategy", `player.view.level === 1 && player.spot.name === "roof" && player.spot.run === 1`)
	p.click("#doors th:last-child button")
	p.click("#doors tbody tr")
	p.expect("and its worst moment", `player.spot.name === "=1+1" && player.view.level === 0 && player.time === player.spot.time &&
		player.stages[player.spot.run].walkers.filter(({ x, speed }) => x < 12 && speed < 0.5).length > 40`)
	p.screenshot("spot")
}

func TestBrowserShowsTheBuildingInSpace(t *testing.T) {
	building, err := os.ReadFile("testdata/building.yaml")
	if err != nil {
		t.Fatal(err)
	}
	p := openReport(t, string(building), "run")
	p.expect("everybody is there", `player.space.walkers.length === 99 && new Set(player.space.walkers.map(({ z }) => z)).size === 3`)
	seen := map[string]bool{}
	changes := func(what string) {
		picture := eval[string](p, `player.draw(); return player.space.canvas.toDataURL()`)
		if seen[picture] {
			t.Errorf("%s changes nothing", what)
		}
		seen[picture] = true
	}
	changes("the start")
	p.expect("people are on the stairs, on the plans' clock", `(player.seek(30), player.draw(), player.space.walkers.some(({ z }) => z % 3 > 0.5 && z % 3 < 2.5))`)
	changes("time")
	at := p.middleOf("#space canvas")
	p.drag(at, [2]float64{at[0] + 60, at[1] + 20})
	changes("a drag")
	for _, setting := range []string{`"apart", "1"`, `"ceiling", "1"`, `"section", "0.4"`} {
		eval[bool](p, "choose("+setting+"); return true")
		changes(setting)
	}
	at = eval[[2]float64](p, `choose("section", "0"); choose("ceiling", "2"); choose("apart", "4"); player.seek(0); player.draw();
		const box = player.space.canvas.getBoundingClientRect(), [x, y] = player.space.toScreen(player.space.walkers[70]); return [box.left + x, box.top + y]`)
	p.do(chromedp.MouseClickXY(at[0], at[1]))
	p.expect("a click chooses a person", `player.chosen === player.space.walkers[70].person.id`)
	p.click("#follow")
	p.expect("the view follows them down", `(() => {
		const { space } = player, person = space.walkers[70].person;
		return [0, person.ended - 2].map((time) => {
			player.seek(time); player.draw();
			const [x, y] = space.toScreen(space.walkers.find((walker) => walker.person === person));
			return Math.hypot(x - space.canvas.clientWidth / 2, y - space.canvas.clientHeight / 2) < 5 && player.view.level;
		}).join() === "2,0";
	})()`)
	p.screenshot("space")

	eval[bool](p, `choose("level", "1"); $("follow").click(); choose("map", "margin"); return true`)
	p.expect("the margins are a table and a map", `$("margins").tBodies[0].rows[0].cells[0].textContent === "office-1" && $("legend").textContent.includes("stays tenable")`)
	printed, err := chromedp.Call(p.ctx, cdp.PrintToPDF, cdp.PrintToPDFParams{})
	if err != nil || len(printed.Data) < 50_000 {
		t.Errorf("the page does not print: %v", err)
	}
	p.expect("print has the figures and the input", `$("figures").querySelectorAll("canvas").length === 5 && $("inputs").open`)
}

func TestBrowserKeepsThePlansWithoutWebGL(t *testing.T) {
	p := openReport(t, twoFloors, "run")
	if _, err := chromedp.Call(p.ctx, cdp.AddScriptToEvaluateOnNewDocument, cdp.AddScriptToEvaluateOnNewDocumentParams{Source: `
		const usual = HTMLCanvasElement.prototype.getContext;
		HTMLCanvasElement.prototype.getContext = function (kind) { return kind === "2d" ? usual.call(this, kind) : null; };`}); err != nil {
		t.Fatal(err)
	}
	p.visit("file://" + filepath.Join(p.folder, "report.html"))
	p.expect("only the plans show", `!player.space && !$("no-space").hidden && player.stages[0].walkers.length === 71`)
}

func TestBrowserTurnsALongPlanAndMarksWhatIsClosed(t *testing.T) {
	p := openReport(t, `
rooms: [{shape: [[0, 0], [4, 0], [4, 60], [0, 60]]}]
exits: [{name: north, line: [[1, 60], [3, 60]]}, {name: south, line: [[1, 0], [3, 0]]}]
events: [{at: 5, close: south}]
crowds: [{at: [[2, 40]]}]`, "run")
	p.expect("it lies across the window", `60 * player.camera.scale(player.stages[0].canvas) > 0.85 * innerWidth`)
	p.expect("the exit turns from green to red", `(() => {
		const { canvas, camera } = player.stages[0], [x, y] = camera.toScreen(canvas, 1.3, 0);
		const isRed = (time) => { player.seek(time); player.draw(); const [red, green] = canvas.getContext("2d").getImageData(x, y, 1, 1).data; return red > green; };
		return !isRed(4) && isRed(6);
	})()`)
}

func TestBrowserOpensTheFoldersOfTheFirstFormat(t *testing.T) {
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS("testdata/v1")); err != nil {
		t.Fatal(err)
	}
	p := openBrowser(t, func(string) bool { return true })
	for name, holds := range map[string]string{
		"run": `player.space.walkers.length > 0`, "compare": `player.stages.length > 1`, "study": `$("charts").children.length > 0`,
	} {
		if printed, err := exec.CommandContext(t.Context(), "wayfield", "report", filepath.Join(folder, name)).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, printed)
		}
		p.visit("file://" + filepath.Join(folder, name, "report.html"))
		p.expect(name, holds)
	}
}
