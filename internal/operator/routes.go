package operator

import (
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"io/fs"
	"net/http"

	"golang.org/x/image/draw"

	"fovea/acquisition/lsl"
	"fovea/assets"
	"fovea/internal/amplifier"
	"fovea/internal/desk"
	"fovea/internal/rig"
)

func (s *Server) routes() http.Handler {
	page, _ := fs.Sub(assets.Operator, "operator") // fails only on a malformed name
	mux := http.NewServeMux()
	mux.Handle("GET /", http.FileServerFS(page))
	mux.HandleFunc("GET /api/live", s.live)
	mux.HandleFunc("GET /api/picture", s.picture)
	mux.HandleFunc("GET /reports/{folder}/{name}", s.report)
	mux.Handle("GET /api/state", get(func(*http.Request) any {
		state, _ := s.desk.State()
		return map[string]any{"state": state, "live": s.desk.Live()}
	}))
	mux.Handle("GET /api/choices", get(func(*http.Request) any { return s.desk.Choices() }))
	mux.Handle("GET /api/runs", get(func(*http.Request) any { return s.desk.Runs() }))
	mux.Handle("GET /api/amplifiers", get(func(r *http.Request) any {
		query := r.URL.Query()
		found, _ := amplifier.List(r.Context(),
			lsl.Network{Peers: query["peer"], Discover: query.Get("discover") == "1"})
		return found
	}))
	mux.Handle("POST /api/order", post(func(o *desk.Order) (any, error) { return nil, s.desk.Obey(*o) }))
	mux.Handle("POST /api/preview", post(func(setup *rig.Setup) (any, error) {
		return s.desk.Preview(setup)
	}))
	mux.Handle("POST /api/layouts", post(func(l *savedLayout) (any, error) {
		return nil, s.desk.SaveLayout(l.Name, l.XML, l.Replace)
	}))
	return mux
}

type savedLayout struct {
	Name    string `json:"name"`
	XML     string `json:"xml"`
	Replace bool   `json:"replace"`
}

func get(give func(*http.Request) any) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) { answer(w, http.StatusOK, give(r)) }
}

func post[Body any](take func(*Body) (any, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var body Body
		var result any
		err := json.NewDecoder(r.Body).Decode(&body)
		if _, isTooLarge := errors.AsType[*http.MaxBytesError](err); isTooLarge {
			refuse(w, http.StatusRequestEntityTooLarge,
				fmt.Errorf("the request is larger than the limit of %d MiB: use a smaller layout",
					maxBodyBytes>>20))
			return
		}
		if err == nil {
			result, err = take(&body)
		}
		switch {
		case errors.Is(err, desk.ErrNameTaken):
			refuse(w, http.StatusConflict, err)
		case err != nil:
			refuse(w, http.StatusBadRequest, err)
		case result == nil:
			w.WriteHeader(http.StatusNoContent)
		default:
			answer(w, http.StatusOK, result)
		}
	}
}

func refuse(w http.ResponseWriter, status int, err error) {
	answer(w, status, map[string]string{"error": desk.Sentence(err)})
}

func answer(w http.ResponseWriter, status int, value any) {
	data, err := json.Marshal(value)
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_, _ = w.Write(data) // a page that has gone needs no answer
}

func (s *Server) report(w http.ResponseWriter, r *http.Request) {
	html, err := s.desk.Report(r.Context(), r.PathValue("folder"), r.PathValue("name"))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		http.Error(w, "There is no such run.", http.StatusNotFound)
	case err != nil:
		http.Error(w, desk.Sentence(err), http.StatusConflict)
	default:
		// A file in the data folder may have come from anywhere, so it gets no script and no network.
		w.Header().Set("Content-Security-Policy",
			"default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox allow-modals")
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		_, _ = w.Write(html)
	}
}

func (s *Server) picture(w http.ResponseWriter, _ *http.Request) {
	const maxWidth = 640
	var full *image.RGBA
	if session := s.desk.Session(); session != nil {
		full = session.Picture()
	}
	if full == nil {
		w.WriteHeader(http.StatusNoContent)
		return
	}
	size := full.Rect.Size()
	size = size.Mul(min(maxWidth, size.X)).Div(size.X)
	small := image.NewRGBA(image.Rect(0, 0, size.X, max(1, size.Y)))
	draw.ApproxBiLinear.Scale(small, small.Rect, full, full.Rect, draw.Src, nil)
	w.Header().Set("Content-Type", "image/jpeg")
	_ = jpeg.Encode(w, small, nil)
}
