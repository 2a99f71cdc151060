package unicorn

import (
	"encoding/binary"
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

const period = 4 * time.Millisecond

// manualPacket is the example in the protocol manual. Its counter is 176.
const manualPacket = "\xC0\x00\x0F\x00\x9F\xAF\x00\x9F\xD4\x00\xA0\x40\x00\x9F\x43\x00\x9F\x9A" +
	"\x00\x9F\xE3\x00\x9F\x85\x00\x9F\xBB\x2E\xF6\xE9\x02\x8D\xF2\xF3\xFF\xEF\xFF\x23\x00" +
	"\xB0\x00\x00\x00\x0D\x0A"

func packet(counter uint32, data ...byte) []byte {
	p := []byte(manualPacket)
	copy(p[3:39], data)
	binary.LittleEndian.PutUint32(p[39:], counter)
	return p
}

func within(tolerance float64) func(a, b float32) bool {
	return func(a, b float32) bool { return math.Abs(float64(a-b)) <= tolerance }
}

func TestTheManualsExample(t *testing.T) {
	p := newParser()
	block := p.feed(slices.Concat([]byte(manualPacket), packet(177), packet(178)), time.Second)
	want := []float32{3654.87, 3658.18, 3667.83, 3645.21, 3652.99, 3659.52, 3651.11, 3655.94}
	if len(block.Times) != 2 || !slices.EqualFunc(block.Sample(0), want, within(0.006)) {
		t.Errorf("got %v, want %v twice", block.Samples, want)
	}
	if p.batteryPercent != 100 || p.counter != 177 {
		t.Errorf("the battery is at %d %%, and the counter at %d", p.batteryPercent, p.counter)
	}
}

func TestGapsHaveTheirTrueLength(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	cases := map[string]func(n int) bool{}
	for _, share := range []float64{0, 0.01, 0.1, 0.8} {
		cases[fmt.Sprint(share)] = func(int) bool { return random.Float64() < share }
	}
	for _, count := range []int{256, 258} {
		cases[fmt.Sprint(count)] = func(n int) bool { return n >= 2900 && n < 2900+count }
	}
	for name, isLost := range cases {
		random = rand.New(rand.NewPCG(1, 2))
		p, lost := newParser(), 0
		var sent []int
		var times []time.Duration
		for n := range 5000 {
			if !isLost(n) {
				// The counter overflows on the way.
				block := p.feed(packet(uint32(n-3000)), time.Duration(n)*period)
				sent, times, lost = append(sent, n), append(times, block.Times...), lost+block.Lost
			}
		}
		if len(times) < len(sent)-2 {
			t.Fatalf("%s: %d samples of %d", name, len(times), len(sent))
		}
		if want := sent[len(times)-1] - sent[0] + 1 - len(times); lost != want {
			t.Errorf("%s: %d samples are marked as lost, want %d", name, lost, want)
		}
		for i, stamp := range times {
			if off := stamp - time.Duration(sent[i])*period; i > 250 && off.Abs() > period/2 {
				t.Fatalf("%s: sample %d is stamped %v off", name, sent[i], off)
			}
		}
	}
}

func TestOnlyTrueSamplesPassHoweverTheStreamIsDamagedAndSplit(t *testing.T) {
	awkward := rapid.OneOf(rapid.SampledFrom([]byte{0xC0, 0x00, 0x0D, 0x0A}), rapid.Byte())
	rapid.Check(t, func(t *rapid.T) {
		steady := rapid.SliceOfN(awkward, 36, 36).Draw(t, "a steady signal")
		copy(steady[rapid.IntRange(0, 32).Draw(t, "a false boundary"):], "\r\n\xC0\x00")
		var clean, data []byte
		for n := range uint32(60) {
			p := packet(n, steady...)
			if clean = append(clean, p...); n%10 == 5 {
				at := rapid.IntRange(0, 44).Draw(t, "at")
				if rapid.Bool().Draw(t, "cut") {
					p = slices.Delete(p, at, rapid.IntRange(at+1, 45).Draw(t, "to"))
				} else {
					p = slices.Insert(p, at, rapid.SliceOfN(awkward, 1, 44).Draw(t, "garbage")...)
				}
			}
			data = append(data, p...)
		}
		want := newParser().feed(clean, time.Second).Sample(0)

		p, samples := newParser(), 0
		for data = data[rapid.IntRange(0, 44).Draw(t, "start"):]; len(data) > 0; {
			n := rapid.IntRange(1, min(len(data), 100)).Draw(t, "piece")
			block := p.feed(data[:n], time.Second)
			for i := range block.Times {
				if samples++; !slices.Equal(block.Sample(i), want) {
					t.Fatalf("passed %v, want %v", block.Sample(i), want)
				}
			}
			data = data[n:]
		}
		// Each of the six breaks costs its packet and both neighbours, the start two and the end one.
		if samples < 39 {
			t.Fatalf("only %d samples passed", samples)
		}
	})
}
