//go:build cgo && linux

package usb_test

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"fovea/internal/usb"
	"fovea/internal/usb/usbtest"
)

const endpoint = 0x82

var kind = usb.ID{Vendor: 0x1234, Product: 0xABCD}

func streaming(endpointKind usbtest.Kind) *usbtest.Device {
	d := &usbtest.Device{ID: kind, Endpoint: endpoint, Kind: endpointKind}
	d.SetAlternate(1)
	return d
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T) usb.Device {
	t.Helper()
	device, err := usb.System{}.Open("1-1")
	must(t, err)
	t.Cleanup(device.Close)
	must(t, device.SetAlternate(1))
	return device
}

func listen(t *testing.T, device usb.Device, size, depth int) usb.Stream {
	t.Helper()
	stream, err := device.Listen(endpoint, size, depth)
	must(t, err)
	t.Cleanup(stream.Close)
	return stream
}

func TestFindsOnlyTheKindsAskedFor(t *testing.T) {
	other := streaming(usbtest.Bulk)
	other.ID.Product++
	usbtest.Replay(t, []*usbtest.Device{streaming(usbtest.Bulk), other, streaming(usbtest.Bulk)}, func() {
		found, err := usb.System{}.Find(kind)
		if want := []usb.Position{"1-1", "1-3"}; err != nil || !slices.Equal(found, want) {
			t.Errorf("found %v, %v; want %v", found, err, want)
		}
		if _, err := (usb.System{}).Open("1-4"); !errors.Is(err, usb.ErrUnplugged) {
			t.Errorf("opening an empty port: %v", err)
		}
	})
}

func TestPermission(t *testing.T) {
	usbtest.Replay(t, []*usbtest.Device{streaming(usbtest.Bulk)}, func() {
		replayed := os.Getenv("UMOCKDEV_DIR")
		must(t, os.Chmod(replayed+"/dev/bus/usb/001/002", 0o444))
		if os.Geteuid() == 0 { // root may open anything
			const nobody = 65534
			must(t, filepath.WalkDir(replayed, func(path string, _ fs.DirEntry, err error) error {
				if err != nil {
					return err
				}
				return os.Lchown(path, nobody, nobody)
			}))
			must(t, syscall.Seteuid(nobody))
			defer func() { must(t, syscall.Seteuid(0)) }()
		}
		if _, err := (usb.System{}).Open("1-1"); !errors.Is(err, usb.ErrPermission) {
			t.Errorf("opening a read-only device: %v", err)
		}
	})
}

func TestControl(t *testing.T) {
	d := streaming(usbtest.Bulk)
	d.Send(0x10, 0x0102, []byte{7, 8, 9})
	d.Receive(0x11, 3, 64, []byte("short"))
	d.FailSend(0x12, 0, syscall.EPIPE)
	d.FailSend(0x13, 0, syscall.ENODEV)
	d.Send(0x14, 0, []byte{1})
	usbtest.Replay(t, []*usbtest.Device{d}, func() {
		device := open(t)
		must(t, device.Send(0x10, 0x0102, []byte{7, 8, 9}))
		if reply, err := device.Receive(0x11, 3, 64); err != nil || string(reply) != "short" {
			t.Errorf("received %q, %v", reply, err)
		}
		err := device.Send(0x12, 0, nil)
		if err == nil || !strings.Contains(err.Error(), "0x12: the device refused") {
			t.Errorf("a stall: %v", err)
		}
		if err := device.Send(0x13, 0, nil); !errors.Is(err, usb.ErrUnplugged) {
			t.Errorf("unplugged: %v", err)
		}
		// This also shows that the replay checks the payload.
		if err := device.Send(0x14, 0, []byte{2}); !errors.Is(err, usb.ErrTimeout) {
			t.Errorf("no answer: %v", err)
		}
	})
}

func TestReadsFollowTheDescriptorAndAreQueuedAgain(t *testing.T) {
	kinds := map[string]usbtest.Kind{"bulk": usbtest.Bulk, "interrupt": usbtest.Interrupt}
	for name, endpointKind := range kinds {
		t.Run(name, func(t *testing.T) {
			const transfers, depth = 10, 3
			d := streaming(endpointKind)
			for i := range transfers {
				d.Send(0x20, 0, nil) // paces the replay
				d.Deliver(1024, bytes.Repeat([]byte{byte(i)}, 544-i))
			}
			usbtest.Replay(t, []*usbtest.Device{d}, func() {
				device := open(t)
				stream := listen(t, device, 544, depth)
				for i := range transfers {
					must(t, device.Send(0x20, 0, nil))
					data, err := stream.Read(t.Context(), []byte("kept"))
					want := append([]byte("kept"), bytes.Repeat([]byte{byte(i)}, 544-i)...)
					if err != nil || !bytes.Equal(data, want) {
						t.Fatalf("transfer %d: %v, % x", i, err, data)
					}
				}
				ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
				defer cancel()
				if _, err := stream.Read(ctx, nil); !errors.Is(err, context.DeadlineExceeded) {
					t.Errorf("with nothing to read: %v", err)
				}
				if _, err := device.Listen(endpoint+1, 544, depth); err == nil {
					t.Error("listened on an endpoint that is not there")
				}
			})
		})
	}
}

func TestAFullQueueIsDeliveredAndThenOverflows(t *testing.T) {
	const depth = 40 // more than libusb reaps at a call
	d := streaming(usbtest.Bulk)
	for i := range depth + 1 {
		d.Deliver(512, []byte{byte(i)})
	}
	usbtest.Replay(t, []*usbtest.Device{d}, func() {
		stream := listen(t, open(t), 512, depth)
		for i := range depth {
			if data, err := stream.Read(t.Context(), nil); err != nil || !bytes.Equal(data, []byte{byte(i)}) {
				t.Fatalf("transfer %d: %v, %v", i, data, err)
			}
		}
		if data, err := stream.Read(t.Context(), nil); !errors.Is(err, usb.ErrOverflow) {
			t.Errorf("after the queue ran dry: %v, %v", data, err)
		}
	})
}

func TestFailedReadsAreToldApart(t *testing.T) {
	failures := []struct {
		status syscall.Errno
		want   string
	}{
		{syscall.EOVERFLOW, usb.ErrOverflow.Error()},
		{syscall.EPIPE, "the endpoint halted"},
		{syscall.EPROTO, "a transfer was damaged"},
		{syscall.ESHUTDOWN, usb.ErrUnplugged.Error()},
	}
	d := streaming(usbtest.Interrupt)
	for _, f := range failures {
		d.Send(0x20, 0, nil)
		d.FailRead(512, f.status)
	}
	usbtest.Replay(t, []*usbtest.Device{d}, func() {
		device := open(t)
		for _, f := range failures {
			stream, err := device.Listen(endpoint, 512, 4)
			must(t, err)
			must(t, device.Send(0x20, 0, nil))
			if _, err := stream.Read(t.Context(), nil); err == nil || err.Error() != f.want {
				t.Errorf("%v gave %v, want %q", f.status, err, f.want)
			}
			stream.Close()
		}
	})
}
