package sim

import (
	"math"
	"math/rand/v2"
	"time"

	"fovea/paradigm"
)

// hand presses the arrow keys, after a reaction time like that of the gaze.
type hand struct {
	random       *rand.Rand
	wanted, down paradigm.Action
	coming       []keystroke
}

type keystroke struct {
	at     time.Duration
	action paradigm.Action
}

// Key returns the arrow key that it holds down. The goroutine that calls [Person.Think] calls it.
func (p *Person) Key(now time.Duration) paradigm.Action {
	h, action := &p.hand, paradigm.Action("")
	if wish := p.wish.Load(); wish != nil {
		action = wish.Action
	}
	if action != h.wanted {
		reaction := 0.15 + 0.12*math.Exp(0.4*h.random.NormFloat64())
		h.wanted, h.coming = action, append(h.coming, keystroke{now + time.Duration(reaction*1e9), action})
	}
	for ; len(h.coming) > 0 && h.coming[0].at <= now; h.coming = h.coming[1:] {
		h.down = h.coming[0].action
	}
	return h.down
}
