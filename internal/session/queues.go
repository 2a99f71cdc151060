package session

import (
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"fovea/acquisition"
	"fovea/internal/offline"
	"fovea/paradigm"
)

const (
	// queueLength holds over ten seconds of frames or blocks at their highest rates.
	queueLength     = 4096
	supervisePeriod = 250 * time.Millisecond
)

// queues run a pipeline in real time, recording on one goroutine and decoding on another. Whoever
// fills a queue never waits: what finds one full is dropped, counted and reported.
type queues struct {
	pipeline       *pipeline
	work           string
	toRecord       chan offline.Item
	toDecode       chan offline.Item
	spareLevels    chan []float32 // so that the render loop need not allocate
	progress       atomic.Uint64
	unrecorded     atomic.Int64
	undecoded      atomic.Int64
	closing        chan struct{}
	workers        sync.WaitGroup
	reportedLosses int64
}

func startQueues(p *pipeline, work string, targets int) *queues {
	q := &queues{
		pipeline: p, work: work, closing: make(chan struct{}),
		toRecord: make(chan offline.Item, 2*queueLength), toDecode: make(chan offline.Item, 2*queueLength),
		spareLevels: make(chan []float32, queueLength),
	}
	for range queueLength {
		q.spareLevels <- make([]float32, targets)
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

func (q *queues) addFrame(frame paradigm.Frame, progress float64) {
	q.setProgress(progress)
	select {
	case levels := <-q.spareLevels:
		if frame.Levels = append(levels[:0], frame.Levels...); !q.add(offline.Item{Frame: frame}) {
			q.spareLevels <- levels
		}
	default:
		q.unrecorded.Add(1)
	}
}

func (q *queues) setProgress(share float64) {
	q.progress.Store(math.Float64bits(share))
}

func (q *queues) addBlock(block acquisition.Block) {
	q.add(offline.Item{Block: block})
}

func (q *queues) add(next offline.Item) (added bool) {
	select {
	case q.toRecord <- next:
		return true
	default:
		q.unrecorded.Add(1)
		return false
	}
}

func (q *queues) recordAll() {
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

func (q *queues) pass(next offline.Item) {
	if levels := next.Frame.Levels; !next.IsBlock() {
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
func (q *queues) supervise() {
	ticker := time.NewTicker(supervisePeriod)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			q.pipeline.supervise(q.work, math.Float64frombits(q.progress.Load()))
			q.reportLosses()
		case <-q.closing:
			return
		}
	}
}

func (q *queues) reportLosses() {
	unrecorded, undecoded := q.unrecorded.Load(), q.undecoded.Load()
	if unrecorded+undecoded > q.reportedLosses {
		q.reportedLosses = unrecorded + undecoded
		q.pipeline.alarm(time.Duration(q.pipeline.recorded.Load()), fmt.Sprintf("The computer cannot "+
			"keep up: %d frames and blocks were not recorded, and %d more not decoded. Close other "+
			"programs, or record to a faster disk.", unrecorded, undecoded))
	}
}

// close returns when all that was queued has been recorded and decoded.
func (q *queues) close() {
	close(q.closing)
	q.workers.Wait()
	q.reportLosses()
}
