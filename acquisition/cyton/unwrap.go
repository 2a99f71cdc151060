package cyton

import (
	"time"

	"fovea/internal/serialport/stream"
)

const (
	counterRange = 256
	turn         = counterRange * packetPeriod
	// slack is by how much a packet may seem too prompt for the turns that it has missed.
	slack = turn / 8

	// A backlog is taken to be clearing while each spell of patience makes up at least catchUp. At the
	// serial line's full speed it makes up 28 ms.
	patience = 100 * time.Millisecond
	catchUp  = 10 * time.Millisecond

	// radioJump is the longest jump of the counter that is put down to a poor radio link.
	radioJump = 8

	// maxSlowness is the share by which the board's clock may run slow.
	maxSlowness = 0.03
)

// numbered is a packet with its counter unwrapped.
type numbered struct {
	stream.Packet
	number int64
	jump   int64 // from the packet before, as the counter has it
}

// unwrapper numbers the packets, whose counter turns over every 1.024 s.
//
// A packet that seems a whole turn late has either been held up, or follows a turn of lost packets.
// What comes next tells which: a backlog catches up, and a loss stays late. Until then, which takes
// 0.1 s for a loss, the packets are held.
type unwrapper struct {
	last numbered
	// origin is when packet 0 would have arrived, going by the promptest of the recent ones.
	origin time.Duration

	held      []numbered
	least     time.Duration // the least lateness among them
	mark      time.Duration // what that was when the spell of patience began
	spellEnds time.Duration
}

// feed takes in packets, or none as time passes, and returns those whose number is now known.
func (u *unwrapper) feed(packets []stream.Packet, now time.Duration) []numbered {
	var known []numbered
	for _, packet := range packets {
		p := u.count(packet)
		late := u.lateness(p)
		if len(u.held) == 0 {
			u.least, u.mark, u.spellEnds = late, late, now+patience
		}
		u.held, u.least = append(u.held, p), min(u.least, late)
		if u.least+slack < turn {
			known = u.release(known)
		}
	}
	if len(u.held) > 0 && now >= u.spellEnds {
		if u.mark-u.least < catchUp {
			u.skip(int64((u.least + slack) / turn))
			return u.release(known)
		}
		u.mark, u.spellEnds = u.least, now+patience
	}
	return known
}

// count numbers a packet as if no whole turn were lost.
func (u *unwrapper) count(packet stream.Packet) numbered {
	p := numbered{Packet: packet, number: int64(packet.Bytes[counterAt])}
	if u.last.Bytes == nil {
		u.origin = p.Arrival - time.Duration(p.number)*packetPeriod
	} else {
		p.jump = int64(step(u.last.Bytes, p.Bytes))
		if p.jump == 0 {
			p.jump = counterRange
		}
		p.number = u.last.number + p.jump
		if len(u.held) == 0 { // while packets are held, their lateness is compared
			u.origin += time.Duration(maxSlowness * float64(time.Duration(p.jump)*packetPeriod))
		}
	}
	u.last = p
	return p
}

func (u *unwrapper) lateness(p numbered) time.Duration {
	return p.Arrival - time.Duration(p.number)*packetPeriod - u.origin
}

// skip puts lost turns before the held packets. But if those began with a backlog and the counter
// jumps far after it, a buffer has overflowed and the loss is there.
func (u *unwrapper) skip(turns int64) {
	from := 0
	if u.lateness(u.held[0])-u.least > patience {
		for i, p := range u.held {
			if p.jump > max(u.held[from].jump, radioJump) {
				from = i
			}
		}
	}
	for i := from; i < len(u.held); i++ {
		u.held[i].number += turns * counterRange
	}
	u.last = u.held[len(u.held)-1]
}

func (u *unwrapper) release(known []numbered) []numbered {
	for _, p := range u.held {
		u.origin += min(u.lateness(p), 0)
	}
	known = append(known, u.held...)
	u.held = u.held[:0]
	return known
}
