package picture

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"os/exec"
	"strconv"
	"time"
)

const (
	// svgProgram is librsvg's. Given an SVG on its input, it opens no file or URL that the SVG names. As
	// a process of its own it can be stopped, and its memory limited.
	svgProgram     = "rsvg-convert"
	svgTime        = 5 * time.Second
	svgMemoryBytes = 512 << 20
)

var errNoSVGProgram = errors.New("it is an SVG, which needs the program " + svgProgram +
	": install it (on Debian, librsvg2-bin)")

func isSVG(data []byte) bool {
	return bytes.Contains(data, []byte("<svg")) || bytes.Contains(data, []byte(":svg "))
}

func drawSVG(ctx context.Context, data []byte, sidePx int) (image.Image, error) {
	ctx, cancel := context.WithTimeout(ctx, svgTime)
	defer cancel()
	side := strconv.Itoa(sidePx)
	command := exec.CommandContext(ctx, svgProgram, "--width", side, "--height", side,
		"--keep-aspect-ratio")
	// Each of its threads would take a stack out of the limit.
	command.Env = append(command.Environ(), "RAYON_NUM_THREADS=1")
	var out bytes.Buffer
	command.Stdout, command.WaitDelay = &out, time.Second
	in, err := command.StdinPipe()
	if err == nil {
		err = command.Start()
	}
	if errors.Is(err, exec.ErrNotFound) {
		return nil, errNoSVGProgram
	} else if err != nil {
		return nil, fmt.Errorf("starting %s: %w", svgProgram, err)
	}
	release, limitErr := limitMemory(command.Process.Pid, svgMemoryBytes)
	if limitErr == nil {
		defer release()
		_, _ = in.Write(bytes.TrimLeft(data, " \t\r\n")) // if it has stopped reading, Wait says why
	}
	_ = in.Close()
	switch err := cmp.Or(limitErr, command.Wait()); {
	case ctx.Err() != nil:
		return nil, errors.New("it is an SVG that takes too long to draw")
	case err != nil:
		return nil, fmt.Errorf("it is an SVG that is damaged or too complex (%s: %w)", svgProgram, err)
	}
	return decodeRaster(out.Bytes())
}
