package session

import (
	"image"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"fovea/decode"
	"fovea/internal/quality"
	"fovea/paradigm"
)

// Status is a session at one moment.
type Status struct {
	Time time.Duration
	Stimulus
	Recording     string // the path of the file being written
	Paused, Armed bool
	Flow          quality.Flow
	Command       string
	Evidence      []float64 // as [decode.Decoder.AppendEvidence] gives it, in a free run
	// Learning is true in a free run with no model until the decoder is sure.
	Learning   bool
	Adaptation decode.Adaptation
	Looks      []Look // so far, in a calibration that ends itself
}

// Stimulus is what the render loop last showed.
type Stimulus struct {
	Viewing          paradigm.Viewing
	RefreshHz        float64
	NoVsync          error // why a timer paces the frames; nil also with no window
	Alone, Cue, Text string
	Flickering       bool
	Progress         float64
	// Frames and LateFrames count from the start of the last run.
	Frames, LateFrames int
}

// board is where the goroutines post what [Session.Status] tells. The render loop skips a posting
// rather than wait for a reader.
type board struct {
	mutex      sync.Mutex
	stimulus   Stimulus
	recording  string
	evidence   []float64
	isLearning bool
	adaptation decode.Adaptation
	looks      []Look

	pictureMutex  sync.Mutex
	picture       image.RGBA
	pictureWanted atomic.Bool
}

func (b *board) postStimulus(stimulus *Stimulus) {
	if b.mutex.TryLock() {
		b.stimulus = *stimulus
		b.mutex.Unlock()
	}
}

func (b *board) postRecording(path string) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.recording, b.evidence = path, b.evidence[:0]
	b.isLearning, b.adaptation, b.looks = false, decode.Adaptation{}, nil
}

func (b *board) postLearning(isLearning bool, adaptation decode.Adaptation) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.isLearning, b.adaptation = isLearning, adaptation
}

// postLooks keeps the list, which must not be altered.
func (b *board) postLooks(looks []Look) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.looks = looks
}

func (b *board) postEvidence(appendTo func([]float64) []float64) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.evidence = appendTo(b.evidence[:0])
}

// postPicture copies the video's picture, if one has been asked for. Only a larger one allocates.
func (b *board) postPicture(picture *image.RGBA) {
	if picture != nil && b.pictureWanted.Load() && b.pictureMutex.TryLock() {
		b.picture = image.RGBA{
			Pix: append(b.picture.Pix[:0], picture.Pix...), Stride: picture.Stride, Rect: picture.Rect,
		}
		b.pictureWanted.Store(false)
		b.pictureMutex.Unlock()
	}
}

// Status may be called from any goroutine.
func (s *Session) Status() Status {
	now := s.Clock.Now()
	status := Status{
		Time: now, Paused: s.paused.Load(), Armed: s.Latch.IsArmed(), Command: s.gate.feedback(now),
	}
	if s.signal != nil {
		status.Flow = s.signal.totals()
	}
	s.board.mutex.Lock()
	defer s.board.mutex.Unlock()
	status.Stimulus, status.Recording = s.board.stimulus, s.board.recording
	status.Evidence = slices.Clone(s.board.evidence)
	status.Learning, status.Adaptation = s.board.isLearning, s.board.adaptation
	status.Looks = s.board.looks
	return status
}

// Picture returns a copy of the video behind the targets, or nil. Any goroutine may call it.
func (s *Session) Picture() *image.RGBA {
	const patience = 100 * time.Millisecond
	s.board.pictureWanted.Store(true)
	for until := time.Now().Add(patience); s.board.pictureWanted.Load() && time.Now().Before(until); {
		time.Sleep(patience / 10)
	}
	s.board.pictureMutex.Lock()
	defer s.board.pictureMutex.Unlock()
	if picture := s.board.picture; len(picture.Pix) > 0 {
		picture.Pix = slices.Clone(picture.Pix)
		return &picture
	}
	return nil
}

// ReadSignal lends the last seconds of the signal to a function, unless there is no live one. Any
// goroutine may call it. The amplifier is not read meanwhile, so the function must be quick.
func (s *Session) ReadSignal(read func(*quality.Recent)) {
	if s.signal != nil {
		s.signal.mutex.Lock()
		defer s.signal.mutex.Unlock()
		read(s.signal.recent)
	}
}
