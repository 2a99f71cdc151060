package inject

import (
	"context"
	"errors"
	"fmt"
	"image"
	"slices"
	"time"
	"unicode"
	"unicode/utf8"

	"fovea/internal/keysym"
)

const (
	// pressLength is over a frame of a game that looks at the keys 30 times a second. With pressGap it is
	// far within any double click's limit.
	pressLength = 40 * time.Millisecond
	pressGap    = 20 * time.Millisecond
	textGap     = 5 * time.Millisecond
	// Toolkits begin a drag only after some motion, and drop only where they have had time to ask.
	dragSteps   = 16
	dragDwell   = 120 * time.Millisecond
	frozenLimit = 3 * time.Second
	// stallLimit is how late a stroke may go on. After longer, the desktop may be another.
	stallLimit = time.Second
)

var errNotArmed = errors.New("the outputs are not armed, or the signal has stalled")

func (s *Sender) strike(ctx context.Context, stroke Stroke) {
	s.release() // a held chord would alter it
	err := s.perform(ctx, &stroke)
	s.release()
	if err == nil {
		return
	}
	s.report(stroke, err)
	if errors.Is(err, errNotArmed) || errors.Is(err, errLapsed) {
		s.dropQueue(err)
	}
}

func (s *Sender) dropQueue(why error) {
	for len(s.strokes) > 0 {
		s.report(<-s.strokes, why)
	}
}

// report tells of what is left of a stroke. It never quotes the text, which would reach the log.
func (s *Sender) report(left Stroke, why error) {
	switch count := utf8.RuneCountInString(left.Text); {
	case count == 1:
		s.refused(fmt.Errorf("a character was not typed: %w", why))
	case count > 1:
		s.refused(fmt.Errorf("%d characters were not typed: %w", count, why))
	case slices.Equal(left.Press, keysym.Chord{keysym.BackSpace}):
		s.refused(fmt.Errorf("a deletion was not typed: %w", why))
	case !errors.Is(why, errNotArmed):
		s.refused(fmt.Errorf("a key or click was not sent: %w", why))
	}
}

// perform leaves in the stroke the text that it has not typed.
func (s *Sender) perform(ctx context.Context, stroke *Stroke) error {
	if err := s.wait(ctx, 0); err != nil {
		return err
	}
	if stroke.MoveTo != nil {
		if err := s.move(ctx, *stroke.MoveTo, pressLength); err != nil {
			return err
		}
	}
	if len(stroke.Press) > 0 || stroke.DragTo != nil {
		for range max(stroke.Times, 1) {
			if err := s.tap(ctx, stroke); err != nil {
				return err
			}
		}
	}
	for stroke.Text != "" {
		r, size := utf8.DecodeRuneInString(stroke.Text)
		// Any other control character would be a command, or no key at all.
		if !unicode.IsControl(r) || r == '\n' || r == '\t' {
			if err := s.wait(ctx, textGap); err != nil {
				return err
			}
			if err := s.pressWhenReady(ctx, doType, keysym.Chord{keysym.Of(r)}); err != nil {
				return err
			}
		}
		stroke.Text = stroke.Text[size:]
	}
	return nil
}

func (s *Sender) tap(ctx context.Context, stroke *Stroke) error {
	// The pointer may not have arrived yet, so it is the places that are asked about.
	for _, place := range []*image.Point{stroke.MoveTo, stroke.DragTo} {
		if place == nil {
			continue
		}
		if err := s.do(request{Do: doAllow, Chord: stroke.Press, Place: place}); err != nil {
			return err
		}
	}
	from, err := s.origin(stroke)
	if err != nil {
		return err
	}
	if err := s.pressWhenReady(ctx, doPress, stroke.Press); err != nil {
		return err
	}
	length := stroke.Length
	if length <= 0 {
		length = pressLength
	}
	err = s.wait(ctx, length)
	if err == nil && stroke.DragTo != nil {
		err = s.drag(ctx, from, *stroke.DragTo)
	}
	if err != nil {
		return err
	}
	s.release()
	time.Sleep(pressGap)
	return nil
}

// origin returns where a drag begins.
func (s *Sender) origin(stroke *Stroke) (image.Point, error) {
	switch {
	case stroke.DragTo == nil:
		return image.Point{}, nil
	case stroke.MoveTo != nil:
		return *stroke.MoveTo, nil
	}
	return s.ask(request{Do: doLocate})
}

func (s *Sender) drag(ctx context.Context, from, to image.Point) error {
	err := s.wait(ctx, dragDwell)
	for step := 1; step <= dragSteps && err == nil; step++ {
		next := from.Add(to.Sub(from).Mul(step).Div(dragSteps))
		if err = s.move(ctx, next, poll); err == nil && step == 1 {
			err = s.awaitPointer(ctx, next)
		}
	}
	if err != nil {
		return err
	}
	return s.wait(ctx, dragDwell)
}

// awaitPointer gives a busy window manager time. It freezes the pointer at a press until it has seen
// it, and meanwhile X11 joins all motion into one jump.
func (s *Sender) awaitPointer(ctx context.Context, at image.Point) error {
	for range frozenLimit / poll {
		if now, err := s.ask(request{Do: doLocate}); err != nil || now == at {
			return err
		}
		if err := s.wait(ctx, poll); err != nil {
			return err
		}
	}
	return nil
}

func (s *Sender) move(ctx context.Context, to image.Point, thenWait time.Duration) error {
	if err := s.do(request{Do: doMove, Place: &to}); err != nil {
		return err
	}
	return s.wait(ctx, thenWait)
}

func (s *Sender) pressWhenReady(ctx context.Context, how verb, chord keysym.Chord) error {
	for pause := time.Duration(0); ; pause = poll {
		if err := s.wait(ctx, pause); err != nil {
			return err
		}
		if err := s.press(how, chord); !errors.Is(err, errNotYet) {
			return err
		}
	}
}

// wait fails as soon as the stroke may not go on.
func (s *Sender) wait(ctx context.Context, length time.Duration) error {
	for end := time.Now().Add(length); ; {
		if ctx.Err() != nil || !s.mayStrike() {
			return errNotArmed
		}
		before := time.Now()
		if !before.Before(end) {
			return nil
		}
		time.Sleep(min(poll, end.Sub(before)))
		if time.Since(before) > stallLimit {
			return errLapsed
		}
		if s.isDown {
			if err := s.do(request{Do: doWatch}); err != nil {
				return err
			}
		}
	}
}
