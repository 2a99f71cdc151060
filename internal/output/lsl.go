package output

import (
	"cmp"
	"fmt"
	"strconv"

	"fovea/acquisition"
	"fovea/acquisition/lsl"
)

func newTextOutlet(name string, around Surroundings, channels ...string) (*lsl.Outlet, error) {
	info := lsl.OutletInfo{Name: name, Type: "Markers", SourceID: name, Text: true}
	for _, channel := range channels {
		info.Channels = append(info.Channels, acquisition.Channel{Name: channel})
	}
	outlet, err := lsl.NewOutlet(info, around.Network, around.Now)
	if err != nil {
		return nil, fmt.Errorf("opening the LSL stream %s: %w", name, err)
	}
	return outlet, nil
}

type lslDecisions struct{ *lsl.Outlet }

func newLSLDecisions(_ string, around Surroundings) (Output, error) {
	outlet, err := newTextOutlet("Fovea-Decisions", around, "target", "confidence")
	if err != nil {
		return nil, err
	}
	return lslDecisions{outlet}, nil
}

func (lslDecisions) String() string { return "lsl" }

func (o lslDecisions) Send(c Command) error {
	o.PushText(c.Time, c.Target, strconv.FormatFloat(c.Confidence, 'f', 6, 64))
	return nil
}

type lslMarkers struct{ *lsl.Outlet }

func newLSLMarkers(around Surroundings) (Trigger, error) {
	outlet, err := newTextOutlet("Fovea-Markers", around, "marker")
	if err != nil {
		return nil, err
	}
	return lslMarkers{outlet}, nil
}

func (lslMarkers) String() string { return "lsl" }

func (t lslMarkers) Fire(mark Mark) error {
	if mark.Trial == 0 {
		t.PushText(mark.Time, "flicker/stop")
		return nil
	}
	if mark.Cycle == 0 {
		t.PushText(mark.Time, "flicker/start/"+cmp.Or(mark.Watched, "unknown"))
	}
	t.PushText(mark.Time, "sequence/"+strconv.Itoa(mark.Cycle))
	return nil
}
