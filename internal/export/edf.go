package export

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"fovea/acquisition"
)

// coarseStep, in µV, is the step of the coarser research amplifiers.
const coarseStep = 0.5

// edfFile is EDF+C, even for a signal with gaps: MNE reads EDF+D as if it had none.
type edfFile struct {
	edfRecord
	records  int
	channels []edfChannel
	// lists holds the annotations still to be written, and listBytes is each record's room for them.
	lists     []string
	listBytes int
}

func (j *job) writeEDF(ctx context.Context) error {
	info, marks := j.recording.Info, j.markers()
	f := &edfFile{edfRecord: j.edfRecord(), channels: edfChannels(info, j.signal.extents)}
	if padding := j.signal.padTo(f.samples); padding.count > 0 {
		marks = append(marks, j.stretchMark(padding, skipLabel))
	}
	f.records = j.signal.length / f.samples
	if f.records > 99_999_999 {
		return fmt.Errorf("%d records are too many for EDF: use --to brainvision", f.records)
	}
	for i := range marks { // MNE takes what follows @@ for a channel
		marks[i].text = strings.ReplaceAll(marks[i].text, "@@", "@＠")
	}
	for c, channel := range f.channels {
		for _, unusable := range j.signal.extents[c].unusable {
			marks = append(marks, j.stretchMark(unusable, "not-a-number@@"+channel.label))
		}
	}
	sortMarks(marks)
	f.setAnnotations(marks)
	j.noteEDFChanges(f.channels)
	return j.files.write(j.Path, func(w io.Writer) error {
		if _, err := io.WriteString(w, f.header(j.recording.Started, info)); err != nil {
			return err
		}
		return f.writeRecords(ctx, w, j.signal)
	})
}

func (j *job) noteEDFChanges(channels []edfChannel) {
	var coarse, renamed, unusable []string
	largest := 0.0
	for c, channel := range j.recording.Info.Channels {
		step, most := channels[c].step, 1.0 // a count
		if channel.Unit == acquisition.Microvolts {
			largest, most = max(largest, step), coarseStep
		}
		if step > most {
			coarse = append(coarse, fmt.Sprintf("%s (%.3g %s)", channel.Name, step, channel.Unit))
		}
		if channels[c].label != channel.Name {
			renamed = append(renamed, fmt.Sprintf("%s as %s", channel.Name, channels[c].label))
		}
		if len(j.signal.extents[c].unusable) > 0 {
			unusable = append(unusable, channel.Name)
		}
	}
	if largest > 0 {
		j.notef("EDF has 16 bits: voltages are rounded to steps of at most %.3g µV.", largest)
	}
	const remedy = "Use --to brainvision, which keeps every value."
	if len(coarse) > 0 {
		j.notef("Warning: a wide range makes the steps coarse in %s. %s", some(coarse), remedy)
	}
	if len(unusable) > 0 {
		j.notef("Warning: EDF has no NaN or infinity, so in %s they repeat the value before, and are "+
			"marked not-a-number. %s", some(unusable), remedy)
	}
	if len(renamed) > 0 {
		j.notef("EDF's labels have 16 ASCII characters, so it holds %s.", some(renamed))
	}
}

// some names the first few of a list.
func some(names []string) string {
	const few = 5
	if len(names) > few {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:few], ", "), len(names)-few)
	}
	return strings.Join(names, ", ")
}

// setAnnotations gives each record room for its share and the longest besides, so that all will fit.
func (f *edfFile) setAnnotations(marks []mark) {
	total, longest := 0, 0
	for _, m := range marks {
		list := "+" + decimal(m.onset)
		if m.duration > 0 {
			list += "\x15" + decimal(m.duration)
		}
		list += "\x14" + m.label() + "\x14\x00"
		f.lists, total, longest = append(f.lists, list), total+len(list), max(longest, len(list))
	}
	f.listBytes = len(f.recordStart(f.records)) + total/f.records + 1 + longest
	f.listBytes += f.listBytes % 2
}

func (f *edfFile) recordStart(record int) string {
	return "+" + decimal(float64(record)*f.seconds) + "\x14\x14\x00"
}

func (f *edfFile) writeRecords(ctx context.Context, w io.Writer, s *signal) error {
	signalBytes := 2 * f.samples * len(f.channels)
	data, next := make([]byte, signalBytes+f.listBytes), 0
	channels := slices.Clone(f.channels)
	return s.each(ctx, func(sample []float32) error {
		for c, value := range sample {
			at := 2 * (c*f.samples + next%f.samples)
			binary.LittleEndian.PutUint16(data[at:], uint16(channels[c].digitise(value)))
		}
		next++
		if next%f.samples != 0 {
			return nil
		}
		room := data[signalBytes:]
		room = room[copy(room, f.recordStart(next/f.samples-1)):]
		for ; len(f.lists) > 0 && len(f.lists[0]) <= len(room); f.lists = f.lists[1:] {
			room = room[copy(room, f.lists[0]):]
		}
		clear(room)
		_, err := w.Write(data)
		return err
	})
}

// digitise repeats the last finite value in place of one that is not.
func (c *edfChannel) digitise(value float32) int16 {
	if isFinite(value) {
		c.held = value
	}
	steps := math.Round((float64(c.held) - c.low) / c.step)
	return int16(max(0, min(steps, math.MaxUint16)) + math.MinInt16)
}
