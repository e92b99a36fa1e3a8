//go:build browser

package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

var screenshots = flag.String("screenshots", "", "a folder to keep screenshots in")

// page is one open in headless Chromium. Any error in it, and any request that it makes, fails the test.
type page struct {
	*testing.T
	ctx    context.Context
	folder string
	// prelude is a script that comes before each one that is evaluated.
	prelude string
}

const reportPrelude = `const { player } = await import("main.js");
	const choose = (id, value) => { $(id).value = value; $(id).dispatchEvent(new Event("change", { bubbles: true })); player.draw(); };`

func openReport(t *testing.T, scenario string, args ...string) page {
	t.Helper()
	dir := t.TempDir()
	folder, plan := filepath.Join(dir, "out"), filepath.Join(dir, "plan.yaml")
	if err := os.WriteFile(plan, []byte(scenario), 0o600); err != nil {
		t.Fatal(err)
	}
	if printed, err := exec.CommandContext(t.Context(), "wayfield", append(args, plan, "-o", folder)...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, printed)
	}
	p := openBrowser(t, func(address string) bool {
		return strings.HasPrefix(address, "data:") || strings.HasSuffix(address, "/report.html")
	})
	p.folder = folder
	p.visit("file://" + filepath.Join(folder, "report.html"))
	return p
}

func openBrowser(t *testing.T, mayAskFor func(address string) bool) page {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("use-angle", "swiftshader"), chromedp.Flag("enable-unsafe-swiftshader", true)) // WebGL without a graphics card
	ctx, stopAllocator := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, stopBrowser := chromedp.NewContext(ctx)
	ctx, stopTimer := context.WithTimeout(ctx, 5*time.Minute)
	t.Cleanup(func() { stopTimer(); stopBrowser(); stopAllocator() })
	err := chromedp.Listen(ctx, func(event any) {
		switch e := event.(type) {
		case *runtime.EventExceptionThrown:
			t.Errorf("the page threw %v", e.ExceptionDetails)
		case *network.EventRequestWillBeSent:
			if !mayAskFor(e.Request.URL) {
				t.Errorf("the page asked for %s", e.Request.URL)
			}
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	p := page{T: t, ctx: ctx, prelude: reportPrelude}
	p.do(chromedp.EmulateViewport(1280, 900))
	return p
}

func (p page) visit(address string) {
	p.Helper()
	p.do(chromedp.Navigate(address), chromedp.WaitReady(chromedp.CSS("body[data-ready]")))
}

// mouse sends a real event of the left button.
func (p page) mouse(kind input.DispatchMouseEventType, at [2]float64, clicks int64) {
	p.Helper()
	event := input.DispatchMouseEventParams{Type: kind, X: at[0], Y: at[1], Button: input.MouseButtonLeft, ClickCount: clicks}
	if kind != input.DispatchMouseEventTypeMouseReleased {
		event.Buttons = 1
	}
	if _, err := chromedp.Call(p.ctx, input.DispatchMouseEvent, event); err != nil {
		p.Fatal(err)
	}
}

func (p page) drag(from, to [2]float64) {
	p.Helper()
	const moves = 5
	p.mouse(input.DispatchMouseEventTypeMousePressed, from, 1)
	for k := 1.0; k <= moves; k++ {
		p.mouse(input.DispatchMouseEventTypeMouseMoved, [2]float64{from[0] + (to[0]-from[0])*k/moves, from[1] + (to[1]-from[1])*k/moves}, 0)
	}
	p.mouse(input.DispatchMouseEventTypeMouseReleased, to, 1)
}

// middleOf scrolls to an element, and returns its middle in the window.
func (p page) middleOf(selector string) [2]float64 {
	p.Helper()
	return eval[[2]float64](p, fmt.Sprintf(`const found = document.querySelector(%q); found.scrollIntoView({ block: "center" });
		const box = found.getBoundingClientRect(); return [box.left + box.width / 2, box.top + box.height / 2]`, selector))
}

func (p page) click(selector string) {
	p.Helper()
	at := p.middleOf(selector)
	p.do(chromedp.MouseClickXY(at[0], at[1]))
}

func (p page) do(actions ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	if err := chromedp.Do(p.ctx, actions...); err != nil {
		p.Fatal(err)
	}
}

func get[T any](p page, action chromedp.Action[T]) T {
	p.Helper()
	result, err := chromedp.Run(p.ctx, action)
	if err != nil {
		p.Fatal(err)
	}
	return result
}

// eval runs the body of a function, once the page has drawn. In it, `$` finds by id.
func eval[T any](p page, body string) T {
	p.Helper()
	return get(p, chromedp.Evaluate[T](`(async () => {
		const $ = (id) => document.getElementById(id);`+p.prelude+`
		await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));`+body+`})()`, chromedp.EvalAwaitPromise))
}

func (p page) expect(what, expression string) {
	p.Helper()
	if !eval[bool](p, "return Boolean("+expression+")") {
		p.Errorf("%s: %s is false", what, expression)
	}
}

func (p page) screenshot(name string) {
	if *screenshots == "" {
		return
	}
	eval[bool](p, "return true")
	if err := os.WriteFile(filepath.Join(*screenshots, name+".png"), get(p, chromedp.FullScreenshot(100)), 0o600); err != nil {
		p.Fatal(err)
	}
}
