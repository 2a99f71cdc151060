package cyton

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"go.uber.org/goleak"
	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	// The tests of the transport spend their time waiting, so all may run at once.
	for name, value := range map[string]string{"rapid.seed": "1", "test.parallel": "32"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	goleak.VerifyTestMain(m)
}

const (
	period = 4 * time.Millisecond
	// perCount is the vendor's figure for a gain of 24, in microvolts.
	perCount = 0.02235174
)

var eight = Options{Channels: 8, Gain: 24, Aux: Analog}

// packet holds its number in the first channel, and a filler in the others.
func packet(n int, filler ...byte) []byte {
	p := make([]byte, 33)
	copy(p, []byte{0xA0, byte(n), byte(n >> 16), byte(n >> 8), byte(n)})
	copy(p[5:26], filler)
	p[32] = 0xC1
	return p
}

// link plays packets to a parser on a fake clock.
type link struct {
	options Options
	packets int
	lost    func(n int) bool
	// arrival delays the packet that was taken at a time. Packets stay in order.
	arrival func(taken time.Duration) time.Duration
	period  time.Duration
}

// played is what came out: for each sample, its number, its time, and when it was handed over.
type played struct {
	numbers       []int
	times, handed []time.Duration
	lost          int
}

func (l link) play() (out played) {
	p, now := newParser(l.options), time.Duration(0)
	feed := func(data []byte) {
		block, _ := p.feed(data, now)
		for i, stamp := range block.Times {
			out.numbers = append(out.numbers, int(math.Round(float64(block.Sample(i)[0])/perCount)))
			out.times, out.handed = append(out.times, stamp), append(out.handed, block.Arrival)
		}
		out.lost += block.Lost
	}
	var read []byte
	for n := range l.packets {
		if l.lost != nil && l.lost(n) {
			continue
		}
		arrival := l.taken(n)
		if l.arrival != nil {
			arrival = max(arrival, l.arrival(arrival))
		}
		if arrival > now {
			feed(read)
			for now += 20 * time.Millisecond; now < arrival; now += 20 * time.Millisecond {
				feed(nil)
			}
			read, now = nil, arrival
		}
		read = append(read, packet(n)...)
	}
	feed(read)
	return out
}

func (l link) taken(n int) time.Duration { return time.Second + time.Duration(n)*max(l.period, period) }

// check compares with the packets that were not lost. Stamps have 250 samples to settle.
func (l link) check(t *testing.T) played {
	t.Helper()
	out, stride := l.play(), l.options.Channels/8
	var want []int
	for n := stride - 1; n <= out.numbers[len(out.numbers)-1]; n += stride {
		if l.lost == nil || !l.lost(n) && !l.lost(n+stride-1) {
			want = append(want, n)
		}
	}
	if !slices.Equal(out.numbers, want) || want[len(want)-1] < l.packets-200 {
		t.Fatalf("%d samples up to packet %d, want %d", len(out.numbers), want[len(want)-1], len(want))
	}
	if lost := (want[len(want)-1]-want[0])/stride + 1 - len(want); out.lost != lost {
		t.Errorf("%d samples are marked as lost, want %d", out.lost, lost)
	}
	for i, n := range out.numbers {
		off := out.times[i] - l.taken(n+stride-1)
		if i > 250 && off.Abs() > 2*time.Millisecond || out.times[i] > out.handed[i] {
			t.Fatalf("packet %d is stamped %v off, and handed over at %v", n, off, out.handed[i])
		}
	}
	return out
}

func outage(from, count int) func(int) bool {
	return func(n int) bool { return n >= from && n < from+count }
}

// stall holds packets back from the sixth second on.
func stall(length time.Duration) func(time.Duration) time.Duration {
	return func(taken time.Duration) time.Duration {
		if taken >= 6*time.Second {
			return 6*time.Second + length
		}
		return taken
	}
}

func TestScaleAndPins(t *testing.T) {
	for _, c := range []struct {
		options Options
		aux     []byte
		want    []float32
	}{
		{eight, []byte{3, 0xFF, 0, 7, 2, 0}, []float32{187500, -187500, -0.02235174, 1023, 7, 512}},
		{Options{Channels: 8, Gain: 2, Aux: Digital}, []byte{1, 0, 1, 1, 0, 1},
			[]float32{2250000, -2250000, -0.2682209, 1, 0, 1}},
	} {
		var data []byte
		for n := range 3 {
			p := packet(n, 0x7F, 0xFF, 0xFF, 0x80, 0x00, 0x01, 0xFF, 0xFF, 0xFF)
			copy(p[26:], c.aux)
			data = append(data, p...)
		}
		block, _ := newParser(c.options).feed(data, time.Second)
		got := slices.Concat(block.Sample(0)[1:4], block.Sample(0)[8:])
		near := func(a, b float32) bool { return math.Abs(float64(a-b)) <= 1e-6*math.Abs(float64(b)) }
		if !slices.EqualFunc(got, c.want, near) {
			t.Errorf("%+v: got %v, want %v", c.options, got, c.want)
		}
	}
}

func TestDaisyJoinsAnOddPacketWithTheNext(t *testing.T) {
	for aux, want := range map[Aux]float32{Analog: 0.5, Digital: 1} {
		pulse := packet(1)
		pulse[27] = 1 // D11 if analog, D12 if digital
		data := slices.Concat(packet(0), pulse, packet(2), packet(3))
		block, _ := newParser(Options{Channels: 16, Gain: 24, Aux: aux}).feed(data, time.Second)
		s := block.Samples
		if len(s) != 19 || s[0] == 0 || s[8] != 2*s[0] || s[16]+s[17] != want {
			t.Errorf("%s: got %v", aux, s)
		}
	}
}

func TestLostPacketsLeaveGaps(t *testing.T) {
	for _, channels := range []int{8, 16} {
		for _, share := range []float64{0, 0.01, 0.1, 0.8} {
			t.Run(fmt.Sprint(channels, share), func(t *testing.T) {
				random, lost := rand.New(rand.NewPCG(1, 2)), make([]bool, 20_001)
				for n := range lost {
					lost[n] = random.Float64() < share
				}
				o := Options{Channels: channels, Gain: 24, Aux: Analog}
				link{options: o, packets: 20_000, lost: func(n int) bool { return lost[n] }}.check(t)
			})
		}
	}
}

func TestWholeTurnsOfTheCounterAreFoundAtOnce(t *testing.T) {
	for _, channels := range []int{8, 16} {
		for _, count := range []int{100, 230, 255, 256, 257, 258, 511, 512, 600} {
			t.Run(fmt.Sprint(channels, count), func(t *testing.T) {
				o := Options{Channels: channels, Gain: 24, Aux: Analog}
				l := link{options: o, packets: 3000, lost: outage(1501, count)}
				out := l.check(t)
				after, _ := slices.BinarySearch(out.numbers, 1501)
				if wait := out.handed[after] - l.taken(1501+count); wait > 120*time.Millisecond {
					t.Errorf("the first sample after the gap waits %v", wait)
				}
			})
		}
	}
}

func TestDelayIsNotLoss(t *testing.T) {
	for _, length := range []time.Duration{500, 1024, 1500, 2048, 10_000} {
		t.Run(fmt.Sprint(length*time.Millisecond), func(t *testing.T) {
			link{options: eight, packets: 5000, arrival: stall(length * time.Millisecond)}.check(t)
		})
	}
	for _, length := range []time.Duration{500 * time.Millisecond, 1500 * time.Millisecond} {
		t.Run(fmt.Sprint("bursts of ", length), func(t *testing.T) {
			bursts := func(taken time.Duration) time.Duration {
				if taken < 4*time.Second {
					return taken
				}
				return (taken + length - 1) / length * length
			}
			link{options: eight, packets: 7251, arrival: bursts}.check(t)
			link{options: eight, packets: 7251, arrival: bursts, lost: outage(4251, 258)}.check(t)
		})
	}
}

func TestABacklogThatClearsAtTheSpeedOfTheLineIsNotLoss(t *testing.T) {
	var u unwrapper
	framer, want := newFramer(), int64(0)
	for n := range 3000 {
		now := time.Duration(n) * period
		if n >= 500 {
			now = max(now, 3500*time.Millisecond+time.Duration(n-500)*330*time.Second/115200)
		}
		for _, p := range u.feed(framer.Feed(packet(n), now), now) {
			if p.number != want {
				t.Fatalf("packet %d is numbered %d", want, p.number)
			}
			want++
		}
	}
	if want != 2999 {
		t.Errorf("%d packets came out", want)
	}
}

func TestAnOverflowIsPlacedAfterTheBacklog(t *testing.T) {
	link{options: eight, packets: 4000, arrival: stall(3 * time.Second), lost: outage(1374, 626)}.check(t)
}

func TestASlowBoardDoesNotSeemToLoseATurn(t *testing.T) {
	out := link{options: eight, packets: 30_000, period: period * 102 / 100}.play()
	if out.lost != 0 || len(out.numbers) != 29_999 {
		t.Errorf("%d samples and %d lost", len(out.numbers), out.lost)
	}
}

// awkward draws bytes that are often headers, footers or small enough to be pins.
func awkward(least, most int) *rapid.Generator[[]byte] {
	return rapid.SliceOfN(rapid.OneOf(rapid.SampledFrom([]byte{0xA0, 0xC0, 0xC1, 0}), rapid.Byte()),
		least, most)
}

func TestOnlyTruePacketsPassHoweverTheStreamIsDamagedAndSplit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var sent [][]byte
		var data []byte
		filler := awkward(21, 21).Draw(t, "a steady signal")
		for n := range 60 {
			sent = append(sent, packet(n, filler...))
			p := slices.Clone(sent[n])
			if n%10 == 5 {
				at := rapid.IntRange(0, 32).Draw(t, "at")
				if rapid.Bool().Draw(t, "cut") {
					p = slices.Delete(p, at, rapid.IntRange(at+1, 33).Draw(t, "to"))
				} else {
					p = slices.Insert(p, at, awkward(1, 32).Draw(t, "garbage")...)
				}
			}
			data = append(data, p...)
		}
		data = data[rapid.IntRange(0, 32).Draw(t, "start"):]

		whole, split := newFramer(), newFramer()
		got, inPieces := whole.Feed(data, 0), 0
		for len(data) > 0 {
			n := rapid.IntRange(1, min(len(data), 100)).Draw(t, "piece")
			for _, p := range split.Feed(data[:n], 0) {
				if inPieces == len(got) || !bytes.Equal(p.Bytes, got[inPieces].Bytes) {
					t.Fatalf("splitting changes packet %d", inPieces)
				}
				inPieces++
			}
			data = data[n:]
		}
		for _, p := range got {
			if n := int(p.Bytes[1]); n >= len(sent) || !bytes.Equal(p.Bytes, sent[n]) {
				t.Fatalf("passed % X, which was not sent", p.Bytes)
			}
		}
		// Each of the six breaks costs its packet and both neighbours, the start two and the end one.
		if len(got) < 39 || inPieces != len(got) {
			t.Fatalf("%d packets passed whole, and %d in pieces", len(got), inPieces)
		}
	})
}

func BenchmarkParseASecond(b *testing.B) {
	p := newParser(eight)
	for n := 0; b.Loop(); {
		for range 250 {
			p.feed(packet(n), time.Duration(n)*period)
			n++
		}
	}
}
