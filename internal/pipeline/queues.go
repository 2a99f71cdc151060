package pipeline

import (
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"fovea/acquisition"
	"fovea/internal/analysis"
	"fovea/paradigm"
)

const (
	// queueLength holds over ten seconds of frames or blocks at their highest rates.
	queueLength     = 4096
	supervisePeriod = 250 * time.Millisecond
)

// Queues run a pipeline in real time, recording on one goroutine and decoding on another. Whoever
// fills a queue never waits: what finds one full is dropped, counted and reported.
type Queues struct {
	pipeline       *Pipeline
	toRecord       chan analysis.Item
	toDecode       chan analysis.Item
	spareLevels    chan []float32 // so that the render loop need not allocate
	progress       atomic.Uint64
	unrecorded     atomic.Int64
	undecoded      atomic.Int64
	closing        chan struct{}
	workers        sync.WaitGroup
	reportedLosses int64
}

// StartQueues starts the goroutines, which [Queues.Close] ends.
func (p *Pipeline) StartQueues() *Queues {
	q := &Queues{
		pipeline: p, closing: make(chan struct{}),
		toRecord:    make(chan analysis.Item, 2*queueLength),
		toDecode:    make(chan analysis.Item, 2*queueLength),
		spareLevels: make(chan []float32, queueLength),
	}
	for range queueLength {
		q.spareLevels <- make([]float32, p.Layout.MostTargets())
	}
	q.workers.Go(q.recordAll)
	q.workers.Go(func() {
		for next := range q.toDecode {
			p.decode(&next)
		}
	})
	q.workers.Go(q.supervise)
	return q
}

// AddFrame copies a shown frame, and allocates nothing.
func (q *Queues) AddFrame(frame paradigm.Frame, progress float64) {
	q.SetProgress(progress)
	select {
	case levels := <-q.spareLevels:
		frame.Levels = append(levels[:0], frame.Levels...)
		if !q.add(analysis.Item{Frame: frame}) {
			q.spareLevels <- levels
		}
	default:
		q.unrecorded.Add(1)
	}
}

// SetProgress takes the share of the run that is done.
func (q *Queues) SetProgress(share float64) { q.progress.Store(math.Float64bits(share)) }

// AddBlock keeps a block.
func (q *Queues) AddBlock(block acquisition.Block) { q.add(analysis.Item{Block: block}) }

func (q *Queues) add(next analysis.Item) (added bool) {
	select {
	case q.toRecord <- next:
		return true
	default:
		q.unrecorded.Add(1)
		return false
	}
}

func (q *Queues) recordAll() {
	defer close(q.toDecode)
	for {
		select {
		case next := <-q.toRecord:
			q.pass(next)
		case <-q.closing:
			for range len(q.toRecord) {
				q.pass(<-q.toRecord)
			}
			return
		}
	}
}

func (q *Queues) pass(next analysis.Item) {
	if !next.IsBlock() {
		levels := next.Frame.Levels
		next.Frame.Levels = slices.Clone(levels)
		q.spareLevels <- levels
	}
	q.pipeline.record(&next)
	select {
	case q.toDecode <- next:
	default:
		q.undecoded.Add(1)
	}
}

// supervise has its own goroutine so that a blocked terminal cannot hold up the recording.
func (q *Queues) supervise() {
	ticker := time.NewTicker(supervisePeriod)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			q.pipeline.Supervise(math.Float64frombits(q.progress.Load()))
			q.reportLosses()
		case <-q.closing:
			return
		}
	}
}

func (q *Queues) reportLosses() {
	unrecorded, undecoded := q.unrecorded.Load(), q.undecoded.Load()
	if unrecorded+undecoded > q.reportedLosses {
		q.reportedLosses = unrecorded + undecoded
		q.pipeline.Alarm(q.pipeline.Recorded(), fmt.Sprintf("The computer cannot "+
			"keep up: %d frames and blocks were not recorded, and %d more not decoded. Close other "+
			"programs, or record to a faster disk.", unrecorded, undecoded))
	}
}

// Close returns when all that was queued has been recorded and decoded.
func (q *Queues) Close() {
	close(q.closing)
	q.workers.Wait()
	q.reportLosses()
}
