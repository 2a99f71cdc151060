package remote

import "time"

// The probes kept span 1.6 s, in which clocks that differ by 100 ppm drift 0.16 ms apart.
const (
	probeEvery = 50 * time.Millisecond
	probesKept = 32
)

// offset is what to add to a time of the host's to get ours. The host stamps a probe after it was sent
// and before it returns, which bounds the offset on both sides. The tightest bounds may come from
// different probes, so one quick trip each way is enough.
type offset struct {
	least, most [probesKept]time.Duration
	count       int
	value       time.Duration
}

func (o *offset) add(sent, stamped, returned time.Duration) {
	newest := o.count % probesKept
	o.least[newest], o.most[newest] = sent-stamped, returned-stamped
	o.count++
	least, most := o.least[newest], o.most[newest]
	for age := 1; age < min(o.count, probesKept); age++ {
		i := (o.count - 1 - age) % probesKept
		if o.least[i] > most || o.most[i] < least {
			break // a clock has drifted or stepped since then
		}
		least, most = max(least, o.least[i]), min(most, o.most[i])
	}
	o.value = least + (most-least)/2
}
