package lsl

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"math"
	"slices"
	"strings"
	"testing"
)

func fromHex(t *testing.T, text string) []byte {
	t.Helper()
	data, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	must(t, err)
	return data
}

func TestThePatternIsTheOneThatLiblslSends(t *testing.T) {
	want := fromHex(t, "02 c976be9f0c24fe40 00008040 0000a0c0 0000c040"+
		"02 c976be9f0c24fe40 00000040 000040c0 00008040")
	if got := testPattern("float32", 3, binary.LittleEndian); !bytes.Equal(got, want) {
		t.Errorf("got % x", got)
	}
}

func TestEveryFormatParsesInBothOrdersHoweverItIsCut(t *testing.T) {
	for name, values := range map[string][]any{
		"float32": {float32(-100), float32(3)}, "double64": {-100.0, 3.0},
		"int8": {int8(-100), int8(3)}, "int16": {int16(-100), int16(3)},
		"int32": {int32(-100), int32(3)}, "int64": {int64(-100), int64(3)},
	} {
		for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
			var feed bytes.Buffer
			heads := [][]any{{uint8(2), 7.5}, {uint8(1)}, {uint8(2), math.NaN()}, {uint8(2), 9.0}}
			for _, head := range heads {
				for _, field := range append(head, values...) {
					must(t, binary.Write(&feed, order, field))
				}
			}
			for cut := range feed.Len() {
				p := sampleParser{
					format: formats[name], bigEndian: order == binary.BigEndian,
					scales: []float64{1, 1000}, period: 0.25,
				}
				data := slices.Clone(feed.Bytes())
				first, used, err := p.parse(data[:cut])
				must(t, err)
				rest, _, err := p.parse(data[used:])
				must(t, err)
				stamps, got := append(first.stamps, rest.stamps...), append(first.values, rest.values...)
				if !slices.Equal(stamps, []float64{7.5, 7.75, 8, 9}) ||
					!slices.Equal(got, slices.Repeat([]float32{-100, 3000}, 4)) {
					t.Fatalf("%s, %v, cut at %d: got %v at %v", name, order, cut, got, stamps)
				}
			}
		}
	}
}

func TestTextHasItsLengthInFront(t *testing.T) {
	if got := appendText(nil, "µ"); !bytes.Equal(got, fromHex(t, "01 02 c2b5")) {
		t.Errorf("got % x", got)
	}
	got := appendText(nil, strings.Repeat("a", 256))
	if !bytes.HasPrefix(got, fromHex(t, "04 00010000 61")) {
		t.Errorf("got % x", got[:6])
	}
}

func TestTheOffsetComesFromThePromptestProbeAndFollowsAStep(t *testing.T) {
	var kept probes
	for _, c := range []struct {
		reply      string
		back, want float64
	}{
		{" 7 10 110.04 110.05", 10.05, 100.02}, // held up on its way out
		{" 7 10 110.001 110.002", 10.003, 100}, // prompt
		{" 7 10 110.001 110.002", 10.083, 100}, // held up on its way back
		{" 7 10 60.005 60.006", 10.011, 50},    // slower, but from a clock that has stepped
	} {
		p, ok := parseProbe([]byte(c.reply), 7, 10, c.back)
		if kept = kept.add(p); !ok || math.Abs(kept.best().offset-c.want) > 1e-9 {
			t.Errorf("after %q the offset is %v, want %v", c.reply, kept.best().offset, c.want)
		}
	}
	for _, reply := range []string{"", " 6 10 9 9", " 7 10 NaN NaN", " 7 10 1e99 1e99", " 7 10 9 8"} {
		if _, ok := parseProbe([]byte(reply), 7, 10, 11); ok {
			t.Errorf("%q is believed", reply)
		}
	}
}

func TestPredicates(t *testing.T) {
	d := description{
		Name: "Ann's cap and gown", Type: "EEG", SourceID: "007", SessionID: "default",
		Channels: 8, RateHz: 250, Format: "float32",
	}
	for query, want := range map[string]bool{
		"": true, "true()": true, "\r": true,
		"session_id='default' and type='EEG'":                                true,
		"session_id='other' and type='EEG'":                                  false,
		`name="Ann's cap and gown"`:                                          true,
		"channel_count='8' and source_id='007' and channel_format='float32'": true,
		"source_id='7'": false,
		"nominal_srate='250.0000' and channel_count>=8 and channel_count<9": true,
		"type='EEG' or type='ECoG' and channel_count>8":                     true,
		"(type='EEG' or type='ECoG') and channel_count>8":                   false,
		"starts-with(name,'Ann') and not(contains(name,'hat'))":             true,
		"type!='EEG'": false, "colour='red'": false, "not(colour='red')": false,
		"type='EEG' and": false, "type='EEG')": false, "type='EEG": false,
		strings.Repeat("(", maxLine): false,
	} {
		if got := matches(query, d); got != want {
			t.Errorf("%.60q gives %v", query, got)
		}
	}
}

func BenchmarkParsingASecondOf256ChannelsAt4800Hz(b *testing.B) {
	p := sampleParser{format: formats["float32"], scales: slices.Repeat([]float64{1}, 256)}
	chunk := slices.Repeat(appendFloats(appendStamp(nil, 1), make([]float32, 256)), 48)
	for b.Loop() {
		for range 100 {
			_, _, err := p.parse(chunk)
			must(b, err)
		}
	}
}
