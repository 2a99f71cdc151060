package session

import (
	"cmp"
	"context"
	"errors"
	"time"

	"fovea/acquisition"
	"fovea/internal/record"
	"fovea/internal/safety"
)

// RecordSignal records the amplifier with no stimulus, for so long or with 0 until it is stopped.
func (s *Session) RecordSignal(path string, length time.Duration) error {
	ctx, cancel := context.WithCancelCause(s.ctx)
	defer cancel(nil)
	writer, err := record.Create(path, record.Header{
		Version: s.Version, Participant: s.Participant, Run: "record", Started: time.Now(), Info: s.info,
	})
	if err != nil {
		return err
	}
	const work = "Recording"
	p := &pipeline{writer: writer, observer: s.Observer, fail: cancel}
	q := startQueues(p, work, 0)
	s.noteInto(p)
	start, done := s.Clock.Now(), errors.New("done")
	stop := s.listen(func(block acquisition.Block) {
		q.addBlock(block)
		if length > 0 {
			q.setProgress((block.Arrival - start).Seconds() / length.Seconds())
		}
	})
	if length > 0 {
		defer time.AfterFunc(length, func() { cancel(done) }).Stop()
	}
	<-ctx.Done()
	stop()
	q.close()
	s.noteInto(nil)
	if err = context.Cause(ctx); errors.Is(err, done) || errors.Is(err, safety.ErrStopped) {
		err = nil
	}
	err = cmp.Or(p.finish(), err)
	s.Observer.Progress(work, 1)
	s.Observer.Saved(path)
	return err
}
