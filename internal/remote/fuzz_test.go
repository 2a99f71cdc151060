package remote

import (
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"

	"fovea/internal/remote/wire"
	"fovea/internal/testutil/fuzztest"
	"fovea/paradigm"
)

func FuzzAHostsFramesAreSoundOrRefused(f *testing.F) {
	const start = `{"type":"probe","sent_ns":5,"time_ns":9}` + "\n" +
		`{"type":"status","width_cm":50,"height_cm":30,"distance_cm":60,"refresh_hz":60,` +
		`"warning":"\u001b"}` +
		"\n" + `{"type":"loaded","id":1,"targets":["a"]}` + "\n"
	for _, last := range []string{
		`{"type":"frame","time_ns":20,"blank":3,"trial":1,"bit":0.5,"levels":[1],"dropped":2}`,
		`{"type":"frame","trial":-1,"bit":-1e300,"levels":[1],"dropped":-5}`,
		`{"type":"frame","time_ns":-9223372036854775800,"levels":[1]}`,
		`{"type":"status","refresh_hz":-1}`,
		`{"type":"loaded"}` + "\n" + `{"type":"frame"}`,
		`{"type":"error","message":"a\nb"}`,
	} {
		f.Add([]byte(start + last + "\n" + last + "\n"))
	}
	f.Fuzz(func(t *testing.T, messages []byte) {
		h := &Host{
			wire:   wire.NewConn(fuzztest.NewPeer(messages, 100)),
			now:    func() time.Duration { return time.Hour },
			frames: make(chan paradigm.Frame, 2), loaded: make(chan wire.Loaded, 1),
		}
		for last := -maxFrameAge; ; {
			kind, err := h.receive()
			if err != nil {
				if strings.ContainsFunc(err.Error(), unicode.IsControl) {
					t.Errorf("the error is %q", err)
				}
				return
			}
			s := h.Status()
			if s.Dropped < 0 || s.RefreshHz < 0 || strings.ContainsFunc(s.Warning, unicode.IsControl) ||
				kind == wire.TypeStatus && min(s.Viewing.WidthCm, s.Viewing.HeightCm,
					s.Viewing.DistanceCm) < 1 {
				t.Fatalf("the status is %+v", s)
			}
			if kind != wire.TypeFrame {
				continue
			}
			frame := <-h.frames
			if frame.Time <= last || frame.Time > time.Hour+time.Millisecond || frame.Trial < 0 ||
				frame.Bit < 0 || frame.Bit > 1<<53 || slices.Min(frame.Levels) < 0 ||
				slices.Max(frame.Levels) > 1 {
				t.Fatalf("after %v comes %+v", last, frame)
			}
			last = frame.Time
		}
	})
}
