package report

import (
	"bytes"
	"embed"
	"encoding/base64"
	"encoding/json"
	"html/template"
	"io/fs"
	"path"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/results/maps"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
)

//go:embed viewer/*.js viewer/page.html viewer/page.css
var viewer embed.FS

// Viewer returns the page's source, whose drawing code the editor shares.
func Viewer() fs.FS { return viewer }

// importMap holds the viewer's modules as data addresses, since a page opened from disk may fetch nothing.
func importMap() (template.HTML, error) {
	files, err := fs.Glob(viewer, "viewer/*.js")
	if err != nil {
		return "", err
	}
	imports := map[string]string{}
	for _, file := range files {
		source, err := viewer.ReadFile(file)
		if err != nil {
			return "", err
		}
		bare := strings.ReplaceAll(string(source), `from "./`, `from "`) // a data address has no folder
		imports[path.Base(file)] = "data:text/javascript;base64," + base64.StdEncoding.EncodeToString([]byte(bare))
	}
	text, err := json.Marshal(map[string]any{"imports": imports})
	return template.HTML(`<script type="importmap">` + string(text) + `</script>`), err
}

// Page returns the HTML for a document and its stored form.
func Page(d *recording.Document, stored []byte) ([]byte, error) {
	page, err := template.New("page.html").Funcs(template.FuncMap{"json": func(value any) (string, error) {
		text, err := json.Marshal(value)
		return string(text), err
	}}).ParseFS(viewer, "viewer/page.html")
	if err != nil {
		return nil, err
	}
	style, err := viewer.ReadFile("viewer/page.css")
	if err != nil {
		return nil, err
	}
	modules, err := importMap()
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	out.Grow(len(stored)*4/3 + len(d.Inputs) + 1<<17)
	err = page.Execute(&out, map[string]any{
		"Document": d, "Style": template.CSS(style), "Modules": modules, "Maps": maps.Kinds,
		"Recording": template.HTML(`<script id="recording" type="application/octet-stream">` + base64.StdEncoding.EncodeToString(stored) + `</script>`),
	})
	return out.Bytes(), err
}
