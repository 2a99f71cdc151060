package edf

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"fovea/internal/montage"
	"fovea/internal/record/foreign"
)

// Open reads an EDF or BDF file. The channels at its main rate become the signal.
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
	out := &foreign.File{}
	h, err := readHeader(file, out)
	if err != nil {
		return nil, err
	}
	records, err := h.countRecords(stat.Size(), out)
	if err != nil {
		return nil, err
	}

	samples := mainSamples(h.signals)
	var main []signal
	for _, s := range h.signals {
		channel := foreign.Channel{Name: s.label, Unit: s.unit}
		if s.samples == samples {
			main, out.Channels = append(main, s), append(out.Channels, channel)
			continue
		}
		out.Asides = append(out.Asides, foreign.Aside{
			Channel: channel, Place: len(out.Channels) + len(out.Asides),
			RateHz: h.rateHz(s), Samples: records * s.samples, Values: h.values(path, records, []signal{s}),
		})
	}
	out.Started, out.Device, out.RateHz = h.started, h.equipment, h.rateHz(main[0])
	if err := foreign.CheckShape(len(main), out.RateHz); err != nil {
		return nil, err
	}
	out.Values = h.values(path, records, main)
	if err := h.readTimeline(file, records, samples, out); err != nil {
		return nil, err
	}
	return out, nil
}

// countRecords goes by the size of the file, since a recorder that crashed left no true count.
func (h *header) countRecords(size int64, out *foreign.File) (int, error) {
	records, spare := int((size-h.bytes)/h.recordBytes), (size-h.bytes)%h.recordBytes
	switch {
	case records < 1:
		return 0, fmt.Errorf("the file ends %d bytes into its first record of %d: copy it again",
			spare, h.recordBytes)
	case h.claimed == -1:
		out.Warnf("the recording was never closed: its %d whole records are read", records)
	case h.claimed != records:
		out.Warnf("the header claims %d records, but the file holds %d", h.claimed, records)
	}
	if spare != 0 {
		out.Warnf("the file is cut short: its last %d bytes are not a whole record", spare)
	}
	return records, nil
}

// mainSamples returns the samples in a record at the rate that has the most channels labelled as
// from the brain, then the most voltages that may be, then the most channels, and then is fastest.
func mainSamples(signals []signal) int {
	votes := map[int][4]int{}
	for _, s := range signals {
		vote := votes[s.samples]
		kind, _, _ := strings.Cut(strings.ToLower(s.label), " ")
		if slices.Contains([]string{"eeg", "ecog", "seeg", "ieeg"}, kind) {
			vote[0]++
		}
		_, isVoltage := montage.MicrovoltsPer(s.unit)
		if isVoltage && montage.KindOf(foreign.Channel{Name: s.label}).IsBrain() {
			vote[1]++
		}
		vote[2], vote[3] = vote[2]+1, s.samples
		votes[s.samples] = vote
	}
	var best [4]int
	for _, vote := range votes {
		if slices.Compare(vote[:], best[:]) > 0 {
			best = vote
		}
	}
	return best[3]
}
