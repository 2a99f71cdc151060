package operator

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"

	"fovea/internal/board"
	"fovea/internal/setup"
)

const boardRoute = "/api/board"

type openedBoard struct {
	XML     string   `json:"xml"`
	Notices []string `json:"notices"`
}

// openBoard makes a layout of the file that is the request's body. Nothing is kept.
func (s *Server) openBoard(w http.ResponseWriter, r *http.Request) {
	query := r.URL.Query()
	chosen := setup.Setup{Speller: query.Get("speller"), Language: query.Get("language")}
	chosen.MostTargets, _ = strconv.Atoi(query.Get("mostTargets")) // or the default
	data, err := io.ReadAll(r.Body)
	if _, isTooLarge := errors.AsType[*http.MaxBytesError](err); isTooLarge {
		s.refuse(w, http.StatusRequestEntityTooLarge,
			fmt.Errorf("the file is larger than the limit of %d MiB: export fewer boards",
				board.MaxBytes>>20))
		return
	} else if err != nil {
		s.refuse(w, http.StatusBadRequest, err)
		return
	}
	layout, notices, err := board.Read(r.Context(), data, chosen.BoardOptions())
	if err != nil {
		s.refuse(w, http.StatusBadRequest, err)
		return
	}
	s.answer(w, http.StatusOK, openedBoard{string(layout.XML()), notices})
}
