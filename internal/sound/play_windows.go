package sound

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync/atomic"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

// From mmsystem.h.
const (
	waveMapper = 0xFFFFFFFF // the default device
	headerDone = 1
)

// header is a WAVEHDR.
type header struct {
	data            *byte
	bytes, recorded uint32
	user            uintptr
	flags           atomic.Uint32
	loops           uint32
	next, reserved  uintptr
}

// play does not wait for a driver that hangs.
func play(ctx context.Context, c clip) error {
	ctx, cancel := context.WithTimeout(ctx, c.patience())
	defer cancel()
	outcome := make(chan error, 1)
	go func() { outcome <- waveOut(ctx, c) }()
	select {
	case err := <-outcome:
		return err
	case <-ctx.Done():
		return errStuck
	}
}

var errStuck = errors.New("the sound did not finish: " + remedy)

// waveOut serves in place of PlaySound, which has one sound at a time: a choice would cut the alarm
// off.
func waveOut(ctx context.Context, c clip) error {
	winmm := windows.NewLazySystemDLL("winmm.dll")
	if err := winmm.Load(); err != nil {
		return fmt.Errorf("this Windows has no sound (%w): keep the operator's page open", err)
	}
	device, block := new(uintptr), &header{data: &c.pcm[0], bytes: uint32(len(c.pcm))}
	wanted := &struct {
		format
		extraBytes uint16
	}{format: c.format()}
	var pinned runtime.Pinner // Windows keeps the addresses between calls
	defer pinned.Unpin()
	for _, pointer := range []any{device, block, block.data, wanted} {
		pinned.Pin(pointer)
	}
	call := func(name string, arguments ...uintptr) error {
		if result, _, _ := winmm.NewProc(name).Call(arguments...); uint32(result) != 0 {
			return fmt.Errorf("%s failed with error %d: %s", name, uint32(result), remedy)
		}
		return nil
	}
	err := call("waveOutOpen", uintptr(unsafe.Pointer(device)), waveMapper,
		uintptr(unsafe.Pointer(wanted)), 0, 0, 0)
	if err != nil {
		return err
	}
	onBlock := []uintptr{*device, uintptr(unsafe.Pointer(block)), unsafe.Sizeof(*block)}
	defer func() { // nothing could be done about their failure
		_ = call("waveOutReset", *device)
		_ = call("waveOutUnprepareHeader", onBlock...)
		_ = call("waveOutClose", *device)
	}()
	if err := call("waveOutPrepareHeader", onBlock...); err != nil {
		return err
	}
	if err := call("waveOutWrite", onBlock...); err != nil {
		return err
	}
	for block.flags.Load()&headerDone == 0 {
		select {
		case <-ctx.Done():
			return errStuck
		case <-time.After(10 * time.Millisecond):
		}
	}
	return nil
}
