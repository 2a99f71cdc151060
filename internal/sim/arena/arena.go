package arena

import (
	"math"
	"sync"
	"time"

	"fovea/paradigm"
)

// Arena is the robot on its floor. Any goroutine may call its methods.
type Arena struct {
	motors  motors
	painter painter

	mu    sync.Mutex
	state state
}

// state is one drive, up to a moment.
type state struct {
	drive  int // counts the resets
	time   time.Duration
	pose   pose
	action paradigm.Action
	// trail holds the start and each place where the action changed. It is only appended to, so a
	// copy of the state may be read without the lock.
	trail []point

	drivenCm float64
	strayCm2 float64 // distance from the track, integrated over drivenCm
	finished bool
}

// Status is how a drive is going.
type Status struct {
	// ProgressCm is how far along the track, of LengthCm, its nearest place to the robot is.
	ProgressCm, LengthCm float64
	// DeviationCm is the mean distance from the track over the way driven, so waiting does not count.
	DeviationCm float64
	// Finished is true once the robot has reached the finish. The status then stays as it is.
	Finished bool
	// Pose alone goes on changing after the finish.
	Pose Pose
}

// New returns an arena with the robot standing at the start. The speed must be above zero.
func New(speedCmPerS float64) *Arena {
	a := &Arena{motors: newMotors(speedCmPerS)}
	a.Reset()
	return a
}

// Reset stands the robot at the start and wipes its trail.
func (a *Arena) Reset() {
	a.mu.Lock()
	defer a.mu.Unlock()
	start := track[0].from
	a.state = state{drive: a.state.drive + 1, pose: pose{point: start}, trail: []point{start}}
}

// Advance moves the robot up to now under the previous action, and has it obey this one from then
// on. A time before the last call's counts as that time.
func (a *Arena) Advance(now time.Duration, action paradigm.Action) {
	a.mu.Lock()
	defer a.mu.Unlock()
	s := &a.state
	next := a.motors.move(s.pose, s.action, now-s.time)
	s.score(segment{s.pose.point, next.point})
	if action != s.action && next.point != s.trail[len(s.trail)-1] {
		s.trail = append(s.trail, next.point)
	}
	s.time, s.pose, s.action = max(now, s.time), next, action
}

// score takes a move in short steps, so that the result does not depend on how often Advance is
// called.
func (s *state) score(move segment) {
	const longestStepCm = 0.1
	steps := math.Ceil(move.length() / longestStepCm)
	for k := 0.5; k < steps && !s.finished; k++ {
		stepCm := move.length() / steps
		place := move.at(k * stepCm)
		_, offCm := nearestLeg(place)
		s.drivenCm += stepCm
		s.strayCm2 += offCm * stepCm
		s.finished = place.distance(track[lastLeg].to) <= finishRadiusCm
	}
}

// Status describes the drive as of the last call to Advance.
func (a *Arena) Status() Status {
	a.mu.Lock()
	defer a.mu.Unlock()
	s := &a.state
	status := Status{
		ProgressCm: progress(s.pose.point), LengthCm: progress(track[lastLeg].to), Finished: s.finished,
		Pose: s.pose.logged(),
	}
	if s.finished {
		status.ProgressCm = status.LengthCm
	}
	if s.drivenCm > 0 {
		status.DeviationCm = s.strayCm2 / s.drivenCm
	}
	return status
}

// look returns the state with the robot where it is by now. Looking changes nothing, so it cannot
// race with a command that is stamped a little earlier.
func (a *Arena) look(now time.Duration) state {
	a.mu.Lock()
	defer a.mu.Unlock()
	s := a.state
	s.pose = a.motors.move(s.pose, s.action, now-s.time)
	return s
}
