package bci2000

import (
	"cmp"
	"errors"
	"os"
	"slices"
	"strconv"
	"time"

	"fovea/acquisition"
	"fovea/internal/record/foreign"
)

// Open reads a .dat file. A stimulus that cannot be understood is only a warning.
func Open(path string) (*foreign.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	stat, err := file.Stat()
	if err != nil {
		return nil, err
	}
	h, err := readHeader(file, stat.Size())
	if err != nil {
		return nil, err
	}
	out := &foreign.File{Device: h.parameters.text("ID_Amp"), Started: h.started()}
	if out.RateHz, err = quantity("SamplingRate", h.parameters.text("SamplingRate"), hertz); err != nil {
		return nil, err
	}
	if err := foreign.CheckShape(h.channels, out.RateHz); err != nil {
		return nil, err
	}
	data, size := stat.Size()-int64(h.bytes), int64(h.sampleBytes())
	b := body{h, path, int(data / size)}
	if b.samples == 0 {
		return nil, errors.New("the file ends before its first sample: copy it again")
	}
	if spare := data % size; spare != 0 {
		out.Warnf("the file is cut short: its last %d bytes are not a whole sample", spare)
	}
	out.Spans = []foreign.Span{{Samples: b.samples, Period: 1 / out.RateHz}}
	b.addSignal(out)
	return out, b.addStimulus(out)
}

func (h *header) started() time.Time {
	for _, layout := range []string{"2006-01-02T15:04:05", time.RFC3339, time.ANSIC} {
		if t, err := time.Parse(layout, h.parameters.text("StorageTime")); err == nil {
			return t
		}
	}
	return time.Time{}
}

func (b body) addSignal(out *foreign.File) {
	unit := acquisition.Microvolts
	offsets, badOffsets := b.parameters.perChannel("SourceChOffset", b.channels, nil)
	gains, badGains := b.parameters.perChannel("SourceChGain", b.channels, microvolts)
	if err := cmp.Or(badOffsets, badGains); err != nil {
		out.Warnf("%v: the signal is read in counts", err)
		unit = acquisition.Counts
		offsets, gains = make([]float64, b.channels), slices.Repeat([]float64{1}, b.channels)
	}
	names := append(b.parameters.list("ChannelNames"), make([]string, b.channels)...)
	for _, name := range names[:b.channels] {
		out.Channels = append(out.Channels, foreign.Channel{Name: name, Unit: unit})
	}
	out.Values = b.values(offsets, gains)
}

func (b body) addStimulus(out *foreign.File) error {
	flashes, err := b.readFlashes(out.RateHz)
	if errors.Is(err, errTooManyFlashes) {
		out.Warnf("the stimuli are left out: %v", err)
		return nil
	} else if err != nil {
		return err
	}
	for _, f := range flashes {
		out.Markers = append(out.Markers, foreign.Marker{
			Time: f.onset, Duration: f.end - f.onset, Kind: "stimulus", Text: strconv.Itoa(f.code),
		})
	}
	if _, isSpeller := b.parameters["TargetDefinitions"]; isSpeller {
		if err := addSpeller(b.parameters, flashes, out); err != nil {
			out.Warnf("the speller's flashes are left out: %v", err)
		}
	}
	return nil
}
