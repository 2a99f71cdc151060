package gusbamp

import (
	"context"

	"fovea/internal/usb"
)

// queuedReads hold about a second of signal, or 0.4 s at 38400 Hz.
// For six units at that rate they take 7 MB of the 16 MB that Linux allows.
const queuedReads = 32

// amplifier is one claimed unit.
type amplifier struct {
	Unit
	device usb.Device
	stream usb.Stream // nil unless listening

	partial []byte    // of a scan that the next transfer completes
	values  []float32 // of whole scans, not yet passed on
}

// claim opens a unit and reads its serial number. A failure is kept in Err.
func claim(host usb.Host, at usb.Position) *amplifier {
	a := &amplifier{Unit: Unit{Position: string(at)}}
	var description []byte
	device, err := host.Open(at)
	if err == nil {
		a.device = device
		description, err = device.Receive(requestDescription, 0, descriptionBytes)
	}
	if err != nil {
		a.Err = a.explain(err)
		a.release()
		return a
	}
	a.Serial = parseSerial(description)
	return a
}

func (a *amplifier) release() {
	a.stopListening()
	if a.device != nil {
		a.device.Close()
		a.device = nil
	}
}

func (a *amplifier) send(commands ...command) error {
	for _, c := range commands {
		var err error
		if c.replyBytes > 0 {
			_, err = a.device.Receive(c.request, c.value, c.replyBytes)
		} else {
			err = a.device.Send(c.request, c.value, c.payload)
		}
		if err != nil {
			return a.explain(err)
		}
	}
	return nil
}

func (a *amplifier) configure(options Options, slave bool) error {
	// A program that was killed leaves the unit running, and modes may change only while it is stopped.
	if err := a.send(stop); err != nil {
		return err
	}
	if err := a.device.SetAlternate(setUpSetting); err != nil {
		return a.explain(err)
	}
	if err := a.send(setUp(options, slave)...); err != nil {
		return err
	}
	if err := a.device.SetAlternate(streamingSetting); err != nil {
		return a.explain(err)
	}
	return nil
}

// listen queues fresh reads, and drops all that was received before.
func (a *amplifier) listen(rateHz int) error {
	a.stopListening()
	stream, err := a.device.Listen(dataEndpoint, scansPerTransfer[rateHz]*scanBytes, queuedReads)
	if err != nil {
		return a.explain(err)
	}
	a.stream = stream
	return nil
}

func (a *amplifier) stopListening() {
	if a.stream != nil {
		a.stream.Close()
	}
	a.stream, a.partial, a.values = nil, a.partial[:0], a.values[:0]
}

func (a *amplifier) scans() int { return len(a.values) / scanValues }

// fill reads until there is a whole scan.
func (a *amplifier) fill(ctx context.Context) error {
	for a.scans() == 0 {
		data, err := a.stream.Read(ctx, a.partial)
		if err != nil {
			return err
		}
		var rest []byte
		if a.values, rest, err = parseScans(a.values, data); err != nil {
			return err
		}
		a.partial = append(data[:0], rest...)
	}
	return nil
}
