package record

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"fovea/acquisition"
	"fovea/internal/atomicfile"
	"fovea/paradigm"
)

const (
	syncInterval = 250 * time.Millisecond
	// With eagerBytes waiting, they are written without waiting for the next sync.
	eagerBytes = 1 << 20
	// maxWaitingBytes rides out a disk that stalls for minutes.
	maxWaitingBytes = 32 << 20
)

// disk is the part of an [os.File] that a Writer uses.
type disk interface {
	io.WriteCloser
	Sync() error
}

// Writer appends a run to its recording. Any goroutine may call any method.
//
// The Add methods copy their argument into a buffer and return. They wait only if the disk has
// fallen so far behind that the buffer is full.
type Writer struct {
	path string
	file disk
	wake chan struct{}
	done chan struct{}

	mutex    sync.Mutex
	hasRoom  sync.Cond
	encoder  *encoder
	isClosed bool
	diskErr  error // ends the recording
	inputErr error // loses only the thing that was added
}

// Create starts a recording at a path where no file is. The caller must close it.
func Create(path string, h Header) (*Writer, error) {
	e, err := newEncoder(h)
	if err != nil {
		return nil, fmt.Errorf("starting the recording %s: %w", path, err)
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if errors.Is(err, fs.ErrExist) {
		return nil, fmt.Errorf("%s: %w, and a recording never replaces one: choose another name",
			path, fs.ErrExist)
	}
	if err != nil {
		return nil, fmt.Errorf("starting the recording: %w", err)
	}
	w, err := start(path, file, e)
	if err != nil {
		return nil, errors.Join(err, file.Close(), os.Remove(path))
	}
	atomicfile.SyncFolder(filepath.Dir(path))
	return w, nil
}

// start writes the header at once, so that a disk that is already full stops the run from starting.
func start(path string, file disk, e *encoder) (*Writer, error) {
	w := &Writer{
		path: path, file: file, encoder: e, wake: make(chan struct{}, 1), done: make(chan struct{}),
	}
	w.hasRoom.L = &w.mutex
	if err := w.write(e.out, true); err != nil {
		return nil, err
	}
	e.out = e.out[:0]
	go w.drain()
	return w, nil
}

// AddBlock records a block of samples.
func (w *Writer) AddBlock(b acquisition.Block) {
	w.add(func() error { return w.encoder.addBlock(b) })
}

// AddFrame records a shown frame. It has a level for each target of the layout, or none.
func (w *Writer) AddFrame(f paradigm.Frame) {
	w.add(func() error { return w.encoder.addFrame(f) })
}

// AddEvent records an event.
func (w *Writer) AddEvent(e Event) {
	w.add(func() error { return w.encoder.addTexts(eventStream, e.Time, e.Kind, e.Text) })
}

// AddDecision records a decision.
func (w *Writer) AddDecision(d Decision) {
	w.add(func() error { return w.encoder.addDecision(d) })
}

func (w *Writer) add(encode func() error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for len(w.encoder.out) >= maxWaitingBytes && w.diskErr == nil && !w.isClosed {
		w.hasRoom.Wait()
	}
	if w.diskErr != nil {
		return
	}
	err := fs.ErrClosed
	if !w.isClosed {
		err = encode()
	}
	if err != nil && w.inputErr == nil {
		w.inputErr = fmt.Errorf("something was left out of the recording %s: %w", w.path, err)
	}
	if len(w.encoder.out) >= eagerBytes {
		w.nudge()
	}
}

func (w *Writer) nudge() {
	select {
	case w.wake <- struct{}{}:
	default:
	}
}

// Err reports that the recording is not whole: the disk failed, after which nothing more is written,
// or something added did not fit the header. What was written before still opens.
func (w *Writer) Err() error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return errors.Join(w.diskErr, w.inputErr)
}

// Close writes what is left, waits until it is on the disk, and returns [Writer.Err]. It may be
// called more than once.
func (w *Writer) Close() error {
	w.mutex.Lock()
	if !w.isClosed {
		w.isClosed = true
		w.encoder.finish()
	}
	w.mutex.Unlock()
	w.nudge()
	<-w.done
	return w.Err()
}

// drain is the goroutine that writes, until the Writer is closed or the disk fails.
func (w *Writer) drain() {
	defer close(w.done)
	ticker := time.NewTicker(syncInterval)
	defer ticker.Stop()
	var data []byte
	var err error
	for isLast, isDirty := false, false; !isLast && err == nil; {
		isDue := false
		select {
		case <-ticker.C:
			isDue = true
		case <-w.wake:
		}
		data, isLast = w.take(data[:0], isDue)
		isDirty = isDirty || len(data) > 0
		if isDirty {
			err = w.write(data, isDue || isLast)
			isDirty = !isDue
		}
	}
	if closeErr := w.file.Close(); err == nil && closeErr != nil {
		err = fmt.Errorf("closing the recording: %w", closeErr)
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.diskErr = err
	w.hasRoom.Broadcast()
}

// take swaps the bytes that wait for an empty buffer.
func (w *Writer) take(empty []byte, seal bool) (data []byte, isLast bool) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if seal {
		w.encoder.seal()
	}
	data, w.encoder.out = w.encoder.out, empty
	w.hasRoom.Broadcast()
	return data, w.isClosed
}

func (w *Writer) write(data []byte, sync bool) error {
	_, err := w.file.Write(data)
	if sync || err != nil { // what fitted on a full disk is worth keeping too
		syncErr := w.file.Sync()
		if err == nil {
			err = syncErr
		}
	}
	if err != nil {
		return fmt.Errorf("writing the recording %s: %w: free some space or record to another disk",
			w.path, withoutPath(err))
	}
	return nil
}
