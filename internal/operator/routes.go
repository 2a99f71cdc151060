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
	"fovea/internal/analysis"
	"fovea/internal/control"
	"fovea/internal/datadir"
	"fovea/internal/setup"
	"fovea/internal/sound"
)

func (s *Server) routes() http.Handler {
	page, _ := fs.Sub(assets.Operator, "operator") // fails only on a malformed name
	mux := http.NewServeMux()
	mux.Handle("GET /", http.FileServerFS(page))
	mux.HandleFunc("GET /api/live", s.live)
	mux.HandleFunc("GET /api/picture", s.picture)
	mux.HandleFunc("GET /reports/{folder}/{name}", s.report)
	mux.Handle("GET /api/state", s.get(func(*http.Request) any {
		state, _ := s.controller.State()
		return map[string]any{"state": state, "live": s.controller.Live()}
	}))
	mux.Handle("GET /api/choices", s.get(func(*http.Request) any { return s.controller.Choices() }))
	mux.Handle("GET /api/days", s.get(func(*http.Request) any { return s.controller.Days() }))
	mux.Handle("GET /api/runs", s.get(func(*http.Request) any { return s.controller.Runs() }))
	mux.Handle("GET /api/amplifiers", s.get(func(r *http.Request) any {
		query := r.URL.Query()
		found, _ := amplifier.List(r.Context(),
			lsl.Network{Peers: query["peer"], Discover: query.Get("discover") == "1"})
		return found
	}))
	mux.Handle("POST /api/order",
		post(s, func(o *control.Order) (any, error) { return nil, s.controller.Obey(*o) }))
	mux.Handle("POST /api/streams",
		post(s, func(chosen *setup.Setup) (any, error) { return chosen.Streams(), nil }))
	mux.Handle("POST /api/preview", post(s, func(chosen *setup.Setup) (any, error) {
		return s.controller.Preview(chosen)
	}))
	mux.Handle("POST /api/layouts", s.unlessStray(post(s, func(l *savedLayout) (any, error) {
		return nil, s.controller.SaveLayout(l.Name, l.XML, l.Replace)
	})))
	mux.HandleFunc("POST /api/board", s.openBoard)
	mux.Handle("POST /api/voice", s.unlessStray(s.tryVoice))
	mux.Handle("POST /api/voice-sample", s.unlessStray(s.voiceSample))
	mux.HandleFunc("POST /api/words", s.words)
	mux.Handle("POST /api/word-lists", s.unlessStray(s.saveWordList))
	mux.HandleFunc("GET /api/alarm", alarmSound)
	mux.Handle("POST /api/alarm", s.unlessStray(s.tryAlarm))
	return mux
}

type savedLayout struct {
	Name    string `json:"name"`
	XML     string `json:"xml"`
	Replace bool   `json:"replace"`
}

// unlessStray guards what has an effect and is no order.
func (s *Server) unlessStray(next http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if err := s.controller.CheckNotStray(); err != nil {
			s.refuse(w, http.StatusBadRequest, err)
			return
		}
		next(w, r)
	}
}

func (s *Server) get(give func(*http.Request) any) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) { s.answer(w, http.StatusOK, give(r)) }
}

func post[Body any](s *Server, take func(*Body) (any, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var body Body
		var result any
		err := json.NewDecoder(r.Body).Decode(&body)
		if _, isTooLarge := errors.AsType[*http.MaxBytesError](err); isTooLarge {
			s.refuse(w, http.StatusRequestEntityTooLarge,
				fmt.Errorf("the request is larger than the limit of %d MiB: use a smaller layout",
					maxBodyBytes>>20))
			return
		}
		if err == nil {
			result, err = take(&body)
		}
		switch sample, isWAV := result.(wav); {
		case errors.Is(err, datadir.ErrNameTaken):
			s.refuse(w, http.StatusConflict, err)
		case err != nil:
			s.refuse(w, http.StatusBadRequest, err)
		case isWAV:
			w.Header().Set("Content-Type", "audio/wav")
			_, _ = w.Write(sample) // a page that has gone needs no answer
		case result == nil:
			w.WriteHeader(http.StatusNoContent)
		default:
			s.answer(w, http.StatusOK, result)
		}
	}
}

func (s *Server) refuse(w http.ResponseWriter, status int, err error) {
	s.answer(w, status, map[string]string{"error": analysis.Sentence(err)})
}

func (s *Server) answer(w http.ResponseWriter, status int, value any) {
	data, err := json.Marshal(value)
	if err != nil {
		s.log.Error("an answer cannot be encoded", "error", err)
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_, _ = w.Write(data) // a page that has gone needs no answer
}

func alarmSound(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "audio/wav")
	_, _ = w.Write(sound.Call.WAV(1))
}

func (s *Server) tryAlarm(w http.ResponseWriter, r *http.Request) {
	post(s, func(*struct{}) (any, error) { return nil, s.controller.TryAlarm(r.Context()) })(w, r)
}

func (s *Server) report(w http.ResponseWriter, r *http.Request) {
	html, err := s.controller.Report(r.Context(), r.PathValue("folder"), r.PathValue("name"))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		http.Error(w, "There is no such run.", http.StatusNotFound)
	case err != nil:
		s.log.Warn("a report was not served", "error", err)
		http.Error(w, analysis.Sentence(err), http.StatusConflict)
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
	if session := s.controller.Session(); session != nil {
		full = session.Display.Picture()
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
