//go:build browser

package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// editorPage takes its points in the plan's metres.
type editorPage struct{ page }

func openEditor(t *testing.T, name string, content []byte) editorPage {
	t.Helper()
	command := exec.CommandContext(t.Context(), "wayfield", "edit", name, "--no-browser")
	command.Dir = t.TempDir()
	if content != nil {
		if err := os.WriteFile(filepath.Join(command.Dir, name), content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	out, err := command.StdoutPipe()
	if err != nil || command.Start() != nil {
		t.Fatal("cannot start the editor")
	}
	t.Cleanup(func() { _ = command.Wait() })
	address, err := bufio.NewReader(out).ReadString('\n')
	if address = strings.TrimSpace(address); err != nil {
		t.Fatal(err)
	}
	p := openBrowser(t, func(asked string) bool { return strings.HasPrefix(asked, address) || strings.HasPrefix(asked, "data:") })
	p.folder, p.prelude = command.Dir, `const { editor } = await import("./editor/page/main.js"); await editor.settled;`
	p.visit(address)
	return editorPage{p}
}

func (p editorPage) pixel(x, y float64) [2]float64 {
	p.Helper()
	return eval[[2]float64](p.page, fmt.Sprintf(`const box = editor.canvas.getBoundingClientRect(), [x, y] = editor.camera.toScreen(editor.canvas, %v, %v);
		return [box.left + x, box.top + y]`, x, y))
}

func (p editorPage) use(tool string) { p.click("#tools [value=" + tool + "]") }

func (p editorPage) clickAt(x, y float64) {
	p.Helper()
	at := p.pixel(x, y)
	p.mouse(input.DispatchMouseEventTypeMousePressed, at, 1)
	p.mouse(input.DispatchMouseEventTypeMouseReleased, at, 1)
}

func (p editorPage) dragOver(x0, y0, x1, y1 float64) { p.drag(p.pixel(x0, y0), p.pixel(x1, y1)) }

// fill types over a field of the panel.
func (p editorPage) fill(path, text string) {
	p.Helper()
	p.click(fmt.Sprintf("[data-path='%s']", path))
	eval[bool](p.page, "document.activeElement.select(); return true")
	p.do(chromedp.KeyEvent(text + kb.Enter))
}

func (p editorPage) waitFor(expression string) {
	p.Helper()
	eval[bool](p.page, "while (!("+expression+")) await new Promise((done) => setTimeout(done, 20)); return true")
}

// result waits for the evacuation time of the plan as it is, and gives it to the millisecond, as summary.json does.
func (p editorPage) result() float64 {
	p.Helper()
	p.waitFor(`$("message").textContent || editor.state.results?.[0]?.current && $("result").textContent.endsWith(" s")`)
	if message := eval[string](p.page, `return $("message").textContent`); message != "" {
		p.Fatalf("%s\n%s", message, p.text())
	}
	return eval[float64](p.page, "return Math.round(1000 * editor.state.results[0].evacuation) / 1000")
}

func (p editorPage) text() string { return eval[string](p.page, "return editor.state.text") }

func (p editorPage) save(name string) string {
	p.Helper()
	p.click("#save")
	p.expect("saving", `$("save").textContent === "Saved"`)
	data, err := os.ReadFile(filepath.Join(p.folder, name))
	if err != nil {
		p.Fatal(err)
	}
	return string(data)
}

// timeByCommand is the evacuation time that `wayfield run` gives.
func (p editorPage) timeByCommand(name string) float64 {
	p.Helper()
	out := p.TempDir()
	if printed, err := exec.CommandContext(p.Context(), "wayfield", "run", filepath.Join(p.folder, name), "--no-report", "-o", out).CombinedOutput(); err != nil {
		p.Fatalf("%v: %s", err, printed)
	}
	var summary struct {
		Evacuation float64 `json:"evacuation_time"`
	}
	if data, err := os.ReadFile(filepath.Join(out, "summary.json")); err != nil || json.Unmarshal(data, &summary) != nil {
		p.Fatal("no summary")
	}
	return summary.Evacuation
}

func TestBrowserDrawsTheTutorialsSchool(t *testing.T) {
	p := openEditor(t, "school.yaml", nil)
	p.dragOver(0, 0, 24, 2.4)
	p.clickAt(2, 2.4)
	p.do(chromedp.KeyEvent("9 x 7.6" + kb.Enter))
	for _, corner := range [][2]float64{{11, 2.4}, {20, 2.4}, {20, 10}, {11, 10}, {11, 2.4}} {
		p.clickAt(corner[0], corner[1])
	}
	p.use("doors")
	p.clickAt(9.45, 2.4)
	p.clickAt(12.45, 2.4)
	p.use("exits")
	p.dragOver(0, 0.7, 0, 1.6)
	p.dragOver(24, 0.4, 24, 2)
	p.use("crowds")
	for k, name := range []string{"a", "b"} {
		p.clickAt(6+9*float64(k), 8)
		p.fill(fmt.Sprintf("crowds.%d.name", k), name)
		p.fill(fmt.Sprintf("crowds.%d.count", k), "40")
		p.fill(fmt.Sprintf("crowds.%d.delay", k), "{uniform: [5, 15]}")
	}
	p.click("#run")
	drawn := p.result()
	p.screenshot("editor-school")
	p.expect("the crowd is played", "editor.playing.frames.length > 50 && editor.playing.frames[0].people.length === 80 * 6")
	p.save("school.yaml")

	tutorial, err := os.ReadFile("../../docs/tutorial.md")
	if err != nil || os.WriteFile(filepath.Join(p.folder, "typed.yaml"), regexp.MustCompile("(?s)```yaml\n(.*?)```").FindSubmatch(tutorial)[1], 0o600) != nil {
		t.Fatal("no tutorial")
	}
	if saved, typed := p.timeByCommand("school.yaml"), p.timeByCommand("typed.yaml"); saved != drawn || typed != drawn {
		t.Errorf("the page gives %v s, its file %v s and the tutorial's %v s\n%s", drawn, saved, typed, p.text())
	}
}

func TestBrowserAddsToAnImportedDrawing(t *testing.T) {
	drawing, err := os.ReadFile("../../internal/format/dxf/testdata/office.dxf")
	if err != nil {
		t.Fatal(err)
	}
	p := openEditor(t, "office.dxf", drawing)
	p.use("exits")
	p.clickAt(0, 3)
	p.use("crowds")
	p.dragOver(0.5, 0.5, 4, 4.5)
	p.click("#run")
	seconds := p.result()
	p.expect("the check counts them", `$("verdict").textContent === "Ready to run, with 23 people"`)
	if saved := p.save("office.yaml"); !strings.Contains(saved, "line: [[0, 2.4], [0, 3.6]]") || p.timeByCommand("office.yaml") != seconds {
		t.Errorf("it saved %s", saved)
	}
	if after, _ := os.ReadFile(filepath.Join(p.folder, "office.dxf")); string(after) != string(drawing) {
		t.Error("the drawing has been written to")
	}
}

func TestBrowserJoinsTwoFloors(t *testing.T) {
	p := openEditor(t, "floors.yaml", nil)
	p.dragOver(0, 0, 8, 6)
	p.use("exits")
	p.clickAt(0, 3)
	p.click("#add-floor")
	p.do(chromedp.KeyEvent("3.2" + kb.Enter))
	p.use("rooms")
	p.dragOver(13, 0, 20, 6)
	p.use("crowds")
	p.clickAt(18, 5)
	p.waitFor(`$("problems").textContent.includes("cannot reach")`)
	p.use("stairs")
	p.clickAt(13, 3)
	p.clickAt(8, 3)
	p.click("#run")
	// At least 13 m lie between the upper room and the exit, and twenty people share one flight.
	if seconds := p.result(); seconds < 20 || seconds > 60 || !strings.Contains(p.text(), "from: [[13, 3.6, 3.2], [13, 2.4, 3.2]], to: [[8, 3.6, 0], [8, 2.4, 0]]") {
		t.Errorf("%v s for %s", seconds, p.text())
	}
}

const narrowHall = `name: "<b>hall</b>" # kept
rooms:
  - {name: "<img src=x>", shape: [[0, 0], [8, 0], [8, 6], [0, 6]]}
  - {name: lobby, shape: [[8, 0], [12, 0], [12, 6], [8, 6]]}
doors:
  - {line: [[8, 2], [8, 2.9]]}
exits:
  - {line: [[12, 1], [12, 5]]}
crowds:
  - {in: "<img src=x>", count: 50}
`

func TestBrowserWidensADoor(t *testing.T) {
	p := openEditor(t, "hall.yaml", []byte(narrowHall))
	p.click("#run")
	narrow := p.result()
	p.clickAt(8, 2.45)
	p.dragOver(8, 2.9, 8, 4)
	if wide := p.result(); wide > 0.7*narrow {
		t.Errorf("a door of 2 m takes %v s, and one of 0.9 m %v s", wide, narrow)
	}
	p.expect("both are shown", fmt.Sprintf(`$("before").textContent.startsWith("last version %.1f s (−")`, narrow))
	p.click("#findings summary")
	p.expect("names stay text", `$("sentences").textContent.includes("<img src=x>") && !document.querySelector("img, aside b")`)

	p.do(chromedp.Reload(), chromedp.WaitReady(chromedp.CSS("body[data-ready]")))
	if saved := p.save("hall.yaml"); saved != strings.Replace(narrowHall, "2.9", "4", 1) {
		t.Errorf("after a reload it saved %s", saved)
	}
	if p.click("#undo"); p.text() != narrowHall {
		t.Errorf("undo gives %s", p.text())
	}
}

func TestBrowserMovesCopiesAndDeletes(t *testing.T) {
	p := openEditor(t, "hall.yaml", []byte(narrowHall))
	p.dragOver(8, 2.45, 8.1, 4.45)
	if want := strings.Replace(narrowHall, "[[8, 2], [8, 2.9]]", "[[8, 4], [8, 4.9]]", 1); p.text() != want {
		t.Errorf("a door that is dragged along its wall gives %s", p.text())
	}
	p.use("obstacles")
	p.dragOver(2, 4, 3, 5)
	p.do(chromedp.KeyEvent("d", chromedp.KeyModifiers(kb.ModifierCtrl)))
	p.use("select")
	p.clickAt(2.5, 4.5)
	p.do(chromedp.KeyEvent(kb.Delete))
	if !strings.Contains(p.text(), "obstacles:\n  - {shape: [[3, 4], [4, 4], [4, 5], [3, 5]]}\n") || strings.Contains(p.text(), "[2, 4]") {
		t.Errorf("the copy alone should be left: %s", p.text())
	}
}
