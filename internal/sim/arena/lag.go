package arena

import (
	"slices"
	"time"

	"fovea/internal/stats"
	"fovea/paradigm"
)

const (
	// No response comes sooner or later than this; whatever does has another cause.
	shortestDelay, longestDelay = 200 * time.Millisecond, 6 * time.Second
	// Until they have been seen, a robot is taken to start after firstGuess and to stop idleGuess
	// sooner.
	firstGuess, idleGuess = time.Second, 200 * time.Millisecond
)

// wish is a stretch of time for which the driver wanted one action.
type wish struct {
	action   paradigm.Action
	from, to time.Duration // to is the present for the current wish
	obeyed   bool          // the robot has begun it
}

// lag learns how late the robot obeys, and from that predicts where the wishes still on their way
// will take it: a Smith predictor.
type lag struct {
	// starts and stops hold the latest delays from a change of wish until the robot begins the new
	// action, and until it ends the old one. The idle between two commands is their difference.
	starts, stops delays

	pending []wish          // oldest first; the last is the current wish
	doing   paradigm.Action // as last seen
}

// delays holds the latest measurements of a delay.
type delays []time.Duration

func (d *delays) add(delay time.Duration) {
	const kept = 7
	if shortestDelay <= delay && delay <= longestDelay {
		*d = append((*d)[max(len(*d)-kept+1, 0):], delay)
	}
}

// typical returns the median, which a wrong command that happened to fit does not move.
func (d delays) typical(guess time.Duration) time.Duration {
	if len(d) == 0 {
		return guess
	}
	return stats.Median(slices.Clone(d))
}

func (l *lag) start() time.Duration { return l.starts.typical(firstGuess) }
func (l *lag) stop() time.Duration  { return l.stops.typical(l.start() - idleGuess) }
func (l *lag) current() wish        { return l.pending[len(l.pending)-1] }

// restart forgets the wishes, and keeps what was learnt.
func (l *lag) restart(now time.Duration) {
	l.pending = append(l.pending[:0], wish{from: now, to: now})
}

// want notes the present wish.
func (l *lag) want(now time.Duration, action paradigm.Action) {
	if action != l.current().action {
		l.pending = append(l.pending, wish{action: action, from: now, to: now})
	}
}

// watch notes what the robot is doing, and matches each change with the wish that caused it.
func (l *lag) watch(now time.Duration, doing paradigm.Action) {
	l.pending[len(l.pending)-1].to = now
	if first := l.pending[0]; doing != l.doing && first.obeyed && first.action == l.doing {
		// An action that breaks off well before it is due to is only interrupted.
		if delay := now - first.to; len(l.pending) > 1 && delay >= l.stop()/2 {
			l.stops.add(delay)
			l.drop(1)
		}
	}
	if doing != l.doing && doing != "" {
		l.began(now, doing)
	}
	l.doing = doing

	for len(l.pending) > 1 && (l.pending[0].action == "" || now-l.pending[0].to > longestDelay) {
		l.drop(1)
	}
}

func (l *lag) began(now time.Duration, doing paradigm.Action) {
	for k, w := range l.pending {
		if w.action != doing {
			continue
		}
		// With two wishes for one action on their way, the timing says which this is.
		if k < len(l.pending)-1 && now-w.to > l.start() && w.obeyed {
			continue
		}
		if !w.obeyed {
			if now-w.from < shortestDelay {
				return
			}
			l.starts.add(now - w.from)
		}
		l.pending[k].obeyed = true
		l.drop(k)
		return
	}
}

// drop forgets the n oldest wishes.
func (l *lag) drop(n int) {
	l.pending = slices.Delete(l.pending, 0, n)
}

// predict returns where the robot would come to rest if the current wish ended now.
func (l *lag) predict(now time.Duration, r pose, m motors) pose {
	start, stop := l.start(), l.stop()
	for _, w := range l.pending {
		begins := now
		if !w.obeyed {
			begins = max(now, w.from+start)
			if now > w.from+2*start && l.doing != w.action {
				continue // long overdue: count on it again when the robot moves
			}
		}
		r = m.move(r, w.action, w.to+stop-begins)
	}
	return r
}
