package desk

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"fovea/decode"
	"fovea/internal/rig"
	"fovea/internal/safety"
	"fovea/internal/session"
	"fovea/paradigm"
)

var errNotConnected = errors.New("the connection was lost before the run could begin")

// run does a run and then, however it ended, writes the report of its recording.
func (d *Desk) run(do func(*session.Session) error) error {
	if d.rig == nil {
		return errNotConnected
	}
	before := d.recording
	err := do(d.rig.Session)
	if d.recording != before && d.ctx.Err() == nil {
		d.reportOn(d.recording)
	}
	return err
}

func (d *Desk) reportOn(recording string) {
	var calibration string
	d.change(func(*State) { calibration = d.calibration })
	write := func(ctx context.Context) error {
		path, err := d.store.writeReport(ctx, recording, calibration, d.options.Version)
		if err == nil {
			d.observer().Saved(path)
		}
		return err
	}
	err := d.rig.Busy("", write)
	if errors.Is(err, safety.ErrClosed) { // there is no window left to keep alive
		err = write(d.ctx)
	}
	if err != nil && d.ctx.Err() == nil {
		d.observer().Notice("The recording is safe, but its report was not written: " + err.Error())
	}
}

func (d *Desk) calibrate(ctx context.Context, timing paradigm.Timing, tunes bool) error {
	options := d.options.Training
	d.change(func(s *State) { options.LeaveOut = s.LeftOut })
	return d.run(func(s *session.Session) error {
		var model *decode.Model
		var recording string
		var err error
		if tunes {
			model, recording, err = s.Tune(ctx, timing, options)
		} else {
			model, err = s.Calibrate(ctx, timing, options)
			recording = d.recording
		}
		if errors.Is(err, decode.ErrNoResponse) {
			// An earlier model must not pass for the result of this calibration. It can be loaded again.
			d.change(func(*State) { d.forgetModel() })
		}
		if err != nil {
			return err
		}
		models := d.store.models(s.Participant)
		var setup rig.Setup
		d.change(func(state *State) {
			d.adopt(model, filepath.Base(stem(recording))+modelSuffix, recording)
			state.EarlierModels = models
			if tunes {
				state.Calibration.Name = fmt.Sprintf("tuned to %g bit/s", s.Layout.BitRate)
				state.Setup.UseLayout(state.Setup.LayoutName, s.Layout)
			}
			setup = state.Setup
		})
		if tunes && !d.isScripted {
			if err := d.store.remember(setup); err != nil {
				d.observer().Alarm(Sentence(err))
			}
		}
		d.options.Terminal.Trained(model)
		return nil
	})
}

func (d *Desk) evaluate(ctx context.Context, timing paradigm.Timing) error {
	return d.run(func(s *session.Session) error {
		result, err := s.Evaluate(ctx, timing, d.currentModel())
		if err != nil {
			return err
		}
		judged, live := judgeEvaluation(result), d.Live()
		judged.allowForLate(live.LateFrames, live.Frames)
		judged.Report = d.store.reportAddress(d.recording)
		d.change(func(state *State) { state.Evaluation, d.hasUsed = judged, false })
		d.options.Terminal.Evaluated(result, s.Info().Simulated)
		return nil
	})
}

func (d *Desk) use(ctx context.Context, timing paradigm.Timing, length time.Duration) error {
	return d.run(func(s *session.Session) error {
		defer d.change(func(*State) { d.hasUsed = true })
		defer d.keepLearnt(d.savedModel)
		return s.Free(ctx, timing, length, d.currentModel())
	})
}

func (d *Desk) drive(
	ctx context.Context,
	timing paradigm.Timing,
	byKeyboard bool,
	patience time.Duration,
) error {
	track, driver := session.Track{Patience: patience}, "keyboard"
	if !byKeyboard {
		if track.Model, driver = d.currentModel(), "decoder"; track.Model == nil {
			return errors.New("the decoder cannot drive before a calibration")
		}
	}
	d.change(func(s *State) { s.OnTrack = driver })
	defer d.change(func(s *State) { s.OnTrack = "" })
	return d.run(func(s *session.Session) error {
		defer d.keepLearnt(d.savedModel)
		drive, err := s.Drive(ctx, timing, track)
		if drive.Seconds > 0 {
			attempt := Drive{drive, d.store.reportAddress(d.recording)}
			d.change(func(state *State) { state.Drives = append(slices.Clip(state.Drives), attempt) })
			d.observer().Notice(fmt.Sprintf("The %s drove %v.", driver, drive))
		}
		return err
	})
}
