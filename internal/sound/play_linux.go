package sound

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

// pipeLimit ends the wait for the messages of a server that a player has left running.
const pipeLimit = 100 * time.Millisecond

func play(ctx context.Context, c clip) error {
	return playFile(ctx, c.wav(), c.patience())
}

// playFile tries each player in turn, since one may be installed and yet have no server. The file is in
// memory, because a full disk is one reason for an alarm, and a pipe would not do for every pw-play.
func playFile(ctx context.Context, wav []byte, patience time.Duration) error {
	descriptor, err := unix.MemfdCreate("fovea-sound", unix.MFD_CLOEXEC)
	if err != nil {
		return fmt.Errorf("making a sound: %w", err)
	}
	file := os.NewFile(uintptr(descriptor), "sound")
	defer file.Close()
	if _, err := file.WriteAt(wav, 0); err != nil {
		return fmt.Errorf("making a sound: %w", err)
	}
	var failures []string
	for _, player := range []string{"paplay", "pw-play", "aplay"} {
		err := run(ctx, player, file, patience)
		if err == nil || ctx.Err() != nil {
			return err
		}
		if !errors.Is(err, exec.ErrNotFound) {
			failures = append(failures, player+" "+err.Error())
		}
	}
	if failures == nil {
		return errors.New("there is no program to play sounds: install pulseaudio-utils, pipewire-bin or " +
			"alsa-utils")
	}
	return fmt.Errorf("%s: %s", strings.Join(failures, ", and "), remedy)
}

func run(ctx context.Context, player string, file *os.File, patience time.Duration) error {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	var printed strings.Builder
	command := exec.CommandContext(ctx, player, "/dev/stdin")
	command.Stdin, command.Stderr, command.WaitDelay = file, &printed, pipeLimit
	err := command.Run()
	said := strings.TrimSpace(printed.String())
	switch {
	case err == nil, errors.Is(err, exec.ErrWaitDelay):
		return nil
	case ctx.Err() != nil:
		return errors.New("did not finish")
	case said != "":
		return fmt.Errorf("says %.100q", said[strings.LastIndex(said, "\n")+1:])
	}
	return fmt.Errorf("failed (%w)", err)
}
