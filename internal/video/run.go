package video

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"runtime"
	"strings"
	"time"
)

// patience says how long a source may keep us waiting, and how long we wait before trying again.
type patience struct {
	firstPicture, nextPicture   time.Duration
	shortestPause, longestPause time.Duration
}

func defaultPatience() patience {
	return patience{
		firstPicture:  15 * time.Second, // a stream shows nothing until its next key frame
		nextPicture:   3 * time.Second,
		shortestPause: 250 * time.Millisecond,
		longestPause:  4 * time.Second,
	}
}

// pause returns the wait before the next attempt, given the last wait and how long pictures came
// for since. It doubles until the source has worked for a while.
func (p patience) pause(last, worked time.Duration) time.Duration {
	if worked >= p.longestPause {
		return p.shortestPause
	}
	return min(max(2*last, p.shortestPause), p.longestPause)
}

var errRecorded = errors.New("the stream is a recording")

// endedError is why ffmpeg ended of its own accord.
type endedError string

func (e endedError) Error() string { return string(e) }

// Run plays the source into feed, stamping each picture with now, until ctx ends. When ffmpeg dies
// or goes silent it is started again, and the last picture stays. Run calls notify, on its own
// goroutine, once for each new fault and once when pictures are back. When it returns, ffmpeg has
// ended.
func (s *Source) Run(ctx context.Context, feed *Feed, now func() time.Duration, notify func(string)) {
	// Linux ends the child with the thread that started it, so no other goroutine may retire it.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	in := s.input
	var fault string
	var pause time.Duration
	for {
		var first, last time.Time
		err := s.play(ctx, in, feed, func() {
			feed.Publish(now())
			last = time.Now()
			if first.IsZero() {
				first = last
			}
			if fault != "" {
				fault = ""
				notify(fmt.Sprintf("video %s is back", s))
			}
		})
		if ctx.Err() != nil {
			return
		}
		switch {
		case errors.Is(err, errRecorded):
			in.paced = true
			continue
		case s.isFile() && !first.IsZero() && errors.As(err, new(endedError)):
			pause = 0 // ffmpeg cannot rewind some formats, so these loop by starting again
		case err.Error() != fault:
			fault = err.Error()
			notify(fmt.Sprintf("video %s: %s; trying again (%s)", s, fault, s.remedy()))
		}
		in = s.input // what is at the address may be live next time
		pause = s.patience.pause(pause, last.Sub(first))
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause):
		}
	}
}

func (s *Source) isFile() bool { return strings.HasPrefix(s.address, "file:") }

func (s *Source) remedy() string {
	switch {
	case s.isFile():
		return "check that the file is a whole video"
	case isStream(s.address):
		return "check the camera, the network, the URL and its password"
	default:
		return "check that the camera is plugged in and that no other program uses it"
	}
}

// play runs ffmpeg once, calls drawn each time the feed's canvas holds a whole picture, and returns
// why no more came.
func (s *Source) play(ctx context.Context, in input, feed *Feed, drawn func()) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	silence := time.AfterFunc(s.patience.firstPicture, func() { stop(errors.New("no pictures arrive")) })
	defer silence.Stop()

	log := logReader{onRecorded: func() {
		if !in.paced {
			stop(errRecorded)
		}
	}}
	child := exec.CommandContext(ctx, s.ffmpeg.path, s.ffmpeg.arguments(in)...)
	child.Env = append(child.Environ(), "AV_LOG_FORCE_NOCOLOR=1")
	child.SysProcAttr = childAttributes()
	child.Stderr = &log
	pipe, err := child.StdoutPipe()
	if err == nil {
		err = child.Start()
	}
	if err != nil {
		return fmt.Errorf("starting ffmpeg: %w", err)
	}

	pictures := bufio.NewReader(pipe)
	for err == nil {
		if err = readPicture(pictures, feed); err == nil {
			silence.Reset(s.patience.nextPicture)
			drawn()
		}
	}
	if errors.Is(err, errNotPicture) {
		stop(err)
	}

	err = child.Wait()
	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case err != nil && !child.ProcessState.Exited():
		return fmt.Errorf("ffmpeg died (%w)", err)
	case log.lastError != "":
		return endedError(fmt.Sprintf("ffmpeg says %q", in.redact(log.lastError)))
	case err != nil:
		return fmt.Errorf("ffmpeg failed (%w)", err)
	default:
		return endedError("the pictures ended")
	}
}
