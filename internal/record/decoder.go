package record

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"fovea/acquisition"
	"fovea/internal/record/xdf"
	"fovea/paradigm"
)

const otherCopy = "look for another copy of the recording"

var errInconsistent = errors.New("its streams do not agree with each other")

// decoder undoes the encoder, one batch at a time.
type decoder struct {
	streams  []xdf.Stream
	manifest manifest
	numbers  []float64
	next     int // the index of the sample that is due
	// shared holds the sets of levels seen so far, by their bytes.
	shared map[string][]float32
}

func newDecoder(m manifest) *decoder {
	return &decoder{streams: m.streams(), manifest: m, shared: map[string][]float32{}}
}

// contents is what one batch holds.
type contents struct {
	blocks    []acquisition.Block
	skipped   int // samples written between the last batch decoded and this one
	frames    []paradigm.Frame
	events    []Event
	decisions []Decision
	setup     []Event // names and contents
	isLast    bool
	misfit    error // of the first frame that does not fit its page
}

// signalPart is a batch's samples, and the rows of the block stream that divide them.
type signalPart struct {
	times   []time.Duration
	samples []float32
	rows    [][4]float64
}

func (d *decoder) decode(chunks []byte) (c contents, err error) {
	var signal signalPart
	for len(chunks) > 0 {
		var tag xdf.Tag
		var content []byte
		if tag, content, chunks, err = xdf.CutChunk(chunks); err != nil {
			return c, err
		}
		c.isLast = tag == xdf.TagStreamFooter
		if tag != xdf.TagSamples {
			continue
		}
		id, content, err := xdf.CutID(content)
		if err != nil {
			return c, err
		}
		if id < 1 || int(id) > len(d.streams) { // a later Fovea may add streams
			continue
		}
		stream := &d.streams[id-1]
		if id == signalStream {
			signal.samples = slices.Grow(signal.samples, len(content)/4)
		}
		err = stream.EachSample(content, func(stamp float64, values []byte) {
			d.addSample(&c, &signal, stream, fromSeconds(stamp), values)
		})
		if err = cmp.Or(err, c.misfit); err != nil {
			return c, err
		}
	}
	return c, d.divide(&c, signal)
}

func (d *decoder) addSample(
	c *contents, signal *signalPart, stream *xdf.Stream, at time.Duration, values []byte,
) {
	var texts []string
	switch stream.Format {
	case xdf.String:
		texts = xdf.Texts(values)
	case xdf.Double:
		d.numbers = stream.AppendNumbers(d.numbers[:0], values)
	}
	switch stream.ID {
	case signalStream:
		signal.times = append(signal.times, at)
		signal.samples = xdf.AppendFloat32s(signal.samples, values)
	case blockStream:
		signal.rows = append(signal.rows, [4]float64(d.numbers))
	case frameStream:
		page, err := d.pageOf(d.numbers)
		c.frames, c.misfit = append(c.frames, d.frame(at, page, d.numbers, values)), cmp.Or(c.misfit, err)
	case eventStream:
		c.events = append(c.events, Event{at, texts[0], texts[1]})
	case setupStream:
		c.setup = append(c.setup, Event{at, texts[0], texts[1]})
	case decisionStream:
		confidence, _ := strconv.ParseFloat(texts[1], 64) // the checksum vouches for it
		c.decisions = append(c.decisions, Decision{at, texts[0], confidence})
	}
}

// pageOf checks that a frame has a level for each target of its page and no other, or else none.
func (d *decoder) pageOf(values []float64) (int, error) {
	last := len(d.manifest.Pages)
	if last == 0 {
		return 0, nil
	}
	page, levels := values[len(values)-1], values[firstLevelChannel:len(values)-1]
	if page != math.Trunc(page) || page < 0 || page > float64(last) {
		return 0, fmt.Errorf("a frame is of page %g, and the recording's go from 0 to %d: %s",
			page, last, otherCopy)
	}
	targets := len(d.manifest.targetsOn(int(page)))
	for k, level := range levels {
		if isDrawn := k < targets && !math.IsNaN(levels[0]); isDrawn == math.IsNaN(level) {
			return 0, fmt.Errorf("a frame's levels are not those of the %d targets on its page %g: %s",
				targets, page, otherCopy)
		}
	}
	return int(page), nil
}

func (d *decoder) frame(at time.Duration, page int, values []float64, stored []byte) paradigm.Frame {
	f := paradigm.Frame{
		Time: at, Blank: int64(values[blankChannel]), Trial: int(values[trialChannel]),
		Bit: values[bitChannel], Page: page,
	}
	targets := d.manifest.targetsOn(f.Page)
	if watched := int(values[watchedChannel]); watched == watchedIdle {
		f.Watched = paradigm.Idle
	} else if watched >= 1 && watched <= len(targets) {
		f.Watched = targets[watched-1]
	}
	if levels := values[firstLevelChannel:][:len(targets)]; len(levels) > 0 && !math.IsNaN(levels[0]) {
		f.Levels = d.share(levels, stored[len(stored)-8*(len(values)-firstLevelChannel):][:8*len(levels)])
	}
	return f
}

// share gives equal frames the same levels. Codes repeat, so hours of flicker need only a few sets.
func (d *decoder) share(values []float64, stored []byte) []float32 {
	const maxSets = 4096
	levels, isKnown := d.shared[string(stored)]
	if isKnown {
		return levels
	}
	levels = make([]float32, len(values))
	for k, value := range values {
		levels[k] = float32(value)
	}
	if len(d.shared) == maxSets {
		clear(d.shared)
	}
	d.shared[string(stored)] = levels
	return levels
}

// divide restores the blocks. Samples in batches that were lost count as a gap.
func (d *decoder) divide(c *contents, signal signalPart) error {
	channels := d.streams[signalStream-1].ChannelCount
	times, samples := signal.times, signal.samples
	for _, row := range signal.rows {
		index, count, lost, arrival := int(row[0]), int(row[1]), int(row[2]), fromSeconds(row[3])
		if index < d.next || count < 1 || count > len(times) {
			return errInconsistent
		}
		values, skipped := count*channels, index-d.next
		c.blocks = append(c.blocks, acquisition.Block{
			Times: times[:count:count], Samples: samples[:values:values],
			Lost: lost + skipped, Arrival: arrival,
		})
		c.skipped, d.next = c.skipped+skipped, index+count
		times, samples = times[count:], samples[values:]
	}
	if len(times) > 0 {
		return errInconsistent
	}
	return nil
}
