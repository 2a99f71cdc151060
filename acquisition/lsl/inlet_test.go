package lsl

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"fovea/acquisition"
	"fovea/internal/testutil/errtest"
	"fovea/internal/testutil/slow"
)

// ramp returns samples at 250 Hz that end at a time, and whose values count up.
func ramp(count, channels int, end time.Duration) (block acquisition.Block) {
	for i := range count {
		block.Times = append(block.Times, end-time.Duration(count-1-i)*4*time.Millisecond)
	}
	for i := range count * channels {
		block.Samples = append(block.Samples, float32(i))
	}
	return block
}

func TestASignalArrivesWithItsChannelsOnTheInletsClock(t *testing.T) {
	t.Parallel()
	network, info := privateNetwork(t, 1), signalInfo("<Amp> & 'co'", 256)
	info.Channels[255] = acquisition.Channel{Name: "Button", Unit: acquisition.Counts}
	now := newClock()
	outlet := offerStream(t, info, network, func() time.Duration { return now() + time.Hour })
	source := openStream(t, "", network, now)
	want := acquisition.Info{Device: "LSL <Amp> & 'co'", RateHz: 250, Channels: info.Channels}
	if !reflect.DeepEqual(source.Info(), want) {
		t.Errorf("got %+v", source.Info())
	}

	end := now() - 500*time.Millisecond // so that the arrival is no guide
	sent := ramp(300, 256, end+time.Hour)
	outlet.PushBlock(sent)
	got := readSamples(t, source, 300)
	if !slices.Equal(got.Samples, sent.Samples) || got.Lost != 0 {
		t.Errorf("the samples differ, with %d lost", got.Lost)
	}
	if off := got.Times[299] - end; off.Abs() > 40*time.Millisecond {
		t.Errorf("the last time is off by %v", off)
	}
}

func TestTheOffsetIsKeptUpToDateOrTheInletFails(t *testing.T) {
	t.Parallel()
	network, now := privateNetwork(t, 1), newClock()
	var step atomic.Int64
	outlet := offerStream(t, signalInfo("amp", 1), network,
		func() time.Duration { return now() + time.Duration(step.Load()) })
	offsets := openStream(t, "amp", network, now).(*inlet).offsets
	before, _ := offsets.offset(now())
	step.Store(int64(time.Minute))
	eventually(t, "the new offset", func() bool {
		after, err := offsets.offset(now())
		return err == nil && math.Abs(after-before-60) < 0.1
	})
	must(t, outlet.Close())
	_, err := offsets.offset(now() + time.Minute)
	errtest.Says(t, err, "time probes", "firewall")
}

func TestARestartedSenderIsFoundAgain(t *testing.T) {
	t.Parallel()
	network, now := privateNetwork(t, 2), newClock()
	for _, ports := range [][]uint16{network.ports.own[:1], network.ports.own[1:]} {
		senders := *network.ports
		senders.own = ports
		outlet := offerStream(t, signalInfo("amp", 2), Network{ports: &senders}, now)
		source := openStream(t, "amp-id", network, now)
		outlet.PushBlock(ramp(5, 2, now()))
		must(t, outlet.Close())
		if got := readSamples(t, source, 5); got.Samples[9] != 9 {
			t.Errorf("got %v", got.Samples)
		}
		_, err := source.Read(t.Context())
		errtest.Says(t, err, `"amp"`, "closed the connection")
		if errors.Is(err, io.EOF) {
			t.Error("a lost sender looks like the end of a recording")
		}
	}
}

func TestReadEndsWithSilenceOrItsContext(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	network, now := privateNetwork(t, 1), newClock()
	offerStream(t, signalInfo("amp", 1), network, now)
	ctx, cancel := context.WithCancel(t.Context())
	source := openStream(t, "amp", network, now)
	time.AfterFunc(10*time.Millisecond, cancel)
	if _, err := source.Read(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("Read gives %v", err)
	}
	if _, err := Open(ctx, "amp", network, now); !errors.Is(err, context.Canceled) {
		t.Errorf("Open gives %v", err)
	}
	_, err := openStream(t, "amp", network, now).Read(t.Context())
	errtest.Says(t, err, "silent for 2s", "amplifier on")
}

func TestStreamsAreListedAndChosen(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	network, now := privateNetwork(t, 4), newClock()
	offerStream(t, signalInfo("b", 2), network, now)
	offerStream(t, signalInfo("a", 3), network, now)
	offerStream(t, OutletInfo{Name: "a", Type: "Markers", SourceID: "cues", Text: true}, network, now)
	irregular := signalInfo("c", 1)
	irregular.RateHz = 0
	host := offerStream(t, irregular, network, now).description.Host

	streams, err := List(t.Context(), network)
	must(t, err)
	if want := []Stream{
		{"a", "EEG", "a-id", host, 3, 250, "float32"}, {"a", "Markers", "cues", host, 1, 0, "string"},
		{"b", "EEG", "b-id", host, 2, 250, "float32"}, {"c", "EEG", "c-id", host, 1, 0, "float32"},
	}; !slices.Equal(streams, want) {
		t.Errorf("got %+v", streams)
	}
	if got := openStream(t, "a", network, now).Info(); len(got.Channels) != 3 {
		t.Errorf("got %+v", got)
	}
	for name, parts := range map[string][]string{
		"": {"more than one", "a-id", "b-id"}, "d": {`no LSL stream is called "d"`, "a-id", "cues"},
		"cues": {"carries text"}, "c": {"irregular"},
	} {
		_, err := Open(t.Context(), name, network, now)
		errtest.Says(t, err, parts...)
	}
}

func TestWithNoStreamTheErrorSaysWhereToLook(t *testing.T) {
	t.Parallel()
	_, err := Open(t.Context(), "", privateNetwork(t, 1), newClock())
	errtest.Says(t, err, "no LSL stream was found", "peer")
}

const accepted = "LSL/110 200 OK\r\nData-Protocol-Version: 110\r\n"

func TestABigEndianFeedIsReadUpToItsCorruption(t *testing.T) {
	d := description{Name: "amp", UID: "u", Channels: 1, RateHz: 100, Format: "int16"}
	feed := append([]byte(accepted+"BYTE-ORDER: 4321\r\n\r\n"),
		fromHex(t, "02 40fe240c9fbe76c9 0105  02 40fe240c9fbe76c9 0103  01 fffe  01 0100  09")...)
	source, err := connect(t.Context(), scripted(t, d, d.document(), feed), newClock())
	must(t, err)
	defer source.Close()
	if got := readSamples(t, source, 2); !slices.Equal(got.Samples, []float32{-2, 256}) {
		t.Errorf("got %v", got.Samples)
	}
	_, err = source.Read(t.Context())
	errtest.Says(t, err, "byte 9", "corrupt")
}

func TestAFaultySenderIsRefusedWithTheReason(t *testing.T) {
	good := description{Name: "amp", UID: "u", Channels: 2, RateHz: 100, Format: "float32"}
	for want, change := range map[string]func(*description){
		"outside the limits of 1 to 4096": func(d *description) { d.Channels = 1e9 },
		"-1 channels":                     func(d *description) { d.Channels = -1 },
		"NaN Hz":                          func(d *description) { d.RateHz = math.NaN() },
		"limits of 1 to 1000000 Hz":       func(d *description) { d.RateHz = 1e300 },
		`format "int128"`:                 func(d *description) { d.Format = "int128" },
		"just been restarted":             func(d *description) { d.UID = "stale" },
	} {
		d := good
		change(&d)
		_, err := connect(t.Context(), scripted(t, d, good.document(), nil), newClock())
		errtest.Says(t, err, want)
	}
	for want, document := range map[string][]byte{
		"limit of 4 MiB":  bytes.Repeat([]byte(" "), 2*maxDescription),
		"limit of 200000": []byte("<info>" + strings.Repeat("<a>", 300_000)),
		"not valid":       []byte("<info><name>"),
	} {
		_, err := connect(t.Context(), scripted(t, good, document, nil), newClock())
		errtest.Says(t, err, want)
	}
	for want, feed := range map[string]string{
		"limit of 4096 bytes":   strings.Repeat("x", 1<<20),
		"limit of 64":           accepted + strings.Repeat("A: b\r\n", 100),
		"not protocol 1.10":     "\x7f\x01\x09",
		"just been restarted":   "LSL/110 404 Not found",
		"505 Version":           "LSL/110 505 Version not supported",
		`protocol "100"`:        "LSL/110 200 OK\r\nData-Protocol-Version: 100\r\n\r\n",
		`byte order "2134"`:     accepted + "Byte-Order: 2134\r\n\r\n",
		"test pattern":          accepted + "\r\n" + string(testPattern("int32", 2, binary.LittleEndian)),
		"closed the connection": accepted + "\r\n\x02",
	} {
		_, err := connect(t.Context(), scripted(t, good, good.document(), []byte(feed)), newClock())
		errtest.Says(t, explain(err), want)
	}
}

func BenchmarkASecondOf256ChannelsAt4800HzThroughLoopback(b *testing.B) {
	network, now, info := privateNetwork(b, 1), newClock(), signalInfo("amp", 256)
	info.RateHz = 4800
	outlet := offerStream(b, info, network, now)
	source := openStream(b, "amp", network, now)
	block, sent := ramp(48, 256, 0), 0
	for b.Loop() {
		for range 100 {
			for i := range block.Times {
				block.Times[i] = time.Duration(sent) * time.Second / 4800
				sent++
			}
			outlet.PushBlock(block)
			readSamples(b, source, 48)
		}
	}
}
