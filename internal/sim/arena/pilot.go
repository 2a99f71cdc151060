package arena

import (
	"math"
	"time"

	"fovea/paradigm"
)

const (
	// lookAheadCm keeps the pilot from swerving for a corner that it is about to reach.
	lookAheadCm = 18
	// tolerance is the error of heading that is not worth stopping for.
	tolerance = 14 * degree
	// lostCm is the distance from its leg at which the pilot looks for a nearer one.
	lostCm = 20
	// absence is the pause between calls after which someone else must have been driving.
	absence = time.Second
)

// Pilot is a virtual driver, who sees the robot and wants it to follow the track. The robot obeys
// late, so the pilot learns by how much, and steers the robot as it will be once the wishes
// already made have been obeyed. One goroutine uses it.
type Pilot struct {
	arena *Arena
	lag   lag
	drive int
	leg   int // the one that the robot will be on
}

// NewPilot returns a driver for the arena's robot.
func NewPilot(a *Arena) *Pilot {
	return &Pilot{arena: a}
}

// Wish returns what the driver wants the robot to do now, or "" for it to stand still. Call it ten
// times a second or more. After a longer pause, or a reset, the driver takes over from wherever the
// robot is.
func (p *Pilot) Wish(now time.Duration) paradigm.Action {
	s := p.arena.look(now)
	if s.drive != p.drive || (now-p.lag.current().to).Abs() > absence {
		p.drive = s.drive
		p.leg, _ = nearestLeg(s.pose.point)
		p.lag.restart(now)
	}
	p.lag.watch(now, s.action)
	action := p.choose(p.lag.predict(now, s.pose, p.arena.motors), s.finished)
	p.lag.want(now, action)
	return action
}

// choose picks the wish for a robot that will come to rest at r.
func (p *Pilot) choose(r pose, finished bool) paradigm.Action {
	current := p.lag.current()
	toFinishCm := r.distance(track[lastLeg].to)
	if finished {
		return ""
	}
	// A wish given up before it shows is wasted, or obeyed when it is no longer wanted.
	if current.action != "" && !current.obeyed && current.to-current.from < longestDelay {
		return current.action
	}
	cornered := p.followTrack(r)
	off := r.bearing(p.aim(r))
	// On the finish, drive on to its middle.
	if toFinishCm < finishRadiusCm-1 {
		if current.action == paradigm.Forward && math.Cos(off) > 0 {
			return paradigm.Forward
		}
		return ""
	}

	turn := paradigm.TurnRight
	if off < 0 {
		turn = paradigm.TurnLeft
	}
	// Correcting a turn before its outcome has been seen is what makes a delayed loop oscillate.
	settled := len(p.lag.pending) == 1 || current.action == ""
	willFinish := p.leg == lastLeg && math.Abs(math.Sin(off))*toFinishCm < finishRadiusCm/2
	switch {
	case current.action == turn, math.Abs(off) > 60*degree:
		return turn
	case math.Abs(off) > p.worthTurning() && (settled || cornered) && !willFinish:
		return turn
	default:
		return paradigm.Forward
	}
}

// followTrack chooses the leg to drive along, and reports whether a corner has just been reached.
func (p *Pilot) followTrack(r pose) bool {
	if track[p.leg].distance(r.point) > lostCm {
		if nearest, cm := nearestLeg(r.point); cm < lostCm/2 {
			p.leg = nearest
		}
	}
	if leg := track[p.leg]; p.leg < lastLeg && leg.along(r.point) >= leg.length() {
		p.leg++
		return true
	}
	return false
}

// aim returns the place to head for.
func (p *Pilot) aim(r pose) point {
	leg := track[p.leg]
	if p.leg == lastLeg {
		return leg.to
	}
	return leg.at(max(leg.length(), leg.along(r.point)+lookAheadCm))
}

// worthTurning returns the least error of heading that the briefest turn would clearly reduce.
func (p *Pilot) worthTurning() float64 {
	return max(tolerance, 0.75*p.lag.stop().Seconds()*p.arena.motors.radiansPerS)
}
