package record

import (
	"fmt"
	"io"
	"iter"
	"os"
	"slices"
	"time"

	"fovea/acquisition"
	"fovea/internal/record/xdf"
	"fovea/paradigm"
)

// readOwn reads a recording that Fovea made, whose first batch is at offset first.
func (r *Recording) readOwn(file *io.SectionReader, section *ownSection, first int64) error {
	m, err := section.parse()
	if err != nil {
		return err
	}
	r.Header, r.Format = m.header(), OwnFormat
	if m.Targets != nil {
		r.targets = append([][]string{m.Targets}, m.Pages...)
	}
	d, end, isClosed := newDecoder(m), first, false
	for batch, err := range xdf.Batches(file, first) {
		if err != nil {
			return err
		}
		c, err := d.decode(batch.Chunks)
		if err != nil {
			return fmt.Errorf("the batch at byte %d was not written by Fovea: %w", batch.Offset, err)
		}
		if batch.Offset != end {
			r.warnf("bytes %d to %d are damaged: what they held is lost, %s", end, batch.Offset, r.place())
		}
		r.makeRoom(len(c.frames), float64(batch.End-first)/float64(file.Size()-first))
		r.gather(c)
		end, isClosed = batch.End, c.isLast
	}
	switch spare := file.Size() - end; {
	case spare > 0 && isClosed:
		r.warnf("%d bytes follow the end of the recording, and are left out", spare)
	case spare > 0:
		r.warnf("the recording is cut short or damaged at byte %d: its last %d bytes are lost, %s",
			end, spare, r.place())
	case !isClosed:
		r.warnf("the recording was not closed: it is still being made, or was cut short %s", r.place())
	}
	r.blocks = ownBlocks(r.path, m, first, end)
	return nil
}

// place says how far the signal has been read.
func (r *Recording) place() string {
	if r.Samples == 0 {
		return "before the first sample that survives"
	}
	return fmt.Sprintf("%.2f s into the signal", r.Duration.Seconds())
}

// makeRoom grows the frames towards the number that the share read so far suggests. The small steps
// of append would leave several copies of a long run's log in memory.
func (r *Recording) makeRoom(more int, shareRead float64) {
	const spare, longestStep = 1.05, 16
	needed, step := len(r.Frames)+more, spare/shareRead
	if step > longestStep { // too soon to tell, so stay a whole step short
		step = min(step/longestStep, longestStep)
	}
	if needed > cap(r.Frames) {
		r.Frames = slices.Grow(r.Frames, int(float64(needed)*step)-len(r.Frames))
	}
}

func (r *Recording) gather(c contents) {
	if len(c.blocks) > 0 {
		first, last := c.blocks[0].Times[0], c.blocks[len(c.blocks)-1].Times
		if r.Samples == 0 {
			r.Start = first
		}
		if c.skipped > 0 && r.Samples == 0 {
			r.warnf("the first %d samples are lost, with that time's frames and events", c.skipped)
		} else if c.skipped > 0 {
			r.warnf("%d samples are lost from %.2f s to %.2f s, with that time's frames and events",
				c.skipped, r.Duration.Seconds(), (first - r.Start).Seconds())
		}
		r.Duration = last[len(last)-1] - r.Start + time.Duration(float64(time.Second)/r.Info.RateHz)
	}
	for _, block := range c.blocks {
		r.Samples += len(block.Times)
	}
	r.Frames = append(r.Frames, c.frames...)
	r.Events = append(r.Events, c.events...)
	r.Decisions = append(r.Decisions, c.decisions...)
	for _, part := range c.setup {
		switch content := []byte(part.Text); part.Kind {
		case "settings":
			r.Settings = content
		case "model":
			r.Model = content
		case "layout":
			var err error
			if r.Layout, err = paradigm.ParseLayout(content); err != nil {
				r.warnf("the recorded layout is left out: %v", err)
			}
		}
	}
}

func ownBlocks(path string, m manifest, first, end int64) iter.Seq2[acquisition.Block, error] {
	return func(yield func(acquisition.Block, error) bool) {
		file, err := os.Open(path)
		if err != nil {
			yield(acquisition.Block{}, err)
			return
		}
		defer file.Close()
		d := newDecoder(m)
		for batch, err := range xdf.Batches(io.NewSectionReader(file, 0, end), first) {
			var c contents
			if err == nil {
				c, err = d.decode(batch.Chunks)
			}
			if err != nil {
				yield(acquisition.Block{}, err)
				return
			}
			for _, block := range c.blocks {
				if !yield(block, nil) {
					return
				}
			}
		}
	}
}
