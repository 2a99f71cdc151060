package systemtest

import (
	"context"
	"errors"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"fovea/acquisition"
	"fovea/decode"
	"fovea/internal/monotonic"
	"fovea/internal/session"
	"fovea/internal/task"
)

// failing is an amplifier that always answers. It sends a value until a time, and then only noise.
type failing struct {
	now   func() time.Duration
	value float32
	until time.Duration
}

func (failing) Close() error { return nil }

func (failing) Info() acquisition.Info {
	return acquisition.Info{RateHz: 250, Simulated: true, Channels: []acquisition.Channel{
		{Name: "Oz", Unit: acquisition.Microvolts}, {Name: "D11", Unit: acquisition.Counts},
	}}
}

func (f failing) Read(ctx context.Context) (acquisition.Block, error) {
	select {
	case <-ctx.Done():
		return acquisition.Block{}, ctx.Err()
	case <-time.After(4 * time.Millisecond):
	}
	now := f.now()
	if now > f.until {
		return acquisition.Block{}, errors.New("only noise: move it nearer")
	}
	return acquisition.Block{
		Times: []time.Duration{now}, Samples: []float32{f.value, 1}, Arrival: now,
	}, nil
}

func TestAnAmplifierThatSendsNothingUsableFailsTheRun(t *testing.T) {
	record := func(length time.Duration) func(*system) error {
		return func(s *system) error {
			return task.RecordSignal(s.Session, filepath.Join(t.TempDir(), "a.xdf"), length)
		}
	}
	calibrate := func(s *system) error {
		_, err := s.Calibrate(brief(), decode.Options{})
		return err
	}
	nan := failing{value: float32(math.NaN()), until: time.Hour}
	for name, c := range map[string]struct {
		amplifier failing
		run       func(*system) error
		want      []string
	}{
		"a short recording":    {failing{}, record(time.Second), []string{"in 1.0 s", "only noise"}},
		"an endless recording": {failing{}, record(0), []string{"in 5.0 s", "only noise"}},
		"a calibration":        {failing{}, calibrate, []string{"in 5.0 s", "only noise"}},
		"not numbers":          {nan, calibrate, []string{"in 5.0 s", "NaN"}},
		"gone for most of it":  {failing{until: 5e9}, record(20e9), []string{"of 20.0", "only noise"}},
		"gone at the very end": {failing{until: 16e9}, record(20e9), nil},
	} {
		synctest.Test(t, func(t *testing.T) {
			config, _ := virtualConfig(t, goodParticipant(0))
			config.Clock = monotonic.RealTime()
			c.amplifier.now = config.Clock.Now
			config.Source = session.Source{
				Open: func(context.Context) (acquisition.Source, error) { return c.amplifier, nil },
			}
			s := start(t, config)
			defer s.Close()
			err := c.run(s)
			isMissing := func(part string) bool { return !strings.Contains(err.Error(), part) }
			if (err == nil) != (c.want == nil) || slices.ContainsFunc(c.want, isMissing) {
				t.Errorf("%s: got %v, want %q", name, err, c.want)
			}
		})
	}
}
