package call

import (
	"context"
	"time"
)

// retryEvery is the pause after a round that could not be played.
const retryEvery = 3 * time.Second

// Sound plays one round of the alarm after another while a call is open, until the context ends. It
// tells of a failure once in each spell of calls, and keeps trying.
func (b *Bell) Sound(ctx context.Context, play func(context.Context) error, failed func(error)) {
	for hasTold := false; ctx.Err() == nil; {
		spell, isRinging, end := b.spell(ctx)
		for isRinging && spell.Err() == nil {
			err := play(spell)
			if err == nil || spell.Err() != nil {
				continue
			}
			if !hasTold {
				hasTold = true
				failed(err)
			}
			select {
			case <-spell.Done():
			case <-time.After(retryEvery):
			}
		}
		<-spell.Done()
		end()
		hasTold = false
	}
}

// spell returns a context that ends when the bell begins to ring, or stops.
func (b *Bell) spell(ctx context.Context) (_ context.Context, isRinging bool, end func()) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	ctx, b.endSpell = context.WithCancel(ctx)
	return ctx, len(b.calls) > 0, b.endSpell
}
