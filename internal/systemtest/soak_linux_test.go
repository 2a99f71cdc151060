package systemtest

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"fovea/decode"
	"fovea/internal/analysis/figures"
	"fovea/internal/report"
	"fovea/internal/testutil/leaktest"
)

// forgetful keeps no decisions, which would be a leak of the test's own.
type forgetful struct{ *recorder }

func (forgetful) Decided(decode.Decision) error { return nil }

// BenchmarkSoakEightHours is a free run that adapts, in simulated time, and then its report.
func BenchmarkSoakEightHours(b *testing.B) {
	const length, measurements, maxPeakMB = 8 * time.Hour, 48, 500
	model := goodModel(b)
	config, w := virtualConfig(b, goodParticipant(0))
	config.Adapt, config.Observer = true, forgetful{w}
	m, run := attachMonitor(&config, 60), make([]leaktest.Usage, 0, measurements)
	m.lateShare = 0.01
	m.wait = func(now time.Duration) bool {
		if now > time.Duration(len(run)+1)*length/measurements {
			run = append(run, leaktest.Measure())
		}
		return false
	}
	if err := start(b, config).Free(brief(), length, model); err != nil ||
		len(w.saved) != 2 {
		b.Fatalf("%v; want a recording and an adapted model in %v", err, w.saved)
	}
	leaktest.ReportFlat(b, run)

	began, r := time.Now(), w.lastRecording()
	built := must(figures.Build(b.Context(), []figures.Input{{Name: "free", Recording: r}},
		figures.Options{}))
	if err := report.Save(filepath.Join(b.TempDir(), "report.html"), built); err != nil {
		b.Fatal(err)
	}
	// The participant looks at another target every 6 s.
	free := built.Recordings[0].Free
	if free.Seconds < length.Seconds()-1 || len(free.Commands) < int(0.9*length.Seconds()/6) {
		b.Errorf("the report has %d commands in %g s", len(free.Commands), free.Seconds)
	}
	b.ReportMetric(time.Since(began).Seconds(), "report-s")
	peak := leaktest.Measure().PeakResidentMB
	if b.ReportMetric(peak, "report-peak-MB"); peak > maxPeakMB {
		b.Errorf("the report took %.0f MB", peak)
	}
	b.ReportMetric(float64(must(os.Stat(w.saved[0])).Size())/1e6, "recording-MB")
}
