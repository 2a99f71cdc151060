package sound

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

const (
	recorder = `/bin/cat "$1" >"$PATH/heard"`
	stuck    = `echo $$ >"$PATH/stuck"; exec /bin/sleep 3600`
	failing  = `/bin/cat "$1" >/dev/null; echo noise >&2; echo Connection refused >&2; exit 1`
)

// fakePlayers puts only these scripts on the PATH, and returns what reads a file that they leave.
func fakePlayers(t *testing.T, scripts map[string]string) (read func(name string) []byte) {
	folder := t.TempDir()
	t.Setenv("PATH", folder)
	for name, script := range scripts {
		err := os.WriteFile(filepath.Join(folder, name), []byte("#!/bin/sh\n"+script), 0o700)
		if err != nil {
			t.Fatal(err)
		}
	}
	return func(name string) []byte {
		data, _ := os.ReadFile(filepath.Join(folder, name))
		return data
	}
}

func TestTheAlarmIsLoudAndAChoiceSoftAndShort(t *testing.T) {
	read := fakePlayers(t, map[string]string{"paplay": recorder})
	hear := func(s Sound, volume float64) (peak, seconds float64) {
		if err := Play(t.Context(), s, volume); err != nil {
			t.Fatal(err)
		}
		wav := read("heard")
		// As Python's module wave writes it, for mono at 44100 Hz with 16 bits.
		const header = "WAVEfmt \x10\x00\x00\x00\x01\x00\x01\x00" +
			"D\xac\x00\x00\x88X\x01\x00\x02\x00\x10\x00data"
		if string(wav[8:40]) != header || int(binary.LittleEndian.Uint32(wav[40:])) != len(wav)-44 {
			t.Fatalf("the file of %d bytes begins with %q", len(wav), wav[:44])
		}
		last := 0.0
		for i := 44; i < len(wav); i += 2 {
			value := float64(int16(binary.LittleEndian.Uint16(wav[i:]))) / 32768
			if math.Abs(value-last) > 0.4 {
				t.Fatalf("the sound %d clicks at byte %d", s, i)
			}
			peak, last = max(peak, math.Abs(value)), value
		}
		return peak, float64(len(wav)-44) / 88200
	}
	if peak, seconds := hear(Call, 7); peak < 0.6 || seconds < 2 {
		t.Errorf("the alarm reaches %.2f and lasts %.2f s", peak, seconds)
	}
	full, seconds := hear(Choice, 1)
	if full < 0.1 || full > 0.25 || seconds > 0.25 {
		t.Errorf("a choice reaches %.2f and lasts %.2f s", full, seconds)
	}
	if half, _ := hear(Choice, 0.5); math.Abs(half/full-0.5) > 0.01 {
		t.Errorf("half the volume reaches %.3f of %.3f", half, full)
	}
	if peak, _ := hear(Silence, 1); peak != 0 {
		t.Errorf("silence reaches %g", peak)
	}
}

func TestAFailingOrStuckPlayerGivesWayToTheNext(t *testing.T) {
	read := fakePlayers(t, map[string]string{"paplay": failing, "pw-play": stuck, "aplay": recorder})
	wav := Choice.WAV(1)
	if err := playFile(t.Context(), wav, time.Second); err != nil || !bytes.Equal(read("heard"), wav) {
		t.Errorf("got %v, and %d of %d bytes", err, len(read("heard")), len(wav))
	}
}

func TestAFailureNamesItsRemedy(t *testing.T) {
	for want, scripts := range map[string]map[string]string{
		"install pulseaudio-utils": nil,
		`paplay says "Connection refused", and aplay failed (exit status 3): check that a loudspeaker`: {
			"paplay": failing, "aplay": "exit 3",
		},
	} {
		fakePlayers(t, scripts)
		if err := Play(t.Context(), Call, 1); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestTheSoundEndsWithItsContext(t *testing.T) {
	read := fakePlayers(t, map[string]string{"paplay": stuck, "aplay": recorder})
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	go func() {
		defer cancel()
		for len(read("stuck")) == 0 && ctx.Err() == nil {
			time.Sleep(time.Millisecond)
		}
	}()
	if err := Play(ctx, Call, 1); !errors.Is(err, context.Canceled) || read("heard") != nil {
		t.Errorf("got %v, and the next player heard %d bytes", err, len(read("heard")))
	}
	if _, err := os.Stat("/proc/" + strings.TrimSpace(string(read("stuck")))); err == nil {
		t.Error("the player outlived the sound")
	}
}
