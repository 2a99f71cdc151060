package export

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"fovea/internal/record"
	"fovea/internal/testutil/fuzztest"
)

func FuzzWhateverTheSupplementTheSignalReadsInOrder(f *testing.F) {
	path := filepath.Join(f.TempDir(), "run.edf")
	check(f, os.CopyFS(filepath.Dir(path), os.DirFS("testdata/v1")))
	sound, err := os.ReadFile(path + record.SupplementSuffix)
	check(f, err)
	f.Add(sound)
	f.Add([]byte(`{"version":1,"rate":250,"samples":1750,"channels":[{},{},{},{}],"clock":{"rate":250,` +
		`"anchors":[{},{"sample":9,"time":9,"filled":2},{"sample":12,"time":99,"filled":1737}]}}`))
	f.Fuzz(func(t *testing.T, supplement []byte) {
		fuzztest.LimitMemory(t, 256)
		check(t, os.WriteFile(path+record.SupplementSuffix, supplement, 0o600))
		r, err := record.Open(path)
		if err != nil {
			return
		}
		last, samples := time.Duration(-1), 0
		for block, err := range r.Blocks() {
			check(t, err)
			for _, at := range block.Times {
				if samples++; at <= last {
					t.Fatalf("sample %d at %v follows one at %v", samples, at, last)
				}
				last = at
			}
		}
		if samples != r.Samples {
			t.Errorf("%d of %d samples were read", samples, r.Samples)
		}
	})
}
