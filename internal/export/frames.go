package export

import (
	"io"
	"iter"
	"strconv"

	"fovea/internal/record"
	"fovea/paradigm"
)

func (j *job) writeFrames(w io.Writer) error {
	layout, names := j.recording.Layout, []string{"onset"}
	if j.hasPages() {
		names = append(names, record.PositionLabels(layout.MostTargets())...)
		names = append(names, record.BitColumn, record.FramesPageColumn)
	} else {
		for _, id := range layout.IDs() {
			names = append(names, idCell(id))
		}
		names = append(names, record.BitColumn)
	}
	if _, err := io.WriteString(w, row(names...)); err != nil {
		return err
	}
	var line []byte
	most := layout.MostTargets()
	for frame := range j.listedFrames() {
		line = append(line[:0], exact(j.signal.place(frame.Time))...)
		targets := len(layout.PageAt(frame.Page).Targets)
		for k := range targets {
			level := float32(0)
			if k < len(frame.Levels) {
				level = frame.Levels[k]
			}
			line = strconv.AppendFloat(append(line, '\t'), float64(level), 'f', -1, 32)
		}
		for range most - targets {
			line = append(line, "\t"+unknown...)
		}
		line = strconv.AppendFloat(append(line, '\t'), frame.Bit, 'f', -1, 64)
		if j.hasPages() {
			line = append(append(line, '\t'), j.pageCell(frame.Page)...)
		}
		line = append(line, '\n')
		if _, err := w.Write(line); err != nil {
			return err
		}
	}
	return nil
}

// listedFrames yields those of the periods. With pages it adds a still one for each frame between them
// that begins a page, and for the last.
func (j *job) listedFrames() iter.Seq[paradigm.Frame] {
	return func(yield func(paradigm.Frame) bool) {
		frames, periods, page := j.recording.Frames, j.periods, -1
		for i, frame := range frames {
			for len(periods) > 0 && frame.Time > periods[0].Frames[len(periods[0].Frames)-1].Time {
				periods = periods[1:]
			}
			if len(periods) == 0 || frame.Time < periods[0].Onset || frame.Trial == 0 {
				if !j.hasPages() || frame.Page == page && i+1 < len(frames) {
					continue
				}
				frame = paradigm.Frame{Time: frame.Time, Page: frame.Page}
			}
			page = frame.Page
			if !yield(frame) {
				return
			}
		}
	}
}
