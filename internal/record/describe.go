package record

import (
	"fmt"
	"math"
	"slices"
	"time"

	"fovea/acquisition"
	"fovea/internal/montage"
	"fovea/paradigm"
)

// Description sums up a recording.
type Description struct {
	Format      string               `json:"format"`
	Version     string               `json:"version,omitempty"` // of the Fovea that made it
	Participant string               `json:"participant,omitempty"`
	Run         string               `json:"run,omitempty"`
	Started     time.Time            `json:"started,omitzero"`
	Device      string               `json:"device,omitempty"`
	Simulated   bool                 `json:"simulated"`
	Seconds     float64              `json:"duration"`
	Channels    []ChannelDescription `json:"channels"`
	Gaps        int                  `json:"gaps"`
	Lost        int                  `json:"lost"` // samples, in all gaps
	Targets     []string             `json:"targets,omitempty"`
	Pages       []PageDescription    `json:"pages,omitempty"`
	Trials      int                  `json:"trials"`
	Frames      int                  `json:"frames"`
	Events      int                  `json:"events"`
	Markers     []MarkerCount        `json:"markers,omitempty"`
	Decisions   int                  `json:"decisions"`
	HasModel    bool                 `json:"model"`
	Warnings    []string             `json:"warnings"`
}

// ChannelDescription sums up one channel of the signal.
type ChannelDescription struct {
	Name    string  `json:"name"`
	Unit    string  `json:"unit"`
	RateHz  float64 `json:"rate"` // nominal
	Samples int     `json:"samples"`
	// SD is the population standard deviation of the samples that are finite. Invalid counts the rest.
	SD      float64 `json:"sd"`
	Invalid int     `json:"invalid,omitempty"`
	// Type is empty for the EEG of the scalp, or where nothing tells.
	Type montage.Kind `json:"type,omitempty"`
	Bad  bool         `json:"bad,omitempty"`
}

// Describe reads the whole signal and sums up the recording.
func (r *Recording) Describe() (Description, error) {
	d := Description{
		Format: r.Format, Version: r.Version, Participant: r.Participant, Run: r.Run,
		Started: r.Started, Device: r.Info.Device, Simulated: r.Info.Simulated,
		Seconds: r.Duration.Seconds(), Trials: len(paradigm.Trials(r.Frames)), Frames: len(r.Frames),
		Events: len(r.Events), Decisions: len(r.Decisions), HasModel: len(r.Model) > 0,
		Markers: countMarkers(r.markers), Warnings: append([]string{}, r.Warnings...),
	}
	for _, warning := range r.Info.Warnings {
		d.Warnings = append(d.Warnings, "when it was recorded: "+warning)
	}
	if r.Layout != nil {
		d.Targets, d.Pages = r.Layout.IDs(), r.DescribePages()
	}
	spreads := make([]spread, len(r.Info.Channels))
	for block, err := range r.Blocks() {
		if err != nil {
			return Description{}, err
		}
		if block.Lost > 0 {
			d.Gaps, d.Lost = d.Gaps+1, d.Lost+block.Lost
		}
		for i := range block.Times {
			for c, value := range block.Sample(i) {
				spreads[c].add(float64(value))
			}
		}
	}
	for c, channel := range r.Info.Channels {
		d.Channels = append(d.Channels, spreads[c].describe(channel, r.Info.RateHz, r.Samples))
	}
	for _, a := range r.asides {
		var s spread
		for values, err := range a.source.Values {
			if err != nil {
				return Description{}, fmt.Errorf("%s: %w", r.path, err)
			}
			for _, value := range values {
				s.add(value * a.scale)
			}
		}
		described := s.describe(a.channel, a.source.RateHz, a.source.Samples)
		d.Channels = slices.Insert(d.Channels, a.place, described)
	}
	return d, nil
}

// spread is Welford's running variance, which a large offset does not upset.
type spread struct {
	count         int
	mean, squares float64
}

func (s *spread) describe(channel acquisition.Channel, rateHz float64, samples int) ChannelDescription {
	return ChannelDescription{
		Name: channel.Name, Unit: channel.Unit, RateHz: rateHz, Samples: samples,
		SD: math.Sqrt(s.squares / float64(max(s.count, 1))), Invalid: samples - s.count,
		Type: montage.KindOf(channel), Bad: channel.Bad,
	}
}

func (s *spread) add(value float64) {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return
	}
	s.count++
	step := value - s.mean
	s.mean += step / float64(s.count)
	s.squares += step * (value - s.mean)
}
