package record

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"fovea/acquisition"
	"fovea/internal/record/xdf"
	"fovea/paradigm"
)

const (
	// A batch is lost whole or not at all, so it is kept short, also in simulated time.
	batchSeconds = 0.25
	batchBytes   = 1 << 20
	// These keep every batch within what the reader takes.
	maxBlockValues = 1 << 20
	maxTextBytes   = 48 << 20
)

// encoder turns a run into the bytes of its recording. It does no I/O.
type encoder struct {
	out     []byte // whole batches, for the caller to take
	buffers []xdf.Buffer
	chunks  []byte // room for one batch

	manifest    manifest
	mostTargets int

	trial     int // of the latest frame
	lastFrame time.Duration
}

func newEncoder(h Header) (*encoder, error) {
	m := newManifest(h)
	header, err := m.fileHeader()
	if err != nil {
		return nil, err
	}
	e := &encoder{manifest: m, mostTargets: m.mostTargets()}
	if e.out, err = xdf.AppendFileHeader(nil, header); err != nil {
		return nil, err
	}
	for i, stream := range m.streams() {
		e.buffers = append(e.buffers, xdf.Buffer{Stream: stream})
		if e.chunks, err = e.buffers[i].AppendHeader(e.chunks); err != nil {
			return nil, err
		}
	}
	e.seal()
	var layout []byte
	if h.Layout != nil {
		layout = h.Layout.XML()
	}
	// Each part has its own batch, so that damage to a large model spares the layout.
	for _, part := range []struct {
		name    string
		content []byte
	}{{"layout", layout}, {"settings", h.Settings}, {"model", h.Model}} {
		if len(part.content) > 0 {
			if err := e.addTexts(setupStream, 0, part.name, string(part.content)); err != nil {
				return nil, err
			}
			e.seal()
		}
	}
	return e, nil
}

func (e *encoder) buffer(id int) *xdf.Buffer { return &e.buffers[id-1] }

func (e *encoder) addTexts(id int, at time.Duration, name, content string) error {
	if len(name)+len(content) > maxTextBytes {
		return fmt.Errorf("%.40q is larger than the limit of %d MiB", name, maxTextBytes>>20)
	}
	e.buffer(id).Begin(at.Seconds())
	e.buffer(id).Texts(name, content)
	e.sealIfFull()
	return nil
}

func (e *encoder) addDecision(d Decision) error {
	return e.addTexts(decisionStream, d.Time, d.Target, strconv.FormatFloat(d.Confidence, 'g', -1, 64))
}

func (e *encoder) addBlock(b acquisition.Block) error {
	signal, blocks := e.buffer(signalStream), e.buffer(blockStream)
	if len(b.Samples) != len(b.Times)*signal.ChannelCount {
		return fmt.Errorf("a block has %d values for %d samples of %d channels",
			len(b.Samples), len(b.Times), signal.ChannelCount)
	}
	next, lost := 0, b.Lost
	for times := range slices.Chunk(b.Times, maxBlockValues/signal.ChannelCount) {
		blocks.Begin(times[0].Seconds())
		blocks.Doubles(float64(signal.Total()), float64(len(times)), float64(lost), b.Arrival.Seconds())
		for _, at := range times {
			signal.Begin(at.Seconds())
			signal.Float32s(b.Sample(next))
			next++
		}
		lost = 0
		e.sealIfFull()
	}
	return nil
}

func (e *encoder) addFrame(f paradigm.Frame) error {
	targets := e.manifest.targetsOn(f.Page)
	watched := slices.Index(targets, f.Watched) + 1
	switch {
	case f.Page < 0 || f.Page > len(e.manifest.Pages):
		return fmt.Errorf("a frame is of page %d, and the layout's go from 0 to %d",
			f.Page, len(e.manifest.Pages))
	case len(f.Levels) != 0 && len(f.Levels) != len(targets):
		return fmt.Errorf("a frame has %d levels for %d targets", len(f.Levels), len(targets))
	case f.Watched == paradigm.Idle:
		watched = watchedIdle
	case f.Watched != "" && watched == watchedUnknown:
		return fmt.Errorf("a frame's watched target %q is not in the layout", f.Watched)
	}
	e.markTrial(f)
	frames := e.buffer(frameStream)
	frames.Begin(f.Time.Seconds())
	frames.Doubles(float64(f.Blank), float64(f.Trial), f.Bit, float64(watched))
	for _, level := range f.Levels {
		frames.Doubles(float64(level))
	}
	for range e.mostTargets - len(f.Levels) {
		frames.Doubles(math.NaN())
	}
	if len(e.manifest.Pages) > 0 {
		frames.Doubles(float64(f.Page))
	}
	e.sealIfFull()
	return nil
}

// markTrial writes the markers that other programs cut epochs by. Fovea itself goes by the frames.
func (e *encoder) markTrial(f paradigm.Frame) {
	mark := func(text string) {
		e.buffer(markerStream).Begin(f.Time.Seconds())
		e.buffer(markerStream).Texts(text)
	}
	if f.Trial != e.trial && e.trial != 0 {
		mark(StopMarker)
	}
	if f.Trial != e.trial && f.Trial != 0 {
		mark(StartMarker(f.Watched))
	}
	e.trial, e.lastFrame = f.Trial, f.Time
}

func (e *encoder) sealIfFull() {
	for i := range e.buffers {
		if bytes, seconds := e.buffers[i].Held(); bytes >= batchBytes || seconds >= batchSeconds {
			e.seal()
			return
		}
	}
}

// seal moves all that is held into out, as one batch.
func (e *encoder) seal() {
	for i := range e.buffers {
		e.chunks = e.buffers[i].Flush(e.chunks)
	}
	if len(e.chunks) > 0 {
		e.out, e.chunks = xdf.AppendBatch(e.out, e.chunks), e.chunks[:0]
	}
}

// finish adds the footers, which show that the recording was closed.
func (e *encoder) finish() {
	e.markTrial(paradigm.Frame{Time: e.lastFrame})
	e.seal()
	for i := range e.buffers {
		e.chunks = e.buffers[i].AppendFooter(e.chunks)
	}
	e.seal()
}
