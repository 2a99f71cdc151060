package lsl

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"

	"fovea/internal/testutil/fuzztest"
)

func fuzzedStream() description {
	return description{
		Name: "amp", Type: "EEG", Channels: 2, Format: "int16", RateHz: 250, UID: "u",
		Details: []channelDetails{{"Oz", "mV", "EEG", "0.5"}, {Label: "Oz", Unit: "-6"}},
	}
}

// A reply to a query and the full description are the same kind of document.
func FuzzADescriptionGivesDistinctChannelsAndFiniteValues(f *testing.F) {
	document := fuzzedStream().document()
	f.Add(document)
	f.Add(bytes.Replace(document, []byte("mV"), []byte("\xb5V"), 1))
	f.Add(bytes.Replace(document, []byte("0.5"), []byte("1e308"), 1))
	f.Add(bytes.Replace(document, []byte(">2<"), []byte(">1000000000<"), 1))
	f.Add(bytes.Replace(document, []byte("250"), []byte(strings.Repeat("x", 5000)), 1))
	f.Fuzz(func(t *testing.T, document []byte) {
		fuzztest.LimitMemory(t, 128)
		d, err := parseDescription(document)
		if err == nil {
			err = d.checkSignal()
		}
		if err != nil {
			if len(err.Error()) > 2000 {
				t.Fatalf("the error has %d bytes", len(err.Error()))
			}
			return
		}
		channels, scales, _ := describeChannels(d)
		names := map[string]bool{"": true}
		for c, channel := range channels {
			largest := float64(float32(scales[c] * math.MaxInt64))
			if names[channel.Name] || strings.ContainsFunc(channel.Name+channel.Unit,
				unicode.IsControl) ||
				!(largest > 0) || math.IsInf(largest, 0) {
				t.Fatalf("channel %d is %+v, scaled by %g", c, channel, scales[c])
			}
			names[channel.Name] = true
		}
		if len(channels) != d.Channels || bytes.Count(feedRequest(d), []byte("\n")) != 10 {
			t.Fatalf("%d channels, asked for with %q", len(channels), feedRequest(d))
		}
	})
}

func FuzzTheHandshakeEndsAtTheSameByteHoweverItIsSplit(f *testing.F) {
	d := fuzzedStream()
	f.Add(append(feedReply(d), "\x01abcd"...), byte(0))
	f.Add([]byte("LSL/110 404 Not found"), byte(3))
	f.Fuzz(func(t *testing.T, data []byte, piece byte) {
		read := func(piece int) string {
			r := bufio.NewReaderSize(fuzztest.NewPeer(data, piece), maxLine)
			bigEndian, err := readFeedReply(r, d)
			if err != nil {
				return err.Error()
			}
			rest, _ := io.ReadAll(r)
			return fmt.Sprintf("%t %x", bigEndian, rest)
		}
		if whole, cut := read(maxLine), read(1+int(piece)); whole != cut {
			t.Errorf("whole %q, in pieces %q", whole, cut)
		}
	})
}

func FuzzAFeedLosesNoSampleAndItsTimesRise(f *testing.F) {
	var feed []byte
	for _, stamp := range []float64{1, 1.004, 1.1, math.NaN(), 9e14, -9e14, 1.2, 0.5, 1.3} {
		feed = append(appendStamp(feed, stamp), "ab\x01cd"...)
	}
	f.Add(feed, byte(2), byte(6), byte(16), false)
	f.Add(feed, byte(5), byte(200), byte(100), true)
	f.Fuzz(func(t *testing.T, data []byte, kind, piece, pause byte, bigEndian bool) {
		name := slices.Sorted(maps.Keys(formats))[int(kind)%len(formats)]
		parser := sampleParser{
			format: formats[name], bigEndian: bigEndian, scales: []float64{2}, period: 0.004,
		}
		atOnce := parser
		whole, _, _ := atOnce.parse(slices.Clone(data))

		var signal fuzztest.Signal
		var buffer []byte
		now, root := time.Second, time.Duration(pause)
		line := newTimeline(250, 1, now)
		for part := range slices.Chunk(data, 1+int(piece)) {
			now, buffer = now+root*root*root*time.Microsecond, append(buffer, part...)
			samples, used, err := parser.parse(buffer)
			signal.Add(t, line.add(samples, 0, now), 1)
			if buffer = buffer[used:]; err != nil {
				break
			}
		}
		signal.Add(t, line.flush(0, now), 1)
		if slices.Compare(signal.Samples, whole.values) != 0 {
			t.Errorf("whole %v, in pieces %v", whole.values, signal.Samples)
		}
	})
}

func FuzzATimeReplyIsFiniteOrIgnored(f *testing.F) {
	f.Add([]byte(" 7 1.0 5.25 5.26"))
	f.Add([]byte("7 1 -Inf NaN"))
	f.Fuzz(func(t *testing.T, reply []byte) {
		p, ok := parseProbe(reply, 7, 1, 1.5)
		if ok && !(math.Abs(p.offset) < 1e15 && p.roundTrip >= 0 && p.roundTrip <= 0.5) {
			t.Errorf("got %+v", p)
		}
	})
}

func FuzzAQueryAndItsOppositeDoNotBothMatch(f *testing.F) {
	f.Add(`name='amp' and (nominal_srate>=2e2 or not(contains(type,"E"))) and starts-with(uid,'u')`)
	f.Add(strings.Repeat("(", maxLine))
	f.Fuzz(func(t *testing.T, query string) {
		d := fuzzedStream()
		if matches(query, d) && matches("not("+query+")", d) {
			t.Error("both match")
		}
	})
}

func FuzzADatagramToAnOutletIsReadOrIgnored(f *testing.F) {
	f.Add("LSL:timedata\r\n7 1.25\r\n")
	f.Add("LSL:timedata\r\n7 NaN\r\n")
	f.Add("LSL:shortinfo\r\nname='amp'\r\n16572 1234\r\n")
	f.Fuzz(func(t *testing.T, datagram string) {
		switch r := parseDatagram(datagram); r.method {
		case timeMethod:
			if _, ok := parseProbe(r.timeReply(2, 3), r.probeID, 1, 4); !ok {
				t.Errorf("the reply %q cannot be read", r.timeReply(2, 3))
			}
		case queryMethod:
			if r.queryID == "" || strings.ContainsAny(r.queryID, "\r\n") {
				t.Errorf("the id %q would break the reply", r.queryID)
			}
		}
	})
}

func FuzzAnOutletAnswersInItsOwnWordsAndKeepsNoConsumer(f *testing.F) {
	d := fuzzedStream()
	f.Add(feedRequest(d), byte(9))
	f.Add([]byte("LSL:fullinfo\r\n"), byte(0))
	f.Add([]byte("LSL:streamfeed/200 other\r\n\r\n"), byte(255))
	answers := []string{
		"", string(d.document()), string(feedReply(d)),
		"LSL/110 505 Version not supported", "LSL/110 404 Not found",
	}
	f.Fuzz(func(t *testing.T, request []byte, piece byte) {
		o := &Outlet{description: d, ctx: t.Context(), consumers: map[*consumer]struct{}{}}
		peer := fuzztest.NewPeer(request, 1+int(piece))
		o.serve(peer)
		if o.done.Wait(); !slices.Contains(answers, string(peer.Heard())) || o.Consumers() > 0 {
			t.Errorf("it answered %q, and has %d consumers", peer.Heard(), o.Consumers())
		}
	})
}
