package inject

import (
	"encoding/json"
	"errors"
	"image"
	"os"
	"syscall"
	"time"

	"fovea/internal/guardian"
	"fovea/internal/keysym"
)

const (
	role = "keys"
	// silenceLimit is ten missed polls, and leaves 100 ms to let go within 300 ms.
	silenceLimit = 200 * time.Millisecond
)

type verb int

const (
	doOpen    verb = iota // for Owner
	doAllow               // Chord, at Place
	doPress               // Chord
	doType                // the one key of Chord, down and up
	doRelease             // everything
	doMove                // to Place
	doLocate              // the pointer
	doWatch               // the focus, while something is down
	doRest                // between strokes, while nothing is
)

// request is a line of JSON to the guardian. Each is a heartbeat too.
type request struct {
	Do    verb
	Chord keysym.Chord
	Place *image.Point
	Owner owner
}

// reply is a line from the guardian. One with Changes may come at any time, and answers no request.
type reply struct {
	Changes *changes
	Place   image.Point
	Error   string
	Is      []int // which of the sentinels the error wraps
}

var sentinels = []error{ErrOwnWindow, errNotYet, errLapsed, errBroken}

func (r *reply) setError(err error) {
	r.Error = err.Error()
	for i, sentinel := range sentinels {
		if errors.Is(err, sentinel) {
			r.Is = append(r.Is, i)
		}
	}
}

// guardianError is the error in a reply.
type guardianError struct{ reply reply }

func (e guardianError) Error() string { return e.reply.Error }

func (e guardianError) Unwrap() (wrapped []error) {
	for _, i := range e.reply.Is {
		wrapped = append(wrapped, sentinels[i])
	}
	return wrapped
}

// RunGuardianIfAsked returns at once, unless [Open] started this process: then it sends keys and exits.
func RunGuardianIfAsked() {
	if !guardian.IsAsked(role) {
		return
	}
	guardian.Ready()
	requests, replies := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	s := server{device: device{journal: &journal{}}}
	// A reply that cannot be written has no reader left, and then the requests end too.
	s.publish = func() { _ = replies.Encode(reply{Changes: &s.changes}) }
	read := func() (r request, err error) {
		err = requests.Decode(&r)
		return r, err
	}
	guardian.Watch(read, silenceLimit, func(r request) bool {
		var answer reply
		if err := s.serve(r, &answer); err != nil {
			answer.setError(err)
		}
		_ = replies.Encode(answer)
		return len(s.Down) > 0 || s.Unlocked != 0
	}, s.lapse)
	if s.backend != nil {
		s.close()
	}
	syscall.Exit(0) // os.Exit would take another second under the race detector
}

// server is the guardian's side.
type server struct {
	device
	hasLapsed bool // it has let go unasked, and does nothing more until it is asked to
}

func (s *server) lapse() {
	if s.backend != nil {
		s.hasLapsed = s.hasLapsed || len(s.Down) > 0
		_, _ = s.release(), s.rest() // it is called again, and has nobody to tell
	}
}

func (s *server) serve(r request, answer *reply) (err error) {
	if s.hasLapsed && r.Do != doRelease {
		return errLapsed
	}
	switch r.Do {
	case doOpen:
		s.backend, err = openBackend(r.Owner, s.journal)
	case doAllow:
		err = s.allow(r.Chord, r.Place)
	case doPress:
		err = s.press(r.Chord, false)
	case doType:
		err = errors.Join(s.press(r.Chord, true), s.release())
	case doRelease:
		s.hasLapsed, err = false, s.release()
	case doMove:
		err = s.move(*r.Place)
	case doLocate:
		answer.Place, err = s.pointer()
	case doWatch:
		err = s.watch()
	case doRest:
		err = errors.Join(s.release(), s.rest())
	}
	return err
}
