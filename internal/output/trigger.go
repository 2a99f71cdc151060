package output

import (
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"strings"
	"time"

	"fovea/internal/serialport"
)

// Mark is a sequence onset or, with a Trial of 0, the end of the flicker.
type Mark struct {
	Time         time.Duration // at which the frame appeared
	Trial, Cycle int
	Watched      string
}

// Trigger takes each mark as soon as its frame has appeared. One goroutine uses it.
type Trigger interface {
	Fire(Mark) error
	Close() error
	String() string
}

// OpenTrigger opens udp:HOST:PORT, serial:PORT or lsl.
func OpenTrigger(spec string, around Surroundings) (Trigger, error) {
	switch kind, place, _ := strings.Cut(spec, ":"); {
	case spec == "lsl":
		return newLSLMarkers(around)
	case kind == "udp" && strings.Contains(place, ":"):
		connection, err := net.Dial("udp", place)
		if err != nil {
			return nil, fmt.Errorf("opening the trigger %s: %w", spec, err)
		}
		return udpTrigger{connection, spec}, nil
	case kind == "serial" && place != "":
		port, err := serialport.Open(place)
		if err != nil {
			return nil, fmt.Errorf("opening the trigger box: %w", err)
		}
		return serialTrigger{port, spec}, nil
	}
	return nil, specErrorf("there is no trigger %.60q: choose udp:HOST:PORT, serial:PORT or lsl", spec)
}

type udpTrigger struct {
	net.Conn
	spec string
}

func (t udpTrigger) String() string { return t.spec }

func (t udpTrigger) Fire(mark Mark) error {
	if mark.Trial == 0 {
		return nil
	}
	return json.NewEncoder(t.Conn).Encode(struct {
		Time  float64 `json:"time"`
		Trial int     `json:"trial"`
		Cycle int     `json:"cycle"`
	}{mark.Time.Seconds(), mark.Trial, mark.Cycle})
}

// pulseLength is over two samples at 125 Hz, the slowest rate of any amplifier here.
const pulseLength = 20 * time.Millisecond

// serialTrigger drives a box whose output lines show the last byte that it received.
type serialTrigger struct {
	*serialport.Port
	spec string
}

func (t serialTrigger) String() string { return t.spec }

func (t serialTrigger) Fire(mark Mark) error {
	if mark.Trial == 0 {
		return nil
	}
	_, raising := t.Write([]byte{1})
	time.Sleep(pulseLength)
	_, lowering := t.Write([]byte{0})
	return errors.Join(raising, lowering)
}
