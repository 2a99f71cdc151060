package main

// enum { TEXT_BYTES = 1024 };
import "C"

import (
	"errors"
	"fmt"
	"runtime/debug"
	"strings"
	"sync"
	"unsafe"

	"fovea/overlay"
	"fovea/paradigm"
)

// The C interface has no handle for a caller to get wrong, so the process has one overlay.
var (
	mutex   sync.Mutex
	current *overlay.Remote
)

// call is the border with the host: it turns an error, a panic or a bad pointer into a message.
func call(message *C.char, work func() error) (result C.int) {
	mutex.Lock()
	defer mutex.Unlock()
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			result = -1
			store(message, fmt.Sprintf("a fault in the overlay (%v): check the call's arguments", cause))
		}
	}()
	if err := work(); err != nil {
		store(message, err.Error())
		return -1
	}
	return 0
}

func callOpen(message *C.char, work func() error) C.int {
	return call(message, func() error {
		if current == nil {
			return errors.New("there is no overlay: call fovea_overlay_init first")
		}
		return work()
	})
}

func store(to *C.char, text string) {
	buffer := unsafe.Slice((*byte)(unsafe.Pointer(to)), C.TEXT_BYTES)
	text = strings.ToValidUTF8(text[:min(len(text), len(buffer)-1)], "")
	buffer[copy(buffer, text)] = 0
}

func viewing(widthCm, heightCm, distanceCm C.double) paradigm.Viewing {
	return paradigm.Viewing{
		WidthCm: float64(widthCm), HeightCm: float64(heightCm), DistanceCm: float64(distanceCm),
	}
}

//export foveaInit
func foveaInit(message, address, secret *C.char, widthCm, heightCm, distanceCm, hz C.double) C.int {
	return call(message, func() (err error) {
		if current != nil {
			return errors.New("there is an overlay already: call fovea_overlay_shutdown first")
		}
		current, err = overlay.Listen(overlay.Options{
			Address: C.GoString(address), Secret: C.GoString(secret),
			Viewing: viewing(widthCm, heightCm, distanceCm), ReportedHz: float64(hz),
		})
		return err
	})
}

//export foveaAddress
func foveaAddress(message, address *C.char) C.int {
	return callOpen(message, func() error {
		store(address, current.Address())
		return nil
	})
}

//export foveaSetView
func foveaSetView(message *C.char, widthCm, heightCm, distanceCm C.double) C.int {
	return callOpen(message, func() error {
		return current.SetViewing(viewing(widthCm, heightCm, distanceCm))
	})
}

//export foveaDraw
func foveaDraw(message *C.char, widthPx, heightPx C.int) C.int {
	return callOpen(message, func() error { return current.Draw(int(widthPx), int(heightPx)) })
}

//export foveaSwapped
func foveaSwapped(message *C.char) C.int {
	return callOpen(message, func() error {
		current.Swapped()
		return nil
	})
}

//export foveaShutdown
func foveaShutdown(message *C.char) C.int {
	return call(message, func() error {
		if closing := current; closing != nil {
			current = nil
			closing.Close()
		}
		return nil
	})
}
