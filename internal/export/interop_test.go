package export

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
)

// TestInterop has pyxdf open a recording, and MNE and MNE-BIDS its exports.
func TestInterop(t *testing.T) {
	python := os.Getenv("FOVEA_INTEROP_PYTHON")
	if python == "" {
		t.Skip("needs pyxdf, MNE and MNE-BIDS: run make interop")
	}
	arguments := []string{filepath.Join("testdata", "peer.py")}
	for electrodes, rateHz := range map[Electrodes]float64{EEG: 256, ECoG: 24414.0625 / 48} {
		r, folder := newRun(t, rateHz), t.TempDir()
		source := r.write(t, folder)
		for _, format := range formats {
			out := filepath.Join(folder, "export")
			_, err := tryExport(t, source, Options{Format: format, Out: fmt.Sprint(out, "-", format),
				Electrodes: electrodes})
			check(t, err)
		}
		given, err := json.Marshal(map[string]any{
			"electrodes": electrodes, "rate": rateHz, "names": r.Info.Names(), "nanoseconds": r.Times,
			"notes": notes, "frames": len(r.Frames), "lost": []int{lostFrom, lostTo},
		})
		check(t, err)
		check(t, os.WriteFile(filepath.Join(folder, "given.json"), given, 0o600))
		samples, err := binary.Append(nil, binary.LittleEndian, slices.Concat(r.Samples...))
		check(t, err)
		check(t, os.WriteFile(filepath.Join(folder, "given.float32"), samples, 0o600))
		arguments = append(arguments, folder)
	}
	peer := exec.CommandContext(t.Context(), python, arguments...)
	peer.Env = append(os.Environ(), "_MNE_FAKE_HOME_DIR="+t.TempDir()) // MNE would keep settings at home
	output, err := peer.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
}
