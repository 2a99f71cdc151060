package cyton

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"fovea/acquisition"
)

const (
	// The test current and the resistor in series with each input, as in OpenBCI's own program.
	testAmperes = 6e-9
	seriesOhms  = 2200
	// cyclePackets is the current's period. It comes from the converter's clock: 31.25 Hz.
	cyclePackets = 8

	settlePackets  = packetHz / 4
	measurePackets = packetHz
	// leastReadings is how many of a second's packets must arrive with the channel in them.
	leastReadings = 50
)

// Impedances measures each channel's electrode, in ohms, by driving 6 nA through one at a time for
// over a second. A channel that is railed, or shows no sign of the current, reads as +Inf.
//
// Unless the electrodes are declared as on the scalp, it refuses before opening the port. It switches
// the current off however it ends, and its error says so if the board did not confirm that.
func Impedances(ctx context.Context, o Options, electrodes acquisition.Electrodes) ([]float64, error) {
	if err := electrodes.CheckCurrent(); err != nil {
		return nil, fmt.Errorf("measuring impedances: %w", err)
	}
	b, err := connect(ctx, o)
	if err != nil {
		return nil, err
	}
	defer b.port.Close()
	ohms := make([]float64, b.options.Channels)
	for channel := range ohms {
		ohms[channel], err = b.impedance(ctx, channel)
		if err = errors.Join(err, b.endTest(context.WithoutCancel(ctx), channel)); err != nil {
			return nil, fmt.Errorf("measuring the impedance of Ch%d: %w", channel+1, err)
		}
	}
	return ohms, nil
}

// impedance leaves the current on and the board streaming.
func (b *board) impedance(ctx context.Context, channel int) (float64, error) {
	// A gain of 1, off the common reference, and the current into the N pin.
	letter := string(channelLetters[channel])
	if err := b.askEach(ctx, "x"+letter+"000100X", "z"+letter+"01Z"); err != nil {
		return 0, err
	}
	if err := b.send("b"); err != nil {
		return 0, err
	}
	m := meter{channel: channel, daisy: b.options.Channels > chipChannels}
	framer := newFramer()
	for !m.full() {
		err := b.listen(ctx, func(data []byte) bool {
			packets := framer.Feed(data, 0)
			for _, packet := range packets {
				m.add(packet.Bytes)
			}
			return len(packets) > 0
		})
		if err != nil {
			return 0, err
		}
	}
	return m.ohms()
}

func (b *board) endTest(ctx context.Context, channel int) error {
	stopped := b.stop(ctx) // even a board that will not stop is told to end the current
	_, err := b.ask(ctx, currentOff(channel))
	if errors.Join(stopped, err) != nil && b.reset(ctx) != nil {
		return errors.New("the test current may still be on, since the board did not confirm its end: " +
			"switch the board off")
	}
	return b.askEach(ctx, recording(channel, b.options.Gain))
}

// meter finds the voltage that the test current causes in one channel.
type meter struct {
	channel int
	daisy   bool

	last              []byte
	elapsed           int       // packets since the first, lost or not
	times, microvolts []float64 // in packets since settling
}

func (m *meter) full() bool { return m.elapsed >= settlePackets+measurePackets }

func (m *meter) add(packet []byte) {
	if m.last != nil {
		m.elapsed += int(step(m.last, packet))
	}
	m.last = packet
	fromDaisy := m.daisy && packet[counterAt]%2 == 0
	if m.elapsed >= settlePackets && !m.full() && fromDaisy == (m.channel >= chipChannels) {
		m.times = append(m.times, float64(m.elapsed-settlePackets))
		m.microvolts = append(m.microvolts, microvolts(packet, m.channel%chipChannels, 1))
	}
}

// ohms fits a sinusoid and a drifting offset by least squares, which lost packets do not upset. A Hann
// window keeps the mains out.
func (m *meter) ohms() (float64, error) {
	n := len(m.times)
	if n < leastReadings {
		return 0, errors.New("too many packets were lost: move the board nearer the dongle")
	}
	terms, signal := mat.NewDense(n, 4, nil), mat.NewVecDense(n, nil)
	for i, t := range m.times {
		if math.Abs(m.microvolts[i]) >= fullScaleMicrovolts {
			return math.Inf(1), nil
		}
		weight := math.Sin(math.Pi * t / measurePackets)
		sin, cos := math.Sincos(2 * math.Pi * t / cyclePackets)
		terms.SetRow(i, []float64{weight * sin, weight * cos, weight, weight * t / measurePackets})
		signal.SetVec(i, weight*m.microvolts[i])
	}
	var fit mat.VecDense
	if err := fit.SolveVec(terms, signal); err != nil {
		return 0, fmt.Errorf("too many packets were lost (%w): move the board nearer the dongle", err)
	}
	volts := math.Hypot(fit.AtVec(0), fit.AtVec(1)) / 1e6
	if m.daisy { // each value is the mean of two conversions
		volts /= math.Cos(math.Pi / cyclePackets)
	}
	total := volts / testAmperes
	if total < seriesOhms/2 { // even a short circuit would show more
		return math.Inf(1), nil
	}
	return max(total-seriesOhms, 0), nil
}
