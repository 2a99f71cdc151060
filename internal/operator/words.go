package operator

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"

	"fovea/internal/setup"
)

// voicePatience is within the page's, and lets another voice take over from a Piper that hangs.
const voicePatience = 20 * time.Second

// wav is an answer that is a sound.
type wav []byte

// withVoice serves a request about the voice of the set-up that it brings.
func (s *Server) withVoice(w http.ResponseWriter, r *http.Request,
	take func(context.Context, *setup.Setup) (any, error),
) {
	ctx, cancel := context.WithTimeout(r.Context(), voicePatience)
	defer cancel()
	post(s, func(chosen *setup.Setup) (any, error) { return take(ctx, chosen) })(w, r)
}

func (s *Server) words(w http.ResponseWriter, r *http.Request) {
	s.withVoice(w, r, func(ctx context.Context, chosen *setup.Setup) (any, error) {
		return s.controller.Words(ctx, chosen)
	})
}

func (s *Server) tryVoice(w http.ResponseWriter, r *http.Request) {
	s.withVoice(w, r, func(ctx context.Context, chosen *setup.Setup) (any, error) {
		return nil, s.controller.TryVoice(ctx, chosen)
	})
}

func (s *Server) voiceSample(w http.ResponseWriter, r *http.Request) {
	s.withVoice(w, r, func(ctx context.Context, chosen *setup.Setup) (any, error) {
		sample, err := s.controller.VoiceSample(ctx, chosen)
		return wav(sample), err
	})
}

// saveWordList takes the file itself as the body, and its name in the query.
func (s *Server) saveWordList(w http.ResponseWriter, r *http.Request) {
	data, err := io.ReadAll(r.Body)
	if _, isTooLarge := errors.AsType[*http.MaxBytesError](err); isTooLarge {
		s.refuse(w, http.StatusRequestEntityTooLarge,
			fmt.Errorf("the word list is larger than the limit of %d MiB: split it", maxBodyBytes>>20))
		return
	}
	var saved any
	if err == nil {
		saved, err = s.controller.SaveWordList(r.URL.Query().Get("name"), data)
	}
	if err != nil {
		s.refuse(w, http.StatusBadRequest, err)
		return
	}
	s.answer(w, http.StatusOK, saved)
}
