package cli

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"fovea/internal/record/recordtest"
)

// BenchmarkLongFiles measures the whole process on about 200 MB of each format. The signal is a
// calibration over and over, marked only the first time.
func BenchmarkLongFiles(b *testing.B) {
	signal := simulated(b, "--protocol", "calibrate")
	const bytes = 200e6
	for _, format := range recordtest.Formats() {
		b.Run(format.Name, func(b *testing.B) {
			size := func(path string) float64 {
				stat, err := os.Stat(strings.Replace(path, ".vhdr", ".eeg", 1))
				if err != nil {
					b.Fatal(err)
				}
				return float64(stat.Size())
			}
			long := signal
			long.Seconds = int(bytes / size(format.Write(b, signal)) * float64(signal.Seconds))
			path, model := format.Write(b, long), filepath.Join(b.TempDir(), "model.json")
			flags := stimulusFlags(format.Name)
			for _, arguments := range [][]string{
				{"inspect", path},
				append([]string{"train", path, "--out", model}, flags...),
				append([]string{"decode", path, "--model", model, "--mode", "continuous"}, flags...),
				append([]string{"report", path, "--model", model}, flags...),
			} {
				b.Run(arguments[0], func(b *testing.B) {
					var ended *os.ProcessState
					for b.Loop() {
						_, ended = runFovea(b, arguments...)
					}
					usage, _ := ended.SysUsage().(*syscall.Rusage)
					b.ReportMetric(float64(usage.Maxrss)*1024/1e6, "peak-MB")
					b.ReportMetric((ended.UserTime() + ended.SystemTime()).Seconds(), "cpu-s")
					b.ReportMetric(float64(long.Seconds)/3600, "hours")
				})
			}
		})
	}
}
