//go:build cgo && linux

package gusbamp

import (
	"math"
	"slices"
	"syscall"
	"testing"
	"time"

	"fovea/acquisition"
	"fovea/internal/usb"
	"fovea/internal/usb/usbtest"
)

// readBytes is eight scans, rounded up to whole packets.
const readBytes = 1024

func replayed(vendor uint16, kind usbtest.Kind) *usbtest.Device {
	return &usbtest.Device{ID: usb.ID{Vendor: vendor, Product: 1}, Endpoint: 0x86, Kind: kind}
}

func wallClock() func() time.Duration {
	began := time.Now()
	return func() time.Duration { return time.Since(began) }
}

func TestReplayedList(t *testing.T) {
	devices := []*usbtest.Device{
		replayed(0x153C, usbtest.Interrupt), replayed(0x1234, usbtest.Bulk), replayed(0x15C3, usbtest.Bulk),
	}
	devices[0].Receive(0xD2, 0, 256, description("UB-2009.10.06"))
	devices[2].Receive(0xD2, 0, 256, description("UA-2006.01.02"))
	usbtest.Replay(t, devices, func() {
		want := []Unit{
			{Position: "1-1", Serial: "UB-2009.10.06"}, {Position: "1-3", Serial: "UA-2006.01.02"},
		}
		if units, err := List(); err != nil || !slices.Equal(units, want) {
			t.Errorf("got %v, %v", units, err)
		}
	})
}

func TestReplayedComputerWithoutUSB(t *testing.T) {
	usbtest.Replay(t, nil, func() {
		_, err := Open(t.Context(), Options{}, wallClock())
		mustSay(t, err, "no g.USBamp was found")
	})
}

func TestReplayedPairOverflowsAndIsUnplugged(t *testing.T) {
	serials := []string{"UB-2009.10.06", "UB-2009.10.07"}
	master, slave := replayed(0x153C, usbtest.Interrupt), replayed(0x153C, usbtest.Bulk)
	expectConnect(master, serials[0], settings{rate: 256, reference: 0x0F, ground: 0x0F})
	expectConnect(slave, serials[1], settings{rate: 256, slave: 1, reference: 0x0F, ground: 0x0F})
	for i, first := range []int{0, 1000} {
		expectStart(master, 8)
		master.Deliver(readBytes, numbered(0).bytes(first, 7))
		master.Deliver(readBytes, numbered(0).bytes(first+7, 8))
		master.Deliver(readBytes, numbered(0).bytes(first+15, 8))
		master.Send(0xB8, 0, nil)

		expectStart(slave, 8)
		scans := numbered(1).bytes(first, 16)
		slave.Deliver(readBytes, scans[:512])
		slave.Deliver(readBytes, scans[512:])
		slave.FailRead(readBytes, []syscall.Errno{syscall.EOVERFLOW, syscall.ESHUTDOWN}[i])
		slave.FailSend(0xB8, 0, []syscall.Errno{0, syscall.ENODEV}[i])
	}

	usbtest.Replay(t, []*usbtest.Device{slave, master}, func() {
		scan := 0
		now := func() time.Duration { return time.Duration(scan+8) * time.Second / 256 }
		source, err := Open(t.Context(), Options{Serials: serials}, now)
		must(t, err)
		for _, first := range []int{0, 1000} {
			lost := 0
			for scan = first; scan < first+16; {
				block, err := source.Read(t.Context())
				must(t, err)
				lost += block.Lost
				for i := range block.Times {
					checkSample(t, block.Sample(i), 2, scan)
					scan++
				}
			}
			if first > 0 && math.Abs(float64(lost-984)) > 8 {
				t.Errorf("%d samples are marked as lost, and 984 were", lost)
			}
		}
		_, err = source.Read(t.Context())
		mustSay(t, err, "UB-2009.10.07 at USB 1-1", "unplugged")
		must(t, source.Close())
	})
}

func TestReplayedSelfTest(t *testing.T) {
	d := replayed(0x153C, usbtest.Interrupt)
	expectConnect(d, "UB-2009.10.06", settings{rate: 256, reference: 0x0F, ground: 0x0F})
	d.Send(0xC1, 0, nil)
	d.Send(0xC2, 2, nil)
	expectStart(d, 8)
	for transfer := range slices.Chunk(sine(capturedPeak).bytes(0, 384), readBytes) {
		d.Deliver(readBytes, transfer)
	}
	d.Send(0xB8, 0, nil)
	d.Send(0xC0, 0, nil)
	d.Send(0xC2, 1, nil)

	usbtest.Replay(t, []*usbtest.Device{d}, func() {
		result, err := SelfTest(t.Context(), Options{}, acquisition.Scalp, wallClock())
		must(t, err)
		if len(result.Microvolts) != 16 || result.Failed() != nil ||
			math.Abs(result.Microvolts[15]-capturedPeak) > 0.1 {
			t.Error(result)
		}
	})
}
