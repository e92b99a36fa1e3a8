package editor

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/scenario"
)

const hall = `# Keep this.
name: hall
rooms:
  - {name: hall, shape: [[0, 0], [8, 0], [8, 6], [0, 6]]}   # and this
  - {name: lobby, shape: [[8, 0], [12, 0], [12, 6], [8, 6]]}
doors:
  - name: inner
    line: [[8, 200 cm], [8, 290 cm]] # clear
exits:
  - {name: out, line: [[12, 2], [12, 4]]}
crowds:
  - {in: hall, count: 30}
`

// client speaks to a server of its own, as the page does.
type client struct {
	*testing.T
	address, path string
	state         state
}

func serve(t *testing.T, content string) *client {
	t.Helper()
	c := &client{T: t, path: filepath.Join(t.TempDir(), "plan.yaml")}
	c.write(c.path, content)
	document, err := Open(c.path)
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(context.Background())
	server, err := Listen(ctx, document, []byte("{}"), 0)
	if err != nil {
		t.Fatal(err)
	}
	ended := make(chan error)
	go func() { ended <- server.Serve(ctx) }()
	t.Cleanup(func() {
		stop()
		if err := <-ended; err != nil {
			t.Error(err)
		}
	})
	c.address = server.Address()
	c.must(request{Do: "show"})
	return c
}

func (c *client) write(path, content string) {
	c.Helper()
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		c.Fatal(err)
	}
}

func (c *client) onDisk() string {
	c.Helper()
	data, err := os.ReadFile(c.path)
	if err != nil {
		c.Fatal(err)
	}
	return string(data)
}

func (c *client) ask(method, address string, body []byte, headers ...string) (int, string) {
	c.Helper()
	r, err := http.NewRequestWithContext(c.Context(), method, address, bytes.NewReader(body))
	if err != nil {
		c.Fatal(err)
	}
	for k := 0; k < len(headers); k += 2 {
		if r.Header.Set(headers[k], headers[k+1]); headers[k] == "Host" {
			r.Host = headers[k+1]
		}
	}
	response, err := new(http.Transport).RoundTrip(r) // takes no proxy, and follows no redirect
	if err != nil {
		c.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	text, err := io.ReadAll(response.Body)
	if err != nil {
		c.Fatal(err)
	}
	return response.StatusCode, string(text)
}

func (c *client) decode(text string, into any) {
	c.Helper()
	if err := json.Unmarshal([]byte(text), into); err != nil {
		c.Fatalf("%v: %s", err, text)
	}
}

func (c *client) step(r request) (status int, fault string) {
	c.Helper()
	r.Version = c.state.Version
	body, _ := json.Marshal(r)
	status, text := c.ask(http.MethodPost, c.address+"edit", body)
	var answer struct {
		State state
		Error string
	}
	c.decode(text, &answer)
	c.state = answer.State
	return status, answer.Error
}

func (c *client) must(r request) {
	c.Helper()
	if status, fault := c.step(r); status != http.StatusOK {
		c.Fatalf("%s gives %d: %s", r.Do, status, fault)
	}
}

func TestOnlyItsOwnPageIsAnswered(t *testing.T) {
	c := serve(t, hall)
	own, _ := url.Parse(c.address)
	root, wipe := "http://"+own.Host, []byte(`{"do": "text", "text": "wiped"}`)
	if own.Hostname() != "127.0.0.1" || len(own.Path) < 26 || strings.HasSuffix(serve(t, hall).address, own.Path) {
		t.Errorf("the address is %s", c.address)
	}
	for _, call := range []string{"GET ", "GET schema", "GET watch", "GET check?z=0", "GET compare?strategy=static&runs=1", "GET editor/page/main.js", "POST run", "POST edit"} {
		method, name, _ := strings.Cut(call, " ")
		for what, r := range map[string][]string{
			"no token":            {root + "/" + name},
			"a wrong token":       {root + "/" + strings.Repeat("a", 26) + "/" + name},
			"a part of the token": {c.address[:len(c.address)-2] + "/" + name},
			"a foreign Host":      {c.address + name, "Host", "example.org:" + own.Port()},
			"a foreign Origin":    {c.address + name, "Origin", "http://example.org"},
			"another port's page": {c.address + name, "Origin", "http://127.0.0.1:1"},
			"a file's page":       {c.address + name, "Origin", "null"},
		} {
			if status, text := c.ask(method, r[0], wipe, r[1:]...); status != http.StatusForbidden || strings.Contains(text, own.Path) {
				t.Errorf("%s with %s gives %d %q", call, what, status, text)
			}
		}
		if status, text := c.ask(method, c.address+name, []byte(`{"do": "show"}`), "Origin", root); status != http.StatusOK {
			t.Errorf("%s from the page gives %d %q", call, status, text)
		}
	}
	if c.must(request{Do: "show"}); c.state.Text != hall {
		t.Errorf("the text has become %q", c.state.Text)
	}
}

func TestNoOtherFileIsRead(t *testing.T) {
	const shape = "POLYGON ((0 0, 77 0, 77 5, 0 0))"
	c := serve(t, hall)
	other := filepath.Join(filepath.Dir(c.path), "other.wkt")
	c.write(other, shape)
	for _, name := range []string{"other.wkt", "../other.wkt", "editor/page/../../other.wkt", "editor/page/..%2f..%2fserver.go", "editor/page/" + url.PathEscape(other), other} {
		if status, text := c.ask(http.MethodGet, c.address+name, nil); status != http.StatusNotFound {
			t.Errorf("%s gives %d %q", name, status, text)
		}
	}
	named := hall + "areas: [{name: far, shape: {file: other.wkt}}]\n"
	for _, text := range []string{
		named, hall + "fds: {file: ../case.smv}\n", hall + "trains: [{timetable: {file: times.csv}}]\n",
		hall + "floors: [{rooms: [{shape: &s {file: other.wkt}}]}]\n", hall + "sources: [{shape: {\"file\": other.wkt}}]\n",
	} {
		if status, _ := c.step(request{Do: "text", Text: text}); status != http.StatusForbidden || c.state.Text != hall {
			t.Errorf("%q gives %d", text[len(hall):], status)
		}
	}
	c.write(c.path, named)
	c.must(request{Do: "load"})
	if !slices.ContainsFunc(c.state.Things, func(w scenario.Written) bool { return w.Name == "far" && w.Shape != nil }) {
		t.Error("a file that the one on disk names is not read")
	}
}
