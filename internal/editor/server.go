package editor

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"net"
	"net/http"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/wayfield-sim/wayfield/internal/format/textfile"
	"github.com/wayfield-sim/wayfield/internal/results/report"
)

//go:embed page
var page embed.FS

// Server serves one document, to whoever on this machine knows its address.
type Server struct {
	document *Document
	schema   []byte
	listener net.Listener
	token    string
	checker  checker
	report   atomic.Pointer[[]byte] // of the last comparison
}

// Listen takes a port of the loopback interface; 0 for any. The schema is that of a scenario.
func Listen(ctx context.Context, document *Document, schema []byte, port int) (*Server, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp4", fmt.Sprint("127.0.0.1:", port))
	return &Server{document: document, schema: schema, listener: listener, token: strings.ToLower(rand.Text())}, err
}

// Address returns that of the page, with its token.
func (s *Server) Address() string { return fmt.Sprintf("http://%s/%s/", s.listener.Addr(), s.token) }

// Serve returns when the context ends. A save that is under way is finished.
func (s *Server) Serve(ctx context.Context) error {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, r *http.Request) { serveFile(w, r, page, "page/page.html") })
	// The addresses are as the folders are, so that the modules find each other.
	mux.HandleFunc("GET /editor/page/{name}", func(w http.ResponseWriter, r *http.Request) { serveFile(w, r, page, "page/"+r.PathValue("name")) })
	mux.HandleFunc("GET /results/report/viewer/{name}", func(w http.ResponseWriter, r *http.Request) {
		serveFile(w, r, report.Viewer(), "viewer/"+r.PathValue("name"))
	})
	mux.HandleFunc("GET /schema", func(w http.ResponseWriter, _ *http.Request) { reply(w, http.StatusOK, json.RawMessage(s.schema)) })
	mux.HandleFunc("GET /watch", s.watch)
	mux.HandleFunc("GET /check", s.check)
	mux.HandleFunc("GET /compare", s.compare)
	mux.HandleFunc("GET /report.html", s.serveReport)
	mux.HandleFunc("POST /edit", s.edit)
	mux.HandleFunc("POST /run", s.run)
	server := &http.Server{Handler: s.guard(http.StripPrefix("/"+s.token, mux)), ReadHeaderTimeout: time.Minute, BaseContext: func(net.Listener) context.Context { return ctx }}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	err := server.Serve(s.listener)
	s.document.current() // waits for the lock
	if errors.Is(err, http.ErrServerClosed) {
		return nil
	}
	return err
}

// guard keeps out other sites, which the user's browser would let send requests here, and other users of the machine.
func (s *Server) guard(next http.Handler) http.Handler {
	_, port, _ := net.SplitHostPort(s.listener.Addr().String())
	hosts := []string{"127.0.0.1:" + port, "localhost:" + port}
	if port == "80" { // which browsers leave out
		hosts = append(hosts, "127.0.0.1", "localhost")
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for name, value := range map[string]string{
			"Content-Security-Policy": "default-src 'self'; img-src blob: data:; frame-ancestors 'none'; base-uri 'none'; form-action 'self'",
			"Cache-Control":           "no-store", "Referrer-Policy": "same-origin", "X-Content-Type-Options": "nosniff", "Cross-Origin-Resource-Policy": "same-origin",
		} {
			w.Header().Set(name, value)
		}
		token, rest, hasSlash := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
		origins := r.Header.Values("Origin")
		switch {
		case !slices.Contains(hosts, r.Host):
			http.Error(w, "The editor answers only to its own address.", http.StatusForbidden)
		case len(origins) > 1 || len(origins) == 1 && origins[0] != "http://"+r.Host:
			http.Error(w, "The editor answers only to its own page.", http.StatusForbidden)
		case subtle.ConstantTimeCompare([]byte(token), []byte(s.token)) != 1:
			http.Error(w, "Open the whole address that `wayfield edit` has printed.", http.StatusForbidden)
		case !hasSlash:
			http.Redirect(w, r, "/"+s.token+"/", http.StatusFound)
		case rest != "" && !fs.ValidPath(rest):
			http.NotFound(w, r)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// serveFile names the types itself, since some systems' tables give the wrong one for scripts.
func serveFile(w http.ResponseWriter, r *http.Request, files fs.FS, name string) {
	data, err := fs.ReadFile(files, name)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", map[string]string{".js": "text/javascript", ".css": "text/css", ".html": "text/html"}[path.Ext(name)]+"; charset=utf-8")
	_, _ = w.Write(data) // nobody is left to tell
}

func reply(w http.ResponseWriter, status int, value any) {
	data, err := json.Marshal(value)
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_, _ = w.Write(data) // nobody is left to tell
}

func (s *Server) edit(w http.ResponseWriter, r *http.Request) {
	var step request
	if err := json.NewDecoder(http.MaxBytesReader(w, r.Body, textfile.MaxBytes)).Decode(&step); err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	now, err := s.document.do(step)
	status := http.StatusUnprocessableEntity
	switch {
	case err == nil:
		reply(w, http.StatusOK, map[string]any{"state": now})
		return
	case errors.Is(err, errOutside):
		status = http.StatusForbidden
	case errors.Is(err, errStale), errors.Is(err, errChanged):
		status = http.StatusConflict
	}
	reply(w, status, map[string]any{"state": now, "error": err.Error()})
}

// watch says whether another window or program has changed anything.
func (s *Server) watch(w http.ResponseWriter, _ *http.Request) {
	d := s.document
	d.mutex.Lock()
	answer := map[string]any{"version": d.version, "changedOnDisk": d.file.hasChanged()}
	d.mutex.Unlock()
	reply(w, http.StatusOK, answer)
}

func (s *Server) check(w http.ResponseWriter, r *http.Request) {
	z, err := strconv.ParseFloat(r.URL.Query().Get("z"), 64)
	if err != nil || math.IsNaN(z) || math.IsInf(z, 0) {
		http.Error(w, "`z` must be a number", http.StatusBadRequest)
		return
	}
	result, err := s.checker.check(s.document, z)
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	reply(w, http.StatusOK, result)
}

// run answers with a line of JSON for each message.
func (s *Server) run(w http.ResponseWriter, r *http.Request) {
	const flushEvery = 50 * time.Millisecond
	w.Header().Set("Content-Type", "application/x-ndjson")
	out, flushed := json.NewEncoder(w), time.Time{}
	err := s.document.run(r.Context(), func(m message) error {
		if err := out.Encode(m); err != nil || time.Since(flushed) < flushEvery {
			return err
		}
		flushed = time.Now()
		return http.NewResponseController(w).Flush()
	})
	if err != nil {
		_ = out.Encode(map[string]string{"error": err.Error()}) // nobody is left to tell
	}
}
