package speller

import (
	"math"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"gonum.org/v1/gonum/floats"
)

// A journal is read back as any other word list is.
func FuzzAnyWordListLeavesEveryKeyWithinReach(f *testing.F) {
	f.Add([]byte("Zoë's ‘ΟΔΌΣ’ İß. ǅa 'tis\r\nthe Berlin zoo"),
		[]byte{20, 3, 30, 4, 39, 38, 0, 1, 2, 5})
	f.Add([]byte("\xff\xfez\x00o\x00\xeb\x00\x00\xd8"), []byte{35, 36, 37})
	layout := builtIn(f, "speller")
	f.Fuzz(func(t *testing.T, file, keys []byte) {
		text, err := plainText(file)
		if err != nil {
			return
		}
		v := emptyVocabulary()
		v.Learn(text)
		s := New(layout, v)
		for _, key := range keys[:min(len(keys), 40)] {
			s.Press(layout.Targets[int(key)%len(layout.Targets)].ID)
			priors := s.Priors()
			if !(math.Abs(floats.Sum(priors)-1) < 1e-9) ||
				slices.Min(priors) < 0.199/float64(len(priors)) {
				t.Fatalf("after %q the priors are %v", s.Text(), priors)
			}
			if shown := s.Text() + strings.Join(s.Writing().Labels, ""); !utf8.ValidString(shown) {
				t.Fatalf("it shows %q", shown)
			}
		}
		if saved, err := plainText([]byte(s.Text())); err != nil || saved != s.Text() {
			t.Errorf("%q is read back as %q (%v)", s.Text(), saved, err)
		}
	})
}
