package export

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"fovea/acquisition"
	"fovea/internal/textfile"
)

// brainVisionField escapes a comma as \1. The format has no way to write \1 itself.
var brainVisionField = strings.NewReplacer(",", `\1`, `\1`, `＼1`)

// channelName returns a channel's name as other programs will read it. In BIDS the header must spell it
// as the tables do.
func (j *job) channelName(channel acquisition.Channel) string {
	name := strings.ReplaceAll(strings.TrimSpace(oneLine(channel.Name)), `\1`, `＼1`)
	if j.Format == BIDS {
		return textfile.Cell(name)
	}
	return name
}

func (j *job) writeBrainVision(ctx context.Context) error {
	stem := strings.TrimSuffix(j.Path, filepath.Ext(j.Path))
	name := filepath.Base(stem)
	if err := j.files.writeText(stem+".vmrk", j.brainVisionMarkers(name)); err != nil {
		return err
	}
	err := j.files.write(stem+".eeg", func(w io.Writer) error {
		var data []byte
		return j.signal.each(ctx, func(sample []float32) error {
			data = data[:0]
			for _, value := range sample {
				data = binary.LittleEndian.AppendUint32(data, math.Float32bits(value))
			}
			_, err := w.Write(data)
			return err
		})
	})
	if err != nil {
		return err
	}
	return j.files.writeText(j.Path, j.brainVisionHeader(name))
}

func (j *job) brainVisionHeader(name string) string {
	info := j.recording.Info
	var text strings.Builder
	fmt.Fprintf(&text, `Brain Vision Data Exchange Header File Version 1.0

[Common Infos]
Codepage=UTF-8
DataFile=%[1]s.eeg
MarkerFile=%[1]s.vmrk
DataFormat=BINARY
DataOrientation=MULTIPLEXED
NumberOfChannels=%d
SamplingInterval=%s

[Binary Infos]
BinaryFormat=IEEE_FLOAT_32

[Channel Infos]
`, name, len(info.Channels), strconv.FormatFloat(1e6/j.signal.clock.RateHz, 'f', -1, 64))
	for c, channel := range info.Channels {
		fmt.Fprintf(&text, "Ch%d=%s,,1,%s\n", c+1, brainVisionField.Replace(j.channelName(channel)),
			brainVisionField.Replace(oneLine(channel.Unit)))
	}
	fmt.Fprintf(&text, "\n[Comment]\nExported by Fovea %s.\n", j.Version)
	if info.Simulated {
		text.WriteString("The signal is simulated.\n")
	}
	return text.String()
}

func (j *job) brainVisionMarkers(name string) string {
	var text strings.Builder
	fmt.Fprintf(&text, `Brain Vision Data Exchange Marker File, Version 1.0

[Common Infos]
Codepage=UTF-8
DataFile=%s.eeg

[Marker Infos]
Mk1=New Segment,,1,1,0`, name)
	if started := j.recording.Started.UTC(); !started.IsZero() {
		text.WriteString("," + strings.Replace(started.Format("20060102150405.000000"), ".", "", 1))
	}
	samples := func(seconds float64) int { return int(math.Round(seconds * j.signal.clock.RateHz)) }
	for i, m := range j.markers() {
		kind, description := "Comment", m.label()
		switch m.kind {
		case skipLabel:
			kind = "Bad Interval"
		case "Stimulus", "Response", "Bad Interval": // other programs go by these types
			kind, description = m.kind, m.text
		}
		fmt.Fprintf(&text, "\nMk%d=%s,%s,%d,%d,0", i+2, kind, brainVisionField.Replace(description),
			samples(m.onset)+1, max(1, samples(m.duration)))
	}
	return text.String() + "\n"
}
