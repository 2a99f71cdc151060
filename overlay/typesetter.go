package overlay

import (
	"image"
	"sync"

	"fovea/internal/typeset"
)

// maxLetterings is how many set texts are kept for later.
const maxLetterings = 2048

// job is a text with all that decides how it looks. It must be comparable.
type job interface {
	set(*pen) lettering
}

// order is a job in a language.
type order struct {
	job      job
	language string
}

// typesetter does all shaping and rasterising of text, and keeps the results. Once it is deferred it
// works on a goroutine of its own, which lives while there are orders. The frame loop calls it.
type typesetter struct {
	isDeferred bool
	pen        *pen // only for whoever is setting
	working    sync.WaitGroup

	mutex         sync.Mutex // never held while a text is set
	done          map[order]*lettering
	wanted        map[order]bool // for this frame, and not yet done
	urgent, ahead []order
	isWorking     bool
}

func newTypesetter() *typesetter {
	return &typesetter{
		pen:  &pen{Setter: typeset.NewSetter(typeset.System()), halos: map[*image.Alpha]*image.Alpha{}},
		done: map[order]*lettering{}, wanted: map[order]bool{},
	}
}

// lettered returns a set text. If that is deferred and not yet ready it returns nil, and must be asked
// again in a later frame. It allocates only the first time, for which it has to be generic.
func lettered[J job](o *Overlay, j J) *lettering {
	t := o.typesetter
	t.mutex.Lock()
	found, isWanted := t.done[order{j, o.layout.Language}], t.wanted[order{j, o.layout.Language}]
	t.mutex.Unlock()
	if found != nil || isWanted {
		return found
	}
	return t.begin(order{j, o.layout.Language})
}

func (t *typesetter) begin(next order) *lettering {
	if !t.isDeferred {
		return t.set(next)
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.wanted[next], t.urgent = true, append(t.urgent, next)
	t.wake()
	return nil
}

// prepare has texts set that may soon be wanted, in place of those that it was last given.
func (t *typesetter) prepare(orders []order) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.ahead = orders
	t.wake()
}

// isBusy tells whether a text that is wanted has yet to be set.
func (t *typesetter) isBusy() bool {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return len(t.wanted) > 0
}

// wake needs the mutex.
func (t *typesetter) wake() {
	if t.isWorking || len(t.urgent)+len(t.ahead) == 0 {
		return
	}
	t.isWorking = true
	t.working.Go(func() {
		for next, isAny := t.take(); isAny; next, isAny = t.take() {
			t.set(next)
		}
	})
}

func (t *typesetter) take() (next order, isAny bool) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	for _, queue := range [...]*[]order{&t.urgent, &t.ahead} {
		for len(*queue) > 0 {
			next, *queue = (*queue)[0], (*queue)[1:]
			if t.done[next] == nil {
				return next, true
			}
			delete(t.wanted, next)
		}
	}
	t.isWorking = false
	return order{}, false
}

func (t *typesetter) set(next order) *lettering {
	t.pen.Language = next.language
	result := next.job.set(t.pen)
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if len(t.done) >= maxLetterings {
		t.done = map[order]*lettering{}
	}
	t.done[next] = &result
	delete(t.wanted, next)
	return &result
}

// cancel drops the orders that have not been begun.
func (t *typesetter) cancel() {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.urgent, t.ahead = nil, nil
	clear(t.wanted)
}

func (t *typesetter) close() {
	t.cancel()
	t.working.Wait()
}
