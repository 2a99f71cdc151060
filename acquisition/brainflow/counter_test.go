package brainflow

import (
	"math"
	"testing"
	"time"
)

func TestOnlyAnEvenPackageNumberShowsALoss(t *testing.T) {
	for name, c := range map[string]struct {
		number       func(n int) int
		from, lost   int
		isRecognised bool
	}{
		"a Cyton":                {func(n int) int { return n % 256 }, 300, 7, true},
		"a loss across the turn": {func(n int) int { return n % 256 }, 500, 100, true},
		"a Daisy":                {func(n int) int { return (2*n + 1) % 256 }, 300, 3, true},
		"a Unicorn":              {func(n int) int { return 70_000 + n }, 300, 600, true},
		"two bytes":              {func(n int) int { return (65_300 + n) % 65_536 }, 230, 20, true},
		"a turn at 100":          {func(n int) int { return n % 100 }, 320, 5, true},
		"twelve to a packet":     {func(n int) int { return n / 12 }, 300, 24, false},
		"pairs from 101 to 200":  {func(n int) int { return 101 + n/2%100 }, 300, 4, false},
		"always 0":               {func(int) int { return 0 }, 300, 4, false},
	} {
		k, last := counter{rateHz: 250}, int64(0)
		for n := range 1000 {
			if c.from <= n && n < c.from+c.lost {
				continue
			}
			want := int64(1)
			if n == c.from+c.lost && c.isRecognised {
				want += int64(c.lost)
			}
			got := k.next(float64(c.number(n)), time.Duration(n)*4*time.Millisecond)
			if got-last != want {
				t.Errorf("%s: sample %d is %d after the last, want %d", name, n, got-last, want)
			}
			last = got
		}
	}
}

func TestAPackageNumberThatIsNoNumberIsNoLoss(t *testing.T) {
	for _, odd := range []float64{math.NaN(), math.Inf(1), -1e300, 1e300} {
		k := counter{rateHz: 250}
		for n := range 100 {
			number := float64(n)
			if n == 50 {
				number = odd
			}
			if got := k.next(number, 0); got != int64(n+1) {
				t.Fatalf("with %g, sample %d is numbered %d", odd, n+1, got)
			}
		}
	}
}
